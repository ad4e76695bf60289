"""The visible layers as one GeoPackage that opens as they are seen, with no plugin."""

from __future__ import annotations

import json
import os
import re
import shutil
import sqlite3
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsExpressionContextUtils,
    QgsFeature,
    QgsFeatureRequest,
    QgsMapLayer,
    QgsProject,
    QgsRasterFileWriter,
    QgsRasterLayer,
    QgsRasterPipe,
    QgsVectorFileWriter,
    QgsVectorLayer,
    QgsVectorLayerFeatureSource,
)
from qgis.PyQt.QtXml import QDomDocument

from ..contract import LAYERS, SUBJECTS, UNITS, slice_label
from ..errors import CancelledError, PluginError
from ..project import view
from ..project.sources import (
    axis_of,
    band_depths,
    facts_of,
    file_of,
    is_glyph,
    kind_of,
    visible_layers,
)
from ..running.process import Monitor

#: A raster with more pixels is no thing to hand over, and could not be cancelled in good time.
_MOST_PIXELS = 100_000_000


class Handover:
    """Takes what it needs from the project at once; `write` may then run in any thread.

    With `current_only`, a layer keeps only the period or depth that it shows, and tables of
    measurements stay behind.
    """

    def __init__(self, project: QgsProject, path: Path, current_only: bool) -> None:
        if path.suffix.lower() != ".gpkg":
            raise PluginError(f"{path} must end in .gpkg")
        if path.resolve() in map(file_of, project.mapLayers().values()):
            raise PluginError(
                f"the project reads {path}, which would be replaced; choose another name"
            )
        self.path, self.left_out = path, []
        self.parts: dict[str, _Vector | _Raster] = {}
        for layer in _chosen(project, current_only):
            if isinstance(layer, QgsVectorLayer):
                self.parts[self._free_name(layer)] = _Vector(project, layer, current_only)
            elif file_of(layer) and layer.width() * layer.height() <= _MOST_PIXELS:
                self.parts[self._free_name(layer)] = _Raster(project, layer)
            else:
                self.left_out.append(layer.name())
        if not self.parts:
            raise PluginError("no layer that can be exported is visible")

    def _free_name(self, layer: QgsMapLayer) -> str:
        name = kind_of(layer) if kind_of(layer) in LAYERS else layer.name()
        if isinstance(layer, QgsRasterLayer) and band_depths(layer):
            ends = band_depths(layer)[view.shown_band(layer) - 1]
            name += " " + " to ".join(
                slice_label("depth", end).replace("-", "minus ") for end in ends
            )
        name = re.sub(r"\W+", "_", name).strip("_").lower()
        if not re.match(r"(?!gpkg|sqlite_|rtree_|layer_styles$|mtgis_metadata$)[^\W\d]", name):
            name = f"layer_{name}"
        names = (name, *(f"{name}_{number}" for number in range(2, len(self.parts) + 2)))
        return next(free for free in names if free not in self.parts)

    def write(self, monitor: Monitor) -> Path:
        """Write the file, all or nothing."""
        if self.left_out:
            names = ", ".join(self.left_out)
            monitor.message("warning", f"web maps and very large rasters are left out: {names}")
        # Not mkdtemp: on Windows, the file would keep the private rights of its folder.
        copy = self.path.parent / f".mtgis-{os.urandom(6).hex()}" / self.path.name
        copy.parent.mkdir(parents=True)
        try:
            # Vectors go first, as they create the file in the version that QGIS 3.22 knows.
            ordered = sorted(self.parts.items(), key=lambda part: isinstance(part[1], _Raster))
            for done, (name, part) in enumerate(ordered):
                monitor.progress(f"Writing {name}", done / len(ordered))
                part.write(copy, name)
                if monitor.cancelled():
                    raise CancelledError
            try:
                self._record(copy)
            except sqlite3.Error as error:
                raise PluginError(f"{self.path} cannot be written: {error}") from None
            if Path(f"{self.path}-wal").exists():
                raise PluginError(f"{self.path} is open for editing; close it, or choose another")
            copy.replace(self.path)
        finally:
            shutil.rmtree(copy.parent, ignore_errors=True)
        return self.path

    def _record(self, path: Path) -> None:
        """Keep the manifest of mtgis's layers, by which the panel and the commands know them."""
        rows = [
            (name, *part.record[:2], json.dumps(part.record[2]))
            for name, part in self.parts.items()
            if isinstance(part, _Vector) and part.record and name in LAYERS
        ]
        with closing(sqlite3.connect(path)) as database:
            database.execute("PRAGMA journal_mode = DELETE")
            if not rows:
                return
            with database:
                database.execute(
                    "CREATE TABLE mtgis_metadata (layer TEXT PRIMARY KEY, format_version INTEGER "
                    "NOT NULL, mtgis_version TEXT NOT NULL, details TEXT NOT NULL)"
                )
                database.executemany("INSERT INTO mtgis_metadata VALUES (?, ?, ?, ?)", rows)
                database.execute(
                    "INSERT INTO gpkg_extensions VALUES ('mtgis_metadata', NULL, "
                    "'mtgis_metadata', 'How mtgis made its layers', 'write-only')"
                )


def _chosen(project: QgsProject, current_only: bool) -> Iterator[QgsMapLayer]:
    """Yield the visible maps, and the tables of mtgis that lie in the same files."""
    shown = [layer for layer in visible_layers(project) if layer.isSpatial()]
    yield from (layer for layer in shown if isinstance(layer, (QgsVectorLayer, QgsRasterLayer)))
    made = {(file_of(layer), SUBJECTS.get(kind_of(layer))) for layer in shown}
    for layer in () if current_only else project.mapLayers().values():
        row = LAYERS.get(kind_of(layer))
        if row and not row.geometry and (file_of(layer), SUBJECTS[row.name]) in made:
            yield layer


