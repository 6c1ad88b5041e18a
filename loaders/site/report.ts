import { MANIFEST_NAME } from "../publish/output-record.js";
import type { ReducedCampaign } from "../publish/reduced-campaign.js";
import { sha256Of } from "../reference/read-file.js";
import { nearSide } from "./assets.js";
import { contentOf, type OnProgress, type ReportContent } from "../report/content.js";
import { type Drawings, drawPages } from "./draw/draw.js";
import type { ParsedPage } from "./framework/parse.js";
import type { Features } from "./framework/sections.js";
import { provenanceFacts } from "../report/provenance-facts.js";

/** All of a report that depends on its campaign. `files` now has those under figures/ too. */
export type Report = Omit<ReportContent, "manifest"> & Pick<Drawings, "drawn"> & { inputPaths: string[] };

/** Writes the tables and draws the pages, which `pagesFor` has Framework parse. */
export async function reportOf(
  result: ReducedCampaign,
  pagesFor: (features: Features) => Promise<ParsedPage[]>,
  onProgress?: OnProgress,
): Promise<Report> {
  let pages: Promise<ParsedPage[]> = Promise.resolve([]);
  const { manifest, ...content } = contentOf(result, onProgress, (features) => (pages = pagesFor(features)));
  const { files } = content;

  onProgress?.("drawing figures", 0, 0);
  const readable = new Map([...files, nearSide()]);
  const drawings = await drawPages(
    await pages,
    { ...content.facts, ...provenanceFacts(manifest, files) },
    (address) => {
      const bytes = readable.get(address);
      if (!bytes) throw new Error(`The report has no file ${address}`);
      return bytes;
    },
  );

  const shown = [...drawings.files, ...files].filter(([name]) => !name.startsWith("data/"));
  manifest.figures = shown.map(([name, bytes]) => ({ name, sha256: sha256Of(bytes) }));
  files.set(`data/${MANIFEST_NAME}`, Buffer.from(`${JSON.stringify(manifest, null, 2)}\n`));
  return {
    ...content,
    facts: { ...content.facts, ...provenanceFacts(manifest, files), paper: { markup: drawings.paper } },
    files: new Map([...files, ...drawings.files]),
    drawn: drawings.drawn,
    problems: [...content.problems, ...drawings.problems],
    inputPaths: result.inputs.map(({ path }) => path),
  };
}
