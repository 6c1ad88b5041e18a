import { formatCell, formatNumber } from "../kit/quantities.js";

/** How the heights of a group of craters differ from a reference's. */
interface Scatter {
  craters: number;
  /** Those of them that were measured by matching the terrain, on some pictures or all. Null for none. */
  matched: number | null;
  rms_difference_m: number | null;
  rms_residual_m: number | null;
  rms_level_m: number | null;
}

const metres = (value: number | null): string => `${formatCell("rms_difference_m", value)}\u00a0m`;

function caveatOf({ craters, matched }: Scatter, kind: string): string {
  if (!matched) return "That holds the errors of both sides.";
  const who = matched === craters ? "All of them were" : `${formatNumber(matched, 0)} of them were`;
  return kind === "terrain"
    ? `${who} matched against this same terrain, so that is no independent measure of their accuracy.`
    : `${who} matched against selenet’s terrain and take their small-scale relief from it, so that partly compares the terrain with this reference.`;
}

/** The rms against a reference of a kind of the table `comparisons`, and what it does not show. */
export function scatterNote(all: Scatter | undefined, reference: string, kind: string): string {
  if (!all) return "";
  const over = `Over ${formatNumber(all.craters, 0)} craters`;
  if (all.rms_difference_m === null) {
    return `${over}, the places differ from those of ${reference} by ${metres(all.rms_level_m)} rms after the fit.`;
  }
  const rms = `${metres(all.rms_difference_m)} rms before the fit, and by ${metres(all.rms_residual_m)} after it`;
  return `${over}, the heights differ from those of ${reference} by ${rms}. ${caveatOf(all, kind)}`;
}
