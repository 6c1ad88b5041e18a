import { zipSync } from "fflate";

/** The files under `folder` as an archive, from which Framework takes each that is asked for. */
export function archiveOf(folder: string, files: Iterable<readonly [address: string, bytes: Uint8Array]>): Uint8Array {
  const inside = [...files].filter(([address]) => address.startsWith(`${folder}/`));
  const entries = inside.map(([address, bytes]) => [address.slice(folder.length + 1), bytes]);
  return zipSync(Object.fromEntries(entries), { level: 0, mtime: new Date(1980, 0, 2, 12) });
}
