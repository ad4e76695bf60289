"""List a survey's stations, periods, frames and warnings."""

from argparse import Namespace
from typing import Any

import mtgis
from mtgis.cartography.catalog import PERIOD
from mtgis.cli import shared_options as shared
from mtgis.cli.command import SURVEYS, Command, switch
from mtgis.cli.reporting import Reporter
from mtgis.cli.tables import aligned
from mtgis.errors import counted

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

COMMAND = Command(
    "List a survey's stations", SURVEYS, "The list and the warnings appear in the log.",
    [
        switch("--explain", "Tell what each file says, and what was done",
               "for each station, tell what its file says and what was done to reach true north",
               basic=True),
        *shared.survey(),
    ],
)  # fmt: skip


def run(options: Namespace, reporter: Reporter) -> None:
    rows = _station_rows(shared.survey_of(options, reporter.progress))
    lines = [*map(_explanation, rows)] if options.explain else []
    reporter.result("\n".join([*lines, _station_text(rows)]), stations=rows)


def _station_rows(survey: "mtgis.Survey") -> list[dict[str, Any]]:
    """Return a row for each station. Tensors and tippers are counted where they are complete."""
    import numpy as np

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


def _explanation(row: dict[str, Any]) -> str:
    """Return what a station's file says, and what was done, as a paragraph."""
    north = (
        f"{row['file_north']} north" if row["file_north"] else "an unstated north, taken as true"
    )
    taken = [f"angles from {north}", *[f"values in {row['file_unit']}"] * bool(row["file_unit"])]
    parts = {"says": row["says"], "taken": taken, "done": row["steps"], "warning": row["doubts"]}
    lines = [f"{row['station']}: {row['format']}, {row['source']}"]
    lines += [f"  {label + ':':<9}{text}" for label, texts in parts.items() for text in texts]
    return "\n".join([*lines, ""])


def _station_text(rows: list[dict[str, Any]]) -> str:
    """Return the rows as aligned text, with a closing summary."""
    lines = aligned({title: [row[column] for row in rows] for column, title in _COLUMNS.items()})
    shortest = PERIOD.label(min(row["period_min_s"] for row in rows))
    longest = PERIOD.label(max(row["period_max_s"] for row in rows))
    count = counted(len(rows), "station")
    return "\n".join([*lines, f"{count}, periods from {shortest} to {longest}"])
