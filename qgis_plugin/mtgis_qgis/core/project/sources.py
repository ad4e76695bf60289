"""Which of a project's layers are those of mtgis, and what their files say about them."""

from __future__ import annotations

import hashlib
import json
import re
import sqlite3
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from qgis.core import QgsMapLayer, QgsProject, QgsProviderRegistry, QgsRasterLayer, QgsVectorLayer

from ..contract import GEOPACKAGE_FORMAT, LAYERS
from ..errors import PluginError
from ..shared import levels, order

#: The layers that users draw in.
DRAWN = ("bodies", "faults")
#: The layers that have a convention.
ARROWS = order.ARROWS

#: By source, and by the state of its file.
_kinds: dict[tuple[str, tuple[int, ...]], str] = {}
_band_tags: dict[tuple[str, tuple[int, ...]], list[dict[str, float]]] = {}
#: A range of colours is taken from at most about so many values.
_SAMPLE = 4000


class Facts(NamedTuple):
    """A layer's entry in its GeoPackage's manifest, and its periods or depths.

    `versions` are those of the format and of the mtgis that wrote it. It `is_restyled` if the user
    has saved a style of their own in the file.
    """

    entry: dict[str, Any]
    versions: tuple[int, str]
    slices: tuple[float, ...]
    is_restyled: bool = False

    @property
    def offered(self) -> list[float]:
        """Those of its slices that a slider offers."""
        usual = [depth for depth in self.slices if depth <= levels.DEEPEST_M]
        return self.entry.get("offered") or usual or list(self.slices)

    @property
    def key(self) -> dict[str, Any]:
        """The scale of its glyphs."""
        return self.entry.get("key") or {}


def file_of(layer: QgsMapLayer) -> Path | None:
    """Return the file that a layer reads, if it reads one."""
    return _decoded(layer.providerType(), layer.source())[0]


def table_of(layer: QgsMapLayer) -> str:
    """Return a layer's name within its file."""
    return _decoded(layer.providerType(), layer.source())[1]


@lru_cache(maxsize=4096)  # each step of a slider asks about all layers
def _decoded(provider: str, source: str) -> tuple[Path | None, str]:
    is_file = provider in ("ogr", "gdal")
    parts = QgsProviderRegistry.instance().decodeUri(provider, source) if is_file else {}
    return Path(parts["path"]).resolve() if parts.get("path") else None, parts.get(
        "layerName"
    ) or ""


def layers_reading(project: QgsProject, paths: Iterable[Path]) -> list[QgsMapLayer]:
    """Return the layers that read any of the files."""
    wanted = {path.resolve() for path in paths}
    return [layer for layer in project.mapLayers().values() if file_of(layer) in wanted]


def kind_of(layer: QgsMapLayer) -> str:
    """Return one of `LAYERS`, ``slices``, ``model_conductance`` or ``potential``, or nothing."""
    path = file_of(layer)
    if path is None or not layer.isValid():
        return ""
    known = (layer.source(), stamp_of(path))
    if known not in _kinds:
        _kinds[known] = _kind(layer, path)
    return _kinds[known]


def _kind(layer: QgsMapLayer, path: Path) -> str:
    if isinstance(layer, QgsRasterLayer):
        if band_depths(layer):
            return "model_conductance" if path.stem.endswith("_conductance") else "slices"
        if path.stem.endswith("_sp"):
            return "potential"
        words = re.search(r"\w+ of (\w+)", layer.bandName(1)) if layer.bandCount() == 1 else None
        return "interpolated" if words and words[1] in LAYERS else ""
    if facts_of(layer):
        return table_of(layer) if table_of(layer) in LAYERS else ""
    if isinstance(layer, QgsVectorLayer) and {"top_m", "bottom_m"} <= {
        name.lower() for name in layer.fields().names()
    }:
        columns = {name.lower()[:10] for name in layer.fields().names()}
        if "resistivit" in columns:  # as a Shapefile cuts it
            return "faults" if "width_m" in columns else "bodies"
    return ""


def layers_of(project: QgsProject, *kinds: str) -> list[QgsMapLayer]:
    """Return the layers of these kinds, the topmost first."""
    return [layer for layer in project.layerTreeRoot().layerOrder() if kind_of(layer) in kinds]


def visible_layers(project: QgsProject) -> list[QgsMapLayer]:
    """Return the layers that the map shows, the topmost first."""
    root = project.layerTreeRoot()
    checked = {layer.id() for layer in root.checkedLayers() if layer is not None}
    return [layer for layer in root.layerOrder() if layer.id() in checked and layer.isValid()]


