"""The styles of rasters."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from xml.etree.ElementTree import Element, SubElement

from .. import palette


def classed_style(scale: palette.Scale, band: int = 1) -> Element:
    """Return the style that shows one band in classes."""
    root = Element("qgis", version="3.22.16", styleCategories="Symbology")
    renderer = SubElement(SubElement(root, "pipe"), "rasterrenderer", type="singlebandpseudocolor")
    renderer.attrib |= {
        "band": str(band),
        "opacity": str(palette.RASTER_OPACITY),
        "alphaBand": "-1",
    }
    shader = SubElement(SubElement(renderer, "rastershader"), "colorrampshader")
    shader.attrib |= {"colorRampType": "DISCRETE", "classificationMode": "2", "clip": "0"}
    # A QGIS class includes its upper limit; ours include the lower.
    limits = [*(f"{limit - 1e-6 * abs(limit):.8g}" for limit in scale.breaks), "inf"]
    for limit, label, colour in zip(limits, scale.labels, scale.colours):
        SubElement(shader, "item", value=limit, label=label, color=colour, alpha="255")
    return root


def relief_style(steepness: float) -> Element:
    """Return a shaded relief, whose heights are multiplied by `steepness`."""
    root = Element("qgis", version="3.22.16", styleCategories="Symbology")
    pipe = SubElement(root, "pipe")
    renderer = SubElement(pipe, "rasterrenderer", type="hillshade", band="1", alphaBand="-1")
    renderer.attrib |= {"azimuth": "315", "angle": "45", "zfactor": repr(steepness)}
    renderer.set("opacity", f"{palette.faded(palette.BASEMAP_OPACITY)[0]:.3f}")
    smooth = {"zoomedInResampler": "bilinear", "zoomedOutResampler": "bilinear"}
    SubElement(pipe, "rasterresampler", smooth, maxOversampling="2")
    return root


def picture_style(kind: str, colours: Mapping[int, Sequence[int]] | None = None) -> Element:
    """Return a faded picture in ``rgb``, ``rgba``, ``grey``, or a palette's `colours`."""
    root = Element("qgis", version="3.22.16", styleCategories="Symbology")
    pipe, (opacity, saturation) = SubElement(root, "pipe"), palette.faded(palette.BASEMAP_OPACITY)
    renderer = SubElement(pipe, "rasterrenderer", opacity=f"{opacity:.3f}", alphaBand="-1")
    if colours:
        renderer.attrib |= {"type": "paletted", "band": "1"}
        entries = SubElement(renderer, "colorPalette")
        for value, (*rgb, alpha) in colours.items():
            SubElement(
                entries,
                "paletteEntry",
                value=str(value),
                color=f"#{bytes(rgb).hex()}",
                alpha=str(alpha),
            )
    elif kind == "grey":
        renderer.attrib |= {"type": "singlebandgray", "grayBand": "1", "gradient": "BlackToWhite"}
    else:
        renderer.attrib |= {
            "type": "multibandcolor",
            "redBand": "1",
            "greenBand": "2",
            "blueBand": "3",
        }
        renderer.set("alphaBand", "4" if kind == "rgba" else "-1")
    SubElement(pipe, "huesaturation", saturation=str(round(100 * (saturation - 1))))
    SubElement(pipe, "rasterresampler", zoomedInResampler="bilinear", maxOversampling="2")
    return root
