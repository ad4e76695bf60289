"""Find the values that deserve a mask, and say why."""

from collections.abc import Iterator
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from mtgis.base.arrays import Flags, Floats, Integers
from mtgis.base.progress import Progress, tracked
from mtgis.edit_table.rows import (
    ACCEPTED,
    ELEMENTS,
    IMPEDANCE,
    KEEP,
    MASK,
    PROPOSED,
    Edit,
    components_of,
    rounded,
    runs_of,
)
from mtgis.errors import listed, warn
from mtgis.survey.editing import edited_station
from mtgis.survey.neighbours import median
from mtgis.survey.samples import Samples
from mtgis.survey.stations import Station, Survey
from mtgis.tensor.arrows import LONGEST_ARROW, longer_arrow
from mtgis.tensor.causal import departures

#: These are shares of the size of a row of Z, or of a tipper of 1. The least error that counts:
_ERROR_FLOOR = 0.01
#: The largest error that means anything, of Z and of T.
_LARGEST_ERRORS = np.array([0.5] * 4 + [0.3] * 2)
#: How far a value must be from its curve, unless it is so many times as far as those beside it.
#: Most surveys waver by less in their dead band, however small their errors are.
_LEAST_BIAS, _STANDS_OUT = 0.15, 4
_RUN = 3
#: The size that a tipper may reach, and the decades on each side from which that of Z is taken.
_USUAL_TIPPER, _SIZE_DECADES = 0.4, 0.5


class Fault(IntEnum):
    """Why a value is proposed for a mask."""

    NONE = 0
    OUTLIER = 1
    BIAS = 2
    LARGE_ERROR = 3
    ABSURD = 4


class Findings(NamedTuple):
    """For each period and element of a station, (n, 6): its fault, and that fault's measure.

    `unfit` names the elements that follow no causal curve at most periods.
    """

    faults: Integers
    measures: Floats
    unfit: list[str]


def propose_masks(survey: Survey, progress: Progress | None = None) -> list[Edit]:
    """Return masks for outliers, biased bands, meaningless errors and absurd tippers.

    Each has its reason as its note. Nothing is proposed where the survey's edits mask or keep.
    """
    proposals, unfit = list[Edit](), []
    for station in tracked(survey.stations, "Checking", progress):
        found = findings_of(station, survey.edits)
        proposals += _masks(station, found)
        unfit += [f"{station.name} ({', '.join(found.unfit)})"] * bool(found.unfit)
    if unfit:
        warn(
            "real and imaginary parts disagree at most periods, so only single points are "
            f"proposed; look at the time convention and the calibration of {listed(unfit, 20)}"
        )
    return proposals


def findings_of(station: Station, edits: tuple[Edit, ...] = ()) -> Findings:
    """Return the faults of a station's values that the table of `edits` has not dealt with."""
    # Without its own earlier masks, so that a second check finds what the first one did.
    written = (edit for edit in station.edits if not edit.note.startswith((PROPOSED, ACCEPTED)))
    found = _findings(Samples.measured([edited_station(station.measured or station, written)]))
    for edit in (*station.edits, *edits):
        if edit.action in (MASK, KEEP) and edit.concerns(station.name):
            for azimuth in set(station.frame_deg.tolist()):
                rows = edit.covers(station.periods) & (station.frame_deg == azimuth)
                hidden = edit.hides(azimuth * (edit.component in IMPEDANCE))
                found.faults[np.ix_(rows, np.isin(ELEMENTS, hidden))] = Fault.NONE
    return found


