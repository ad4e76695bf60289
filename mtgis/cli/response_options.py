"""The options of ``mtgis model response``, ``mtgis thinsheet`` and ``mtgis compare``."""

from argparse import ArgumentParser

from mtgis.cli import values
from mtgis.cli.shared_options import add_glyph_options, add_placing_options, add_survey_options
from mtgis.layers.catalog import COMPARED


def _add_stations(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("-o", "--output", required=True, metavar="OUT.dat", help="a ModEM data file, in true north")
    text = "the survey, or ModEM data with X and Y; default: the file's own"
    add("--stations", "--survey", dest="survey", nargs="+", metavar="INPUT", help=text)
    text = "default: the file's, else as for a map"
    add("--periods", type=values.numbers, metavar="S,S", help=text)
    text = "override a value of the file, such as background.0.resistivity=300; repeatable"
    add("--set", type=values.setting, action="append", default=[], metavar="KEY=VALUE", help=text)
    add("--strict", action="store_true", help="fail, rather than skip a broken survey file")


def add_response_options(parser: ArgumentParser) -> None:
    """Add the options of ``mtgis model response``."""
    add = parser.add_argument
    add("model", metavar="MODEL", help="a model file, or a ModEM, Mackie or WinGLink grid")
    _add_stations(parser)
    text = "by cell centre, or by mean conductivity; default: as in the model file"
    add("--fill", choices=("centre", "average"), help=text)
    add("--refine", type=int, default=1, metavar="N", help="split each cell by N along each axis")
    text = "a response for each value, such as body.NAME.resistivity=1,3,10; repeatable"
    add("--series", type=values.series, action="append", default=[], metavar="KEY=A,B", help=text)
    text = "solve also with each cell split by N, or on another file's grid, and compare the two"
    add("--second-grid", metavar="N|FILE", help=text)
    add("--estimate", action="store_true", help="only say what time and memory it would take")

    add = parser.add_argument_group("solving").add_argument
    add("--workers", type=int, metavar="N", help="processes; default: one for each core")
    add("--scheduler", metavar="ADDRESS", help="of a Dask cluster, such as tcp://localhost:8786")
    add("--tolerance", type=float, metavar="X", help="of the residual; default: 1e-5")
    add("--iterations", dest="max_iterations", type=int, metavar="N", help="default: up to 100")
    text = "keep the solves here for good; default: in OUT.dat.solves, until all are done"
    add("--store", metavar="DIR", help=text)
    add_placing_options(
        parser.add_argument_group("placing a grid file").add_argument, "of --origin"
    )


def add_sheet_options(parser: ArgumentParser) -> None:
    """Add the options of ``mtgis thinsheet``."""
    parser.add_argument("sheet", metavar="SHEET.toml", help="layers, and any strips on them")
    _add_stations(parser)


def add_compare_options(parser: ArgumentParser) -> None:
    """Add the options of ``mtgis compare``. Those of reading are for the observed survey."""
    add_survey_options(parser, "OBSERVED")
    add = parser.add_argument
    add("modelled", metavar="MODELLED", help="a response, or any other survey")
    text = ".gpkg, .shp or .geojson; .csv for the table of misfit alone"
    add("-o", "--output", required=True, metavar="OUT", help=text)
    add("--periods", type=values.numbers, metavar="S,S", help="default: the modelled ones")
    add("--layers", metavar="A,B", help=f"from {', '.join(COMPARED)}; default: all")
    text = "scale each station's modelled Ex and Ey to the level of the observed curves"
    add("--static-shift", action="store_true", help=text)
    add("--error-floor", type=float, metavar="X", help="a share of √|Zxy Zyx|; default: 0.05")
    add("--tipper-error-floor", type=float, metavar="X", help="default: 0.03")
    add_glyph_options(parser)
