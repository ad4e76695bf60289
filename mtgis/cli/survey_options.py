"""The options of ``mtgis map``, ``mtgis info`` and ``mtgis convert``."""

from argparse import ArgumentParser

from mtgis.cli import values
from mtgis.cli.shared_options import add_glyph_options, add_survey_options
from mtgis.layers.catalog import LAYERS


def add_map_options(parser: ArgumentParser) -> None:
    """Add the options of ``mtgis map``."""
    add = parser.add_argument
    add("-o", "--output", required=True, metavar="OUT", help=".gpkg, .shp, .geojson or .kml")
    add(
        "--periods",
        type=values.numbers,
        metavar="S,S",
        help="default: shared ones, else 1-2-5 series",
    )
    add("--layers", metavar="A,B|all", help=f"from {', '.join(LAYERS)}")
    add_survey_options(parser)
    add_glyph_options(parser)

    add = parser.add_argument_group("quality").add_argument
    text = "leave out tensors with a larger relative error, and tippers with a larger absolute one"
    add("--max-error", type=float, metavar="X", help=text)
    add("--max-tipper-error", type=float, metavar="X", help="another limit for tippers")

    add = parser.add_argument_group("bands and fits").add_argument
    add("--bands", type=values.numbers, metavar="S,S", help="the bands' ends; default: each decade")
    add("--joint", action="store_true", help="decompose all stations with one strike a band")
    for flag, key, unit, text in (
        ("--error-floor", "error_floor", "X", "the least relative error in fits; default: 0.02"),
        ("--conductance-depth", "conductance_depth_m", "M", "default: 10000"),
        ("--graphite", "graphite_conductivity", "S/M", "its conductivity; default: 10000"),
        ("--fluid", "fluid_conductivity", "S/M", "its conductivity; default: 3"),
        ("--phase-fraction", "phase_fraction", "X", "their share of the volume; default: 0.01"),
    ):
        add(flag, dest=key, type=float, metavar=unit, help=text)


def add_info_options(parser: ArgumentParser) -> None:
    """Add the options of ``mtgis info``."""
    text = "for each station, tell what its file says and what was done to reach true north"
    parser.add_argument("--explain", action="store_true", help=text)
    add_survey_options(parser)


def add_convert_options(parser: ArgumentParser) -> None:
    """Add the options of ``mtgis convert``."""
    add = parser.add_argument
    add("--format", required=True, choices=("edi", "modem", "csv"))
    add("-o", "--output", required=True, metavar="OUT", help="a folder for edi, else a file")
    add("--periods", type=values.numbers, metavar="S,S", help="interpolate; default: as measured")
    add("--undistort", action="store_true", help="write Hauck's undistorted 1D curves")
    add_survey_options(parser)
