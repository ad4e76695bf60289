"""The key to a map's layers, read from the styles that they have. It serves canvas and layouts."""

from __future__ import annotations

import math
import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any
from xml.etree.ElementTree import Element

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCsException,
    QgsDistanceArea,
    QgsFeatureRenderer,
    QgsMapLayer,
    QgsPointXY,
    QgsProject,
    QgsReadWriteContext,
)

from ..contract import LAYERS, RASTERS, SUBJECTS
from ..project import view
from ..project.sources import (
    ARROWS,
    axis_of,
    band_depths,
    band_tags,
    facts_of,
    file_of,
    has_feature,
    is_glyph,
    kind_of,
)
from ..shared import captions, document_of, keys, looks, palette, parts, scales, style_of

_CLASS = re.compile(r'"(\w+)" (>=|<) (-?[\d.]+(?:e[-+]?\d+)?)')


class MapKey:
    """What some layers show, at a period and depth, and perhaps in `styles` of a layout's own.

    `explained` holds the layers that need no entry in a legend beside the key.
    """

    def __init__(
        self,
        project: QgsProject,
        layers: Iterable[QgsMapLayer],
        slices: Mapping[str, float | None] | None = None,
        styles: Mapping[str, Element] | None = None,
    ) -> None:
        self.project, self.explained = project, list[QgsMapLayer]()
        self._surveys: dict[Any, list[keys.Shown]] = defaultdict(list)
        self._rasters: list[tuple[Any, ...]] = []
        self._strike, self._reliefs, self._is_sliced = "", 0, False
        for layer in layers:
            kind, style = kind_of(layer), (styles or {}).get(layer.id())
            if kind in RASTERS:
                self._add_raster(layer, style_of(layer) if style is None else style)
            elif is_glyph(layer) or SUBJECTS.get(kind) == "sp":
                axis = axis_of(layer)
                wanted = (slices or {}).get(axis or "") or view.shown_slice(project, layer)
                self._add_symbols(layer, style, wanted)
                self._is_sliced |= bool(axis)
            elif kind == "stations":
                self.explained.append(layer)
            self._reliefs += layer.renderer() is not None and layer.renderer().type() == "hillshade"

    def at(self, mm_per_metre: float) -> keys.Key:
        """Return the key for a map on which a metre on the ground is so long."""
        key = keys.Key(mm_per_metre)
        for layers in self._surveys.values():
            key.add_layers(layers, self._strike)
        for raster in self._rasters:
            key.add_raster(*raster)
        key.add_basemaps({}, (), self._reliefs)
        if (limit := view.value(self.project, "max_error")) and self._is_sliced:
            key.part(f"Errors over {limit:g} are hidden")
        if key.parts and self.project.crs().isGeographic():
            key.part("A map in degrees distorts all angles")
        return key

    def _add_symbols(self, layer: QgsMapLayer, style: Element | None, wanted: float | None) -> None:
        kind, facts, renderer = kind_of(layer), facts_of(layer), layer.renderer()
        if style is not None and (own := style.find("renderer-v2")) is not None:
            renderer = QgsFeatureRenderer.load(
                document_of(own).documentElement(), QgsReadWriteContext()
            )
        entry = dict(facts.entry if facts else {})
        entry["drawn"] = entry.get("drawn") if view.follows(layer, '"drawn_scale"') else None
        rules = list(renderer.rootRule().descendants()) if hasattr(renderer, "rootRule") else []
        column, scale = _classes([rule for rule in rules if rule.symbol()], kind)
        look = replace(looks.Look.of(LAYERS[kind], entry), column=column, scale=scale)
        if kind in ARROWS:
            look = replace(look, sizes={**look.sizes, "convention": view.convention(layer)})
        named = {rule.label(): rule for rule in rules}
        marks = []
        for mark in look.marks:
            rule = named.get(mark.label) if mark.label else None
            if rule is not None:
                colour = (
                    _colour(rule.symbol(), mark.shape)
                    if mark.colour and rule.symbol()
                    else mark.colour
                )
                mark = mark._replace(shown=rule.active(), colour=colour)
            marks += [mark] * (mark.shape != "leader" or view.value(self.project, "spread") != 0)
        if not rules and kind in ARROWS:  # the user's own symbol still has the arrows' scale
            marks = [looks.Mark("length", "arrow", palette.INK, 0.3)]
        elif rules and (scale or not isinstance(look.layer.colours, palette.Scale)):
            self.explained.append(layer)
        factor = view.glyph_scale(self.project) if view.follows(layer, "@mtgis_scale") else 1
        has = partial(_has, layer, wanted)
        self._surveys[file_of(layer)].append(keys.Shown(look, marks, has, factor))
        for row in layer.getFeatures() if kind == "sp_strike" else ():
            self._strike = captions.strike_label(row["azimuth_deg"], row["azimuth_error_deg"] or 0)

    def _add_raster(self, layer: QgsMapLayer, style: Element) -> None:
        kind, renderer = kind_of(layer), style.find("pipe/rasterrenderer")
        items = (
            []
            if renderer is None
            else renderer.findall(".//colorrampshader[@colorRampType='DISCRETE']/item")
        )
        if renderer is None or len(items) < 3:
            return
        band, bands = int(renderer.get("band", "1")), band_depths(layer)
        column, subject = RASTERS[kind].colour_by, ""
        if words := re.search(r"(\w+) of \w+(?:, (.*))?", layer.bandName(1)):
            column, subject = words[1], words[2] or ""
        quantity = scales.quantity_of(column)
        breaks = tuple(float(f"{float(item.attrib['value']):.4g}") for item in items[:-1])
        colours = tuple(item.attrib["color"] for item in items)
        tags = band_tags(layer)[band - 1] if bands else {}
        beyond = tags.get("least", -math.inf) < breaks[0], tags.get("most", math.inf) >= breaks[-1]
        heading = captions.raster_heading(kind, bands[band - 1] if bands else None, subject)
        scale = palette.Scale(quantity.title, quantity.unit, breaks, colours)
        self._rasters.append((heading, scale, beyond, float(renderer.get("opacity", "1"))))


