"""The key to the glyphs, with samples at the map's own scale. It serves canvas and layouts."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Mapping
from typing import Any, NamedTuple

from qgis.core import (
    QgsCsException,
    QgsDistanceArea,
    QgsMapLayer,
    QgsMapSettings,
    QgsProject,
    QgsRasterLayer,
)
from qgis.PyQt.QtCore import QPointF, QRectF, Qt
from qgis.PyQt.QtGui import QColor, QPainter, QPen, QPolygonF

from ..contract import INK, LAYERS, MODELLED, RASTERS, slice_label
from ..project import view
from ..project.sources import ARROWS, axis_of, band_depths, facts_of, file_of, is_glyph, kind_of
from ..shared import palette
from .painting import write

#: All lengths here are in mm.
WIDTH, _MARGIN, _LINE, _TEXT = 62.0, 2.0, 4.0, 2.7
_LONGEST_SAMPLE, _LARGEST_STAR = 30.0, 6.0


class _Row(NamedTuple):
    """`draw` paints a sample that begins at x = 0, and whose middle is at y = 0."""

    text: str
    draw: Callable[[QPainter], None] | None = None
    indent: float = 0.0
    height: float = _LINE
    bold: bool = False


class Key:
    """The key to some layers, where `mm_per_metre` on paper is a metre on the ground.

    `explained` holds the layers that need no entry in a legend beside it.
    """

    def __init__(
        self,
        project: QgsProject,
        layers: Iterable[QgsMapLayer],
        mm_per_metre: float,
        depth: float | None = None,
    ) -> None:
        self.rows: list[_Row] = []
        self.explained: list[QgsMapLayer] = []
        self._bars: list[list[str]] = []
        layers = list(layers)
        twins = {(file_of(layer), kind_of(layer)): layer for layer in layers}
        for layer in layers:
            kind, is_modelled = kind_of(layer), kind_of(layer).startswith(MODELLED)
            if is_modelled and (file_of(layer), kind.removeprefix(MODELLED)) in twins:
                continue  # it is explained with its observed twin
            if kind in RASTERS:
                self._add_raster(layer, kind, depth)
            elif is_glyph(layer):
                resizes = view.follows(layer, "@mtgis_scale")
                self._add_glyphs(
                    layer, mm_per_metre * (view.glyph_scale(project) if resizes else 1)
                )
                modelled = layer if is_modelled else twins.get((file_of(layer), MODELLED + kind))
                if modelled is not None:
                    self._add_modelled(modelled)

        limit = view.value(project, "max_error")
        if limit and any(map(axis_of, layers)):
            self._heading(f"Errors over {limit:g} are hidden")
        if self.rows and project.crs().isGeographic():
            self._heading("A map in degrees distorts all angles")

    @property
    def height(self) -> float:
        """The height that `paint` fills."""
        return sum(row.height for row in self.rows) + 2 * _MARGIN

    def paint(self, painter: QPainter) -> None:
        """Paint from the origin downward, with a painter whose unit is the mm."""
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        top = _MARGIN
        for row in self.rows:
            painter.save()
            painter.translate(_MARGIN, top + row.height / 2)
            write(painter, row.indent, 0, row.text, _TEXT, bold=row.bold)
            if row.draw:
                row.draw(painter)
            painter.restore()
            top += row.height

    def _heading(self, text: str) -> None:
        self.rows += [_Row("", height=1.2)] * bool(self.rows) + [_Row(text, bold=True)]

    def _add_glyphs(self, layer: QgsMapLayer, mm_per_metre: float) -> None:
        row, key = LAYERS[kind_of(layer)], getattr(facts_of(layer), "key", {})
        colours = {
            label: _colour(symbol, kind_of(layer) in ARROWS[1:])
            for label, symbol in view.symbols_of(layer).items()
        }
        if "unit_length_m" in key:
            self._heading(f"{row.title} ({view.convention(layer).capitalize()})")
            self._add_arrows(colours, key["unit_length_m"] * mm_per_metre)
            self.explained.append(layer)
        elif "radius_m" in key:
            self._heading(row.title)
            self._add_ellipse(key, mm_per_metre, "a negative axis" in colours)
        elif "length_m" in key:
            self._heading(f"{row.title} ({'logarithmic' if key['scale'] == 'log' else 'linear'})")
            self._add_stars(key, key["length_m"] * mm_per_metre)
        elif isinstance(row.colours, palette.Scale):
            self._heading(row.title)
            texts = ("bars: along E of xy and yx", "ring: their mean; dotted: poor fit")
            self.rows += map(_Row, texts if kind_of(layer) == "conductance" else ())
        elif hasattr(layer.renderer(), "rootRule"):
            self._heading(row.title)
            self._add_lines(view.symbols_of(layer))
            self.explained.append(layer)
        if isinstance(row.colours, palette.Scale):
            self._add_bar(layer, row.colours, colours)

    def _add_modelled(self, layer: QgsMapLayer) -> None:
        is_ring = LAYERS[kind_of(layer)].geometry == "Polygon"
        look = "hollow arrows" if kind_of(layer) in ARROWS else "outlines" if is_ring else "dots"
        self.rows.append(_Row(f"{look}: modelled, same scale"))
        self.explained.append(layer)

    def _add_raster(self, layer: QgsRasterLayer, kind: str, depth: float | None) -> None:
        title, bands = "Self-potential", band_depths(layer)
        if bands:
            band = view.shown_band(layer) if depth is None else view.band_at(layer, depth)
            title = f"Model, {' to '.join(slice_label('depth', end) for end in bands[band - 1])}"
        self._heading(title)
        self._add_bar(layer, RASTERS[kind].colours, dict(layer.renderer().legendSymbologyItems()))

    def _add_arrows(self, colours: Mapping[str, QColor], unit: float) -> None:
        magnitude = min(round_below(18 / unit), 1)
        length = magnitude * unit
        for label, colour in colours.items():

            def draw(painter: QPainter, colour: QColor = colour) -> None:
                head = min(2.2, length)
                side = [(0, 0.22), (length - head, 0.22), (length - head, 0.85)]
                outline = [*side, (length, 0), *((x, -y) for x, y in reversed(side))]
                painter.setPen(Qt.PenStyle.NoPen)
                painter.setBrush(colour)
                painter.drawPolygon(QPolygonF([QPointF(*point) for point in outline]))

            self.rows.append(_Row(f"{label}: {magnitude:g}", draw, length + 2))

    def _add_lines(self, symbols: Mapping[str, Any]) -> None:
        for label, symbol in symbols.items():
            looks, colour = _topmost(symbol).properties(), _colour(symbol)
            is_solid = looks.get("line_style", looks.get("outline_style", "solid")) == "solid"

            def draw(painter: QPainter, colour: Any = colour, solid: bool = is_solid) -> None:
                for start in range(8):
                    painter.fillRect(QRectF(start, -0.2, 1.02 if solid else 0.4, 0.4), colour)

            self.rows.append(_Row(label, draw, 10))

    def _add_ellipse(self, key: Mapping[str, Any], mm_per_metre: float, signed: bool) -> None:
        """Only an ellipse's shape has a meaning, so the sample stays small."""
        major = key["radius_m"] * mm_per_metre * (math.sqrt(2) if key["equal_area"] else 1)
        major = min(max(major, 2.0), 4.0)
        samples = [(f"2:1, long to the {key['long_axis']}", 30)]
        for text, dash_deg in samples + [("a negative axis", 19)] * signed:

            def draw(painter: QPainter, dash_deg: int = dash_deg) -> None:
                painter.setPen(QPen(QColor(INK), 0.2))
                for start in range(0, 360, 30):  # a pen's dashes do not scale in an SVG
                    painter.drawArc(
                        QRectF(0, -major / 2, 2 * major, major), 16 * start, 16 * dash_deg
                    )

            self.rows.append(_Row(text, draw, 2 * major + 2, max(major + 0.8, _LINE)))

    def _add_stars(self, key: Mapping[str, Any], full: float) -> None:
        low, high = key["low"], key["high"]
        samples = [(high / 2**step, full / 2**step) for step in range(3)]
        if key["scale"] == "log":
            decades = math.log10(high / low)
            steps = range(0, math.ceil(decades - 0.01), math.ceil(decades / 3))
            samples = [(high / 10**step, full * (1 - step / decades)) for step in steps]
        samples = [sample for sample in samples if sample[1] <= _LONGEST_SAMPLE]
        is_star = full <= _LARGEST_STAR
        for sigma, length in samples:

            def draw(painter: QPainter, length: float = length) -> None:
                painter.setPen(
                    QPen(QColor(INK), 0.2 if is_star else 0.5, cap=Qt.PenCapStyle.FlatCap)
                )
                painter.translate(full * is_star, 0)
                for _ in range(24 if is_star else 1):
                    painter.drawLine(QPointF(0, 0), QPointF(length, 0))
                    painter.rotate(15)

            indent = samples[0][1] * (1 + is_star) + 2
            height = max(2 * length * is_star + 0.8, _LINE)
            self.rows.append(_Row(f"ray of {sigma:g} S/m", draw, indent, height))
        if not samples:
            self.rows.append(_Row("zoom out for the rays' scale"))

    def _add_bar(self, layer: QgsMapLayer, scale: Any, colours: Mapping[str, QColor]) -> None:
        """The bar has the layer's own colours, and is left out if the user changed the classes."""
        if not set(scale.labels) <= colours.keys():
            return
        self.explained.append(layer)
        fills = [colours[label] for label in scale.labels]
        looks = [*scale.labels, *(fill.name() for fill in fills)]
        if looks in self._bars:
            self.rows.append(_Row(f"{scale.title}: colours as above"))
            return
        self._bars.append(looks)
        step = (WIDTH - 2 * _MARGIN) / len(fills)
        ticks = [f"{value:g}" for value in scale.breaks]
        every, size = (2, 2.4) if max(map(len, ticks)) > 4 else (1, 2.0)
        first = ticks.index("1") % every if "1" in ticks else 0

        def draw(painter: QPainter) -> None:
            painter.setPen(QPen(QColor(INK), 0.1))
            for index, fill in enumerate(fills):
                painter.setBrush(fill)
                painter.drawRect(QRectF(index * step, -3, step, 2.6))
            for index in range(first, len(ticks), every):
                write(painter, (index + 1) * step, 1.5, ticks[index], size, align=0.5)

        self.rows += [_Row(scale.heading), _Row("", draw, height=6.4)]


