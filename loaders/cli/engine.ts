import { setFlagsFromString } from "node:v8";

/**
 * A command runs for seconds, and V8's defaults suit a server. Its optimiser then takes as long as the work itself,
 * and the hot loops wait in its queue. These make it do less for each function, and for fewer of them.
 */
const FOR_SHORT_RUNS = [
  "--max-inlined-bytecode-size-cumulative=200",
  "--no-turbo-loop-peeling",
  "--semi-space-growth-factor=16",
];

/** For the command line alone, since flags hold for the whole process. They change no result. */
export function tuneEngine(): void {
  for (const flag of FOR_SHORT_RUNS) setFlagsFromString(flag);
}
