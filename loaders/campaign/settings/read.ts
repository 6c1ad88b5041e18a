import { CLOCK_SCALES } from "../../time/instant.js";
import { type InputError, inputError } from "../../problems.js";
import { decodeText, isKnownEncoding } from "../../formats/text/decode.js";
import { TABLE_NAMES, type TableName } from "../folder.js";
import { LIMITS } from "../../formats/limits.js";
import { unreadable } from "../../formats/text/plain.js";
import { parseZone } from "../parse/time.js";
import type { Reading } from "../reading.js";
import { parseEpoch } from "../stars/epoch.js";
import type { StarSettings } from "../stars/system.js";
import type { ClockSettings } from "../times/cells.js";
import { clockScaleOf } from "../times/scales.js";
import type { Instrument, Settings, Site } from "../types.js";
import { quoted } from "../../wording.js";
import { DEFAULT_SIGNIFICANCE, selectorsOf, type TypedSelector } from "./blunders.js";
import { instrumentsOf, itemsByName, placeOf, type Roster, sitesOf } from "./equipment.js";
import { paperOf, parseSoftware } from "./paper.js";
import { pathSetting } from "./paths.js";
import { referencesOf } from "./references.js";
import { Section } from "./section.js";
import { SIGMA_KEYS, type SigmaKey, sigmasOf } from "./sigmas.js";
import { parseYaml, type YamlValue } from "../../formats/yaml.js";

const FORMAT = 1;
// prettier-ignore
const KEYS = [
  "format", "title", "simulated", "credit", "encoding", "decimal_mark", "files", "site", "sites", "instrument",
  "instruments", "time", "stars", "sigma", "control", "ephemeris", "blunders", "references", "report", "measured_with",
  "paper",
];

/** campaign.yaml: the settings of the reduction, and those that only reading the tables needs. */
export interface CampaignFile {
  /** Its selectors are still empty. Where a value was bad, it holds a stand-in so that checking can go on. */
  settings: Settings;
  sites: Roster<Site>;
  instruments: Roster<Instrument>;
  clock: ClockSettings;
  stars: StarSettings;
  /** Null where the named file does not exist. */
  files: Map<TableName, string | null>;
  exclude: TypedSelector[];
  keep: TypedSelector[];
  sigma: Section<SigmaKey>;
  /** With one, all else here is a guess, good only for checking the tables. */
  syntaxError: InputError | null;
}

function topLevelText(root: YamlValue, key: string): (YamlValue & { kind: "text" }) | null {
  const value = root.kind === "map" ? root.entries().find(([name]) => name.toLowerCase() === key)?.[1] : null;
  return value?.kind === "text" ? value : null;
}

