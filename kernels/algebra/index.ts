// The joint solve, in AssemblyScript. loaders/adjust/elimination.ts has the notation.
import { BATCH_BLOCKS, Job } from "../../loaders/maths/dense/layout";
import { batchAt, fill, whitenShared } from "./batch";
import { covariances } from "./covariances";
import { subtractPairs, subtractShared } from "./subtract";
import { factorise, negate, pack, update } from "./sweep";
import { times } from "./times";

/** One task of a job, with the job's two numbers. Returns 0 if it cannot be done. */
export function run(job: Job, task: i32, tasks: i32, first: i32, count: i32): i32 {
  if (job === Job.Factorise) return factorise(first, count);
  if (job === Job.Pack) pack(task, tasks, first, count);
  else if (job === Job.Update) update(task, tasks, count);
  else if (job === Job.Negate) negate(task, tasks);
  else if (job === Job.Whiten) whitenShared(task, tasks);
  else if (job === Job.Fill) fill(batchAt(task), first + BATCH_BLOCKS * task, false);
  else if (job === Job.SubtractPairs) subtractPairs(task, tasks, count);
  else if (job === Job.SubtractShared) subtractShared(task, tasks);
  else if (job === Job.Covariances) covariances(batchAt(task), first + BATCH_BLOCKS * task);
  else times(task, tasks, count);
  return 1;
}

export { assessCrater, assessFrame, gatherCrater, gatherFrame, sumCrater, sumFrame, worstOfGroup } from "./fits";
export { correctFrame, moveFrame } from "./project";
