import { existsSync } from "node:fs";
import { join } from "node:path";
import type { Problem } from "../problems.js";
import { readBytes, sha256Of } from "../reference/read-file.js";
import type { AnyTable } from "../schema/table.js";
import { type Manifest, manifestOf } from "../publish/manifest.js";
import { type Exports, tableFiles } from "../publish/output-files.js";
import { MANIFEST_NAME } from "../publish/output-record.js";
import type { ReducedCampaign } from "../publish/reduced-campaign.js";
import { compareInputs } from "./compare-inputs.js";
import { compareTable } from "./compare-table.js";
import { type Correction, correctionsSince, movedTooFar } from "./corrections.js";
import type { Publication } from "./read-manifest.js";
import { type FoundTable, readParquet } from "./read-parquet.js";

export interface Verdict {
  /** Files and settings that differ from those the manifest records. Alone they are no failure. */
  changedInputs: string[];
  /** Any error is a failure. */
  problems: Problem[];
  /** The tables that were compared, and whether their files have the very bytes of the fresh ones. */
  tables: { name: string; identical: boolean }[];
  /** What a later release put right, where that accounts for differences. Those are then warnings. */
  corrections: Correction[];
}

export const MAX_FILE_BYTES = 2e9;

function exportsIn({ outputs }: Manifest): Exports {
  const stems = (extension: string): string[] =>
    outputs.filter(({ name }) => name.endsWith(extension)).map(({ name }) => name.slice(0, -extension.length));
  return { csv: stems(".csv"), votable: stems(".vot").length > 0, mrt: stems(".mrt").length > 0 };
}

/** The exports that the published rows would give; none if those rows are not of the declared types. */
function exportsOf(name: string, found: FoundTable, fresh: AnyTable, manifest: Manifest): Map<string, Uint8Array> {
  const declared = Object.keys(found.columns).map((column) => [column, fresh.declaration.columns[column]]);
  const declaration = { ...fresh.declaration, columns: Object.fromEntries(declared) };
  try {
    return tableFiles({ [name]: { ...found, declaration } }, manifest, exportsIn(manifest));
  } catch {
    return new Map();
  }
}

/**
 * Checks published files against a fresh reduction. The manifest's hashes must hold, but are not enough: each Parquet file is
 * compared value by value, and each export with the table that it was made from.
 */
export async function verifyPublication(result: ReducedCampaign, { folder, manifest }: Publication): Promise<Verdict> {
  const current = manifestOf(result, new Map());
  const verdict: Verdict = {
    changedInputs: compareInputs(manifest, current),
    problems: [],
    tables: [],
    corrections: [],
  };
  const report = (severity: Problem["severity"], file: string, message: string): void => {
    verdict.problems.push({ severity, topic: "verify", message: `${message}.`, source: { file } });
  };

  const [then, now] = [manifest.versions.selenet, current.versions.selenet];
  const otherRelease = then !== now;
  if (otherRelease) report("notice", MANIFEST_NAME, `selenet ${then} wrote this, and this is selenet ${now}`);
  /** Another release may have other tables, columns or wording. */
  const layoutFault = otherRelease ? "notice" : "error";
  for (const key of [
    "title",
    "simulated",
    "credit",
    "ephemeris",
    ...(otherRelease ? [] : (["basis"] as const)),
  ] as const) {
    const [was, is] = [manifest[key], current[key]].map((value) => JSON.stringify(value));
    if (was !== is) report("error", MANIFEST_NAME, `${key} was published as ${was}, and is now ${is}`);
  }
  for (const key of ["authors", "abstract", "year", "doi", "licence", "pages"] as const) {
    const [was, is] = [manifest, current].map(({ paper }) =>
      JSON.stringify(paper?.[key] ?? null).replace(/^(?:null|\[\])$/, "none"),
    );
    if (was !== is) report("error", MANIFEST_NAME, `paper.${key} was published as ${was}, and is now ${is}`);
  }

  const recorded = new Map(manifest.outputs.map(({ name, sha256 }) => [name, sha256]));
  const read = (file: string): Uint8Array => readBytes(join(folder, file), file, "verify", MAX_FILE_BYTES);
  const isEdited = (file: string): boolean => sha256Of(read(file)) !== recorded.get(file);
  const unchecked = new Set([...recorded.keys()].filter((file) => existsSync(join(folder, file))));
  for (const file of recorded.keys()) if (!unchecked.has(file)) report("error", file, "the file is missing");

  const [published, differences] = [new Map<string, FoundTable>(), new Map<string, string[]>()];
  for (const [name, table] of Object.entries<AnyTable>(result.reduction.tables)) {
    const file = `${name}.parquet`;
    if (!existsSync(join(folder, file))) {
      if (!recorded.has(file) && (name === "catalogue" || !otherRelease)) report("error", file, "the file is missing");
      continue;
    }
    unchecked.delete(file);
    const bytes = read(file);
    if (sha256Of(bytes) !== recorded.get(file)) report("error", file, "this is not the file that the manifest lists");
    let expected = tableFiles({ [name]: table }, current, exportsIn(manifest));
    const identical = Buffer.compare(bytes, expected.get(file) ?? new Uint8Array()) === 0;
    verdict.tables.push({ name, identical });

    if (!identical) {
      const found = await readParquet(bytes).catch(({ message }: Error) => {
        report("error", file, `this Parquet file cannot be read (${message})`);
      });
      if (!found) continue;
      published.set(name, found);
      const odd = Object.keys({ ...(otherRelease ? {} : table.columns), ...found.columns }).filter(
        (column) => column in table.columns !== column in found.columns,
      );
      if (odd.length) report(layoutFault, file, `only one of the two tables has ${odd.join(", ")}`);
      if (!otherRelease || name !== "notices") differences.set(name, compareTable(found, table, otherRelease));
      expected = exportsOf(name, found, table, manifest);
    }
    for (const [other, content] of expected) {
      if (!unchecked.delete(other) || Buffer.compare(read(other), content) === 0) continue;
      const cause =
        otherRelease && !isEdited(other)
          ? `this release would write this export of ${file} otherwise`
          : `this export does not match ${file}`;
      report(isEdited(other) ? "error" : layoutFault, other, cause);
    }
  }

  // A correction excuses nothing where the campaign itself has changed. The files that ship with selenet may have.
  const sameCampaign = compareInputs({ ...manifest, reference: [] }, { ...current, reference: [] }).length === 0;
  const corrections = otherRelease && sameCampaign ? correctionsSince(then, result, published) : [];
  for (const [name, lines] of differences) {
    const reasons = corrections.filter(({ reaches }) => reaches(name));
    if (lines.length) verdict.corrections = [...new Set([...verdict.corrections, ...reasons])];
    const shown = reasons.length && name !== "catalogue" ? lines.slice(0, 1) : lines;
    for (const line of shown) report(reasons.length ? "warning" : "error", `${name}.parquet`, line);
  }
  const catalogue = published.get("catalogue");
  if (catalogue && verdict.corrections.length && verdict.corrections.every(({ reweighs }) => reweighs)) {
    const moved = movedTooFar(catalogue, result.reduction.tables.catalogue);
    if (moved) report("error", "catalogue.parquet", `${moved} rows lie further off than the correction can explain`);
  }

  for (const file of unchecked) {
    if (isEdited(file)) report("error", file, "this is not the file that the manifest lists");
    else report("warning", file, "only its hash could be checked");
  }
  return verdict;
}
