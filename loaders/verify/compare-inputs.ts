import type { Manifest } from "../publish/manifest.js";

type Sources = Pick<Manifest, "inputs" | "reference" | "settings">;

function leaves(value: unknown, path: string): [string, string][] {
  if (value === null || typeof value !== "object") return [[path, JSON.stringify(value)]];
  return Object.entries(value).flatMap(([key, item]) => leaves(item, path ? `${path}.${key}` : key));
}

/** A line for each file or setting that is not what the published manifest records. A file that only moved is the same. */
export function compareInputs(published: Sources, fresh: Sources): string[] {
  const [before, now] = [published, fresh].map(({ inputs, reference }): Manifest["inputs"] => [
    ...inputs,
    ...reference,
  ]);
  const hashesOf = ({ sha256, archived_sha256 }: Manifest["inputs"][number]): string[] =>
    archived_sha256 ? [sha256, archived_sha256] : [sha256];
  const unmatched = (these: typeof now, those: typeof now): string[] => {
    const known = new Set(those.flatMap(hashesOf));
    return these.filter((file) => !hashesOf(file).some((hash) => known.has(hash))).map(({ name }) => name);
  };
  const [gone, added] = [unmatched(before, now), unmatched(now, before)];

  const settingsNow = new Map(leaves(fresh.settings, ""));
  const changedSettings = leaves(published.settings, "").filter(
    ([key, value]) => !key.endsWith("path") && settingsNow.has(key) && settingsNow.get(key) !== value,
  );
  return [
    ...gone.map((name) => `${name} ${added.includes(name) ? "has changed" : "is no longer read"}`),
    ...added.filter((name) => !gone.includes(name)).map((name) => `${name} is new`),
    ...changedSettings.map(([key, value]) => `setting ${key} was ${value}, and is now ${settingsNow.get(key)}`),
  ];
}
