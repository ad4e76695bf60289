"""Estimate from all of a station's runs. Those of one rate and layout are stacked together."""

import math
import warnings
from collections.abc import Callable, Sequence
from contextlib import closing
from typing import NamedTuple, NoReturn

import numpy as np

from mtgis.base.progress import Progress
from mtgis.errors import DataError, MtgisNotice, counted, notify, skip, warn
from mtgis.timeseries import stretches
from mtgis.timeseries.bands import BANDS_PER_DECADE, band_numbers, band_periods
from mtgis.timeseries.decimations import Estimates, Windows, stack_decimations
from mtgis.timeseries.fields import Faults, channel_names, prepare_fields
from mtgis.timeseries.marks import Mark
from mtgis.timeseries.mixing import Mixing
from mtgis.timeseries.options import ProcessingOptions
from mtgis.timeseries.recording import Recording
from mtgis.timeseries.remote import aligned, refuse_apart, remotes_for
from mtgis.timeseries.series import Rows
from mtgis.timeseries.windows import FEWEST_WINDOWS, samples_needed, window_starts


class Run(NamedTuple):
    """A recording with its marks, and the runs of the remote that go with it."""

    recording: Recording
    marks: Sequence[Mark] = ()
    remotes: Sequence[Recording] = ()


class Stacked(NamedTuple):
    """The estimates of some runs; and the longest of them, with its own windows and faults."""

    estimates: Estimates
    mixing: Mixing
    main: Run
    windows: tuple[Windows, ...]
    faults: Faults


