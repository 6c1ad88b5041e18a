import { Command } from "commander";
import { alignedColumns } from "../../loaders/cli/columns.js";
import { siteOf, wholeBetween } from "../../loaders/cli/values.js";
import { indices, mean } from "../../loaders/maths/averages.js";
import { loadWorld } from "../../loaders/simulate/shipped-world.js";
import { measurePlans } from "./measure.js";

const { seeds, craters, site } = new Command("npm run bench:plan --")
  .description(
    "Simulates and reduces 20 planned exposures and 20 random observable ones, in each year from 2001 to 2020.",
  )
  .option("--seeds <n>", "trials a year", wholeBetween(1, 1000), 20)
  .option("--craters <n>", "in each campaign", wholeBetween(10, 1e5), 200)
  .option("--site <lon,lat,height_m>", "default: Zelenchuk", siteOf)
  .parse()
  .opts();

const trials = measurePlans(loadWorld(), { years: indices(20).map((i) => 2001 + i), seeds, craters, site });
const rows = (["errorKm", "sigmaKm"] as const).map((key) => {
  const [planned, random] = [trials.map((trial) => trial.planned[key]), trials.map((trial) => trial.random[key])];
  const ratio = mean(planned) / mean(random);
  const error = Math.sqrt(mean(planned.map((km, i) => (km - ratio * random[i]) ** 2)) / trials.length) / mean(random);
  if (!(ratio < 1)) process.exitCode = 1;
  return [
    key === "errorKm" ? "median height error" : "median stated sigma",
    ...[planned, random].map((values) => mean(values).toFixed(3)),
    `${ratio.toFixed(2)} ± ${error.toFixed(2)}`,
    String(planned.filter((km, i) => km < random[i]).length),
  ];
});
console.log(`Means over ${trials.length} pairs of simulated campaigns of ${craters} craters`);
console.log(alignedColumns([["", "planned, km", "random, km", "ratio", "plan wins"], ...rows], 1).join("\n"));
console.log(`The plans forecast a median sigma of ${mean(trials.map(({ forecastKm }) => forecastKm)).toFixed(3)} km.`);
