import type { Sharp, SharpOptions } from "sharp";
import { type CameraPicture, undecodable } from "./camera-picture.js";
import { COLOUR_WEIGHTS, WEIGHT_SUM } from "./luminance.js";
import type { Raster } from "./raster.js";

/** A larger picture is decoded in bands of rows, so that its channels are never all in memory. */
const BAND_BYTES = 192 * 2 ** 20;
/** A file that is hardly packed takes much memory itself, and its rows are quick to skip. */
const LARGE_FILE_BAND_BYTES = 48 * 2 ** 20;
const ARRAYS = { uchar: Uint8Array, ushort: Uint16Array, float: Float32Array };
// prettier-ignore
const FULL_SCALES: Record<string, number> = {
  uchar: 255, char: 127, ushort: 65535, short: 32767, uint: 2 ** 32 - 1, int: 2 ** 31 - 1,
};
const PLAIN_SPACES = ["b-w", "grey16", "srgb", "rgb16", "scrgb", "rgb"];
/** Faults that leave the pixels sound: a field that baseline JPEG does not use, and padding between segments. */
const HARMLESS = /Invalid SOS|unknown JFIF|\b\d extraneous bytes|extraneous bytes before marker 0x(?!d[0-79])/;

/** What a pixel's samples mean. */
interface Mixture {
  colours: 1 | 3;
  hasAlpha: boolean;
  fullScale: number;
}

function mix(samples: ArrayLike<number>, { colours, hasAlpha, fullScale }: Mixture, into: Float32Array): void {
  const channels = (samples.length / into.length) | 0;
  const [red, green, blue] = COLOUR_WEIGHTS;
  const divisor = WEIGHT_SUM * fullScale;
  if (colours === 1) for (let i = 0; i < into.length; i++) into[i] = samples[i * channels] / fullScale;
  else {
    for (let i = 0, at = 0; i < into.length; i++, at += channels) {
      into[i] = (red * samples[at] + green * samples[at + 1] + blue * samples[at + 2]) / divisor;
    }
  }
  if (hasAlpha) for (let i = 0; i < into.length; i++) if (samples[i * channels + colours] === 0) into[i] = NaN;
}

/** Any other colour space than the file's own would cut its depth. */
function inOwnSpace(picture: CameraPicture, options: SharpOptions): Sharp {
  const { space, depth } = picture.metadata;
  const opened = picture.open(options);
  if (!PLAIN_SPACES.includes(space)) return opened.toColourspace("srgb");
  if (space !== "grey16" || depth === "ushort") return opened.toColourspace(space);
  // sharp rounds half-floats and signed numbers to unsigned ones. Joining a channel renames their space, unconverted.
  return opened.joinChannel(Buffer.alloc(1), { raw: { width: 1, height: 1, channels: 1 } }).toColourspace("b-w");
}

async function decodeWith(picture: CameraPicture, options: SharpOptions, hasAlpha: boolean): Promise<Raster> {
  const { width, height, space, channels } = picture.metadata;
  const stored = PLAIN_SPACES.includes(space) ? picture.metadata.depth : "uchar";
  const depth = stored === "uchar" || stored === "ushort" ? stored : "float";
  const mixture: Mixture = { colours: /b-w|grey/.test(space) ? 1 : 3, hasAlpha, fullScale: FULL_SCALES[stored] ?? 1 };
  const sampleBytes = ARRAYS[depth].BYTES_PER_ELEMENT;
  const values = new Float32Array(width * height);
  const bandBytes = picture.tiff && picture.bytes.length > BAND_BYTES ? LARGE_FILE_BAND_BYTES : BAND_BYTES;
  const bands = Math.ceil((values.length * channels * sampleBytes) / bandBytes);
  const bandRows = Math.ceil(height / bands);
  for (let top = 0; top < height; top += bandRows) {
    const rows = Math.min(bandRows, height - top);
    const pipeline = inOwnSpace(picture, options);
    if (bands > 1) pipeline.extract({ left: 0, top, width, height: rows });
    const data = await pipeline.raw({ depth }).toBuffer();
    const samples = new ARRAYS[depth](data.buffer as ArrayBuffer, data.byteOffset, data.length / sampleBytes);
    // Row by row, since V8 optimises a function that is called again better than a loop that is running.
    const stride = samples.length / rows;
    for (let row = 0; row < rows; row++) {
      const into = values.subarray((top + row) * width, (top + row + 1) * width);
      mix(samples.subarray(row * stride, (row + 1) * stride), mixture, into);
    }
  }
  if (depth === "float") for (let i = 0; i < values.length; i++) if (!Number.isFinite(values[i])) values[i] = NaN;
  // Some capture programs fill a fourth channel with zeros and mean nothing by it.
  if (hasAlpha && values.every(Number.isNaN)) return decodeWith(picture, options, false);
  return { width, height, values, ceiling: stored in FULL_SCALES ? 1 : null };
}

export async function rasterOfCameraPicture(picture: CameraPicture, file: string): Promise<Raster> {
  const hasAlpha = picture.metadata.hasAlpha && (picture.tiff?.hasAlpha ?? true);
  try {
    // To JPEG's decoder, damaged pixels are only a warning. The others warn of unknown tags and odd profiles.
    const failOn = picture.kind === "jpeg" ? "warning" : "error";
    return await decodeWith(picture, { failOn }, hasAlpha).catch((error: Error) => {
      if (!HARMLESS.test(error.message)) throw error;
      return decodeWith(picture, { failOn: "error" }, hasAlpha);
    });
  } catch (error) {
    throw undecodable(error, file);
  }
}
