import type { Sharp, SharpOptions } from "sharp";
import { type CameraPicture, undecodable } from "./camera-picture.js";
import { COLOUR_WEIGHTS, WEIGHT_SUM } from "./luminance.js";
import type { Raster } from "./raster.js";

type Samples = Uint8Array | Uint16Array | Float32Array;

/** A larger picture is decoded in bands of rows, so that its channels are never all in memory. */
const BAND_BYTES = 192 * 2 ** 20;
const DEPTHS = {
  uchar: { Samples: Uint8Array, fullScale: 255 },
  ushort: { Samples: Uint16Array, fullScale: 65535 },
  float: { Samples: Float32Array, fullScale: 1 },
} as const;

function mix(samples: Samples, channels: number, fullScale: number, into: Float32Array): void {
  const [red, green, blue] = COLOUR_WEIGHTS;
  const divisor = WEIGHT_SUM * fullScale;
  if (channels < 3) for (let i = 0; i < into.length; i++) into[i] = samples[i * channels] / fullScale;
  else {
    for (let i = 0, at = 0; i < into.length; i++, at += channels) {
      into[i] = (red * samples[at] + green * samples[at + 1] + blue * samples[at + 2]) / divisor;
    }
  }
  if (channels === 2 || channels > 3) {
    const alpha = channels === 2 ? 1 : 3;
    for (let i = 0; i < into.length; i++) if (samples[i * channels + alpha] === 0) into[i] = NaN;
  }
}

async function decodeWith(picture: CameraPicture, options: SharpOptions): Promise<Raster> {
  const { width, height, space, depth: stored, channels } = picture.metadata;
  const depth = stored === "uchar" || stored === "ushort" ? stored : "float";
  const { Samples, fullScale } = DEPTHS[depth];
  // Any other space than the file's own would cut its depth.
  const pipeline = (): Sharp => picture.open(options).toColourspace(space === "cmyk" ? "srgb" : space);
  const values = new Float32Array(width * height);
  const bands = Math.ceil((values.length * channels * Samples.BYTES_PER_ELEMENT) / BAND_BYTES);
  const bandRows = Math.ceil(height / bands);
  for (let top = 0; top < height; top += bandRows) {
    const rows = Math.min(bandRows, height - top);
    const band = bands > 1 ? pipeline().extract({ left: 0, top, width, height: rows }) : pipeline();
    const { data, info } = await band.raw({ depth }).toBuffer({ resolveWithObject: true });
    const samples = new Samples(data.buffer as ArrayBuffer, data.byteOffset, data.length / Samples.BYTES_PER_ELEMENT);
    mix(samples, info.channels, fullScale, values.subarray(top * width, (top + rows) * width));
  }
  if (depth === "float") for (let i = 0; i < values.length; i++) if (!Number.isFinite(values[i])) values[i] = NaN;
  return { width, height, values, ceiling: depth === "float" ? null : 1 };
}

export async function rasterOfCameraPicture(picture: CameraPicture, file: string): Promise<Raster> {
  try {
    return await decodeWith(picture, {}).catch((error: Error) => {
      // Some phones write a scan header that is wrong in a field which baseline JPEG does not use.
      if (!/Invalid SOS/.test(error.message)) throw error;
      return decodeWith(picture, { failOn: "error" });
    });
  } catch (error) {
    throw undecodable(error, file);
  }
}
