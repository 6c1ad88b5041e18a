import { inflateSync } from "node:zlib";
import type { CameraPicture } from "./camera-picture.js";
import { pngChunks } from "./whole.js";

export type Tags = Record<string, unknown>;

/** All that a picture says of itself, by where it says it. */
export interface TagBlocks {
  exif: Tags;
  xmp: Tags;
  /** A PNG's text chunks. */
  texts: Map<string, string>;
}

const MOST_TEXT_BYTES = 1 << 22;
// Left to itself, exifr puts dates in this computer's zone and drops their offsets and fractions.
const EXIF_OPTIONS = { reviveValues: false, translateValues: false, ifd1: false, interop: false, xmp: false };

/** tEXt, zTXt and iTXt by keyword, wherever in the file they stand. */
function pngTexts(chunks: readonly { type: string; data: Buffer }[]): Map<string, string> {
  const texts = new Map<string, string>();
  for (const { type, data } of chunks.filter(({ type }) => /^(?:tEX|[zi]TX)t$/.test(type)).slice(0, 200)) {
    const end = data.indexOf(0);
    const packed = type === "zTXt" || (type === "iTXt" && data[end + 1] === 1);
    const start = type === "iTXt" ? data.indexOf(0, data.indexOf(0, end + 3) + 1) + 1 : end + (packed ? 2 : 1);
    try {
      const body = data.subarray(start);
      const text = packed ? inflateSync(body, { maxOutputLength: MOST_TEXT_BYTES }) : body;
      texts.set(data.toString("latin1", 0, end), text.toString("utf8"));
    } catch {
      // A damaged remark does not spoil the pixels.
    }
  }
  return texts;
}

/** ImageMagick and GIMP keep a block as hexadecimal text, after its name and length. */
function rawProfile(texts: Map<string, string>, ...names: string[]): Buffer | undefined {
  const text = names.map((name) => texts.get(`Raw profile type ${name}`)).find(Boolean);
  return text ? Buffer.from(text.replace(/^\s*\w+\s+\d+/, "").replace(/\s/g, ""), "hex") : undefined;
}

async function parseExif(block: Buffer | undefined): Promise<Tags> {
  if (!block) return {};
  const { default: exifr } = await import("exifr");
  const tiff = block.subarray(block.toString("latin1", 0, 4) === "Exif" ? 6 : 0);
  return ((await exifr.parse(tiff, EXIF_OPTIONS).catch(() => null)) as Tags | null) ?? {};
}

/** XMP writes a simple property either as an attribute or as an element. */
function parseXmp(xmp: string): Tags {
  const tags: Tags = {};
  const property = /\b(?:exif|exifEX|tiff|photoshop|xmp):(\w{1,40})(?:\s?=\s?["']|>)([^"'<]{1,80})/g;
  for (const [, name, value] of xmp.slice(0, MOST_TEXT_BYTES).matchAll(property))
    if (value.trim()) tags[name] ??= value;
  return tags;
}

export async function readTagBlocks({ kind, bytes, metadata }: CameraPicture): Promise<TagBlocks> {
  const chunks = (kind === "png" && pngChunks(bytes)) || [];
  const texts = pngTexts(chunks);
  const inPng = chunks.find(({ type }) => type === "eXIf")?.data ?? rawProfile(texts, "exif", "APP1");
  const copied = [...texts].flatMap(([key, text]) => (key.startsWith("exif:") ? [[key.slice(5), text]] : []));
  const exif = {
    ...Object.fromEntries(copied),
    ...(await parseExif(kind === "tiff" ? bytes : (inPng ?? metadata.exif))),
  };
  const xmp = texts.get("XML:com.adobe.xmp") ?? (metadata.xmp ?? rawProfile(texts, "xmp"))?.toString("utf8");
  return { exif, xmp: parseXmp(xmp ?? ""), texts };
}