def is_compared(layer: QgsMapLayer) -> bool:
    """Return whether a layer, observed or modelled, is from ``mtgis compare``."""
    facts = facts_of(layer)
    return facts is not None and "comparison" in facts.entry


def shows_comparison(project: QgsProject) -> bool:
    """Return whether the map shows any layer of a comparison."""
    return any(layer.isSpatial() and is_compared(layer) for layer in visible_layers(project))


def in_use(project: QgsProject, layers: Iterable[QgsMapLayer]) -> list[QgsMapLayer]:
    """Return those layers whose survey or comparison is on the map; if none is, all others."""
    layers, files = (
        list(layers),
        {file_of(each) for each in visible_layers(project) if each.isSpatial()},
    )
    shown = [layer for layer in layers if file_of(layer) in files]
    compared = [layer for layer in shown if is_compared(layer)]
    return compared or shown or [layer for layer in layers if not is_compared(layer)] or layers


def survey_stations(project: QgsProject) -> QgsVectorLayer:
    """Return the stations of the topmost survey on the map, or else a comparison's."""
    shown = visible_layers(project)
    for layer in sorted(
        layers_of(project, "stations"), key=lambda each: (is_compared(each), each not in shown)
    ):
        return layer
    raise PluginError("map a survey first")


def axis_of(layer: QgsMapLayer) -> str | None:
    """Return ``period`` or ``depth`` for a vector layer that is sliced by it."""
    row = LAYERS.get(kind_of(layer))
    return row.axis.name if row and row.axis else None


def is_glyph(layer: QgsMapLayer) -> bool:
    """Return whether a layer draws a shape at each station, which can be resized."""
    return kind_of(layer) in LAYERS and LAYERS[kind_of(layer)].is_glyph


def is_geotiff(path: Path) -> bool:
    """Return whether a file is named as a GeoTIFF."""
    return path.suffix.lower() in (".tif", ".tiff")


def band_tags(layer: QgsMapLayer) -> list[dict[str, float]]:
    """Return what each band of a model's raster says of itself, and nothing for another layer."""
    path = file_of(layer)
    if path is None or not is_geotiff(path) or not layer.isValid():
        return []
    known = (str(path), stamp_of(path))
    if known not in _band_tags:
        text = layer.dataProvider().htmlMetadata()  # QGIS offers the bands' tags in no other form
        bands = [dict(re.findall(r"\b([a-z_]+)=([-+\d.e]+)\b", row)) for row in text.split("<tr>")]
        bands = [tags for tags in bands if {"top_m", "bottom_m"} <= tags.keys()]
        numbers = [{name: float(value) for name, value in tags.items()} for tags in bands]
        _band_tags[known] = numbers if len(bands) == layer.bandCount() else []
    return _band_tags[known]


def band_depths(layer: QgsMapLayer) -> list[tuple[float, float]]:
    """Return the top and bottom of each of those bands."""
    return [(tags["top_m"], tags["bottom_m"]) for tags in band_tags(layer)]


def has_feature(layer: QgsMapLayer, wanted: float | None, condition: str) -> bool:
    """Return whether a layer of mtgis draws a feature that meets a condition, at a slice."""
    tests = filter(
        None, ("geom IS NOT NULL", _at_slices(layer, [wanted] if wanted else []), condition)
    )
    rows = _select(layer, "1", f"{' AND '.join(tests)} LIMIT 1")
    return rows is None or bool(rows)


def has_rows(path: Path, table: str) -> bool:
    """Return whether one of `LAYERS` in a GeoPackage is not empty."""
    return bool(rows_in(path, f"SELECT 1 FROM {table} LIMIT 1"))


