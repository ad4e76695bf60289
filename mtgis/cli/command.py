"""How a command describes itself. The parser, the algorithms and the manual are made from this.

A command is a module in `mtgis.cli.commands`, whose name is its last word and whose docstring is
its summary. It has a `COMMAND`, and a function ``run(options, reporter)`` that may return an exit
status. It imports nothing heavy at the top, so that ``--help`` is instant.
"""

import pkgutil
from collections.abc import Iterator, Sequence
from importlib import import_module
from types import ModuleType
from typing import Any, NamedTuple

GROUPS = "Surveys", "Self-potential", "Sections", "Models", "Help"
SURVEYS, SELF_POTENTIAL, SECTIONS, MODELS, HELP = GROUPS
ANY_FILE = "All files (*)"


class Option:
    """An option or an argument.

    Parameters
    ----------
    spelling
        As a user types it: ``--joint``, ``-o --output OUT``, ``--origin E N`` or ``INPUT...``.
    label, help
        Its name in QGIS's dialog, and what it does.
    basic
        Whether the dialog shows it outside of Advanced.
    kind, files
        The dialog's widget, where the type does not tell it, and the filter of its file chooser.
    many
        Whether it may be repeated.
    parsing
        Further arguments of `argparse.ArgumentParser.add_argument`.
    """

    def __init__(
        self,
        spelling: str,
        label: str,
        help: str,
        *,
        basic: bool = False,
        kind: str = "",
        files: str = "",
        many: bool = False,
        **parsing: Any,
    ) -> None:
        self.flags = [word for word in spelling.split() if word.startswith("-")]
        self.values = spelling.split()[len(self.flags) :]
        self.label, self.help = label, help + "; may be repeated" * many
        self.kind, self.files = kind or "file" * bool(files), files or ANY_FILE
        self.basic, self.section = basic or not self.flags or "-o" in self.flags, ""
        self.parsing = self._implied(many) | parsing
        self.flag = next((flag for flag in self.flags if flag.startswith("--")), None)
        self.dest: str = parsing.get("dest") or str(self.flag)[2:].replace("-", "_")

    def _implied(self, many: bool) -> dict[str, Any]:
        if len(self.values) > 1:
            return {"nargs": len(self.values), "metavar": tuple(self.values)}
        implied: dict[str, Any] = {"action": "append", "default": []} if many else {}
        for word in self.values:
            implied["metavar"] = word.removesuffix("...")
            implied |= {"nargs": "+"} if word.endswith("...") else {}
        return implied


def switch(flag: str, label: str, help: str, basic: bool = False) -> Option:
    """Return an option that takes no value."""
    return Option(flag, label, help, basic=basic, action="store_true")


def output(name: str, help: str, files: str) -> Option:
    """Return the option ``-o``."""
    return Option(f"-o --output {name}", "Output", help, kind="output", files=files, required=True)


def section(title: str, *options: Option) -> Sequence[Option]:
    """Return the options, to be listed under a heading of their own."""
    for option in options:
        option.section = title
    return options


class Command(NamedTuple):
    """What QGIS and the manual say of a command, and its options.

    Attributes
    ----------
    title, group, about
        The algorithm's name, its group in the toolbox, and its help after the summary.
    layers, subject
        The layers that it adds to a project, and their subject if its files may hold others too.
    companions
        The map files that it replaces besides its output, whose ``{stem}`` or ``{name}`` they use.
    reads_bodies
        Whether it fills a model, so that digitising must be saved first.
    ends_early
        Whether it writes what it has when it is cancelled, and so needs time for that.
    """

    title: str
    group: str
    about: str
    options: Sequence[Option] = ()
    layers: Sequence[str] = ()
    subject: str | None = None
    companions: Sequence[str] = ()
    reads_bodies: bool = False
    ends_early: bool = False


def members(package: ModuleType, wanted: Sequence[str] = ()) -> dict[str, ModuleType]:
    """Return a package's commands and families by name; only the `wanted` one, if it exists."""
    names = [module.name for module in pkgutil.iter_modules(package.__path__)]
    names = [name for name in names if name in wanted] or names
    return {name: import_module(f"{package.__name__}.{name}") for name in names}


def all_commands(package: ModuleType | None = None) -> Iterator[tuple[list[str], str, Command]]:
    """Yield each command with its words and its summary."""
    for module in members(package or import_module("mtgis.cli.commands")).values():
        if hasattr(module, "COMMAND"):
            yield module.__name__.split(".")[3:], module.__doc__ or "", module.COMMAND
        else:
            yield from all_commands(module)
