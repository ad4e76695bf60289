"""Draw an inverted section, with its misfit and its pseudosections."""

from argparse import Namespace

import mtgis
from mtgis.cli import shared_options as shared
from mtgis.cli.command import SECTIONS, Command, Option, output
from mtgis.cli.reporting import Reporter
from mtgis.cli.values import given

COMMAND = Command(
    "Draw an inverted section", SECTIONS, "The data stand beside the model's response.",
    [
        Option("SECTION.gpkg", "Section", "from 'mtgis profile invert'",
               dest="section", files="GeoPackage (*.gpkg)"),
        output("FILE", "the figure: .png, .pdf or .svg", shared.FIGURES),
        Option("--max-depth M", "Bottom (m)",
               "default: as deep as the data constrain it, but at most half its length",
               basic=True, type=float, dest="depth_m"),
        Option("--range LOW HIGH", "Range of the colours, low and high",
               "the ends of the section's colours, in Ω m", type=float, dest="colour_range"),
        shared.TITLE, shared.DPI,
    ],
)  # fmt: skip


def run(options: Namespace, reporter: Reporter) -> None:
    shared.check_figure(options.output, options.dpi)
    figure = mtgis.inversion_figure(
        options.section, **given(options, "depth_m", "colour_range", "title")
    )
    reporter.wrote([mtgis.save_figure(figure, options.output, options.dpi)])
