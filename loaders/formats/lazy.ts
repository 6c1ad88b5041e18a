import { createRequire } from "node:module";

// Most campaigns need neither library, and together they take as long to load as a campaign takes to read.
const load = createRequire(import.meta.url);

export function iconv(): typeof import("iconv-lite") {
  return load("iconv-lite");
}

export function saxes(): typeof import("saxes") {
  return load("saxes");
}
