import { parseHTML } from "linkedom";
import { reduceFolder } from "../../loaders/publish/reduce-folder.js";
import { markupOf } from "../../loaders/report/html.js";
import { freshReport } from "../../loaders/verify/fresh-report.js";

/** A campaign's report as the build draws it, without Framework's pages or a browser. The paper holds every page. */
export async function drawnReport(folder: string) {
  const report = await freshReport(reduceFolder(folder));
  const { document } = parseHTML(`<main>${markupOf(report.facts.paper)}</main>`);
  const textOf = (element: Element | null) => (element?.textContent ?? "").replace(/\s+/g, " ");
  return {
    ...report,
    document,
    /** The text of a page, or of one of its figures or tables. */
    text: (page: string, exhibit?: string) =>
      textOf(
        exhibit ? document.getElementById(`${page}-exhibit-${exhibit}`) : document.getElementById(page)!.parentElement,
      ),
    file: (name: string) => new TextDecoder().decode(report.files.get(name)),
  };
}
