import { type Command, Option } from "commander";
import type { Site } from "../campaign/types.js";
import { DEFAULT_OPTIONS as USUAL, KINDS, type SimulationOptions } from "../simulate/options.js";
import { counted, printLines } from "./print.js";
import { progressReporter } from "./progress.js";
import { addSharedFlags, type SharedFlags, sharedSigmasOf } from "./simulate-shared.js";
import { dayOf, numberBetween, siteOf, wholeBetween } from "./values.js";

type Flags = Pick<SimulationOptions, "seed" | "kind" | "craters" | "noise" | "blunderRate"> & {
  out: string;
  site?: Site;
  from?: number;
  to?: number;
  exposures: number;
  calibrations?: number;
  limb?: boolean;
  focalLength: number;
  undeclared?: boolean;
} & SharedFlags;

/** Beyond this the files would be too large to reduce. */
const MOST_CRATERS_TIMES_EXPOSURES = 2e7;

async function run(flags: Flags, command: Command): Promise<void> {
  const {
    out,
    site = USUAL.site,
    from,
    to,
    calibrations = null,
    limb = false,
    focalLength,
    undeclared,
    ...rest
  } = flags;
  if (rest.craters * rest.exposures > MOST_CRATERS_TIMES_EXPOSURES) {
    command.error(`error: --craters times --exposures may be at most ${MOST_CRATERS_TIMES_EXPOSURES}`);
  }
  if ((from === undefined) !== (to === undefined)) command.error("error: give both --from and --to, or neither");
  const period = { firstMjd: from ?? USUAL.period.firstMjd, lastMjd: to ?? USUAL.period.lastMjd };
  const [{ simulate }, { simulationFiles }, { loadWorld }, { checkOutputFolder, replaceOutput }] = await Promise.all([
    import("../simulate/simulate.js"),
    import("../simulate/files.js"),
    import("../simulate/shipped-world.js"),
    import("../publish/replace-output.js"),
  ]);
  checkOutputFolder(out);
  const options = {
    ...rest,
    site,
    period,
    calibrations,
    limb,
    focalLengthMm: focalLength,
    shared: sharedSigmasOf(flags),
    declared: !undeclared,
  };
  const simulation = simulate(loadWorld(), options, progressReporter());
  replaceOutput(out, simulationFiles(simulation), { kind: "simulation" });

  const { exposures, craters, settings } = simulation.campaign;
  const measurements = exposures.reduce(
    (sum, { starPlate, lunarPlate }) => sum + starPlate.craters.xMm.length + lunarPlate.craters.xMm.length,
    0,
  );
  printLines([
    settings.title,
    `${counted(rest.exposures, "exposure")}, ${counted(exposures.length - rest.exposures, "calibration")}, ` +
      `${counted(craters.length, "crater")}, ${counted(measurements, "crater measurement")}, ` +
      `${counted(simulation.truth.blunders.length, "blunder")}.`,
    `Written to ${out}, with the right answers in its truth folder.`,
  ]);
}

export function addSimulate(program: Command): void {
  const command = program
    .command("simulate")
    .summary("write a simulated campaign, with its right answers")
    .description(
      "Writes a simulated campaign from real stars, craters and ephemeris, with the right answers in truth/. " +
        "The same options always give the same files.",
    )
    .requiredOption("--out <dir>", "the folder to write; only an earlier simulation in it is replaced")
    .option("--seed <n>", "seed of the random numbers", wholeBetween(0, Number.MAX_SAFE_INTEGER), USUAL.seed)
    .option("--site <lon,lat,height_m>", "degrees east, degrees north, metres (default: Zelenchuk)", siteOf)
    .option("--from <date>", "first year, month or day (default: 1970)", dayOf("first"))
    .option("--to <date>", "last year, month or day (default: 1975)", dayOf("last"))
    .addOption(new Option("--kind <kind>", "how the Moon is tied to the stars").choices(KINDS).default(USUAL.kind))
    .option("--craters <n>", "how many; unnamed points follow the gazetteer's", wholeBetween(1, 200_000), USUAL.craters)
    .option("--exposures <n>", "how many of the Moon", wholeBetween(1, 20_000), USUAL.exposures)
    .option("--calibrations <n>", "how many (default: one to 20 two-plate exposures)", wholeBetween(1, 20_000))
    .option("--limb", "measure limb points too")
    .option("--focal-length <mm>", "of the telescope", numberBetween(100, 50_000), USUAL.focalLengthMm)
    .option("--noise <factor>", "multiplies every error; 0 for none", numberBetween(0, 100), USUAL.noise)
    .option(
      "--blunder-rate <chance>",
      "that a measurement or a time is grossly wrong (default: 0.003, or 0 without noise)",
      numberBetween(0, 1),
    );
  addSharedFlags(command)
    .option("--undeclared", "leave the clock, site and distortion errors out of campaign.yaml")
    .addHelpText(
      "after",
      "\nExample:\n  selenet simulate --out trial --site=-70.8,-30.2,2207 --from 2015 --to 2021 --kind single-frame",
    )
    .action((flags: Omit<Flags, "blunderRate">) =>
      run({ blunderRate: flags.noise === 0 ? 0 : USUAL.blunderRate, ...flags }, command),
    );
}
