"""Samples that stay on the disk until a part of them is asked for."""

import os
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Protocol

import numpy as np

from mtgis.base.arrays import Floats
from mtgis.errors import DataError, OutputError

#: Scratch rows of up to so many bytes stay in memory.
_IN_MEMORY = 1 << 24


class Reader(Protocol):
    """A source of samples."""

    def __call__(self, first: int, end: int, /) -> Floats:
        """Return them from the first to the one before the end."""


@dataclass(frozen=True)
class Stored:
    """Numbers of one type in a file, times a factor."""

    path: Path
    kind: str
    offset: int
    factor: float = 1.0

    def __call__(self, first: int, end: int) -> Floats:
        """Return some of them."""
        size = np.dtype(self.kind).itemsize
        wanted = (end - first) * size
        try:
            with self.path.open("rb") as file:
                file.seek(self.offset + first * size)
                content = file.read(wanted)
        except OSError as error:
            raise DataError(f"it cannot be read: {error.strerror}", self.path) from None
        if len(content) < wanted:
            raise DataError("it has become shorter while it was read", self.path)
        with np.errstate(all="ignore"):
            return np.frombuffer(content, self.kind).astype(float) * self.factor


def spilled(values: Floats, scratch: Path, factor: float = 1.0) -> Stored:
    """Put numbers that had to be parsed into this process's file in a scratch folder."""
    path = scratch / f"{os.getpid()}.samples"
    try:
        with path.open("ab") as file:
            offset = file.tell()
            file.write(np.ascontiguousarray(values, "f8").data)
    except OSError as error:
        raise OutputError(f"cannot write in {scratch}: {error.strerror}") from None
    return Stored(path, "f8", offset, factor)


class Series:
    """One channel, as parts at their first samples, with NaN between. Slice it as an array."""

    def __init__(
        self, parts: Sequence[tuple[int, int, Reader]], count: int, factor: float = 1
    ) -> None:
        self.parts, self.factor, self.shape = (
            sorted(parts, key=lambda part: part[0]),
            factor,
            (count,),
        )
        self._ends = np.maximum.accumulate([first + size for first, size, _ in self.parts] or [0])

    def __len__(self) -> int:
        return self.shape[0]

    def __getitem__(self, span: slice) -> Floats:
        start, stop, _ = span.indices(len(self))
        values, done = np.full(max(stop - start, 0), np.nan), start
        for first, size, read in self.parts[np.searchsorted(self._ends, start, "right") :]:
            if first >= stop:
                break
            low, high = (
                max(first, done),
                min(first + size, stop),
            )  # of two parts, the earlier counts
            if high > low:
                values[low - start : high - start], done = read(low - first, high - first), high
        return values * self.factor

    def __array__(self, *_: Any, **__: Any) -> Floats:
        return self[:]


class Rows:
    """Channels of one length in a scratch file, which is gone once it is closed."""

    def __init__(self, channels: int) -> None:
        self.file = tempfile.SpooledTemporaryFile(_IN_MEMORY)  # noqa: SIM115
        self.channels, self.count = channels, 0

    def __len__(self) -> int:
        return self.count

    def append(self, fields: Floats) -> None:
        """Add samples, as (channels, samples). Any after `count` are overwritten."""
        try:
            self.file.seek(8 * self.channels * self.count)
            self.file.write(np.ascontiguousarray(fields.T).data)
        except OSError as error:
            folder = tempfile.gettempdir()
            raise OutputError(
                f"cannot write in {folder}: {error.strerror}; TMPDIR names another"
            ) from None
        self.count += fields.shape[1]

    def read(self, first: int, end: int) -> Floats:
        """Return (channels, samples)."""
        values = np.empty((min(end, self.count) - first, self.channels))
        self.file.seek(8 * self.channels * first)
        self.file.readinto(values.data.cast("B"))
        return values.T

    def close(self) -> None:
        """Give back the disk."""
        self.file.close()
