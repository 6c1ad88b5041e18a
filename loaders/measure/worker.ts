import { parentPort } from "node:worker_threads";
import { type Job, runJob } from "./job.js";

// A fault of our own is left unhandled, which ends the thread and reaches its owner.
parentPort?.on("message", (job: Job) => void runJob(job).then((outcome) => parentPort?.postMessage(outcome)));
