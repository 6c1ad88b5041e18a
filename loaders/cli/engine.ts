// V8's defaults suit a server that runs for days. Flags hold for a whole process, so only the command line sets them.
// None changes a result.
import { setFlagsFromString } from "node:v8";

/** A reduction shorter than this gains more from a quick optimiser than it loses by the poorer code. */
const SHORT_S = 3;
const INLINED_BYTES = { short: 200, usual: 920 };

/** The young heap grows to its full size at once, and the optimiser makes one copy of a loop, not two. */
export function tuneEngine(): void {
  setFlagsFromString("--semi-space-growth-factor=16");
  setFlagsFromString("--no-turbo-loop-peeling");
}

/** In a short reduction the optimiser takes as long as the work itself, and the hot loops wait in its queue. */
export function tuneEngineFor(seconds: number): void {
  setFlagsFromString(`--max-inlined-bytecode-size-cumulative=${INLINED_BYTES[seconds < SHORT_S ? "short" : "usual"]}`);
}
