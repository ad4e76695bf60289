"""The table that ``mtgis info`` prints."""

from typing import Any

import numpy as np

from mtgis.cli.tables import aligned
from mtgis.errors import counted
from mtgis.layers.catalog import PERIOD
from mtgis.survey.stations import Survey

#: Each column's heading and number format.
_COLUMNS = {
    "station": ("station", ""),
    "latitude": ("latitude", ".5f"),
    "longitude": ("longitude", ".5f"),
    "elevation_m": ("elev m", ".0f"),
    "n_periods": ("periods", "d"),
    "period_min_s": ("from s", ".4g"),
    "period_max_s": ("to s", ".5g"),
    "n_tensors": ("tensors", "d"),
    "n_tippers": ("tippers", "d"),
    "file_frame": ("file's x axis", ""),
    "format": ("format", ""),
    "source": ("file", ""),
}
_HISTORY = ("file_north", "file_unit", "says", "steps", "doubts")


def station_rows(survey: Survey) -> list[dict[str, Any]]:
    """Return a row for each station. Tensors and tippers are counted where they are complete."""
    rows = []
    for station in survey:
        values = vars(station) | {
            "station": station.name,
            "n_periods": len(station.periods),
            "period_min_s": float(station.periods[0]),
            "period_max_s": float(station.periods[-1]),
            "n_tensors": int(np.isfinite(station.impedance).all(axis=(1, 2)).sum()),
            "n_tippers": int(np.isfinite(station.tipper).all(axis=1).sum()),
        }
        rows.append({column: values[column] for column in (*_COLUMNS, *_HISTORY)})
    return rows


def explanation(row: dict[str, Any]) -> str:
    """Return what a station's file says, and what was done, as a paragraph."""
    north = (
        f"{row['file_north']} north" if row["file_north"] else "an unstated north, taken as true"
    )
    taken = [f"angles from {north}", *[f"values in {row['file_unit']}"] * bool(row["file_unit"])]
    parts = {"says": row["says"], "taken": taken, "done": row["steps"], "warning": row["doubts"]}
    lines = [f"{row['station']}: {row['format']}, {row['source']}"]
    lines += [f"  {label + ':':<9}{text}" for label, texts in parts.items() for text in texts]
    return "\n".join([*lines, ""])


def station_text(rows: list[dict[str, Any]]) -> str:
    """Return the rows as aligned text, with a closing summary."""
    lines = aligned({title: [row[column] for row in rows] for column, title in _COLUMNS.items()})
    shortest = PERIOD.label(min(row["period_min_s"] for row in rows))
    longest = PERIOD.label(max(row["period_max_s"] for row in rows))
    count = counted(len(rows), "station")
    return "\n".join([*lines, f"{count}, periods from {shortest} to {longest}"])
