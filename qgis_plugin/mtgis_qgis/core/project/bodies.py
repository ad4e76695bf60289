"""The layers in which conductors are drawn."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsCoordinateTransform,
    QgsFeature,
    QgsGeometry,
    QgsProject,
    QgsProviderRegistry,
    QgsVectorLayer,
    QgsVectorLayerUtils,
)

from ..contract import LAYERS
from ..errors import PluginError
from ..shared import document_of, looks, styles
from .sources import DRAWN, kind_of
from .tree import Source, load


def load_bodies(project: QgsProject, path: Path, model: Path) -> list[QgsVectorLayer]:
    """Return the layers of a model's file of bodies, with their form, and add any that lack."""
    if not path.exists():
        raise PluginError(f"{path}: no such file")
    layers = []
    for part in QgsProviderRegistry.instance().providerMetadata("ogr").querySublayers(str(path)):
        probe = QgsVectorLayer(part.uri(), "")
        kind = kind_of(probe)
        if kind in DRAWN:
            source = Source(path, part.name() if path.suffix.lower() == ".gpkg" else "", kind)
            is_new = source.layer_in(project) is None
            layers += load(project, [source], owner=model)
            if is_new and not probe.loadDefaultStyle()[1]:
                layers[-1].importNamedStyle(
                    document_of(styles.vector_style(looks.Look.of(LAYERS[kind], {})))
                )
    return layers


def start_editing(layer: QgsVectorLayer) -> None:
    """Make a layer editable, unless it is."""
    if not (layer.isEditable() or layer.startEditing()):
        raise PluginError(f"the layer '{layer.name()}' cannot be edited; is its file read-only?")


def save_edits(layer: QgsVectorLayer) -> None:
    """Write a layer's edits to its file, and leave it editable. On a failure they are kept."""
    if not layer.commitChanges(False):
        causes = "; ".join(line.strip() for line in layer.commitErrors())
        raise PluginError(f"the edits of '{layer.name()}' could not be saved: {causes}")


def need_depth_from(bodies: QgsVectorLayer) -> None:
    """Give a layer the field `depth_from`, as an edit, unless it has it."""
    if bodies.fields().lookupField("depth_from") < 0:
        start_editing(bodies)
        model = QgsVectorLayer("None?field=depth_from:string", "", "memory")
        if not bodies.addAttribute(model.fields()[0]):
            raise PluginError(f"'{bodies.name()}' needs a text field depth_from")


def copy_bodies(project: QgsProject, path: Path, bodies: QgsVectorLayer, lower_m: float) -> int:
    """Add the bodies of a file, so many metres deeper, and return their number."""
    source = QgsVectorLayer(f"{path}|layername=bodies", "")
    transform = QgsCoordinateTransform(source.crs(), bodies.crs(), project)
    for feature in source.getFeatures():
        plan, names = feature.geometry(), ["name", "resistivity"]
        plan.transform(transform)
        names += ["dip_deg", "dip_azimuth_deg"] * bool(feature["dip_deg"])
        values = {name: feature[name] + lower_m for name in ("top_m", "bottom_m")}
        add_body(bodies, plan, {"dip_deg": 90, **values, **{name: feature[name] for name in names}})
    return int(source.featureCount())


def add_body(bodies: QgsVectorLayer, plan: QgsGeometry, values: Mapping[str, Any]) -> None:
    """Add a body as one step that can be undone. Other fields get the form's defaults."""
    if "depth_from" in values:
        need_depth_from(bodies)
    fields = {name: bodies.fields().lookupField(name) for name in values}
    if values["dip_deg"] < 90 and min(fields["dip_deg"], fields["dip_azimuth_deg"]) < 0:
        raise PluginError(f"'{bodies.name()}' needs the fields dip_deg and dip_azimuth_deg")
    attributes = {index: values[name] for name, index in fields.items() if index >= 0}
    feature = QgsVectorLayerUtils.createFeature(bodies, plan, attributes)
    start_editing(bodies)
    bodies.beginEditCommand("Add a conductor")
    bodies.addFeatures(QgsVectorLayerUtils.makeFeatureCompatible(feature, bodies))
    bodies.endEditCommand()
    bodies.triggerRepaint()


def take_polygons(
    project: QgsProject, geology: QgsVectorLayer, bodies: QgsVectorLayer, values: QgsFeature
) -> int:
    """Add the selected polygons as bodies with the given values, as one step that can be undone.

    Each is named after the field that colours the map, if there is one.
    """
    transform = QgsCoordinateTransform(geology.crs(), bodies.crs(), project)
    renderer, name = geology.renderer(), bodies.fields().lookupField("name")
    unit = geology.fields().lookupField(getattr(renderer, "classAttribute", str)())
    own_keys = set(bodies.primaryKeyAttributes())
    attributes = {n: value for n, value in enumerate(values.attributes()) if n not in own_keys}
    features = []
    for polygon in geology.getSelectedFeatures():
        if polygon.hasGeometry():
            outline = polygon.geometry()
            outline.transform(transform)
            named = {name: str(polygon[unit])} if min(name, unit) >= 0 and polygon[unit] else {}
            given = {**attributes, **({} if name >= 0 and values[name] else named)}
            feature = QgsVectorLayerUtils.createFeature(bodies, outline, given)
            features += QgsVectorLayerUtils.makeFeatureCompatible(feature, bodies)
    start_editing(bodies)
    bodies.beginEditCommand("Take polygons as bodies")
    bodies.addFeatures(features)
    bodies.endEditCommand()
    bodies.triggerRepaint()
    return len(features)
