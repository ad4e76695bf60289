"""Ramps, classes and categories of colour.

Colour-blind readers can tell all classes of a ramp apart, and none is white or grey, which stand
for missing values. The categories have Okabe and Ito's colours. The fixed scales serve where there
are no data to fit one to.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from .numbers import plain

INK, WHITE = "#1a1a1a", "#ffffff"
#: For a symbol whose value has no class: a negative resistivity or phase.
NO_CLASS = "#8c8c8c"

RED_TO_BLUE = ("#8f0a26", "#cc3327", "#f0753a", "#fbb246", "#f7e663", "#b4e6cf", "#6fc3e0",
               "#418fcc", "#3359b0", "#27257a")  # fmt: skip
BLUE_TO_RED = RED_TO_BLUE[::-1]
PURPLE_TO_YELLOW = ("#35146e", "#6f23a0", "#a93a97", "#d65f78", "#f28c57", "#fcbd3f", "#f5ee5e")
#: For quantities that run from low to high.
SEQUENTIAL = ("#f5ee7a", "#b2dc82", "#62c2a0", "#319bb8", "#2a6cb0", "#293f94", "#141a52")
#: For directions: its two ends meet.
CYCLIC = ("#f5e08a", "#f0a03c", "#b35806", "#3b2a3f", "#6a3fb0", "#a9b4e8")


def faded(opacity: float) -> tuple[float, float]:
    """Return the opacity and the saturation that a picture gets as a base map of an opacity.

    It fades faster than areas of one colour, since it has darker and stronger ones.
    """
    return float(opacity**1.5), opacity


def shade(ramp: Sequence[str], share: float) -> str:
    """Return the colour at a share of a ramp's length."""
    place = min(max(share, 0), 1) * (len(ramp) - 1)
    index = min(int(place), len(ramp) - 2)
    return mixed(ramp[index], ramp[index + 1], place - index)


def shades(ramp: Sequence[str], count: int) -> tuple[str, ...]:
    """Return colours evenly spread over a ramp."""
    return tuple(shade(ramp, index / (count - 1)) for index in range(count))


def mixed(first: str, second: str, share: float) -> str:
    """Return a colour with a share of a second one."""
    parts = zip(bytes.fromhex(first[1:]), bytes.fromhex(second[1:]))
    return "#" + bytes(round(a + share * (b - a)) for a, b in parts).hex()


@dataclass(frozen=True)
class Scale:
    """Colour classes of a quantity. A class includes its lower break; both end classes are open."""

    title: str
    unit: str
    breaks: tuple[float, ...]
    colours: tuple[str, ...]

    @property
    def heading(self) -> str:
        """The title with any unit."""
        return f"{self.title} ({self.unit})" if self.unit else self.title

    @property
    def labels(self) -> list[str]:
        """The classes in words, with the unit."""
        unit = self.unit if self.unit == "°" else f" {self.unit}".rstrip()
        edges = [plain(edge) for edge in self.breaks]
        dash = " to " if self.breaks[0] < 0 else " – "
        inner = (f"{low}{dash}{high}{unit}" for low, high in zip(edges, edges[1:]))
        return [f"< {edges[0]}{unit}", *inner, f"≥ {edges[-1]}{unit}"]


@dataclass(frozen=True)
class Category:
    """How the features with one value of a text column are drawn, or some `parts` of every feature.

    One that is not `shown` starts unticked in QGIS, and is left out of figures.
    """

    label: str
    colour: str
    dashed: bool = False
    parts: tuple[int, ...] = ()
    shown: bool = True


def _fixed(title: str, unit: str, ramp: Sequence[str], *breaks: float) -> Scale:
    return Scale(title, unit, breaks, shades(ramp, len(breaks) + 1))


# fmt: off
RESISTIVITY = _fixed("Resistivity", "Ω m", RED_TO_BLUE, 0.3, 1, 3, 10, 30, 100, 300, 1000, 3000,
                     10000)
CONDUCTIVITY = _fixed("Conductivity", "S/m", BLUE_TO_RED, 0.0001, 0.0003, 0.001, 0.003, 0.01, 0.03,
                      0.1, 0.3, 1, 3)
