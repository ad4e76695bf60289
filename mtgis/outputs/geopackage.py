"""Write layers and their styles into a GeoPackage, keeping all in it that is the user's."""

import hashlib
import shutil
import sqlite3
from collections.abc import Iterable, Iterator, Mapping
from contextlib import closing, contextmanager
from pathlib import Path

import geopandas

from mtgis.base.manifest import Entry, opened, quoted, read_manifest, table_names, write_manifest
from mtgis.base.progress import Progress, tracked
from mtgis.base.staging import staged, stamp_of
from mtgis.base.text import unique_names
from mtgis.cartography.catalog import ALL_LAYERS
from mtgis.errors import DataError, OutputError, notify
from mtgis.geo.vectors import write_vector
from mtgis.outputs.styles import style_of

_GEOMETRY = "geom"
#: Of runs that write one file at the same time, one succeeds at each attempt.
_ATTEMPTS = 10
#: Tables of the GeoPackage standard and of GDAL that hold rows about a layer.
_REGISTERS = ("gpkg_geometry_columns", "gpkg_extensions", "gpkg_data_columns", "gpkg_ogr_contents",
              "gpkg_metadata_reference", "gpkg_contents")  # fmt: skip
_STYLE_TABLE = """CREATE TABLE layer_styles (
    id INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, f_table_catalog TEXT(256),
    f_table_schema TEXT(256), f_table_name TEXT(256), f_geometry_column TEXT(256),
    styleName TEXT(30), styleQML TEXT, styleSLD TEXT, useAsDefault BOOLEAN, description TEXT,
    owner TEXT(30), ui TEXT(30),
    update_time DATETIME DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ', 'now')))"""


class _ChangedError(Exception):
    """Another program has written the file since it was copied."""


def write_geopackage(
    layers: Mapping[str, geopandas.GeoDataFrame], path: Path, progress: Progress | None = None
) -> list[Path]:
    """Write the layers, all or nothing. Each is asked for once, and not held beyond its turn.

    Every layer that the same command wrote before is replaced or removed, so that the file never
    mixes two runs. The user's own layers and saved styles stay, and so does what another program
    writes meanwhile: then the work starts anew from that.
    """
    for _ in range(_ATTEMPTS):
        try:
            dropped = _write_once(layers, path, progress)
        except _ChangedError:
            notify(f"another program has written {path} meanwhile; it is written anew from that")
            continue
        except sqlite3.Error as error:
            raise OutputError(f"cannot write {path}: {error}") from None
        if dropped:
            cause = f"the earlier run's {', '.join(dropped)} would not match, and are removed"
            notify(f"{path}: {cause}")
        return [path]
    raise OutputError(f"other programs keep writing {path}; wait for them, or choose another file")


def _write_once(
    layers: Mapping[str, geopandas.GeoDataFrame], path: Path, progress: Progress | None
) -> list[str]:
    """Return the names of the layers that are gone."""
    stamp, previous = stamp_of(path), existing_layers(path, layers)
    remaining = dict(previous)

    def check_unchanged() -> None:
        _refuse_if_open(path)
        if stamp_of(path) != stamp:
            raise _ChangedError

    with staged(path.parent, last_check=check_unchanged) as scratch:
        copy = scratch / path.name
        if _has_content(path):
            shutil.copyfile(path, copy)
            check_unchanged()
        for name in tracked(list(layers), "Writing", progress):
            _replace_layer(layers[name], name, copy, remaining)
    return [name for name in previous if name not in remaining and name not in layers]


def _replace_layer(
    frame: geopandas.GeoDataFrame, name: str, path: Path, remaining: dict[str, Entry]
) -> None:
    """Write a layer, and take those that it outdates from the file and from `remaining`."""
    command = frame.attrs.get("command")
    outdated = {
        other: remaining.pop(other)
        for other, entry in list(remaining.items())
        if other == name or (command and entry.get("command") == command)
    }
    if outdated:
        with _editing(path) as database:
            for other, entry in outdated.items():
                _remove(database, other, entry)
            database.commit()
            database.execute("VACUUM")
    _write_layer(frame, name, path)
    with _editing(path) as database:
        write_manifest(database, {name: _finish(database, name, frame)}, set(outdated))


@contextmanager
def _editing(path: Path) -> Iterator[sqlite3.Connection]:
    """A staged file needs no journal on disk, and `staged` flushes it."""
    with closing(sqlite3.connect(path)) as database, database:
        database.execute("PRAGMA synchronous = OFF")
        database.execute("PRAGMA secure_delete = OFF")
        database.execute("PRAGMA journal_mode = MEMORY")
        yield database


