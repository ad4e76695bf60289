"""Change values in a model file, keeping its comments and its order."""

import json
import os
import re
import tomllib
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from mtgis.base.files import PathLike
from mtgis.base.staging import staged, stamp_of
from mtgis.errors import DataError, OutputError, UsageError
from mtgis.model.description import read_model
from mtgis.model.settings import Settings
from mtgis.model.slices import lines_of
from mtgis.outputs.layers import write_layers
from mtgis.survey.edit_files import NO_EDITS

_TABLES = ("grid", "topography", "survey")
_FILES = (("topography", "elevation"), *(("survey", key) for key in ("inputs", "table", "edits")))
_HEADER = re.compile(r"^[ \t]*\[+\s*([\w.\"' -]+?)\s*\]+[ \t]*(#.*)?$", re.MULTILINE)


def edit_model(
    path: PathLike, changes: Mapping[str, Any] | None = None, lines: PathLike | None = None
) -> dict[str, Any]:
    """Store changes in a model file if they give a valid grid, and return all its values.

    The bodies are not read, so the grid can be set while they are unfinished.

    Parameters
    ----------
    changes
        By dotted key, as for `read_model`. None removes a key.
    lines
        A file for the grid's lines, as `write_layers` takes it.
    """
    path, changes = Path(path), dict(changes or {})
    if any(key.startswith("body.") for key in changes):
        raise UsageError("no command alters the bodies; edit them in QGIS")
    if not isinstance(changes.get("bodies", ""), str | None):
        raise UsageError("bodies must be a file name")
    stamp = stamp_of(path)

    def check_unchanged() -> None:
        if changes and stamp_of(path) != stamp:
            raise OutputError(f"another program has written {path} meanwhile; run this again")

    model = read_model(path, changes | {"bodies": None})
    settings = Settings.read(path, changes)
    text = _rewritten(settings.text, settings.values, path)
    with staged(path.parent, last_check=check_unchanged) as scratch:
        if text != settings.text:
            (scratch / path.name).write_text(text, encoding="utf-8", newline="\n")
        if lines is not None:
            frame = lines_of(model.grid, model.placement, model.placement.crs)
            write_layers({"model_grid": frame}, lines)
    return settings.values


def relative_name(file: PathLike, model: Path) -> str:
    """Return how a model file names another."""
    file = Path(file).expanduser().resolve()
    try:
        return Path(os.path.relpath(file, model.resolve().parent)).as_posix()
    except ValueError:  # on another drive
        return file.as_posix()


def moved_text(source: Path, target: Path, changes: Mapping[str, Any]) -> str:
    """Return a model file's text with some changes, and with file names that hold from `target`."""
    settings = Settings.read(source, changes)
    for table, key in _FILES if source.resolve().parent != target.resolve().parent else ():
        values = settings.values.get(table, {})
        if (names := values.get(key)) not in (None, NO_EDITS):
            own = [
                name if Path(name).is_absolute() else relative_name(settings.file(name), target)
                for name in np.atleast_1d(names).tolist()
            ]
            values[key] = own if isinstance(names, list) else own[0]
    try:
        return _rewritten(settings.text, settings.values, source)
    except DataError:  # its layout has to go, and its comments with it
        return _rewritten("", settings.values, source).lstrip()


def toml_value(value: Any) -> str:
    """Return a value as TOML on one line. JSON's texts, numbers and truth values are TOML too."""
    if isinstance(value, dict):
        return f"{{ {', '.join(f'{key} = {toml_value(item)}' for key, item in value.items())} }}"
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(toml_value, value))}]"
    return json.dumps(value, ensure_ascii=False)


def _statements(values: Mapping[str, Any]) -> Iterator[tuple[tuple[str, str], Any]]:
    """Yield the values by their table and key."""
    for key, value in values.items():
        if key in _TABLES:
            yield from (((key, inner), item) for inner, item in value.items())
        else:
            yield ("", key), value


def _rewritten(text: str, values: dict[str, Any], path: Path) -> str:
    old, new = dict(_statements(tomllib.loads(text))), dict(_statements(values))
    for (table, key), value in (dict.fromkeys(old) | new).items():
        if old.get((table, key)) != value:
            text = _with_value(text, table, key, value)
            old[table, key] = value
            old = {place: item for place, item in old.items() if item is not None}
            if not _holds(text, old):
                name = f"{table}.{key}".lstrip(".")
                cause = f"{name} is not written as one 'key = value'; change it in a text editor"
                raise DataError(cause, path)
    return text


def _holds(text: str, statements: Mapping[tuple[str, str], Any]) -> bool:
    parsed = _parsed(text)
    return parsed is not None and dict(_statements(parsed)) == statements


def _parsed(text: str) -> dict[str, Any] | None:
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError:
        return None


def _with_value(text: str, table: str, key: str, value: Any) -> str:
    """Return the text with one statement replaced, added or, for None, removed."""
    statement = "" if value is None else f"{key} = {toml_value(value)}"
    headers = [
        match for match in _HEADER.finditer(text) if _parsed(text[: match.start()]) is not None
    ]
    starts = {"": 0} | {header[1]: header.end() for header in headers}
    if table not in starts:
        return f"{text.rstrip()}\n\n[{table}]\n{statement}\n"
    start = starts[table]
    end = next((header.start() for header in headers if header.start() >= start), len(text))
    found = re.compile(rf"^[ \t]*{re.escape(key)}[ \t]*=", re.MULTILINE).search(text, start, end)
    if not found:
        place = start + len(text[start:end].rstrip())
        return f"{text[:place]}\n{statement}{text[place:]}"
    # The value ends at the first comment or line end before which it is whole.
    stops = re.compile(r"[ \t]*(#|$)", re.MULTILINE).finditer(text, found.end(), end)
    stop = next((s.start() for s in stops if _parsed(text[found.start() : s.start()])), end)
    return text[: found.start()] + statement + text[stop:]