CONDUCTANCE = _fixed("Conductance", "S", BLUE_TO_RED, 1, 3, 10, 30, 100, 300, 1000, 3000, 10000,
                     30000)
PHASE = _fixed("Minimum phase", "°", PURPLE_TO_YELLOW, 10, 20, 30, 40, 50, 60, 70, 80)
MISFIT = _fixed("Misfit, rms", "", SEQUENTIAL, 0.7, 1, 1.5, 2, 3, 5, 7, 10)
RESIDUAL = _fixed("Residual", "%", SEQUENTIAL, 2, 5, 10, 20, 30, 50, 100)
SHIFT = _fixed("Factor on the resistivity", "", RED_TO_BLUE, 0.1, 0.2, 0.5, 0.8, 1.25, 2, 5, 10)
WEAKNESS = _fixed("Masked or doubtful values", "%", SEQUENTIAL, 5, 10, 20, 30, 50, 75)
POTENTIAL = _fixed("Potential", "mV", RED_TO_BLUE, -300, -100, -30, -10, -3, 3, 10, 30, 100, 300)
# fmt: on

#: How much of a raster's colour shows: of mtgis's own, and of a base map.
RASTER_OPACITY, BASEMAP_OPACITY = 0.6, 0.5
#: How much white lies over the part of a section that its data do not constrain.
VEIL = 0.65
BASEMAP_LINE, BASEMAP_AREA = "#4d3f35", "#e6e0d4"
#: For the units of a geological map. They are muted, so that the symbols stand out.
UNIT_COLOURS = ("#e4dfd0", "#dfb6bd", "#b5cfb0", "#9a97a8", "#a9c6cf", "#d9bd8f", "#c9b3d6",
                "#c5cc8f", "#c49f8d", "#8fbfb2", "#ecd3c0", "#aab4d9", "#b9b9b9", "#b08fa0",
                "#8fa683", "#e6de9c")  # fmt: skip
CONTOUR, SP_STRIKE, SP_SOURCE = "#5c5c5c", "#542788", "#006d4e"
WIGGLE_SIGNS = {
    "negative": Category("negative", "#d55e00"),
    "positive": Category("positive", "#56b4e9"),
}
ARROW_PARTS = {"real": Category("real", INK), "imag": Category("imaginary", "#007a55")}
STRIKE_METHODS = {
    "swift": Category("Swift", "#0072b2"),
    "bahr": Category("Bahr", "#d55e00"),
    "phase_tensor": Category("phase tensor", "#cc79a7"),
}
_BLUE, _ORANGE, _GREEN = "#0072b2", "#d55e00", "#009e73"
ERROR_CROSS = {"": Category("range of the major axis", INK)}
EGGERS_STATES = {
    "e1": Category("E, first mode", _ORANGE),
    "e2": Category("E, second mode", _BLUE),
    "h1": Category("H, first mode", _ORANGE, dashed=True, shown=False),
    "h2": Category("H, second mode", _BLUE, dashed=True, shown=False),
}
LATORRACA_STATES = {
    "e1": Category("E, first mode", _ORANGE),
    "h1": Category("H, first mode", _BLUE, dashed=True),
    "e2": Category("E, second mode", _GREEN, shown=False),
    "h2": Category("H, second mode", INK, dashed=True, shown=False),
}
TELLURIC_PARTS = {
    "bars": Category("off-diagonal, along E", INK, parts=(0, 3)),
    "cross-bars": Category("diagonal", _ORANGE, parts=(1, 2, 4, 5)),
}
PREFERRED_PARTS = {
    "e": Category("preferred E", _ORANGE, parts=(0,)),
    "parallel": Category("B for E along it", _BLUE, parts=(1,)),
    "across": Category("B for E across it", _GREEN, parts=(2,)),
}
DISTORTION_PARTS = {
    "e": Category("axes of E", _ORANGE, parts=(0, 1)),
    "b": Category("axes of B", _BLUE, dashed=True, parts=(2, 3)),
}
FIT_STATUS = {
    "ok": Category("regional strike", _BLUE),
    "poor fit": Category("poor fit", _ORANGE, dashed=True),
}
BAHR_FAN = {"": Category("range of Bahr's angle", "#542788")}
#: A strike whose standard error is larger than this is drawn dotted.
UNCERTAIN_STRIKE_DEG = 15
