"""The package's `cartography` and `edit_table`, of which the ZIP has copies beside this folder."""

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
    from mtgis.edit_table import rows as edits
    from mtgis.edit_table import sheet as sheets
    from mtgis.edit_table.rows import Edit
    from mtgis.errors import MtgisError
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
    from ..edit_table import rows as edits
    from ..edit_table import sheet as sheets
    from ..edit_table.rows import Edit
    from ..errors import MtgisError

# fmt: off
__all__ = ["Edit", "MtgisError", "captions", "catalog", "document_of", "drawing", "edits", "keys",
           "layout", "levels", "looks", "numbers", "order", "page", "palette", "parts", "project",
           "rasters", "scales", "sheets", "style_of", "styles"]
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
