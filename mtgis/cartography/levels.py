"""Depths below ground and depths in a model, and which of them a map offers."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence

#: No sounding sees deeper than the mantle's transition zone.
DEEPEST_M = 660_000.0
#: Water is at most this resistive, in ohm m.
_SEA = 0.5


def offered_depths(counts: Mapping[float, int]) -> list[float]:
    """Return those depths that half of the stations reach, from the number that reach each."""
    most = max(counts.values(), default=0)
    full = sorted(depth for depth, count in counts.items() if 2 * count >= most)
    return [depth for depth in full if depth <= DEEPEST_M] or full


def ground_depth(
    bands: Sequence[tuple[float, float]], column: Sequence[float], elevation_m: float | None
) -> float:
    """Return how far below a model's datum a station stands, from the resistivities beneath it.

    It is the model's own ground: the bottom of its air, which is NaN, or the floor of its sea. In a
    flat model that is 0, however high the station is.
    """
    solid = [(top, value) for (top, _), value in zip(bands, column) if not math.isnan(value)]
    if not solid:
        return 0.0
    top, resistivity = solid[0]
    return top - elevation_m if elevation_m and elevation_m < 0 and resistivity <= _SEA else top


def band_at(bands: Sequence[tuple[float, float]], depth_m: float) -> int:
    """Return the number of the band that holds a depth, or of the end one beyond the model."""
    return next((n for n, (_, bottom) in enumerate(bands, 1) if depth_m < bottom), len(bands))
