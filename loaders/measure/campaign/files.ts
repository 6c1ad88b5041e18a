import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { authorFiles } from "../../campaign/author-files.js";
import { isCampaignFile } from "../../campaign/folder.js";
import { type Content, sha256OfContent } from "../../formats/write/content.js";
import { packageVersion } from "../../reference/paths.js";
import { shippedStarList } from "../../reference/shipped-stars.js";
import type { Star } from "../../sky/types.js";
import type { Feature } from "../lists/selection.js";
import {
  type MeasuredRecord,
  type OptionsRecord,
  type PictureRecord,
  RECORD_NAME,
  type ViewRecord,
} from "../record.js";
import type { Run } from "../run.js";
import { type Entry, sha256OfSite } from "./entries.js";
import { campaignYaml } from "./settings.js";
import { craterRows, csv, exposureRows, isStarTied, platesCsv, starRows } from "./tables.js";

/** Files on their way into a campaign, by name. */
export class Files extends Map<string, Content> {
  add(name: string, content: string | Content): string {
    this.set(name, typeof content === "string" ? Buffer.from(content) : content);
    return name;
  }

  /** Last of all, since it holds the hashes of the others. `record.files` are those of earlier runs. */
  addRecord(record: MeasuredRecord): void {
    const hashes = Object.fromEntries([...this].map(([name, content]) => [name, sha256OfContent(content)]));
    this.add(RECORD_NAME, `${JSON.stringify({ ...record, files: { ...record.files, ...hashes } }, null, 2)}\n`);
  }
}

export function starFileName(path: string): string {
  const name = basename(path).toLowerCase();
  return name.startsWith("hip_main") ? name : `stars${/(\.[a-z0-9]{1,7})?(\.gz)?$/.exec(name)?.[0] || ".txt"}`;
}

export function usedStars(entries: readonly Entry[], list: () => readonly Star[] = shippedStarList): Star[] {
  const ids = new Set(entries.flatMap(({ measured }) => measured.stars.map(({ id }) => id)));
  return ids.size === 0 ? [] : list().filter(({ id }) => ids.has(id));
}

/** Adds a picture's views and overlay to `files`. */
export function pictureRecord({ exposure, source, measured }: Entry, files: Files): PictureRecord {
  const view = (kind: keyof typeof measured.views): ViewRecord => {
    const { width, height, x0Px, y0Px, stepPx } = measured.views[kind].grid;
    const file = files.add(`views/${exposure}.${kind}.jpg`, measured.views[kind].jpeg);
    return { file, width, height, x0Px, y0Px, stepPx };
  };
  const { name: image, sha256, width, height, site, instrument: label } = source;
  return {
    exposure,
    image,
    sha256,
    width,
    height,
    moon: view("moon"),
    drawing: view("drawing"),
    frame: view("frame"),
    overlay: files.add(`overlays/${exposure}.jpg`, measured.overlayJpeg),
    siteSha256: sha256OfSite(site),
    instrument: { label, arcsecPerPx: Number(measured.arcsecPerPx.toPrecision(5)) },
  };
}

/** Adds the run's own features to `lists`, unless they are there already. */
export function optionsRecord(run: Run, stars: string | null, lists: Feature[][]): OptionsRecord {
  const {
    options: { site, time, zone },
    match,
    terrain,
    selection: { own, ...selection },
  } = run;
  const known = lists.findIndex((list) => JSON.stringify(list) === JSON.stringify(own));
  return {
    site: site && { longitudeDeg: site.longitudeDeg, latitudeDeg: site.latitudeDeg, heightM: site.heightM },
    time,
    zone,
    stars: stars ?? undefined,
    match,
    craters: own.length > 0 ? { ...selection, own: known < 0 ? lists.push(own) - 1 : known } : undefined,
    terrain: terrain ? { name: terrain.name, sha256: terrain.sha256 } : undefined,
  };
}

/** The files of an ordinary campaign, with the views, the overlays and the record of how it was measured. */
export function campaignFiles(run: Run): Files {
  const [{ entries, starList }, files] = [run, new Files()];
  const [tied, starless] = [entries.filter(isStarTied), entries.filter((entry) => !isStarTied(entry))];
  // The user's own list goes in as it is, with all that it says of itself. Of the shipped one, what was used.
  const ownStars = starList && files.add(starFileName(starList.path), starList.bytes);
  if (!starList && tied.length > 0) files.add("stars.csv", csv(starRows(usedStars(entries))));
  files.add("campaign.yaml", campaignYaml(run, ownStars));
  files.add("exposures.csv", csv(exposureRows(entries)));
  files.add("craters.csv", csv(craterRows(run.craters, run)));
  if (tied.length > 0) files.add("star-plates.csv", platesCsv(tied));
  if (starless.length > 0) files.add("lunar-plates.csv", platesCsv(starless));
  const { folder = "", pages = [] } = run.description.paper ?? {};
  // A page that names craters.csv gets the campaign's, not the list that it was measured with.
  for (const name of authorFiles(folder, pages))
    if (!isCampaignFile(name) && name !== RECORD_NAME) files.add(name, readFileSync(join(folder, name)));
  const lists: Feature[][] = [];
  const options = optionsRecord(run, ownStars, lists);
  const pictures = entries.map((entry) => pictureRecord(entry, files));
  files.addRecord({ version: packageVersion(), options, ...(lists.length > 0 && { lists }), pictures, files: {} });
  return files;
}
