"""Write the QML files of styles/ from the layer table and the palette: ``make styles``.

The files are in the dialect of QGIS 3.22, which later versions read too.
"""

from pathlib import Path
from xml.etree.ElementTree import Element, SubElement, fromstring, indent, tostring

from style_parts.models import add_bodies, add_grid
from style_parts.self_potential import add_self_potential
from style_parts.surveys import add_caption, add_rule_renderer, add_stations

from mtgis.layers import palette
from mtgis.layers.catalog import ALL_LAYERS, COMPARISON_LAYERS, LAYERS, SP_LAYERS, LayerType
from mtgis.outputs.styles import classed_raster_style


def vector_style(layer: LayerType) -> Element:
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


def raster_style(scale: palette.Scale) -> Element:
    return fromstring(classed_raster_style(scale))


def all_styles() -> dict[str, str]:
    """Return the text of each file."""
    roots = {name: vector_style(layer) for name, layer in ALL_LAYERS.items()}
    roots["resistivity_raster"] = raster_style(palette.RESISTIVITY)
    roots["conductance_raster"] = raster_style(palette.CONDUCTANCE)
    roots["potential_raster"] = raster_style(palette.POTENTIAL)
    for root in roots.values():
        indent(root, " ")
    return {f"{name}.qml": tostring(root, "unicode") + "\n" for name, root in roots.items()}


if __name__ == "__main__":
    for name, text in all_styles().items():
        (Path(__file__).parents[1] / "styles" / name).write_text(text, encoding="utf-8")
