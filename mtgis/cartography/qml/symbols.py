"""A layer's marks as the rules and symbols of QGIS."""

from __future__ import annotations

from collections.abc import Iterator
from xml.etree.ElementTree import Element

from ..looks import HEAD, RAY_OPENING, Look, Mark
from ..palette import INK, WHITE
from .parts import (
    Rule,
    add_expressions,
    condition,
    fill,
    generated,
    line,
    marker,
    number,
    symbol,
    symbol_layer,
)

#: The factor by which the user has enlarged all symbols.
SIZE = f"abs({number('mtgis_scale')})"
#: A larger symbol keeps no labels off, or a close view would have none.
_MOST_ROOM_MM = 80
#: The sample in a legend has no station, and stays as it is.
_IS_ON_MAP = """try("station") <> ''"""


def rules_of(look: Look) -> Iterator[Rule]:
    """Yield a rule for each mark, or for each of its classes of colour."""
    for mark in look.marks:
        test = condition(mark.tests)
        if mark.colour or not look.scale:
            yield Rule(mark.label, test, _symbol(look, mark, mark.colour or INK), (), mark.shown)
            continue
        classes = [
            Rule(label, condition((*tests, *mark.tests)), _symbol(look, mark, colour))
            for label, colour, tests in zip(
                look.scale.labels, look.scale.colours, look.class_tests()
            )
        ]
        yield from [Rule(mark.label, test, None, classes, mark.shown)] if mark.label else classes


def shifts(look: Look) -> tuple[str, str]:
    """Return how far a crowded symbol is moved. Smaller symbols need less."""
    share = f"min({SIZE}, 1) * {number('mtgis_spread')}"
    return (f'"drawn_dx" * {share}', f'"drawn_dy" * {share}') if look.is_moved else ("0", "0")


def _symbol(look: Look, mark: Mark, colour: str) -> Element:
    drawn = _plain_symbol(mark, colour)
    if look.layer.name == "stations" and look.is_fitted:
        drawn.append(_room_of_symbol(look))
    if not look.layer.is_glyph:
        return drawn
    kind = "fill" if "Polygon" in (look.layer.geometry or "") else "line"
    return symbol(kind, generated(drawn, _geometry(look, mark)))


def _room_of_symbol(look: Look) -> Element:
    """Return an unseen marker where a station's symbol is drawn, as names keep off markers."""
    units = dict.fromkeys(("size_unit", "offset_unit"), "RenderMetersInMapUnits")
    room = symbol_layer("SimpleMarker", name="cross", size=0, outline_style="no", **units)
    is_named = f"{_IS_ON_MAP} AND @map_scale <= {look.sizes['names_scale']:.0f}"
    size = f"{0.9 * look.sizes['room_m']:.6g} * {SIZE}"
    is_named += f" AND {size} < {_MOST_ROOM_MM / 1000} * @map_scale"
    rules = {"size": f"if({is_named}, {size}, 0)"}
    if look.is_moved:
        east, north = (f"{part} * {look.sizes['crs_unit_m']:.6g}" for part in shifts(look))
        turned = f"rotate(make_point({east}, {north}), @map_rotation, make_point(0, 0))"
        offset = f"with_variable('p', {turned}, array(x(@p), -y(@p)))"
        rules["offset"] = f"if({is_named}, {offset}, '0,0')"
    add_expressions(room, rules)
    return room


def _drawn_shape(look: Look, is_leader: bool = False) -> str:
    """Return the shape resized about its station, and moved; an arrow perhaps reversed.

    The convention is a variable of the layer, not of the project, as the legend must change too.
    """
    factor = SIZE + ' * "drawn_scale"' * look.is_fitted
    if look.layer.is_arrow:
        factor += """ * if(nullif(@mtgis_arrows, '') <> try("convention"), -1, 1)"""
    centre = f"{'start_point' if look.layer.geometry == 'LineString' else 'centroid'}($geometry)"
    dx, dy = shifts(look)
    steps = f"x(@c) * (1 - @k) + {dx}, y(@c) * (1 - @k) + {dy}"
    shape = f"affine_transform($geometry, {steps}, 0, @k, @k)"
    if is_leader:
        shape = f"make_line(@c, translate(@c, {dx}, {dy}))"
    # A key trusts a layer's sizes only if each of its symbols names the factor, the leader too.
    return f"with_variable('c', {centre}, with_variable('k', {factor}, {shape}))"


