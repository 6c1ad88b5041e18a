import { isInsideName } from "../../formats/inside-name.js";
import type { Problem } from "../../problems.js";
import type { Manifest } from "../../publish/manifest.js";
import { type FileHash, MANIFEST_NAME, recordName } from "../../publish/output-record.js";
import { checkOutputFolder, replaceOutput } from "../../publish/replace-output.js";
import { refusal, RemoteSite } from "./remote-site.js";

export interface Download {
  files: number;
  bytes: number;
  /** An error for each file that the site lists and does not serve. */
  problems: Problem[];
}

const AT_ONCE = 6;
const MOST_FILES = 20_000;
const [MANIFEST, RECORD] = [`data/${MANIFEST_NAME}`, recordName("report")];
/** Many hosts hide these. No other hidden name is copied, since selenet keeps its own records under such. */
const HIDDEN = [RECORD, ".nojekyll"];

/** What a page, a style or a script refers to: attributes, `url()`, and relative paths in quotes. */
const LINKS: Record<string, RegExp> = {
  html: /\b(?:href|src)="([^"]+)"|["'](\.\.?\/[^"'\s]+\.\w+)["']/g,
  css: /url\(["']?([^"')]+)/g,
  js: /["'](\.\.?\/[^"'\s]+\.\w+)["']/g,
};

function linksIn(name: string, bytes: Buffer, site: RemoteSite): string[] {
  const pattern = LINKS[/\.(html|css|js)$/.exec(name)?.[1] ?? ""];
  return Array.from(pattern ? bytes.toString().matchAll(pattern) : [], ([, first, second]) => {
    const link = (first ?? second)
      .replace(/&#(\d{1,3});/g, (_, code) => String.fromCharCode(code))
      .replaceAll("&amp;", "&");
    return site.nameOf(link, site.urlOf(name)) ?? [];
  }).flat();
}

/** A manifest or a record. Null for anything else, such as the page that some hosts serve for every address. */
function listOf(bytes: Buffer | null): Partial<Manifest> | null {
  try {
    const list = JSON.parse(String(bytes));
    return list.generator === "selenet" ? list : null;
  } catch {
    return null;
  }
}

const namesOf = (list: readonly FileHash[] | undefined, folder = ""): string[] =>
  (Array.isArray(list) ? list : []).flatMap((file) => (typeof file?.name === "string" ? folder + file.name : []));

/**
 * Copies the report at `address` into `folder`: the files that its build and its manifest list, and whatever under that
 * address they refer to. Throws `InputError`, and then writes nothing.
 */
export async function download(
  address: string,
  folder: string,
  onProgress?: (done: number, total: number) => void,
): Promise<Download> {
  const site = new RemoteSite(address);
  checkOutputFolder(folder);
  const manifest = listOf(await site.read(MANIFEST));
  if (!manifest) throw refusal(site.root, `no report of selenet's is served here: it would have ${MANIFEST}`);
  const record = listOf(await site.read(RECORD));
  const listed = new Set([
    MANIFEST,
    "index.html",
    "data/campaign.zip",
    ...namesOf(manifest.outputs, "data/"),
    ...namesOf(manifest.figures),
    ...namesOf(record?.outputs),
  ]);
  const stray = [...listed].find((name) => !isInsideName(name));
  if (stray !== undefined)
    throw refusal(site.root, `the site lists ${JSON.stringify(stray)}, which leads outside its folder`);

  const [wanted, files] = [new Set<string>(), new Map<string, Buffer>()];
  const queue: string[] = [];
  const want = (name: string): void => {
    if (wanted.has(name) || (/(?:^|\/)\./.test(name) && !HIDDEN.includes(name))) return;
    if (wanted.add(name).size > MOST_FILES) throw refusal(site.root, `the site has more than ${MOST_FILES} files`);
    queue.push(name);
  };
  const copy = async (name: string): Promise<void> => {
    const bytes = await site.read(name);
    if (!bytes) return;
    files.set(name, bytes);
    // A link to a folder or to a page's short address gives nothing that the others do not.
    for (const link of linksIn(name, bytes, site)) if (/\.\w+$/.test(link)) want(link);
  };
  [...listed, ...(record ? [RECORD] : [])].forEach(want);
  while (queue.length > 0) {
    onProgress?.(wanted.size - queue.length, wanted.size);
    await Promise.all(queue.splice(0, AT_ONCE).map(copy));
  }
  replaceOutput(folder, files, { kind: "download" });

  const problems = [...listed]
    .filter((name) => wanted.has(name) && !files.has(name) && !HIDDEN.includes(name))
    .flatMap((name) => refusal(site.urlOf(name), "the report has this file, but the host does not serve it").problems);
  if (!record) {
    const message = `the host does not serve ${RECORD}, the list of the site's files, so those were copied that its manifest and pages name. That is all that verify needs, but the copy's controls may not work.`;
    problems.push({ severity: "notice", topic: "download", message });
  }
  return { files: files.size, bytes: [...files.values()].reduce((sum, { length }) => sum + length, 0), problems };
}
