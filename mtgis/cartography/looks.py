"""How a layer is drawn: its colours, sizes and marks. Figures, styles and keys read this."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from . import palette
from .catalog import LayerType
from .palette import INK, NO_CLASS, WHITE, Category, Scale
from .scales import fitted_scale, given_scale, quantity_of

#: Half the angle that a star's ray fills, as a share of the angle between two rays.
RAY_OPENING = 0.42
#: The length and half the width of an arrow's head, in widths of its shaft.
HEAD = (4.6, 1.75)


class Test(NamedTuple):
    """A condition on a column. A missing value fails it, unless the `sign` is ``IS NULL``."""

    column: str
    sign: str = "="
    value: Any = True
    is_negated: bool = False

    @property
    def negated(self) -> Test:
        """The opposite condition, which a missing value passes."""
        return self._replace(is_negated=not self.is_negated)


class Mark(NamedTuple):
    """How the features that pass some `tests` are drawn. Without a `colour`, their class gives it.

    Attributes
    ----------
    shape
        ``area``, ``shade``, ``outline``, ``line``, ``arrow``, ``hollow_arrow``, ``ray``, ``tip``,
        ``point``, ``triangle``, or ``leader``: a line from the station to a moved symbol.
    width
        In mm: of a line, of an area's outline, or of a whole point.
    casing
        The colour around it, if any.
    parts
        Those of each feature that it draws; by default all.
    """

    label: str
    shape: str
    colour: str | None
    width: float
    tests: tuple[Test, ...] = ()
    dashes: str = "solid"
    casing: str | None = WHITE
    parts: tuple[int, ...] = ()
    shown: bool = True


@dataclass(frozen=True)
class Look:
    """A layer with its colours and sizes.

    Attributes
    ----------
    column, scale
        The column of numbers that colours it and its classes, if it has no categories instead.
    sizes
        Its symbols' scale on the ground, as they are drawn.
    is_fitted
        Whether its ``drawn_`` columns resize, cut and move the stored shapes.
    hidden
        The categories that are not shown.
    """

    layer: LayerType
    column: str = ""
    scale: Scale | None = None
    sizes: Mapping[str, Any] = field(default_factory=dict)
    is_fitted: bool = False
    hidden: tuple[str, ...] = ()

    @classmethod
    def of(cls, layer: LayerType, entry: Mapping[str, Any]) -> Look:
        """Return the look that a layer's ``attrs`` describe. Without any, it has fixed classes."""
        chosen, drawn = entry.get("colours") or {}, entry.get("drawn") or {}
        scale = layer.colours if isinstance(layer.colours, Scale) else None
        column = chosen.get("column") or (layer.colour_by if scale else "")
        if column and (chosen.get("range") or chosen.get("limits") or column != layer.colour_by):
            quantity = quantity_of(column, layer.name)
            if chosen.get("range"):
                scale = given_scale(quantity, *chosen["range"])
            else:
                scale = fitted_scale(quantity, chosen.get("limits") or (1, 10))
        sizes = {**(entry.get("key") or {}), **drawn}
        return cls(layer, column, scale, sizes, bool(drawn), tuple(chosen.get("hidden", ())))

    @property
    def is_moved(self) -> bool:
        """Whether some of its symbols are moved off their stations."""
        return self.is_fitted and bool(self.sizes.get("moved"))

    @property
    def marks(self) -> list[Mark]:
        """Its marks, the lowest first."""
        marks = list(_MARKS.get(self.layer.name.removeprefix("modelled_"), _other_marks)(self))
        if self.scale and self.layer.is_glyph and self.column != self.layer.colour_by:
            shape = "outline" if "Polygon" in (self.layer.geometry or "") else "line"
            lacking = (Test(self.column, "IS NULL"), *[_NEGATIVE.negated] * self.layer.signed)
            marks.append(Mark("no value", shape, NO_CLASS, 0.2, lacking))
        if self.is_moved and self.layer.is_glyph and not self.layer.is_modelled:
            moved = (Test("drawn_dx", "<>", 0),)
            marks.append(Mark("moved off its station", "leader", INK, 0.15, moved))
        return marks

    def class_tests(self) -> list[tuple[Test, ...]]:
        """Return the conditions of each class of colour."""
        breaks = self.scale.breaks if self.scale else ()
        lows = [(), *((Test(self.column, ">=", edge),) for edge in breaks)]
        highs = [*((Test(self.column, "<", edge),) for edge in breaks), ()]
        return [(*low, *high) for low, high in zip(lows, highs)]


_NEGATIVE, _CUT = Test("negative"), Test("drawn_cut")


