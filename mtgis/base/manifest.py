"""The table in which a GeoPackage lists the layers that mtgis wrote, and how it made them."""

import json
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

from mtgis.base.version import GEOPACKAGE_FORMAT, __version__
from mtgis.errors import DataError

TABLE = "mtgis_metadata"

#: What is known about one layer: its `command`, `options`, `transformation`, `key` and so on.
Entry = dict[str, Any]


@contextmanager
def opened(path: Path) -> Iterator[sqlite3.Connection]:
    """Open a GeoPackage for reading, without creating any file beside it."""
    mode = "mode=ro" if Path(f"{path}-wal").exists() else "immutable=1"
    address = path.resolve().as_uri().replace("file://", "file:////", path.drive.startswith("\\"))
    with closing(sqlite3.connect(f"{address}?{mode}", uri=True)) as database:
        yield database


def quoted(identifier: str) -> str:
    """Return the name of a table as SQL."""
    return '"' + identifier.replace('"', '""') + '"'


def table_names(database: sqlite3.Connection) -> set[str]:
    """Return the names of all tables and views, in lower case."""
    rows = database.execute("SELECT name FROM sqlite_master WHERE type IN ('table', 'view')")
    return {name.lower() for (name,) in rows}


def read_manifest(path: Path) -> dict[str, Entry]:
    """Return the entries of the layers that mtgis wrote and that the file still has."""
    if not path.is_file():
        raise DataError("no such file", path)
    try:
        with opened(path) as database:
            tables = table_names(database)
            if "gpkg_contents" not in tables:
                raise DataError("it is not a GeoPackage", path)
            query = f"SELECT layer, format_version, mtgis_version, details FROM {TABLE}"
            rows = database.execute(query).fetchall() if TABLE in tables else []
        for _, version, writer, _ in rows:
            if version > GEOPACKAGE_FORMAT:
                raise DataError(
                    f"mtgis {writer} wrote it in format {version}, and this is {__version__}, "
                    f"which knows format {GEOPACKAGE_FORMAT}; update mtgis",
                    path,
                )
        return {layer: json.loads(details) for layer, *_, details in rows if layer in tables}
    except (sqlite3.Error, ValueError, TypeError) as error:
        raise DataError(f"it is not a readable GeoPackage: {error}", path) from None


def write_manifest(
    database: sqlite3.Connection, entries: dict[str, Entry], removed: set[str]
) -> None:
    """Store the entries of new layers, and forget the removed ones."""
    database.execute(
        f"CREATE TABLE IF NOT EXISTS {TABLE} (layer TEXT PRIMARY KEY, "
        "format_version INTEGER NOT NULL, mtgis_version TEXT NOT NULL, details TEXT NOT NULL)"
    )
    # As an extension with a type of its own; GDAL would offer an unlisted table as a layer.
    database.execute(
        "INSERT OR IGNORE INTO gpkg_contents (table_name, data_type, identifier) VALUES (?, ?, ?)",
        (TABLE, TABLE, TABLE),
    )
    database.execute(
        "CREATE TABLE IF NOT EXISTS gpkg_extensions (table_name TEXT, column_name TEXT, "
        "extension_name TEXT NOT NULL, definition TEXT NOT NULL, scope TEXT NOT NULL, "
        "CONSTRAINT ge_tce UNIQUE (table_name, column_name, extension_name))"
    )
    database.execute(f"DELETE FROM gpkg_extensions WHERE table_name = '{TABLE}'")
    database.execute(
        "INSERT INTO gpkg_extensions VALUES (?, NULL, ?, ?, 'write-only')",
        (TABLE, TABLE, "How mtgis made its layers"),
    )
    database.executemany(f"DELETE FROM {TABLE} WHERE layer = ?", [(name,) for name in removed])
    database.executemany(
        f"INSERT OR REPLACE INTO {TABLE} VALUES (?, ?, ?, ?)",
        [(name, GEOPACKAGE_FORMAT, __version__, json.dumps(e)) for name, e in entries.items()],
    )
