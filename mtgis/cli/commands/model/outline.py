"""Make bodies of an isosurface of a grid, to be edited or fitted."""

from argparse import Namespace
from pathlib import Path

import mtgis
from mtgis.cli import shared_options as shared
from mtgis.cli.command import ANY_FILE, MODELS, Command, Option, output
from mtgis.cli.reporting import Reporter
from mtgis.errors import OutputError, counted

COMMAND = Command(
    "Take an isosurface as bodies", MODELS,
    "Each region beyond the resistivity becomes a prism with its volume and its dip.",
    [
        Option("GRIDFILE", "Grid file", "a ModEM, Mackie or WinGLink model", dest="grid",
               files=ANY_FILE),
        output("BODIES.gpkg", "a new file of bodies", "GeoPackage (*.gpkg)"),
        Option("--resistivity OHM_M", "Resistivity of the isosurface (Ω m)",
               "a low one outlines the conductors, and a high one the resistors",
               basic=True, type=float, required=True),
        *shared.placing("CRS (empty: the grid's, or UTM)",
                        "the CRS of the bodies; default: the grid's, else utm", basic=False),
    ],
    layers=["bodies"],
)  # fmt: skip


def run(options: Namespace, reporter: Reporter) -> None:
    if Path(options.output).exists():
        raise OutputError(
            f"{options.output} exists, and its bodies would be lost; choose a new name"
        )
    model = mtgis.read_grid(options.grid, **shared.placing_of(options))
    layers = mtgis.isosurface_bodies(model, options.resistivity, options.crs)
    files = mtgis.write_layers(layers, options.output)
    text = f"Wrote {files[0]}: {counted(len(layers['bodies']), 'region')}"
    reporter.result(text, files=files, datum_m=model.datum_m)
