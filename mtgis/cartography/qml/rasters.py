"""The styles of rasters."""

from __future__ import annotations

from xml.etree.ElementTree import Element, SubElement

from .. import palette


def classed_style(scale: palette.Scale, band: int = 1) -> Element:
    """Return the style that shows one band in classes."""
    root = Element("qgis", version="3.22.16", styleCategories="Symbology")
    renderer = SubElement(SubElement(root, "pipe"), "rasterrenderer", type="singlebandpseudocolor")
    renderer.attrib |= {"band": str(band), "opacity": "0.75", "alphaBand": "-1"}
    shader = SubElement(SubElement(renderer, "rastershader"), "colorrampshader")
    shader.attrib |= {"colorRampType": "DISCRETE", "classificationMode": "2", "clip": "0"}
    # A QGIS class includes its upper limit; ours include the lower.
    limits = [*(f"{limit * (1 - 1e-6):.8g}" for limit in scale.breaks), "inf"]
    for limit, label, colour in zip(limits, scale.labels, scale.colours):
        SubElement(shader, "item", value=limit, label=label, color=colour, alpha="255")
    return root