def round_below(value: float) -> float:
    """Return the largest of 1, 2 and 5 times a power of ten that does not exceed the value."""
    decade = 10.0 ** math.floor(math.log10(value))
    return max((step * decade for step in (2, 5) if step * decade <= value), default=decade)


def metres_per_map_unit(settings: QgsMapSettings) -> float | None:
    """Return the ground length of a map unit northward from the centre, by the ellipsoid.

    QGIS's scale ignores the projection: in Web Mercator at 50° it is off by half.
    """
    ruler, centre = QgsDistanceArea(), settings.visibleExtent().center()
    ruler.setSourceCrs(settings.destinationCrs(), settings.transformContext())
    ruler.setEllipsoid("EPSG:7030")
    step = settings.visibleExtent().height() / 100
    try:
        metres = ruler.measureLine(centre, centre.project(step, 0))
    except QgsCsException:
        return None
    return metres / step if 0 < metres < math.inf else None


def _colour(symbol: Any, is_hollow: bool = False) -> QColor:
    """Return the colour of a symbol's topmost part: of its outline, where that is all it has."""
    part = _topmost(symbol)
    return (
        part.strokeColor() if is_hollow or part.properties().get("style") == "no" else part.color()
    )


def _topmost(symbol: Any) -> Any:
    """Return a symbol's topmost part, however deep that lies."""
    part = symbol.symbolLayer(symbol.symbolLayerCount() - 1)
    return _topmost(part.subSymbol()) if part.subSymbol() else part
