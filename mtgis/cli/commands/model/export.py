"""Fill the grid with the bodies, and write it."""

from argparse import Namespace

import mtgis
from mtgis.cli import shared_options as shared
from mtgis.cli.command import MODELS, Command, Option, output, switch
from mtgis.cli.reporting import Reporter
from mtgis.cli.tables import aligned, grid_size
from mtgis.cli.values import given
from mtgis.errors import listed
from mtgis.layers.names import GRID_FORMATS

#: Each column's heading, number format, and the size of the unit that it is printed in.
_REPORT = {
    "name": ("body", "", 1),
    "cells": ("cells", ".0f", 1),
    "drawn_volume_m3": ("drawn km³", ".5g", 1e9),
    "gridded_volume_m3": ("gridded km³", ".5g", 1e9),
    "drawn_conductance_s": ("drawn S", ".5g", 1),
    "gridded_conductance_s": ("gridded S", ".5g", 1),
    "remarks": ("", "", 1),
}

COMMAND = Command(
    "Export a model's grid", MODELS,
    "Save the bodies first. The log compares each body's drawn and gridded volume and conductance. "
    "For geotiff, the output must end in .tif.",
    [
        shared.MODEL_FILE,
        Option("--format", "Format", "the format to write",
               basic=True, required=True, choices=GRID_FORMATS),
        output("FILE", "the grid file",
               "Grid files (*.rho *.mod *.out *.msh *.vtk *.tif);;All files (*)"),
        *shared.FILLING, shared.OVERRIDES,
        shared.periods("the periods of the data file, and of the check on the padding"),
        shared.EDITS, shared.STRICT,
        Option("--survey --stations INPUT...", "Another survey",
               "a survey in place of the model file's", kind="files"),
        switch("--no-survey", "Export the grid alone", "write the grid without a survey"),
        *shared.SLICING,
    ],
    layers=shared.SLICE_LAYERS, subject="model", companions=shared.SLICE_FILES, reads_bodies=True,
)  # fmt: skip


def run(options: Namespace, reporter: Reporter) -> None:
    files, filled = mtgis.export_model(
        options.model,
        options.output,
        options.format,
        stations=options.survey,
        with_survey=not options.no_survey,
        overrides=dict(options.set),
        progress=reporter.progress,
        **given(options, "periods", "fill", "refine", "strict", "edits"),
        **given(options, "pixel_m", "conductance_depths"),
    )
    rows = filled.report.to_dict("records")
    table = {
        (heading, style): [row[column] / unit if style else row[column] for row in rows]
        for column, (heading, style, unit) in _REPORT.items()
    }
    lines = [f"Wrote {listed(files)}: {grid_size(filled.grid)}"]
    lines += aligned(table) if rows else ["There are no bodies; the grid holds the background."]
    reporter.result("\n".join(lines), files=files, cells=list(filled.grid.shape), bodies=rows)
