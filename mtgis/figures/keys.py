"""The column of keys beside a map: colour bars, and reference glyphs at the map's scale."""

import textwrap
from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import PathPatch, Rectangle
from matplotlib.path import Path

from mtgis.cartography import palette
from mtgis.cartography.catalog import LayerType
from mtgis.cartography.numbers import round_below
from mtgis.figures import glyphs
from mtgis.figures.basemaps import LINE_COLOUR, Basemap, VectorBasemap

WIDTH_IN = 1.75

_LINE_IN = 0.135
_SAMPLE_IN = 0.4
_MOST_UNITS = 16


class KeyColumn:
    """Keys stacked downward from y = 0, on axes whose unit is the inch."""

    def __init__(self, axes: Axes, inches_per_metre: float) -> None:
        self.axes, self.inches_per_metre, self.y = axes, inches_per_metre, 0.0
        self._scales: list[palette.Scale] = []

    def add_layer(self, layer: LayerType, key: Mapping[str, Any], twin: LayerType | None) -> None:
        """Add all that is needed to read a layer, and its modelled twin if that is drawn."""
        convention = f" ({key['convention'].capitalize()})" if "convention" in key else ""
        self.heading(layer.title + convention)
        if "unit_length_m" in key:
            self._arrows(key["unit_length_m"] * self.inches_per_metre)
        elif "radius_m" in key:
            self._ellipse(key, layer.signed)
        elif "length_m" in key:
            self._star(key)
        elif layer.categories:
            self._categories(layer)
        elif layer.name == "conductance":
            self.row("bars: along E of xy and yx", indent=0)
            self.row("ring: their mean", indent=0)
            self.row("dotted: a poor fit", indent=0)
        elif layer.name == "strikes":
            self._strikes()
        if twin:
            self._twin(twin)
        if isinstance(layer.colours, palette.Scale) and layer.colours not in self._scales:
            self.colour_bar(layer.colours)

    def add_basemaps(self, basemaps: list[Basemap], opacity: float) -> None:
        """Add the coloured units and the lines of vector maps."""
        vectors = [basemap for basemap in basemaps if isinstance(basemap, VectorBasemap)]
        units = {label: colour for v in vectors for label, colour in v.units.items()}
        lines = [vector.name for vector in vectors if vector.has_lines]
        if units or lines:
            self.heading("Base map")
        for label, colour in list(units.items())[:_MOST_UNITS]:
            corner = (0, self.row(label) - 0.045)
            swatch = Rectangle(corner, 0.3, 0.09, fc=colour, ec=LINE_COLOUR, lw=0.3, alpha=opacity)
            self.axes.add_patch(swatch)
        if len(units) > _MOST_UNITS:
            self.row(f"and {len(units) - _MOST_UNITS} more")
        for name in lines:
            self.axes.plot([0, 0.3], [self.row(name.replace("_", " "))] * 2, c=LINE_COLOUR, lw=0.6)

    def heading(self, text: str) -> None:
        """Begin a key."""
        self.y -= 0.12 if self.y else 0
        self.axes.text(0, self.y, text, va="top", weight="bold")
        self.y -= 1.3 * _LINE_IN

    def row(self, text: str, height: float = _LINE_IN, indent: float = _SAMPLE_IN) -> float:
        """Write a text beside a sample, and return the y of the row's middle."""
        lines = textwrap.wrap(text, max(8, int((WIDTH_IN - indent) * 18)), max_lines=3)
        height = max(height, 0.115 * len(lines) + 0.04)
        self.y -= height
        self.axes.text(indent, self.y + height / 2, "\n".join(lines), va="center", size=7)
        return self.y + height / 2

    def _arrows(self, unit_in: float) -> None:
        magnitude = min(round_below(0.7 / unit_in), 1)
        length = magnitude * unit_in
        for part in palette.ARROW_PARTS.values():
            y = self.row(f"{part.label}: {magnitude:g}", indent=max(length + 0.08, _SAMPLE_IN))
            glyphs.draw_arrows(self.axes, np.array([[[0, y], [length, y]]]), [part.colour])

    def _ellipse(self, key: Mapping[str, Any], signed: bool) -> None:
        major = key["radius_m"] * self.inches_per_metre * (np.sqrt(2) if key["equal_area"] else 1)
        major = min(major, 0.35)
        turn = np.linspace(0, 2 * np.pi, 49)
        ring = major * np.column_stack([1 + np.cos(turn), np.sin(turn) / 2])
        rows = [(f"2:1, long towards the {key['long_axis']}", "white")]
        for text, colour in rows + [("a negative axis", palette.NO_CLASS)] * signed:
            y = self.row(text, max(major + 0.05, _LINE_IN), max(2 * major + 0.08, _SAMPLE_IN))
            glyphs.draw_ellipses(self.axes, [ring + np.array([0, y])], [colour])

    def _star(self, key: Mapping[str, Any]) -> None:
        length, low, high = key["length_m"] * self.inches_per_metre, key["low"], key["high"]
        turn = np.radians(np.arange(0, 360, 15))
        directions = np.column_stack([np.sin(turn), np.cos(turn)])
        if key["scale"] == "log":
            decades = np.log10(high / low)
            steps = np.arange(0, decades - 0.01, max(1, np.ceil(decades / 4)))
            samples = [(high / 10**step, 1 - step / decades) for step in steps]
        else:
            samples = [(high, 1.0), (high / 2, 0.5)]
        scale = palette.CONDUCTIVITY
        for sigma, share in samples:
            height = max(2 * share * length + 0.04, _LINE_IN)
            y = self.row(f"{sigma:g} S/m", height, max(2 * length + 0.08, _SAMPLE_IN))
            rays = [np.array([length, y]) + np.outer([0, share * length], d) for d in directions]
            glyphs.draw_rays(self.axes, rays, scale.colours[np.digitize(sigma, scale.breaks)])
        self.row(f"{'logarithmic' if key['scale'] == 'log' else 'linear'} ray length", indent=0)

    def _twin(self, layer: LayerType) -> None:
        words = "hollow" if layer.is_arrow else "outline" if layer.geometry == "Polygon" else "dots"
        y, turn = self.row(f"{words}: modelled", 0.22), np.linspace(0, 2 * np.pi, 25)
        ring = np.column_stack([0.15 + 0.15 * np.cos(turn), y + 0.075 * np.sin(turn)])
        shapes = {
            "hollow": [np.array([[0, y], [0.3, y]])],
            "outline": [ring],
            "dots": list(ring[::2, None]),
        }[words]
        glyphs.draw_modelled(self.axes, layer, shapes, [palette.INK if layer.is_arrow else "white"])

    def _categories(self, layer: LayerType) -> None:
        for category in layer.categories.values():
            if category.shown:
                y = self.row(category.label)
                wedge = [(0, y), (0.3, y + 0.05), (0.3, y - 0.05)]
                sample = wedge if layer.geometry == "MultiPolygon" else [(0, y), (0.3, y)]
                glyphs.draw_category(self.axes, layer, category, [np.array(sample)])

    def _strikes(self) -> None:
        rows = [(method.label, method.colour, False) for method in palette.STRIKE_METHODS.values()]
        rows.append((f"error over {palette.UNCERTAIN_STRIKE_DEG}°", palette.INK, True))
        for label, colour, dotted in rows:
            y = self.row(label)
            style = glyphs.strike_style(colour, dotted)
            self.axes.add_patch(PathPatch(Path([(0, y), (0.3, y)]), fc="none", **style))

    def colour_bar(self, scale: palette.Scale) -> None:
        """Add the classes of a scale."""
        self._scales.append(scale)
        self.row(scale.heading, 1.7 * _LINE_IN, indent=0)
        step = 0.115
        self.y -= step * len(scale.colours)
        for index, colour in enumerate(scale.colours):
            corner = (0, self.y + index * step)
            self.axes.add_patch(Rectangle(corner, 0.18, step, fc=colour, ec=palette.INK, lw=0.3))
        for index, value in enumerate(scale.breaks, 1):
            self.axes.text(0.23, self.y + index * step, f"{value:g}", va="center", size=6.5)
