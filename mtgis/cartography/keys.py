"""The key of a map: colour bars, and reference symbols at the map's scale."""

from __future__ import annotations

import cmath
import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from . import palette
from .catalog import MODELLED, SP_LAYERS
from .drawing import TEXT, Drawing, Shape, Text, text_width, wrapped
from .looks import HEAD, RAY_OPENING, Look, Mark, Test
from .numbers import plain, round_below
from .page import KEY_GAP, KEY_WIDTH, key_columns
from .palette import INK, WHITE, Scale

#: Tells whether the map has a feature of a layer that passes some tests.
Has = Callable[[Sequence[Test]], bool]

_LINE, _SAMPLE, _LONGEST_SAMPLE = 3.2, 7.0, 22.0
_MOST_UNITS = 16
_SAMPLE_COLOUR = "#c9c9c9"
_REMARKS = {
    "conductance": "bars: along E of xy and yx; ring: their mean",
    "quality": "discs: the values nearest to this period",
    "static_shifts": "bars: along the shifted E",
}


class Shown(NamedTuple):
    """A layer on a map, with the `marks` that it has there, enlarged by a `factor`."""

    look: Look
    marks: Sequence[Mark]
    has: Has
    factor: float = 1.0


class Part(Drawing):
    """One part of a key: a heading, and rows below it."""

    def __init__(self, heading: str) -> None:
        super().__init__(KEY_WIDTH)
        for line in wrapped(heading, KEY_WIDTH, 1.14 * TEXT):
            self.texts.append(Text(1j * (self.height + _LINE / 2), line, bold=True))
            self.height += _LINE
        self.height += 0.6

    def row(self, text: str, sample: Sequence[Shape] = ()) -> None:
        """Add a text, beside a sample that begins at x = 0 and has its middle at y = 0."""
        points = [point for shape in sample for point in shape.points]
        indent = max(_SAMPLE, *(point.real for point in points)) + 2 if points else 0
        lines = wrapped(text, KEY_WIDTH - indent)[:3]
        height = max([_LINE * len(lines), *(2 * abs(point.imag) + 0.6 for point in points)])
        first = (1 - len(lines)) / 2
        texts = (Text(indent + 1j * _LINE * (first + n), line) for n, line in enumerate(lines))
        self.add(sample, texts, 1j * (self.height + height / 2))
        self.height += height

    def bar(self, scale: Scale, beyond: Sequence[bool], opacity: float = 1.0) -> None:
        """Add a colour bar. It has a point at each end that has values `beyond` it.

        Numbers that would touch stand above and below it in turn.
        """
        labels, size = [plain(edge) for edge in scale.breaks], 0.88 * TEXT
        widths = [text_width(label, size) for label in labels]
        left, right = max(3.1, widths[0] / 2), max(3.1, widths[-1] / 2)
        step = (KEY_WIDTH - left - right) / (len(labels) - 1)
        edges = [left + step * index for index in range(len(labels))]
        outlines = [[x, x + step, x + step + 2.6j, x + 2.6j] for x in edges[:-1]]
        ends = zip((edges[0], edges[-1]), (-3, 3), beyond)
        low, high = ([x, x + tip + 1.3j, x + 2.6j] if has else [] for x, tip, has in ends)
        shapes = [
            Shape(outline, INK, 0.1, palette.mixed(WHITE, colour, opacity))
            for outline, colour in zip([low, *outlines, high], scale.colours)
            if outline
        ]
        every = next(
            n
            for n in range(1, 99)
            if max(map(sum, zip(widths, widths[n:])), default=0) < 2 * n * step - 0.8
        )
        texts: list[Text] = []
        for index in range(0, len(labels), math.ceil(every / 2)):
            is_above = every > 1 and len(texts) % 2
            start, way = (edges[index], -1j) if is_above else (edges[index] + 2.6j, 1j)
            shapes.append(Shape([start, start + 0.6 * way], INK, 0.1))
            texts.append(Text(start + 1.9 * way, labels[index], size, 0.5))
        self.height += 3.2 if every > 1 else 0.4
        self.add(shapes, texts, 1j * self.height)
        self.height += 6


