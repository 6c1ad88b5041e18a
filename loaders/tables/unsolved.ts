// The warnings of unsolved craters, each with what befell their measurements.
import { EXCLUDED, type Rejection } from "../plates/policy.js";
import type { NamedCrater, Problem } from "../problems.js";
import type { Tables } from "../schema/index.js";
import { some } from "../wording.js";
import type { Outcome } from "./outcome.js";

/** Why a crater lost one measurement, or its control. */
interface Loss extends Pick<Rejection, "exposure" | "statistic"> {
  cause: keyof typeof CAUSES;
}

const CAUSES = {
  alone: (on: string, sigmas: string) =>
    `The only measurement, on ${on}, is ${sigmas} from where the crater list puts the crater, and no other exposure can tell which is wrong`,
  tested: (on: string, sigmas: string) =>
    `What was measured on ${on} is ${sigmas} from where the other measurements or the crater list put the crater, and too little is left to tell which is wrong`,
  excluded: (on: string) => `What was measured on ${on} is excluded in campaign.yaml`,
  exposure: (on: string) => `What was measured on ${on} went with the whole exposure, which is rejected or left out`,
  control: () => "The listed place is rejected as control, since the measurements contradict it",
};

function group<Item, Key>(items: readonly Item[], keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>(items.map((item) => [keyOf(item), []]));
  for (const item of items) groups.get(keyOf(item))?.push(item);
  return groups;
}

/** By each crater's id. */
function lossesOf(
  { campaign }: Outcome,
  ids: ReadonlySet<string>,
  rejections: readonly Rejection[],
): Map<string, Loss[]> {
  const seenOn = new Map<string, string[]>(Array.from(ids, (id) => [id, []]));
  for (const { id, starPlate, lunarPlate } of campaign.exposures) {
    for (const { craters } of [starPlate, lunarPlate])
      for (const index of craters.craterIndex) seenOn.get(campaign.craters[index].id)?.push(id);
  }
  const whole = new Map(rejections.filter(({ kind }) => kind === "exposure").map((each) => [each.exposure, each]));
  const own = group(
    rejections.filter(({ kind }) => kind === "crater" || kind === "control"),
    ({ id }) => id,
  );
  return new Map(
    Array.from(seenOn, ([id, exposures]) => {
      const causeOf = ({ kind, reason }: Rejection): Loss["cause"] => {
        if (reason === EXCLUDED) return "excluded";
        if (kind === "exposure" || kind === "control") return kind;
        return exposures.length === 1 ? "alone" : "tested";
      };
      const lost = [...(own.get(id) ?? []), ...exposures.flatMap((exposure) => whole.get(exposure) ?? [])];
      return [id, lost.map((rejection) => ({ ...rejection, cause: causeOf(rejection) }))];
    }),
  );
}

function sentenceOf(losses: readonly Loss[]): string {
  const statistics = losses.flatMap(({ statistic }) => statistic ?? []).sort((a, b) => a - b);
  const ends = new Set([statistics[0], statistics.at(-1)].map((value) => value?.toFixed(1)));
  const on = some([...new Set(losses.map(({ exposure }) => exposure))]);
  return CAUSES[losses[0].cause](on, statistics.length > 0 ? `${[...ends].join(" to ")} sigma` : "far");
}

export function unsolvedCraters(
  outcome: Outcome,
  { length, columns }: Tables["catalogue"],
  rejections: readonly Rejection[],
  named: ReadonlyMap<string, NamedCrater>,
): Problem[] {
  const unsolved = Array.from({ length }, (_, row) => row)
    .filter((row) => columns.solution[row] === "joint" && !["solved", "not measured"].includes(columns.status[row]))
    .map((row) => ({ id: columns.id[row], status: columns.status[row] }));
  const losses = unsolved.length > 0 ? lossesOf(outcome, new Set(unsolved.map(({ id }) => id)), rejections) : null;
  const lostBy = ({ id }: { id: string }): Loss[] => losses?.get(id) ?? [];
  const alike = group(unsolved, (crater) =>
    [
      crater.status,
      ...new Set(
        lostBy(crater)
          .map(({ cause }) => cause)
          .sort(),
      ),
    ].join(),
  );
  const problems = Array.from(alike.values(), (members): Problem => {
    const [craters, lost] = [members.flatMap(({ id }) => named.get(id) ?? []), members.flatMap(lostBy)];
    const subject = `${craters.length === 1 ? "crater" : "craters"} ${some(craters.map(({ words }) => words))}`;
    const causes = Array.from(group(lost, ({ cause }) => cause).values(), sentenceOf);
    const message = [`${subject} left unsolved: ${members[0].status}`, ...causes].join(". ");
    const exposures = [...new Set(lost.flatMap(({ exposure }) => exposure || []))];
    return { severity: "warning", topic: "unsolved", message, craters, exposures };
  });
  const { joint, adjustment } = outcome.adjusted;
  if (joint.structure.craterSolved.includes(1)) return problems;
  const need = adjustment.control
    ? "A starless exposure needs three craters that control holds; measure more of them, or make fewer rows free"
    : 'Each needs star-tied exposures at two librations, or "control" in campaign.yaml';
  return [...problems, { severity: "warning", topic: "unsolved", message: `no crater is solved. ${need}` }];
}
