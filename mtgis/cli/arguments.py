"""The table of commands. Nothing heavy is imported, so that ``--help`` is instant."""

from argparse import SUPPRESS, ArgumentParser
from collections.abc import Callable, Mapping
from typing import NamedTuple, NoReturn

from mtgis.base.version import __version__
from mtgis.cli import figure_options, model_options, response_options, sp_options, survey_options
from mtgis.cli.process_options import add_process_options
from mtgis.errors import UsageError


class _Command(NamedTuple):
    """It is run by ``run_<name>`` in the `module` of this package."""

    summary: str
    add_options: Callable[[ArgumentParser], object]
    module: str = ""


def _add_model_commands(parser: ArgumentParser) -> None:
    _add_commands(parser, "action", _MODEL_COMMANDS)


def _add_demo_options(parser: ArgumentParser) -> None:
    parser.add_argument("folder", nargs="?", default="demo", metavar="DIR", help="default: demo")


_COMMANDS = {
    "map": _Command(
        "turn a survey into styled GIS layers", survey_options.add_map_options, "map_command"
    ),
    "figure": _Command(
        "draw a report map from a GeoPackage", figure_options.add_figure_options, "figure_commands"
    ),
    "plot": _Command(
        "draw a station's sounding curves, strikes and stars",
        figure_options.add_plot_options,
        "figure_commands",
    ),
    "section": _Command(
        "draw pseudosections, ellipses and a model along a line",
        figure_options.add_section_options,
        "figure_commands",
    ),
    "raster": _Command(
        "interpolate a quantity of the stations to a GeoTIFF",
        figure_options.add_raster_options,
        "figure_commands",
    ),
    "info": _Command(
        "list a survey's stations, periods, frames and warnings",
        survey_options.add_info_options,
        "survey_commands",
    ),
    "convert": _Command(
        "write a survey as EDI, ModEM data or CSV",
        survey_options.add_convert_options,
        "survey_commands",
    ),
    "process": _Command(
        "estimate transfer functions from recorded fields", add_process_options, "process_command"
    ),
    "sp": _Command(
        "tie self-potential readings into a network, and map them",
        sp_options.add_sp_options,
        "sp_commands",
    ),
    "columns": _Command(
        "show how the columns of self-potential tables are read",
        sp_options.add_columns_options,
        "sp_commands",
    ),
    "model": _Command(
        "turn drawn bodies into 3D grids and responses, and map grids", _add_model_commands
    ),
    "thinsheet": _Command(
        "compute the response of a thin sheet over anisotropic layers",
        response_options.add_sheet_options,
        "response_commands",
    ),
    "compare": _Command(
        "map an observed and a modelled survey, and their misfit",
        response_options.add_compare_options,
        "response_commands",
    ),
    "demo": _Command(
        "write the synthetic sample project, with pictures", _add_demo_options, "help_commands"
    ),
    "doctor": _Command("show versions and what is missing", lambda _: None, "help_commands"),
}
_MODEL_COMMANDS = {
    "new": _Command(
        "propose a grid for a survey, with an empty file of bodies",
        model_options.add_new_options,
        "model_commands",
    ),
    "edit": _Command(
        "show or change a model file's values, and draw its grid",
        model_options.add_edit_options,
        "model_commands",
    ),
    "export": _Command(
        "fill the grid with the bodies, and write it",
        model_options.add_export_options,
        "model_commands",
    ),
    "import": _Command(
        "write a grid file as georeferenced depth slices",
        model_options.add_import_options,
        "model_commands",
    ),
    "response": _Command(
        "compute a model's 3D response at a survey's stations",
        response_options.add_response_options,
        "response_commands",
    ),
}


class _Parser(ArgumentParser):
    def error(self, message: str) -> NoReturn:
        usage = self.format_help() if message.endswith(": COMMAND") else self.format_usage()
        raise UsageError(f"{message}\n{usage.rstrip()}")


def build_parser() -> ArgumentParser:
    """Return the parser of the whole command line. Its result's `run` names module and function."""
    parser = _Parser(
        prog="mtgis", description="Magnetotelluric surveys as map layers.", allow_abbrev=False
    )
    parser.add_argument("--version", action="version", version=f"mtgis {__version__}")
    _add_json(parser)
    _add_commands(parser, "command", _COMMANDS)
    return parser


def _add_json(parser: ArgumentParser) -> None:
    text = "print progress, warnings and results as JSON lines"
    parser.add_argument("--json", action="store_true", default=SUPPRESS, help=text)


def _add_commands(parser: ArgumentParser, key: str, commands: Mapping[str, _Command]) -> None:
    group = parser.add_subparsers(dest=key, metavar="COMMAND", required=True)
    for name, (summary, add_options, module) in commands.items():
        description = f"{summary[0].upper()}{summary[1:]}."
        command = group.add_parser(name, help=summary, description=description, allow_abbrev=False)
        command.set_defaults(run=(module, f"run_{name}"))
        add_options(command)
        _add_json(command)