class Key:
    """The parts of a key, where a metre on the ground is `mm_per_metre` on the map."""

    def __init__(self, mm_per_metre: float) -> None:
        self.mm_per_metre = mm_per_metre
        self.parts: list[Part] = []
        self._bars: list[Scale] = []

    def part(self, heading: str) -> Part:
        """Begin a part."""
        self.parts.append(Part(heading))
        return self.parts[-1]

    @property
    def heights(self) -> list[float]:
        """The room that each part needs."""
        return [part.height + 2.5 for part in self.parts]

    def places(self, columns: int, more: Sequence[float] = ()) -> list[complex]:
        """Return the corner of each part in some columns, and of `more` parts of these heights."""
        heights, places = [*self.heights, *more], []
        for number, indices in enumerate(key_columns(heights, columns)):
            left = number * (KEY_WIDTH + KEY_GAP)
            places += [complex(left, sum(heights[indices.start : index])) for index in indices]
        return places

    def drawing(self, columns: int, more: Sequence[float] = ()) -> Drawing:
        """Return the parts in columns, with room left for `more`."""
        result, places = Drawing(), self.places(columns, more)
        for part, place in zip(self.parts, places):
            result.add(part.shapes, part.texts, place)
        for place, height in zip(places, [*self.heights, *more]):
            result.width, result.height = (
                place.real + KEY_WIDTH,
                max(result.height, place.imag + height),
            )
        return result

    def add_layers(self, layers: Sequence[Shown], strike: str = "") -> None:
        """Explain the layers of one survey. `strike` is that of its self-potential, in words."""
        by_name = {layer.look.layer.name: layer for layer in layers}
        for name, layer in sorted(by_name.items(), key=lambda item: item[1].look.layer.is_arrow):
            is_twin = layer.look.layer.is_modelled and name.removeprefix(MODELLED) in by_name
            if layer.look.layer.is_glyph and not is_twin:
                self._add_symbols(layer, by_name.get(MODELLED + name))
        if near := [by_name[name] for name in SP_LAYERS if name in by_name]:
            self._add_self_potential(near, strike)

    def _add_symbols(self, layer: Shown, twin: Shown | None) -> None:
        look, marks, has, factor = layer
        marks = [mark for mark in marks if mark.shown and has(mark.tests)]
        if not marks:
            return
        sizes, mm = look.sizes, self.mm_per_metre * factor
        convention = f" ({sizes['convention'].capitalize()})" if "convention" in sizes else ""
        part = self.part(look.layer.title + convention)
        if "long_axis" in sizes:
            thinnest = "; at most 10:1" * has([Test("capped")])
            sample = _sample(Mark("", "area", WHITE, 0.14, casing=INK))
            part.row(f"long towards the {sizes['long_axis']}{thinnest}", sample)
        if "length_m" in sizes:
            _add_rays(part, sizes, mm)
        if look.layer.name in _REMARKS:
            part.row(_REMARKS[look.layer.name])
        if "unit_length_m" in sizes:
            _add_arrows(part, marks, sizes, mm)
        else:
            for mark in (mark for mark in marks if mark.label):
                part.row(mark.label, _sample(mark))
        if twin:
            mark = next(mark for mark in twin.look.marks if mark.label in ("", "real"))
            part.row("modelled, on the same scale", _sample(mark))
        self._add_classes(part, look, [mark for mark in marks if not mark.colour], has)

    def add_raster(
        self,
        heading: str,
        scale: Scale,
        beyond: Sequence[bool],
        opacity: float = palette.RASTER_OPACITY,
    ) -> None:
        """Explain a raster of mtgis. That of self-potential shares the bar of its readings."""
        if not (scale.unit == "mV" and scale in self._bars):
            part = self.part(heading)
            part.row(scale.heading)
            part.bar(scale, beyond, opacity)

    def _add_self_potential(self, layers: Sequence[Shown], strike: str) -> None:
        part = self.part("Self-potential")
        for look, marks, has, _ in layers:
            sizes, name = look.sizes, look.layer.name
            base = plain(sizes.get("base_mv", 0))
            labels = {
                "contour": f"contours, every {plain(sizes.get('interval_mv', 0))} mV",
                "strike": f"strike {strike}",
                "negative": f"below {base} mV",
                "positive": f"above {base} mV",
            }
            marks = [mark for mark in marks if mark.shown and has(mark.tests) and name != "sp_key"]
            for mark in marks:
                part.row(labels.get(mark.label, mark.label), _sample(mark))
            if marks and "metres_per_mv" in sizes:
                mm = sizes["metres_per_mv"] * self.mm_per_metre
                size = round_below(16 / mm)
                part.row(f"{plain(size)} mV", [Shape([0, size * mm], INK, 0.6)])
        for look, marks, has, _ in layers:
            self._add_classes(part, look, marks, has)

    def add_basemaps(self, units: Mapping[str, str], lines: Iterable[str], reliefs: int) -> None:
        """Explain the coloured units and the lines of vector maps, and any shaded relief."""
        area, line = Mark("", "shade", None, 0.1), Mark("", "line", palette.BASEMAP_LINE, 0.2)
        rows = [(name, _sample(area, colour)) for name, colour in units.items()][:_MOST_UNITS]
        rows += [(f"and {len(units) - _MOST_UNITS} more", [])] * (len(units) > _MOST_UNITS)
        rows += [(name.replace("_", " "), _sample(line)) for name in lines]
        rows += [("shaded relief, lit from the north-west", [])] * bool(reliefs)
        for start in range(0, len(rows), 9):  # so that a long list may fill several columns
            part = self.part("Base map" + ", continued" * bool(start))
            for row in rows[start : start + 9]:
                part.row(*row)

    def _add_classes(self, part: Part, look: Look, marks: Sequence[Mark], has: Has) -> None:
        if not (look.scale and marks):
            return
        if look.scale in self._bars:
            part.row(f"{look.scale.title}: the same colours")
            return
        self._bars.append(look.scale)
        first, *_, last = look.class_tests()
        beyond = [any(has((*mark.tests, *end)) for mark in marks) for end in (first, last)]
        self.part(look.scale.heading).bar(look.scale, beyond)


