"""Make a GeoPackage's layers anew with other edits."""

from argparse import Namespace
from pathlib import Path

import mtgis
from mtgis.cartography.catalog import LAYERS
from mtgis.cli import shared_options as shared
from mtgis.cli.command import SURVEYS, Command, Option, output
from mtgis.cli.reporting import Reporter
from mtgis.errors import counted

COMMAND = Command(
    "Apply edits to a map", SURVEYS,
    "It needs no survey files, and keeps the options of the map. The output may be the input.",
    [
        shared.GEOPACKAGE,
        output("OUT.gpkg", "the same GeoPackage, or a copy of it", "GeoPackage (*.gpkg)"),
        Option("--edits TABLE", "Table of edits",
               "the edits in place of the GeoPackage's own table; none undoes them all",
               basic=True, files=shared.TABLES),
    ],
    layers=list(LAYERS), subject="survey",
)  # fmt: skip


def run(options: Namespace, reporter: Reporter) -> None:
    survey = mtgis.update_layers(
        options.geopackage, options.edits, options.output, reporter.progress
    )
    counts = f"{counted(len(survey), 'station')} with {counted(len(survey.edits), 'edit')}"
    reporter.result(
        f"Wrote {options.output}: {counts}", files=[Path(options.output)], stations=len(survey)
    )
