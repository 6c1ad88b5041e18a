import { posix } from "node:path";
import type { Content } from "../../formats/write/content.js";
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

/** Gives each group a name of its own, whatever the letter case. An item joins the first group that it is like. */
function named<T>(items: readonly T[], alike: (a: T, b: T) => boolean, wish: (item: T) => string): string[] {
  const groups: { first: T; name: string }[] = [];
  return items.map((item) => {
    const known = groups.find(({ first }) => alike(first, item));
    if (known) return known.name;
    let name = wish(item);
    for (let n = 2; groups.some((group) => group.name.toLowerCase() === name.toLowerCase()); n++)
      name = `${wish(item)}-${n}`;
    groups.push({ first: item, name });
    return name;
  });
}

export function entriesOf(pictures: readonly Pick<Entry, "source" | "measured">[]): Entry[] {
  const exposures = named(
    pictures,
    () => false,
    ({ source }) => plain(posix.basename(source.name).replace(/\.\w+(\.[gf]z)?$/i, ""), "picture"),
  );
  const sites = named(
    pictures.map(({ source }) => source.site),
    (a, b) =>
      Math.hypot(a.longitudeDeg - b.longitudeDeg, a.latitudeDeg - b.latitudeDeg) < SAME_SITE_DEG &&
      Math.abs(a.heightM - b.heightM) < SAME_SITE_M,
    ({ longitudeDeg: east, latitudeDeg: north }) =>
      `${Math.abs(north).toFixed(1)}${north < 0 ? "S" : "N"}-${Math.abs(east).toFixed(1)}${east < 0 ? "W" : "E"}`,
  );
  // Exposures of one instrument share its distortion, so a picture cut or zoomed otherwise is another's.
  const instruments = named(
    pictures.map((picture, i) => ({ ...picture, site: sites[i] })),
    (a, b) =>
      (["instrument", "width", "height"] as const).every((key) => a.source[key] === b.source[key]) &&
      (a.source.instrument !== null || a.site === b.site) &&
      Math.abs(a.measured.arcsecPerPx / b.measured.arcsecPerPx - 1) < SAME_SCALE,
    ({ source }) => plain(source.instrument ?? "", "camera"),
  );
  return pictures.map((picture, i) => ({
    ...picture,
    exposure: exposures[i],
    site: sites[i],
    instrument: instruments[i],
  }));
}
