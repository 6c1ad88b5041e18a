// The commands that Reproduce prints. Where scripts run, the page puts its own address in the place of ADDRESS.
import type { Settings } from "../campaign/types.js";
import { type Content, type Facts, markup } from "./html.js";
import { softwareName } from "./software.js";

const ADDRESS = markup`<var class="address">ADDRESS</var>`;
/** Without `--no`, npx would fetch any package of that name from the registry. */
const SELENET = "npx --no -- selenet";
const CAMPAIGN = "published/data/campaign.zip";

const block = (id: string, lines: readonly Content[]): Content =>
  markup`<pre id="${id}" class="wrapped"><code>${lines.map((line) => [line, "\n"])}</code></pre>`;

export function commandFacts({ report }: Settings): Facts {
  return {
    softwareLink: markup`<a rel="external" href="${softwareName()}" download>${softwareName()}</a>`,
    verifyCommands: block("verify-commands", [
      markup`npm install --prefix . "${report?.software ?? [ADDRESS, `/${softwareName()}`]}"`,
      markup`${SELENET} download "${ADDRESS}" --out published`,
      `${SELENET} verify ${CAMPAIGN} published`,
    ]),
    pictureCommands: block("picture-commands", [`${SELENET} verify ${CAMPAIGN} published --images pictures`]),
    buildCommands: block("build-commands", [
      `${SELENET} reduce ${CAMPAIGN} --out tables`,
      `${SELENET} report ${CAMPAIGN} --out site`,
    ]),
  };
}