class _Vector:
    """A layer's features and style. The project's view becomes the style's own."""

    def __init__(self, project: QgsProject, layer: QgsVectorLayer, current_only: bool) -> None:
        self.source, self.request = QgsVectorLayerFeatureSource(layer), QgsFeatureRequest()
        self.shape = (layer.fields(), layer.wkbType(), layer.crs(), project.transformContext())
        self.title, self.style = layer.name(), QDomDocument()
        layer.exportNamedStyle(self.style)
        # A column named fid is kept as the key only where it has been one.
        is_key = layer.storageType() == "GPKG" and layer.fields().lookupField("fid") == 0
        self.key = "fid" if is_key or layer.fields().lookupField("fid") < 0 else "mtgis_fid"
        self.variables: dict[str, Any] = {}
        self.turn_to = ""
        facts, axis = facts_of(layer), axis_of(layer)
        self.record = facts and (*facts.versions, json.loads(json.dumps(facts.entry)))
        shown = view.shown_slice(project, layer)
        if is_glyph(layer):
            self.variables = {
                "mtgis_scale_default": view.glyph_scale(project),
                "mtgis_max_error_default": view.value(project, "max_error") or 1e30,
            }
        if self.record and axis and shown:
            self.record[2]["default_slice"] = self.variables[f"mtgis_{axis}_default"] = shown
            if current_only:  # this one comes before any variable of the receiver's project
                self.variables[f"mtgis_{axis}"] = shown
                start, end = (f'"{axis}_{edge}_{UNITS[axis]}"' for edge in ("from", "to"))
                self.request.setFilterExpression(f"{start} <= {shown!r} AND {end} > {shown!r}")
            if "convention" in self.record[2]["key"] and view.is_reversed(layer):
                self.turn_to = self.record[2]["key"]["convention"] = view.convention(layer)
                self.record[2]["options"]["arrows"] = self.turn_to

    def write(self, path: Path, name: str) -> None:
        options = QgsVectorFileWriter.SaveVectorOptions()
        options.driverName, options.layerName, options.fileEncoding = "GPKG", name, "UTF-8"
        options.datasourceOptions = ["VERSION=1.3"]
        options.layerOptions = [f"FID={self.key}", f"DESCRIPTION={self.title}"]
        if path.exists():
            actions = QgsVectorFileWriter.ActionOnExistingFile
            options.actionOnExistingFile = actions.CreateOrOverwriteLayer
        writer = QgsVectorFileWriter.create(str(path), *self.shape, options)
        features = self.source.getFeatures(self.request)
        if self.turn_to:
            features = [self._turned(arrow) for arrow in features]
        is_written = not writer.hasError() and writer.addFeatures(features)
        cause = writer.errorMessage()
        del writer  # this closes the file
        if not is_written or (cause := self._store_style(path, name)):
            raise PluginError(f"the layer '{self.title}' cannot be written: {cause}")

    def _store_style(self, path: Path, name: str) -> str:
        """Return the cause of a failure, if any.

        A traceback would keep the copy open beyond this thread, and crash QGIS as it closes.
        """
        copy = QgsVectorLayer(f"{path}|layername={name}", name)
        # The table and its features are one transaction, whose failure GDAL does not report.
        if not copy.isValid():
            return "is the disk full?"
        copy.importNamedStyle(self.style)
        for variable, value in self.variables.items():
            QgsExpressionContextUtils.setLayerVariable(copy, variable, repr(value))
        if hasattr(copy, "saveStyleToDatabaseV2"):  # from QGIS 3.44, where the other is deprecated
            return copy.saveStyleToDatabaseV2(name, self.title, True, "")[1]
        return copy.saveStyleToDatabase(name, self.title, True, "")

    def _turned(self, arrow: QgsFeature) -> QgsFeature:
        """Store an arrow as it is drawn, so that a program without the style shows the same."""
        line = arrow.geometry()
        if not line.isNull():
            line.rotate(180, line.asPolyline()[0])
            arrow.setGeometry(line)
            arrow["azimuth_deg"] = (arrow["azimuth_deg"] + 180) % 360
        arrow["convention"] = self.turn_to
        return arrow


class _Raster:
    """A raster as the picture that its style gives, since a GeoPackage keeps no raster styles."""

    def __init__(self, project: QgsProject, layer: QgsRasterLayer) -> None:
        self.title, self.pipe = layer.name(), QgsRasterPipe()
        self.pipe.set(layer.dataProvider().clone())
        self.pipe.set(layer.renderer().clone())
        self.place = (
            layer.width(), layer.height(), layer.extent(), layer.crs(), project.transformContext()
        )  # fmt: skip

    def write(self, path: Path, name: str) -> None:
        # GDAL does not report tiles that it had no room for. None is larger than its pixels.
        if shutil.disk_usage(path.parent).free < 4 * self.place[0] * self.place[1] + 2**20:
            raise PluginError(f"the raster '{self.title}' cannot be written: the disk is too full")
        writer = QgsRasterFileWriter(str(path))
        writer.setOutputFormat("GPKG")
        options = [f"RASTER_TABLE={name}", "APPEND_SUBDATASET=YES", "TILE_FORMAT=PNG"]
        (getattr(writer, "setCreationOptions", None) or writer.setCreateOptions)(options)
        if writer.writeRaster(self.pipe, *self.place) != QgsRasterFileWriter.WriterError.NoError:
            raise PluginError(f"the raster '{self.title}' cannot be written")
