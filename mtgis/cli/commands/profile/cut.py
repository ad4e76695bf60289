"""Cut a 3D model's bodies along a line, and write a profile file."""

from argparse import Namespace
from pathlib import Path

import mtgis
from mtgis.cli import shared_options as shared
from mtgis.cli.command import SECTIONS, Command, Option, output
from mtgis.cli.reporting import Reporter

COMMAND = Command(
    "Cut a model along a line", SECTIONS,
    "The strike is at right angles to the line, and lamellae become anisotropy.",
    [
        shared.MODEL_FILE,
        Option("--line FILE", "Line", "a vector file, or 'LINESTRING (lon lat, lon lat)'",
               basic=True, kind="line", required=True),
        output("PROFILE.toml", "the profile file", "Profile files (*.toml)"),
        shared.OVERRIDES,
    ],
    reads_bodies=True,
)  # fmt: skip


def run(options: Namespace, reporter: Reporter) -> None:
    mtgis.write_cut(options.model, options.line, options.output, dict(options.set))
    reporter.wrote([Path(options.output)])
