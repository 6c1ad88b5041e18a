import { Command } from "commander";
import { alignedColumns } from "../../loaders/cli/columns.js";
import { wholeBetween } from "../../loaders/cli/values.js";
import { rmsOf } from "../../loaders/figure/fit.js";
import { loadWorld } from "../../loaders/simulate/shipped-world.js";
import { measureHunt } from "./measure.js";

const { campaigns } = new Command("npm run bench:blunders --")
  .description(
    "Plants blunders of each kind in simulated campaigns of 50 craters and 30 exposures, and counts those found.",
  )
  .option("--campaigns <n>", "for each line", wholeBetween(1, 1e5), 100)
  .parse()
  .opts();

const RATES = [0, { star: 0.1 }, { crater: 0.1 }, { flash: 0.1 }, { exposure: 0.1 }, { mark: 0.01 }, 0.01];
const world = loadWorld();
const rows = RATES.map((blunderRate) => {
  const { blunders, falseRejections, standardErrors } = measureHunt(world, campaigns, {
    craters: 50,
    exposures: 30,
    blunderRate,
  });
  const [kind, rate] = typeof blunderRate === "number" ? ["all", blunderRate] : Object.entries(blunderRate)[0];
  const fates = ["named", "removed", "missed"].map((name) => blunders.filter(({ fate }) => fate === name).length);
  return [kind, rate, blunders.length, ...fates, falseRejections.length, rmsOf(standardErrors).toFixed(2)].map(String);
});
const header = ["kind", "rate", "planted", "named", "removed", "missed", "other rejections", "joint rms, sigmas"];
console.log(alignedColumns([header, ...rows], 1).join("\n"));
