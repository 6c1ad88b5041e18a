/** A picture's brightness, row by row in the order in which the file stores its pixels. */
export interface Raster {
  width: number;
  height: number;
  /** NaN where a pixel is blank. Whole-number formats run from 0 to 1 over their range; floats are as stored. */
  values: Float32Array;
  /** The value of a pixel that is burnt out, where the format has one. */
  ceiling: number | null;
}
