"""Let go of files while they are replaced, and take them up again with nothing else changed.

Windows cannot replace an open file, and elsewhere QGIS would go on reading the old one. The layers
themselves stay in the project, so their order, visibility, style and layouts stay too.
"""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from qgis.core import QgsDataProvider, QgsMapLayer, QgsProject, QgsReadWriteContext, QgsVectorLayer
from qgis.PyQt.QtXml import QDomDocument
from qgis.utils import iface

from ..errors import PluginError
from .sources import file_of, layers_reading

#: The files that a run is writing now.
_busy: set[Path] = set()


class _Held(NamedTuple):
    layer_id: str
    source: str
    provider: str
    path: Path | None
    was_valid: bool


def unsaved(layers: Iterable[QgsMapLayer]) -> list[QgsVectorLayer]:
    """Return the layers that have edits which are not in their file."""
    return [layer for layer in layers if isinstance(layer, QgsVectorLayer) and layer.isModified()]


def refuse_unsaved(layers: Iterable[QgsMapLayer]) -> None:
    """Raise an error if any of the layers has unsaved edits."""
    for layer in unsaved(layers):
        raise PluginError(f"the layer '{layer.name()}' has unsaved edits; save them first")


class Release:
    """The layers of some files, cut off from them until `restore`."""

    def __init__(self, project: QgsProject, paths: Iterable[Path]) -> None:
        self.project, self.paths = project, {path.resolve() for path in paths}
        for path in self.paths & _busy:
            raise PluginError(f"another run is writing {path.name}; wait until it is done")
        layers = layers_reading(project, self.paths)
        refuse_unsaved(layers)
        self._held = [
            _Held(layer.id(), layer.source(), layer.providerType(), file_of(layer), layer.isValid())
            for layer in layers
        ]
        for canvas in iface.mapCanvases() if layers and iface else ():
            canvas.stopRendering()  # a drawing that is under way holds the file too
        for layer in layers:
            if isinstance(layer, QgsVectorLayer) and layer.isEditable():
                layer.rollBack()
            if layer.isValid():
                self._keep_for_saving(layer)
                _point(layer, "mtgis is rewriting this file", layer.providerType())
        _busy.update(self.paths)

    def restore(self) -> None:
        """Read the files again. A layer that its file no longer has leaves the project."""
        held, self._held = self._held, []
        _busy.difference_update(self.paths)
        self.paths = set()
        for layer_id, source, provider, path, was_valid in held:
            layer = self.project.mapLayer(layer_id)
            if layer is None:
                continue
            _point(layer, source, provider)
            if layer.isValid():
                layer.reload()
                layer.triggerRepaint()
            elif was_valid and path and path.exists():
                self.project.removeMapLayer(layer_id)

    def _keep_for_saving(self, layer: QgsMapLayer) -> None:
        """A project that is saved in the meantime gets this record of a layer without a source."""
        document, context = QDomDocument(), QgsReadWriteContext()
        context.setPathResolver(self.project.pathResolver())
        element = document.createElement("maplayer")
        layer.writeLayerXml(element, document, context)
        document.appendChild(element)
        layer.setOriginalXmlProperties(document.toString())


def _point(layer: QgsMapLayer, source: str, provider: str) -> None:
    layer.setDataSource(source, layer.name(), provider, QgsDataProvider.ProviderOptions(), False)
