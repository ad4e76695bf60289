"""The style of a vector base map that has none of its own."""

from __future__ import annotations

from xml.etree.ElementTree import Element, SubElement

from ..palette import BASEMAP_AREA, BASEMAP_LINE, BASEMAP_OPACITY
from .parts import fill, line, marker, symbol


def basemap_style(dimension: int, is_hollow: bool = False) -> Element:
    """Return the quiet style of points (0), lines (1) or areas (2)."""
    area = symbol("fill", fill(None if is_hollow else BASEMAP_AREA, BASEMAP_LINE, 0.1))
    area.set("alpha", str(BASEMAP_OPACITY))
    point = marker("square", 0.8, BASEMAP_LINE, BASEMAP_LINE)
    drawn = (point, symbol("line", line(BASEMAP_LINE, 0.2)), area)[dimension]
    drawn.set("name", "0")
    root = Element("qgis", version="3.22.16", styleCategories="Symbology")
    SubElement(SubElement(root, "renderer-v2", type="singleSymbol"), "symbols").append(drawn)
    return root