function readRoot(path: string, reading: Reading): { root: Section; syntaxError: InputError | null } {
  const file = reading.nameOf(path);
  const bytes = reading.bytesOf(path, LIMITS.yamlBytes);
  // The file names its own encoding, in ASCII.
  const declared = /^encoding *: *["']?([\w-]+)/im.exec(bytes.toString("latin1"))?.[1];
  const { text, guess } = decodeText(bytes, file, declared && isKnownEncoding(declared) ? declared : null);
  if (guess) reading.notice("encoding", guess, { file });
  const { root, fault } = parseYaml(text, file);
  if (fault) return { root: new Section(root, "", KEYS, reading), syntaxError: fault };
  if (root.kind !== "map") throw inputError("setting", 'expected "key: value" lines, such as "format: 1"', root.source);
  // A newer format may have keys unknown here, so nothing else is worth saying.
  const format = topLevelText(root, "format");
  if (format && Number(format.text.replace(",", ".")) !== FORMAT) {
    const fault = Number(format.text) > FORMAT ? "is newer than this selenet can read; update selenet" : "is not known";
    throw inputError("format", `format ${quoted(format.text)} ${fault} (it reads format ${FORMAT})`, format.source);
  }
  return { root: new Section(root, "", KEYS, reading), syntaxError: null };
}

function controlOf(root: Section): Settings["control"] {
  const section = root.section("control", ["sigma_position_km", "sigma_height_km", "heights"]);
  if (section.isEmpty) return null;
  section.require("sigma_position_km", "sigma_height_km");
  const heights = section.choice("heights", ["listed", "broad"]);
  return {
    sigmaPositionKm: section.number("sigma_position_km", 1e-6, 1e6) ?? NaN,
    sigmaHeightKm: section.number("sigma_height_km", 1e-6, 1e6) ?? NaN,
    ...(heights && { heights }),
  };
}

function measuredWithOf(root: Section): Settings["measuredWith"] {
  const section = root.section("measured_with", ["craters", "terrain"]);
  return section.isEmpty ? undefined : { craters: section.texts("craters"), terrain: section.texts("terrain") };
}

function reportOf(root: Section): Settings["report"] {
  const section = root.section("report", ["pictures", "software"]);
  const [pictures, software] = [section.boolean("pictures"), section.parsed("software", parseSoftware)];
  return pictures === null && !software ? undefined : { pictures: pictures ?? true, ...(software && { software }) };
}

function ephemerisOf(root: Section): Settings["ephemeris"] {
  const section = root.section("ephemeris", ["spk", "pck", "pa_to_me_arcsec"]);
  const key = "pa_to_me_arcsec";
  const items = section.list(key);
  const angles = items.map((item) => section.number(key, -3600, 3600, item.kind === "text" ? item.text : "") ?? NaN);
  if (angles.length > 0 && angles.length !== 3) section.error(key, "needs three angles, such as [67.92, 78.56, 0.30]");
  return {
    spkPath: pathSetting(section, "spk"),
    pckPath: pathSetting(section, "pck"),
    paToMeArcsec: angles.length === 3 ? [angles[0], angles[1], angles[2]] : null,
  };
}

function starSettingsOf(root: Section): StarSettings {
  const section = root.section("stars", ["frame", "epoch", "sigma_mas", "ra_unit"]);
  return {
    frame: section.choice("frame", ["ICRS", "FK5", "FK4"]),
    epochYear: section.parsed("epoch", parseEpoch),
    sigmaMas: section.number("sigma_mas", 0, 60_000),
    raUnit: section.choice("ra_unit", ["degrees", "hours"]),
  };
}

function timeOf(root: Section): { time: Settings["time"]; clock: ClockSettings } {
  const section = root.section("time", ["scale", "transmitter", "earth_orientation", "zone", "date_order"]);
  const scale = section.choice("scale", [...CLOCK_SCALES, "TAI", "GPS"]) ?? "UTC";
  if (!section.has("scale"))
    root.reading.notice("time-scale", "time.scale is not stated, so UTC is assumed", section.source());
  const transmitter = section.section("transmitter", ["name", "longitude_deg", "latitude_deg"]);
  return {
    time: {
      scale: clockScaleOf(scale),
      transmitter: transmitter.isEmpty ? null : placeOf(transmitter),
      earthOrientationPath: pathSetting(section, "earth_orientation"),
    },
    clock: {
      scale,
      dateOrder: section.choice("date_order", ["dmy", "mdy"]),
      zoneMinutes: section.parsed("zone", parseZone),
    },
  };
}

export function instrumentSettings(roster: Roster<Instrument>): Pick<Settings, "instrument" | "instruments"> {
  return { instrument: roster.entries[0].item, ...(roster.named && { instruments: itemsByName(roster) }) };
}

/** Reads campaign.yaml, and sets the encoding and decimal mark of `reading`. */
export function readCampaignFile(path: string, reading: Reading): CampaignFile {
  const { root, syntaxError } = readRoot(path, reading);
  reading.decimalMark = root.choice("decimal_mark", [".", ","]);
  reading.encoding = root.parsed("encoding", (name) => {
    if (!isKnownEncoding(name)) throw unreadable(name, "is not known; expected a name such as utf-8 or windows-1251");
    return name;
  });
  const files = root.section("files", TABLE_NAMES);
  const [sites, instruments] = [sitesOf(root), instrumentsOf(root)];
  const [report, paper] = [reportOf(root), paperOf(root)];
  const sigma = root.section("sigma", SIGMA_KEYS);
  const blunders = root.section("blunders", ["detect", "significance", "exclude", "keep"]);
  const { time, clock } = timeOf(root);
  const measuredWith = measuredWithOf(root);
  const settings: Settings = {
    title: root.text("title") ?? "Untitled campaign",
    simulated: root.boolean("simulated") ?? false,
    credit: root.text("credit"),
    site: sites.entries[0].item,
    ...(sites.named && { sites: itemsByName(sites) }),
    ...instrumentSettings(instruments),
    time,
    sigma: sigmasOf(sigma, instruments.entries[0].item.pixelMm),
    control: controlOf(root),
    ephemeris: ephemerisOf(root),
    blunders: {
      detect: blunders.boolean("detect") ?? true,
      significance: blunders.number("significance", 1e-15, 0.2) ?? DEFAULT_SIGNIFICANCE,
      exclude: [],
      keep: [],
    },
    references: referencesOf(root),
    ...(report && { report }),
    ...(paper && { paper }),
    ...(measuredWith && { measuredWith }),
  };
  return {
    settings,
    sites,
    instruments,
    clock,
    stars: starSettingsOf(root),
    files: new Map(TABLE_NAMES.filter((name) => files.has(name)).map((name) => [name, pathSetting(files, name)])),
    exclude: selectorsOf(blunders, "exclude"),
    keep: selectorsOf(blunders, "keep"),
    sigma,
    syntaxError,
  };
}
