import { posix } from "node:path";
import { folded } from "../../campaign/ids.js";
import type { Content } from "../../formats/write/content.js";
import { sha256Of } from "../../reference/read-file.js";
import type { MeasuredPicture } from "../measured-picture.js";
import type { PictureSource } from "../sources/source.js";

/** A measured picture, with the names that it has in the campaign. */
export interface Entry {
  source: PictureSource;
  measured: MeasuredPicture<Content>;
  exposure: string;
  site: string;
  instrument: string;
}

/** Places nearer than this, some 100 m, are one site: a phone's fix wanders by that much. */
const SAME_SITE_DEG = 0.001;
const SAME_SITE_M = 100;
/** Focus and temperature change the scale by less than this share; another lens or zoom by more. */
const SAME_SCALE = 0.015;

/** A name that is safe in a file name, a table and a list separated by spaces. */
function plain(text: string, otherwise: string): string {
  const name = text.normalize("NFC").replace(/[^\p{L}\p{M}\p{N}._-]+/gu, "_");
  return [...name.replace(/^[._-]+|[._]+$/g, "")].slice(0, 60).join("") || otherwise;
}

type Picture = Pick<Entry, "source" | "measured">;

/** What the campaign that pictures are added to has already. */
export interface Existing {
  exposures: readonly string[];
  sites: readonly string[];
  instruments: readonly string[];
  siteOf(site: PictureSource["site"]): string | undefined;
  instrumentOf(picture: Picture & { site: string }): string | undefined;
}

export const isSameSite = (a: PictureSource["site"], b: PictureSource["site"]): boolean =>
  Math.hypot(a.longitudeDeg - b.longitudeDeg, a.latitudeDeg - b.latitudeDeg) < SAME_SITE_DEG &&
  Math.abs(a.heightM - b.heightM) < SAME_SITE_M;

export const sha256OfSite = ({ longitudeDeg, latitudeDeg, heightM }: PictureSource["site"]): string =>
  sha256Of(Buffer.from(JSON.stringify([longitudeDeg, latitudeDeg, heightM])));

export const isSameScale = (a: number, b: number): boolean => Math.abs(a / b - 1) < SAME_SCALE;

export const instrumentName = (label: string | null): string => plain(label ?? "", "camera");

/** Gives each group a name of its own, whatever the letter case. An item joins the first group that it is like. */
function named<T>(
  items: readonly T[],
  alike: (a: T, b: T) => boolean,
  wish: (item: T) => string,
  existing: readonly string[] = [],
  existingOf?: (item: T) => string | undefined,
): string[] {
  const groups: { first: T; name: string }[] = [];
  const taken = new Set(existing.map(folded));
  return items.map((item) => {
    const known = existingOf?.(item) ?? groups.find(({ first }) => alike(first, item))?.name;
    if (known !== undefined) return known;
    let name = wish(item);
    for (let n = 2; taken.has(folded(name)); n++) name = `${wish(item)}-${n}`;
    groups.push({ first: item, name });
    taken.add(folded(name));
    return name;
  });
}

export function entriesOf(pictures: readonly Picture[], existing?: Existing): Entry[] {
  const exposures = named(
    pictures,
    () => false,
    ({ source }) => plain(posix.basename(source.name).replace(/\.\w+(\.[gf]z)?$/i, ""), "picture"),
    existing?.exposures,
  );
  const sites = named(
    pictures.map(({ source }) => source.site),
    isSameSite,
    ({ longitudeDeg: east, latitudeDeg: north }) =>
      `${Math.abs(north).toFixed(1)}${north < 0 ? "S" : "N"}-${Math.abs(east).toFixed(1)}${east < 0 ? "W" : "E"}`,
    existing?.sites,
    existing?.siteOf,
  );
  // Exposures of one instrument share its distortion, so a picture cut or zoomed otherwise is another's.
  const instruments = named(
    pictures.map((picture, i) => ({ ...picture, site: sites[i] })),
    (a, b) =>
      (["instrument", "width", "height"] as const).every((key) => a.source[key] === b.source[key]) &&
      (a.source.instrument !== null || a.site === b.site) &&
      isSameScale(a.measured.arcsecPerPx, b.measured.arcsecPerPx),
    ({ source }) => instrumentName(source.instrument),
    existing?.instruments,
    existing?.instrumentOf,
  );
  return pictures.map((picture, i) => ({
    ...picture,
    exposure: exposures[i],
    site: sites[i],
    instrument: instruments[i],
  }));
}
