import type { ReducedCampaign } from "../publish/reduced-campaign.js";
import { type Content, plannedContent, reducedContent } from "../report/content.js";
import { nearSide } from "../site/assets.js";
import { drawReport, type Report } from "../draw/draw.js";
import { SOURCE_FOLDER } from "../site/pages.js";

export type FreshReport = Report & Pick<Content, "ownTables">;

/** The report's stages with no cache, and without the campaign's own pages: checking a report runs none of its code. */
export async function freshReport(result: ReducedCampaign): Promise<FreshReport> {
  const reduced = { ...reducedContent(result), pages: [] };
  const planned = plannedContent(result.campaign, result.almanac, reduced);
  const files = new Map([...reduced.files, ...planned.files]);
  const readable = new Map([...files, nearSide()]);
  const report = await drawReport(reduced, planned, SOURCE_FOLDER, async (address) => {
    const bytes = readable.get(address);
    if (!bytes) throw new Error(`The report has no file ${address}`);
    return bytes;
  });
  const ownTables = { ...reduced.ownTables, ...planned.ownTables };
  return { ...report, files: new Map([...files, ...report.files]), ownTables };
}
