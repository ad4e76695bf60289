"""How `process_recording` compares with `scipy.signal.stft`, and how it scales with the length.

Usage: python time_series.py. The series is synthetic: six weeks of five channels at 2 s, with noise
and spikes. The transform gets the same windows: those of every decimation, whose series are made
outside its time.
"""

import tempfile
import time
import tracemalloc
import warnings
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
from scipy import signal

from mtgis.timeseries.processing import process_recording
from mtgis.timeseries.reading import read_recording
from mtgis.timeseries.recording import CHANNELS, Recording

ROUNDS, RATE_HZ, WINDOW = 5, 0.5, 1024
SIX_WEEKS = round(42 * 86400 * RATE_HZ)


def recording(count: int) -> Recording:
    """Return a half-space of 100 ohm m, with 10 % of noise and a spike in every 5,000 samples."""
    random = np.random.default_rng(1)
    frequency = np.fft.rfftfreq(count, 1 / RATE_HZ).clip(1e-5)
    z = np.sqrt(500j * frequency)

    def source() -> np.ndarray:
        return np.fft.rfft(random.normal(size=count)) / frequency

    bx, by = source(), source()
    parts = (bx, 1), (by, 1), (bx - 0.5 * by, 0.25), (by, z), (bx, -z)
    fields = [np.fft.irfft((field + 0.1 * source()) * factor, count) for field, factor in parts]
    fields[3][random.integers(count, size=count // 5000)] += 100 * fields[3].std()
    return Recording(dict(zip(CHANNELS, fields, strict=True)), RATE_HZ)


def transform_of(series: Recording) -> Callable[[], None]:
    """Return a job that transforms the windows which the processing uses."""
    fields, used = np.array(list(series.channels.values())), process_recording(series).windows
    levels = [np.ascontiguousarray(fields[:, :: level.decimation]) for level in used]
    stft = partial(signal.stft, nperseg=WINDOW, boundary=None, padded=False)
    theirs = sum(stft(level[0])[2].shape[1] for level in levels)
    print(f"{sum(len(level.starts) for level in used)} windows; {theirs} in the transform")

    def job() -> None:
        for level in levels:
            stft(level)

    return job


def timed(jobs: dict[str, Callable[[], object]]) -> dict[str, np.ndarray]:
    """Run the jobs in turns, and print and return each one's median wall and CPU time."""
    runs: dict[str, list[tuple[float, float]]] = {name: [] for name in jobs}
    for _ in range(ROUNDS):
        for name, job in jobs.items():
            wall, cpu = time.perf_counter(), time.process_time()
            job()
            runs[name].append((time.perf_counter() - wall, time.process_time() - cpu))
    medians = {name: np.median(times, axis=0) for name, times in runs.items()}
    for name, (wall, cpu) in medians.items():
        print(f"{name:<24} {wall:6.2f} s wall {cpu:6.2f} s CPU", flush=True)
    return medians


def megabytes(series: Recording) -> float:
    """Return the most memory that the processing holds beside the recording."""
    tracemalloc.start()
    process_recording(series)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def main(folder: Path) -> None:
    """Print the times, and their ratios."""
    warnings.simplefilter("ignore", UserWarning)
    lengths = {"4.2 days": SIX_WEEKS // 10, "6 weeks": SIX_WEEKS, "60 weeks": 10 * SIX_WEEKS}
    series = {name: recording(count) for name, count in lengths.items()}
    text = folder / "series.txt"
    np.savetxt(text, np.column_stack(list(series["6 weeks"].channels.values())), "%.3f")
    times = timed(
        {name: partial(process_recording, one) for name, one in series.items()}
        | {
            "stft, 6 weeks": transform_of(series["6 weeks"]),
            "reading 6 weeks of text": partial(read_recording, text, CHANNELS, RATE_HZ),
        }
    )
    for more, less in (
        ("6 weeks", "stft, 6 weeks"),
        ("6 weeks", "4.2 days"),
        ("60 weeks", "6 weeks"),
    ):
        wall, cpu = times[more] / times[less]
        print(f"{more} against {less}: {wall:.1f} times in wall time, {cpu:.1f} in CPU")
    for name, one in series.items():
        print(f"{name}: {megabytes(one):.0f} MB beside the recording's {len(one) * 40e-6:.0f} MB")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
