"""Write the QML files of styles/, which have the fixed classes of colour: ``make styles``."""

from pathlib import Path
from xml.etree.ElementTree import indent, tostring

from mtgis.cartography import palette
from mtgis.cartography.catalog import ALL_LAYERS, EDIT_TABLES
from mtgis.cartography.looks import Look
from mtgis.cartography.qml.rasters import classed_style
from mtgis.cartography.qml.styles import vector_style


def all_styles() -> dict[str, str]:
    """Return the text of each file."""
    roots = {
        name: vector_style(Look.of(layer, {}))
        for name, layer in ALL_LAYERS.items()
        if name not in EDIT_TABLES
    }
    roots["resistivity_raster"] = classed_style(palette.RESISTIVITY)
    roots["conductance_raster"] = classed_style(palette.CONDUCTANCE)
    roots["potential_raster"] = classed_style(palette.POTENTIAL)
    for root in roots.values():
        indent(root, " ")
    return {f"{name}.qml": tostring(root, "unicode") + "\n" for name, root in roots.items()}


if __name__ == "__main__":
    for name, text in all_styles().items():
        (Path(__file__).parents[1] / "styles" / name).write_text(text, encoding="utf-8")
