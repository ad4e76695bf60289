"""Run ``mtgis sp`` with its report of the misclosures, and ``mtgis columns``."""

import math
from argparse import Namespace
from dataclasses import fields
from pathlib import Path
from typing import Any

import mtgis
from mtgis.cli.reporting import Reporter
from mtgis.cli.tables import aligned
from mtgis.errors import counted, listed
from mtgis.layers.catalog import SP_LAYERS

#: Each column's heading and number format.
_SEGMENTS = {
    "segment": ("segment", ""),
    "from_node": ("from", ""),
    "to_node": ("to", ""),
    "n_readings": ("steps", "d"),
    "length_m": ("length m", ".0f"),
    "misclosure_m": ("misclosure m", ".1f"),
    "correction_mv": ("correction mV", "z.1f"),
}
_LOOPS = {
    "loop": ("loop", "d"),
    "misclosure_mv": ("misclosure mV", "z.1f"),
    "expected_mv": ("expected", ".1f"),
    "segments": ("segments", ""),
}
_MOST_ROWS = 40


def run_sp(options: Namespace, reporter: Reporter) -> int:
    """Adjust a survey, write its layers, and report."""
    from mtgis.outputs.layers import check_output

    choices = mtgis.SelfPotentialOptions(
        **{field.name: getattr(options, field.name) for field in fields(mtgis.SelfPotentialOptions)}
    )
    check_output(Path(options.output), SP_LAYERS)
    names = (
        "crs",
        "table_crs",
        "north",
        "declination",
        "year",
        "leapfrog",
        "reading_error_mv",
        "strict",
    )
    reporter.progress("Adjusting", 0, 2)
    survey = mtgis.read_self_potential(
        options.table,
        options.nodes,
        columns=dict(options.column),
        **{name: getattr(options, name) for name in names},
    )
    reporter.progress("Adjusting", 1, 2)
    result = mtgis.map_self_potential(survey, choices)
    reporter.progress("Adjusting", 2, 2)
    files = mtgis.write_self_potential(result, options.output, reporter.progress)

    lines = [
        f"Wrote {listed(files)}: {counted(len(survey.points), 'point')} in {survey.frame.crs.name}"
    ]
    lines += _table(survey.segments, _SEGMENTS, "misclosure_m", "sp_profiles")
    lines += _table(survey.loops, _LOOPS, "misclosure_mv", "sp_loops")
    if math.isfinite(survey.reading_error_mv):
        lines.append(
            f"A reading's error is {survey.reading_error_mv:.2g} mV ({survey.error_source})."
        )
    strikes = result.layers["sp_strike"].drop(columns="geometry").to_dict("records")
    for strike in strikes:
        error = (
            f" ± {max(strike['azimuth_error_deg'], 0.1):.1f}°, through {strike['n_minima']} minima"
        )
        given = strike["method"] == "given"
        lines.append(
            f"The strike is {strike['azimuth_deg']:.1f}°{', as given' if given else error}."
        )
    reporter.result(
        "\n".join(lines),
        files=files,
        layers={name: len(frame) for name, frame in result.layers.items()},
        segments=survey.segments.to_dict("records"),
        loops=survey.loops.to_dict("records"),
        strike=next(iter(strikes), None),
        reading_error_mv=survey.reading_error_mv,
        compass_error_deg=survey.compass_error_deg,
    )
    return 0


def run_columns(options: Namespace, reporter: Reporter) -> int:
    """List each table's headings, and the columns that they are taken for."""
    from mtgis.geo.tables import table_headings
    from mtgis.selfpotential.field_book import NODE_COLUMNS, READING_COLUMNS

    lines, tables = [], {}
    for name, spellings in (("table", READING_COLUMNS), ("nodes", NODE_COLUMNS)):
        if path := getattr(options, name):
            headings = table_headings(Path(path), spellings)
            tables[name] = {"headings": headings, "columns": list(spellings)}
            taken = [column or "-" for column in headings.values()]
            lines += [
                path,
                *aligned({("  heading", ""): [f"  {h}" for h in headings], ("column", ""): taken}),
            ]
    reporter.result("\n".join(lines), **tables)
    return 0


def _table(frame: Any, columns: dict[str, tuple[str, str]], worst: str, layer: str) -> list[str]:
    """Return the rows as lines; of many, those with the largest misclosures."""
    if worst not in frame or frame.empty:
        return []
    shown = frame.loc[frame[worst].abs().fillna(0).nlargest(_MOST_ROWS).index].sort_index()
    cells = {
        title: shown[column] if title[1] else shown[column].fillna("-")
        for column, title in columns.items()
    }
    cells["", ""] = shown["gross"].map({True: "gross", False: ""})
    rest = len(frame) - len(shown)
    return [*aligned(cells), *[f"and {rest} smaller ones, in the layer {layer}"] * bool(rest)]
