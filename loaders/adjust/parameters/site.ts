import type { Settings } from "../../campaign/types.js";
import { indicesBy } from "../../maths/averages.js";
import { RAD_PER_DEG } from "../../maths/units.js";
import { fromDegrees, localAxes, addScaled, toSpherical } from "../../maths/vector.js";
import type { ParameterBlock } from "./block.js";
import { type Placed, type Viewpoint, viewpointBlock } from "./viewpoint.js";

/** The mean radius, which turns metres to degrees to a few parts in a thousand. */
const EARTH_RADIUS_M = 6_371_000;

const SITE: Viewpoint = {
  source: "site",
  step: 1000,
  views({ site, moonFrom }, metres) {
    const [east, north, up] = localAxes(fromDegrees(site.longitudeDeg, site.latitudeDeg));
    const aside = [east, north].map((axis) => {
      const { lonRad, latRad } = toSpherical(addScaled(up, axis, metres / EARTH_RADIUS_M));
      return { ...site, longitudeDeg: lonRad / RAD_PER_DEG, latitudeDeg: latRad / RAD_PER_DEG };
    });
    return [...aside, { ...site, heightM: site.heightM + metres }].map(moonFrom);
  },
};

/** The metres east, north and up to add to the site of these frames. */
export function siteBlock(placed: Placed, frames: readonly number[], sigmaM = Infinity): ParameterBlock {
  return viewpointBlock(placed, frames, SITE, 3, sigmaM);
}

export function declaredSites(placed: Placed, { sigma }: Settings): ParameterBlock[] {
  const sites = indicesBy(placed.adjustment.measurements.frames, ({ circumstances }) => circumstances.site);
  return sigma.siteM ? [...sites.values()].map((frames) => siteBlock(placed, frames, sigma.siteM)) : [];
}
