"""The options that several commands have."""

from argparse import ArgumentParser
from collections.abc import Callable

from mtgis.cli import values


def add_survey_options(parser: ArgumentParser, metavar: str = "INPUT") -> None:
    """Add the survey's files, and the ways to read them."""
    text = "files, folders, patterns, a ZIP, or a GeoPackage from 'mtgis map'"
    parser.add_argument("inputs", nargs="+", metavar=metavar, help=text)
    add = parser.add_argument_group("reading").add_argument
    text = "CSV, text or xlsx that supplies or corrects positions, frames and units"
    add("--stations", metavar="TABLE", help=text)
    add("--stations-crs", metavar="CRS", help="the table's CRS, such as EPSG:31468, or gk")
    add("--declination", metavar="DEG|igrf", help="degrees east, for files whose north is magnetic")
    text = (
        "in place of the file's frame: the true azimuth of its x axis; geographic or magnetic for "
        "the north of its own angles; or magnetic+DEG; may be repeated"
    )
    add("--frame", action="append", default=[], metavar="[STATION=]FRAME", help=text)
    text = (
        "in place of the file's unit: ohm, field for (mV/km)/nT, m/s, or auto; for a file of "
        "resistivities ohm-m, ln or log10; may be repeated"
    )
    add("--unit", action="append", default=[], metavar="[STATION=]UNIT", help=text)
    add(
        "--mend",
        action="append",
        default=[],
        metavar="[STATION=]FIX",
        help="correct phases in the wrong quadrant: auto, conjugate, or a reversed channel (ex, "
        "ey, hx, hy, hz); junk leaves out values that no earth gives; join several with +; may be "
        "repeated",
    )
    text = "the electrodes' x axis, clockwise from the magnetometer's; may be repeated"
    add("--e-azimuth", action="append", default=[], metavar="[STATION=]DEG", help=text)
    add("--merge", action="store_true", help="merge runs of one name, by the smaller error")
    text = "merge runs that lie this close together, whatever their names"
    add("--merge-within", dest="merge_within_m", type=float, metavar="M", help=text)
    add("--strict", action="store_true", help="fail, rather than skip a broken file")


def add_glyph_options(parser: ArgumentParser) -> None:
    """Add the map's CRS, and the sizes and scales of its glyphs."""
    add = parser.add_argument_group("glyphs").add_argument
    add("--crs", default="utm", help="utm (default), gk, or a projected CRS such as EPSG:28353")
    add("--arrows", choices=("wiese", "parkinson"), default="wiese", help="default: wiese")
    add("--size", type=float, metavar="M", help="room for a glyph; default: the station spacing")
    add("--arrow-length", type=float, metavar="M", help="of magnitude 1; default: 3 times the size")

    add = parser.add_argument_group("stars").add_argument
    add("--star-scale", choices=("log", "linear"), default="log", help="ray length; default: log")
    add(
        "--star-range", type=values.numbers, metavar="LOW,HIGH", help="S/m of no and of full length"
    )
    add("--star-first-depth", type=float, metavar="M", help="default: 100")
    add("--star-per-decade", type=int, metavar="N", help="depths a decade; default: 3")
    add("--star-depths", type=int, metavar="N", help="depths in all; default: 18")
    add("--star-rays", type=int, metavar="N", help="directions; default: 24")
    add("--star-weight", type=float, metavar="N", help="n of the weight 1/(1+x^n); default: 2")


def add_placing_options(add: Callable[..., object], crs_help: str) -> None:
    """Add the ways to find a grid file's place on the map."""
    add("--data", metavar="MODEM.dat", help="its data file, whose stations give its place")
    add("--crs", help=crs_help)
    text = "in place of --data: the easting and northing, in --crs, of X = Y = 0"
    add("--origin", type=float, nargs=2, metavar=("E", "N"), help=text)
    text = "with --origin: the X axis, clockwise from grid north; default: the file's rotation"
    add("--rotation", dest="grid_rotation", type=float, metavar="DEG", help=text)
