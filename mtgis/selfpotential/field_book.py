"""The tables of a self-potential survey: their columns, units and faults."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import groupby, pairwise
from pathlib import Path

import numpy as np
import pandas
from pyproj import CRS

from mtgis.base.arrays import Flags, Floats
from mtgis.base.habits import name_key
from mtgis.errors import CombinedError, DataError, UsageError, listed, notify
from mtgis.geo.positions import POSITION_SPELLINGS, table_positions
from mtgis.geo.tables import Spellings, Table, read_table

_POTENTIAL = ("potential", "sp", "selfpotential", "eigenpotential", "ep", "potenzial",
              "voltage", "mv")  # fmt: skip
_ELEVATION = ("elev", "height", "altitude", "höhe", "hoehe", "z")
READING_COLUMNS: Spellings = {
    "segment": ("line", "traverse", "teilstück", "teilstueck", "abschnitt", "linie"),
    "profile": ("profil",),
    "from": ("fromnode", "start", "von"),
    "to": ("tonode", "end", "nach", "bis"),
    "distance_m": ("length", "dist", "step", "abstand", "entfernung", "strecke"),
    "bearing_deg": ("azimuth", "direction", "azimut", "winkel", "richtung", "peilung"),
    "dv_mv": ("deltav", "δv", "du", "difference", "differenz", "spannung"),
    "polarity": ("sign", "polarität"),
    "potential_mv": _POTENTIAL,
    "point": ("station", "name", "punkt", "messpunkt"),
    "base": ("basis", "reference"),
    "time": ("datetime", "timestamp", "zeit", "uhrzeit"),
    "date": ("datum", "day"),
    "elevation": _ELEVATION,
    **POSITION_SPELLINGS,
}
NODE_COLUMNS: Spellings = {
    "node": ("name", "id", "point", "station", "base", "knoten", "knotenpunkt", "punkt"),
    "potential_mv": _POTENTIAL,
    "elevation": _ELEVATION,
    **POSITION_SPELLINGS,
}
_MILLIVOLTS = {"": 1.0, "mv": 1.0, "v": 1000.0, "uv": 1e-3, "µv": 1e-3, "μv": 1e-3}


@dataclass(frozen=True)
class FieldBook:
    """A table, and the problems that were found in it so far."""

    table: Table
    problems: list[DataError] = field(default_factory=list)

    @classmethod
    def read(cls, path: Path, spellings: Spellings, headings: Mapping[str, str]) -> "FieldBook":
        """Read a table. `headings` gives the table's own names of some columns."""
        if unknown := headings.keys() - {*READING_COLUMNS, *NODE_COLUMNS}:
            known = ", ".join({**READING_COLUMNS, **NODE_COLUMNS})
            raise UsageError(f"there is no column {min(unknown)!r} to map; choose from {known}")
        table = read_table(path, spellings, ["node"] if "node" in spellings else [], headings)
        for column in sorted(table.cells.keys() & {"segment", "profile"}):
            table.cells[column] = _spelt_alike(table.cells[column], table.source)
        return cls(table)

    def __len__(self) -> int:
        return len(self.table.lines)

    def has(self, *columns: str) -> bool:
        """Return whether the table has all these columns."""
        return set(columns) <= self.table.cells.keys()

    def need(self, *columns: str) -> None:
        """Raise an error unless the table has these columns."""
        if lacking := [column for column in columns if not self.has(column)]:
            raise DataError(
                f"it has no column {', no '.join(lacking)}; name one by an option such as "
                f"--column {lacking[0]}=HEADING",
                self.table.source,
                self.table.lines[0] - 1,
            )

    def texts(self, column: str, carried: bool = False) -> np.ndarray:
        """Return a column of names. If `carried`, an empty cell repeats the one above."""
        cells = np.array(self.table.cells.get(column, [""] * len(self)), dtype=object)
        last = np.maximum.accumulate(np.where(cells != "", np.arange(len(cells)), 0))
        return cells[last] if carried else cells

    def numbers(self, column: str, needed: bool = True) -> Floats:
        """Return a column's numbers. Keep a problem for each that is bad, or needed and empty."""
        faults: dict[int, str] = {}
        values = self.table.numbers(column, faults)
        empty = np.flatnonzero(np.isnan(values)).tolist() if needed else []
        causes = dict.fromkeys(empty, f"{column} is missing")
        self.report(causes | {row: f"{column}: {cause}" for row, cause in faults.items()})
        return values

    def millivolts(self, column: str, needed: bool = True) -> Floats:
        """Return a column of voltages, by the unit in its heading."""
        unit = self.table.units.get(column, "")
        if unit not in _MILLIVOLTS:
            raise DataError(f"the unit {unit!r} of {column} is not mV, V or µV", self.table.source)
        return self.numbers(column, needed) * _MILLIVOLTS[unit]

    def metres(self, column: str, needed: bool = True) -> Floats:
        """Return a column of lengths, by the unit in its heading."""
        return self.numbers(column, needed) * (self.table.metres_per_unit(column) or 1)

    def positions(self, crs: str | CRS | None, map_crs: str | int | CRS) -> tuple[Floats, Floats]:
        """Return longitudes and latitudes. Eastings are in the map's CRS if no other is named."""
        is_plain = self.has("easting", "northing") and not (self.has("crs") or self.has("latitude"))
        assumed = map_crs if is_plain and str(map_crs).lower() != "utm" else None
        latitudes, longitudes = table_positions(self.table, crs or assumed, None, "--crs")
        return longitudes, latitudes

    def refuse(self, bad: Flags, cause: str, values: np.ndarray | None = None) -> None:
        """Keep a problem for each marked row; `cause` may have a place for the row's value."""
        rows = np.flatnonzero(bad).tolist()
        self.report({row: cause if values is None else cause.format(values[row]) for row in rows})

    def report(self, causes: Mapping[int, str]) -> None:
        """Keep a problem for some rows, naming their segments."""
        segments = self.texts("segment", carried=True) if causes else np.array([])
        for row, cause in causes.items():
            named = f"segment {segments[row]}: {cause}" if segments[row] else cause
            self.problems.append(DataError(named, self.table.source, self.table.lines[row]))

    def stop_on_problems(self, *others: "FieldBook | None") -> None:
        """Raise one error with all the problems of these tables."""
        books = [book for book in (self, *others) if book is not None]
        problems = [p for book in books for p in sorted(book.problems, key=lambda p: p.line or 0)]
        if problems:
            raise CombinedError(problems)


