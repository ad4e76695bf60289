"""Write a grid file as georeferenced depth slices."""

from argparse import Namespace

import mtgis
from mtgis.cli import shared_options as shared
from mtgis.cli.command import ANY_FILE, MODELS, Command, Option, output
from mtgis.cli.reporting import Reporter
from mtgis.cli.tables import grid_size
from mtgis.cli.values import given
from mtgis.errors import listed
from mtgis.layers.names import GRID_FORMATS

COMMAND = Command(
    "Import a grid", MODELS,
    "The raster has a band for each layer, and follows the panel's depth slider.",
    [
        Option("GRIDFILE", "Grid file", "a ModEM, Mackie or WinGLink model",
               dest="grid", files=ANY_FILE),
        output("SLICES.tif", "the raster, with a band for each layer", "GeoTIFF (*.tif)"),
        *shared.placing(
            "CRS (empty: the grid's, or UTM)",
            "the CRS of the slices: utm, gk or a projected one; default: the grid's, else utm",
            basic=True,
        ),
        Option("--format", "Format", "the grid file's format; default: by its content",
               choices=GRID_FORMATS[:4]),
        *shared.SLICING,
    ],
    layers=shared.SLICE_LAYERS, subject="model", companions=shared.SLICE_FILES,
)  # fmt: skip


def run(options: Namespace, reporter: Reporter) -> None:
    model = mtgis.read_grid(options.grid, format=options.format, **shared.placing_of(options))
    placement, slicing = model.placed(), given(options, "crs", "pixel_m", "conductance_depths")
    files = mtgis.write_slices(model, options.output, progress=reporter.progress, **slicing)
    lines = [f"Wrote {listed(files)}: {grid_size(model.grid)}"]
    if placement.residual_m is not None:
        lines.append(
            f"The stations fit with a residual of at most {placement.residual_m:.0f} m, with X and "
            f"Y laid out as {placement.crs.name}."
        )
    details = {"cells": list(model.grid.shape), "residual_m": placement.residual_m}
    reporter.result("\n".join(lines), files=files, **details)
