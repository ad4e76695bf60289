"""The options of ``mtgis figure``, ``mtgis plot``, ``mtgis section`` and ``mtgis raster``."""

from argparse import ArgumentParser, BooleanOptionalAction

from mtgis.cli import values
from mtgis.cli.shared_options import add_survey_options
from mtgis.layers.catalog import LAYERS, PLOT_PANELS, SECTION_PANELS


def add_figure_options(parser: ArgumentParser) -> None:
    """Add the options of ``mtgis figure``."""
    add = parser.add_argument
    add("geopackage", metavar="SURVEY.gpkg", help="from 'mtgis map' or 'mtgis sp'")
    add("-o", "--output", required=True, metavar="MAP", help=".png, .pdf or .svg")
    for name, unit in (("period", "S"), ("depth", "M")):
        text = f"a panel for each {name}"
        add(f"--{name}", type=values.numbers, action="extend", metavar=f"{unit},{unit}", help=text)
    add(
        "--layers", metavar="A,B", help="default: ellipses and arrows, or stars; sp: self-potential"
    )
    text = "a raster or vector map in any CRS; may be repeated, the lowest first"
    add("--basemap", action="append", default=[], metavar="FILE", help=text)
    add("--colour-by", metavar="FIELD", help="colour the areas of vector basemaps by this field")
    add("--basemap-opacity", type=float, default=0.5, metavar="X", help="0 to 1; default: 0.5")
    text = "the part to show, in the layers' CRS; default: all stations"
    add("--extent", type=float, nargs=4, metavar=("W", "S", "E", "N"), help=text)
    add("--labels", action=BooleanOptionalAction, help="station names; default: if there is room")
    add("--profiles", action="store_true", help="stack the self-potential profiles; draw no map")
    add("--strike", type=float, metavar="DEG", help="for --profiles; default: the survey's")
    add("--title", metavar="TEXT", help="above the panels")
    add("--dpi", type=float, default=200, help="default: 200")


def _drawing_options(parser: ArgumentParser, panels: tuple[str, ...]) -> None:
    add = parser.add_argument
    add("-o", "--output", required=True, metavar="FILE", help=".png, .pdf or .svg")
    add("--panels", metavar="A,B", help=f"from {', '.join(panels)}; default: all")
    add("--rotate", type=float, default=0, metavar="DEG", help="the x axis, from true north")
    add("--title", metavar="TEXT", help="above the panels")
    add("--dpi", type=float, default=200, help="default: 200")
    add_survey_options(parser)


def add_plot_options(parser: ArgumentParser) -> None:
    """Add the options of ``mtgis plot``."""
    add = parser.add_argument
    add("--station", metavar="NAME", help="without one, the strike roses of the whole survey")
    add("--undistort", action="store_true", help="draw Hauck's undistorted 1D curves")
    add("--modelled", metavar="RESPONSE", help="a response, to draw as lines through the data")
    _drawing_options(parser, PLOT_PANELS)


def add_section_options(parser: ArgumentParser) -> None:
    """Add the options of ``mtgis section``."""
    add = parser.add_argument
    text = "a vector file, or 'LINESTRING (lon lat, lon lat)'; default: fitted to the stations"
    add("--line", metavar="FILE", help=text)
    text = "leave out stations further from the line; default: 1/20 of a given line's length"
    add("--width", type=float, metavar="M", help=text)
    add("--model", metavar="FILE", help="a model file or a grid file to cut through")
    add("--data", metavar="MODEM.dat", help="the data file that places a grid file")
    add("--max-depth", type=float, metavar="M", help="of the cut; default: half the line's length")
    _drawing_options(parser, SECTION_PANELS)


def add_raster_options(parser: ArgumentParser) -> None:
    """Add the options of ``mtgis raster``."""
    add = parser.add_argument
    add("geopackage", metavar="SURVEY.gpkg", help="from 'mtgis map'")
    add("-o", "--output", required=True, metavar="MAP.tif")
    add("--layer", required=True, choices=[name for name in LAYERS if LAYERS[name].geometry])
    add("--column", required=True, metavar="NAME", help="such as rho_mean or phi_min_deg")
    add("--period", type=float, metavar="S", help="default: the one that QGIS shows first")
    add("--depth", type=float, metavar="M", help="for the stars")
    text = "choose among a station's rows, such as part=imag; may be repeated"
    add(
        "--where",
        type=values.named("part=imag"),
        action="append",
        default=[],
        metavar="COLUMN=VALUE",
        help=text,
    )
    add("--pixel", type=float, metavar="M", help="default: at most 1/8 of the reach")
    text = "the raster is blank beyond this distance; default: two station spacings"
    add("--blank", dest="blank_m", type=float, metavar="M", help=text)
