"""The parser of the command line, made from the modules in `commands`."""

import re
from argparse import SUPPRESS, ArgumentParser
from collections.abc import Sequence
from types import ModuleType
from typing import Any, NoReturn

from mtgis.base.version import __version__
from mtgis.cli import commands
from mtgis.cli.command import Option, members
from mtgis.errors import UsageError


class _Parser(ArgumentParser):
    def __init__(self, **settings: Any) -> None:
        super().__init__(allow_abbrev=False, **settings)
        # Before Python 3.13, argparse takes a southern position such as -30.5,140 for an option.
        self._negative_number_matcher = re.compile(r"-\.?\d")

    def error(self, message: str) -> NoReturn:
        usage = self.format_help() if message.endswith(": COMMAND") else self.format_usage()
        raise UsageError(f"{message}\n{usage.rstrip()}")


def build_parser(arguments: Sequence[str] = ()) -> ArgumentParser:
    """Return the parser: of the command that the arguments name, or else of all."""
    parser = _Parser(
        prog="mtgis",
        description="Magnetotelluric surveys as map layers.",
        epilog="To begin, try 'mtgis demo', or 'mtgis map FOLDER -o survey.gpkg'.",
    )
    parser.add_argument("--version", action="version", version=f"mtgis {__version__}")
    _add_json(parser)
    _add_commands(parser, commands, [word for word in arguments if word != "--json"])
    return parser


def _add_json(parser: ArgumentParser) -> None:
    text = "print progress, warnings and results as JSON lines"
    parser.add_argument("--json", action="store_true", default=SUPPRESS, help=text)


def _add_commands(parser: ArgumentParser, package: ModuleType, words: Sequence[str]) -> None:
    group = parser.add_subparsers(dest=package.__name__, metavar="COMMAND", required=True)
    for name, module in members(package, words[:1]).items():
        summary = module.__doc__ or ""
        inner = group.add_parser(name, help=summary, description=summary)
        if hasattr(module, "COMMAND"):
            inner.set_defaults(run=module.run)
            _add_options(inner, module.COMMAND.options)
        else:
            _add_commands(inner, module, words[1:])
        _add_json(inner)


def _add_options(parser: ArgumentParser, options: Sequence[Option]) -> None:
    titles = dict.fromkeys(option.section for option in options if option.section)
    groups = {title: parser.add_argument_group(title) for title in titles}
    for option in options:
        add = groups.get(option.section, parser).add_argument
        add(*option.flags, help=option.help.replace("%", "%%"), **option.parsing)
