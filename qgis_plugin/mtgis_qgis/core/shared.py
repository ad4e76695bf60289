"""The package's `cartography`, of which the ZIP has a copy beside this folder."""

from typing import TYPE_CHECKING, Any
from xml.etree.ElementTree import Element, fromstring, tostring

from qgis.PyQt.QtXml import QDomDocument

if TYPE_CHECKING:
    from mtgis.cartography import (
        captions,
        catalog,
        drawing,
        keys,
        layout,
        levels,
        looks,
        numbers,
        order,
        page,
        palette,
        project,
        scales,
    )
    from mtgis.cartography.qml import parts, rasters, styles
else:
    from ..cartography import (
        captions,
        catalog,
        drawing,
        keys,
        layout,
        levels,
        looks,
        numbers,
        order,
        page,
        palette,
        project,
        scales,
    )
    from ..cartography.qml import parts, rasters, styles

# fmt: off
__all__ = ["captions", "catalog", "document_of", "drawing", "keys", "layout", "levels", "looks",
           "numbers", "order", "page", "palette", "parts", "project", "rasters", "scales",
           "style_of", "styles"]
# fmt: on


def document_of(element: Element) -> QDomDocument:
    """Return a style or a layout as QGIS reads it."""
    document = QDomDocument()
    document.setContent(tostring(element, "unicode"))
    return document


def style_of(layer: Any) -> Element:
    """Return a layer's present style."""
    document = QDomDocument()
    layer.exportNamedStyle(document)
    return fromstring(document.toString(-1))
