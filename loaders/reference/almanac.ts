import { basename } from "node:path";
import type { Almanac } from "../sky/ephemeris.js";
import { kernelEphemeris } from "../sky/kernels/kernel-ephemeris.js";
import { refuseArgument } from "../time/arguments.js";
import { parseEarthOrientation } from "./iers.js";
import { isShipped, nameInside, referencePath } from "./paths.js";
import { type InputFile, readBytes, sha256Of } from "./read-file.js";
import { parseShippedEarthOrientation } from "./shipped-orientation.js";

/** The part of a campaign's settings that names reference files. */
interface AlmanacSettings {
  ephemeris?: {
    spkPath?: string | null;
    pckPath?: string | null;
    paToMeArcsec?: readonly [number, number, number] | null;
  };
  time?: { earthOrientationPath: string | null };
}

const SHIPPED = { spk: "de405-moon.bsp", pck: "de405-moon-pa.bpc", earthOrientation: "earth-orientation.csv" };
const YAML_SPELLINGS = {
  spk: "spkPath",
  pck: "pckPath",
  pa_to_me_arcsec: "paToMeArcsec",
  earth_orientation: "earthOrientationPath",
};
/** Either half of DE441 fits. */
const MAX_KERNEL_BYTES = 2e9;
const MAX_TABLE_BYTES = 50e6;

/** The tables are ASCII, unless an editor has saved them as UTF-16. The decoder drops a byte-order mark. */
function decodeText(bytes: Uint8Array): string {
  const encoding = bytes[0] === 0xff ? "utf-16le" : bytes[0] === 0xfe ? "utf-16be" : "utf-8";
  return new TextDecoder(encoding).decode(bytes);
}

/** Anything else would be taken as naming no file, and the shipped ones used in silence. */
function checkSettings(settings: AlmanacSettings): void {
  if (typeof settings !== "object" || "settings" in settings)
    refuseArgument("settings", settings, "a campaign's settings");
  const { ephemeris, time } = settings;
  if (typeof ephemeris === "string") refuseArgument("settings.ephemeris", ephemeris, "{spkPath, pckPath}");
  for (const [key, proper] of Object.entries(YAML_SPELLINGS)) {
    const value = ({ ...ephemeris, ...time } as Record<string, unknown>)[key];
    if (value) refuseArgument(key, value, `it under the name ${proper}`);
  }
  const angles = ephemeris?.paToMeArcsec;
  if (angles && !(angles.length === 3 && angles.every(Number.isFinite))) {
    refuseArgument("settings.ephemeris.paToMeArcsec", angles, "three numbers");
  }
}

/**
 * The ephemeris and Earth orientation that a campaign's settings name, with the shipped files for whatever they leave out.
 * With `folder`, messages and `inputs` name the campaign's own files relative to it.
 */
export function loadAlmanac(settings?: AlmanacSettings, folder?: string): Almanac & { inputs: InputFile[] } {
  checkSettings(settings ?? {});
  const files: { name: string; path: string; bytes: Uint8Array }[] = [];
  function read(path: string, topic: string, maxBytes: number): (typeof files)[number] {
    const name = (folder !== undefined && !isShipped(path) && nameInside(folder, path)) || basename(path);
    const file = { name, path, bytes: readBytes(path, name, topic, maxBytes) };
    files.push(file);
    return file;
  }

  const ephemeris = kernelEphemeris(
    read(settings?.ephemeris?.spkPath ?? referencePath(SHIPPED.spk), "ephemeris", MAX_KERNEL_BYTES),
    read(settings?.ephemeris?.pckPath ?? referencePath(SHIPPED.pck), "ephemeris", MAX_KERNEL_BYTES),
    settings?.ephemeris?.paToMeArcsec,
  );
  const ownPath = settings?.time?.earthOrientationPath;
  const own = ownPath ? read(ownPath, "earth-orientation", MAX_TABLE_BYTES) : null;
  const shipped = read(referencePath(SHIPPED.earthOrientation), "earth-orientation", MAX_TABLE_BYTES);
  const earthOrientation = [
    ...(own ? [parseEarthOrientation(decodeText(own.bytes), own.name)] : []),
    parseShippedEarthOrientation(shipped.bytes, shipped.name),
  ];

  let inputs: InputFile[] | undefined;
  return {
    ephemeris,
    earthOrientation,
    // Hashed on demand, since a quick command that writes no manifest would spend much of its time here.
    get inputs() {
      return (inputs ??= files.map(({ name, path, bytes }) => ({ name, path, sha256: sha256Of(bytes) })));
    },
  };
}
