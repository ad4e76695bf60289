"""The styles of bodies, of a grid's lines, and of a section's cells."""

from __future__ import annotations

from xml.etree.ElementTree import Element, SubElement

from .. import palette
from ..looks import Look
from .body_form import add_form
from .parts import Rule, add_labels, add_order, add_rules, condition, fill, line, symbol


def add_bodies(root: Element, look: Look, scale: palette.Scale) -> None:
    """Translucent, so that the geology shows through, and in the order of embedding."""
    layer = look.layer

    def drawn(colour: str, dashes: str = "solid") -> Element:
        if layer.name == "faults":
            return symbol("line", line(palette.INK, 1.3, dashes), line(colour, 0.9, dashes))
        element = symbol("fill", fill(colour, palette.INK, 0.4, dashes))
        element.set("alpha", "0.65")
        return element

    tests = map(condition, look.class_tests())
    classes = map(Rule, scale.labels, tests, map(drawn, scale.colours))
    lacking = Rule("no resistivity yet", "ELSE", drawn(palette.NO_CLASS, "dash"))
    add_order(add_rules(root, [*classes, lacking]), 'coalesce("priority", 0)')
    text = """concat("name", '\n' || "top_m" || ' – ' || "bottom_m" || ' m')"""
    if layer.name == "bodies":
        text = f"""concat({text}, '\\nlamellae at ' || "lamella_azimuth_deg" || '°')"""
    settings = add_labels(root, text, 8)
    SubElement(settings, "placement", placement="2" if layer.name == "faults" else "4", dist="1")
    settings[-1].set("placementFlags", "10")  # above a line, not on it
    SubElement(settings, "rendering", drawLabels="1")
    add_form(root, layer.name)


def add_cells(root: Element, look: Look, scale: palette.Scale) -> None:
    """Each cell has an outline of its own colour, or seams would show. Unseen ones get a veil."""
    shapes = (symbol("fill", fill(colour, colour, 0.1)) for colour in scale.colours)
    classes = map(Rule, scale.labels, map(condition, look.class_tests()), shapes)
    veil = symbol("fill", fill(palette.WHITE, palette.WHITE, 0, "no"))
    veil.set("alpha", str(palette.VEIL))
    add_rules(root, [*classes, Rule("not constrained by the data", 'NOT "constrained"', veil)])


def add_grid(root: Element) -> None:
    border, inner = (symbol("line", line(palette.INK, width)) for width in (0.5, 0.08))
    add_rules(root, [Rule("border", '"border"', border), Rule("cells", "ELSE", inner)])
