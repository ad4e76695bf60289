"""A TOML file whose values are checked as they are taken, with all problems kept for one error."""

import difflib
import math
import os
import re
import tomllib
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from mtgis.base import limits
from mtgis.base.decoding import decode
from mtgis.base.files import read_input
from mtgis.base.version import MODEL_FORMAT
from mtgis.errors import DataError, UsageError

Key = tuple[str | int, ...]

#: What a line that is not TOML may hold, and the remedy.
_HINTS = (
    (r"\\", "write paths with / or in 'single quotes'"),
    (r"[\d.][dD][-+]?\d", "write exponents with E"),
    (r"[“”„‘’]", "use straight quotes"),
    (r"=\s*(TRUE|FALSE|True|False)\b", "write true and false in lower case"),
    (r"=\s*-?\d+,\d", "write numbers with a decimal point, and lists in [brackets]"),
    (r"(?<![\w.])\.\d|\d\.(?!\w)", "write a digit on each side of a decimal point"),
)
_ESCAPES = {8: r"\b", 9: r"\t", 10: r"\n", 12: r"\f", 13: r"\r"}


@dataclass(frozen=True)
class Settings:
    """One table of the file. `key` is the way to it; the other fields are shared by all."""

    values: dict[str, Any]
    path: Path
    text: str
    overridden: frozenset[str]
    problems: list[DataError]
    key: Key = ()

    @classmethod
    def read(cls, path: Path, overrides: Mapping[str, Any]) -> "Settings":
        """Return the top table. Overrides have dotted keys; the value None removes a key."""
        text = decode(read_input(path, limits.SETTINGS_BYTES))
        try:
            values = tomllib.loads(text)
        except (ValueError, RecursionError) as error:
            line = re.search(r"at line (\d+)", str(error))
            cause = f"this is not TOML: {str(error).partition(' (at ')[0]}"
            row = text.split("\n")[int(line[1]) - 1] if line else ""
            cause += next((f"; {hint}" for sign, hint in _HINTS if re.search(sign, row)), "")
            raise DataError(cause, path, int(line[1]) if line else text.count("\n") + 1) from None
        return cls.of(values, path, text, overrides)

    @classmethod
    def of(
        cls, values: dict[str, Any], path: Path, text: str, overrides: Mapping[str, Any]
    ) -> "Settings":
        """Return the top table of values that have been parsed from a text."""
        for key, value in overrides.items():
            _override(values, key, value)
        top = cls(values, path, text, frozenset(overrides), [])
        if top.count("format", MODEL_FORMAT) > MODEL_FORMAT:
            cause = f"a newer mtgis wrote it in format {values['format']}, and this one knows"
            raise DataError(f"{cause} {MODEL_FORMAT}; update mtgis", path)
        return top

    def problem(self, key: str | int | None, cause: str) -> None:
        """Keep a problem with one of the table's keys, or with the table itself."""
        way = self.key if key is None else (*self.key, key)
        name = ".".join(map(str, way))
        if any(f"{name}.".startswith(f"{other}.") for other in self.overridden):
            self.problems.append(DataError(f"the overridden {name} {cause}", self.path))
        else:
            line = self._line(way if key in self.values else self.key)
            self.problems.append(DataError(f"{name} {cause}", self.path, line))

    def allow(self, keys: Collection[str]) -> None:
        """Keep a problem for each key that is not one of these."""
        for key in self.values:
            if key not in keys:
                close = difflib.get_close_matches(key.lower(), keys, 1)
                hint = f"did you mean {close[0]}?" if close else f"known are {', '.join(keys)}"
                hint += " Keys are in lower case" * (key.lower() in keys)
                self.problem(key, f"is an unknown key; {hint}")

    def get(self, key: str, kind: Any, described: str, needed: bool = False) -> Any:
        """Return a value of a kind, or None if it is absent or of another."""
        value = self.values.get(key)
        if value is None:
            if needed:
                self.problem(key, f"is missing; it must be {described}")
        elif not isinstance(value, kind) or (isinstance(value, bool) and kind is not bool):
            self.problem(key, f"must be {described}, not {str(value)[:40]!r}")
            return None
        return value

    def number(self, key: str, default: float | None = None, above: float = -math.inf) -> float:
        """Return a finite number, or NaN after a problem. Without a default it is needed."""
        described = "a number" if math.isinf(above) else f"a number above {above:g}"
        value = self.get(key, int | float, described, default is None)
        if value is None:
            return math.nan if default is None else default
        if not above < value < 1e30:
            self.problem(key, f"must be {described}, not {value}")
            return math.nan
        return float(value)

    def count(self, key: str, default: int | None = None) -> int:
        """Return a whole number, which may be 0 only if the default is; 0 after a problem."""
        least = int(default != 0)
        value = self.get(key, int, f"a whole number from {least}", default is None)
        if value is not None and value < least:
            self.problem(key, f"must be a whole number from {least}, not {value}")
        return max(value, 0) if value is not None else default or 0

    def items(self, key: str, kind: Any, described: str, needed: bool = False) -> list[Any]:
        """Return a list of values of a kind; a single one may stand without brackets."""
        value = self.get(key, list | kind, described, needed)
        items = value if isinstance(value, list) else [] if value is None else [value]
        if value == [] or not all(isinstance(i, kind) and not isinstance(i, bool) for i in items):
            self.problem(key, f"must be {described}")
            return []
        return items

    def file(self, name: str) -> Path:
        """Return a path that is relative to this file."""
        path = self.path.parent / Path(name).expanduser()
        if re.search(r"[\b\t\n\f\r]", name) and not os.path.lexists(path):
            # As TOML, "rasters\terrain.tif" is valid, but holds a tab.
            typed = name.translate(_ESCAPES)
            above = self.text.replace("\\\\", "\\").partition(typed)[0]
            cause = f'a backslash in "{typed}" stands for a special character; {_HINTS[0][1]}'
            self.problems.append(DataError(cause, self.path, above.count("\n") + 1))
        return path

    def table(self, key: str) -> "Settings":
        """Return the table under a key, which is empty if it is absent."""
        return self.inner(self.get(key, dict, "a table"), key)

    def inner(self, values: dict[str, Any] | None, *key: str | int) -> "Settings":
        """Return a table within this one."""
        return replace(self, values=values or {}, key=(*self.key, *key))

    def _line(self, way: Key) -> int:
        """Return the line of a key, or of the nearest table around it. tomllib keeps none."""
        text, position = re.sub(r"#.*", "", self.text), 0
        for previous, part in zip(("", *way), way, strict=False):
            if isinstance(part, int):
                pattern, skipped = rf"\{{|\[\[\s*{re.escape(str(previous))}\s*\]\]", part
                position = text.rfind("\n", 0, position) + 1
            else:
                pattern, skipped = rf"(?<![\w-]){re.escape(part)}[\"']?\s*[=.\]]", 0
            found = [match.start() for match in re.compile(pattern).finditer(text, position)]
            position = found[skipped] if len(found) > skipped else position
        return text.count("\n", 0, position) + 1


def _override(values: dict[str, Any], key: str, value: Any) -> None:
    *way, last = key.split(".")
    table: Any = values
    try:
        for part in way:
            table = table[int(part)] if isinstance(table, list) else table.setdefault(part, {})
        if value is None:
            table.pop(last, None)
        else:
            table[int(last) if isinstance(table, list) else last] = value
    except (ValueError, IndexError, AttributeError, TypeError):
        raise UsageError(f"the file has no place for {key}; lists count from 0") from None
