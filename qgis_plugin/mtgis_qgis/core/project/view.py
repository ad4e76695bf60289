"""What the map shows: period, depth, glyph size, convention and quality. Nothing is recomputed.

The styles read project variables, so the view is saved with the project and works without the
plugin. QGIS hands a style's filter to the file's index only if all its variables exist.
"""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from qgis.core import (
    QgsExpressionContextUtils,
    QgsMapLayer,
    QgsProject,
    QgsRasterLayer,
    QgsRenderContext,
)

from ..shared import levels
from ..shared import project as projects
from .sources import ARROWS, axis_of, band_depths, facts_of, is_glyph, kind_of, layers_of

VARIABLES = projects.VARIABLES
CONVENTIONS = ("wiese", "parkinson")


def value(project: QgsProject, name: str) -> float | None:
    """Return one of the `VARIABLES`, which the user may have typed, or None if it is unset."""
    try:
        number = float(str(project.customVariables().get(f"mtgis_{name}")).replace(",", "."))
    except ValueError:
        return None
    return number if math.isfinite(number) else None


def glyph_scale(project: QgsProject) -> float:
    """Return the factor by which the glyphs are enlarged."""
    return abs(value(project, "scale") or 1.0)


def set_values(project: QgsProject, **values: float | None) -> None:
    """Set some of the `VARIABLES`, and redraw the layers that depend on them."""
    variables = {f"mtgis_{name}": "" for name in VARIABLES}
    variables.update(project.customVariables())
    variables.update({f"mtgis_{k}": "" if v is None else repr(v) for k, v in values.items()})
    if variables != project.customVariables():
        project.setCustomVariables(variables)
        project.setDirty(True)
    for layer in project.mapLayers().values():
        is_moved = is_glyph(layer) or kind_of(layer) == "stations"
        if is_moved and values.keys() & {axis_of(layer), "scale", "max_error", "spread"}:
            layer.triggerRepaint()
    if "depth" in values:
        show_bands(project)


def adopt(project: QgsProject) -> None:
    """Give a project the view that its layers start with, where it has none of its own."""
    first: dict[str, float] = {}
    for layer in project.layerTreeRoot().layerOrder():
        axis = axis_of(layer)
        if axis and value(project, axis) is None:
            shown = shown_slice(project, layer)
            first.update({} if shown is None or axis in first else {axis: shown})
    for raster in layers_of(project, "slices"):
        if value(project, "depth") is None:
            first.setdefault("depth", sum(band_depths(raster)[shown_band(raster) - 1]) / 2)
    if first or (
        layers_of(project, "stations") and "mtgis_spread" not in project.customVariables()
    ):
        set_values(project, **first)
    show_bands(project)


def slices(layers: Iterable[QgsMapLayer], axis: str) -> list[float]:
    """Return the periods or depths of the vector layers, ascending."""
    found = [facts_of(layer) for layer in layers if axis_of(layer) == axis]
    known = [facts for facts in found if facts]
    # The middles of bands are steps only where no layer has periods of its own.
    known = [facts for facts in known if "bands" not in facts.key] or known
    return sorted(
        {each for facts in known for each in (facts.offered if axis == "depth" else facts.slices)}
    )


def layer_depths(layers: Iterable[QgsMapLayer]) -> list[float]:
    """Return the middles of the layers of any model slices, ascending."""
    rasters = (layer for layer in layers if kind_of(layer) == "slices")
    return sorted({sum(band) / 2 for raster in rasters for band in band_depths(raster)})


def nearest(values: Sequence[float], wanted: float) -> float:
    """Return the value that the styles take for the wanted one: the nearest by ratio."""
    if min(*values, wanted) <= 0:  # above the datum of a model
        return min(values, key=lambda each: abs(each - wanted))
    return min(values, key=lambda each: abs(math.log(each / wanted)))


def shown_slice(project: QgsProject, layer: QgsMapLayer) -> float | None:
    """Return the period or depth that a vector layer shows."""
    axis, facts = axis_of(layer), facts_of(layer)
    if not (axis and facts and facts.slices):
        return None
    wanted = value(project, axis)
    if wanted is None:
        wanted = facts.entry.get("default_slice") or facts.slices[0]
    if "bands" in facts.key:  # any period inside one shows it
        return wanted
    stored = facts.slices if axis == "depth" else slices(_siblings(project, layer), axis)
    return nearest(stored, wanted)


