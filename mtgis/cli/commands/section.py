"""Draw pseudosections, ellipses and a model along a line."""

from argparse import Namespace

import mtgis
from mtgis.cli import shared_options as shared
from mtgis.cli.command import ANY_FILE, SURVEYS, Command, Option
from mtgis.cli.reporting import Reporter
from mtgis.errors import UsageError
from mtgis.layers.names import SECTION_PANELS

COMMAND = Command(
    "Draw a section", SURVEYS,
    "The line is the layer's first feature, or its first selected one. Without a layer, a "
    "straight line is fitted to the stations.",
    [
        Option("--line FILE", "Line",
               "a vector file, whose first line may bend, or 'LINESTRING (lon lat, lon lat)'; "
               "default: fitted to the stations, running eastward", basic=True, kind="line"),
        Option("--width M", "Greatest distance from the line (m)",
               "leave out stations further from the line; default: 1/20 of a given line's length",
               basic=True, type=float),
        Option("--model FILE", "Model file or grid file",
               "a model file or a grid file to cut through", basic=True, files=ANY_FILE),
        Option("--data MODEM.dat", "ModEM data file of the grid file",
               "the data file that places a grid file", files=ANY_FILE),
        Option("--max-depth M", "Bottom of the model's cut (m)",
               "the bottom of the cut; default: half the line's length", type=float),
        *shared.drawing(SECTION_PANELS),
    ],
)  # fmt: skip


def run(options: Namespace, reporter: Reporter) -> None:
    shared.check_figure(options.output, options.dpi)
    survey, model = shared.survey_of(options, reporter.progress), None
    if options.model:
        model = mtgis.load_grid(options.model, data=options.data, progress=reporter.progress)
    elif options.data:
        raise UsageError("--data places the grid file of --model")
    figure = mtgis.section_figure(
        survey,
        line=options.line,
        width_m=options.width,
        panels=options.panels,
        rotation_deg=options.rotate,
        model=model,
        depth_m=options.max_depth,
        title=options.title,
    )
    reporter.wrote([mtgis.save_figure(figure, options.output, options.dpi)])
