/**
 * JPEG's own weights of red, green and blue, so that its coarse colour planes drop out. In whole numbers a 16-bit sum
 * is exact even in single precision, and the same pixels give the same brightness from every format.
 */
export const COLOUR_WEIGHTS = [77, 150, 29] as const;
export const WEIGHT_SUM = 256;
