"""Soundings as a plain table: mtgis's own CSV, or the columns of scripts and spreadsheets."""

import re
from itertools import product
from pathlib import Path

import numpy as np

from mtgis.base import limits
from mtgis.base.arrays import Floats, Integers
from mtgis.errors import DataError
from mtgis.geo.positions import POSITION_SPELLINGS, table_positions
from mtgis.geo.tables import Table, columns_by_key, find_table, heading_key
from mtgis.survey.formats.record import (
    COMPONENTS,
    ELEMENTS,
    FIELD,
    STATION_SPELLINGS,
    Record,
    axes,
    in_words,
    root_of_variance,
    unit_named,
)
from mtgis.survey.stations import GEOGRAPHIC, MAGNETIC

_PARTS = {
    "real": ("real", "re", "r"),
    "imag": ("imag", "im", "i"),
    "error": ("error", "err", "std", "sd", "sigma", "errorgiven", "d", "e"),
    "variance": ("variance", "var"),
}
_QUANTITIES = {
    "rho": ("rho", "rhoa", "res", "appres", "ares", "resistivity", "apparentresistivity", "ρ",
            "ρa"),
    "phase": ("phase", "phs", "phi", "ph", "pha", "φ"),
}  # fmt: skip
#: The ways to name an element. Without any, the column `component` does.
_ELEMENTS = {"xx": ("xx",), "xy": ("xy", "te"), "yx": ("yx", "tm"), "yy": ("yy",), "": ("",)}
_COMPONENT = re.compile(r"z?([xy]{2})|(te|tm)|tz?([xy])", re.IGNORECASE)
_UNIT = re.compile(r"[(\[]([^()]*?)[)\]]\s*$|[\s_/]+(m?s|sec|k?hz|deg|m?rad|ohm_?m?)\s*$")
_LOGARITHM = re.compile(r"(log10|log|lg|ln)[\s_(]*(?=rho|res|ρ|app)")
_SECONDS = {"ms": 1e-3, "min": 60.0, "khz": 1e-3, "mhz": 1e3}
_DEGREES = {"rad": 180 / np.pi, "mrad": 0.18 / np.pi}


def _spellings() -> dict[str, tuple[str, ...]]:
    def joined(names: list[str], part: str) -> tuple[str, ...]:
        pairs = list(product(names, _PARTS[part]))
        return (*(a + b for a, b in pairs), *(b + a for a, b in pairs if len(b) > 1 or b == "d"))

    spellings = {
        "station": STATION_SPELLINGS,
        **{key: POSITION_SPELLINGS[key] for key in ("latitude", "longitude", "crs")},
        "easting": ("rechtswert",),
        "northing": ("hochwert",),
        "elevation": ("elev", "höhe"),
        "period": ("periods", "periode", "per", "t"),
        "frequency": ("frequencies", "frequenz", "freq", "f"),
        "component": ("comp", "element", "mode"),
        "frame": ("zrot",),
        "north": (),
    }
    complex_names = {f"z{key}": [f"z{word}" for word in words] for key, words in _ELEMENTS.items()}
    complex_names |= {f"t{axis}": [f"t{axis}", f"tz{axis}"] for axis in "xy"}
    for (name, words), part in product(complex_names.items(), _PARTS):
        spellings[f"{name}_{part}"] = joined(words, part) + _PARTS[part][:-1] * (name == "z")
    for (quantity, firsts), (element, seconds) in product(_QUANTITIES.items(), _ELEMENTS.items()):
        words = [first + second for first, second in product(firsts, seconds)]
        spellings[f"{quantity}_{element}"] = tuple(words)
        spellings[f"{quantity}_{element}_error"] = joined(words, "error") + tuple(
            first + error + second
            for first, error, second in product(firsts, _PARTS["error"][:2], seconds)
        )
    for element in ELEMENTS:
        name = f"pt{element.lower()}"
        spellings |= {name: (), f"{name}_error": joined([name], "error")}
    return spellings


_KNOWN = columns_by_key(_spellings())


