"""Read one calibrated series into memory, from delimited text or a NumPy file."""

import tempfile
from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import datetime
from pathlib import Path
from typing import Any

from mtgis.base import limits
from mtgis.base.files import PathLike
from mtgis.base.progress import Progress
from mtgis.errors import UsageError, listed
from mtgis.timeseries import columns as naming
from mtgis.timeseries.calibration import Calibration
from mtgis.timeseries.finding import from_start
from mtgis.timeseries.instruments import text
from mtgis.timeseries.instruments.choices import Choices
from mtgis.timeseries.pieces import one_run
from mtgis.timeseries.recording import Recording, check_rate
from mtgis.timeseries.stamps import start_seconds


def read_recording(
    path: PathLike,
    columns: str | Sequence[str] | None = None,
    rate_hz: float | None = None,
    *,
    start: str | float | datetime | None = None,
    scales: Mapping[str, float] | str | Sequence[str] = (),
    missing: float | None = None,
    progress: Progress | None = None,
) -> Recording:
    """Read calibrated fields in nT and mV/km, a row for each sample, from text or ``.npy``.

    Parameters
    ----------
    columns
        The columns in order, from hx, hy, hz, ex, ey, time and skip; by default the headings.
    rate_hz
        Samples a second; by default that of the time stamps. Rows that these leave out are gaps.
    start
        The time of the first sample of a series without times: a stamp, or seconds.
    scales
        A factor for some channels, such as ``{"ex": -1}`` or ``"ex=-1"``.
    missing
        A number that stands for a gap, as an empty cell and NaN do.
    """
    choices = {"columns": naming.parse_columns(columns), "scales": naming.parse_scales(scales)}
    if rate_hz is not None:
        check_rate(rate_hz)
    recording = _read(Path(path), start, progress, rate_hz=rate_hz, missing=missing, **choices)
    if absent := sorted(recording.scales.keys() - recording.channels.keys()):
        raise UsageError(f"--scale names {listed(absent)}, which {path} does not have")
    return Calibration().applied(recording)


def read_remote(
    path: PathLike,
    local: Recording,
    columns: str | Sequence[str] | None = None,
    *,
    start: str | float | datetime | None = None,
    missing: float | None = None,
    progress: Progress | None = None,
) -> Recording:
    """Read a remote reference, as `read_recording` does.

    Without headings or `columns` it has the columns of the local series, and without times its
    rate. Its scale and the azimuths of its sensors cancel in the estimate.
    """
    choices = {"columns": naming.parse_columns(columns), "otherwise": local.columns}
    return _read(
        Path(path),
        start,
        progress,
        usual_hz=local.rate_hz,
        missing=missing,
        has_dipoles=True,
        **choices,
    )


def _read(path: Path, start: Any, progress: Progress | None, **given: Any) -> Recording:
    start_s = start_seconds(start)
    with tempfile.TemporaryDirectory(prefix="mtgis-") as scratch:
        choices = Choices(Path(scratch), **given)
        pieces = text.read(path, choices, progress, limits.GAP_SAMPLES.most)
        run = one_run(list(from_start(pieces, start_s, "--start")), choices.scales)
        channels = {name: values[:] for name, values in run.channels.items()}
    return replace(run, channels=channels, is_whole=True)
