"""Put the results of a command into the project: styled, and in one tidy group on top."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from qgis.core import QgsLayerTreeGroup, QgsMapLayer, QgsProject, QgsRasterLayer, QgsVectorLayer

from ..contract import LAYERS, RASTERS, SUBJECTS
from ..errors import PluginError
from ..shared import order
from . import colours
from .sources import (
    file_of,
    has_rows,
    is_compared,
    is_geotiff,
    layers_of,
    layers_reading,
    manifest_of,
    table_of,
)

_MARK = "mtgis/role"
#: The groups of each subject, from the top down, with their name if the file's says nothing.
_GROUPS = {
    "sp": "Self-potential",
    "section": "Section",
    "survey": "Magnetotellurics",
    "comparison": "Observed and modelled",
    "model": "Model",
}
_KINDS = {**LAYERS, **RASTERS}
_OF_STATIONS = ("survey", "comparison")
_PLAIN_NAMES = ("survey", "model", "self_potential", "OUTPUT", "model_comparison", "section")


class Source(NamedTuple):
    """A layer of a result file. `table` is empty where the file holds no other."""

    path: Path
    table: str
    kind: str

    @property
    def uri(self) -> str:
        """What QGIS opens."""
        return f"{self.path}|layername={self.table}" if self.table else str(self.path)

    @property
    def is_raster(self) -> bool:
        """Whether it is a GeoTIFF."""
        return self.kind in RASTERS

    @property
    def title(self) -> str:
        """Its name in the layer tree."""
        is_own = self.kind == "interpolated" and self.path.stem not in ("", "OUTPUT")
        return self.path.stem if is_own else _KINDS[self.kind].title

    def layer_in(self, project: QgsProject) -> QgsMapLayer | None:
        """Return the layer that shows it already."""
        layers = layers_reading(project, [self.path])
        return next((layer for layer in layers if self.table in ("", table_of(layer))), None)


def sources_in(files: Iterable[str | Path], subject: str | None = None) -> Iterator[Source]:
    """Yield the layers in a command's files, or those of one subject."""
    for path in map(Path, files):
        found = [Source(path, name, name) for name in manifest_of(path) if name in LAYERS]
        if is_geotiff(path):
            ends = {"_conductance": "model_conductance", "_sp": "potential"}
            kinds = [kind for end, kind in ends.items() if path.stem.endswith(end)]
            found = [Source(path, "", next(iter(kinds), "slices"))]
        elif path.suffix.lower() in (".shp", ".geojson"):
            names = [name for name in LAYERS if path.stem.endswith(f"_{name}")]
            found = [Source(path, "", name) for name in sorted(names, key=len)[-1:]]
        found = [source for source in found if source.kind != "section_cells"]  # on no map
        yield from (each for each in found if subject in (None, _subject(path, each.kind)))


def _subject(path: Path, kind: str) -> str:
    """A section's misfit has the layers of a comparison's."""
    facts = manifest_of(path).get(kind)
    return "section" if facts and facts.entry.get("command") == "profile" else SUBJECTS[kind]


def load(
    project: QgsProject, sources: Iterable[Source], owner: Path | None = None
) -> list[QgsMapLayer]:
    """Return the sources' layers, and add those that the project lacks, as `place` does."""
    layers = []
    for source in sources:
        layer = source.layer_in(project)
        if layer is None:
            layer = (QgsRasterLayer if source.is_raster else QgsVectorLayer)(
                source.uri, source.title
            )
            if not layer.isValid():
                raise PluginError(f"QGIS cannot open {source.uri}")
            adopt_crs(project, layer)
            project.addMapLayer(layer, False)
            place(project, layer, source.kind, owner)
        layers.append(layer)
    return layers


def adopt_crs(project: QgsProject, layer: QgsMapLayer) -> None:
    """Give a project without a map the CRS of its first one, as QGIS does."""
    is_first = not any(other.isSpatial() for other in project.mapLayers().values())
    if layer.crs().isValid() and (is_first or not project.crs().isValid()):
        project.setCrs(layer.crs())


