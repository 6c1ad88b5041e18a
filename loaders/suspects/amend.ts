import type { Campaign, Exposure, Settings, Star } from "../campaign/types.js";
import { RAD_PER_DEG } from "../maths/units.js";
import { rotateBack, toSpherical } from "../maths/vector.js";
import { directionOfEquatorial } from "../sky/tangent-plane.js";
import { movedSite, precession } from "./moon/change.js";
import type { Trial } from "./trial.js";

function withExposures(campaign: Campaign, { scope }: Trial, change: (one: Exposure) => Partial<Exposure>): Campaign {
  const exposures = campaign.exposures.map((one) => (scope.ids.has(one.id) ? { ...one, ...change(one) } : one));
  return { ...campaign, exposures };
}

function withStars(campaign: Campaign, change: (star: Star) => Partial<Star>): Campaign {
  return { ...campaign, stars: new Map([...campaign.stars].map(([id, star]) => [id, { ...star, ...change(star) }])) };
}

/** Changes the site or the instrument that a trial's exposures use. */
function withEquipment<Kind extends "site" | "instrument">(
  campaign: Campaign,
  { scope }: Trial,
  kind: Kind,
  change: (given: Settings[Kind]) => Settings[Kind],
): Campaign {
  const { settings, exposures } = campaign;
  const name = exposures.find(({ id }) => scope.ids.has(id))?.[kind] ?? "";
  const named = settings[`${kind}s`] as ReadonlyMap<string, Settings[Kind]> | undefined;
  const given = named?.get(name);
  const changed = given
    ? { [`${kind}s`]: new Map(named).set(name, change(given)) }
    : { [kind]: change(settings[kind]) };
  return { ...campaign, settings: { ...settings, ...changed } };
}

/** A copy of a campaign with a mistake taken out, on which the other suspects can be tried. The user's is never changed. */
export function amended(campaign: Campaign, trial: Trial): Campaign {
  const { suspect, shiftsS } = trial;
  const by = trial.estimate ?? 0;
  switch (suspect) {
    case "clock":
    case "day_month":
      return withExposures(campaign, trial, ({ id, clockCorrectionS }) => ({
        clockCorrectionS: clockCorrectionS + (shiftsS?.get(id) ?? by),
      }));
    case "site_east":
    case "site_north":
    case "site_height":
      return withEquipment(campaign, trial, "site", (site) => movedSite(site, { [suspect]: by }));
    case "star_epoch":
      return withStars(campaign, ({ epochYear }) => ({ epochYear: epochYear + by }));
    case "star_equinox":
      return withStars(campaign, (star) => {
        const { lonRad, latRad } = toSpherical(rotateBack(precession(by), directionOfEquatorial(star)));
        return { raDeg: lonRad / RAD_PER_DEG, decDeg: latRad / RAD_PER_DEG };
      });
    case "centre_x":
    case "centre_y": {
      const [alongX, alongY] = suspect === "centre_x" ? [by, 0] : [0, by];
      return withExposures(campaign, trial, ({ centreOnPlate: given }) => ({
        centreOnPlate: given && { xMm: given.xMm + alongX, yMm: given.yMm + alongY },
      }));
    }
    case "distortion":
      return withEquipment(campaign, trial, "instrument", (instrument) => ({ ...instrument, distortion: "radial" }));
    case "west_positive":
      return { ...campaign, craters: campaign.craters.map((crater) => ({ ...crater, lonDeg: -crater.lonDeg })) };
    case "south_positive":
      return { ...campaign, craters: campaign.craters.map((crater) => ({ ...crater, latDeg: -crater.latDeg })) };
    default:
      return campaign;
  }
}
