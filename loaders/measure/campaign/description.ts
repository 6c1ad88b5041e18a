import { statSync } from "node:fs";
import { join, resolve } from "node:path";
import { Reading } from "../../campaign/reading.js";
import { paperOf, parseSoftware } from "../../campaign/settings/paper.js";
import { Section } from "../../campaign/settings/section.js";
import type { Paper } from "../../campaign/types.js";
import { LIMITS } from "../../formats/limits.js";
import { decodeText } from "../../formats/text/decode.js";
import { parseYaml } from "../../formats/yaml.js";

/** What a folder of pictures says of itself. */
export interface Description {
  title?: string;
  credit?: string;
  simulated?: boolean;
  /** With the folder that its pages are named from. */
  paper?: Paper & { folder: string };
  software?: string;
}

export const DESCRIPTION_NAME = "about.yaml";

function read(folder: string): Description {
  const reading = new Reading(resolve(folder));
  return reading.strictly(() => {
    const bytes = reading.bytesOf(resolve(folder, DESCRIPTION_NAME), LIMITS.yamlBytes);
    const { root, fault } = parseYaml(decodeText(bytes, DESCRIPTION_NAME, null).text, DESCRIPTION_NAME);
    if (fault) throw fault;
    const about = new Section<string>(root, "", ["title", "credit", "simulated", "paper", "report"], reading);
    const paper = paperOf(about);
    return {
      title: about.text("title") ?? undefined,
      credit: about.text("credit") ?? undefined,
      simulated: about.boolean("simulated") ?? undefined,
      paper: paper && { ...paper, folder: resolve(folder) },
      software: about.section("report", ["software"]).parsed("software", parseSoftware) ?? undefined,
    };
  });
}

/** What folders of pictures say of themselves. The first title and paper hold, and every credit is kept. */
export function describedIn(folders: readonly string[]): Description {
  const all = [...new Set(folders)]
    .filter((folder) => statSync(join(folder, DESCRIPTION_NAME), { throwIfNoEntry: false }))
    .map(read);
  return {
    title: all.find(({ title }) => title)?.title,
    credit: all.flatMap(({ credit }) => credit ?? []).join(" "),
    simulated: all.some(({ simulated }) => simulated),
    paper: all.find(({ paper }) => paper)?.paper,
    software: all.find(({ software }) => software)?.software,
  };
}
