import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { reduceFolder } from "../../loaders/publish/reduce-folder.js";
import { packageVersion } from "../../loaders/reference/paths.js";
import { SCHEMA } from "../../loaders/schema/index.js";
import { type AnyTable, tableOf } from "../../loaders/schema/table.js";
import { scratchFolders } from "../support/cli.js";
import { ROOT } from "../support/paths.js";
import { testWith } from "../support/tools.js";
import { parquetOf, PROVENANCE, SAMPLE, SAMPLE_ROWS } from "./sample.js";

const scratch = scratchFolders();

/** Debian's astropy is too old for VOParquet, so SELENET_PYTHON names a Python that has a newer one. */
function pythonWith(check: string) {
  const python = process.env.SELENET_PYTHON ?? "python3";
  return spawnSync(python, ["-c", check]).status === 0 ? python : undefined;
}

function run(python: string, ...args: string[]) {
  const { status, stdout, stderr } = spawnSync(python, args, { encoding: "utf8", maxBuffer: 1e9 });
  expect(status, stderr + stdout.slice(0, 2000)).toBe(0);
  return stdout;
}

const READERS =
  "from importlib.metadata import version as v; v('pyarrow'), v('duckdb'), v('pandas'); assert int(v('astropy').split('.')[0]) >= 8";

testWith(
  "astropy 8, pyarrow, pandas and duckdb",
  pythonWith(READERS),
  "every table, full or empty, opens in astropy both ways, Arrow and DuckDB",
  (python) => {
    const { tables: full } = reduceFolder(join(ROOT, "data", "template")).reduction;
    const empty = Object.entries(SCHEMA).map(([name, declaration]) => [`empty_${name}`, tableOf(declaration, [])]);
    const tables: Record<string, AnyTable> = {
      ...full,
      ...Object.fromEntries(empty),
      sample: tableOf(SAMPLE, SAMPLE_ROWS),
    };
    const folder = scratch();
    for (const [name, table] of Object.entries(tables))
      writeFileSync(join(folder, `${name}.parquet`), parquetOf(table, name, PROVENANCE));

    const found = JSON.parse(run(python, join(ROOT, "test", "publish", "read-parquet.py"), folder));
    for (const [name, { declaration, columns }] of Object.entries(tables)) {
      for (const [column, { type }] of Object.entries(declaration.columns)) {
        const values = Array.from(columns[column], (value) =>
          type === "float" && value !== null ? Math.fround(value as number) : value,
        );
        const inAstropy = type === "string" ? values.map((value) => value ?? "None") : values;
        const read = Object.fromEntries(Object.entries<any>(found[name]).map(([reader, all]) => [reader, all[column]]));
        expect(read, `${name}.${column}`).toEqual({
          plain: inAstropy,
          annotated: inAstropy,
          has_its_unit: true,
          arrow: values,
          duckdb: values,
        });
      }
    }
  },
);

testWith("cffconvert", pythonWith("import cffconvert"), "CITATION.cff passes its schema", (python) => {
  const validate =
    "import sys; from cffconvert import Citation; Citation(open(sys.argv[1], encoding='utf8').read()).validate(); print('valid')";
  expect(run(python, "-c", validate, join(ROOT, "CITATION.cff"))).toContain("valid");
});

test("CITATION.cff names this version", () => {
  expect(readFileSync(join(ROOT, "CITATION.cff"), "utf8")).toContain(`\nversion: ${packageVersion()}\n`);
});
