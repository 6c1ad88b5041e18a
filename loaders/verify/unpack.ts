import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { unzipSync } from "fflate";
import { InputError, inputError } from "../problems.js";
import { readBytes } from "../reference/read-file.js";
import { isInsideName } from "../publish/output-record.js";

const MAX_ZIP_BYTES = 2e9;
const MAX_UNPACKED_BYTES = 3e9;
const MAX_FILES = 20_000;

function entriesOf(file: string): [string, Uint8Array][] {
  const bytes = readBytes(file, file, "archive", MAX_ZIP_BYTES);
  let [count, unpackedBytes] = [0, 0];
  try {
    const entries = unzipSync(bytes, {
      filter({ name, originalSize }) {
        if (++count > MAX_FILES || (unpackedBytes += originalSize) > MAX_UNPACKED_BYTES) {
          const limits = `${MAX_FILES} files or ${MAX_UNPACKED_BYTES / 1e9} GB`;
          throw inputError("archive", `the archive holds more than ${limits}.`, { file });
        }
        if (name.endsWith("/") || name.startsWith("__MACOSX/")) return false;
        if (isInsideName(name)) return true;
        throw inputError("archive", `the entry ${JSON.stringify(name)} leads outside the archive.`, { file });
      },
    });
    return Object.entries(entries);
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw inputError("archive", `this zip file cannot be read (${(error as Error).message}).`, { file });
  }
}

export async function withScratchFolder<Result>(work: (folder: string) => Promise<Result>): Promise<Result> {
  const folder = mkdtempSync(join(tmpdir(), "selenet-campaign-"));
  try {
    return await work(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Runs `work` on a campaign's folder, or on a temporary copy if `campaign` is a zip file. */
export async function withCampaignFolder<Result>(
  campaign: string,
  work: (folder: string) => Promise<Result>,
): Promise<Result> {
  if (!/\.zip$/i.test(campaign)) return work(campaign);
  const entries = entriesOf(campaign);
  // A folder that was zipped by hand wraps its files in its own name.
  const wrapper = /^[^/]+\//.exec(entries[0]?.[0] ?? "")?.[0] ?? "";
  const skipped = entries.every(([name]) => name.startsWith(wrapper)) ? wrapper.length : 0;

  return withScratchFolder((folder) => {
    for (const [name, bytes] of entries) {
      const path = join(folder, name.slice(skipped));
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, bytes);
    }
    return work(folder);
  });
}
