import { geoDistance, geoOrthographic, type GeoProjection } from "d3";

export interface Place {
  lon_deg: number;
  lat_deg: number;
}

/** How the Moon is looked at. */
export interface View {
  librationLonDeg: number;
  librationLatDeg: number;
  zoom: number;
  /** What stands in the middle, east and north of the disc's centre in lunar radii. */
  centre: readonly number[];
}

export const MEAN_VIEW: View = { librationLonDeg: 0, librationLatDeg: 0, zoom: 1, centre: [0, 0] };

const TALLEST_PX = 660;
/** Room for the compass letters. */
const RIM_PX = 18;

/** A view fitted to a panel. */
export interface Screen {
  width: number;
  height: number;
  /** The disc's radius before any zoom. */
  baseRadiusPx: number;
  centre: number[];
  projection: GeoProjection;
  /** Null on the far side or outside the panel. */
  pixelOf(place: Place): [number, number] | null;
}

const turned = (view: View): GeoProjection => geoOrthographic().rotate([-view.librationLonDeg, -view.librationLatDeg]);

/** Where a place stands on the disc, in the units of `View.centre`. */
export function discPosition({ lon_deg, lat_deg }: Place, view: View): number[] {
  const [east, south] = turned(view).scale(1).translate([0, 0])([lon_deg, lat_deg]) ?? [0, 0];
  return [east, -south];
}

export function screenOf(view: View, width: number): Screen {
  const height = Math.min(width, TALLEST_PX);
  const baseRadiusPx = height / 2 - RIM_PX;
  const radiusPx = baseRadiusPx * view.zoom;
  // The disc cannot be pushed out of sight, and comes back to the middle as the zoom returns to 1.
  const reach = 1 - 1 / view.zoom;
  const centre = view.centre.map((value) => Math.max(-reach, Math.min(reach, value)));
  const projection = turned(view)
    .scale(radiusPx)
    .translate([width / 2 - centre[0] * radiusPx, height / 2 + centre[1] * radiusPx])
    .clipExtent([
      [0, 0],
      [width, height],
    ]);
  const pixelOf = ({ lon_deg, lat_deg }: Place): [number, number] | null => {
    if (geoDistance([lon_deg, lat_deg], [view.librationLonDeg, view.librationLatDeg]) > Math.PI / 2) return null;
    const pixel = projection([lon_deg, lat_deg]);
    return pixel && pixel[0] >= 0 && pixel[0] <= width && pixel[1] >= 0 && pixel[1] <= height ? pixel : null;
  };
  return { width, height, baseRadiusPx, centre, projection, pixelOf };
}

/** Unit vectors to the right and upwards on the screen, in ξ, η, ζ. */
export function screenAxes(view: View): [right: number[], up: number[]] {
  const [lon, lat] = [view.librationLonDeg, view.librationLatDeg].map((degrees) => (degrees * Math.PI) / 180);
  return [
    [Math.cos(lon), 0, -Math.sin(lon)],
    [-Math.sin(lat) * Math.sin(lon), Math.cos(lat), -Math.sin(lat) * Math.cos(lon)],
  ];
}
