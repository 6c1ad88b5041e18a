import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** Gives the run a cache of its own, so that it neither trusts nor fills the user's. */
export default function setup() {
  const folder = (process.env.XDG_CACHE_HOME = mkdtempSync(join(tmpdir(), "selenet-test-cache-")));
  return () => rmSync(folder, { recursive: true, force: true });
}
