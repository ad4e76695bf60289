"""The options that several commands have, and how their values reach the library."""

from argparse import Namespace
from collections.abc import Sequence
from copy import copy
from pathlib import Path
from typing import Any

import mtgis
from mtgis.base.manifest import read_manifest
from mtgis.base.progress import Progress
from mtgis.base.staging import check_writable
from mtgis.cartography.catalog import SECTION_FILES
from mtgis.cli import values
from mtgis.cli.command import ANY_FILE, Option, output, section, switch
from mtgis.cli.values import given

LAYER_FILES = "GeoPackage (*.gpkg);;Shapefiles (*.shp);;GeoJSON (*.geojson)"
FIGURES = "PDF (*.pdf);;PNG (*.png);;SVG (*.svg)"
TABLES = f"Tables (*.csv *.txt *.tsv *.dat *.xlsx);;{ANY_FILE}"
SLICE_FILES = ("{stem}_conductance.tif", "{stem}_grid.gpkg")
SLICE_LAYERS = ("slices", "model_conductance", "model_grid")

# fmt: off
EDITS = Option("--edits TABLE", "Table of edits",
               "masks, shifts and drops to apply, in place of those that a GeoPackage or a model "
               "file has; none applies none", files=TABLES)
READING = section(
    "reading a survey",
    copy(EDITS),
    Option("--stations TABLE", "Station table",
           "a table (CSV, text or xlsx) that supplies or corrects positions, frames and units",
           files=TABLES),
    Option("--stations-crs CRS", "CRS of the station table",
           "the table's CRS, such as EPSG:31468; gk takes the German zone from the eastings",
           kind="crs"),
    Option("--declination DEG|igrf", "Declination (° east, or igrf)",
           "degrees east, for files whose north is magnetic; igrf uses each station's place and "
           "year"),
    Option("--frame [STATION=]FRAME", "Frames in place of the files', one a line",
           "in place of the file's frame: the true azimuth of its x axis; geographic or magnetic "
           "for the north of its own angles; or magnetic+DEG", many=True),
    Option("--unit [STATION=]UNIT", "Units in place of the files', one a line",
           "in place of the file's unit: ohm, field for (mV/km)/nT, m/s, or auto; for a file of "
           "resistivities ohm-m, ln or log10", many=True),
    Option("--mend [STATION=]FIX", "Corrections, such as auto or junk, one a line",
           "correct phases in the wrong quadrant: auto, conjugate, or a reversed channel (ex, ey, "
           "hx, hy, hz); junk leaves out values that no earth gives; join several with +",
           many=True),
    Option("--e-azimuth [STATION=]DEG", "Electrodes from the magnetometer (°), one a line",
           "the electrodes' x axis, clockwise from the magnetometer's, in place of what the file "
           "says", many=True),
    switch("--merge", "Merge runs of one name", "merge runs of one name that lie within 500 m"),
    Option("--merge-within M", "Merge runs within (m)",
           "merge runs that lie this close together, whatever their names",
           dest="merge_within_m", type=float),
    switch("--strict", "Fail on any fault", "stop at a broken file; by default it is skipped"),
)
COLOURS = section(
    "colours",
    Option("--colour COLUMN", "Column that colours the symbols",
           "any column of numbers, such as beta_deg, phi_min_deg, anisotropy or rms; "
           "LAYER=COLUMN for one layer alone", basic=True),
    Option("--range LOW HIGH", "Range of the colours, low and high",
           "the ends of the colours, to compare maps; default: round values from the data",
           basic=True, type=float, dest="colour_range"),
    Option("--arrow-parts", "Arrows to show", "the real arrows, the imaginary ones, or both",
           choices=("both", "real", "imag")),
)
MAP_CRS = Option("--crs CRS", "CRS (empty: UTM)",
                 "the map's CRS: utm (default), gk, or a projected one such as EPSG:28353",
                 basic=True, kind="crs", default="utm")
