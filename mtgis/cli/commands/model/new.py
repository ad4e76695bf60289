"""Propose a grid for a survey, with an empty file of bodies."""

from argparse import Namespace

import mtgis
from mtgis.cli import shared_options as shared
from mtgis.cli.command import ANY_FILE, MODELS, Command, Option, output, switch
from mtgis.cli.reporting import Reporter
from mtgis.cli.tables import grid_size
from mtgis.errors import listed

_IN_FILE = {"stations": "table", "stations_crs": "table_crs"}

COMMAND = Command(
    "Propose a model", MODELS,
    "It writes a model file, and bodies.gpkg beside it unless that exists.",
    [
        output("MODEL.toml", "the model file", "Model files (*.toml)"),
        Option("--crs CRS", "CRS (empty: UTM)", "utm (default), gk, or a projected CRS",
               basic=True, kind="crs", default="utm"),
        shared.periods("the periods to be modelled, in s; default: as for a map"),
        Option("--cell M", "Cell size (m)",
               "the width of the inner cells; default: about half the station spacing, or less if "
               "stations would share a cell", basic=True, type=float),
        Option("--rotation DEG", "Rotation (° from grid north)",
               "the grid's x axis, clockwise from grid north", basic=True, type=float, default=0),
        Option("--elevation RASTER", "Elevation raster",
               "a raster of elevations, for cells of air and sea", files=ANY_FILE),
        switch("--force", "Replace the model file", "replace the model file; the bodies stay"),
        *shared.survey(),
    ],
    layers=["bodies", "faults"], subject="model",
)  # fmt: skip


def run(options: Namespace, reporter: Reporter) -> None:
    survey = shared.survey_of(options, reporter.progress, need_positions=True, map_crs=options.crs)
    reading = {"inputs": options.inputs} | {
        _IN_FILE.get(name, name): value
        for name, value in shared.reading_of(options).items()
        if name != "strict" and value is not False
    }
    files = mtgis.write_new_model(
        survey,
        options.output,
        crs=options.crs,
        periods=options.periods,
        cell_m=options.cell,
        rotation_deg=options.rotation,
        elevation=options.elevation,
        reading=reading,
        replace=options.force,
    )
    model = mtgis.read_model(files[0], {"bodies": None})
    lines = [f"Wrote {listed(files)}: {grid_size(model.grid)} in {model.placement.crs.name}"]
    lines.append("Draw the bodies in QGIS, and run 'mtgis model export'.")
    reporter.result("\n".join(lines), files=files, cells=list(model.grid.shape))
