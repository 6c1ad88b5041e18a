import type { ReferenceSetting } from "../campaign/types.js";
import { compareReferences, cratersToCompare } from "../figure/compare.js";
import { rmsOf } from "../figure/fit.js";
import { InputError, inputError } from "../problems.js";
import { reduceFolder } from "../publish/reduce-folder.js";
import { loadReferences } from "../figure/load-references.js";
import { terrainPath } from "../reference/terrain.js";
import type { RowOf } from "../schema/declare.js";
import type { COMPARISON_DIFFERENCES, COMPARISONS } from "../schema/figure.js";
import { rowsOf } from "../schema/table.js";
import { alignedColumns } from "./columns.js";
import { counted, printLines, printProblems } from "./print.js";
import { watching } from "./watching.js";

interface Result {
  name: string;
  note: string | null;
  parameters: RowOf<typeof COMPARISONS>[];
  differences: RowOf<typeof COMPARISON_DIFFERENCES>[];
}

const DECIMALS: Record<string, number> = { km: 3, arcsec: 2, ppm: 1, "": 3 };
const CONTROL_CAVEAT =
  "this campaign is held to its crater list (control), so the shifts, turns and mean height describe that list as much as the photographs.";
const MOST_IDS_SHOWN = 10;

function describe({ name, parameters, differences, note }: Result): string[] {
  const table = alignedColumns(
    [
      ["parameter", "unit", "value", "sigma", "separable"],
      ...parameters.map(({ parameter, unit, value, sigma, determined }) => [
        parameter,
        unit,
        ...[value, sigma].map((number) => number.toFixed(DECIMALS[unit])),
        determined ? "yes" : "no",
      ]),
    ],
    2,
  );
  const left = (["east", "north", "height"] as const).flatMap((axis) => {
    const residualsKm = differences.flatMap((row) => (row.used ? (row[`residual_${axis}_km`] ?? []) : []));
    return residualsKm.length ? `${axis} ${rmsOf(residualsKm).toFixed(3)} km` : [];
  });
  const outliers = differences.flatMap(({ id, used }) => (used ? [] : id));
  const shown = outliers.slice(0, MOST_IDS_SHOWN).join(", ") + (outliers.length > MOST_IDS_SHOWN ? ", …" : "");
  return [
    "",
    `Ours minus ${name}, ${counted(differences.length, "crater")}:`,
    ...(note ? [note] : []),
    ...table.map((line) => `  ${line}`),
    `Left by the fit, rms: ${left.join(", ")}.`,
    ...(outliers.length
      ? [`Left out as more than five sigmas away: ${counted(outliers.length, "crater")} (${shown}).`]
      : []),
  ];
}

/** With no references `named` and no `terrain`, the campaign's own. */
export function runCompare(
  folder: string,
  named: readonly ReferenceSetting[],
  { terrain = false, json = false }: { terrain?: boolean; json?: boolean },
): void {
  const asked = terrain
    ? [...named, { kind: "lola", name: "the shipped terrain", path: terrainPath(32) } as const]
    : named;
  const given = loadReferences({ references: asked });
  const { campaign, almanac, reduction } = reduceFolder(folder, watching());
  const { title, simulated, control } = campaign.settings;
  const { references } = asked.length ? given : loadReferences(campaign.settings);
  if (references.length === 0) {
    const message =
      "nothing to compare with: give --catalogue, --lola or --terrain, or name references in campaign.yaml.";
    throw inputError("comparison", message);
  }
  const { network } = reduction;
  const { tables, matches, remarks, problems } = compareReferences(
    network,
    references,
    almanac.ephemeris.meanEarthFromPrincipal,
    cratersToCompare(campaign),
  );
  const failures = problems.filter(({ severity }) => severity === "warning");
  if (failures.length) throw new InputError(failures.map((problem) => ({ ...problem, severity: "error" })));
  printProblems([...reduction.problems.filter(({ topic }) => topic !== "comparison"), ...given.problems], {
    perTopic: 3,
  });

  const results = references.map(({ name }) => {
    const parameters = rowsOf(tables.comparisons).filter(({ reference }) => reference === name);
    const [{ kind }, match] = [parameters[0], matches.get(name)];
    return {
      name,
      kind,
      note: remarks.get(name) ?? null,
      matched_by_position: match
        ? { n_craters: match.pairs.length, within_km: match.withinKm, n_by_chance: match.byChance }
        : null,
      parameters,
      differences: rowsOf(tables.comparison_differences).filter(({ reference }) => reference === name),
    };
  });
  if (control) printProblems([{ severity: "notice", topic: "comparison", message: CONTROL_CAVEAT }]);
  printLines(
    json
      ? [JSON.stringify({ title, simulated, references: results }, null, 2)]
      : [simulated ? `${title} (simulated data)` : title, ...results.flatMap(describe)],
  );
}
