/** WGS 84, longitude positive east. */
export interface Site {
  name: string;
  longitudeDeg: number;
  latitudeDeg: number;
  heightM: number;
}

export interface Weather {
  temperatureC: number;
  /** At the site, not reduced to sea level. */
  pressureHpa: number;
  /** 0 to 1. */
  humidity: number;
}

export interface Star {
  id: string;
  frame: "ICRS" | "FK5" | "FK4";
  /** Of the position: Besselian for FK4, otherwise Julian. */
  epochYear: number;
  raDeg: number;
  decDeg: number;
  /** Per year of the frame's kind; right ascension times cos δ. Null where the list has none. */
  properMotion: { raMasYr: number; decMasYr: number } | null;
  /** Zero where unknown or not positive. */
  parallaxMas: number;
  /** The list's own error in each coordinate. */
  sigmaMas: number;
  mag: number | null;
}
