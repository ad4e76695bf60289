"""Tie self-potential readings into a network, and map them."""

import math
from argparse import Namespace
from dataclasses import fields
from pathlib import Path
from typing import Any

import mtgis
from mtgis.cartography.captions import source_label
from mtgis.cartography.catalog import SP_LAYERS
from mtgis.cli import shared_options as shared
from mtgis.cli import values
from mtgis.cli.command import SELF_POTENTIAL, Command, Option, output, switch
from mtgis.cli.reporting import Reporter
from mtgis.cli.tables import aligned
from mtgis.cli.values import given
from mtgis.errors import counted, listed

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
_MODELS = {"sheet": "a sheet", "sphere": "a sphere", "cylinder": "a cylinder", "two": "two sheets",
           "apart": "a sheet for each profile"}  # fmt: skip
_READING = ("crs", "table_crs", "north", "declination", "year", "leapfrog", "reading_error_mv",
            "strict")  # fmt: skip


def _gradient(text: str) -> float | str:
    try:
        return float(text.replace(",", "."))
    except ValueError:
        return text.strip().lower()


COMMAND = Command(
    "Map self-potential", SELF_POTENTIAL,
    "Steps have segment, from, to, distance_m, bearing_deg and dv_mv; their nodes have node, "
    "easting and northing. Points have coordinates and potential_mv. The log lists the "
    "misclosures.",
    [
        Option("TABLE", "Steps or points", "compass-and-tape steps, or points with coordinates",
               dest="table", files=shared.TABLES),
        output("OUT", ".gpkg, .shp or .geojson", shared.LAYER_FILES),
        Option("--nodes TABLE", "Nodes", "the coordinates of nodes, and the reference potential",
               basic=True, files=shared.TABLES),
        Option("--crs CRS", "CRS of the map and of the coordinates",
               "the CRS of the map, and of eastings and northings: EPSG:n, gk or utm (default)",
               basic=True, kind="crs", default="utm"),
        Option("--table-crs CRS", "CRS of the tables, if it is another",
               "the CRS of the tables' coordinates, if it is another", kind="crs"),
        Option("--column COLUMN=HEADING", "COLUMN=HEADING, one a line",
               "a column that has another heading, such as dv_mv=Spannung; or in a table without "
               "headings its number, such as easting=1",
               many=True, type=values.named("dv_mv=Spannung")),
        Option("--north", "North of the bearings", "the north of the bearings; default: true",
               choices=("true", "magnetic", "grid")),
        Option("--declination DEG|igrf", "Declination (° east, or igrf)",
               "degrees east; with it, the bearings are taken as magnetic"),
        Option("--year YEAR", "Year of the survey", "the survey's year, for --declination igrf",
               type=int),
        switch("--leapfrog", "Leapfrogging electrodes",
               "the electrodes change places at each step, so every second reading of a segment is "
               "reversed"),
        switch("--strict", "Fail on any fault", "stop at a gross misclosure"),
        Option("--wiggles", "Direction of the wiggles",
               "draw the wiggles across each profile (default), or along the strike; a profile "
               "that runs along the strike keeps across",
               choices=("across", "strike"), default="across"),
        Option("--reading-error MV", "Error of a reading (mV)",
               "the error of one reading; default: estimated", dest="reading_error_mv", type=float),
        Option("--strike DEG", "Strike (° from true north)",
               "the strike from true north; default: a line through the minima",
               basic=True, dest="strike_deg", type=float),
        switch("--sources", "Fit sources",
               "find the depth and dip of the source under each profile", basic=True),
        Option("--source-model", "Model of the sources",
               "a dipping sheet, a sphere, a cylinder, two sheets, or one sheet for all profiles; "
               "default: a sheet, unless the data prefer another",
               choices=("sheet", "sphere", "cylinder", "two", "joint")),
        Option("--elevation-gradient MV|fit", "Correction for elevation (mV for 1 m, or fit)",
               "take off so many mV for each metre of elevation, or a fitted number; default: none",
               type=_gradient),
        Option("--wiggle-scale M", "Scale of the wiggles (m for 1 mV)",
               "metres on the map for one mV; default: from the gaps between the profiles",
               type=float),
        Option("--wiggle-base MV", "Base of the wiggles (mV)",
               "the potential that is drawn on the profile itself; default: the median",
               dest="wiggle_base_mv", type=float),
        Option("--min-amplitude MV", "Least amplitude of a minimum (mV)",
               "the least amplitude of a minimum; default: 15 % of the deepest, and at least 6 "
               "standard errors", dest="min_amplitude_mv", type=float),
        Option("--contour MV", "Contour interval (mV)",
               "the interval of the contours; default: a round one that puts no contour into the "
               "background's noise", dest="contour_mv", type=float),
        Option("--pixel M", "Pixel (m)",
               "the size of the raster's pixels; default: from the readings' spacing",
               dest="pixel_m", type=float),
        Option("--blank M", "Reach of the raster (m)",
               "the raster is blank beyond this distance from a reading; default: from their "
               "spacing", dest="blank_m", type=float),
        Option("--stretch N", "Stretch along the strike",
               "interpolate as if distances along the strike were N times shorter",
               type=float, default=1),
    ],
    layers=[*SP_LAYERS, "potential"], subject="sp", companions=["{stem}_sp.tif"],
)  # fmt: skip


def run(options: Namespace, reporter: Reporter) -> None:
    from mtgis.outputs.layers import check_output

    names = (field.name for field in fields(mtgis.SelfPotentialOptions))
    choices = mtgis.SelfPotentialOptions(**given(options, *names))
    check_output(Path(options.output), SP_LAYERS)
    reporter.progress("Adjusting", 0, 2)
    survey = mtgis.read_self_potential(
        options.table, options.nodes, columns=dict(options.column), **given(options, *_READING)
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
        error = strike["azimuth_error_deg"]
        basis = f" ± {max(error, 0.1):.1f}°" * math.isfinite(error)
        basis += (
            ", as given"
            if strike["method"] == "given"
            else f", through {strike['n_minima']} minima"
        )
        lines.append(f"The strike is {strike['azimuth_deg']:.1f}°{basis}.")
    sources = _sources(result.layers, lines)
    reporter.result(
        "\n".join(lines),
        files=files,
        layers={name: len(frame) for name, frame in result.layers.items()},
        segments=survey.segments.to_dict("records"),
        loops=survey.loops.to_dict("records"),
        strike=next(iter(strikes), None),
        sources=sources,
        reading_error_mv=survey.reading_error_mv,
        compass_error_deg=survey.compass_error_deg,
    )


def _sources(layers: Any, lines: list[str]) -> list[dict[str, Any]]:
    """Return the sources, and add a line for each, and one on the sheet for all profiles."""
    if "sp_sources" not in layers:
        return []
    rows = layers["sp_sources"].drop(columns="geometry").to_dict("records")
    for row in rows[:_MOST_ROWS]:
        other = row["preferred"]
        prefers = "" if other == row["model"] else f"; the data prefer {_MODELS[other]}"
        lines.append(f"{row['profile']}: {source_label(row)}; rms {row['rms_mv']:.2g} mV{prefers}.")
    for joint in layers["sp_models"].query("model == 'joint'").itertuples():
        verdict = "it to one for each" if joint.preferred else "one for each"
        lines.append(
            f"One sheet for all profiles has an rms of {joint.rms_mv:.2g} mV; the data prefer "
            f"{verdict}."
        )
    return rows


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
