import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import sharp from "sharp";
import { ARACAJU, SITE } from "./support.js";

export const TAKEN = { site: SITE, time: "2020-07-11T04:19:51Z" };

/** The shipped half Moon, cut close. Each size stands for another camera, and each quality for another picture. */
export function smallMoon(side = 340, quality = 95) {
  const cut = sharp(join(ARACAJU, "2020-07-11.png")).extract({ left: 288, top: 23, width: 810, height: 810 });
  return cut.resize(side).toColourspace("b-w").jpeg({ quality }).toBuffer();
}

export async function fill(folder: string, files: Record<string, string | Uint8Array | Promise<Uint8Array>>) {
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), await content);
  return folder;
}

/** Every file's bytes, as text that can be compared. */
export function filesIn(folder: string) {
  const names = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((name) =>
    statSync(join(folder, name)).isFile(),
  );
  return Object.fromEntries(names.map((name) => [name, readFileSync(join(folder, name), "latin1")]));
}
