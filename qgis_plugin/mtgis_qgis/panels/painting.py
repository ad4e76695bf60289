"""Text of any size on a painter of any unit."""

from qgis.PyQt.QtCore import QPointF
from qgis.PyQt.QtGui import QColor, QFont, QFontMetricsF, QPainter

from ..core.contract import INK

#: A font's size is a whole number, so text is set large and then scaled.
_SIZE = 100


def write(
    painter: QPainter,
    x: float,
    y: float,
    text: str,
    size: float,
    align: float = 0.0,
    bold: bool = False,
    colour: str = INK,
) -> float:
    """Write a line with its middle at y, and return its width. `align` 1 makes it end at x."""
    font = QFont()
    font.setPixelSize(_SIZE)
    font.setBold(bold)
    metrics = QFontMetricsF(font)
    width = metrics.horizontalAdvance(text)
    painter.save()
    painter.translate(x, y)
    painter.scale(size / _SIZE, size / _SIZE)
    painter.setFont(font)
    painter.setPen(QColor(colour))
    painter.drawText(QPointF(-align * width, metrics.capHeight() / 2), text)
    painter.restore()
    return float(width * size / _SIZE)