GLYPHS = (
    *section(
        "symbols",
        copy(MAP_CRS),
        Option("--arrows", "Convention of the arrows",
               "real arrows point away from conductors (wiese, default) or towards them",
               basic=True, choices=("wiese", "parkinson"), default="wiese"),
        Option("--size M", "Room for a symbol (m)",
               "the room for one symbol on the ground; default: the median distance to the nearest "
               "station", type=float),
        Option("--arrow-length M", "Length of an arrow of 1 (m)",
               "the length of an arrow of magnitude 1; default: 3 times the size", type=float),
    ),
    *section(
        "stars",
        Option("--star-scale", "Stars: scale of the rays",
               "how a ray's length follows the conductivity; default: log",
               choices=("log", "linear"), default="log"),
        Option("--star-range LOW,HIGH", "Stars: range of the rays (S/m)",
               "the conductivities in S/m of a ray of no length and of full length; default: from "
               "the data", type=values.numbers),
        Option("--star-first-depth M", "Stars: first depth (m)",
               "the shallowest depth; default: 100", type=float),
        Option("--star-per-decade N", "Stars: depths in a decade",
               "depths in a decade; default: 3", type=int),
        Option("--star-depths N", "Stars: number of depths",
               "depths in all; default: 18", type=int),
        Option("--star-rays N", "Stars: number of rays", "directions; default: 24", type=int),
        Option("--star-weight N", "Stars: exponent of the weight",
               "n of the weight 1/(1+x^n), where x is the relative error; default: 2", type=float),
    ),
    *COLOURS,
)
SLICING = section(
    "GeoTIFF",
    Option("--pixel M", "Pixel (m)",
           "the pixel's size; default: 1/2 to 1/8 of the finest cell", dest="pixel_m", type=float),
    Option("--conductance M,M", "Depths of the conductance (m)",
           "a band of conductance between each two depths; default: 0,10000",
           dest="conductance_depths", type=values.depths),
)
FILLING = (
    Option("--fill", "Filling",
           "a cell gets the resistivity at its centre, or its mean conductivity; default: as in "
           "the model file", basic=True, choices=("centre", "average")),
    Option("--refine N", "Split each cell by", "split each cell into N along each axis",
           type=int, default=1),
)
OVERRIDES = Option("--set KEY=VALUE", "Overrides KEY=VALUE, one a line",
                   "use another value than the file's, such as background.0.resistivity=300 or "
                   "body.NAME.top_m=800", many=True, type=values.setting)
STRICT = switch("--strict", "Fail on any fault", "stop at a broken survey file")
TITLE = Option("--title TEXT", "Title", "the title above the panels", basic=True)
DPI = Option("--dpi N", "Resolution (dpi)", "dots per inch; default: 200", type=float, default=200)
MODEL_FILE = Option("MODEL.toml", "Model file", "from 'mtgis model new'",
                    dest="model", files="Model files (*.toml)")
PROFILE_FILE = Option("PROFILE", "2D model",
                      "a profile file, a section's GeoPackage, or a 2D model of ModEM",
                      dest="profile", files=ANY_FILE)
WIDTH = Option("--width M", "Greatest distance from the line (m)",
               "leave out stations further from the line; default: 1/20 of a given line's length",
               basic=True, type=float, dest="width_m")
TIPPER_FLOOR = Option("--tipper-error-floor X", "Least error of a tipper",
                      "the least error of a tipper; default: 0.03", type=float)
GEOPACKAGE = Option("SURVEY.gpkg", "GeoPackage from mtgis", "a GeoPackage that mtgis wrote",
                    dest="geopackage", files="GeoPackage (*.gpkg)")


def survey(name: str = "INPUT", label: str = "Survey files") -> Sequence[Option]:
    """Return the survey's files, and the ways to read them."""
    text = "files, folders, patterns, a ZIP, or a GeoPackage from 'mtgis map'"
    return Option(f"{name}...", label, text, dest="inputs", kind="inputs"), *READING


def periods(help: str) -> Option:
    """Return the option ``--periods``."""
    label = "Periods (s), such as 0.1,1,10"
    return Option("--periods S,S", label, help, basic=True, type=values.numbers)


