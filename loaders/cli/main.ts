#!/usr/bin/env node
import { Command } from "commander";
import { packageVersion } from "../reference/paths.js";
import { addCheck } from "./check.js";
import { addCompare } from "./compare.js";
import { addDownload } from "./download.js";
import { tuneEngine } from "./engine.js";
import { addEphemeris } from "./ephemeris.js";
import { exitCodeOf, ignoreClosedPipes } from "./failure.js";
import { addInit } from "./init.js";
import { addMeasure } from "./measure.js";
import { addPlan } from "./plan.js";
import { addPreview } from "./preview.js";
import { addReduce } from "./reduce.js";
import { addReport } from "./report.js";
import { addSimulate } from "./simulate.js";
import { addVerify } from "./verify.js";

/** In the order of `--help`. Each declares its options, and imports its work only when it runs. */
// prettier-ignore
const COMMANDS: ((program: Command) => void)[] = [
  addMeasure,
  addInit,
  addCheck,
  addReduce,
  addReport,
  addPreview,
  addDownload,
  addVerify,
  addEphemeris,
  addCompare,
  addSimulate,
  addPlan,
];

const program = new Command("selenet")
  .description("Reduces photographs of the Moon to crater coordinates, and publishes them.")
  .version(packageVersion())
  .showHelpAfterError("Add --help to see the usage.")
  .exitOverride();
for (const addCommand of COMMANDS) addCommand(program);
program.addHelpText("after", "\nExit status: 0 on success, 1 for bad input or a failed check, 2 for bad usage.");

ignoreClosedPipes();
tuneEngine();
try {
  await program.parseAsync();
} catch (error) {
  process.exitCode = exitCodeOf(error);
}