def _has(layer: QgsMapLayer, wanted: float | None, tests: Sequence[looks.Test]) -> bool:
    return has_feature(layer, wanted, parts.condition(tests))


def _classes(rules: Sequence[Any], kind: str) -> tuple[str, Any]:
    """Return the column and the classes of some rules, or nothing if they form no scale."""
    column, breaks, colours = "", list[float](), list[str]()
    for rule in rules:
        bounds = {
            sign: (name, float(edge))
            for name, sign, edge in _CLASS.findall(rule.filterExpression())
        }
        if not bounds:
            continue
        if bounds.get(">=") != ((column, breaks[-1]) if breaks else None):
            break
        colours.append(_colour(rule.symbol()))
        if "<" not in bounds and len(breaks) > 1:
            quantity = scales.quantity_of(column, kind)
            return column, palette.Scale(
                quantity.title, quantity.unit, tuple(breaks), tuple(colours)
            )
        column, edge = bounds.get("<", ("", 0))
        breaks.append(edge)
    return "", None


def _colour(symbol: Any, shape: str = "") -> str:
    """Return the colour of a symbol's topmost part: of its outline, where that is all it has."""
    part = symbol.symbolLayer(symbol.symbolLayerCount() - 1)
    if part.subSymbol():
        return _colour(part.subSymbol(), shape)
    is_hollow = shape == "hollow_arrow" or part.properties().get("style") == "no"
    return str((part.strokeColor() if is_hollow else part.color()).name())


def metres_per_map_unit(
    project: QgsProject, crs: QgsCoordinateReferenceSystem, centre: QgsPointXY, step: float
) -> float | None:
    """Return the ground length of a map unit northward from a centre, by the ellipsoid.

    QGIS's scale ignores the projection: in Web Mercator at 50° it is off by half.
    """
    ruler = QgsDistanceArea()
    ruler.setSourceCrs(crs, project.transformContext())
    ruler.setEllipsoid("EPSG:7030")
    try:
        metres = ruler.measureLine(centre, centre.project(step, 0))
    except QgsCsException:
        return None
    return metres / step if 0 < metres < math.inf else None
