/** Daily values at 0h UTC, in ascending order of `mjd`. Days may be missing. */
export interface EarthOrientationTable {
  /** How messages name the table. */
  name: string;
  mjd: ArrayLike<number>;
  poleXArcsec: ArrayLike<number>;
  poleYArcsec: ArrayLike<number>;
  ut1MinusUtcS: ArrayLike<number>;
}
