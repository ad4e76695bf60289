"""Bodies and background layers, in the grid's X and Y."""

import math
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np
import shapely

from mtgis.base.arrays import Floats
from mtgis.cartography.catalog import LAMELLA_KEYS

#: Points are tested this far north, east and down of their place, so that one on an outline
#: belongs to exactly one side, whatever rounding a projection has left.
NUDGE_M = np.array([1.3e-3, 0.7e-3, 1e-3])
#: What a fit may change. `width_m` widens any outline, and `position` moves it.
FREE = ("resistivity", "top_m", "bottom_m", "dip_deg", "position", "width_m")
_FREE_WORDS = {name.split("_")[0]: (name,) for name in FREE} | {
    "all": FREE,
    "shift": ("position",),
    "widening": ("width_m",),
    "outline": ("position", "width_m"),
    "geometry": ("position", "width_m"),
    "depth": ("top_m", "bottom_m"),
}


class Drawn(NamedTuple):
    """A feature's shape in X and Y, its numbers, and its column `depth_from`."""

    shape: shapely.Geometry
    values: Mapping[str, float]
    depth_from: str


def free_of(text: str) -> frozenset[str]:
    """Return the `FREE` things that a text lists, or raise a `ValueError` for a wrong word."""
    words = [word for word in re.split(r"[\s,;]+", text.lower()) if word not in ("", "none", "and")]
    if wrong := [word for word in words if word.split("_")[0] not in _FREE_WORDS]:
        raise ValueError(f"has {wrong[0]!r}, which is none of {', '.join(FREE)}, all and none")
    return frozenset(name for word in words for name in _FREE_WORDS[word.split("_")[0]])


@dataclass(frozen=True, eq=False)
class Lamellae:
    """Parallel sheets. `normal` is the unit vector across them; the first begins at `anchor`."""

    resistivity: float
    width_m: float
    spacing_m: float
    normal: Floats
    anchor: Floats

    @classmethod
    def from_keys(
        cls, values: Mapping[str, float], x_azimuth_deg: float, anchor: Floats
    ) -> "Lamellae | None":
        """Return the lamellae that the checked `LAMELLA_KEYS` describe, if they are given."""
        resistivity, azimuth, width, spacing = (values[key] for key in LAMELLA_KEYS)
        if math.isnan(resistivity):
            return None
        return cls(resistivity, width, spacing, direction(azimuth + 90 - x_azimuth_deg), anchor)

    @property
    def share(self) -> float:
        """Their share of the volume."""
        return self.width_m / self.spacing_m

    def contain(self, positions: Floats) -> Floats:
        """Return 1 for the positions (n, 2) inside a lamella, and 0 for the others."""
        across = (positions + NUDGE_M[:2] - self.anchor) @ self.normal
        return (across % self.spacing_m < self.width_m) * 1.0

    def share_of(self, centres: Floats, sizes: Floats) -> Floats:
        """Return their exact share of rectangles, from the second integral of the pattern."""
        across = (centres - self.anchor) @ self.normal / self.spacing_m
        a, b = np.maximum(np.abs(sizes * self.normal) / self.spacing_m, 1e-7).T / 2
        share = self.share

        def integral(u: Floats) -> Floats:
            u = u % 1
            inside = (1 - share) * u * (u - share)
            return np.where(u < share, inside, share * (1 - u) * (u - share)) / 2

        corners = sum(s * t * integral(across + s * a + t * b) for s in (1, -1) for t in (1, -1))
        return np.clip(share + corners / (4 * a * b), 0, 1)


@dataclass(frozen=True, eq=False)
class Body:
    """An outline from `top_m` down to `bottom_m`; a background layer has the outline None.

    A dipping body's outline is that at its top, and moves by `slope` for each metre of depth. If it
    `follows_ground`, its depths count from the ground of each column. `free` names what a fit may
    change, and `drawn` is what it was made from.
    """

    name: str
    outline: shapely.Geometry | None
    top_m: float
    bottom_m: float
    resistivity: float
    lamellae: Lamellae | None = None
    slope: Floats | None = None
    follows_ground: bool = False
    priority: float = 0.0
    free: frozenset[str] = frozenset()
    drawn: "Drawn | None" = field(default=None, repr=False)

    @property
    def mean_conductivity(self) -> float:
        """The conductivity in S/m, averaged over the lamellae."""
        if self.lamellae is None:
            return 1 / self.resistivity
        share = self.lamellae.share
        return share / self.lamellae.resistivity + (1 - share) / self.resistivity

    def lowered(self, ground_m: float) -> "Body":
        """Return the body with its depths from the datum, where the ground has this depth."""
        if not self.follows_ground:
            return self
        return replace(self, top_m=self.top_m + ground_m, bottom_m=self.bottom_m + ground_m)

    def shift_at(self, depth_m: float) -> Floats:
        """Return how far the outline has moved at a depth."""
        return np.zeros(2) if self.slope is None else self.slope * (depth_m - self.top_m)


def direction(angle_deg: float) -> Floats:
    """Return X and Y of the unit vector at an angle clockwise from the X axis."""
    return np.array([math.cos(math.radians(angle_deg)), math.sin(math.radians(angle_deg))])


def lamella_problems(values: Mapping[str, float]) -> Iterator[str]:
    """Yield what is wrong with the `LAMELLA_KEYS`, of which all or none may be NaN."""
    lacking = [key for key in LAMELLA_KEYS if math.isnan(values[key])]
    if 0 < len(lacking) < len(LAMELLA_KEYS):
        yield f"lamellae need {' and '.join(lacking)} too"
    for key in LAMELLA_KEYS:
        if "azimuth" not in key and values[key] <= 0:
            yield f"{key} must be positive, not {values[key]:g}"
    if values["lamella_width_m"] >= values["lamella_spacing_m"] > 0:
        yield "lamella_width_m must be less than lamella_spacing_m, which is centre to centre"
