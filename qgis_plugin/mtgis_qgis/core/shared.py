"""The package's `cartography`, of which the ZIP has a copy beside this folder."""

from typing import TYPE_CHECKING
from xml.etree.ElementTree import Element, tostring

from qgis.PyQt.QtXml import QDomDocument

if TYPE_CHECKING:
    from mtgis.cartography import catalog, palette
    from mtgis.cartography.qml import styles
else:
    from ..cartography import catalog, palette
    from ..cartography.qml import styles

__all__ = ["catalog", "document_of", "palette", "styles"]


def document_of(element: Element) -> QDomDocument:
    """Return a style or a layout as QGIS reads it."""
    document = QDomDocument()
    document.setContent(tostring(element, "unicode"))
    return document
