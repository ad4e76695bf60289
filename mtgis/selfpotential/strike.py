"""The strike of an anomaly: the straight line through its minima (Schneider 5.2)."""

import math
from dataclasses import dataclass

import numpy as np
import pandas

from mtgis.base.arrays import Flags, Floats
from mtgis.selfpotential.traces import Traces
from mtgis.tensor.algebra import rotation_matrix

#: Lines are tried through the pairs of so many of the deepest minima.
_SEEDS = 24
#: Scattered points are cut into at most so many strips across the strike.
_STRIPS = 8
_MOST_SCANNED = 20000


@dataclass(frozen=True, eq=False)
class Strike:
    """A line through `centre`, with a standard error, and the minima that it rests on."""

    azimuth_deg: float
    error_deg: float
    centre: Floats
    used: Flags


def on_axes(positions: Floats, azimuth_deg: float) -> Floats:
    """Return the distances along an azimuth, and across it to its right."""
    return positions @ rotation_matrix(azimuth_deg).T


def fit_strike(minima: pandas.DataFrame) -> Strike | None:
    """Return the line that gathers the most amplitude, from one minimum of each profile.

    So a second minimum on some of the profiles, or one on a tie line, does not pull it aside. The
    error follows from the minima's scatter about the line, but is never less than the spacing of
    the readings allows.
    """
    points, trace = minima[["north_m", "east_m"]].to_numpy(), minima["trace"].to_numpy()
    amplitude, width, step = minima[["amplitude_mv", "half_width_m", "step_m"]].to_numpy().T
    reach = np.maximum(width, step)

    def gathered(centre: Floats, azimuth_deg: float) -> tuple[float, Flags]:
        off = on_axes(points - centre, azimuth_deg)[:, 1] / reach
        near = np.flatnonzero(np.abs(off) < 1)
        deepest = near[np.unique(trace[near], return_index=True)[1]]
        used = np.isin(np.arange(len(points)), deepest)
        return float(np.sum(amplitude[used] * (1 - off[used] ** 2 / 2))), used

    trials = []
    for a, b in zip(*np.triu_indices(min(len(points), _SEEDS), 1), strict=True):
        north, east = points[b] - points[a]
        if trace[a] != trace[b] and math.hypot(north, east) > min(reach[a], reach[b]):
            trials.append(gathered(points[a], math.degrees(math.atan2(east, north))))
    used = max(trials, key=lambda trial: trial[0])[1] if trials else np.zeros(len(points), bool)
    if used.sum() < 2:
        return None
    centre = points[used].mean(axis=0)
    _, (along, across), ((north, east), _) = np.linalg.svd(
        points[used] - centre, full_matrices=False
    )
    scatter = across / math.sqrt(max(used.sum() - 2, 1))
    least = np.median(np.maximum(step / math.sqrt(12), 0.1 * width)[used])
    azimuth = float(np.round(np.degrees(np.arctan2(east, north)) % 180, 3) % 180)
    return Strike(azimuth, math.degrees(math.atan2(max(scatter, least), along)), centre, used)


def strips_across(positions: Floats, potentials: Floats, azimuth_deg: float | None) -> Traces:
    """Return profiles for points that lie on none: the means in strips across the strike.

    Without an azimuth, the strips cross the one along which the potential changes least.
    """
    bins = max(round(math.sqrt(len(potentials))), 3)
    if azimuth_deg is None:
        some = slice(None, None, len(potentials) // _MOST_SCANNED + 1)
        explained = [_explained(positions[some], potentials[some], a, bins) for a in range(180)]
        azimuth_deg = float(np.argmax(explained))
    along, across = on_axes(positions, azimuth_deg).T
    strips = min(max(bins // 4, 2), _STRIPS)
    cells = pandas.DataFrame(np.column_stack([positions, potentials]))
    means = cells.groupby([_binned(along, strips), _binned(across, 2 * bins)]).mean()
    numbers, strip = np.unique(means.index.get_level_values(0), return_inverse=True)
    names = np.array([f"strip {number + 1}" for number in numbers], dtype=object)
    return Traces(names, strip, means[[0, 1]].to_numpy(), means[2].to_numpy())


def _binned(values: Floats, count: int) -> np.ndarray:
    return ((values - values.min()) * count / (np.ptp(values) * 1.0001 + 1e-9)).astype(int)


def _explained(positions: Floats, potentials: Floats, azimuth_deg: float, bins: int) -> float:
    """Return the part of the potentials' squares that a function of `across` alone explains."""
    cell = _binned(on_axes(positions, azimuth_deg)[:, 1], bins)
    sums = np.bincount(cell, potentials - potentials.mean())
    return float(np.sum(sums**2 / np.maximum(np.bincount(cell), 1)))