def stack_runs(
    runs: Sequence[Run], options: ProcessingOptions, declination: float, progress: Progress | None
) -> list[Stacked]:
    """Return a result for each group of runs. Unless all are faulty, a faulty one is skipped."""
    runs = sorted(runs, key=lambda run: -len(run.recording))
    paired = [run._replace(remotes=remotes_for(run.recording, run.remotes)) for run in runs]
    if runs[0].remotes and not any(run.remotes for run in paired):
        refuse_apart(runs[0].recording, runs[0].remotes[0])
    groups: dict[object, list[Run]] = {}
    for run in paired:
        own = run.recording
        key = (own.rate_hz, *own.channels, *(each.key for each in own.sensors.values()))
        groups.setdefault((key, *(each.rate_hz for each in run.remotes[:1])), []).append(run)
    total, taken = 3 * sum(len(run.recording) for run in runs), 0

    def done(samples: int) -> None:
        nonlocal taken
        taken += samples
        if progress:
            progress("Stacking", min(100 * taken // total, 99), 100)

    results, errors = [], list[DataError]()
    for group in groups.values():
        try:
            results.append(_stack_group(group, options, declination, done, errors))
        except DataError as error:
            errors.append(error)
    if not results:
        raise errors[0]
    for fault in errors:
        skip(fault)
    if runs[0].remotes and (alone := sum(not run.remotes for run in paired)):
        warn(f"{runs[0].recording.source}: the remote does not overlap {counted(alone, 'run')}")
    if progress:
        progress("Stacking", 100, 100)
    return results


def _stack_group(
    runs: list[Run],
    options: ProcessingOptions,
    declination: float,
    done: Callable[[int], None],
    errors: list[DataError],
) -> Stacked:
    """The runs lie end to end, and no window crosses from one into the next."""
    first = runs[0].recording
    names = channel_names(first, bool(runs[0].remotes))
    if (count := sum(len(run.recording) for run in runs)) < samples_needed(options.window):
        _refuse_as_short(first, options, f"it has {counted(count, 'sample')}")
    mixing, kept = Mixing.of(first, names, options, declination), list[tuple[int, Run, Faults]]()
    with closing(Rows(len(names))) as rows:
        for run in (each for each in runs if len(each.recording) >= options.window):
            start = len(rows)
            try:
                with warnings.catch_warnings():
                    if kept:  # of hundreds of bursts, only the warnings are of interest
                        warnings.simplefilter("ignore", MtgisNotice)
                    remote = aligned(run.recording, run.remotes) if run.remotes else None
                    own = prepare_fields(
                        run.recording, remote, run.marks, options.find_peaks, rows, done
                    )
                kept.append((start, run, own))
            except DataError as error:
                rows.count = start
                errors.append(error)
        if not kept:
            if len(first) >= options.window:
                raise errors.pop()
            _refuse_as_short(first, options, f"its longest run has {counted(len(first), 'sample')}")
        main, faults = kept[0][1], _end_to_end(kept)
        if main.remotes and main.remotes[0].rate_hz < 0.999 * first.rate_hz:
            mixing = mixing._replace(remote_hz=_remote_top(main.remotes[0]))
        found = list(stack_decimations(rows, faults, first.rate_hz, mixing, options, done))
        _warn_of_responses(first, mixing, options, len(rows), [each.numbers for each, _ in found])
        if not found:
            lost = stretches.joined(*faults[:3], *faults.found.values())
            left = len(rows) - stretches.lengths(lost).sum()
            whole = len(window_starts(faults, len(rows), 1, options.window))
            cause = f"{len(lost)} marks, peaks, gaps or ends of the remote leave {left} samples"
            _refuse_as_short(first, options, f"{cause}, and {counted(whole, 'whole window')}")
    parts, levels = zip(*found, strict=True)
    inside = (each.starts < len(main.recording) for each in levels)
    windows = [
        Windows(w.decimation, w.starts[own], w.weights[own])
        for w, own in zip(levels, inside, strict=True)
    ]
    estimates = Estimates(*map(np.concatenate, zip(*parts, strict=True)))
    return Stacked(estimates, mixing, main, tuple(windows), kept[0][2])


def _end_to_end(kept: list[tuple[int, Run, Faults]]) -> Faults:
    seams = np.array([(start, start + 1) for start, *_ in kept[1:]], np.intp).reshape(-1, 2)
    parts = zip(*([each + start for each in own[:3]] for start, _, own in kept), strict=True)
    found = [each + start for start, _, own in kept for each in own.found.values()]
    disturbances, peaks, gaps = (stretches.joined(*each) for each in parts)
    return Faults(
        stretches.joined(disturbances, seams), peaks, gaps, {"": stretches.joined(*found)}
    )


def _remote_top(remote: Recording) -> float:
    """Return the edge of the last band that a slower remote holds, in Hz."""
    number = math.ceil(BANDS_PER_DECADE * math.log10(4 / remote.rate_hz))
    shortest = band_periods(np.array(number))
    notify(
        f"{remote.source} is sampled more slowly, and is the reference only from {shortest:.3g} s"
    )
    return float(1 / band_periods(np.array(number - 0.5)))


def _warn_of_responses(
    recording: Recording,
    mixing: Mixing,
    options: ProcessingOptions,
    count: int,
    used: list[np.ndarray],
) -> None:
    """Name the tables that do not cover the periods which the samples hold."""
    coarsest = 2 ** max((count // samples_needed(options.window)).bit_length() - 1, 0)
    ends = (band_numbers(options.window, recording.rate_hz / each) for each in (1, coarsest))
    held = band_periods(np.concatenate(list(ends)))
    shortest, longest = held.min(), held.max()
    for response in {
        each.source: each for each in mixing.responses if each and each.source
    }.values():
        low, high = 1 / response.frequencies[[-1, 0]]
        if low > shortest or high < longest:
            cause = f"the response {response.source} covers only {low:.3g} to "
            cause += f"{1 / (response.measured_hz or 1 / high):.3g} s, "
            cause += f"of {shortest:.3g} to {longest:.3g} s"
            if not used:
                raise DataError(cause, recording.source)
            warn(f"{recording.source}: {cause}; the other periods are left out")
        if response.measured_hz * longest > 1:
            warn(
                f"{recording.source}: the response {response.source} ends at "
                f"{1 / response.measured_hz:.3g} s, and is continued to {longest:.3g} s"
            )


def _refuse_as_short(recording: Recording, options: ProcessingOptions, cause: str) -> NoReturn:
    needed = samples_needed(options.window)
    need = f"{FEWEST_WINDOWS} windows of {options.window} need {needed} samples"
    remedy = "; a smaller --window needs fewer" * (options.window > 128)
    raise DataError(f"the series is too short: {cause}, where {need}{remedy}", recording.source)
