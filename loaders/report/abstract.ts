// The prose at the head of the Overview, which depends on too many features to be written in the page.
import { rowsOf } from "../schema/table.js";
import type { Tables } from "../schema/index.js";
import { all } from "../wording.js";
import type { Features } from "./features.js";
import { type Content, type Facts, markup } from "./html.js";
import { counted, fixed } from "./wording.js";

function resultSentences(facts: Facts, has: Features): Content[] {
  const { craters, measurements, exposures, site, period, sigmaXi, sigmaEta, sigmaZeta } = facts;
  const heights = has.heights
    ? markup`The measurements give most of the height for ${facts.measuredCount} of the craters; any other height is mostly assumed.`
    : "The heights are mostly assumed, and are no result of this campaign.";
  return [
    markup`We give three-dimensional positions for ${craters} on the Moon’s near side, from ${measurements} on ${exposures} ${has.simulated ? "simulated for" : "taken at"} ${site} ${period}.`,
    facts.basis,
    has.unresolved &&
      markup`For ${facts.unresolvedCount} of the craters, under 3 pixels across on every picture or of no listed size, only the ground around was matched.`,
    markup`The median standard errors are ${sigmaXi} eastward, ${sigmaEta} northward and ${sigmaZeta} towards Earth.`,
    has.assumed && heights,
    has.suspicious &&
      markup`<strong>The data point to a mistake that the exposures share</strong>, which these errors do not cover: see <a href="./residuals.html#shared-mistakes">Shared mistakes</a>.`,
  ].filter((sentence) => sentence !== false);
}

function failureSentences({ site, period, basis }: Facts, has: Features): Content[] {
  return [
    markup`No crater could be solved from this campaign, which was ${has.simulated ? "simulated for" : "observed at"} ${site} ${period}.`,
    ...(has.unsolved ? [markup`<a href="#exhibit-unsolved">The table of unsolved craters</a> gives the reasons.`] : []),
    basis,
  ];
}

function abstractOf(facts: Facts, has: Features): Content {
  const sentences = (has.solved ? resultSentences : failureSentences)(facts, has);
  const label = has.authorAbstract ? "Summary of the reduction." : "Abstract.";
  return markup`<p><strong>${label}</strong>${sentences.map((sentence) => [" ", sentence])}</p>`;
}

function headlineOf(facts: Facts, has: Features): Content {
  if (!has.solved) return "";
  const east = ["Median error, east", facts.sigmaXi];
  const ofErrors = has.assumed
    ? [
        ["Heights measured", facts.measuredCount],
        has.heights ? ["Their median error", facts.sigmaMeasuredHeight] : east,
      ]
    : [east, ["Median error, height", facts.sigmaHeight]];
  const items = [["Craters solved", facts.craterCount], ["Exposures used", facts.exposureCount], ...ofErrors];
  return markup`<dl class="headline">${items.map(([term, value]) => markup`<div><dt>${term}</dt><dd>${value}</dd></div>`)}</dl>`;
}

/** Why the counts of craters differ from one figure to another; nothing where they are all the same. */
function craterCounts({ summary }: Tables): string {
  const [{ n_craters: listed, n_solved_joint: joint, n_solved_independent: independent }] = rowsOf(summary);
  if (joint === listed && [0, joint].includes(independent)) return "";
  const ofJoint = `The campaign lists ${counted(listed, "crater")}, and the joint solution solves ${joint === listed ? "them all" : joint ? fixed(joint) : "none"}.`;
  return [0, joint].includes(independent)
    ? ofJoint
    : `${ofJoint} The independent solution solves ${fixed(independent)}, since it needs each crater on several exposures tied to stars.`;
}

/** The same of exposures, of which other pages list more than the abstract counts. */
function exposureCounts({ summary, exposures }: Tables): string {
  const [{ n_exposures_used: used }] = rowsOf(summary);
  const calibrations = rowsOf(exposures).filter(({ kind }) => kind === "calibration").length;
  const unused = exposures.length - calibrations - used;
  if (used === exposures.length || used === 0) return "";
  const parts = [
    `${fixed(used)} entered the joint solution`,
    calibrations > 0 && (calibrations === 1 ? "one is a calibration" : `${fixed(calibrations)} are calibrations`),
    unused > 0 && (unused === 1 ? "one was not used" : `${fixed(unused)} were not used`),
  ];
  return `Of the campaign’s ${fixed(exposures.length)} exposures, ${all(parts.filter((part) => part !== false))}.`;
}

/** `facts` are the numbers, already worded. */
export function abstractFacts(tables: Tables, facts: Facts, has: Features): Facts {
  const counts = [craterCounts(tables), exposureCounts(tables)].filter(Boolean).join(" ");
  return {
    abstract: abstractOf(facts, has),
    headline: headlineOf(facts, has),
    counts: counts && markup`<p class="counts">${counts}</p>`,
  };
}
