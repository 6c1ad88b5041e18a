import { resolve } from "node:path";
import { packageVersion } from "../reference/paths.js";
import { sha256Of } from "../reference/read-file.js";
import { byteCount, type Content, sha256OfContent } from "../formats/write/content.js";
import { readMeasuredRecord } from "./measured.js";
import type { FileHash } from "./output-record.js";
import { type PlacedInput, placeInputs } from "./placed-inputs.js";
import { portableCampaign } from "./portable-campaign.js";
import type { Provenance } from "./provenance.js";
import type { ReducedCampaign } from "./reduced-campaign.js";

export const MANIFEST_FORMAT = 1;

/** manifest.json. It holds no date and no path of the machine, so two runs write the same bytes. */
export interface Manifest extends Provenance {
  generator: "selenet";
  format: number;
  versions: Record<string, string>;
  /** As selenet understood campaign.yaml, with defaults filled in. */
  settings: Record<string, unknown>;
  /** `archived_sha256` is that of the copy in the campaign's archive, where its paths had to change. */
  inputs: (FileHash & { archived_sha256?: string })[];
  /** The files that ship with selenet. */
  reference: FileHash[];
  /** The pictures that the campaign was measured from, if it was. */
  pictures?: FileHash[];
  /** In a report: the files under figures/ and pictures/, by their address in the site. */
  figures?: FileHash[];
  tables: Record<string, { rows: number }>;
  outputs: (FileHash & { bytes: number })[];
}

export function provenanceOf({ campaign, almanac, reduction }: ReducedCampaign): Provenance {
  const { title, simulated, credit, paper } = campaign.settings;
  return {
    title,
    simulated,
    credit,
    ephemeris: almanac.ephemeris.name,
    basis: reduction.tables.summary.columns.basis[0],
    ...(paper && { paper }),
  };
}

/** Keys in snake case, like every other name that we write, and files under their portable names. */
function portableSettings(value: unknown, inputs: readonly PlacedInput[], key = ""): unknown {
  if (typeof value === "string" && /path$/i.test(key)) {
    return inputs.find(({ path }) => path === resolve(value))?.name ?? null;
  }
  if (Array.isArray(value)) return value.map((item) => portableSettings(item, inputs));
  // Its keys are the user's own names, and stay as they are.
  if (value instanceof Map)
    return Object.fromEntries([...value].map(([name, item]) => [name, portableSettings(item, inputs)]));
  if (value === null || typeof value !== "object") return value;
  const snakeCase = (name: string): string => name.replace(/[A-Z]/g, (capital) => `_${capital.toLowerCase()}`);
  return Object.fromEntries(
    Object.entries(value).map(([name, item]) => [snakeCase(name), portableSettings(item, inputs, name)]),
  );
}

export function manifestOf(result: ReducedCampaign, outputs: ReadonlyMap<string, Content>): Manifest {
  const placed = placeInputs(result.folder, result.inputs);
  const { settingsFile, rewritten } = portableCampaign(result.folder, placed);
  const { record } = readMeasuredRecord(result.folder);
  const hashes = (shipped: boolean): Manifest["inputs"] =>
    placed
      .filter(({ origin }) => (origin === "shipped") === shipped)
      .map((input) => ({
        name: input.name,
        sha256: input.sha256,
        ...(input === settingsFile && rewritten && { archived_sha256: sha256Of(rewritten) }),
      }));
  return {
    generator: "selenet",
    format: MANIFEST_FORMAT,
    versions: { selenet: packageVersion(), node: process.versions.node },
    ...provenanceOf(result),
    settings: portableSettings({ ...result.campaign.settings, paper: undefined }, placed) as Manifest["settings"],
    inputs: hashes(false),
    reference: hashes(true),
    ...(record && { pictures: record.pictures.map(({ image, sha256 }) => ({ name: image, sha256 })) }),
    tables: Object.fromEntries(
      Object.entries(result.reduction.tables).map(([name, { length }]) => [name, { rows: length }]),
    ),
    outputs: [...outputs].map(([name, content]) => ({
      name,
      sha256: sha256OfContent(content),
      bytes: byteCount(content),
    })),
  };
}
