import { basename } from "node:path";
import { type Content, sha256OfContent } from "../../formats/write/content.js";
import { packageVersion } from "../../reference/paths.js";

import type { Star } from "../../sky/types.js";
import { type MeasuredRecord, type PictureRecord, RECORD_NAME, type ViewRecord } from "../record.js";
import type { SourceOptions } from "../sources/source.js";
import type { Entry } from "./entries.js";
import { campaignYaml, type Description } from "./settings.js";
import { cratersCsv, exposuresCsv, isStarTied, platesCsv, starsCsv } from "./tables.js";

/** The user's own list goes into the campaign as it is, with all that it says of itself. Of the shipped one, what was used. */
export type StarSupply = { path: string; bytes: Uint8Array } | { used: readonly Star[] };

function starFileName(path: string): string {
  const name = basename(path).toLowerCase();
  return name.startsWith("hip_main") ? name : `stars${/(\.[a-z0-9]{1,7})?(\.gz)?$/.exec(name)?.[0] || ".txt"}`;
}

/** The files of an ordinary campaign, with the views, the overlays and the record of how it was measured. */
export function campaignFiles(
  entries: readonly Entry[],
  stars: StarSupply,
  { site, time, zone }: SourceOptions,
  description: Description,
): Map<string, Content> {
  const files = new Map<string, Content>();
  const add = (name: string, content: string | Content): string => {
    files.set(name, typeof content === "string" ? Buffer.from(content) : content);
    return name;
  };
  const [tied, starless] = [entries.filter(isStarTied), entries.filter((entry) => !isStarTied(entry))];
  const ownStars = "path" in stars ? add(starFileName(stars.path), stars.bytes) : null;
  if ("used" in stars && stars.used.length > 0) add("stars.csv", starsCsv(stars.used));
  add("campaign.yaml", campaignYaml(entries, ownStars, description));
  add("exposures.csv", exposuresCsv(entries));
  add("craters.csv", cratersCsv(entries));
  if (tied.length > 0) add("star-plates.csv", platesCsv(tied));
  if (starless.length > 0) add("lunar-plates.csv", platesCsv(starless));

  const pictures = entries.map(({ exposure, source, measured }): PictureRecord => {
    const view = (kind: keyof typeof measured.views): ViewRecord => {
      const { width, height, x0Px, y0Px, stepPx } = measured.views[kind].grid;
      return {
        file: add(`views/${exposure}.${kind}.jpg`, measured.views[kind].jpeg),
        width,
        height,
        x0Px,
        y0Px,
        stepPx,
      };
    };
    const { name: image, sha256, width, height } = source;
    const overlay = add(`overlays/${exposure}.jpg`, measured.overlayJpeg);
    return {
      exposure,
      image,
      sha256,
      width,
      height,
      moon: view("moon"),
      drawing: view("drawing"),
      frame: view("frame"),
      overlay,
    };
  });
  const place = site && { longitudeDeg: site.longitudeDeg, latitudeDeg: site.latitudeDeg, heightM: site.heightM };
  const record: MeasuredRecord = {
    version: packageVersion(),
    options: { site: place, time, zone, stars: ownStars ?? undefined },
    pictures,
    files: Object.fromEntries([...files].map(([name, content]) => [name, sha256OfContent(content)])),
  };
  add(RECORD_NAME, `${JSON.stringify(record, null, 2)}\n`);
  return files;
}
