"""The visible layers as a GeoPackage and a project that open as they are seen, with no plugin."""

from __future__ import annotations

import json
import os
import re
import shutil
import sqlite3
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path
from typing import Any, NamedTuple

from qgis.core import (
    QgsExpressionContextUtils,
    QgsFeature,
    QgsFeatureRequest,
    QgsMapLayer,
    QgsProject,
    QgsRasterFileWriter,
    QgsRasterLayer,
    QgsRasterPipe,
    QgsRectangle,
    QgsVectorFileWriter,
    QgsVectorLayer,
    QgsVectorLayerFeatureSource,
)
from qgis.PyQt.QtXml import QDomDocument

from ..contract import LAYERS, SUBJECTS, UNITS
from ..errors import CancelledError, PluginError
from ..project import view
from ..project.sources import (
    axis_of,
    facts_of,
    file_of,
    is_glyph,
    kind_of,
    visible_layers,
)
from ..running.process import Monitor
from ..shared import project as projects
from ..shared import style_of
from .layout import crs_of, project_of

#: A raster with more pixels is no thing to hand over, and could not be cancelled in good time.
_MOST_PIXELS = 100_000_000


class Handover:
    """Takes what it needs from the project at once; `write` may then run in any thread.

    With `current_only`, a layer keeps only the period or depth that it shows, and tables of
    measurements stay behind. Rasters go into a folder beside the GeoPackage: from inside it, QGIS
    would lay them over the symbols.
    """

    def __init__(
        self, project: QgsProject, path: Path, current_only: bool, extent: QgsRectangle, title: str
    ) -> None:
        if path.suffix.lower() != ".gpkg":
            raise PluginError(f"{path.name} must end in .gpkg")
        if path.with_suffix(".qgz").resolve() == Path(project.fileName()).resolve():
            raise PluginError(f"{path.stem}.qgz is the open project; choose another name")
        if path.resolve() in map(file_of, project.mapLayers().values()):
            raise PluginError(
                f"the project reads {path.name}, which would be replaced; choose another name"
            )
        self.path, self.left_out = path, []
        self.parts: dict[str, _Vector | _Raster | _Copy] = {}
        self.maps, written = f"{path.stem}_maps", {}
        for layer in _chosen(project, current_only):
            name, style = self._free_name(layer), None
            if isinstance(layer, QgsVectorLayer):
                self.parts[name] = _Vector(project, layer, current_only)
                source, style = f"./{path.name}|layername={name}", style_of(layer)
            elif kind_of(layer) and (file := file_of(layer)):
                name = file.stem if file.stem not in self.parts else f"{name}_{file.stem}"
                self.parts[name], source, style = (
                    _Copy(file),
                    f"./{self.maps}/{name}.tif",
                    style_of(layer),
                )
            elif file_of(layer) and layer.width() * layer.height() <= _MOST_PIXELS:
                self.parts[name], source = _Raster(project, layer), f"./{self.maps}/{name}.tif"
            else:
                self.left_out.append(layer.name())
                continue
            crs = (
                crs_of(getattr(self.parts[name], "crs", layer.crs())) if layer.isSpatial() else None
            )
            written[layer.id()] = projects.MapLayer(
                f"mtgis_layer_{name}",
                layer.name(),
                source,
                crs,
                style,
                isinstance(layer, QgsRasterLayer),
            )
        if not self.parts:
            raise PluginError("no layer that can be exported is visible")
        self.archive = project_of(project, written, extent, title or path.stem, title)

    def _free_name(self, layer: QgsMapLayer) -> str:
        name = kind_of(layer) if kind_of(layer) in LAYERS else layer.name()
        name = re.sub(r"\W+", "_", name).strip("_").lower()
        if not re.match(r"(?!gpkg|sqlite_|rtree_|layer_styles$|mtgis_metadata$)[^\W\d]", name):
            name = f"layer_{name}"
        names = (name, *(f"{name}_{number}" for number in range(2, len(self.parts) + 2)))
        return next(free for free in names if free not in self.parts)

    def write(self, monitor: Monitor) -> Path:
        """Write the files; none takes its place until all are whole."""
        if self.left_out:
            names = ", ".join(self.left_out)
            monitor.message("warning", f"web maps and very large rasters are left out: {names}")
        # Not mkdtemp: on Windows, the file would keep the private rights of its folder.
        copy = self.path.parent / f".mtgis-{os.urandom(6).hex()}" / self.path.name
        copy.parent.mkdir(parents=True)
        try:
            for done, (name, part) in enumerate(self.parts.items()):
                monitor.progress(f"Writing {name}", done / len(self.parts))
                part.write(copy if isinstance(part, _Vector) else copy.parent / self.maps, name)
                if monitor.cancelled():
                    raise CancelledError
            if copy.exists():
                self._record(copy)
            if Path(f"{self.path}-wal").exists():
                raise PluginError(f"{self.path.name} is open for editing; close it first")
            copy.with_suffix(".qgz").write_bytes(self.archive)
            for file in sorted(
                filter(Path.is_file, copy.parent.rglob("*")), key=lambda file: file != copy
            ):
                target = self.path.parent / file.relative_to(copy.parent)
                target.parent.mkdir(exist_ok=True)
                file.replace(target)
        except (OSError, sqlite3.Error) as error:
            cause = getattr(error, "strerror", None) or error
            raise PluginError(f"{self.path.name} cannot be written: {cause}") from None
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
                database.execute(  # GDAL would offer a table that is not listed here as a layer
                    "INSERT INTO gpkg_contents (table_name, data_type, identifier) "
                    "VALUES ('mtgis_metadata', 'mtgis_metadata', 'mtgis_metadata')"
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
        # Dragged into QGIS, any of the layers may give the map its CRS, and degrees would distort.
        crs = project.crs() if layer.crs().isGeographic() and not kind_of(layer) else layer.crs()
        self.request.setDestinationCrs(crs, project.transformContext())
        self.crs = crs
        self.shape = (layer.fields(), layer.wkbType(), crs, project.transformContext())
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
        if is_glyph(layer) or kind_of(layer) == "stations":
            self.variables = {
                "mtgis_scale_default": view.glyph_scale(project),
                "mtgis_max_error_default": view.value(project, "max_error") or 1e30,
            }
            self.variables["mtgis_spread_default"] = int(view.value(project, "spread") != 0)
        if QgsExpressionContextUtils.layerScope(layer).variable("mtgis_ground"):
            shown = view.value(project, "depth")  # the stars of one level lie at several depths
            current_only = False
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


class _Copy(NamedTuple):
    """A raster of mtgis, which keeps its values and all its bands."""

    file: Path

    def write(self, folder: Path, name: str) -> None:
        folder.mkdir(exist_ok=True)
        shutil.copyfile(self.file, folder / f"{name}.tif")


class _Raster:
    """Another raster as the picture that its style gives, so that every program shows the same."""

    def __init__(self, project: QgsProject, layer: QgsRasterLayer) -> None:
        self.title, self.pipe = layer.name(), QgsRasterPipe()
        self.pipe.set(layer.dataProvider().clone())
        self.pipe.set(layer.renderer().clone())
        self.pipe.set(layer.hueSaturationFilter().clone())
        self.place = (
            layer.width(), layer.height(), layer.extent(), layer.crs(), project.transformContext()
        )  # fmt: skip

    def write(self, folder: Path, name: str) -> None:
        folder.mkdir(exist_ok=True)
        # GDAL does not report tiles that it had no room for. None is larger than its pixels.
        if shutil.disk_usage(folder).free < 4 * self.place[0] * self.place[1] + 2**20:
            raise PluginError(f"the raster '{self.title}' cannot be written: the disk is too full")
        writer = QgsRasterFileWriter(str(folder / f"{name}.tif"))
        options = ["COMPRESS=DEFLATE", "PHOTOMETRIC=RGB", "ALPHA=YES"]
        (getattr(writer, "setCreationOptions", None) or writer.setCreateOptions)(options)
        if writer.writeRaster(self.pipe, *self.place) != QgsRasterFileWriter.WriterError.NoError:
            raise PluginError(f"the raster '{self.title}' cannot be written")
