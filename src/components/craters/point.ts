import { LEAST_RESOLVED_PX } from "../kit/constants.js";

interface Measured {
  crater: string;
  status: string;
  measured_by: string;
  resolved: boolean | null;
}

const POINTS: Record<string, string> = {
  terrain: "was measured by matching the terrain round its listed place, so this is the ground at that place.",
  rim: "was located by its own rim, so this is the centre of the rim’s crest, and not the floor.",
  mixed: "was measured in more than one way, and those need not be of the same point.",
};

/** Which point a crater's coordinates are of, where pictures were measured. */
export function pointNote(row: Measured | undefined): string {
  if (row?.status !== "solved" || !(row.measured_by in POINTS)) return "";
  const unresolved =
    ` It is under ${LEAST_RESOLVED_PX} pixels across on every picture, or has no listed size: only the ground ` +
    "around it was matched, and the errors and the share measured are that ground’s.";
  return `${row.crater} ${POINTS[row.measured_by]}${row.resolved === false && row.measured_by !== "rim" ? unresolved : ""}`;
}
