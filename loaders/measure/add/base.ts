import { lstatSync } from "node:fs";
import { Folder, type TableName } from "../../campaign/folder.js";
import { inspectCampaign } from "../../campaign/read.js";
import { Reading } from "../../campaign/reading.js";
import { type CampaignFile, readCampaignFile } from "../../campaign/settings/read.js";
import type { Campaign, Exposure, Site } from "../../campaign/types.js";
import { LIMITS } from "../../formats/limits.js";
import { AppendableTable } from "../../formats/write/append.js";
import { InputError, inputError } from "../../problems.js";
import { nameInside, packageVersion } from "../../reference/paths.js";
import type { MeasuredRecord, PictureRecord } from "../record.js";

/** The columns by which a row of ours is known. */
const REQUIRED = {
  exposures: ["exposure", "kind", "time"],
  star_plates: ["exposure", "kind", "id"],
  lunar_plates: ["exposure", "kind", "id"],
  craters: ["id", "lon_deg", "lat_deg"],
  stars: ["id", "ra_deg", "dec_deg"],
};

/** A campaign that pictures are to be added to, as it stands. */
export class Base {
  readonly folder: Folder;
  readonly campaign: Campaign;
  readonly campaignFile: CampaignFile;
  /** By name. A lone `site` or `instrument` needs one from now on. */
  readonly sites: ReadonlyMap<string, Site>;
  readonly instruments: readonly string[];
  readonly record: MeasuredRecord;
  /** Has the campaign's encoding and decimal mark, and the hash of each file that was read to be changed. */
  readonly reading: Reading;

  /** `record` is null for a campaign of the user's own tables. Throws InputError. */
  constructor(path: string, record: MeasuredRecord | null) {
    const { campaign, problems } = inspectCampaign(path);
    if (!campaign) {
      const advice = inputError(
        "add",
        "pictures can be added only to a campaign that can be read; nothing was changed.",
      );
      throw new InputError([...problems.filter(({ severity }) => severity === "error"), ...advice.problems]);
    }
    [this.campaign, this.folder] = [campaign, new Folder(path)];
    this.reading = new Reading(this.folder.path);
    this.campaignFile = readCampaignFile(this.folder.settingsPath, this.reading);
    this.record = record ?? { version: packageVersion(), options: {}, pictures: [], files: {} };
    const { scale } = this.campaignFile.clock;
    if (scale !== "UTC") {
      const message = `time.scale is ${scale}, and pictures are timed in UTC. Measure them into a campaign of their own.`;
      throw inputError("add", message, { file: this.reading.nameOf(this.folder.settingsPath) });
    }
    const { site, sites, instruments } = campaign.settings;
    this.sites = sites ?? new Map([[site.name, site]]);
    this.instruments = [...(instruments?.keys() ?? ["telescope"])];
  }

  pathOf(table: TableName): string | null {
    return this.campaignFile.files.get(table) ?? this.folder.find(table);
  }

  /** A file that is to be changed. One that lies elsewhere may be shared with other campaigns. */
  open(path: string): { name: string; bytes: Buffer } {
    const name = nameInside(this.folder.path, path);
    if (name !== null && lstatSync(path).isFile())
      return { name, bytes: this.reading.bytesOf(path, LIMITS.tableBytes) };
    const message =
      "this is a link, or lies outside the campaign's folder, so nothing is added to it. Copy it into the folder.";
    throw inputError("add", message, { file: this.reading.nameOf(path) });
  }

  /** Null if the campaign has no such table. Throws InputError if rows cannot be added to it. */
  table(table: keyof typeof REQUIRED): { name: string; rows: AppendableTable } | null {
    const path = this.pathOf(table);
    if (!path) return null;
    const { name, bytes } = this.open(path);
    return { name, rows: new AppendableTable(bytes, name, REQUIRED[table], this.reading) };
  }

  /** The user may have renamed it, or deleted it. */
  exposureOf({ exposure, image }: PictureRecord): Exposure | undefined {
    const { exposures } = this.campaign;
    const recorded = (id: string): boolean => this.record.pictures.some((picture) => picture.exposure === id);
    return (
      exposures.find(({ id }) => id === exposure) ??
      exposures.find((each) => each.image === image && !recorded(each.id))
    );
  }
}
