import type { Command } from "commander";
import { DEFAULT_COUNT, DEFAULT_LIMITS } from "../simulate/limits.js";
import type { PlanFlags } from "./plan-run.js";
import { dayOf, numberBetween, siteOf, wholeBetween } from "./values.js";

export function addPlan(program: Command): void {
  const { minMoonAltitudeDeg, maxSunAltitudeDeg, maxPhaseAngleDeg, minStars, fieldDeg } = DEFAULT_LIMITS;
  program
    .command("plan")
    .summary("rank coming moments by how much they would improve heights")
    .description(
      "Ranks the moments at which to photograph the Moon by how much each would lower the craters' " +
        "height errors, given the campaign so far and the moments ranked above it.",
    )
    .argument("[campaign]", "the campaign so far, which also gives the site, the instrument and the craters")
    .option("--site <lon,lat,height_m>", "degrees east, degrees north, metres (default: the campaign's sites)", siteOf)
    .option("--from <date>", "first year, month or day, UTC (default: today)", dayOf("first"))
    .option("--to <date>", "last year, month or day (default: a year on)", dayOf("last"))
    .option("--count <n>", "how many moments", wholeBetween(1, 500), DEFAULT_COUNT)
    .option("--per-night <n>", "the most in one night", wholeBetween(1, 48), 1)
    .option("--min-altitude <deg>", "of the Moon", numberBetween(5, 90), minMoonAltitudeDeg)
    .option("--max-sun-altitude <deg>", "how dark the sky must be", numberBetween(-90, 90), maxSunAltitudeDeg)
    .option("--max-phase-angle <deg>", "from full Moon; 90 is half lit", numberBetween(0, 180), maxPhaseAngleDeg)
    .option(
      "--min-stars <n>",
      `to ninth magnitude, in the field (default: ${minStars}, or 0 for a starless campaign)`,
      wholeBetween(0, 1000),
    )
    .option("--field <deg>", "side of the square star field", numberBetween(0.6, 6), fieldDeg)
    .option("--csv [file]", "write the plan as CSV; without a file, print it in place of the table")
    .option("--ics <file>", "write the plan as a calendar")
    .addHelpText("after", "\nExample:\n  selenet plan --site=-70.8,-30.2,2207 --from 2027 --to 2027 --ics moon.ics")
    .action(async (folder: string | undefined, flags: PlanFlags, command: Command) => {
      const source = folder ?? flags.site ?? command.error("error: give a campaign, or --site");
      const { runPlan } = await import("./plan-run.js");
      await runPlan(source, flags);
    });
}
