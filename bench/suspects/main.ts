import { Command } from "commander";
import { alignedColumns } from "../../loaders/cli/columns.js";
import { wholeBetween } from "../../loaders/cli/values.js";
import { mean } from "../../loaders/maths/averages.js";
import { NO_SHARED_ERRORS, USUAL_SHARED_ERRORS } from "../../loaders/simulate/options.js";
import { loadWorld } from "../../loaders/simulate/shipped-world.js";
import { trySuspects, type Verdict } from "./measure.js";

const { campaigns, mistakes, craters, exposures } = new Command("npm run bench:suspects --")
  .description(
    "False alarms in sound simulated campaigns, and what is made of a wrong clock. Fails at 1 % of false alarms.",
  )
  .option("--campaigns <n>", "sound ones, half of them with declared shared errors", wholeBetween(2, 1e6), 1000)
  .option("--mistakes <n>", "campaigns with a wrong clock", wholeBetween(0, 1e6), 100)
  .option("--craters <n>", "in each", wholeBetween(4, 1e5), 40)
  .option("--exposures <n>", "in each", wholeBetween(1, 1e4), 24)
  .parse()
  .opts();

const [world, size, half] = [loadWorld(), { craters, exposures }, Math.ceil(campaigns / 2)];
const sound = {
  "independent errors": trySuspects(world, half, size),
  "declared shared errors": trySuspects(world, half, { ...size, shared: USUAL_SHARED_ERRORS }),
};
const alarmed = (verdicts: readonly Verdict[]): Verdict[] => verdicts.filter(({ alarms }) => alarms.length > 0);
for (const [name, verdicts] of Object.entries(sound)) {
  console.log(`Simulated, with ${name}: ${alarmed(verdicts).length} false alarms in ${verdicts.length} campaigns`);
  for (const { seed, alarms } of alarmed(verdicts)) console.log(`  seed ${seed}: ${alarms[0]}`);
}
if (alarmed(Object.values(sound).flat()).length >= 0.01 * 2 * half) process.exitCode = 1;

// The truth is zero throughout, so an honest sigma gives 1.
const rows = sound["independent errors"].flatMap((verdict) =>
  verdict.rows.filter((row) => row.exposures === "" && row.sigma),
);
const spreads = [...new Set(rows.map(({ suspect }) => suspect))].map((name) => {
  const squares = rows
    .filter(({ suspect }) => suspect === name)
    .map((row) => (Number(row.estimate) / Number(row.sigma)) ** 2);
  return [name, Math.sqrt(mean(squares)).toFixed(2)];
});
console.log(alignedColumns([["suspect", "rms estimate, sigmas"], ...spreads], 1).join("\n"));

const wrong = trySuspects(world, mistakes, {
  ...size,
  kind: "single-frame",
  shared: { ...NO_SHARED_ERRORS, clockS: 5 },
  declared: false,
});
const clocks = wrong.map(({ rows: all, truth }) => {
  const clock = all.find((row) => row.suspect === "clock" && row.exposures === "");
  const blamed = all.some((row) => row.significant && row !== clock);
  return { clock, blamed, trueS: truth.clockS };
});
const large = clocks.filter(({ trueS }) => Math.abs(trueS) > 3);
const errors = clocks.flatMap(({ clock, trueS }) =>
  clock?.significant ? (Number(clock.estimate) - trueS) / Number(clock.sigma) : [],
);
console.log(
  `Of ${clocks.length} clocks drawn with a sigma of 5 s, ${large.length} were over 3 s out, and ${large.filter(({ clock }) => clock?.significant).length} of those were named.\n` +
    `The ${errors.length} that were named erred by ${Math.sqrt(mean(errors.map((z) => z * z))).toFixed(2)} sigmas rms. ` +
    `Another suspect was named beside the clock in ${clocks.filter(({ clock, blamed }) => blamed && clock?.significant).length} campaigns, ` +
    `and in its place in ${clocks.filter(({ clock, blamed }) => blamed && !clock?.significant).length}.`,
);