def drawing(panels: str) -> Sequence[Option]:
    """Return the options of a figure of curves or sections."""
    return (
        output("FILE", "the figure: .png, .pdf or .svg", FIGURES),
        Option("--panels A,B", "Panels", panels, basic=True),
        Option("--rotate DEG", "x axis (° from true north)",
               "the azimuth of x for xy, yx and the tipper; default: true north",
               basic=True, type=float, default=0),
        TITLE, DPI, *survey(),
    )


def responding() -> Sequence[Option]:
    """Return where and at which periods a response is wanted."""
    return (
        output("OUT.dat", "the response, as ModEM data in true north", "ModEM data (*.dat)"),
        Option("--stations --survey INPUT...", "Stations (empty: the file's)",
               "a survey, or ModEM data with X and Y; default: the file's own",
               basic=True, kind="files", dest="survey"),
        periods("the periods in s; default: the file's, else as for a map"),
        EDITS, OVERRIDES, STRICT,
    )


def placing(crs_label: str, crs_help: str, basic: bool) -> Sequence[Option]:
    """Return the ways to find a grid file's place on the map."""
    return section(
        "placing a grid file",
        Option("--data MODEM.dat", "ModEM data file of the grid file",
               "the grid's data file, whose stations give its place", basic=basic, files=ANY_FILE),
        Option("--crs CRS", crs_label, crs_help, basic=basic, kind="crs"),
        Option("--origin E N", "Easting and northing of X = Y = 0",
               "in place of --data: the easting and northing, in --crs, of X = Y = 0", type=float),
        Option("--rotation DEG", "With the origin: X axis (° from grid north)",
               "with --origin: the X axis, clockwise from grid north; default: the file's rotation",
               dest="rotation_deg", type=float),
    )
# fmt: on


def placing_of(options: Namespace) -> dict[str, Any]:
    """Return the values of `placing`, as `read_grid` takes them."""
    return given(options, "data", "crs", "origin", "rotation_deg")


def reading_of(options: Namespace) -> dict[str, Any]:
    """Return the values of `READING`, as `read_survey` takes them."""
    return given(options, *(option.dest for option in READING))


def survey_of(options: Namespace, progress: Progress, **more: Any) -> "mtgis.Survey":
    """Return the survey of a command's INPUT."""
    if getattr(options, "output", None) and Path(options.output).is_file():
        tables = map(Path, filter(None, (options.stations, options.edits)))
        check_writable([Path(options.output)], [path for path in tables if path.suffix != ".gpkg"])
    return mtgis.read_survey(options.inputs, progress=progress, **reading_of(options), **more)


def response_of(options: Namespace, progress: Progress) -> "mtgis.Survey":
    """Return the modelled survey, whose stations need no positions."""
    from mtgis.survey.reading import positions_optional

    path = Path(options.modelled)
    if path.suffix.lower() == ".gpkg" and "section_cells" in read_manifest(path):
        options.modelled = path.with_name(SECTION_FILES[0].format(stem=path.stem))
    with positions_optional():
        return mtgis.read_survey(options.modelled, strict=options.strict, progress=progress)


def map_options_of(options: Namespace, **more: Any) -> "mtgis.MapOptions":
    """Return the values of `GLYPHS`, with `more`."""
    grid = {
        "first_depth_m": options.star_first_depth,
        "per_decade": options.star_per_decade,
        "depth_count": options.star_depths,
        "ray_count": options.star_rays,
        "weight_exponent": options.star_weight,
    }
    return mtgis.MapOptions(
        size_m=options.size,
        arrow_length_m=options.arrow_length,
        star_grid=mtgis.StarGrid(**{k: value for k, value in grid.items() if value is not None}),
        **given(options, "crs", "periods", "arrows", "star_scale", "star_range"),
        **colours_of(options),
        **more,
    )


def colours_of(options: Namespace) -> dict[str, Any]:
    """Return the values of `COLOURS`."""
    return given(options, *(option.dest for option in COLOURS))


def check_figure(path: str, dpi: float) -> None:
    """Refuse a figure's name or resolution before any work is done."""
    from mtgis.figures.maps import check_figure_output

    check_figure_output(path, dpi)