def _key(heading: str) -> str:
    """A bracket holds a unit, or what the heading is about, as in Re(Zxy)."""
    plain = _LOGARITHM.sub("", heading.lower())
    bare = heading_key(_UNIT.sub("", plain))
    whole = heading_key(re.sub(r"[()\[\]]", "", plain))
    less_unit = heading_key(re.sub(r"[()\[\]]", "", _UNIT.sub("", plain)))
    return next((key for key in (whole, less_unit) if key in _KNOWN), bare)


def _is_enough(columns: set[str], below: list[str]) -> bool:
    """Prose may use the same words, but has few numbers."""
    cells = [cell for cell in below if cell]
    if not 3 * sum(bool(re.match(r"[-+]?[.,]?\d", cell)) for cell in cells) > len(cells):
        return False
    pairs = [(f"rho_{element}", f"phase_{element}") for element in _ELEMENTS]
    pairs += [(name, name.replace("real", "imag")) for name in columns if name.endswith("real")]
    has_values = "ptxx" in columns or any(columns.issuperset(pair) for pair in pairs)
    return has_values and bool(columns & {"period", "frequency"})


def read_soundings(text: str | None, source: str) -> list[Record] | None:
    """Return the stations of a text, or of a workbook on disk, or None if it is no such table."""
    table = find_table(Path(source), text, _KNOWN, _is_enough, _key)
    if table is None:
        return None
    periods, places = _periods(table), np.full((2, len(table.lines)), np.nan)
    if {"latitude", "longitude"} <= table.cells.keys() or {"easting", "crs"} <= table.cells.keys():
        places[:] = table_positions(table, None, None, "a station table with --stations-crs")
    columns = {
        name: _numbers(table, name)
        for name in table.cells
        if name.startswith(("z", "t", "rho", "ph", "pt"))
    }
    columns |= {"period": periods, "latitude": places[0], "longitude": places[1]}
    columns["elevation"] = table.numbers("elevation") * (table.metres_per_unit("elevation") or 1)
    columns["frame"] = np.nan_to_num(table.numbers("frame"))
    stations: dict[str, list[int]] = {}
    name = ""
    for row, cell in enumerate(table.cells.get("station", [""] * len(periods))):
        # A station may be named in its first row alone. Our CSV guards with an apostrophe.
        name = re.sub(r"^'(?=\s*[=+\-@#])", "", cell) or name
        stations.setdefault(name, []).append(row)
    limits.STATIONS.check(len(stations), source)
    return [_record(name, table, np.array(rows), columns) for name, rows in stations.items()]


def _unit(table: Table, column: str) -> str:
    found = _UNIT.search(table.headings.get(column, "").lower())
    return (found[1] or found[2] or "").strip() if found else ""


def _numbers(table: Table, column: str) -> Floats:
    return table.numbers(column) * _DEGREES.get(_unit(table, column), 1)


def _periods(table: Table) -> Floats:
    column = "period" if "period" in table.cells else "frequency"
    values = table.numbers(column)
    if not np.all(values > 0):
        line = table.lines[int(np.argmin(values > 0))]
        raise DataError(f"the {column} must be a positive number", table.source, line)
    return (values if column == "period" else 1 / values) * _SECONDS.get(_unit(table, column), 1)