def existing_layers(path: Path, names: Iterable[str]) -> dict[str, Entry]:
    """Return mtgis's own layers in a file, after checking that `names` can be written to it."""
    _refuse_if_open(path)
    if not _has_content(path):
        return {}
    try:
        manifest = read_manifest(path)
    except DataError as error:
        raise OutputError(f"{error}; it is left as it is") from None
    with opened(path) as database:
        foreign = table_names(database) - manifest.keys()
    if taken := [name for name in names if name.lower() in foreign]:
        raise OutputError(
            f"{path} has a layer {taken[0]!r} that mtgis did not write; rename it, or choose "
            "another file"
        )
    return manifest


def _has_content(path: Path) -> bool:
    return path.is_file() and path.stat().st_size > 0


def _refuse_if_open(path: Path) -> None:
    for ending in ("-wal", "-journal"):
        if (log := Path(f"{path.resolve()}{ending}")).exists():
            raise OutputError(
                f"{path} is open for editing ({log.name} exists), and the edits would be lost; "
                "save them and close it in QGIS, or choose another file"
            )


def _digest(style: str | None) -> str:
    return hashlib.sha256(str(style).encode()).hexdigest()


def _remove(database: sqlite3.Connection, name: str, entry: Entry) -> None:
    """Drop a layer, and its style unless the user has saved changes to that."""
    tables = table_names(database)
    for table in (name, f"rtree_{name}_{_GEOMETRY}"):
        database.execute(f"DROP TABLE IF EXISTS {quoted(table)}")
    for register in _REGISTERS:
        if register in tables:
            database.execute(f"DELETE FROM {register} WHERE table_name = ?", (name,))
    if "layer_styles" in tables:
        database.create_function("digest", 1, _digest)
        database.execute(
            "DELETE FROM layer_styles WHERE f_table_name = ? AND digest(styleQML) = ?",
            (name, entry.get("style_digest")),
        )


def _write_layer(frame: geopandas.GeoDataFrame, name: str, path: Path) -> None:
    layer = ALL_LAYERS.get(name)
    write_vector(
        frame,
        path,
        layer=name,
        driver="GPKG",
        geometry_type=layer and layer.geometry,
        dataset_options={"VERSION": "1.3"},  # QGIS 3.22 warns about 1.4
        layer_options={
            "GEOMETRY_NAME": _GEOMETRY,
            "DESCRIPTION": layer.title if layer else "",
            "SPATIAL_INDEX": "NO" if layer and layer.axis else "YES",  # the slices' index serves
        },
    )


def _finish(database: sqlite3.Connection, name: str, frame: geopandas.GeoDataFrame) -> Entry:
    """Index and style a written layer, and return its entry for the manifest."""
    layer = ALL_LAYERS.get(name)
    if layer and layer.axis and layer.axis.range_columns[1] in frame:
        columns = ", ".join(layer.axis.range_columns)
        database.execute(f"CREATE INDEX mtgis_slices_{name} ON {name} ({columns})")
    style = style_of(name, frame)
    if style is not None:
        _add_style(database, name, _GEOMETRY if "geometry" in frame else "", style)
    return {**frame.attrs, "style_digest": _digest(style)}


def _add_style(database: sqlite3.Connection, layer: str, geometry: str, style: str) -> None:
    if "layer_styles" not in table_names(database):
        database.execute(_STYLE_TABLE)
        database.execute(
            "INSERT INTO gpkg_contents (table_name, data_type, identifier, srs_id) "
            "VALUES ('layer_styles', 'attributes', 'layer_styles', 0)"
        )
    saved = database.execute(
        "SELECT styleName, useAsDefault FROM layer_styles WHERE f_table_name = ?", (layer,)
    ).fetchall()
    name = unique_names([*(str(name) for name, _ in saved), "mtgis"])[-1]
    # QGIS ignores the style unless the schema is empty and the geometry column is the real one.
    database.execute(
        "INSERT INTO layer_styles (f_table_catalog, f_table_schema, f_table_name, "
        "f_geometry_column, styleName, styleQML, styleSLD, useAsDefault, description, owner) "
        "VALUES ('', '', ?, ?, ?, ?, '', ?, 'The style that mtgis provides', '')",
        (layer, geometry, name, style, not any(default for _, default in saved)),
    )