def _spelt_alike(names: list[str], source: str) -> list[str]:
    """Give a line's name its first spelling, where the next row has it in another."""
    runs = [name for name, _ in groupby(filter(None, names))]
    first: dict[str, str] = {}
    for before, name in pairwise(runs):
        if name_key(name) == name_key(before) and name != first.get(before, before):
            first.setdefault(name, first.get(before, before))
    if first:
        notify(f"{source}: taken for one line: {listed(f'{a} and {b}' for b, a in first.items())}")
    return [first.get(name, name) for name in names] if first else names


def or_null(names: np.ndarray) -> np.ndarray:
    """Return names with None in place of the empty ones."""
    result = np.array(names, dtype=object)
    result[names == ""] = None
    return result


def node_table(
    book: FieldBook, crs: str | CRS | None, map_crs: str | int | CRS
) -> pandas.DataFrame:
    """Return `longitude`, `latitude`, `potential_mv` and `elevation_m` by node, or NaN."""
    names = book.texts("node")
    located = book.has("easting") or book.has("latitude") or not book.has("potential_mv")
    longitudes, latitudes = book.positions(crs, map_crs) if located else (np.nan, np.nan)
    potentials = book.millivolts("potential_mv", needed=False)
    nodes = pandas.DataFrame(
        {"node": names, "longitude": longitudes, "latitude": latitudes, "potential_mv": potentials}
    )
    nodes["elevation_m"] = book.metres("elevation", needed=False)
    book.refuse(names == "", "this row has no node name")
    repeated = nodes["node"].duplicated() & ~nodes.duplicated() & (names != "")
    book.refuse(repeated.to_numpy(), "node {} has other values in an earlier row", names)
    return nodes.drop_duplicates("node").set_index("node")
