import type { Campaign } from "../campaign/types.js";
import type { Problem } from "../problems.js";
import { describe } from "./describe.js";
import { mistakenIdentities } from "./identities.js";
import type { Inquest } from "./inquest.js";
import { hasError, type Study } from "./study.js";
import type { Finding, Trial } from "./trial.js";
import { rounded } from "./wording.js";

/** Problems that guess at a cause, which a finding knows better. */
const GUESSES = ["longitude-or-time", "focal-length", "calibration"];
const OF_EXPOSURES = ["left-out", "rejected"];
/** A campaign over many librations moves about as the Moon does, a kilometre a second. */
const FRAIL_KM_S = 3;
const OF_TIME_OR_SITE = /^(clock|day_month|site_)/;

function messageOf({ trials, rivals, doubts = [], gross }: Finding, campaign: Campaign, kmPerS: number | null): string {
  const account = (together: readonly Trial[]): string =>
    together.map((trial) => describe(trial, campaign).advice).join("; and ");
  const others = [...rivals.map(account), ...doubts]
    .map((other, i) => `${i === 0 ? ". These data cannot tell that from another cause:" : ". Or"} ${other}`)
    .join("");
  const clock = [trials, ...rivals].flat().find(({ suspect, scope }) => suspect === "clock" && scope.words === "");
  const cost =
    clock && kmPerS && !gross
      ? `. Each second moves this campaign's craters ${rounded(kmPerS)} km, so they may be ${rounded(kmPerS * Math.abs(clock.estimate ?? 0))} km out`
      : "";
  return `${account(trials)}${others}${cost}`;
}

function problemOf(finding: Finding, { campaign }: Study, kmPerS: number | null): Problem {
  const [{ suspect, scope }] = finding.trials;
  const isMirror = suspect === "west_positive" || suspect === "south_positive";
  const isOfRows = ["clock", "day_month", "centre_x"].includes(suspect);
  const first = campaign.exposures.find(({ id }) => scope.ids.has(id));
  return {
    // Control would bend the craters onto the mirror image.
    severity: isMirror && campaign.settings.control ? "error" : "warning",
    topic: OF_TIME_OR_SITE.test(suspect) ? "longitude-or-time" : "suspect",
    message: messageOf(finding, campaign, kmPerS),
    source: isMirror ? undefined : isOfRows ? first?.source : { file: "campaign.yaml" },
  };
}

/** Depth that rests on one night's change of view takes up a clock's error many times over, and leaves little residual. */
function frailty({ settings }: Campaign, findings: readonly Finding[], kmPerS: number | null): Problem[] {
  const isNamed = findings.some(({ trials, rivals }) =>
    [trials, ...rivals].flat().some(({ suspect }) => suspect === "clock"),
  );
  if (isNamed || settings.sigma.clockS !== undefined || kmPerS === null || kmPerS < FRAIL_KM_S) return [];
  const message =
    `each second that the clock is out moves this campaign's craters ${rounded(kmPerS)} km, which the sigmas do not allow for. ` +
    `Give its error as sigma.clock_s in campaign.yaml, or add exposures at other librations`;
  return [{ severity: "warning", topic: "clock", message, source: { file: "campaign.yaml" } }];
}

/**
 * The problems of a study and its `cautions`, with the inquest's findings first and in the place of what they explain.
 * `kmPerS` is how far a second of clock error moves the craters.
 */
export function suspectProblems(
  given: Study,
  { findings, last }: Inquest,
  cautions: readonly Problem[] = [],
  kmPerS: number | null = null,
): Problem[] {
  const identities = hasError(last.problems) ? [] : mistakenIdentities(last);
  const found = findings.map((finding) => problemOf(finding, given, kmPerS));
  const frail = frailty(given.campaign, findings, kmPerS);
  if (last === given) return [...found, ...frail, ...given.problems, ...identities, ...cautions];

  const isStopped = hasError(given.problems);
  if (isStopped || hasError(found)) {
    const cause = findings.findIndex(({ trials }) => trials[0].suspect !== "sigma_unit");
    if (isStopped && !hasError(last.problems)) found[cause].severity = "error";
    return [...found, ...last.problems, ...identities];
  }

  const frames = last.plates.exposures.filter(({ frame }) => frame);
  const sound = frames.filter((_, frame) => last.joint?.structure.frameSolved[frame] !== 0);
  const sources = new Set(sound.map(({ circumstances }) => circumstances.exposure.source));
  const isVictim = ({ topic, source }: Problem): boolean =>
    OF_EXPOSURES.includes(topic) && !!source && sources.has(source);
  const isCured = ({ topic }: Problem): boolean =>
    GUESSES.includes(topic) && !last.problems.some((problem) => problem.topic === topic);
  const victims = [...given.problems, ...cautions].filter(isVictim).length;
  if (victims > 0)
    found[found.length - 1].message +=
      `. ${victims === 1 ? "One sound exposure is" : `${victims} sound exposures are`} left out meanwhile`;
  // Craters that have all moved together are not misnamed.
  const isShifted = cautions.some(({ topic }) => topic === "network-shift");
  const others = [
    ...given.problems,
    ...identities,
    ...cautions.filter(({ topic }) => !isShifted || topic !== "identity"),
  ]
    .filter((problem) => !isVictim(problem) && !isCured(problem))
    // Of this the fact stands, but not its guesses.
    .map((problem) =>
      problem.topic === "network-shift" ? { ...problem, message: problem.message.split(". ")[0] } : problem,
    );
  return [...found, ...frail, ...others];
}