def _geometry(look: Look, mark: Mark) -> str:
    shape = _drawn_shape(look, mark.shape == "leader")
    if mark.parts:
        chosen = ", ".join(f"geometry_n(@whole, {part + 1})" for part in mark.parts)
        shape = f"with_variable('whole', {shape}, collect_geometries({chosen}))"
    is_line = mark.shape == "leader" and look.layer.geometry != "LineString"
    sample = "boundary($geometry)" if is_line else "$geometry"
    shape = f"CASE WHEN {_IS_ON_MAP} THEN {shape} ELSE {sample} END"
    if mark.shape != "ray":
        return shape
    half = RAY_OPENING * look.sizes.get("ray_step_deg", 15)
    tips = ", ".join(
        f"rotate(end_point(@ray), {turn:g}, start_point(@ray))" for turn in (-half, half)
    )
    return f"with_variable('ray', {shape}, make_polygon(make_line(start_point(@ray), {tips})))"


def _plain_symbol(mark: Mark, colour: str) -> Element:
    width, casing = mark.width, mark.casing
    cased = [] if casing is None else [line(casing, width + 0.22)]
    if mark.shape in ("area", "ray", "shade"):
        edge = casing if casing and casing != WHITE else colour
        area = symbol("fill", fill(colour, edge, 0.1 if mark.shape == "shade" else width))
        area.set("alpha", "0.7" if mark.shape == "shade" else "1")
        return area
    if mark.shape == "outline":
        beneath = [] if casing is None else [fill(None, casing, width + 0.25)]
        return symbol("fill", *beneath, fill(None, colour, width, mark.dashes))
    if mark.shape in ("point", "triangle"):
        shape = "circle" if mark.shape == "point" else "triangle"
        return marker(shape, width, colour, casing or colour, angle=180)
    if mark.shape == "tip":
        return symbol("line", _at_tip(marker("circle", width, colour, casing or colour)))
    if mark.shape == "hollow_arrow":
        return _hollow_arrow(colour, width)
    if mark.shape == "arrow" and mark.dashes == "solid":
        return _arrow(colour, width, casing or WHITE)
    layers = [*cased, line(colour, width, mark.dashes)]
    if mark.shape == "arrow":
        head = marker("filled_arrowhead", 2 * HEAD[0] * width * 0.8, colour, WHITE)
        layers.append(_at_tip(head))
    return symbol("line", *layers)


def _at_tip(point: Element) -> Element:
    return symbol_layer("MarkerLine", point, placement="lastvertex", rotate=1)


def _arrow_line(outline: Element, width: float, length: float, thickness: float) -> Element:
    """An arrow that is shorter than its head shrinks as a whole."""
    sizes = {"arrow_width": width, "arrow_start_width": width, "head_length": length}
    sizes["head_thickness"] = thickness
    shape = symbol_layer("ArrowLine", outline, is_curved=0, is_repeated=0, **sizes)
    keys = ("arrowWidth", "arrowStartWidth", "arrowHeadLength", "arrowHeadThickness")
    share = 'clamp(0.35, coalesce(try("magnitude"), 1) / 0.08, 1)'
    add_expressions(shape, {k: f"{v:.3g} * {share}" for k, v in zip(keys, sizes.values())})
    return symbol("line", shape)


def _arrow(colour: str, width: float, casing: str) -> Element:
    outline = symbol("fill", fill(casing, casing, 0.25), fill(colour, colour, 0, "no"))
    return _arrow_line(outline, width, round(HEAD[0] * width, 2), round(HEAD[1] * width, 2))


def _hollow_arrow(colour: str, width: float) -> Element:
    """It is wider than an observed arrow, and lies beneath it."""
    sizes = (round(share * width, 2) for share in (2.4, 1.4 * HEAD[0], 1.8 * HEAD[1]))
    return _arrow_line(symbol("fill", fill(WHITE, colour, 0.16)), *sizes)
