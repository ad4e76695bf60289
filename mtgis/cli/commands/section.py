"""Draw pseudosections, ellipses and a model along a line."""

from argparse import Namespace

import mtgis
from mtgis.cli import shared_options as shared
from mtgis.cli.command import ANY_FILE, SURVEYS, Command, Option
from mtgis.cli.reporting import Reporter
from mtgis.errors import UsageError
from mtgis.layers.names import SECTION_PANELS, USUAL_SECTION_PANELS

COMMAND = Command(
    "Draw a section", SURVEYS,
    "The line is the layer's first feature, or its first selected one. Without a layer, a "
    "straight line is fitted to the stations.",
    [
        Option("--line FILE", "Line",
               "a vector file, whose first line may bend, or 'LINESTRING (lon lat, lon lat)'; "
               "default: fitted to the stations, running eastward", basic=True, kind="line"),
        shared.WIDTH,
        Option("--model FILE", "Model file, grid file or slices",
               "a model file, a grid file or a GeoTIFF of slices to cut through",
               basic=True, files=ANY_FILE),
        Option("--modelled RESPONSE", "Response",
               "a response; the pseudosections are then observed, modelled and residual",
               files=ANY_FILE),
        Option("--colour COLUMN", "Column that colours the phase tensors",
               "such as phi_min_deg or phi_max_deg; default: beta_deg, the skew", basic=True),
        Option("--range LOW HIGH", "Range of the colours, low and high",
               "the ends of the colours of --colour, or else of the first panel",
               type=float, dest="colour_range"),
        Option("--max-depth M", "Bottom of the model's cut (m)",
               "the bottom of the cut; default: a third of the line's length", type=float),
        *shared.drawing(
            f"from {', '.join(SECTION_PANELS)}, or all; or any column, also after modelled_ or "
            f"residual_; default: {', '.join(USUAL_SECTION_PANELS)}"
        ),
        *shared.placing("CRS of the origin", "the CRS of --origin", basic=False),
    ],
)  # fmt: skip


def run(options: Namespace, reporter: Reporter) -> None:
    shared.check_figure(options.output, options.dpi)
    survey, model = shared.survey_of(options, reporter.progress), options.model
    if model and not model.lower().endswith((".tif", ".tiff")):
        model = mtgis.load_grid(model, progress=reporter.progress, **shared.placing_of(options))
    elif shared.placing_of(options):
        raise UsageError("--data and --origin place a grid file, given as --model")
    figure = mtgis.section_figure(
        survey,
        line=options.line,
        width_m=options.width_m,
        panels=options.panels,
        rotation_deg=options.rotate,
        model=model,
        depth_m=options.max_depth,
        title=options.title,
        modelled=shared.response_of(options, reporter.progress) if options.modelled else None,
        colour=options.colour,
        colour_range=options.colour_range,
    )
    reporter.wrote([mtgis.save_figure(figure, options.output, options.dpi)])
