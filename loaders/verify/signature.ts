import { existsSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { parseHTML } from "linkedom/worker";
import type { Problem } from "../problems.js";
import { packageVersion } from "../reference/paths.js";
import { readBytes } from "../reference/read-file.js";
import { markupOf } from "../report/html.js";
import { bibtexOf, CITATION_ADDRESSES, signatureFacts } from "../report/signature.js";
import type { Publication } from "./read-manifest.js";
import { MAX_FILE_BYTES } from "./verify.js";

/** The facts that each page is signed with. */
const SIGNED: Record<string, string[]> = {
  "index.html": ["signature", "authorAbstract"],
  "reproduce.html": ["cited"],
  "print.html": ["signature", "authorAbstract", "cited"],
};

function signedIn(html: string): string {
  const parts = parseHTML(html).document.querySelectorAll(".signed");
  return Array.from(parts, ({ textContent }) => textContent?.replace(/\s+/g, " ").trim()).join("\n");
}

/** Whether a report's pages and citation.bib name the authors of its manifest, which is compared with the campaign. */
export function verifySignature({ folder, manifest }: Publication): Problem[] {
  const site = dirname(resolve(folder));
  if (basename(resolve(folder)) !== "data" || manifest.versions.selenet !== packageVersion()) return [];
  const facts = signatureFacts(manifest);
  const differs = (file: string, expected: string, shown = (text: string): string => text): Problem[] => {
    if (!existsSync(join(site, file))) return [];
    const text = new TextDecoder().decode(readBytes(join(site, file), file, "verify", MAX_FILE_BYTES));
    const message = "its authors, abstract or citation are not those that the manifest records.";
    return shown(text) === shown(expected) ? [] : [{ severity: "error", topic: "verify", message, source: { file } }];
  };
  return [
    ...CITATION_ADDRESSES.flatMap((file) => differs(file, bibtexOf(manifest))),
    ...Object.entries(SIGNED).flatMap(([page, names]) =>
      differs(page, `<div>${markupOf(names.map((name) => facts[name]))}</div>`, signedIn),
    ),
  ];
}
