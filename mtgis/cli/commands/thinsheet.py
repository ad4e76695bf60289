"""Compute the response of a thin sheet over anisotropic layers."""

from argparse import Namespace
from pathlib import Path

import mtgis
from mtgis.cli import shared_options as shared
from mtgis.cli.command import MODELS, Command, Option
from mtgis.cli.reporting import Reporter
from mtgis.cli.tables import response_line
from mtgis.cli.values import given

COMMAND = Command(
    "Compute a thin sheet's response", MODELS,
    "The file holds anisotropic layers, and the edges and conductances of strips on them.",
    [
        Option("SHEET.toml", "Sheet file", "the layers, and any strips of conductance on them",
               dest="sheet", files="Sheet files (*.toml)"),
        *shared.responding(),
    ],
)  # fmt: skip


def run(options: Namespace, reporter: Reporter) -> None:
    response = mtgis.write_sheet_response(
        options.sheet,
        options.output,
        stations=options.survey,
        overrides=dict(options.set),
        progress=reporter.progress,
        **given(options, "periods", "strict", "edits"),
    )
    path = Path(options.output)
    reporter.result(response_line(path, response), files=[path], stations=len(response))
