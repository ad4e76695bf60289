"""Small drawings of lines and texts, such as keys, that any program can paint. Units are mm."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple
from xml.etree.ElementTree import Element, SubElement, tostring

from .palette import INK

#: The height of the usual text, which is 7 pt.
TEXT = 2.45
#: The dashes and gaps of a line, in its widths.
DASHES = {"solid": (), "dash": (4, 2), "dot": (1, 2)}


class Shape(NamedTuple):
    """A line, or an area if it has a `fill`. Points are x + iy, and y grows downward."""

    points: Sequence[complex]
    stroke: str | None = INK
    width: float = 0.15
    fill: str | None = None
    dashes: str = "solid"


class Text(NamedTuple):
    """A line of text with its middle at the height of `place`. `align` 1 makes it end there."""

    place: complex
    text: str
    size: float = TEXT
    align: float = 0.0
    bold: bool = False


@dataclass
class Drawing:
    """Shapes, the lowest first, and texts."""

    width: float = 0.0
    height: float = 0.0
    shapes: list[Shape] = field(default_factory=list)
    texts: list[Text] = field(default_factory=list)

    def add(self, shapes: Iterable[Shape], texts: Iterable[Text] = (), at: complex = 0) -> None:
        """Add shapes and texts, shifted to a place."""
        self.shapes += [s._replace(points=[point + at for point in s.points]) for s in shapes]
        self.texts += [text._replace(place=text.place + at) for text in texts]

    def svg(self) -> bytes:
        """Return it as SVG. Its unit is a twentieth of a mm, as Qt rounds the sizes of fonts."""
        root = Element("svg", xmlns="http://www.w3.org/2000/svg")
        root.set("viewBox", f"0 0 {20 * self.width:.2f} {20 * self.height:.2f}")
        for shape in self.shapes:
            points = " ".join(f"{20 * z.real:.2f},{20 * z.imag:.2f}" for z in shape.points)
            line = SubElement(root, "polygon" if shape.fill else "polyline", points=points)
            line.attrib |= {"fill": shape.fill or "none", "stroke": shape.stroke or "none"}
            line.attrib |= {"stroke-width": f"{20 * shape.width:.2f}", "stroke-linejoin": "round"}
            if pattern := DASHES[shape.dashes]:
                line.set(
                    "stroke-dasharray", ",".join(f"{20 * shape.width * n:.2f}" for n in pattern)
                )
        for text in self.texts:
            x, y = text.place.real, text.place.imag + 0.36 * text.size
            words = SubElement(root, "text", x=f"{20 * x:.2f}", y=f"{20 * y:.2f}", fill=INK)
            words.attrib |= {"font-size": f"{20 * text.size:.0f}", "font-family": "Arial"}
            words.set("font-weight", "bold" if text.bold else "normal")
            words.set("text-anchor", ("start", "middle", "end")[round(2 * text.align)])
            words.text = text.text
        return bytes(tostring(root, "utf-8"))


def text_width(text: str, size: float = TEXT) -> float:
    """Return about the width of a text, in a wide font."""
    return size * sum(0.33 if letter in " .,:;'iljtfr()" else 0.64 for letter in text)


def wrapped(text: str, width: float, size: float = TEXT) -> list[str]:
    """Return a text as lines that fit a width. A word that is longer is cut short."""
    lines = [""]
    for word in text.split():
        while text_width(word, size) > width and len(word) > 2:
            word = f"{word[:-2]}…"
        joined = f"{lines[-1]} {word}".strip()
        lines[-1:] = [joined] if text_width(joined, size) <= width else [lines[-1], word]
    return lines
