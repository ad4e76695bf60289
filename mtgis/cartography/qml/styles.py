"""The whole style of each vector layer."""

from __future__ import annotations

from xml.etree.ElementTree import Element, SubElement

from .. import palette
from ..catalog import COMPARISON_LAYERS, LAYERS, SP_LAYERS, LayerType
from .models import add_bodies, add_grid
from .self_potential import add_self_potential
from .surveys import add_caption, add_rule_renderer, add_stations


def vector_style(layer: LayerType) -> Element:
    """Return a layer's style."""
    categories = "Symbology|Labeling|CustomProperties|LayerConfiguration|Rendering"
    root = Element("qgis", version="3.22.16", styleCategories=categories)
    # QGIS would otherwise drop vertices of small glyphs, which turns them.
    root.set("simplifyDrawingHints", "0")
    if layer.is_glyph:
        add_rule_renderer(root, layer)
        if layer.axis:
            add_caption(root, layer.axis, layer.banded)
    elif layer.name in SP_LAYERS:
        add_self_potential(root, layer)
    elif isinstance(layer.colours, palette.Scale):
        add_bodies(root, layer, layer.colours)
    elif layer.name == "model_grid":
        add_grid(root)
    elif layer.geometry:
        add_stations(root)
    if layer.name in LAYERS | COMPARISON_LAYERS:
        SubElement(root, "previewExpression").text = '"station"'
    return root