def ray_share(sizes: Mapping[str, Any], sigma: float) -> float:
    """Return the share of the full length that a ray of this conductivity has."""
    if sizes["scale"] != "log":
        return float(sigma / sizes["high"])
    floor, span = sizes.get("floor", 0), math.log(sizes["high"] / sizes["low"])
    return float(floor + (1 - floor) * math.log(sigma / sizes["low"]) / span)


def reference_rays(sizes: Mapping[str, Any]) -> list[float]:
    """Return the conductivities of the rays in a key, the highest first."""
    low, high = sizes["low"], sizes["high"]
    if sizes["scale"] != "log":
        return [high, high / 2, high / 4]
    lowest = low if sizes.get("floor") else low * 10 if high > 11 * low else math.sqrt(low * high)
    middle = round_below(1.5 * math.sqrt(lowest * high))
    return [high, *[middle] * (lowest < middle < high), float(f"{lowest:.2g}")]


def reference_arrow(sizes: Mapping[str, Any]) -> float:
    """Return the magnitude of the arrow in a key: a round one near the longer ones on the map."""
    return min(round_below(1.6 * sizes["room_m"] / sizes["unit_length_m"]), 1)


def _add_rays(part: Part, sizes: Mapping[str, Any], mm: float) -> None:
    """Stars stand side by side, as long as they fit. Else one ray stands for each."""
    rays = [
        (sigma, ray_share(sizes, sigma) * sizes["length_m"] * mm) for sigma in reference_rays(sizes)
    ]
    part.row(f"rays, {'logarithmic' if sizes['scale'] == 'log' else 'linear'} in S/m:")
    longest, step = rays[0][1], KEY_WIDTH / len(rays)
    if 2 * longest > step:
        for sigma, length in (ray for ray in rays if ray[1] <= KEY_WIDTH - 14):
            part.row(plain(sigma), [_wedge(length, 0)])
        return
    for number, (sigma, length) in enumerate(reversed(rays)):
        star = (_wedge(length, turn * math.pi / 12) for turn in range(24))
        label = Text(1j * (longest + 1.7), plain(sigma), align=0.5)
        part.add(star, [label], complex((number + 0.5) * step, part.height + longest + 0.3))
    part.height += 2 * longest + 3.8


