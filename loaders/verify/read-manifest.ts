import { existsSync } from "node:fs";
import { join } from "node:path";
import { z } from "zod";
import { isInsideName } from "../formats/inside-name.js";
import { inputError } from "../problems.js";
import { readBytes } from "../reference/read-file.js";
import { recoverOutput } from "../publish/journal.js";
import { type Manifest, MANIFEST_FORMAT } from "../publish/manifest.js";
import { MANIFEST_NAME, MAX_RECORD_BYTES } from "../publish/output-record.js";

/** Output of `selenet reduce`, or the data folder of a built report. */
export interface Publication {
  folder: string;
  manifest: Manifest;
}

const FILE = { name: z.string(), sha256: z.string() };
const TEXT_OR_NULL = z.string().nullable();
const INSIDE_NAME = z.string().refine(isInsideName, "the name leads outside the folder");
const MANIFEST: z.ZodType<Manifest> = z.object({
  generator: z.literal("selenet"),
  format: z.literal(MANIFEST_FORMAT),
  versions: z.record(z.string(), z.string()),
  title: z.string(),
  simulated: z.boolean(),
  credit: TEXT_OR_NULL,
  ephemeris: z.string(),
  basis: z.string().optional(),
  paper: z
    .object({
      authors: z.array(z.object({ name: z.string(), affiliation: TEXT_OR_NULL, orcid: TEXT_OR_NULL })),
      abstract: TEXT_OR_NULL,
      year: z.number().nullable(),
      doi: TEXT_OR_NULL,
      licence: TEXT_OR_NULL,
      pages: z.array(z.string()),
    })
    .optional(),
  settings: z.record(z.string(), z.unknown()),
  inputs: z.array(z.object({ ...FILE, archived_sha256: z.string().optional() })),
  reference: z.array(z.object(FILE)),
  pictures: z.array(z.object(FILE)).optional(),
  figures: z.array(z.object({ ...FILE, name: INSIDE_NAME })).optional(),
  tables: z.record(z.string(), z.object({ rows: z.number() })),
  outputs: z.array(
    z.object({
      ...FILE,
      name: INSIDE_NAME,
      bytes: z.number(),
    }),
  ),
});

function readManifest(file: string): Manifest {
  const text = new TextDecoder().decode(readBytes(file, file, "manifest", MAX_RECORD_BYTES));
  let found: { generator?: unknown; format?: unknown } | null;
  try {
    found = JSON.parse(text);
  } catch {
    throw inputError("manifest", "this is not valid JSON.", { file });
  }
  if (found?.generator !== "selenet") throw inputError("manifest", "selenet did not write this manifest.", { file });
  if (typeof found.format === "number" && found.format > MANIFEST_FORMAT) {
    throw inputError("manifest", `format ${found.format} is newer than this selenet can read; update selenet.`, {
      file,
    });
  }
  const { data, error } = MANIFEST.safeParse(found);
  if (data) return data;
  const [{ path, message }] = error.issues;
  throw inputError("manifest", `the manifest is damaged at ${path.join(".")}: ${message}.`, { file });
}

/** What `dir` holds: tables, a report, or both. */
export function findPublications(dir: string): Publication[] {
  for (const folder of [dir, join(dir, "data")]) recoverOutput(folder);
  const holds = (folder: string, name: string): boolean => existsSync(join(folder, name));
  const withManifest = [dir, join(dir, "data")].filter((folder) => holds(folder, MANIFEST_NAME));
  // A web site may have a manifest.json of its own above the report's.
  const withTables = withManifest.filter((folder) => holds(folder, "catalogue.parquet"));
  if (!withManifest.length) {
    const fault = existsSync(dir) ? `there is no ${MANIFEST_NAME} here or in data/` : "there is no such folder";
    throw inputError("manifest", `${fault}; expected the output of selenet reduce or selenet report.`, { file: dir });
  }
  return (withTables.length ? withTables : withManifest).map((folder) => ({
    folder,
    manifest: readManifest(join(folder, MANIFEST_NAME)),
  }));
}
