// What the user may want to change once pictures are added. Their settings are theirs.
import { methodsOf } from "../../campaign/measured-by.js";
import type { Problem } from "../../problems.js";
import { secondsBetween } from "../../time/instant.js";
import { quoted } from "../../wording.js";
import { isSameSite } from "../campaign/entries.js";
import { fixesCraters, tiedViews } from "../campaign/settings.js";
import { isStarTied } from "../campaign/tables.js";
import { runsOf } from "../recorded.js";
import type { Run } from "../run.js";
import type { Base } from "./base.js";
import { CORRECTED_SITE_KM, roughGeometry, sitesApartKm } from "./equipment.js";

type Remark = [Problem["severity"], string] | false | undefined | "";

function ofControl({ campaign, campaignFile: { sigma: sigmaKeys } }: Base, run: Run): Remark[] {
  const earlier = campaign.exposures
    .filter(({ kind, timeSigmaS }) => kind === "moon" && !timeSigmaS)
    .map((exposure) => ({
      towardsObserver: roughGeometry(campaign, exposure).scene.axes[2],
      craters: [exposure.starPlate, exposure.lunarPlate].flatMap(({ craters }) =>
        Array.from(craters.craterIndex, (index) => campaign.craters[index]),
      ),
    }));
  const isFixed = fixesCraters(
    [...earlier, ...tiedViews(run.entries)],
    new Set([...campaign.craters, ...run.craters].map(({ id }) => id)).size,
  );
  const { control, sigma } = campaign.settings;
  const siteMissM = 1000 * Math.max(...run.entries.map(({ measured }) => measured.siteMissKm));
  const isTied = run.entries.some(isStarTied);
  return [
    isFixed &&
      !!control && [
        "notice",
        "the stars now fix the craters by themselves. For coordinates from the centre of mass, remove control.",
      ],
    !isFixed &&
      !control && [
        "warning",
        "there is no control, and few of the craters are on two star-tied pictures, so many may be left unsolved; docs/campaign-format.md says how to add it.",
      ],
    isTied &&
      sigma.clockS === undefined && [
        "warning",
        "sigma.clock_s is not set, so the new pictures' clock is taken as exact. A camera's is seldom better than 10 s.",
      ],
    isTied &&
      !sigmaKeys.has("moon_ra_arcsec") && [
        "notice",
        "the new pictures have stars, so sigma.moon_ra_arcsec and moon_dec_arcsec now count. A new campaign is given 0.3 and 0.15.",
      ],
    siteMissM > (sigma.siteM ?? 0) && [
      "warning",
      `a new picture's site is at least ${siteMissM.toFixed(0)} m out. Correct it, or raise sigma.site_m, which was left as it is.`,
    ],
  ];
}

function ofMethods({ campaign, record }: Base, run: Run): Remark[] {
  const other = run.match === "rims" ? "terrain" : "rim";
  const terrains = runsOf(record)
    .filter(({ match }) => match !== "rims")
    .map(({ terrain }) => terrain?.sha256);
  return [
    methodsOf(campaign).includes(other) && [
      "warning",
      `the new pictures were measured with --match ${run.match}, and earlier ones by the ${other}. The centre of a rim's crest and the ground ` +
        "at the listed place are different points, and a crater that has both is solved as one. Keep a campaign for each way.",
    ],
    run.match === "terrain" &&
      record.pictures.length > 0 &&
      terrains.some((sha256) => sha256 !== run.terrain?.sha256) && [
        "warning",
        "the new pictures were matched with another terrain than earlier ones. Where the two differ, so do the points measured; craters.csv keeps the earlier radii.",
      ],
  ];
}

function ofPictures({ campaign, sites }: Base, { entries, description }: Run): Remark[] {
  const ofSites = entries
    .filter(({ site }, at) => entries.findIndex((other) => other.site === site) === at)
    .map(({ site: name, source }): Remark => {
      const known = sites.get(name);
      if (known)
        return (
          !isSameSite(known, source.site) && [
            "notice",
            `${source.name} is given the site ${quoted(name)} as you have corrected it, since that was measured with the same place.`,
          ]
        );
      const [near, place] = [...sites].find(([, site]) => sitesApartKm(site, source.site) < CORRECTED_SITE_KM) ?? [];
      return (
        place && [
          "notice",
          `the new site ${quoted(name)} lies ${sitesApartKm(place, source.site).toFixed(1)} km from ${quoted(near ?? "")}. If they are one, give its exposures that name in their table.`,
        ]
      );
    });
  const ofTwins = entries.map(({ site, source, measured }): Remark => {
    const twin = campaign.exposures.find(
      (each) => each.site === site && Math.abs(secondsBetween(each.clock, measured.timing.utc)) < 0.01,
    );
    return (
      twin && [
        "warning",
        `${source.name} has the time and site of exposure ${quoted(twin.id)}. If it is a copy of that picture, it now counts twice; exclude one.`,
      ]
    );
  });
  const { credit, paper } = description;
  return [
    ...ofSites,
    ...ofTwins,
    !credit &&
      entries.length > 0 &&
      !!campaign.settings.credit && [
        "notice",
        "the campaign's credit and title now stand over the new pictures too; change them if they are not true of those.",
      ],
    credit &&
      !campaign.settings.credit?.includes(credit) && [
        "notice",
        `the new pictures ask for the credit ${JSON.stringify(credit)}; add it to credit.`,
      ],
    paper &&
      !campaign.settings.paper && [
        "notice",
        "the paper in the new pictures' about.yaml was not added, since the campaign's settings are yours; copy it here, with its pages.",
      ],
  ];
}

export function adviceOn(base: Base, run: Run): Problem[] {
  const source = { file: base.reading.nameOf(base.folder.settingsPath) };
  return [...ofPictures(base, run), ...ofMethods(base, run), ...ofControl(base, run)].flatMap((remark) =>
    remark ? { severity: remark[0], topic: "add", message: remark[1], source } : [],
  );
}
