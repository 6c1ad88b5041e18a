import { basisOf } from "../../campaign/basis.js";
import { usualFileName } from "../../campaign/folder.js";
import { folded } from "../../campaign/ids.js";
import { type Star, TERRAIN } from "../../campaign/types.js";
import { declaredEncoding, editedText } from "../../formats/text/decode.js";
import type { AppendableTable } from "../../formats/write/append.js";
import type { Row } from "../../formats/write/row.js";
import { nested, withItem, withValue } from "../../formats/write/yaml-edit.js";
import { Files } from "../campaign/files.js";
import { instrumentLine, siteLine } from "../campaign/settings.js";
import { craterRows, csv } from "../campaign/tables.js";
import type { PictureSource } from "../sources/source.js";
import type { Base } from "./base.js";
import { addStars } from "./stars.js";

/** What a campaign gains. It has none of these yet. */
export interface Addition {
  exposures: Row[];
  star_plates: Row[];
  lunar_plates: Row[];
  craters: Row[];
  /** Whether those are the gazetteer's, which serves a campaign that has no list. */
  areGazetteers: boolean;
  stars: Star[];
  sites: Map<string, PictureSource["site"]>;
  instruments: string[];
  measuredWith: Record<"craters" | "terrain", string[]>;
  /** In place of the one that `measure` made up, which counts the pictures. */
  title: string | null;
}

type Earlier = NonNullable<Parameters<AppendableTable["withRows"]>[1]>;

/** Rows that release 0.2.0 matched are known by their want of `measured_by`, and must say so once there is one. */
function earlierMatches({ campaign }: Base, plate: "starPlate" | "lunarPlate"): Earlier {
  const matched = campaign.exposures.filter((exposure) => exposure[plate].craters.method?.includes(TERRAIN));
  const ids = new Set(matched.map(({ id }) => folded(id)));
  const measuredBy: Earlier[string] = (cell) =>
    ids.has(folded(cell("exposure") ?? "")) && /^c/i.test(cell("kind") ?? "") && cell("sigma_px") !== ""
      ? "terrain"
      : "";
  return ids.size > 0 ? { measured_by: measuredBy } : {};
}

function withSettings(base: Base, addition: Addition, starFile: string | null, typed: string): string {
  let text = typed;
  const quoted = JSON.stringify;
  const { settings, stars } = base.campaignFile;
  if (!settings.sites) text = nested(text, "site", "sites", quoted(settings.site.name));
  if (!settings.instruments) text = nested(text, "instrument", "instruments", quoted(base.instruments[0]));
  for (const [name, site] of addition.sites) text = withItem(text, ["sites"], siteLine(name, site));
  for (const name of addition.instruments) text = withItem(text, ["instruments"], instrumentLine(name));
  for (const key of ["craters", "terrain"] as const) {
    // Those of release 0.2.0, and the list of the user's own measurements, were known without being written.
    const implied = settings.measuredWith ? [] : basisOf(base.campaign, false)[key];
    for (const name of new Set([...implied, ...addition.measuredWith[key]]))
      if (!settings.measuredWith?.[key].includes(name))
        text = withItem(text, ["measured_with", key], quoted(name), "list");
  }
  if (addition.stars.length > 0 && !stars.frame) text = withValue(text, ["stars", "frame"], "ICRS");
  if (starFile) text = withValue(text, ["files", "stars"], quoted(starFile));
  return addition.title ? withValue(text, ["title"], quoted(addition.title)) : text;
}

/** The files that change. Throws InputError where one is in a form that cannot be added to. */
export function mergedFiles(base: Base, addition: Addition): Files {
  const files = new Files();
  const extend = (table: Parameters<Base["table"]>[0], rows: readonly Row[], earlier: Earlier = {}): void => {
    if (rows.length === 0 && Object.keys(earlier).length === 0) return;
    const opened = base.table(table);
    if (opened) files.add(opened.name, opened.rows.withRows(rows, earlier));
    else files.add(usualFileName(table), csv(rows));
  };
  // Where there was only one of either, no column had to name it.
  const [[site], [instrument]] = [base.sites.keys(), base.instruments];
  extend("exposures", addition.exposures, { site: () => site, instrument: () => instrument });
  extend("star_plates", addition.star_plates, earlierMatches(base, "starPlate"));
  extend("lunar_plates", addition.lunar_plates, earlierMatches(base, "lunarPlate"));
  if (base.pathOf("craters")) extend("craters", addition.craters);
  else if (!addition.areGazetteers || base.campaign.craters.length === 0)
    extend("craters", [...craterRows(base.campaign.craters), ...addition.craters]);
  const starFile = addition.stars.length > 0 ? addStars(base, addition.stars, files) : null;
  const { name, bytes } = base.open(base.folder.settingsPath);
  files.add(
    name,
    editedText(bytes, declaredEncoding(bytes), (text) => withSettings(base, addition, starFile, text)),
  );
  return files;
}
