"""Stack the windows of runs that share a rate and their sensors, at every decimation."""

import math
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing
from typing import Any, NamedTuple

import numpy as np

from mtgis.base.arrays import Complexes, Floats, Integers
from mtgis.errors import UsageError
from mtgis.timeseries import stretches
from mtgis.timeseries.bands import band_numbers, band_spectra, magnetic_energy
from mtgis.timeseries.fields import Faults
from mtgis.timeseries.mixing import Mixing
from mtgis.timeseries.options import ProcessingOptions
from mtgis.timeseries.series import Rows
from mtgis.timeseries.stacking import Stack, combined, stacked
from mtgis.timeseries.windows import FEWEST_WINDOWS, halved_rows, samples_needed, window_starts

#: More windows than hold so many samples are stacked in batches. A batch takes groups of
#: neighbours from all over the recording, so that its robust weights know what is usual.
_BATCH_SAMPLES, _FEWEST_A_BATCH, _GROUP = 1 << 20, 64, 16


class Windows(NamedTuple):
    """The windows of one decimation: their first samples in the recording, and their weights.

    A weight is the lesser of those for Ex and Ey, as a mean over the bands.
    """

    decimation: int
    starts: Integers
    weights: Floats


class Estimates(NamedTuple):
    """A row for each band of each decimation."""

    numbers: Integers
    cycles: Floats
    decimations: Integers
    responses: Complexes
    errors: Floats
    spectra: Complexes
    averages: Floats


def stack_decimations(
    rows: Rows,
    faults: Faults,
    rate_hz: float,
    mixing: Mixing,
    options: ProcessingOptions,
    done: Callable[[int], None],
) -> Iterator[tuple[Estimates, Windows]]:
    """Yield each decimation that has enough windows. `done` is told how many samples were taken."""
    window, names = options.window, mixing.names
    with ExitStack() as stack:
        levels = [rows]
        for _ in range((len(rows) // samples_needed(window)).bit_length() - 1):
            levels.append(stack.enter_context(closing(halved_rows(levels[-1]))))
        plans = [window_starts(faults, len(rows), 2**level, window) for level in range(len(levels))]
        if options.energy_band_s:
            plans = _by_energy(levels, plans, rate_hz, mixing, options)
        for level, (fields, starts) in enumerate(zip(levels, plans, strict=True)):
            rate = rate_hz / 2**level
            numbers = band_numbers(window, rate, *mixing.covered_hz)
            if len(starts) < FEWEST_WINDOWS or len(numbers) < 2:
                continue
            stacks: list[Stack] = []
            weights = np.empty(len(starts))
            for batch in _batches(len(starts), window):
                bands = band_spectra(
                    *_gathered(fields, starts[batch], window), window, rate, numbers, mixing
                )
                stacks.append(stacked(bands, names, options))
                # The electric channels, which come last, speak for the window if there are any.
                weights[batch] = stacks[-1].weights[:, -2:].min(1).mean(0)
                stacks[-1] = stacks[-1]._replace(weights=np.empty(0))
                done(len(batch) * window // 2)
            facts: Any = (
                numbers,
                bands.cycles,
                np.full_like(numbers, 2**level),
                *combined(stacks)[:4],
            )
            yield (
                Estimates(*facts),
                Windows(2**level, starts * 2**level, weights),
            )


def _batches(count: int, window: int) -> list[Integers]:
    batches = math.ceil(count / max(_BATCH_SAMPLES // window, _FEWEST_A_BATCH))
    owner = np.arange(count) // _GROUP % batches
    return np.split(np.argsort(owner, kind="stable"), np.cumsum(np.bincount(owner))[:-1])


def _gathered(fields: Rows, starts: Integers, window: int) -> tuple[Floats, Integers]:
    """Return the samples of some windows, end to end, and where the windows start in them."""
    spans = stretches.joined(starts[:, None] + np.array([0, window]))
    values = np.ascontiguousarray(np.hstack([fields.read(*span) for span in spans.tolist()]))
    return values, stretches.samples_before(spans, starts).round().astype(np.intp)


def _by_energy(
    levels: list[Rows],
    plans: list[Integers],
    rate_hz: float,
    mixing: Mixing,
    options: ProcessingOptions,
) -> list[Integers]:
    """Keep the windows whose magnetic energy in a band of periods is in a range (Schneider B.1).

    The finest decimation that holds the band measures it, and the others take its mean over time.
    """
    assert options.energy_band_s
    (shortest, longest), window = options.energy_band_s, options.window
    level = max(math.ceil(math.log2(5 * longest * rate_hz / window)), 0)
    rate = rate_hz / 2**level
    if level >= len(levels) or len(plans[level]) < 2 or longest * rate < 4:
        if longest * rate_hz < 4 or level >= len(levels):
            raise UsageError(f"the run at {rate_hz:g} Hz has no windows for the --energy-band")
        return [starts[:0] for starts in plans]
    energies = np.empty(len(plans[level]))
    for batch in _batches(len(energies), window):
        parts = _gathered(levels[level], plans[level][batch], window)
        energies[batch] = magnetic_energy(*parts, window, rate, (shortest, longest), mixing)
    middles = (plans[level] + window / 2) * 2**level
    total = np.append(0, np.cumsum(energies))
    kept = []
    for other, starts in enumerate(plans):
        ends = np.searchsorted(middles, (starts + window * np.array([[0.2], [0.8]])) * 2**other)
        near = np.interp((starts + window / 2) * 2**other, middles, energies)
        own = np.where(
            ends[1] > ends[0],
            np.diff(total[ends], axis=0)[0] / np.maximum(ends[1] - ends[0], 1),
            near,
        )
        low, high = np.percentile(own, options.energy_percent) if len(own) else (0, 0)
        kept.append(starts[(own >= low) & (own <= high)])
    return kept