def _record(name: str, table: Table, rows: Integers, columns: dict[str, Floats]) -> Record:
    own = {key: values[rows] for key, values in columns.items()}
    place = np.column_stack([own[key] for key in ("latitude", "longitude")])
    known = np.flatnonzero(np.isfinite(place[:, 0]))
    if len(moved := known[np.abs(place[known] - place[known[:1]]).max(axis=1, initial=0) > 1e-3]):
        cause = f"station {name} is at another place than in line {table.lines[rows[known[0]]]}"
        raise DataError(
            f"{cause}; give each station a name of its own",
            table.source,
            table.lines[rows[moved[0]]],
        )
    elevation = next(iter(own["elevation"][np.isfinite(own["elevation"])].tolist()), np.nan)
    is_unnamed = any(key in own for key in ("z_real", "rho_"))
    own = _by_component(own, table, rows) if is_unnamed else own
    record = Record(name, table.source, own["period"], elevation_m=elevation)
    if len(known):
        record.set_position(*place[known[0]].tolist())
    if is_unnamed and "component" not in table.cells:
        record.warnings.append(
            "no heading names the element, so it is taken for xy, as rho_xy would say"
        )
    unknown = np.full(len(record.periods), np.nan)

    def tensor(pattern: str) -> Floats:
        parts = [own.get(pattern.format(element.lower()), unknown) for element in ELEMENTS]
        return np.stack(parts, axis=-1).reshape(-1, 2, 2)

    for component in COMPONENTS:
        (values, errors), key = record.values(component), component.lower()
        values.real, values.imag = own.get(f"{key}_real", unknown), own.get(f"{key}_imag", unknown)
        errors[:] = own.get(f"{key}_error", root_of_variance(own.get(f"{key}_variance", unknown)))
    record.set_phase_tensor(tensor("pt{}"), tensor("pt{}_error"))
    record.electric_deg[:] = record.magnetic_deg[:] = axes(own["frame"])
    resistivity, phase_error = tensor("rho_{}"), tensor("phase_{}_error")
    is_ours = table.has_heading("frame", "frame_deg") and "tx_error" in own
    if not is_ours:  # in ours, the tipper is always in true north
        record.tipper_deg[:] = record.magnetic_deg
    if "frame" in table.cells:
        record.says.append(f"{table.headings['frame']} {in_words(record.magnetic_deg)}")
    if np.isfinite(record.impedance).any():
        record.stated_resistivity = resistivity[:, [0, 1], [1, 0]]
    elif np.isfinite(resistivity).any():
        spread = tensor("rho_{}_error") / np.abs(2 * resistivity)
        relative = np.where(np.isnan(phase_error), spread, np.radians(phase_error))
        record.set_curves(resistivity, tensor("phase_{}"), relative)
    _gather_statements(
        record, table, table.cells.get("north", [""] * len(table.lines))[rows[0]], is_ours
    )
    return record


def _by_component(own: dict[str, Floats], table: Table, rows: Integers) -> dict[str, Floats]:
    """Return a row for each period, from one for each period and component."""
    cells = table.cells.get("component", ["xy"] * len(table.lines))
    found = [_COMPONENT.fullmatch(cells[row]) for row in rows.tolist()]
    words = (each[each.lastindex or 0].lower() if each else "" for each in found)
    names = np.array([{"te": "xy", "tm": "yx"}.get(word, word) for word in words])
    periods, first, index = np.unique(own["period"], return_index=True, return_inverse=True)
    result = {"period": periods, "frame": own["frame"][first]}
    for name in np.unique(names).tolist():
        chosen = np.flatnonzero(names == name)
        repeats = np.setdiff1d(chosen, chosen[np.unique(index[chosen], return_index=True)[1]])
        if not name or len(repeats):
            cause = (
                f"{name} stands twice at this period"
                if name
                else "the component must be xx to yy, TE, TM, tx or ty"
            )
            raise DataError(
                cause, table.source, table.lines[rows[(repeats if name else chosen)[0]]]
            )
        for key, values in own.items():
            if parts := re.fullmatch(r"(z|rho_|phase_)(_\w+)?", key):
                target = ("t" if len(name) == 1 else parts[1]) + name + (parts[2] or "")
                result.setdefault(target, np.full(len(periods), np.nan))[index[chosen]] = values[
                    chosen
                ]
    return result


def _gather_statements(record: Record, table: Table, north: str, is_ours: bool) -> None:
    if north.lower() in (GEOGRAPHIC, MAGNETIC):
        record.norths[f"north {north}"] = north.lower()
    elif is_ours:
        record.norths["mtgis wrote it in true north"] = GEOGRAPHIC
    for column, heading in table.headings.items():
        if column.startswith("z") and (unit := unit_named(_unit(table, column))):
            record.units = record.units or {f"heading {heading}": unit}
        elif (
            record.curves and column[:3] == "rho" and (found := _LOGARITHM.search(heading.lower()))
        ):
            record.unit = "ln" if found[1] == "ln" else "log10"
            record.says.append(f"heading {heading}")
    if is_ours:
        record.units["mtgis wrote it in (mV/km)/nT"] = FIELD
    elif np.isfinite(record.impedance).any() and not (record.units or record.curves):
        record.likely_unit = FIELD, ""