def _wedge(length: float, turn: float) -> Shape:
    half = RAY_OPENING * math.pi / 12
    tips = (cmath.rect(length, turn + side * half) for side in (-1, 1))
    return Shape([0, *tips], INK, 0.05, _SAMPLE_COLOUR)


def _add_arrows(part: Part, marks: Sequence[Mark], sizes: Mapping[str, Any], mm: float) -> None:
    unit = sizes["unit_length_m"] * mm
    magnitude = min(round_below(_LONGEST_SAMPLE / 1.3 / unit), 1)
    for mark in reversed(marks):
        if mark.shape in ("arrow", "hollow_arrow") and mark.dashes == "solid":
            name = mark.label.removeprefix("length")
            part.row(
                f"{name}: {plain(magnitude)}".removeprefix(": "), _arrow(mark, magnitude * unit)
            )
    for mark in [mark for mark in reversed(marks) if mark.dashes != "solid"][:1]:
        part.row(f"cut, as it is over {plain(sizes['longest'])}", _arrow(mark, _SAMPLE))


def _arrow(mark: Mark, length: float) -> list[Shape]:
    colour, is_hollow = mark.colour or _SAMPLE_COLOUR, mark.shape == "hollow_arrow"
    width = 2 * mark.width if is_hollow else mark.width
    neck, head = max(length - HEAD[0] * mark.width, 0), HEAD[1] * width * 1j
    if mark.dashes != "solid":
        point = Shape([neck + head, length, neck - head], None, fill=colour)
        return [Shape([0, neck], colour, width, dashes=mark.dashes), point]
    side = [0.5j * width, neck + 0.5j * width, neck + head]
    outline = [*side, length, *(point.conjugate() for point in reversed(side))]
    edge = colour if is_hollow else None if mark.colour else INK
    return [Shape(outline, edge, 0.15 if is_hollow else 0.08, WHITE if is_hollow else colour)]


def _ring(centre: complex, across: float, down: float) -> list[complex]:
    turns = (math.tau * n / 32 for n in range(33))
    return [centre + complex(across * math.cos(turn), down * math.sin(turn)) for turn in turns]


def _sample(mark: Mark, fill: str | None = None) -> list[Shape]:
    """Return a mark's sample, which is as wide as all others."""
    colour, middle = mark.colour or _SAMPLE_COLOUR, _SAMPLE / 2
    ellipse, half = _ring(middle, middle - 0.5, 1.3), mark.width / 2
    if mark.shape in ("arrow", "hollow_arrow"):
        return _arrow(mark, _SAMPLE)
    if mark.shape == "leader":
        line = Shape([0.6, 4.5], INK, mark.width)
        return [
            Shape(_ring(4.5, 1.4, 1.4), fill=WHITE),
            line,
            Shape(_ring(0.6, 0.4, 0.4), fill=INK),
        ]
    box = [-1.1j, _SAMPLE - 1.1j, _SAMPLE + 1.1j, 1.1j]
    corners = [middle + half * z for z in (-0.9 - 0.6j, 0.9 - 0.6j, 1j)]
    return {
        "area": [Shape(ellipse, mark.casing, mark.width, colour)],
        "shade": [Shape(box, INK, 0.1, fill or palette.mixed(WHITE, colour, 0.7))],
        "outline": [Shape(ellipse, colour, mark.width, dashes=mark.dashes)],
        "point": [Shape(_ring(middle, half, half), INK, 0.1, colour)],
        "triangle": [Shape(corners, INK, 0.15, colour)],
        "tip": [_wedge(5, 0), Shape(_ring(5, half, half), INK, 0.1, colour)],
    }.get(mark.shape, [Shape([0, _SAMPLE], colour, mark.width, dashes=mark.dashes)])
