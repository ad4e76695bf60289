"""The styles of the self-potential layers."""

from __future__ import annotations

from xml.etree.ElementTree import Element, SubElement

from .. import palette
from ..looks import Look
from .parts import add_labels, add_rules, generated, line, symbol
from .symbols import rules_of

#: Each layer's label, and its placement: 0 is around a point, and 2 along a line.
_LABELS = {
    "sp_contours": ('"potential_mv"', 2),
    "sp_key": ("""concat("length_mv", ' mV')""", 2),
    "sp_points": ('"label"', 0),
    "sp_minima": ("""concat(round("potential_mv"), ' mV')""", 0),
    "sp_sources": ("""concat(round("dip_deg"), '°')""", 2),
    "sp_strike": (
        """concat(round("azimuth_deg", 1), '°', ' ± ' || round("azimuth_error_deg", 1) || '°')""",
        2,
    ),
}
#: The bar of a dip symbol: 6 mm long, at right angles to the line at its start.
_TOP_EDGE = "make_line({}, {})".format(
    *(
        "project(start_point($geometry), 0.003 * @map_scale, "
        f"azimuth(start_point($geometry), end_point($geometry)) {sign} pi() / 2)"
        for sign in "+-"
    )
)


def add_self_potential(root: Element, look: Look) -> None:
    """Add a layer's symbols and labels. The strike has a dashed line at each end of its error.

    A source has a bar along its top edge.
    """
    name, rules = look.layer.name, list(rules_of(look))
    if name == "sp_strike" and (strike := rules[0].symbol) is not None:
        for sign in "+-":
            turned = f'rotate($geometry, {sign}"azimuth_error_deg", centroid($geometry))'
            strike.insert(
                0, generated(symbol("line", line(palette.SP_STRIKE, 0.2, "dash")), turned)
            )
    if name == "sp_sources" and (source := rules[0].symbol) is not None:
        source.append(generated(symbol("line", line(palette.SP_SOURCE, 0.9)), _TOP_EDGE))
    add_rules(root, rules)
    if name in _LABELS:
        text, placement = _LABELS[name]
        is_contour = name == "sp_contours"
        settings = add_labels(root, text, 6 if is_contour else 7)
        place = SubElement(settings, "placement", placement=str(placement), distUnits="MM")
        place.set("dist", "0" if is_contour else "2")
        place.set("placementFlags", "9" if is_contour else "10")  # on the line, or above it
        place.set("priority", "2" if is_contour else "7")
        rendering = SubElement(
            settings, "rendering", drawLabels="1", obstacle=f"{not is_contour:d}"
        )
        rendering.set("minFeatureSize", "25" if is_contour else "0")
