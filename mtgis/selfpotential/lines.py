"""The course of a line of readings: its tape, positions that stray from it, and its legs."""

from dataclasses import replace

import numpy as np
import pandas
import shapely

from mtgis.base.arrays import Complexes, Flags, Floats, Integers
from mtgis.errors import listed, notify, warn
from mtgis.selfpotential.field_book import FieldBook
from mtgis.selfpotential.survey import SelfPotential
from mtgis.selfpotential.traces import Traces

#: A hand-held GPS is this far off, in m; a position that is thrice as far is a stray.
_GPS_M = 5.0
#: A line begins a new leg where it has turned by more than this.
_TURN_DEG = 60.0
_FEWEST_A_LEG = 4


def taped(
    book: FieldBook, positions: Floats, sequence: Integers, segment: Integers
) -> tuple[Floats, Floats]:
    """Return the positions, and each one's distance by the tape, or NaN. Name any strays.

    `segment` numbers the rows of the `sequence`. A straight line whose positions are worse than its
    tape is laid out by the tape.
    """
    places, tape = positions @ np.array([1, 1j]), np.full(len(positions), np.nan)
    given = book.metres("distance_m", needed=False)
    book.stop_on_problems()
    lines, is_stray = np.array(book.table.lines), np.zeros(len(places), bool)
    is_stray[sequence] = _strays(places[sequence], segment)
    moved, unfit = [], []
    groups = np.split(sequence, np.flatnonzero(np.diff(segment)) + 1)
    for rows in (each for each in groups if len(each) > 2 and np.isfinite(given[each]).any()):
        along = _chainage(given[rows])
        if along is None or not _agrees(places[rows], along):
            unfit.append(lines[rows[0]])
            continue
        tape[rows], laid = along, _laid_out(places[rows], along)
        off, steps = np.abs(places[rows] - laid), np.abs(np.diff(along))
        scatter = np.sqrt(np.mean((np.abs(np.diff(places[rows])) / steps - 1) ** 2))
        if scatter > 0.2 and np.median(off) < _GPS_M:
            is_stray[rows], places[rows] = off > 3 * _GPS_M, laid
            moved.append(np.median(off))
    source = book.table.source
    if moved:
        notify(
            f"{source}: {len(moved)} of the lines are laid out straight by their tape, about which "
            f"the positions scatter by {np.median(moved):.1f} m"
        )
    if unfit:
        warn(
            f"{source}: distance_m is not used for the segments from lines {listed(unfit)}, as it "
            "has gaps, or is not their length by the positions"
        )
    if is_stray.any():
        warn(f"{source}: the position is far off its line in lines {listed(lines[is_stray], 10)}")
    return np.column_stack([places.real, places.imag]), tape


def _chainage(given: Floats) -> Floats | None:
    """Return the distances from a line's start, of which a table may have the steps instead."""
    steps = np.diff(given)
    if np.all(steps > 0) or np.all(steps < 0):
        return given
    return np.append(0, np.cumsum(given[1:])) if np.all(given[1:] > 0) else None


def _agrees(places: Complexes, along: Floats) -> bool:
    """Return whether stretches of a quarter of the line are about as long as the tape says."""
    count = max(len(along) // 4, 1)
    taped_m = np.median(np.abs(along[count:] - along[:-count]))
    found = np.median(np.abs(places[count:] - places[:-count]))
    return bool(abs(found - taped_m) < 0.4 * taped_m + _GPS_M)


def _laid_out(places: Complexes, along: Floats) -> Complexes:
    """Return the straight line with the tape's distances that is nearest to most of the places."""

    def middle(values: Complexes) -> complex:
        return complex(np.median(values.real), np.median(values.imag))

    half = len(along) // 2
    heading = np.exp(
        1j * np.angle(middle((places[half:] - places[:-half]) / (along[half:] - along[:-half])))
    )
    off = np.abs(places - heading * along - middle(places - heading * along))
    is_near = off <= 3 * np.median(off)
    centre, along = places[is_near].mean(), along - along[is_near].mean()
    return centre + along * np.exp(1j * np.angle((places - centre)[is_near] @ along[is_near]))


def _strays(places: Complexes, segment: Integers) -> Flags:
    """Return the points that a line leaves its course for, and its ends that lie far aside."""
    steps = pandas.Series(places).groupby(segment).diff().to_numpy(complex)
    usual = pandas.Series(np.abs(steps)).groupby(segment).transform("median").to_numpy()
    before, after = steps, np.roll(steps, -1)
    is_far = np.fmin(np.abs(before), np.abs(after)) > np.maximum(4 * usual, 3 * _GPS_M)
    first = np.where(np.isnan(before), np.roll(steps, -2), before)
    last = np.where(np.isnan(after), np.roll(steps, 1), after)
    bend = np.abs(np.angle(last * first.conj(), deg=True))
    return is_far & (bend > np.where(np.isnan(before + after), 45, 120))


def with_legs(survey: SelfPotential) -> SelfPotential:
    """Return a survey in which each leg of a line that turns back is a profile of its own."""
    traces = Traces.of(survey)
    counts = np.bincount(traces.profile)
    is_long = (counts >= 2 * _FEWEST_A_LEG)[traces.profile]
    if not is_long.any():
        return survey
    numbers, index = np.unique(traces.profile[is_long], return_inverse=True)
    places = traces.positions[is_long]
    # The third coordinate carries each point's number through the simplification.
    lines = shapely.linestrings(np.column_stack([places, np.flatnonzero(is_long)]), indices=index)
    lengths = shapely.length(lines)
    courses = shapely.simplify(lines, 3 * lengths / counts[numbers], preserve_topology=False)
    spans = np.hypot(
        *(traces.positions[traces.first + counts - 1] - traces.positions[traces.first]).T
    )
    turning = np.flatnonzero(shapely.length(courses) > 1.5 * spans[numbers])
    names, split = survey.points["profile"].to_numpy(object, copy=True), []
    for course, number in zip(courses[turning], numbers[turning], strict=True):
        starts = _leg_starts(shapely.get_coordinates(course, include_z=True))
        if 1 < len(starts) <= counts[number] / _FEWEST_A_LEG:
            rows = traces.first[number] + np.arange(counts[number])
            legs = np.searchsorted(starts[1:], rows) + 1
            names[survey.sequence[rows]] = [f"{traces.names[number]} ({leg})" for leg in legs]
            split.append(traces.names[number])
    if split:
        notify(f"each leg of these lines is a profile of its own, as they turn: {listed(split)}")
    return replace(survey, points=survey.points.assign(profile=names)) if split else survey


def _leg_starts(corners: Floats) -> list[int]:
    steps = np.diff(corners[:, :2] @ np.array([1, 1j]))
    starts, heading = [], None
    for step, number in zip(steps, corners[:, 2], strict=False):
        if heading is None or abs(np.angle(step * np.conj(heading), deg=True)) > _TURN_DEG:
            starts.append(int(number))
            heading = step
    return starts
