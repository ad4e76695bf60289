"""The commands and their options. Nothing heavy is imported, so that ``--help`` is instant."""

from argparse import SUPPRESS, ArgumentParser, ArgumentTypeError, BooleanOptionalAction
from collections.abc import Callable
from typing import Any, NoReturn

from mtgis.catalog import GRID_FORMATS, LAYERS, PLOT_PANELS, SECTION_PANELS
from mtgis.errors import UsageError
from mtgis.version import __version__


class _Parser(ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise UsageError(f"{message}\n{self.format_usage().rstrip()}")


def _numbers(text: str) -> list[float]:
    try:
        values = [float(word) for word in text.split(",")]
    except ValueError:
        values = []
    if not values or not all(0 < value < float("inf") for value in values):
        raise ArgumentTypeError(f"{text!r} is not a list of positive numbers, such as 0.1,1,10")
    return values


def _depths(text: str) -> list[float]:
    try:
        return [float(word) for word in text.split(",")]
    except ValueError:
        raise ArgumentTypeError(f"{text!r} is not a list of depths, such as 0,10000") from None


def _setting(text: str) -> tuple[str, Any]:
    """Return the key and value of KEY=VALUE. A value that is no TOML is a text."""
    import tomllib

    key, equals, value = text.partition("=")
    if not equals or not key.strip():
        raise ArgumentTypeError(f"{text!r} is not KEY=VALUE, such as grid.rotation_deg=30")
    try:
        return key.strip(), tomllib.loads(f"value = {value}")["value"]
    except tomllib.TOMLDecodeError:
        return key.strip(), value.strip() or None


def _heading(text: str) -> tuple[str, str]:
    column, _, heading = text.partition("=")
    if not heading.strip():
        raise ArgumentTypeError(f"{text!r} must name a column, and its text after =")
    return column.strip().lower(), heading


def build_parser() -> ArgumentParser:
    """Return the parser of the whole command line."""
    parser = _Parser(
        prog="mtgis", description="Magnetotelluric surveys as map layers.", allow_abbrev=False
    )
    parser.add_argument("--version", action="version", version=f"mtgis {__version__}")
    _add_json(parser)
    _add_commands(
        parser,
        "command",
        ("map", "turn a survey into styled GIS layers", _map_options),
        ("figure", "draw a report map from a GeoPackage", _figure_options),
        ("plot", "draw a station's sounding curves, strikes and stars", _plot_options),
        ("section", "draw pseudosections, ellipses and a model along a line", _section_options),
        ("raster", "interpolate a quantity of the stations to a GeoTIFF", _quantity_options),
        ("info", "list a survey's stations, periods, frames and warnings", _survey_options),
        ("convert", "write a survey as EDI, ModEM data or CSV", _convert_options),
        ("sp", "tie self-potential readings into a network, and map them", _sp_options),
        ("columns", "show how the columns of self-potential tables are read", _columns_options),
        ("model", "turn drawn bodies into 3D grids, and put grids on the map", _model_commands),
        ("demo", "write the synthetic sample project, with pictures", _demo_options),
        ("doctor", "show versions and what is missing", lambda _: None),
    )
    return parser


def _add_json(parser: ArgumentParser) -> None:
    text = "print progress, warnings and results as JSON lines"
    parser.add_argument("--json", action="store_true", default=SUPPRESS, help=text)


def _add_commands(
    parser: ArgumentParser, key: str, *commands: tuple[str, str, Callable[[ArgumentParser], None]]
) -> None:
    group = parser.add_subparsers(dest=key, metavar="COMMAND", required=True)
    for name, summary, add_options in commands:
        description = f"{summary[0].upper()}{summary[1:]}."
        command = group.add_parser(name, help=summary, description=description, allow_abbrev=False)
        add_options(command)
        _add_json(command)


def _survey_options(parser: ArgumentParser) -> None:
    text = "files, folders, patterns, a ZIP, or a GeoPackage from 'mtgis map'"
    parser.add_argument("inputs", nargs="+", metavar="INPUT", help=text)
    add = parser.add_argument_group("reading").add_argument
    add("--stations", metavar="TABLE", help="CSV, text or xlsx that supplies or corrects positions")
    add("--stations-crs", metavar="CRS", help="the table's CRS, such as EPSG:31468, or gk")
    add("--declination", metavar="DEG|igrf", help="degrees east, for files whose north is magnetic")
    add(
        "--mend",
        action="append",
        default=[],
        metavar="[STATION=]FIX",
        help="correct phases in the wrong quadrant: auto, conjugate, or a reversed channel (ex, "
        "ey, hx, hy, hz); join several with +; may be repeated",
    )
    text = "the electrodes' x axis, clockwise from the magnetometer's; may be repeated"
    add("--e-azimuth", action="append", default=[], metavar="[STATION=]DEG", help=text)
    add("--merge", action="store_true", help="merge runs of one name, by the smaller error")
    text = "merge runs that lie this close together, whatever their names"
    add("--merge-within", dest="merge_within_m", type=float, metavar="M", help=text)
    add("--strict", action="store_true", help="fail, rather than skip a broken file")


def _map_options(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("-o", "--output", required=True, metavar="OUT", help=".gpkg, .shp, .geojson or .kml")
    add("--crs", default="utm", help="utm (default), gk, or a projected CRS such as EPSG:28353")
    add("--periods", type=_numbers, metavar="S,S", help="default: shared ones, else 1-2-5 series")
    add("--layers", metavar="A,B|all", help=f"from {', '.join(LAYERS)}")
    add("--arrows", choices=("wiese", "parkinson"), default="wiese", help="default: wiese")
    _survey_options(parser)

    add = parser.add_argument_group("quality and size").add_argument
    text = "leave out tensors with a larger relative error, and tippers with a larger absolute one"
    add("--max-error", type=float, metavar="X", help=text)
    add("--max-tipper-error", type=float, metavar="X", help="another limit for tippers")
    add("--size", type=float, metavar="M", help="room for a glyph; default: the station spacing")
    add("--arrow-length", type=float, metavar="M", help="of magnitude 1; default: 3 times the size")

    add = parser.add_argument_group("bands and fits").add_argument
    add("--bands", type=_numbers, metavar="S,S", help="the bands' ends; default: each decade")
    add("--joint", action="store_true", help="decompose all stations with one strike a band")
    for flag, key, unit, text in (
        ("--error-floor", "error_floor", "X", "the least relative error in fits; default: 0.02"),
        ("--conductance-depth", "conductance_depth_m", "M", "default: 10000"),
        ("--graphite", "graphite_conductivity", "S/M", "its conductivity; default: 10000"),
        ("--fluid", "fluid_conductivity", "S/M", "its conductivity; default: 3"),
        ("--phase-fraction", "phase_fraction", "X", "their share of the volume; default: 0.01"),
    ):
        add(flag, dest=key, type=float, metavar=unit, help=text)

    add = parser.add_argument_group("stars").add_argument
    add("--star-scale", choices=("log", "linear"), default="log", help="ray length; default: log")
    add("--star-range", type=_numbers, metavar="LOW,HIGH", help="S/m of no and of full length")
    add("--star-first-depth", type=float, metavar="M", help="default: 100")
    add("--star-per-decade", type=int, metavar="N", help="depths a decade; default: 3")
    add("--star-depths", type=int, metavar="N", help="depths in all; default: 18")
    add("--star-rays", type=int, metavar="N", help="directions; default: 24")
    add("--star-weight", type=float, metavar="N", help="n of the weight 1/(1+x^n); default: 2")


def _figure_options(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("geopackage", metavar="SURVEY.gpkg", help="from 'mtgis map' or 'mtgis sp'")
    add("-o", "--output", required=True, metavar="MAP", help=".png, .pdf or .svg")
    for name, unit in (("period", "S"), ("depth", "M")):
        text = f"a panel for each {name}"
        add(f"--{name}", type=_numbers, action="extend", metavar=f"{unit},{unit}", help=text)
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
    _survey_options(parser)


def _plot_options(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("--station", metavar="NAME", help="without one, the strike roses of the whole survey")
    add("--undistort", action="store_true", help="draw Hauck's undistorted 1D curves")
    _drawing_options(parser, PLOT_PANELS)


def _section_options(parser: ArgumentParser) -> None:
    add = parser.add_argument
    text = "a vector file, or 'LINESTRING (lon lat, lon lat)'; default: fitted to the stations"
    add("--line", metavar="FILE", help=text)
    text = "leave out stations further from the line; default: 1/20 of a given line's length"
    add("--width", type=float, metavar="M", help=text)
    add("--model", metavar="FILE", help="a model file or a grid file to cut through")
    add("--data", metavar="MODEM.dat", help="the data file that places a grid file")
    add("--max-depth", type=float, metavar="M", help="of the cut; default: half the line's length")
    _drawing_options(parser, SECTION_PANELS)


def _quantity_options(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("geopackage", metavar="SURVEY.gpkg", help="from 'mtgis map'")
    add("-o", "--output", required=True, metavar="MAP.tif")
    add("--layer", required=True, choices=[name for name in LAYERS if LAYERS[name].geometry])
    add("--column", required=True, metavar="NAME", help="such as rho_mean or phi_min_deg")
    add("--period", type=float, metavar="S", help="default: the one that QGIS shows first")
    add("--depth", type=float, metavar="M", help="for the stars")
    text = "choose among a station's rows, such as part=imag; may be repeated"
    add("--where", type=_heading, action="append", default=[], metavar="COLUMN=VALUE", help=text)
    add("--pixel", type=float, metavar="M", help="default: at most 1/8 of the reach")
    text = "the raster is blank beyond this distance; default: two station spacings"
    add("--blank", dest="blank_m", type=float, metavar="M", help=text)


def _convert_options(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("--format", required=True, choices=("edi", "modem", "csv"))
    add("-o", "--output", required=True, metavar="OUT", help="a folder for edi, else a file")
    add("--periods", type=_numbers, metavar="S,S", help="interpolate; default: as measured")
    add("--undistort", action="store_true", help="write Hauck's undistorted 1D curves")
    _survey_options(parser)


def _demo_options(parser: ArgumentParser) -> None:
    parser.add_argument("folder", nargs="?", default="demo", metavar="DIR", help="default: demo")


def _sp_options(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("table", metavar="TABLE", help="compass-and-tape steps, or points with coordinates")
    add("-o", "--output", required=True, metavar="OUT", help=".gpkg, .shp or .geojson")
    add("--nodes", metavar="TABLE", help="coordinates of nodes, and the reference potential")
    add("--crs", default="utm", help="of the map, and of eastings and northings: EPSG:n, gk or utm")
    add("--table-crs", metavar="CRS", help="of the tables' coordinates, if it is another")
    text = "a column that has another name, such as dv_mv=Spannung; may be repeated"
    add("--column", type=_heading, action="append", default=[], metavar="COLUMN=HEADING", help=text)
    add("--north", choices=("true", "magnetic", "grid"), help="of the bearings; default: true")
    add("--declination", metavar="DEG|igrf", help="degrees east; makes the bearings magnetic")
    add("--year", type=int, help="of the survey, for --declination igrf")
    add("--leapfrog", action="store_true", help="every second reading has the other sign")
    add("--strict", action="store_true", help="fail on a gross misclosure")
    add("--wiggles", choices=("across", "strike"), default="across", help="their direction")
    for flag, key, unit, text in (
        ("--reading-error", "reading_error_mv", "MV", "of one reading; default: estimated"),
        ("--strike", "strike_deg", "DEG", "from true north; default: through the minima"),
        ("--wiggle-scale", "wiggle_scale", "M", "metres for one mV"),
        ("--wiggle-base", "wiggle_base_mv", "MV", "the potential on the profile; default: median"),
        ("--min-amplitude", "least_amplitude_mv", "MV", "of a minimum"),
        ("--contour", "contour_mv", "MV", "the contours' interval"),
        ("--pixel", "pixel_m", "M", "of the raster"),
        ("--blank", "blank_m", "M", "the raster is blank beyond this distance from a reading"),
    ):
        add(flag, dest=key, type=float, metavar=unit, help=text)
    text = "interpolate as if distances along the strike were N times shorter"
    add("--stretch", type=float, default=1, metavar="N", help=text)


def _columns_options(parser: ArgumentParser) -> None:
    parser.add_argument("table", metavar="TABLE", help="of steps or of points")
    parser.add_argument("--nodes", metavar="TABLE", help="of the nodes")


def _model_commands(parser: ArgumentParser) -> None:
    _add_commands(
        parser,
        "action",
        ("new", "propose a grid for a survey, with an empty file of bodies", _new_options),
        ("edit", "show or change a model file's values, and draw its grid", _edit_options),
        ("export", "fill the grid with the bodies, and write it", _export_options),
        ("import", "write a grid file as georeferenced depth slices", _import_options),
    )


def _new_options(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("-o", "--output", required=True, metavar="MODEL.toml")
    add("--crs", default="utm", help="utm (default), gk, or a projected CRS")
    add("--periods", type=_numbers, metavar="S,S", help="to be modelled; default: as for a map")
    add("--cell", type=float, metavar="M", help="default: about half the station spacing")
    add("--rotation", type=float, default=0, metavar="DEG", help="clockwise from grid north")
    add("--elevation", metavar="RASTER", help="for air and sea cells")
    add("--force", action="store_true", help="replace the model file; never the bodies")
    _survey_options(parser)


def _edit_options(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("model", metavar="MODEL.toml")
    text = "store a value, such as grid.east_m.cell=500; repeatable"
    add("--set", type=_setting, action="append", default=[], metavar="KEY=VALUE", help=text)
    add("-o", "--output", metavar="LINES.gpkg", help="write the grid's lines to this file")


def _export_options(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("model", metavar="MODEL.toml")
    add("--format", required=True, choices=GRID_FORMATS)
    add("-o", "--output", required=True, metavar="FILE")
    text = "by cell centre, or by mean conductivity; default: as in the model file"
    add("--fill", choices=("centre", "average"), help=text)
    add("--refine", type=int, default=1, metavar="N", help="split each cell by N along each axis")
    text = "override a value, such as grid.east_m.cell=500 or body.NAME.resistivity=3; repeatable"
    add("--set", type=_setting, action="append", default=[], metavar="KEY=VALUE", help=text)
    add("--periods", type=_numbers, metavar="S,S", help="of the data file and the padding's check")
    add("--strict", action="store_true", help="fail, rather than skip a broken survey file")
    either = parser.add_mutually_exclusive_group().add_argument
    text = "in place of the model file's survey"
    either("--survey", "--stations", nargs="+", metavar="INPUT", help=text)
    either("--no-survey", action="store_true", help="export the grid alone")
    _raster_options(parser)


def _import_options(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("grid", metavar="GRIDFILE", help="a ModEM, Mackie or WinGLink model")
    add("-o", "--output", required=True, metavar="SLICES.tif")
    add("--data", metavar="MODEM.dat", help="its data file, whose stations give its place")
    add("--crs", help="of the slices: utm, gk or a projected CRS; default: the grid's, else utm")
    text = "in place of --data: the easting and northing, in --crs, of X = Y = 0"
    add("--origin", type=float, nargs=2, metavar=("E", "N"), help=text)
    add("--format", choices=GRID_FORMATS[:4], help="default: by the content")
    _raster_options(parser)


def _raster_options(parser: ArgumentParser) -> None:
    add = parser.add_argument_group("GeoTIFF").add_argument
    add("--pixel", type=float, metavar="M", help="default: 1/2 to 1/8 of the finest cell")
    text = "a band of conductance between each two depths; default: 0,10000"
    add("--conductance", type=_depths, metavar="M,M", help=text)
