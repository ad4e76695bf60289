"""The errors and warnings of mtgis. Each carries a message that is fit to show to the user."""

from __future__ import annotations

import warnings
from collections.abc import Iterable


class MtgisError(Exception):
    """Base of every error that mtgis raises on purpose."""


class UsageError(MtgisError, ValueError):
    """An option or argument that cannot be right, whatever the data are."""


class DataError(MtgisError):
    """Input that cannot be used, with the file and line where they are known."""

    def __init__(self, cause: str, source: object = None, line: int | None = None) -> None:
        self.cause = cause
        self.source = None if source is None else str(source)
        self.line = line
        place = self.source if line is None else f"{self.source}, line {line}"
        super().__init__(cause if source is None else f"{place}: {cause}")


class NoStationError(DataError):
    """None of the input gave a usable station. `skipped` holds each reason."""

    def __init__(self, skipped: Iterable[DataError] = ()) -> None:
        self.skipped = tuple(skipped)
        super().__init__(f"no usable station: {listed(self.skipped, 1) or 'no survey file found'}")


class CombinedError(DataError):
    """All that is wrong with some input, in one go. `problems` holds each fault."""

    def __init__(self, problems: Iterable[DataError]) -> None:
        self.problems = tuple(problems)
        count = len(self.problems)
        lines = [*[f"{count} problems:"] * (count > 1), *map(str, self.problems[:200])]
        super().__init__("\n  ".join(lines + [f"and {count - 200} more"] * (count > 200)))


class OutputError(MtgisError):
    """An output that could not be written. Any earlier file of that name is untouched."""


class ConvergenceError(MtgisError):
    """A 3D solve that did not reach its tolerance. Nothing of it is kept."""


class WorkerError(MtgisError):
    """A worker process or a cluster that has failed. Finished solves stay in their store."""


class MissingExtraError(MtgisError):
    """An optional package is needed and not installed."""

    def __init__(self, purpose: str, package: str, extra: str | None = None) -> None:
        self.package = package
        remedy = f"python -m pip install {package}"
        if extra:
            remedy += f' (or, in the mtgis folder, python -m pip install ".[{extra}]")'
        super().__init__(f"{purpose} needs the package {package}: {remedy}")


class MtgisWarning(UserWarning):
    """Something that may make a result wrong or incomplete."""


class SkippedWarning(MtgisWarning):
    """A file or station that was left out. Its `error` is in `Survey.skipped` too."""

    error: DataError | None = None


class MtgisNotice(MtgisWarning):
    """A choice that mtgis made, or a count that the user should know."""


def warn(message: str) -> None:
    """Issue an `MtgisWarning`."""
    warnings.warn(message, MtgisWarning, stacklevel=2)


def notify(message: str) -> None:
    """Issue an `MtgisNotice`."""
    warnings.warn(message, MtgisNotice, stacklevel=2)


def skip(error: DataError) -> None:
    """Issue a `SkippedWarning`."""
    warning = SkippedWarning(f"skipped {error}")
    warning.error = error
    warnings.warn(warning, stacklevel=2)


def counted(count: int, noun: str) -> str:
    """Return ``1 row`` or ``2 rows``."""
    return f"{count} {noun}{'' if count == 1 else 's'}"


def listed(names: Iterable[object], most: int = 5) -> str:
    """Return the first few names for a message, with a count of the others."""
    texts = [str(name) for name in names]
    others = f" and {len(texts) - most} more" if len(texts) > most else ""
    return ", ".join(texts[:most]) + others
