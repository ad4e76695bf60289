"""The styles of the self-potential layers."""

from __future__ import annotations

from collections.abc import Iterator
from xml.etree.ElementTree import Element, SubElement

from .. import palette
from ..catalog import LayerType
from .parts import (
    WHITE,
    Rule,
    add_labels,
    add_plain_rules,
    class_filters,
    fill,
    line,
    marker,
    symbol,
    symbol_layer,
)

#: Each layer's label, and its placement: 0 is around a point, and 2 along a line.
LABELS = {
    "sp_contours": ('"potential_mv"', 2),
    "sp_key": ("""concat("length_mv", ' mV')""", 2),
    "sp_points": ('"label"', 0),
    "sp_minima": ("""concat(round("potential_mv"), ' mV')""", 0),
    "sp_strike": (
        """concat(round("azimuth_deg", 1), '°', ' ± ' || round("azimuth_error_deg", 1) || '°')""",
        2,
    ),
}


def turned_by_error(sign: str) -> Element:
    turn = f'rotate($geometry, {sign}"azimuth_error_deg", centroid($geometry))'
    dashed = symbol("line", line(palette.SP_STRIKE, 0.2, "dash"))
    return symbol_layer("GeometryGenerator", dashed, SymbolType="Line", geometryModifier=turn)


def rules(layer: LayerType) -> Iterator[Rule]:
    if isinstance(layer.colours, palette.Scale):
        dots = (marker("circle", 1.4, colour, palette.INK) for colour in layer.colours.colours)
        yield from zip(layer.colours.labels, class_filters(layer, layer.colours), dots)
    elif layer.colours:
        for sign, category in layer.colours.items():
            shade = symbol("fill", fill(category.colour, palette.INK, 0.1))
            shade.set("alpha", "0.75")
            yield category.label, f"\"sign\" = '{sign}'", shade
    elif layer.name == "sp_minima":
        for label, test, colour in (
            ("on the strike", '"on_strike"', palette.SP_STRIKE),
            ("other", "ELSE", WHITE),
        ):
            yield label, test, marker("triangle", 3, colour, palette.INK, angle=180)
    elif layer.name == "sp_strike":
        limits = (turned_by_error(sign) for sign in ("", "-"))
        yield (
            "strike and its error",
            "",
            symbol("line", *limits, line(WHITE, 0.9), line(palette.SP_STRIKE, 0.55)),
        )
    elif layer.name == "sp_profiles":
        yield "profile", "ELSE", symbol("line", line(palette.INK, 0.25))
        yield "gross misclosure", '"gross"', symbol("line", line(palette.INK, 0.7, "dot"))
    elif layer.name == "sp_key":
        yield "scale of the wiggles", "", symbol("line", line(palette.INK, 0.8))
    else:
        yield "potential in mV", "", symbol("line", line(palette.CONTOUR, 0.15))


def add_self_potential(root: Element, layer: LayerType) -> None:
    if layer.geometry:
        add_plain_rules(root, rules(layer))
    if layer.name in LABELS:
        text, placement = LABELS[layer.name]
        is_contour = layer.name == "sp_contours"
        settings = add_labels(root, text, 6 if is_contour else 8, True)
        place = SubElement(settings, "placement", placement=str(placement), distUnits="MM")
        place.set("dist", "0" if is_contour else "2.5")
        place.set("placementFlags", "9" if is_contour else "10")  # on the line, or above it
        place.set("priority", "2" if is_contour else "7")
        SubElement(settings, "rendering", drawLabels="1", obstacle=f"{not is_contour:d}")
