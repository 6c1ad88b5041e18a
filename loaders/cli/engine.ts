// V8's defaults suit a server that runs for days. Flags hold for a whole process, so only the command line sets them.
// None changes a result.
import { setFlagsFromString } from "node:v8";

/** A reduction shorter than this gains more from a quick optimiser than it loses by the poorer code. */
const SHORT_S = 3;

/** The young heap grows to its full size at once. */
export function tuneEngine(): void {
  setFlagsFromString("--semi-space-growth-factor=16");
}

/** In a short reduction the optimiser takes as long as the work itself, and the hot loops wait in its queue. */
export function tuneEngineFor(seconds: number): void {
  if (seconds >= SHORT_S) return;
  setFlagsFromString("--max-inlined-bytecode-size-cumulative=200");
  setFlagsFromString("--no-turbo-loop-peeling");
}
