"""The colours of the layers: which column gives them, and over which range.

A style that mtgis made follows its file and the other layers. One that the user has changed stays
as it is, until the user chooses its colours here.
"""

from __future__ import annotations

import hashlib
import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any
from xml.etree.ElementTree import Element

from qgis.core import QgsMapLayer, QgsProject, QgsRasterLayer, QgsRenderContext
from qgis.PyQt.QtCore import QSignalBlocker, QTimer

from ..contract import LAYERS, MODELLED, RASTERS
from ..shared import document_of, looks, rasters, scales, styles
from . import view
from .sources import (
    ARROWS,
    axis_of,
    band_tags,
    facts_of,
    file_of,
    kind_of,
    stamp_of,
    values_in,
    visible_layers,
)

_RECORD = "mtgis/colours"
_PAUSE_MS = 600
#: For some layers, by their ids, the periods or depths whose values set the range.
Slices = Mapping[str, Sequence[float]]


def _record(layer: QgsMapLayer) -> dict[str, Any]:
    try:
        return dict(json.loads(layer.customProperty(_RECORD) or "{}"))
    except (ValueError, TypeError):
        return {}


def choice_of(layer: QgsMapLayer) -> dict[str, Any]:
    """Return the `column` and the `range` that were chosen here, or else with the file."""
    kind, facts = kind_of(layer), facts_of(layer)
    usual = (RASTERS[kind] if kind in RASTERS else LAYERS[kind]) if kind else None
    column = usual.colour_by if usual and not isinstance(usual.colours, Mapping) else ""
    stored = (facts and facts.entry.get("colours")) or {}
    chosen = {"column": column, "range": None, **stored, **_record(layer).get("choice", {})}
    return {"column": chosen["column"], "range": chosen["range"]}


def columns_of(layer: QgsMapLayer) -> list[str]:
    """Return the columns that may colour a layer, the errors last."""
    fields = (field for field in layer.fields() if field.isNumeric())
    names = [field.name() for field in fields if scales.is_value(field.name())]
    return sorted(names, key=lambda name: "error" in name)


def limits_of(layer: QgsMapLayer, slices: Sequence[float] = ()) -> list[float] | None:
    """Return the ends of most values of a layer's column: at some slices, or at all."""
    column, facts = choice_of(layer)["column"], facts_of(layer)
    if isinstance(layer, QgsRasterLayer):
        tags = band_tags(layer)
        tags = [tags[view.band_at(layer, depth) - 1] for depth in slices if tags] or tags
        return scales.widest_limits(tags) if any("low" in each for each in tags) else None
    stored = (facts and facts.entry.get("colours")) or {}
    if not slices and stored.get("column") == column:
        return stored["limits"]
    quantity = scales.quantity_of(column, kind_of(layer))
    return scales.limits_of(quantity, values_in(layer, column, slices)) if column else None


def wanted_scales(layers: Sequence[QgsMapLayer], slices: Slices | None = None) -> dict[str, Any]:
    """Return the classes of layers that share a map, by their ids; None for categories."""
    own = {layer.id(): layer for layer in layers if _record(layer)}
    observed = [layer for layer in own.values() if not kind_of(layer).startswith(MODELLED)]
    limits = [
        (choice_of(layer)["column"], limits_of(layer, (slices or {}).get(layer.id(), ())))
        for layer in observed or own.values()
    ]
    ranges = {
        each["column"]: each["range"] for each in map(choice_of, own.values()) if each["range"]
    }
    result = {}
    for name, layer in own.items():
        column = choice_of(layer)["column"]
        result[name] = column and scales.joint_scale(column, kind_of(layer), limits, ranges)
    return result


def style_with(layer: QgsMapLayer, scale: Any, depth: float | None = None) -> Element:
    """Return the style that mtgis makes for a layer with these classes."""
    if isinstance(layer, QgsRasterLayer):
        band = view.shown_band(layer) if depth is None else view.band_at(layer, depth)
        return rasters.classed_style(scale, max(band, 1))
    kind, facts = kind_of(layer), facts_of(layer)
    entry = dict(facts.entry if facts else {})
    look = replace(
        looks.Look.of(LAYERS[kind], entry), column=choice_of(layer)["column"], scale=scale or None
    )
    if kind in ARROWS:
        hidden = tuple(part for part in ("real", "imag") if part not in view.shown_parts(layer))
        sizes = {**look.sizes, "convention": view.convention(layer)}
        look = replace(look, sizes=sizes, hidden=hidden)
    return styles.vector_style(look)


def adopt(layer: QgsMapLayer) -> None:
    """Let a layer that has just got its file's style follow that file, if that style is mtgis's."""
    kind, facts = kind_of(layer), facts_of(layer)
    is_symbols = (
        facts is not None and {"drawn", "colours"} & facts.entry.keys() and not facts.is_restyled
    )
    if is_symbols or kind in ("slices", "potential"):
        _note(layer, {}, None)


