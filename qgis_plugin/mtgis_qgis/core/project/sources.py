"""Which of a project's layers are those of mtgis, and what their files say about them."""

from __future__ import annotations

import json
import re
import sqlite3
from collections.abc import Iterable, Iterator
from contextlib import closing
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from qgis.core import QgsMapLayer, QgsProject, QgsProviderRegistry, QgsRasterLayer, QgsVectorLayer

from ..contract import GEOPACKAGE_FORMAT, LAYERS, MODELLED
from ..errors import PluginError

#: The layers that users draw in.
DRAWN = ("bodies", "faults")
#: The layers that have a convention.
ARROWS = ("induction_arrows", MODELLED + "induction_arrows")

#: By source, and by the state of its file.
_kinds: dict[tuple[str, tuple[int, ...]], str] = {}
_band_depths: dict[tuple[str, tuple[int, ...]], list[tuple[float, float]]] = {}


class Facts(NamedTuple):
    """A layer's entry in its GeoPackage's manifest, and its periods or depths.

    `versions` are those of the format and of the mtgis that wrote it.
    """

    entry: dict[str, Any]
    versions: tuple[int, str]
    slices: tuple[float, ...]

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
    known = (layer.source(), _stamp(path))
    if known not in _kinds:
        _kinds[known] = _kind(layer, path)
    return _kinds[known]


def _kind(layer: QgsMapLayer, path: Path) -> str:
    if isinstance(layer, QgsRasterLayer):
        if band_depths(layer):
            return "model_conductance" if path.stem.endswith("_conductance") else "slices"
        return "potential" if path.stem.endswith("_sp") else ""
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
    """Return a comparison's layers while one is shown, and else the others, if there are any."""
    layers, wanted = list(layers), shows_comparison(project)
    return [layer for layer in layers if is_compared(layer) == wanted] or layers


def survey_stations(project: QgsProject) -> QgsVectorLayer:
    """Return the topmost survey's stations; a comparison's only if there are no others."""
    for layer in sorted(layers_of(project, "stations"), key=is_compared):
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


def band_depths(layer: QgsRasterLayer) -> list[tuple[float, float]]:
    """Return the top and bottom of each band of a model's raster, and nothing for another."""
    path = file_of(layer)
    if path is None or not is_geotiff(path) or not layer.isValid():
        return []
    known = (str(path), _stamp(path))
    if known not in _band_depths:
        text = layer.dataProvider().htmlMetadata()  # QGIS offers the bands' tags in no other form
        tops, bottoms = (re.findall(rf"\b{end}_m=([-+\d.e]+)", text) for end in ("top", "bottom"))
        whole = len(tops) == len(bottoms) == layer.bandCount()
        _band_depths[known] = list(zip(map(float, tops), map(float, bottoms))) if whole else []
    return _band_depths[known]


def facts_of(layer: QgsMapLayer) -> Facts | None:
    """Return what the layer's GeoPackage records about it, if mtgis wrote it."""
    path = file_of(layer)
    return manifest_of(path).get(table_of(layer)) if path else None


def manifest_of(path: Path) -> dict[str, Facts]:
    """Return the layers that mtgis wrote into a GeoPackage."""
    return _manifest(path, _stamp(path)) if path.suffix.lower() == ".gpkg" else {}


def check_formats(layers: Iterable[QgsMapLayer]) -> None:
    """Raise an error if a newer mtgis wrote one of the layers."""
    for layer in layers:
        facts, path = facts_of(layer), file_of(layer)
        if facts and path and facts.versions[0] > GEOPACKAGE_FORMAT:
            raise PluginError(
                f"mtgis {facts.versions[1]} wrote {path.name} in format {facts.versions[0]}, and "
                f"this plugin knows {GEOPACKAGE_FORMAT}: update it, or its key may be wrong"
            )


def _stamp(path: Path) -> tuple[int, ...]:
    try:
        status = path.stat()
    except OSError:
        return ()
    return status.st_ino, status.st_mtime_ns, status.st_size


@lru_cache(maxsize=64)
def _manifest(path: Path, stamp: tuple[int, ...]) -> dict[str, Facts]:
    # As immutable, SQLite takes no lock and leaves no file beside it.
    address = path.resolve().as_uri().replace("file://", "file:////", path.drive.startswith("\\"))
    try:
        with closing(sqlite3.connect(f"{address}?mode=ro&immutable=1", uri=True)) as database:
            return dict(_facts(database))
    except (sqlite3.Error, ValueError, TypeError):
        return {}


def _facts(database: sqlite3.Connection) -> Iterator[tuple[str, Facts]]:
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
        yield name, Facts(json.loads(details), (file_format, writer), tuple(values))