def _categories(look: Look) -> Iterator[tuple[str, Category, Mark]]:
    """Yield each category with a mark that has its label, colour and condition."""
    layer = look.layer
    for value, category in layer.colours.items() if isinstance(layer.colours, Mapping) else ():
        tests = (Test(layer.colour_by, "=", value),) * bool(layer.colour_by)
        colour = None if look.scale else category.colour
        is_shown = category.shown and value not in look.hidden
        dashes = "dash" if category.dashed else "solid"
        casing = INK if look.scale else WHITE
        yield value, category, Mark(
            category.label, "line", colour, 0.4, tests, dashes, casing, category.parts, is_shown
        )  # fmt: skip


def _arrow_marks(look: Look) -> Iterator[Mark]:
    for value, _, mark in reversed(list(_categories(look))):  # the real ones on top
        width = 0.38 if value == "real" else 0.24
        shape = "hollow_arrow" if look.layer.is_modelled else "arrow"
        mark = mark._replace(shape=shape, width=width * (1.4 if look.scale else 1))
        yield mark._replace(tests=(*mark.tests, *[_CUT.negated] * look.is_fitted))
        if look.is_fitted:
            yield mark._replace(
                label=f"{mark.label}, cut", shape="arrow", tests=(*mark.tests, _CUT), dashes="dash"
            )


def _star_marks(look: Look) -> Iterator[Mark]:
    if look.layer.is_modelled:
        yield Mark("", "tip", None, 0.9, casing=INK)
        return
    yield Mark("", "ray", None, 0.04, casing=INK)
    if look.is_fitted:
        yield Mark("a ray that is cut", "tip", INK, 0.35, (_CUT,), casing=None)


def _strike_marks(look: Look) -> Iterator[Mark]:
    weak = Test("azimuth_error_deg", ">", palette.UNCERTAIN_STRIKE_DEG)
    for _, _, mark in _categories(look):
        yield mark._replace(tests=(*mark.tests, weak.negated))
        yield mark._replace(
            label=f"{mark.label}, error over {palette.UNCERTAIN_STRIKE_DEG}°",
            tests=(*mark.tests, weak),
            width=0.28,
            dashes="dot",
            casing=None,
        )


def _conductance_marks(look: Look) -> Iterator[Mark]:
    poor = Test("poor_fit")
    yield Mark("", "line", None, 0.9, (poor.negated,), casing=INK)
    yield Mark("poor fit", "line", NO_CLASS, 0.35, (poor,), "dot", None)


def _other_marks(look: Look) -> Iterator[Mark]:
    layer = look.layer
    shape = {"MultiPolygon": "shade", "Polygon": "outline"}.get(layer.geometry or "", "line")
    width = 0.18 if layer.name == "ellipse_errors" else 0.4 if shape == "line" else 0.3
    yield from (mark._replace(shape=shape, width=width) for _, _, mark in _categories(look))
    if not isinstance(layer.colours, Scale):
        return
    tests = (_NEGATIVE.negated,) * layer.signed
    if layer.is_modelled:
        yield Mark("", "outline", None, 0.5, tests, casing=INK)
    else:
        yield Mark("", "area", None, 0.14, tests, casing=INK)
    if layer.signed:
        colour = NO_CLASS if layer.is_modelled else INK
        yield Mark("a negative axis", "outline", colour, 0.2, (_NEGATIVE,), "dash")


def _listed(*marks: Mark) -> Any:
    return lambda _: marks


_ON_STRIKE, _GROSS = Test("on_strike"), Test("gross")
_MARKS: dict[str, Any] = {
    "induction_arrows": _arrow_marks,
    "stars": _star_marks,
    "strikes": _strike_marks,
    "conductance": _conductance_marks,
    "static_shifts": _listed(Mark("", "line", None, 1.1, casing=INK)),
    "stations": _listed(Mark("station", "point", INK, 0.9)),
    "section_line": _listed(Mark("line of the section", "line", INK, 0.5)),
    "sp_contours": _listed(Mark("contour", "line", palette.CONTOUR, 0.12, casing=None)),
    "sp_wiggles": lambda look: (
        mark._replace(shape="shade", width=0.1, casing=INK) for _, _, mark in _categories(look)
    ),
    "sp_key": _listed(Mark("scale of the wiggles", "line", INK, 0.8, casing=None)),
    "sp_profiles": _listed(
        Mark("profile", "line", INK, 0.2, (_GROSS.negated,), casing=None),
        Mark("gross misclosure", "line", INK, 0.6, (_GROSS,), "dot", None),
    ),
    "sp_points": _listed(Mark("reading", "point", None, 1.3, casing=INK)),
    "sp_strike": _listed(Mark("strike", "line", palette.SP_STRIKE, 0.45)),
    "sp_sources": _listed(Mark("source, down its dip", "line", palette.SP_SOURCE, 0.6)),
    "sp_minima": _listed(
        Mark("minimum", "triangle", WHITE, 2.6, (_ON_STRIKE.negated,), casing=INK),
        Mark("minimum on the strike", "triangle", palette.SP_STRIKE, 2.6, (_ON_STRIKE,)),
    ),
}