def _findings(samples: Samples) -> Findings:
    values, errors = samples.elements, samples.element_errors
    sizes = np.column_stack([_row_sizes(samples).repeat(2, axis=1), np.ones((len(samples), 2))])
    shares = errors / sizes
    faults = np.where(np.isfinite(values) & (shares > _LARGEST_ERRORS), Fault.LARGE_ERROR, 0)
    measures, lengths = np.nan_to_num(shares), longer_arrow(samples.tipper)
    is_absurd = lengths > LONGEST_ARROW
    faults[is_absurd, 4:], measures[is_absurd, 4:] = Fault.ABSURD, lengths[is_absurd, None]

    found = departures(
        samples.periods,
        np.where(faults > 0, np.nan, values).T,
        np.fmax(errors, _ERROR_FLOOR * sizes).T,
        (sizes * np.repeat([1, _USUAL_TIPPER], [4, 2])).T,
    )
    is_off, residual = found.is_off.T, found.residual.T / sizes
    is_bias = _is_in_smooth_run(is_off, residual)
    is_unfit = 2 * is_bias.sum(axis=0) > np.isfinite(values).sum(axis=0)
    is_far = np.abs(residual) > np.fmin(_LEAST_BIAS, _STANDS_OUT * _level_beside(residual))
    faults[is_off & is_far & ~is_bias] = Fault.OUTLIER
    faults[is_bias & is_far & ~is_unfit] = Fault.BIAS
    measures = np.where(is_bias, np.abs(residual), np.where(is_off, found.distance.T, measures))
    return Findings(faults, measures, np.array(ELEMENTS)[is_unfit].tolist())


def _row_sizes(samples: Samples) -> Floats:
    """Return the running median of the size of each row of Z, (n, 2), or 1 without any value."""
    root = np.sqrt(samples.periods)[:, None]
    sizes = np.sqrt(np.nansum(np.abs(samples.impedance) ** 2, axis=2)) * root
    decades, result = np.log10(samples.periods), np.ones(sizes.shape)
    for row, known in enumerate((sizes > 0).T):
        if known.any():
            is_near = np.abs(decades[known, None] - decades[known]) <= _SIZE_DECADES
            usual = np.nanmedian(np.where(is_near, np.log(sizes[known, row]), np.nan), axis=1)
            result[:, row] = np.exp(np.interp(decades, decades[known], usual))
    return result / root


def _level_beside(residual: Floats) -> Floats:
    """Return the median size of the residuals at the three periods on each side."""
    sizes = np.where(residual == 0, np.nan, np.abs(residual))
    sizes = np.pad(sizes, ((_RUN, _RUN), (0, 0)), constant_values=np.nan)
    beside = np.lib.stride_tricks.sliding_window_view(sizes, 2 * _RUN + 1, axis=0)
    return median(np.delete(beside, _RUN, axis=2), 2)


def _is_in_smooth_run(is_off: Flags, residual: Floats) -> Flags:
    """Return which values are off together with their neighbours, and in the same direction."""
    if len(is_off) < _RUN:
        return np.zeros(is_off.shape, bool)
    off, parts = (
        np.lib.stride_tricks.sliding_window_view(each, _RUN, axis=0) for each in (is_off, residual)
    )
    starts = off.all(axis=2) & (np.abs(parts.sum(axis=2)) > 0.85 * np.abs(parts).sum(axis=2))
    return np.any([np.pad(starts, ((n, _RUN - 1 - n), (0, 0))) for n in range(_RUN)], axis=0)


def _masks(station: Station, found: Findings) -> Iterator[Edit]:
    """Yield a mask for each run of periods with one fault, for as many elements as share it."""
    runs: dict[tuple[int, int, Fault], list[str]] = {}
    for column, element in enumerate(ELEMENTS):
        for fault in list(Fault)[1:]:
            for run in runs_of(np.flatnonzero(found.faults[:, column] == fault).tolist()):
                runs.setdefault((*run, fault), []).append(element)
    for (first, last, fault), elements in sorted(runs.items()):
        for component in components_of(elements):
            low, high = (rounded(station.periods[end]) for end in (first, last))
            azimuth = float(station.frame_deg[first]) * (component in IMPEDANCE)
            named = Edit(station.name, MASK, component).elements
            measure = found.measures[first : last + 1, np.isin(ELEMENTS, named)].max()
            note = PROPOSED + _reason(fault, measure, named[0] in IMPEDANCE)
            yield Edit(station.name, MASK, component, low, high, azimuth_deg=azimuth, note=note)


def _reason(fault: Fault, measure: float, is_impedance: bool) -> str:
    size = f"{100 * measure:.0f} % of Z" if is_impedance else f"{measure:.2f}"
    parts = "resistivity and phase" if is_impedance else "real and imaginary parts"
    return {
        Fault.OUTLIER: f"off the smooth curve by {measure:.0f} errors",
        Fault.BIAS: f"{parts} disagree by up to {size}",
        Fault.LARGE_ERROR: f"an error of up to {size}",
        Fault.ABSURD: f"an arrow of {measure:.3g}, which no earth gives",
    }[fault]
