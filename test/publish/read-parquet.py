"""Prints, as JSON, what astropy, Arrow and DuckDB find in each Parquet file of a folder. A warning from astropy is an error."""
import json
import sys
import warnings
from pathlib import Path

import duckdb
import pyarrow.parquet
from astropy.table import Table
from astropy.units import Unit
from astropy.utils.exceptions import AstropyWarning

warnings.simplefilter("error", AstropyWarning)


def unit_of(column):
    return Unit(column["unit"], format="vounit") if column["unit"] else None


def cells(column):
    return [None if value != value else value for value in column.tolist()]


found = {}
for path in sorted(Path(sys.argv[1]).glob("*.parquet")):
    plain, annotated = Table.read(path), Table.read(path, format="parquet.votable")
    declared = json.loads(pyarrow.parquet.read_metadata(path).metadata[b"selenet"])["columns"]
    relation = duckdb.read_parquet(str(path))
    rows = relation.fetchall()
    found[path.stem] = {
        "plain": {name: cells(plain[name]) for name in plain.colnames},
        "annotated": {name: cells(annotated[name]) for name in annotated.colnames},
        "has_its_unit": {name: annotated[name].unit == unit_of(declared[name]) for name in annotated.colnames},
        "arrow": pyarrow.parquet.read_table(path).to_pydict(),
        "duckdb": {name: [row[index] for row in rows] for index, name in enumerate(relation.columns)},
    }
print(json.dumps(found))