def choose(project: QgsProject, layers: Sequence[QgsMapLayer], **choice: Any) -> None:
    """Set the `column` or the `range` of some layers."""
    for layer in layers:
        _note(layer, {**_record(layer).get("choice", {}), **choice}, "chosen")
    refit(project)
    for layer in layers:
        _announce(project, layer.id())
    project.setDirty(True)


def is_own(layer: QgsMapLayer) -> bool:
    """Return whether a layer's symbols are still as mtgis made them."""
    return bool(_record(layer)) and _record(layer)["digest"] == _digest(layer)


def refit(project: QgsProject) -> None:
    """Restyle the layers whose file or classes have changed. Those on the map share ranges.

    A range follows the period and the depth that are shown, unless the user has given one.
    """
    shown = [layer for layer in visible_layers(project) if kind_of(layer)]
    axes = {layer.id(): "depth" if band_tags(layer) else axis_of(layer) for layer in shown}
    values = {name: view.value(project, axis) for name, axis in axes.items() if axis}
    wanted = wanted_scales(
        shown, {name: [each] for name, each in values.items() if each is not None}
    )
    for layer in project.mapLayers().values():
        record, path = _record(layer), file_of(layer)
        if not (record and path and kind_of(layer)):
            continue
        scale = wanted.get(layer.id(), ...)
        state = repr((stamp_of(path)[1:], scale))
        if (
            scale is ...
            and record["state"] != "chosen"
            and record["stamp"] == repr(stamp_of(path)[1:])
        ):
            continue
        if state == record["state"] or not is_own(layer):
            continue
        scale = wanted_scales([layer])[layer.id()] if scale is ... else scale
        if scale or not isinstance(layer, QgsRasterLayer):
            categories = QgsMapLayer.StyleCategory
            is_new = record["stamp"] != repr(stamp_of(path)[1:])
            parts = categories.Symbology | categories.Labeling if is_new else categories.Symbology
            was_dirty = project.isDirty()
            _restyle(project, layer, style_with(layer, scale), parts)
            _note(layer, record["choice"], state)
            project.setDirty(was_dirty)


def _restyle(project: QgsProject, layer: QgsMapLayer, style: Element, parts: Any) -> None:
    """QGIS takes longer to rebuild a legend than to draw the map, so that waits for a pause."""
    with QSignalBlocker(layer):
        opacity = layer.opacity()
        layer.importNamedStyle(document_of(style), parts)
        layer.setOpacity(opacity)
    layer.triggerRepaint()
    timer = layer.findChild(QTimer, _RECORD)
    if timer is None:
        timer = QTimer(layer, objectName=_RECORD, singleShot=True, interval=_PAUSE_MS)
        timer.timeout.connect(partial(_announce, project, layer.id()))
    timer.start()


def _announce(project: QgsProject, layer_id: str) -> None:
    node, was_dirty = project.layerTreeRoot().findLayer(layer_id), project.isDirty()
    if node is not None and node.layer() is not None:
        was_open = node.isExpanded()
        node.layer().rendererChanged.emit()
        node.layer().emitStyleChanged()
        node.setExpanded(not was_open)  # or the panel would not follow
        node.setExpanded(was_open)
        project.setDirty(was_dirty)


def _note(layer: QgsMapLayer, choice: Mapping[str, Any], state: str | None) -> None:
    path = file_of(layer)
    stamp = repr(stamp_of(path)[1:]) if path and state != "chosen" else _record(layer).get("stamp")
    record = {"choice": choice, "state": state, "stamp": stamp, "digest": _digest(layer)}
    layer.setCustomProperty(_RECORD, json.dumps(record))


def _digest(layer: QgsMapLayer) -> str:
    renderer = layer.renderer()
    if isinstance(layer, QgsRasterLayer):
        facts: list[Any] = [
            (text, colour.name()) for text, colour in renderer.legendSymbologyItems()
        ]
    else:
        rules = renderer.rootRule().descendants() if hasattr(renderer, "rootRule") else ()
        facts = [
            (rule.filterExpression(), rule.label().replace("Parkinson", "Wiese")) for rule in rules
        ]
        facts += [
            each for symbol in renderer.symbols(QgsRenderContext()) for each in _looks(symbol)
        ]
    return hashlib.sha256(repr(facts).encode()).hexdigest()[:16]


def _looks(symbol: Any) -> Iterator[Any]:
    """Yield what a user changes in a symbol, as every version of QGIS tells it."""
    for part in symbol.symbolLayers():
        sizes = [
            round(getattr(part, name)(), 4)
            for name in ("width", "strokeWidth", "size")
            if hasattr(part, name)
        ]
        yield part.layerType(), part.color().name(), part.strokeColor().name(), sizes
        yield from _looks(part.subSymbol()) if part.subSymbol() else ()
