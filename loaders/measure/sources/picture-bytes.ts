import { open } from "node:fs/promises";
import { OPENING_BYTES, RAW_ADVICE, refusalOf, VIDEO_ADVICE } from "../../formats/pictures/kind.js";
import { pictureError } from "../../formats/pictures/refusals.js";
import { InputError } from "../../problems.js";
import { statSync } from "node:fs";
import { RAW_NAME, VIDEO_NAME } from "./folder.js";

const MOST_BYTES = 2 ** 31 - 1;
const FAULTS: Record<string, string> = {
  ENOENT: "there is no such file; if it is a link, mend it",
  EACCES: "there is no permission to read it",
  EPERM: "there is no permission to read it",
  EBUSY: "another program has locked it; close that program",
};

/** A picture's file, opened only to be read. A video is refused from its first bytes. Throws InputError. */
export async function readPictureBytes(path: string, name: string): Promise<Buffer> {
  try {
    // Opening a pipe would wait for ever.
    const status = statSync(path);
    if (!status.isFile()) throw pictureError(name, "this is not a regular file");
    const file = await open(path, "r");
    try {
      const { buffer, bytesRead } = await file.read(Buffer.alloc(OPENING_BYTES), 0, OPENING_BYTES, 0);
      const byName = RAW_NAME.test(name) ? RAW_ADVICE : VIDEO_NAME.test(name) ? VIDEO_ADVICE : null;
      const refusal = refusalOf(buffer.subarray(0, bytesRead)) ?? byName;
      if (refusal) throw pictureError(name, refusal);
      if (status.size > MOST_BYTES) throw pictureError(name, "the file is larger than the limit of 2 GiB; crop it");
      return await file.readFile();
    } finally {
      await file.close();
    }
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (error instanceof InputError || !code) throw error;
    throw pictureError(name, FAULTS[code] ?? `the file cannot be read (${code})`);
  }
}
