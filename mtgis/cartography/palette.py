"""The colours that the QGIS styles, the figures and KML share. All are colour-blind safe.

The classes are fixed, so that a colour means the same at every period and in every survey.
The ramps are ColorBrewer's RdYlBu and PuOr (Cynthia Brewer); the others are Okabe and Ito's.
"""

from dataclasses import dataclass
from itertools import pairwise

INK = "#1a1a1a"
#: For a glyph whose value has no class: a negative resistivity or phase.
NO_CLASS = "#8c8c8c"

_RED_TO_BLUE = ("#a50026", "#d73027", "#f46d43", "#fdae61", "#fee090", "#ffffbf", "#e0f3f8",
                "#abd9e9", "#74add1", "#4575b4", "#313695")  # fmt: skip
_PURPLE_TO_ORANGE = ("#542788", "#8073ac", "#b2abd2", "#d8daeb", "#f7f7f7", "#fee0b6", "#fdb863",
                     "#e08214", "#b35806")  # fmt: skip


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
        inner = (f"{low:g} – {high:g}{unit}" for low, high in pairwise(self.breaks))
        return [f"< {self.breaks[0]:g}{unit}", *inner, f"≥ {self.breaks[-1]:g}{unit}"]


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


RESISTIVITY = Scale(
    "Resistivity", "Ω m", (0.3, 1, 3, 10, 30, 100, 300, 1000, 3000, 10000), _RED_TO_BLUE
)
CONDUCTIVITY = Scale(
    "Conductivity",
    "S/m",
    (0.0001, 0.0003, 0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 1, 3),
    _RED_TO_BLUE[::-1],
)
CONDUCTANCE = Scale(
    "Conductance", "S", (1, 3, 10, 30, 100, 300, 1000, 3000, 10000, 30000), _RED_TO_BLUE[::-1]
)
PHASE = Scale("Minimum phase", "°", (10, 20, 30, 40, 50, 60, 70, 80), _PURPLE_TO_ORANGE)

#: Phases outside the quadrant get colours that no other has.
ANY_PHASE = Scale("Phase", "°", tuple(range(0, 91, 10)), ("#8c8c8c", *_PURPLE_TO_ORANGE, INK))
#: ColorBrewer's YlGnBu, for quantities that run from low to high.
SEQUENTIAL = ("#ffffd9", "#edf8b1", "#c7e9b4", "#7fcdbb", "#41b6c4", "#1d91c0", "#225ea8",
              "#253494", "#081d58")  # fmt: skip
SKEW = Scale("Skew", "", (0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.6, 1), SEQUENTIAL)
MISFIT = Scale("Misfit, rms", "", (0.7, 1, 1.5, 2, 3, 5, 7, 10), SEQUENTIAL)
#: For directions: its two ends meet.
CYCLIC = ("#f7f7f7", "#fdb863", "#b35806", "#3b2a3f", "#542788", "#b2abd2")

POTENTIAL = Scale("Potential", "mV", (-300, -100, -30, -10, -3, 3, 10, 30, 100, 300), _RED_TO_BLUE)

CONTOUR, SP_STRIKE = "#5c5c5c", "#542788"
WIGGLE_SIGNS = {
    "negative": Category("negative", "#d55e00"),
    "positive": Category("positive", "#56b4e9"),
}
ARROW_PARTS = {"real": Category("real", INK), "imag": Category("imaginary", "#009e73")}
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
