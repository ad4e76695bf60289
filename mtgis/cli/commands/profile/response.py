"""Compute the response of a 2D earth with any anisotropy."""

from argparse import Namespace
from pathlib import Path

import mtgis
from mtgis.cli import shared_options as shared
from mtgis.cli.command import SECTIONS, Command, Option
from mtgis.cli.reporting import Reporter
from mtgis.cli.tables import response_line
from mtgis.cli.values import given

COMMAND = Command(
    "Compute a 2D response", SECTIONS,
    "mtgis designs the mesh. Map the result as any survey, or with 'Compare with a response'.",
    [
        shared.PROFILE_FILE, *shared.responding(),
        Option("--refine N", "Split each cell by",
               "make the cells N times smaller, to check the mesh", type=int, default=1),
    ],
)  # fmt: skip


def run(options: Namespace, reporter: Reporter) -> None:
    response = mtgis.write_profile_response(
        options.profile,
        options.output,
        stations=options.survey,
        overrides=dict(options.set),
        progress=reporter.progress,
        **given(options, "periods", "strict", "edits", "refine"),
    )
    path = Path(options.output)
    reporter.result(response_line(path, response), files=[path], stations=len(response))
