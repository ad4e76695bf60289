"""Potentials along profiles, and their minima."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas
from scipy import signal

from mtgis.base.arrays import Floats, Integers
from mtgis.selfpotential.survey import SelfPotential, steps_between

#: By default a minimum counts from this share of the deepest one, and so many standard errors.
_LEAST_SHARE, _LEAST_ERRORS = 0.15, 6.0
#: A minimum lies midway between the places where its flanks have risen by this share.
_TROUGH = 0.2
_WALL_MV = 1e30
_COLUMNS = ["potential_mv", "distance_m", "elevation_m"]


@dataclass(frozen=True, eq=False)
class Traces:
    """Points in their order along one profile after the other. `profile` indexes the `names`.

    The `tape` and the `elevations` are NaN or None where they are not known.
    """

    names: np.ndarray
    profile: Integers
    positions: Floats
    potentials: Floats
    tape: Floats | None = None
    elevations: Floats | None = None

    @classmethod
    def of(cls, survey: SelfPotential) -> "Traces":
        """Return the survey's own profiles. One that is in unconnected pieces gives several."""
        points = survey.points.iloc[survey.sequence]
        labels, segments = (points[column].to_numpy(object) for column in ("profile", "segment"))
        begins = np.ones(len(points), dtype=bool)
        begins[1:] = labels[1:] != labels[:-1]
        if survey.summed:  # only the first segment of a chain brings its own first point
            sizes = survey.segments.set_index("segment")["n_readings"].reindex(segments).to_numpy()
            whole = points.groupby("segment")["segment"].transform("size").to_numpy() > sizes
            begins[1:] |= whole[1:] & (segments[1:] != segments[:-1])
        positions = survey.positions[survey.sequence]
        potentials, tape, heights = points.reindex(columns=_COLUMNS).to_numpy(float).T
        tape = None if survey.summed else tape  # its positions come from the tape
        return cls(labels[begins], np.cumsum(begins) - 1, positions, potentials, tape, heights)

    @cached_property
    def steps_m(self) -> Floats:
        """The distance from each point to the next, and 0 where a new profile begins."""
        tape = np.nan * self.potentials if self.tape is None else self.tape
        return steps_between(self.positions, tape, self.profile)

    @cached_property
    def first(self) -> Integers:
        """Where each profile begins."""
        return np.flatnonzero(np.diff(self.profile, prepend=-1))

    def rows_of(self, number: int) -> Integers:
        """Return the points of a profile."""
        return np.arange(*np.searchsorted(self.profile, (number, number + 1)))

    def elevations_at(self, rows: Integers) -> Floats:
        """Return the elevations of some points of a profile, with gaps filled; 0 if it has none."""
        known = rows[:0] if self.elevations is None else rows[np.isfinite(self.elevations[rows])]
        if self.elevations is None or not len(known):
            return np.zeros(len(rows))
        return np.interp(rows, known, self.elevations[known])

    @property
    def azimuths_deg(self) -> Floats:
        """The direction from each profile's first point to its last."""
        north, east = (self.positions[np.roll(self.first, -1) - 1] - self.positions[self.first]).T
        return np.degrees(np.arctan2(east, north))


def find_minima(
    traces: Traces, noise_mv: float, summed: bool, least_mv: float | None
) -> pandas.DataFrame:
    """Return the minima, the deepest first, with `north_m` and `east_m`.

    The amplitude is the depth below the lower of the two shoulders, and the half-width is half of
    the distance along the profile between the places of half that depth.
    """
    # Walls between the profiles let one call serve them all.
    heights = np.insert(-traces.potentials, traces.first, _WALL_MV)
    index = np.insert(np.arange(len(traces.profile)), traces.first, traces.first)
    peaks = signal.find_peaks(heights, (None, _WALL_MV / 2))[0]
    amplitude, left, right = signal.peak_prominences(heights, peaks)
    distance = np.append(0, np.cumsum(traces.steps_m))[: len(traces.profile)]

    def along(values: Floats, places: Floats) -> Floats:
        return np.interp(places, np.arange(len(index)), values[index]) if len(places) else places

    def flanks(share: float) -> tuple[Floats, Floats]:
        return signal.peak_widths(heights, peaks, share, (amplitude, left, right))[2:]

    (before, after), middle = flanks(0.5), np.mean(flanks(_TROUGH), axis=0)
    half_width = (along(distance, after) - along(distance, before)) / 2
    minima = pandas.DataFrame(
        {
            "trace": traces.profile[index[peaks]],
            "north_m": along(traces.positions[:, 0], middle),
            "east_m": along(traces.positions[:, 1], middle),
            "step_m": 2 * half_width / (after - before),
            "potential_mv": -heights[peaks],
            "amplitude_mv": amplitude,
            "half_width_m": half_width,
        }
    )
    noise = np.nan_to_num(noise_mv) * (np.sqrt(np.maximum(after - before, 1)) if summed else 1)
    usual = np.maximum(_LEAST_SHARE * amplitude.max(initial=0), _LEAST_ERRORS * noise)
    kept = minima[amplitude >= (least_mv or np.maximum(usual, 1e-6))]
    return kept.sort_values("amplitude_mv", ascending=False, kind="stable", ignore_index=True)
