"""Put the results of a command into the project: styled, and in one tidy group on top."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from qgis.core import QgsLayerTreeGroup, QgsMapLayer, QgsProject, QgsRasterLayer, QgsVectorLayer

from ..contract import LAYERS, MODELLED, RASTERS, SUBJECTS, maps_of
from ..errors import PluginError
from .sources import ARROWS, file_of, is_compared, is_geotiff, layers_reading, manifest_of, table_of

_MARK = "mtgis/role"
_GROUPS = {
    "survey": "Magnetotellurics",
    "comparison": "Observed and modelled",
    "sp": "Self-potential",
    "model": "Model",
}
_KINDS = {**LAYERS, **RASTERS}
#: The layers that belong on top of another.
BENEATH = {"ellipse_errors": "resistivity_ellipses", "bahr_fans": "band_ellipses"}
#: From the top down. The self-potential layers are listed from the bottom up.
_ORDER = list(
    dict.fromkeys(
        [
            "stations", *ARROWS, *BENEATH, *maps_of("comparison"),
            *maps_of("survey"), *reversed(maps_of("sp")),
            "faults", "bodies", "model_grid", *RASTERS, *LAYERS,
        ]
    )
)  # fmt: skip
#: Glyphs of several kinds would hide each other, so the other MT layers start unticked.
_SHOWN = ("stations", "induction_arrows", "resistivity_ellipses", "interpolated",
          "soundings", "layered_models")  # fmt: skip
_OF_STATIONS = ("survey", "comparison")
_HIDDEN = ("sp_points", "potential", "model_conductance")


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
        yield from (source for source in found if subject in (None, SUBJECTS[source.kind]))


def load(project: QgsProject, sources: Iterable[Source]) -> list[QgsMapLayer]:
    """Return the sources' layers, and add those that the project lacks."""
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
            place(project, layer, source.kind)
        layers.append(layer)
    return layers


def adopt_crs(project: QgsProject, layer: QgsMapLayer) -> None:
    """Give a project without a map the CRS of its first one, as QGIS does."""
    is_first = not any(other.isSpatial() for other in project.mapLayers().values())
    if layer.crs().isValid() and (is_first or not project.crs().isValid()):
        project.setCrs(layer.crs())


def place(project: QgsProject, layer: QgsMapLayer, kind: str) -> None:
    """Give a new layer its place in the tree, in place of any that Processing gave it."""
    subject = "comparison" if is_compared(layer) else SUBJECTS[kind]
    root = project.layerTreeRoot()
    earlier = root.findLayer(layer.id())
    group = _group(_group(root, "mtgis", "mtgis", 0), subject, _GROUPS[subject])
    if any(node.name() == layer.name() and node is not earlier for node in group.findLayers()):
        layer.setName(f"{layer.name()} ({getattr(file_of(layer), 'stem', '')})")
    node = group.insertLayer(_position(group, _ORDER, kind), layer)
    node.setCustomProperty(_MARK, kind)
    node.setExpanded(kind == "interpolated")  # the key on the map explains all others
    node.setItemVisibilityChecked(
        kind.removeprefix(MODELLED) in _SHOWN if subject in _OF_STATIONS else kind not in _HIDDEN
    )
    for parent in (group.parent(), group) if len(group.children()) == 1 else ():
        parent.setExpanded(False)  # the panel takes an empty group for a closed one
        parent.setExpanded(True)
    if earlier is not None:
        earlier.parent().removeChildNode(earlier)
    if subject == "comparison" and len(group.children()) == 1:
        show_comparison(project, True)


def show_comparison(project: QgsProject, wanted: bool) -> None:
    """Tick the comparison's group or the survey's: together they would draw the data twice."""
    for role in _OF_STATIONS:
        group = _found_group(project.layerTreeRoot(), role)
        if group is not None and (role == "comparison") == wanted:
            group.setItemVisibilityCheckedParentRecursive(True)
        elif group is not None:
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


def _found_group(parent: QgsLayerTreeGroup, role: str) -> QgsLayerTreeGroup | None:
    """Return the group with this role, wherever the user has moved it and whatever its name."""
    pending = list(parent.findGroups())
    for group in pending:
        if group.customProperty(_MARK) == role:
            return group
        pending += group.findGroups()
    return None


def _group(
    parent: QgsLayerTreeGroup, role: str, name: str, position: int | None = None
) -> QgsLayerTreeGroup:
    """Return the group with this role, and make it if there is none."""
    group = _found_group(parent, role)
    if group is not None:
        return group
    if position is None:
        position = _position(parent, list(_GROUPS), role)
    group = parent.insertGroup(position, name)
    group.setCustomProperty(_MARK, role)
    return group


def _position(group: QgsLayerTreeGroup, order: list[str], role: str) -> int:
    later = order[order.index(role) :]
    roles = [node.customProperty(_MARK) for node in group.children()]
    return next((index for index, other in enumerate(roles) if other in later), len(roles))
