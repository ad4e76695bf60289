"""The options of ``mtgis model new``, ``edit``, ``export`` and ``import``."""

from argparse import ArgumentParser

from mtgis.cli import values
from mtgis.cli.shared_options import add_placing_options, add_survey_options
from mtgis.layers.catalog import GRID_FORMATS


def add_new_options(parser: ArgumentParser) -> None:
    """Add the options of ``mtgis model new``."""
    add = parser.add_argument
    add("-o", "--output", required=True, metavar="MODEL.toml")
    add("--crs", default="utm", help="utm (default), gk, or a projected CRS")
    add(
        "--periods",
        type=values.numbers,
        metavar="S,S",
        help="to be modelled; default: as for a map",
    )
    add("--cell", type=float, metavar="M", help="default: about half the station spacing")
    add("--rotation", type=float, default=0, metavar="DEG", help="clockwise from grid north")
    add("--elevation", metavar="RASTER", help="for air and sea cells")
    add("--force", action="store_true", help="replace the model file; never the bodies")
    add_survey_options(parser)


def add_edit_options(parser: ArgumentParser) -> None:
    """Add the options of ``mtgis model edit``."""
    add = parser.add_argument
    add("model", metavar="MODEL.toml")
    text = "store a value, such as grid.east_m.cell=500; repeatable"
    add("--set", type=values.setting, action="append", default=[], metavar="KEY=VALUE", help=text)
    add("-o", "--output", metavar="LINES.gpkg", help="write the grid's lines to this file")


def add_export_options(parser: ArgumentParser) -> None:
    """Add the options of ``mtgis model export``."""
    add = parser.add_argument
    add("model", metavar="MODEL.toml")
    add("--format", required=True, choices=GRID_FORMATS)
    add("-o", "--output", required=True, metavar="FILE")
    text = "by cell centre, or by mean conductivity; default: as in the model file"
    add("--fill", choices=("centre", "average"), help=text)
    add("--refine", type=int, default=1, metavar="N", help="split each cell by N along each axis")
    text = "override a value, such as grid.east_m.cell=500 or body.NAME.resistivity=3; repeatable"
    add("--set", type=values.setting, action="append", default=[], metavar="KEY=VALUE", help=text)
    add(
        "--periods",
        type=values.numbers,
        metavar="S,S",
        help="of the data file and the padding's check",
    )
    add("--strict", action="store_true", help="fail, rather than skip a broken survey file")
    either = parser.add_mutually_exclusive_group().add_argument
    text = "in place of the model file's survey"
    either("--survey", "--stations", nargs="+", metavar="INPUT", help=text)
    either("--no-survey", action="store_true", help="export the grid alone")
    _raster_options(parser)


def add_import_options(parser: ArgumentParser) -> None:
    """Add the options of ``mtgis model import``."""
    add = parser.add_argument
    add("grid", metavar="GRIDFILE", help="a ModEM, Mackie or WinGLink model")
    add("-o", "--output", required=True, metavar="SLICES.tif")
    text = "of the slices: utm, gk or a projected CRS; default: the grid's, else utm"
    add_placing_options(add, text)
    add("--format", choices=GRID_FORMATS[:4], help="default: by the content")
    _raster_options(parser)


def _raster_options(parser: ArgumentParser) -> None:
    add = parser.add_argument_group("GeoTIFF").add_argument
    add("--pixel", type=float, metavar="M", help="default: 1/2 to 1/8 of the finest cell")
    text = "a band of conductance between each two depths; default: 0,10000"
    add("--conductance", type=values.depths, metavar="M,M", help=text)
