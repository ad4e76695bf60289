"""The strike of an anomaly: the straight line through its minima (Schneider 5.2)."""

import math
from dataclasses import dataclass

import numpy as np
import pandas

from mtgis.base.arrays import Flags, Floats
from mtgis.errors import counted
from mtgis.selfpotential.traces import Traces
from mtgis.tensor.algebra import rotation_matrix

#: Lines are tried through the pairs of so many of the deepest minima.
_SEEDS = 24
#: Scattered points are cut into at most so many strips across the strike.
_STRIPS = 8
_MOST_SCANNED = 20000
#: A profile shows the anomaly if it dips by this share of the usual amplitude.
_SHOWN = 0.3
#: The share of all amplitude that up to three minima on a line must have, and that of more.
_LEAST_SHARE = {False: 0.6, True: 0.4}
#: An anomaly that ends within the survey is linear if it is so many half-widths long.
_ELONGATION = 4
#: A line that is less sure than this is no strike.
_MOST_ERROR_DEG = 10
#: Near the line, the distance from it must explain this share of the variance.
_LEAST_EXPLAINED = 0.5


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
    the readings allows. Two minima always lie on a line, and so give no error.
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
    error = math.degrees(math.atan2(max(scatter, least), along)) if used.sum() > 2 else math.nan
    return Strike(azimuth, error, centre, used)


def doubt_of(strike: Strike, minima: pandas.DataFrame, traces: Traces) -> str:
    """Return why the line through some minima is no linear anomaly, or nothing.

    Such an anomaly shows on the profiles between its minima, holds much of all the minima's
    amplitude, and is far longer than wide.
    """
    own, count = minima[strike.used], int(strike.used.sum())
    places = on_axes(own[["north_m", "east_m"]].to_numpy() - strike.centre, strike.azimuth_deg)[
        :, 0
    ]
    amplitudes, width = own["amplitude_mv"].to_numpy(), float(own["half_width_m"].median())
    along, across = on_axes(traces.positions - strike.centre, strike.azimuth_deg).T
    points = pandas.DataFrame({"along": along, "across": across, "mv": traces.potentials})
    is_other = ~np.isin(traces.profile, own["trace"])
    near, wide = (
        points[is_other & (np.abs(across) < reach)].groupby(
            traces.profile[is_other & (np.abs(across) < reach)]
        )
        for reach in (max(width, own["step_m"].max()), 5 * max(width, own["step_m"].max()))
    )
    crosses = (near["across"].min() <= 0) & (near["across"].max() >= 0) | (near.size() == 1)
    # A tie line that runs along the anomaly is low everywhere, and so is judged by the others.
    shoulders = np.fmax(wide["mv"].max(), np.median(traces.potentials))
    is_blank = (shoulders - near["mv"].min())[crosses.index] < _SHOWN * np.median(amplitudes)
    blank = near["along"].mean()[crosses & is_blank].to_numpy()
    if (gaps := np.sum((blank > places.min()) & (blank < places.max()))) > (count - 1) // 3:
        return f"the line through {count} minima crosses {counted(gaps, 'profile')} without one"
    if amplitudes.sum() < _LEAST_SHARE[count > 3] * minima["amplitude_mv"].sum():
        return f"the {len(minima)} minima are patches, of which no line gathers enough"
    if strike.error_deg > _MOST_ERROR_DEG:
        return f"the {count} minima scatter too widely about a line"
    is_strong = amplitudes >= 0.5 * amplitudes.max()
    fades = not is_strong.all() or len(blank) > 0
    if fades and np.ptp(places[amplitudes >= 0.5 * np.sort(amplitudes)[-2]]) < _ELONGATION * width:
        return "the anomaly is about as long as it is wide"
    return ""


def patchiness_of(
    strike: Strike, minima: pandas.DataFrame, positions: Floats, potentials: Floats
) -> str:
    """Return why the readings around the line through some minima are no valley, or nothing.

    Three patches may lie in a row by chance, and a strip has a minimum wherever it holds one.
    """
    own = minima[strike.used]
    along, across = on_axes(positions - strike.centre, strike.azimuth_deg).T
    places = on_axes(own[["north_m", "east_m"]].to_numpy() - strike.centre, strike.azimuth_deg)
    beyond = np.abs(along - np.mean([places[:, 0].min(), places[:, 0].max()]))
    is_near = np.abs(across) < 3 * np.maximum(own["half_width_m"], own["step_m"]).median()
    is_near &= beyond < np.ptp(places[:, 0]) / 2 * len(own) / (len(own) - 1)
    plane = np.column_stack([np.ones(len(along)), along, across])[is_near]
    rest = potentials[is_near] - plane @ np.linalg.lstsq(plane, potentials[is_near], rcond=None)[0]
    bins = min(max(len(rest) // 6, 3), 12)
    if _explained(positions[is_near], rest, strike.azimuth_deg, bins) > _LEAST_EXPLAINED * (
        rest @ rest
    ):
        return ""
    return "the potential changes as much along the line through the minima as across it"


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
    centres = means[[0, 1]].to_numpy()  # they zigzag, so distances are taken across the strike
    return Traces(names, strip, centres, means[2].to_numpy(), on_axes(centres, azimuth_deg)[:, 1])


def _binned(values: Floats, count: int) -> np.ndarray:
    return ((values - values.min()) * count / (np.ptp(values) * 1.0001 + 1e-9)).astype(int)


def _explained(positions: Floats, potentials: Floats, azimuth_deg: float, bins: int) -> float:
    """Return the part of the potentials' squares that a function of `across` alone explains."""
    cell = _binned(on_axes(positions, azimuth_deg)[:, 1], bins)
    sums = np.bincount(cell, potentials - potentials.mean())
    return float(np.sum(sums**2 / np.maximum(np.bincount(cell), 1)))
