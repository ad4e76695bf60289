"""Read a survey back from the `stations` and `soundings` of a GeoPackage that mtgis wrote."""

import sqlite3
from pathlib import Path

import numpy as np

from mtgis.base.arrays import Floats
from mtgis.base.manifest import opened, read_manifest
from mtgis.errors import DataError, listed, warn
from mtgis.survey.edit_files import stored_edits
from mtgis.survey.formats.record import COMPONENTS, ELEMENTS, FIELD, Record, axes
from mtgis.survey.stations import EDITED, GEOGRAPHIC, MAGNETIC

SIGNATURE = b"SQLite format 3\x00"

_SCALARS = ("elevation_m", "declination_deg", "year")


def read(path: Path, source: str) -> list[Record]:
    """Return the stations as they were measured, each with the edits that the file keeps."""
    layers = read_manifest(path).keys()
    if not {"stations", "soundings"} <= layers:
        cause = "only a GeoPackage from 'mtgis map' with the layer 'soundings' holds a survey"
        raise DataError(cause, source)
    try:
        with opened(path) as database:
            tables = [name for name in ("stations", "dropped_stations") if name in layers]
            columns = f"station, latitude, longitude, {', '.join(_SCALARS)}"
            query = " UNION ALL ".join(f"SELECT {columns} FROM {table}" for table in tables)
            stations = database.execute(query).fetchall()
            history = {k: v for table in tables for k, v in _history(database, table).items()}
            soundings = _soundings(database, "soundings")
            if {"edits", "measured_soundings"} <= layers:
                soundings |= _soundings(database, "measured_soundings")
        records = [
            _record(str(name), np.array(scalars, float), np.array(soundings[name], float), source)
            for name, *scalars in stations
            if name in soundings
        ]
    except (sqlite3.Error, ValueError) as error:
        raise DataError(f"its stations or soundings have been altered: {error}", source) from None
    edits = stored_edits(path)
    for record in records:
        record.edits = edits
        north, *words = history.get(record.name, ("", "", ""))
        record.says, record.steps = (text.split("\n") if text else [] for text in words)
        record.steps = [step for step in record.steps if not step.startswith(EDITED)]
        if north in (GEOGRAPHIC, MAGNETIC):
            record.norths[f"in the GeoPackage, source_north is {north}"] = north
        record.units["mtgis wrote it in (mV/km)/nT"] = FIELD
    if not records:
        raise DataError("none of its stations has soundings", source)
    if unmatched := sorted(map(str, soundings.keys() ^ {name for name, *_ in stations})):
        cause = "left out, as they are in only one of 'stations' and 'soundings'"
        warn(f"{source}: {cause}: {listed(unmatched)}")
    return records


def _columns(database: sqlite3.Connection, table: str) -> set[str]:
    return {row[1] for row in database.execute(f"PRAGMA table_info({table})")}


def _soundings(database: sqlite3.Connection, table: str) -> dict[str, list[tuple[float, ...]]]:
    parts = [f"{name.lower()}_{part}" for name in COMPONENTS for part in ("real", "imag", "error")]
    if "ptxx" in _columns(database, table):
        parts += [f"pt{name.lower()}{end}" for end in ("", "_error") for name in ELEMENTS]
    rows = database.execute(f"SELECT station, period_s, frame_deg, {', '.join(parts)} FROM {table}")
    soundings: dict[str, list[tuple[float, ...]]] = {}
    for name, *values in rows:
        soundings.setdefault(name, []).append(tuple(values))
    return soundings


def _history(database: sqlite3.Connection, table: str) -> dict[str, tuple[str, ...]]:
    """Return each station's north, and what was read and done, where the layer has them."""
    columns = ("station", "source_north", "source_says", "source_steps")
    if not set(columns) <= _columns(database, table):
        return {}
    rows = database.execute(f"SELECT {', '.join(columns)} FROM {table}")
    return {str(name): tuple(str(text or "") for text in texts) for name, *texts in rows}


def _record(name: str, scalars: Floats, table: Floats, source: str) -> Record:
    record = Record(name, source, table[:, 0])
    record.set_position(float(scalars[0]), float(scalars[1]))
    record.elevation_m, record.declination_deg, record.year = map(float, scalars[2:])
    record.electric_deg[:] = record.magnetic_deg[:] = axes(table[:, 1])
    for component, (real, imag, error) in zip(
        COMPONENTS, table[:, 2:20].T.reshape(len(COMPONENTS), 3, -1), strict=True
    ):
        values, errors = record.values(component)
        values[:], errors[:] = real + 1j * imag, error
    if table.shape[1] > 20:
        record.set_phase_tensor(*table[:, 20:].reshape(-1, 2, 2, 2).swapaxes(0, 1))
    return record