def values_in(layer: QgsMapLayer, column: str, slices: Sequence[float]) -> list[float]:
    """Return a sample of a column's values that have a colour: at some slices, or at all."""
    facts, names = facts_of(layer), layer.fields().names()
    if facts is None or column not in names:
        return []
    tests = [f"NOT {flag}" for flag in ("negative", "junk", "poor_fit") if flag in names]
    tests += filter(None, [_at_slices(layer, slices or facts.entry.get("offered") or ())])
    quoted = '"{}"'.format(column.replace('"', '""'))
    rows = _select(layer, quoted, " AND ".join([*tests, f"{quoted} IS NOT NULL"])) or []
    return sorted(value for (value,) in rows)[:: len(rows) // _SAMPLE + 1]


def _at_slices(layer: QgsMapLayer, slices: Sequence[float]) -> str:
    axis = LAYERS[kind_of(layer)].axis
    holds = "({0} <= {2!r} AND {1} > {2!r})"
    tests = (
        [holds.format(*axis.range_columns, each) for each in sorted(set(slices))] if axis else []
    )
    return f"({' OR '.join(tests)})" if tests else ""


def _select(layer: QgsMapLayer, what: str, where: str) -> list[tuple[Any, ...]] | None:
    path = file_of(layer)
    statement = f"SELECT {what} FROM {kind_of(layer)} WHERE {where}"
    return rows_in(path, statement) if path and facts_of(layer) else None


def rows_in(path: Path, statement: str, values: tuple[str, ...] = ()) -> list[Any] | None:
    """Return the result of a query to a GeoPackage, or None if it fails."""
    return _rows(path, stamp_of(path), statement, values)


@lru_cache(maxsize=512)
def _rows(
    path: Path, stamp: tuple[int, ...], statement: str, values: tuple[str, ...]
) -> list[Any] | None:
    try:
        with closing(_connect(path)) as database:
            return database.execute(statement, values).fetchall()
    except sqlite3.Error:
        return None


def facts_of(layer: QgsMapLayer) -> Facts | None:
    """Return what the layer's GeoPackage records about it, if mtgis wrote it."""
    path = file_of(layer)
    return manifest_of(path).get(table_of(layer)) if path else None


def manifest_of(path: Path) -> dict[str, Facts]:
    """Return the layers that mtgis wrote into a GeoPackage."""
    return _manifest(path, stamp_of(path)) if path.suffix.lower() == ".gpkg" else {}


def check_formats(layers: Iterable[QgsMapLayer]) -> None:
    """Raise an error if a newer mtgis wrote one of the layers."""
    for layer in layers:
        facts, path = facts_of(layer), file_of(layer)
        if facts and path and facts.versions[0] > GEOPACKAGE_FORMAT:
            raise PluginError(
                f"mtgis {facts.versions[1]} wrote {path.name} in format {facts.versions[0]}, and "
                f"this plugin knows {GEOPACKAGE_FORMAT}: update it, or its key may be wrong"
            )


def stamp_of(path: Path) -> tuple[int, ...]:
    """Return what changes when a file is written anew."""
    try:
        status = path.stat()
    except OSError:
        return ()
    return status.st_ino, status.st_mtime_ns, status.st_size


def _connect(path: Path) -> sqlite3.Connection:
    """As immutable, SQLite takes no lock and leaves no file beside it."""
    address = path.resolve().as_uri().replace("file://", "file:////", path.drive.startswith("\\"))
    return sqlite3.connect(f"{address}?mode=ro&immutable=1", uri=True)


@lru_cache(maxsize=64)
def _manifest(path: Path, stamp: tuple[int, ...]) -> dict[str, Facts]:
    try:
        with closing(_connect(path)) as database:
            return dict(_facts(database))
    except (sqlite3.Error, ValueError, TypeError):
        return {}


def _facts(database: sqlite3.Connection) -> Iterator[tuple[str, Facts]]:
    styles = "SELECT f_table_name, styleQML FROM layer_styles WHERE useAsDefault"
    has_styles = database.execute(
        "SELECT 1 FROM sqlite_master WHERE name = 'layer_styles'"
    ).fetchall()
    saved = database.execute(styles).fetchall() if has_styles else ()
    digests = {name: hashlib.sha256(str(text).encode()).hexdigest() for name, text in saved}
    rows = database.execute(
        "SELECT layer, format_version, mtgis_version, details "
        "FROM mtgis_metadata JOIN gpkg_contents ON table_name = layer"
    )
    for name, file_format, writer, details in rows.fetchall():
        axis, values = LAYERS[name].axis if name in LAYERS else None, []
        if axis:
            # The start of a slice's range has an index, which spares reading a large table.
            firsts = f"SELECT min(rowid) FROM {name} GROUP BY {axis.range_columns[0]}"
            query = f"SELECT DISTINCT {axis.column} FROM {name} WHERE rowid IN ({firsts})"
            values = sorted(value for (value,) in database.execute(query) if value)
        entry = json.loads(details)
        is_restyled = digests.get(name) != entry.get("style_digest")
        yield name, Facts(entry, (file_format, writer), tuple(values), is_restyled)
