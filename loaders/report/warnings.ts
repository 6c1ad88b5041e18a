// Where each warning stands on the Overview, and where it leads.
import { sum } from "d3";
import { describeProblem, type Problem } from "../problems.js";
import type { ReducedCampaign } from "../publish/reduced-campaign.js";
import { rowsOf } from "../schema/table.js";
import type { Features } from "./features.js";
import { type Content, type Facts, markup } from "./html.js";
import { fixed } from "./wording.js";

const SHOWN_OF_A_TOPIC = 5;
const NAMED_IN_A_MESSAGE = 5;
/** The abstract gives medians over the craters, and a count that is right as it stands. Fewer than this hardly move a median. */
const TELLING_SHARE_OF_CRATERS = 0.05;

type Section = [address: string, name: string, feature?: string];
const MISTAKES: Section = ["residuals.html#shared-mistakes", "Shared mistakes", "suspects"];
const REJECTIONS: Section = ["residuals.html#rejections", "Rejections", "rejections"];
const DISAGREEMENTS: Section = [
  "figure.html#where-the-crater-list-disagrees",
  "Where the crater list disagrees",
  "disagreements",
];
const COMPARISONS: Section = ["figure.html#comparisons", "Comparisons"];
const INPUTS: Section = ["reproduce.html#inputs", "Inputs"];

/** By topic, the section that shows the evidence. */
const SECTIONS: Record<string, Section> = {
  blunders: REJECTIONS,
  calibration: ["residuals.html#against-the-circumstances", "Residuals by exposure", "solved"],
  clock: MISTAKES,
  comparison: COMPARISONS,
  control: DISAGREEMENTS,
  "left-out": REJECTIONS,
  "list-disagreement": DISAGREEMENTS,
  "longitude-or-time": MISTAKES,
  neighbours: ["residuals.html#errors-that-neighbours-share", "Errors that neighbours share"],
  "network-shift": MISTAKES,
  rejected: REJECTIONS,
  sigma: ["residuals.html#variance-components", "Variance components"],
  suspect: MISTAKES,
  unsolved: ["#exhibit-unsolved", "Craters left unsolved", "unsolved"],
};

/**
 * The warnings that can change the abstract's numbers. A comparison is made after the solution, and a warning about
 * single craters counts only if there are many. Any other bears on the files, the settings or a whole exposure, and so on
 * every crater.
 */
export function weightyWarnings(problems: readonly Problem[], measuredCraters: number): Problem[] {
  const warnings = problems.filter(({ severity, topic }) => severity === "warning" && topic !== "comparison");
  const isLocal = ({ craters, miscounts }: Problem): boolean => craters !== undefined && !miscounts;
  const touched = new Set(warnings.flatMap(({ craters = [] }) => craters.map(({ id }) => id)));
  return warnings.filter((warning) => !isLocal(warning) || touched.size >= TELLING_SHARE_OF_CRATERS * measuredCraters);
}

const link = (page: string, choice: string, id: string, text: string): Content =>
  markup`<a rel="external" href="${page}.html?${String(new URLSearchParams({ [choice]: id }))}">${text}</a>`;

/** The text, with each of `links`' keys replaced where it first stands as whole words. */
function linked(text: string, links: readonly (readonly [words: string, link: Content])[]): Content {
  for (const [at, [words, content]] of links.entries()) {
    const pattern = new RegExp(
      `(?<=^| )${words.replace(/[^\w\s]/g, "\\$&")}(?=$| (?!km|m\\b|s\\b|more)|[,.:;](?: |$))`,
    );
    const found = pattern.exec(text);
    if (!found) continue;
    const others = links.slice(at + 1);
    return [
      linked(text.slice(0, found.index), others),
      content,
      linked(text.slice(found.index + words.length), others),
    ];
  }
  return text;
}

function itemOf(problem: Problem, { campaign }: ReducedCampaign, has: Features): Content {
  const { topic, message, source, severity } = problem;
  // A message names the first few, or the first few pairs.
  const craters = (problem.craters ?? []).slice(0, (topic === "identity" ? 2 : 1) * NAMED_IN_A_MESSAGE);
  const own = campaign.exposures.find((each) => each.source.file === source?.file && each.source.line === source.line);
  const exposures = new Set([
    ...(own && severity === "warning" ? [own.id] : []),
    ...(problem.exposures ?? []).slice(0, NAMED_IN_A_MESSAGE),
  ]);
  const text = linked(message, [
    ...craters.map(({ id, name, words }) => [words, link("craters", "crater", id, name ?? id)] as const),
    ...Array.from(exposures, (id) => [id, link("plates", "exposure", id, id)] as const),
  ]);
  const section = Object.hasOwn(SECTIONS, topic) ? SECTIONS[topic] : null;
  const isBare = severity === "warning" && craters.length === 0 && !(own && message.includes(own.id));
  const [address, name] = section && (!section[2] || has[section[2]]) ? section : isBare && source ? INPUTS : [];
  const see = address ? markup` See <a href="${address.replace(/^(?!#)/, "./")}">${name ?? ""}</a>.` : "";
  const place = source
    ? markup` <span class="source">${describeProblem({ ...problem, message: "" }).slice(0, -2)}</span>`
    : "";
  return [text, /[.?]$/.test(message) ? "" : ".", see, place];
}

/** Many of one kind are counted after the first few. */
function listOf(problems: readonly Problem[], result: ReducedCampaign, has: Features): Content {
  const items = [...new Set(problems.map(({ topic }) => topic))].flatMap((topic) => {
    const alike = problems.filter((problem) => problem.topic === topic);
    const shown = alike.slice(0, SHOWN_OF_A_TOPIC).map((problem) => itemOf(problem, result, has));
    const more = `And ${fixed(alike.length - shown.length)} more of this kind, all in the table “notices”.`;
    return alike.length > shown.length ? [...shown, more] : shown;
  });
  return markup`<ul>${items.map((item) => markup`<li>${item}</li>`)}</ul>`;
}

export function warningFacts(result: ReducedCampaign, has: Features): Facts {
  const { tables } = result.reduction;
  // The table has the same rows, with no path of this machine.
  const problems = rowsOf(tables.notices).map(({ message, file, line }, row): Problem => {
    const source = file === null ? undefined : { file, line: line ?? undefined };
    return { ...result.reduction.problems[row], message, source };
  });
  const measured = sum(rowsOf(tables.catalogue), (row) => +(row.solution === "joint" && row.status !== "not measured"));
  const weighty = weightyWarnings(problems, measured);
  const others = problems.filter((problem) => problem.severity === "warning" && !weighty.includes(problem));
  const list = (some: readonly Problem[]): Content => listOf(some, result, has);
  return {
    warnings: weighty.length
      ? markup`<div class="warning" role="note"><p><strong>These warnings can change the numbers above.</strong></p>${list(weighty)}</div>`
      : "",
    otherWarnings: [
      weighty.length ? markup`<p>The warnings that can change the abstract’s numbers follow the abstract.</p>` : "",
      others.length
        ? markup`<p>These warnings concern a few craters or a comparison, and put none of the abstract’s numbers in doubt:</p><div class="notices">${list(others)}</div>`
        : "",
      weighty.length + others.length ? "" : markup`<p>The reduction gave no warning.</p>`,
    ],
    notices: list(problems.filter(({ severity }) => severity === "notice")),
  };
}
