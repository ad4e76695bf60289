"""Hand the drawing of bodies to QGIS's own tools and form."""

from __future__ import annotations

from qgis.core import QgsVectorLayer, QgsVectorLayerUtils, QgsWkbTypes
from qgis.gui import QgsAttributeDialog

from ..core.errors import PluginError
from ..core.project.bodies import need_depth_from, start_editing, take_polygons
from ..core.project.tree import set_visible
from .session import Session


def draw(session: Session, layer: QgsVectorLayer) -> None:
    """Make a layer ready, and choose the tool that adds a feature."""
    set_visible(session.project, [layer], True)
    session.iface.setActiveLayer(layer)
    start_editing(layer)
    session.iface.actionAddFeature().trigger()
    session.announce("Click the corners on the map, and end with a right click.")


def take_selected(session: Session, bodies: QgsVectorLayer, has_relief: bool) -> None:
    """Ask once for the values of all the selected polygons, and add them as bodies.

    In a model that `has_relief` they are outcrops, whose depths count from the ground.
    """
    maps = [
        layer
        for layer in session.project.mapLayers().values()
        if isinstance(layer, QgsVectorLayer)
        and layer is not bodies
        and layer.geometryType() == QgsWkbTypes.GeometryType.PolygonGeometry
        and layer.selectedFeatureCount()
    ]
    if not maps:
        session.iface.actionSelect().trigger()
        raise PluginError(
            "choose the geological map in the Layers panel, and select polygons first"
        )
    if has_relief:
        need_depth_from(bodies)
    # The form belongs to a scratch copy, so that it adds nothing to the bodies by itself.
    scratch = QgsVectorLayer("MultiPolygon", bodies.name(), "memory")
    scratch.dataProvider().addAttributes(bodies.fields().toList())
    scratch.updateFields()
    style = bodies.styleManager().style(bodies.styleManager().currentStyle())
    style.writeToLayer(scratch)
    scratch.startEditing()
    values = QgsVectorLayerUtils.createFeature(scratch)
    if scratch.fields().lookupField("name") >= 0:
        values["name"] = None
    if has_relief:
        values["depth_from"], values["top_m"] = "ground", 0
    scratch.addFeature(values)
    form = QgsAttributeDialog(scratch, values, False, session.iface.mainWindow())
    form.setWindowTitle("The selected polygons as bodies (no name: the unit's)")
    accepted = form.exec()
    form.setParent(None)
    if accepted:
        given = next(scratch.getFeatures())
        count = sum(take_polygons(session.project, layer, bodies, given) for layer in maps)
        for layer in maps:
            layer.removeSelection()
        set_visible(session.project, [bodies], True)
        session.iface.setActiveLayer(bodies)
        session.announce(f"{count} added to '{bodies.name()}', and not yet saved.")
