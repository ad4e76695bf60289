"""Read a table of edits, and add proposals to one."""

import os
import sqlite3
from collections.abc import Iterable
from pathlib import Path

from mtgis.base import limits
from mtgis.base.files import PathLike, read_input
from mtgis.base.manifest import opened, read_manifest
from mtgis.base.staging import staged, stamp_of
from mtgis.edit_table.rows import COLUMNS, Edit, parse_edit
from mtgis.edit_table.sheet import SPELLINGS, Sheet, content_of
from mtgis.errors import DataError, OutputError, UsageError, warn

#: The word that stands for a table without rows.
NO_EDITS = "none"


def read_edits(path: PathLike) -> list[Edit]:
    """Return the edits in a table (CSV, text or xlsx), or those that a GeoPackage keeps."""
    path = Path(path)
    if path.suffix.lower() == ".gpkg":
        return stored_edits(path)
    content = read_input(path, limits.TABLE_BYTES)
    if not content.startswith((b"PK", b"\xd0\xcf\x11\xe0")):
        sheet = Sheet(content, str(path))
        if sheet.is_cut:
            warn(
                str(sheet.edits[-1].error("this row lacks cells and a line end; is it cut short?"))
            )
        return sheet.edits
    from mtgis.geo.tables import read_table

    table = read_table(path, SPELLINGS, ("station", "action"))
    rows = (
        dict(zip(table.cells, row, strict=True)) for row in zip(*table.cells.values(), strict=True)
    )
    return [parse_edit(row, str(path), line) for row, line in zip(rows, table.lines, strict=True)]


def chosen_edits(edits: PathLike | Iterable[Edit]) -> list[Edit]:
    """Return the edits that an argument stands for: a table, `NO_EDITS`, or themselves."""
    if not isinstance(edits, str | os.PathLike):
        return list(edits)
    return [] if os.fspath(edits) == NO_EDITS else read_edits(edits)


def stored_edits(path: Path) -> list[Edit]:
    """Return the rows of a GeoPackage's table `edits`. Their numbers stand for lines."""
    if "edits" not in read_manifest(path):
        return []
    try:
        with opened(path) as database:
            rows = database.execute(f"SELECT fid, {', '.join(COLUMNS)} FROM edits").fetchall()
    except sqlite3.Error as error:
        raise DataError(f"its edits have been altered: {error}", path) from None
    return [parse_edit(dict(zip(COLUMNS, row, strict=True)), str(path), fid) for fid, *row in rows]


def check_table(path: PathLike) -> Path:
    """Return the path of a table that is to be written, or refuse its ending."""
    if Path(path).suffix.lower() not in (".csv", ".txt", ".tsv"):
        raise UsageError(f"{path} must end in .csv, to hold a table of edits")
    return Path(path)


def add_edits(edits: Iterable[Edit], path: PathLike) -> Path:
    """Add rows to a table, or begin one. Its other lines stay as they were typed."""
    path = check_table(path)
    stamp, sheet = stamp_of(path), Sheet(content_of(path), str(path))

    def check_unchanged() -> None:
        if stamp_of(path) != stamp:
            raise OutputError(f"another program has written {path} meanwhile; try again")

    with staged(path.parent, last_check=check_unchanged) as scratch:
        (scratch / path.name).write_bytes(sheet.content_with([*sheet.edits, *edits]))
    return path
