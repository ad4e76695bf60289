"""Name the stations that look turned, or have a reversed channel, beside their neighbours.

Arrows and phase tensors are free of static shift, and at long periods they change little from
one station to the next. A station is named only where its neighbours agree among themselves.
"""

from typing import NamedTuple

import numpy as np

from mtgis.base.arrays import MISSING, Complexes, Flags, Floats, Integers
from mtgis.survey.neighbours import median, nearest_stations, of_neighbours
from mtgis.survey.samples import Samples
from mtgis.survey.stations import Survey

_NEIGHBOURS, _FEWEST_NEIGHBOURS = 6, 3
_PERIODS_A_DECADE, _FEWEST_PERIODS = 3, 4
#: Smaller arrows, and smaller differences of a phase tensor's axes, give no direction.
_LEAST_ARROW, _LEAST_SPLIT = 0.04, 0.1
_LEAST_TURN_DEG = 30
#: A mistake explains a station if correcting it leaves at most this share of the difference.
_LEFT_OVER = 0.4


class _Pattern(NamedTuple):
    """Vectors as north + i east, (stations, periods, parts): a station's own, and the usual ones.

    Both are 0 at the periods that do not count. `scatter` is that of the neighbours.
    """

    own: Complexes
    usual: Complexes
    scatter: Floats
    is_telling: Flags

    @classmethod
    def of(
        cls, vectors: Complexes, neighbours: Integers, least: float, agreement: float
    ) -> "_Pattern":
        """A period counts if its usual vectors exceed `least`, and `agreement` scatters."""
        others = of_neighbours(vectors, neighbours)
        usual = median(others, 1)
        apart, size = np.linalg.norm(others - usual[:, None], axis=3), np.linalg.norm(usual, axis=2)
        scatter = median(apart, 1)
        counts = np.isfinite(vectors).all(axis=2) & (size > np.maximum(agreement * scatter, least))
        counts &= np.isfinite(apart).sum(axis=1) >= _FEWEST_NEIGHBOURS
        # Each period weighs alike.
        own, usual = (
            np.where(counts[..., None], each / size[..., None], 0) for each in (vectors, usual)
        )
        scatter = np.linalg.norm(np.where(counts, scatter / size, 0), axis=1)
        return cls(own, usual, scatter, counts.sum(axis=1) >= _FEWEST_PERIODS)

    @property
    def angle(self) -> Floats:
        """The turn in radians that best brings each station to its neighbours."""
        return np.angle((self.usual * self.own.conj()).sum(axis=(1, 2)))

    def turned(self, angle: Floats) -> Complexes:
        return self.own * np.exp(1j * angle)[:, None, None]

    def misfit(self, vectors: Complexes) -> Floats:
        return np.linalg.norm(vectors - self.usual, axis=(1, 2))

    def is_explained_by(self, vectors: Complexes) -> Flags:
        before = self.misfit(self.own)
        is_better = (self.misfit(vectors) < _LEFT_OVER * before) & (before > 2 * self.scatter)
        return self.is_telling & is_better

    def is_against(self, vectors: Complexes) -> Flags:
        return self.is_telling & (self.misfit(vectors) > 1.5 * self.misfit(self.own) + self.scatter)


@np.errstate(invalid="ignore", divide="ignore")
def layout_doubts(survey: Survey) -> dict[str, str]:
    """Return, by station, what may be wrong with the layout of its sensors."""
    measured = Samples.measured(survey)
    low, high = np.log10([measured.periods.min(), measured.periods.max()]) * _PERIODS_A_DECADE
    periods = 10 ** (np.arange(np.floor(low), high + 1) / _PERIODS_A_DECADE)
    samples, shape = measured.interpolated(periods), (len(survey), len(periods), -1)
    tipper, phi = samples.tipper, samples.phase_tensors
    split = phi[:, 0, 0] - phi[:, 1, 1] + 1j * (phi[:, 0, 1] + phi[:, 1, 0])
    split /= np.sqrt((phi**2).sum(axis=(1, 2)))
    vectors = np.column_stack([tipper.real @ [1, 1j], tipper.imag @ [1, 1j]])
    neighbours = nearest_stations(survey, _NEIGHBOURS)[0]
    arrows, tensors = (
        _Pattern.of(np.where(np.isnan(each), MISSING, each).reshape(shape), neighbours, *limits)
        for each, limits in ((vectors, (_LEAST_ARROW, 1.4)), (split, (_LEAST_SPLIT, 2)))
    )

    # Arrows much longer than the neighbours' tell of a structure nearby, which turns tensors too.
    longest = np.fmax.reduce(np.abs(vectors).reshape(len(survey), -1), axis=1)
    is_local = longest > 2 * np.fmax(median(of_neighbours(longest, neighbours), 1), _LEAST_ARROW)
    angle = arrows.angle
    by_arrows = arrows.is_explained_by(arrows.turned(angle))
    is_reversed = by_arrows & (np.abs(np.degrees(angle)) > 180 - _LEAST_TURN_DEG)
    by_arrows &= ~tensors.is_against(tensors.turned(2 * angle))
    angle = np.where(by_arrows, angle, tensors.angle / 2)
    by_tensors = tensors.is_explained_by(tensors.turned(2 * angle))
    # A tensor is the same after half a turn, which reverses an arrow.
    is_denied = arrows.is_against(arrows.turned(angle)) & arrows.is_against(-arrows.turned(angle))
    is_turned = by_arrows | (by_tensors & ~is_denied & ~is_local)
    is_turned &= np.abs(np.degrees(angle)) >= _LEAST_TURN_DEG
    # A reversed Hx or Hy mirrors the arrows, and reverses a column of Z.
    is_mirrored = median(np.linalg.det(samples.impedance.real).reshape(shape[:2]), 1) < 0
    doubts = {}
    for index in np.flatnonzero(is_turned | is_reversed).tolist():
        signs = ["arrows"] * bool(by_arrows[index]) + ["phase tensors"] * bool(by_tensors[index])
        doubts[survey[index].name] = (
            "its arrows are opposite to its neighbours'; is Hz reversed?"
            if is_reversed[index]
            else f"its {' and '.join(signs)} would match its neighbours' if its x axis lay "
            f"{abs(np.degrees(angle[index])):.0f}° further "
            f"{'clockwise' if angle[index] > 0 else 'anticlockwise'}; was it laid out so?"
        )
    for channel, mirrored in (("Hx", -arrows.own.conj()), ("Hy", arrows.own.conj())):
        for index in np.flatnonzero(is_mirrored & arrows.is_explained_by(mirrored)).tolist():
            doubts[survey[index].name] = (
                f"its arrows mirror its neighbours'; is {channel} reversed?"
            )
    return doubts
