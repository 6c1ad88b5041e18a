"""Prints, as JSON, what astropy finds in a folder of exports. A warning about them is an error."""
import json
import sys
import warnings
from pathlib import Path

from astropy.io import votable
from astropy.table import Table
from astropy.utils.exceptions import AstropyWarning

warnings.simplefilter("error", AstropyWarning)
folder = Path(sys.argv[1])


def contents(table):
    return {
        name: {"values": column.tolist(), "unit": str(column.unit or ""), "description": column.description}
        for name, column in table.columns.items()
    }


def parsed(name):
    return votable.parse(str(folder / name), verify="exception").get_first_table()


vot = parsed("catalogue.vot")
found = {
    "csv": contents(Table.read(folder / "catalogue.csv", format="ascii.csv", encoding="utf-8")),
    "vot": contents(vot.to_table()),
    "cds": contents(Table.read(folder / "catalogue.dat", format="ascii.cds", readme=str(folder / "ReadMe"))),
    "mrt": contents(Table.read(folder / "catalogue.mrt", format="ascii.mrt")),
    "params": {param.name: param.value for param in vot.params},
    "headers": {path.stem: len(parsed(path.name).fields) for path in folder.glob("*.xml")},
}
print(json.dumps(found, default=lambda value: value.item()))
