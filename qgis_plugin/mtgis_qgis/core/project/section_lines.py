"""The layer in which the lines of sections are drawn."""

from __future__ import annotations

from qgis.core import QgsLineSymbol, QgsMapLayer, QgsProject, QgsVectorFileWriter, QgsVectorLayer

from ..contract import INK
from ..errors import PluginError
from .sources import file_of, layers_reading

_TABLE = "section_lines"


def holds_section_lines(layer: QgsMapLayer) -> bool:
    """Return whether a layer is that of the lines."""
    path = file_of(layer)
    return path is not None and path.stem == _TABLE


def section_lines(
    project: QgsProject, stations: QgsVectorLayer, create: bool
) -> QgsVectorLayer | None:
    """Return the layer, which has a file of its own beside the survey's."""
    survey = file_of(stations)
    if survey is None:
        return None
    path = survey.with_name(f"{_TABLE}.gpkg")
    loaded = layers_reading(project, [path])
    if loaded or not create:
        return next(iter(loaded), None)
    if not path.exists():
        empty = QgsVectorLayer("LineString?field=name:string", _TABLE, "memory")
        empty.setCrs(stations.crs())
        options = QgsVectorFileWriter.SaveVectorOptions()
        options.datasourceOptions = ["VERSION=1.3"]
        QgsVectorFileWriter.writeAsVectorFormatV3(
            empty, str(path), project.transformContext(), options
        )
    layer = QgsVectorLayer(str(path), "Section lines")
    if not layer.isValid():
        raise PluginError(f"{path} cannot be written or read")
    layer.renderer().setSymbol(QgsLineSymbol.createSimple({"color": INK, "width": "0.6"}))
    project.addMapLayer(layer, False)
    project.layerTreeRoot().insertLayer(0, layer)
    return layer