def place(project: QgsProject, layer: QgsMapLayer, kind: str, owner: Path | None = None) -> None:
    """Give a new layer its place in the tree, in place of any that Processing gave it.

    Each survey and model has a group of its own: that of the layer's file, or of the `owner`.
    """
    path = file_of(layer) or Path()
    subject = "comparison" if is_compared(layer) else _subject(path, kind)
    root = project.layerTreeRoot()
    earlier = root.findLayer(layer.id())
    top = next(_groups(root, "mtgis"), None)
    top = _new_group(root, "mtgis", "mtgis", 0) if top is None else top
    stem = _stem(owner or path)
    own = (
        group
        for group in _groups(top, subject)
        if kind == "interpolated" or stem in (_stem(each) for each in _files(group))
    )
    group = next(own, None)
    if group is None:
        name = _GROUPS[subject] + f": {stem.name}" * (stem.name not in _PLAIN_NAMES)
        is_taken = any(other.name() == name for other in _groups(top, subject))
        name += f" ({stem.parent.name})" * is_taken
        group = _new_group(top, subject, name, _position(top, list(_GROUPS), subject))
    if any(node.name() == layer.name() and node is not earlier for node in group.findLayers()):
        layer.setName(f"{layer.name()} ({path.stem})")
    colours.adopt(layer)
    node = group.insertLayer(_position(group, order.ORDER, kind), layer)
    node.setCustomProperty(_MARK, kind)
    node.setExpanded(False)  # the key explains it
    filled = [name for name in manifest_of(path) if name in LAYERS and has_rows(path, name)]
    node.setItemVisibilityChecked(
        order.is_ticked(
            kind, "" if subject == "section" else order.first_symbols(filled or order.PREFERRED)
        )
    )
    for parent in (group.parent(), group) if len(group.children()) == 1 else ():
        parent.setExpanded(False)  # the panel takes an empty group for a closed one
        parent.setExpanded(True)
    if earlier is not None:
        earlier.parent().removeChildNode(earlier)
    if kind == "slices":
        show_alone(project, layer)
    if subject == "comparison" and len(group.children()) == 1:
        show_comparison(project, True)


def remove(project: QgsProject, layer: QgsMapLayer) -> None:
    """Take a layer out of the project, with its group if it was alone in that."""
    node = project.layerTreeRoot().findLayer(layer.id())
    group = None if node is None else node.parent()
    project.removeMapLayer(layer.id())
    if group is not None and group.customProperty(_MARK) and not group.children():
        group.parent().removeChildNode(group)


def show_alone(project: QgsProject, slices: QgsMapLayer) -> None:
    """Tick a model's slices, and untick those of other models, with which they would blend."""
    set_visible(
        project, (each for each in layers_of(project, "slices") if each is not slices), False
    )
    set_visible(project, [slices], True)


def show_comparison(project: QgsProject, wanted: bool) -> None:
    """Tick the newest comparison's group or the surveys', as both would draw the data twice."""
    for role in _OF_STATIONS:
        for index, group in enumerate(_groups(project.layerTreeRoot(), role)):
            if (role == "comparison") == wanted and not (wanted and index):
                group.setItemVisibilityCheckedParentRecursive(True)
            else:
                group.setItemVisibilityChecked(False)


def set_visible(project: QgsProject, layers: Iterable[QgsMapLayer], visible: bool) -> None:
    """Tick or untick layers; ticking includes their groups."""
    for layer in layers:
        node = project.layerTreeRoot().findLayer(layer.id())
        if node is not None and visible:
            node.setItemVisibilityCheckedParentRecursive(True)
        elif node is not None:
            node.setItemVisibilityChecked(False)


def below_mtgis(project: QgsProject) -> int:
    """Return the place in the tree's root where the user's maps begin."""
    roles = [node.customProperty(_MARK) for node in project.layerTreeRoot().children()]
    return roles.index("mtgis") + 1 if "mtgis" in roles else 0


def _stem(path: Path) -> Path:
    """Return what the files of one survey or model have in common."""
    return path.resolve().parent / re.sub("_(grid|conductance|sp)$", "", path.stem)


def _files(group: QgsLayerTreeGroup) -> Iterator[Path]:
    return filter(None, (node.layer() and file_of(node.layer()) for node in group.findLayers()))


def _groups(parent: QgsLayerTreeGroup, role: str) -> Iterator[QgsLayerTreeGroup]:
    """Yield the groups with this role, wherever they have been moved and whatever their names."""
    pending = list(parent.findGroups())
    for group in pending:
        if group.customProperty(_MARK) == role:
            yield group
        pending += group.findGroups()


def _new_group(parent: QgsLayerTreeGroup, role: str, name: str, position: int) -> QgsLayerTreeGroup:
    group = parent.insertGroup(position, name)
    group.setCustomProperty(_MARK, role)
    return group


def _position(group: QgsLayerTreeGroup, ranks: list[str], role: str) -> int:
    later = ranks[ranks.index(role) :]
    roles = [node.customProperty(_MARK) for node in group.children()]
    return next((index for index, other in enumerate(roles) if other in later), len(roles))
