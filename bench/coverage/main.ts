import { Command, Option } from "commander";
import { alignedColumns } from "../../loaders/cli/columns.js";
import { addSharedFlags, sharedSigmasOf } from "../../loaders/cli/simulate-shared.js";
import { numberBetween, wholeBetween } from "../../loaders/cli/values.js";
import { loadWorld } from "../../loaders/simulate/shipped-world.js";
import { KINDS } from "../../loaders/simulate/options.js";
import { AXES, measureCoverage, SMALL_CAMPAIGN } from "./measure.js";

const command = new Command("npm run bench:coverage --")
  .description(
    "How often 95 % intervals hold the truth in simulated campaigns with shared errors. Fails unless joint's do 93-97 % of the time.",
  )
  .option("--campaigns <n>", "how many", wholeBetween(2, 1e6), 1000)
  .addOption(new Option("--kind <kind>", "of exposure").choices(KINDS).default("two-plate"))
  .option("--craters <n>", "in each", wholeBetween(1, 1e5), SMALL_CAMPAIGN.craters)
  .option("--exposures <n>", "in each", wholeBetween(1, 1e4), SMALL_CAMPAIGN.exposures)
  .option("--calibrations <n>", "in each", wholeBetween(1, 1e4), SMALL_CAMPAIGN.calibrations)
  .option("--blunder-rate <chance>", "of every kind", numberBetween(0, 1), SMALL_CAMPAIGN.blunderRate)
  .option("--independent", "draw no shared errors");
const flags = addSharedFlags(command).parse().opts();
const { campaigns, kind, craters, exposures, calibrations, blunderRate } = flags;
// A few craters a plate cannot show what neighbours share, so that is drawn only when asked for.
const shared = sharedSigmasOf({ sharedErrors: !flags.independent, neighbourError: 0, ...flags });
const options = { kind, craters, exposures, calibrations, blunderRate, shared };

const results = measureCoverage(loadWorld(), campaigns, options).filter(({ craters }) => craters > 0);
const rows = results.map(({ interval, craters, axes }) => [
  interval,
  String(craters),
  ...axes.map(({ percent, errorPercent }) => `${percent.toFixed(1)} ± ${errorPercent.toFixed(1)}`),
]);
console.log(`${campaigns} simulated campaigns: ${JSON.stringify(options)}`);
console.log(alignedColumns([["95 % interval", "craters", ...AXES.map((axis) => `${axis}, %`)], ...rows], 1).join("\n"));
if (!results[0]?.axes.every(({ percent }) => percent >= 93 && percent <= 97)) process.exitCode = 1;
