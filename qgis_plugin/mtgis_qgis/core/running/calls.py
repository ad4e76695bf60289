"""A command with its values: its arguments, and the files that it will replace."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any, NamedTuple

from qgis.core import QgsCoordinateReferenceSystem

from ..contract import COMMANDS, LAYERS
from ..errors import PluginError
from .library import Result, run_command
from .process import Monitor
from .wording import Reworded, Wording


class Call(NamedTuple):
    """`values` are by the options' names, such as ``INPUT``. Empty ones are left out.

    A call from the panel has the panel's names for some flags as `fields`.
    """

    command: str
    values: Mapping[str, Any]
    fields: Mapping[str, str] | None = None

    @property
    def arguments(self) -> list[str]:
        """The command line. Users' text is joined to its flag, so that it never is a flag."""
        flags: list[str] = []
        inputs: list[str] = []
        for option in COMMANDS[self.command]["options"]:
            value = self.values.get(option["name"])
            if _is_empty(value):
                continue
            if option["flag"] is None:
                inputs += map(str, value if isinstance(value, list) else [value])
            else:
                flags += _spelt(option, value)
        return [*self.command.split(), *flags, *["--"] * bool(inputs), *inputs]

    @property
    def outputs(self) -> list[Path]:
        """The files that may be replaced."""
        if not self.values.get("OUTPUT"):
            return []
        path = Path(self.values["OUTPUT"])
        names = [
            c.format(stem=path.stem, name=path.name) for c in COMMANDS[self.command]["companions"]
        ]
        if path.suffix.lower() in (".shp", ".geojson", ".json"):
            names += [
                f"{path.stem}_{name}{end}" for name in LAYERS for end in (path.suffix, ".csv")
            ]
        return [path, *(path.parent / name for name in names)]

    def check(self) -> None:
        """Raise an error if a value that is needed is empty."""
        options = COMMANDS[self.command]["options"]
        for option in sorted(options, key=lambda option: bool(option["flag"])):  # inputs first
            if option["required"] and _is_empty(self.values.get(option["name"])):
                raise PluginError(f"choose the {option['label'].lower()} first")

    def run(self, monitor: Monitor, with_notes: bool = True) -> Result:
        """Run it and return its result. This blocks."""
        wording = Wording(self.command, self.values, self.fields)
        try:
            reworded = Reworded(monitor, wording, with_notes)
            result = run_command(self.arguments, reworded, self.outputs)
        except PluginError as error:
            error.args = (wording(str(error)),)
            raise
        return {**result, "text": wording(result["text"])}


def crs_text(crs: QgsCoordinateReferenceSystem) -> str:
    """Return a CRS as mtgis reads it, or nothing for an invalid one. USER codes are QGIS's own."""
    if not crs.isValid() or crs.authid().startswith(("EPSG:", "ESRI:")):
        return str(crs.authid())
    return str(crs.toWkt(QgsCoordinateReferenceSystem.WktVariant.WKT_PREFERRED))


def _is_empty(value: Any) -> bool:
    return value is None or value in ("", [])


def _spelt(option: Mapping[str, Any], value: Any) -> Iterator[str]:
    flag, kind = option["flag"], option["kind"]
    if kind in ("flag", "switch"):
        if value or kind == "switch":
            yield flag if value else f"--no-{flag[2:]}"
    elif kind == "numbers":
        yield from (flag, *re.split(r"[\s,;]+", value.strip()))
    elif option["several"]:
        yield from (flag, *(str(Path(path).absolute()) for path in value))
    elif kind == "layers":
        yield f"{flag}={','.join(value)}"
    else:
        yield from (f"{flag}={item}" for item in (value if isinstance(value, list) else [value]))
