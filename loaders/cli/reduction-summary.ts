import { median } from "../maths/averages.js";
import { NO_GLOBAL_TEST, PAPER_SIGMAS } from "../schema/caveats.js";
import type { Tables } from "../schema/index.js";
import { rowsOf } from "../schema/table.js";
import { counted } from "./print.js";

function solutionLine({ columns, length }: Tables["catalogue"], solution: string): string {
  const all = Array.from({ length }, (_, row) => row).filter((row) => columns.solution[row] === solution);
  const solved = all.filter((row) => columns.status[row] === "solved");
  const lead = `${`${solution}:`.padEnd(13)}${solved.length} of ${all.length} craters solved`;
  if (!solved.length) return all.length ? `${lead} (${columns.status[all[0]]})` : lead;

  const sigmas = (["xi", "eta", "zeta"] as const).map((axis) => {
    const metres = 1000 * median(solved.map((row) => columns[`sigma_${axis}_km`][row] ?? 0));
    return `${axis} ${metres.toFixed(metres < 10 ? 2 : 0)} m`;
  });
  return `${lead}; median ${solution === "joint" ? "a-priori" : "a-posteriori"} sigma ${sigmas.join(", ")}`;
}

function clockLine(kmPerS: number): string {
  const km = Number(kmPerS.toPrecision(2));
  return `The sigmas take the clock to be right: each second that it is out moves the craters ${km} km (set sigma.clock_s)`;
}

/** What an observer wants to know first. */
export function summaryLines({ summary, catalogue }: Tables): string[] {
  const [row] = rowsOf(summary);
  const used = `${row.n_exposures_used} of ${counted(row.n_exposures, "exposure")}`;
  const lines = [
    `${row.title}${row.simulated ? " (simulated data)" : ""}`,
    `Used ${used} and ${counted(row.n_measurements_used, "crater measurement")}; ` +
      `${counted(row.n_rejections, "item")} rejected; ephemeris ${row.ephemeris}`,
    solutionLine(catalogue, "independent"),
    solutionLine(catalogue, "joint"),
    ...(row.n_solved_independent > 0 ? [PAPER_SIGMAS] : []),
  ];
  if (row.unit_weight_error !== null)
    lines.push(
      `Unit-weight error ${row.unit_weight_error.toFixed(3)}${row.global_test === NO_GLOBAL_TEST ? ", near 1 by construction" : ""}; global test: ${row.global_test}`,
    );
  if (row.sigma_clock_s === null && row.clock_km_per_s !== null) lines.push(clockLine(row.clock_km_per_s));
  return [...lines, row.basis];
}