def _siblings(project: QgsProject, layer: QgsMapLayer) -> list[QgsMapLayer]:
    """The layers of one file share their slices, though one may lack features at some."""
    file = layer.source().partition("|")[0]
    others = project.mapLayers().values()
    return [layer, *(other for other in others if other.source().partition("|")[0] == file)]


def band_at(raster: QgsRasterLayer, depth: float) -> int:
    """Return the band that holds a depth, or the end one beyond the model."""
    return levels.band_at(band_depths(raster), depth)


def shown_band(raster: QgsRasterLayer) -> int:
    """Return the band that a raster shows."""
    bands = raster.renderer().usesBands() if raster.renderer() else []
    return min(max(bands[0], 1), raster.bandCount()) if bands else 1


def set_band(raster: QgsRasterLayer, band: int) -> None:
    """Show a band, with the colours as they are."""
    renderer = raster.renderer()
    setters = [getattr(renderer, name, None) for name in ("setInputBand", "setBand", "setGrayBand")]
    setter = next(filter(None, setters), None)
    if setter and renderer.usesBands() != [band]:
        setter(band)
        raster.rendererChanged.emit()
        raster.triggerRepaint()


def show_bands(project: QgsProject) -> None:
    """Move the rasters of models to the project's depth."""
    depth = value(project, "depth")
    for raster in layers_of(project, "slices", "model_conductance") if depth is not None else ():
        set_band(raster, band_at(raster, depth or 0))


def stored_convention(arrows: QgsMapLayer) -> str:
    """Return the convention of the arrows in the file."""
    facts = facts_of(arrows)
    return facts.key.get("convention", "") if facts else ""


def convention(arrows: QgsMapLayer) -> str:
    """Return the convention in which a layer's arrows are drawn."""
    chosen = QgsExpressionContextUtils.layerScope(arrows).variable("mtgis_arrows")
    is_drawn = chosen in CONVENTIONS and follows(arrows, "@mtgis_arrows")
    return chosen if is_drawn else stored_convention(arrows)


def shown_convention(project: QgsProject) -> str | None:
    """Return the convention of the project's topmost arrows, if it has any."""
    return next(map(convention, layers_of(project, *ARROWS)), None)


def is_reversed(arrows: QgsMapLayer) -> bool:
    """Return whether the arrows are drawn opposite to their geometry."""
    return convention(arrows) != stored_convention(arrows)


def shown_parts(arrows: QgsMapLayer) -> set[str]:
    """Return which of ``real`` and ``imag`` a layer of arrows shows."""
    rules = list(_part_rules(arrows))
    return {part for part, rule in rules if rule.active()} if rules else {"real", "imag"}


def set_parts(project: QgsProject, parts: Iterable[str]) -> None:
    """Show only these parts of all arrows."""
    for layer in layers_of(project, *ARROWS):
        for part, rule in _part_rules(layer):
            rule.setActive(part in parts)
        layer.setRenderer(layer.renderer().clone())
        layer.triggerRepaint()


def _part_rules(arrows: QgsMapLayer) -> Iterator[tuple[str, Any]]:
    renderer = arrows.renderer()
    for rule in renderer.rootRule().descendants() if hasattr(renderer, "rootRule") else ():
        if part := re.match(r"\"part\" = '(real|imag)'", rule.filterExpression()):
            yield part[1], rule


def follows(layer: QgsMapLayer, variable: str) -> bool:
    """Return whether all of a layer's symbols follow a variable; a user's own may not."""
    symbols = layer.renderer().symbols(QgsRenderContext())
    parts = [part for symbol in symbols for part in symbol.symbolLayers()]
    return all(variable in part.properties().get("geometryModifier", "") for part in parts)


def set_convention(project: QgsProject, name: str) -> list[QgsMapLayer]:
    """Draw all arrows in a convention, name it in their legend, and return those that cannot."""
    fixed = []
    for layer in layers_of(project, *ARROWS):
        QgsExpressionContextUtils.setLayerVariable(layer, "mtgis_arrows", name)
        drawn = convention(layer)
        fixed += [layer] if drawn != name else []
        renderer = layer.renderer().clone()
        for rule in renderer.rootRule().descendants() if hasattr(renderer, "rootRule") else ():
            rule.setLabel(re.sub("Wiese|Parkinson", drawn.capitalize(), rule.label()))
        layer.setRenderer(renderer)
        layer.triggerRepaint()
    return fixed
