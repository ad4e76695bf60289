"""What a reader needs besides its file."""

import importlib
import sys
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from mtgis.errors import MissingExtraError


class Choices(NamedTuple):
    """The user's word on the files, and a `scratch` folder for samples that had to be parsed.

    `columns` and `otherwise` are as for `Naming`. `usual_hz` serves a file without times.
    """

    scratch: Path
    columns: Sequence[str] = ()
    otherwise: Sequence[str] = ()
    rate_hz: float | None = None
    usual_hz: float | None = None
    scales: Mapping[str, float] = {}
    missing: float | None = None
    calibration: Path | None = None
    has_dipoles: bool = False


def library(module: str, package: str, purpose: str) -> Any:
    """Return a module of the extra `recordings`, without the log that it would print."""
    try:
        found = importlib.import_module(module)
    except ImportError:
        raise MissingExtraError(purpose, package, "recordings") from None
    if log := sys.modules.get("loguru"):
        for name in ("mth5", "mt_io", "mt_metadata", "mt_timeseries"):
            log.logger.disable(name)
    return found
