"""Choose the stored period or depth that stands for a wanted one."""

from collections.abc import Sequence

import numpy as np
import pandas
from numpy.typing import ArrayLike

from mtgis.cartography.catalog import Axis, LayerType
from mtgis.errors import DataError, UsageError, warn

#: A wanted period or depth may be replaced by a stored one up to this factor away.
_FURTHEST = 3.0
#: The values that tell a station's rows apart, where the user names none.
_USUAL = {"part": "real", "method": "swift", "state": "e1", "mode": "invariant"}


def usual_choice(frame: pandas.DataFrame) -> dict[str, str]:
    """Return the column and value that leave one row of a layer for each station and period."""
    return next(({key: text} for key, text in _USUAL.items() if key in frame), {})


def usual_rows(frame: pandas.DataFrame) -> pandas.DataFrame:
    """Return those rows."""
    for key, text in usual_choice(frame).items():
        frame = frame[frame[key] == text]
    return frame


def shown_at(axis: Axis, frame: pandas.DataFrame, wanted: ArrayLike) -> pandas.Series:
    """Return which rows QGIS shows at a period or depth: those whose range holds it."""
    start, end = (frame[column] for column in axis.range_columns)
    return (start <= wanted) & (wanted < end)


def nearest_slice(layer: LayerType, frames: Sequence[pandas.DataFrame], wanted: float) -> float:
    """Return the nearest that frames like the layer's have; in a band, the wanted one itself."""
    axis = layer.axis
    if axis is None:
        raise UsageError(f"{layer.name} has no periods or depths")
    if not 0 < wanted < np.inf:
        raise UsageError(f"a {axis.name} must be a positive number, not {wanted:g}")
    if layer.banded:
        if shown_at(axis, frames[0], wanted).any():
            return wanted
        ends = frames[0]["period_min_s"].min(), frames[0]["period_max_s"].max()
        reach = " to ".join(map(axis.label, ends))
        raise DataError(f"no band has {axis.label(wanted)}; they reach from {reach}")
    stored = np.unique(np.concatenate([frame[axis.column] for frame in frames]))
    factors = np.exp(np.abs(np.log(stored / wanted)))
    nearest = float(stored[factors.argmin()])
    if factors.min() > _FURTHEST:
        raise DataError(
            f"there is no {axis.name} near {axis.label(wanted)}; the layers reach from "
            f"{axis.label(stored[0])} to {axis.label(stored[-1])}"
        )
    if factors.min() > 1.01:
        warn(f"there is no {axis.name} of {axis.label(wanted)}; drawing {axis.label(nearest)}")
    return nearest
