"""Columns and geometry that the layers of tensors have in common."""

import re
from collections.abc import Callable
from typing import Any

import numpy as np

from mtgis.base.arrays import Complexes, Flags, Floats, Integers
from mtgis.errors import notify
from mtgis.geo.glyphs import Geometries
from mtgis.layers.context import MapContext
from mtgis.survey.samples import Samples
from mtgis.tensor.algebra import ratio
from mtgis.tensor.ellipses import Ellipse, phase_tensor
from mtgis.tensor.uncertainty import impedance_relative_error, propagated_errors

#: No ellipse is drawn more slender than this; `capped` flags those that are.
MAX_AXIS_RATIO = 10.0
#: A fit whose rms is larger than this has failed.
POOR_RMS = 3.0


def error_name(column: str) -> str:
    """Return the name of a column's error: ``rho_max_error``, ``azimuth_error_deg``."""
    return re.sub(r"(_deg|_m)?$", r"_error\1", column, count=1)


def tensor_columns(
    samples: Samples, method: Callable[[Complexes], dict[str, Floats]], cycles: dict[str, float]
) -> dict[str, Any]:
    """Return the results of a method, their errors, and the tensors' `relative_error`."""
    impedance, error = samples.impedance, samples.impedance_error
    errors = propagated_errors(method, impedance, error, cycles)
    return {
        **method(impedance),
        **{error_name(name): values for name, values in errors.items()},
        **relative_error_column(samples),
    }


def phase_tensor_columns(
    context: MapContext, method: Callable[[Floats], dict[str, Floats]], cycles: dict[str, float]
) -> tuple[Samples, dict[str, Any]]:
    """Return the rows with a phase tensor, computed or given, and their `tensor_columns`."""
    samples, common = context.tensors, context.common
    if common.has_phase_tensor.any():
        samples = common.select(common.has_impedance | common.has_phase_tensor)
    columns = tensor_columns(samples, lambda impedance: method(phase_tensor(impedance)), cycles)
    if samples.phase_tensor is not None and samples.phase_tensor_error is not None:
        given = samples.has_phase_tensor
        tensors, errors = samples.phase_tensor[given], samples.phase_tensor_error[given]
        spread = propagated_errors(method, tensors, errors, cycles)
        own = method(tensors) | {error_name(name): values for name, values in spread.items()}
        own["relative_error"] = impedance_relative_error(tensors, errors)
        for name, values in own.items():
            columns[name][given] = values
    return samples, columns


def ellipse_geometry(
    context: MapContext,
    layer: str,
    ellipse: Ellipse,
    radius_m: float,
    equal_area: bool,
    station: Integers | None = None,
) -> tuple[Geometries, dict[str, Any]]:
    """Return the polygons, by default at `context.tensors`, with `anisotropy` and `capped`.

    They have the area of a circle of `radius_m`, or else that as their major semi-axis.
    """
    major, minor, capped = drawn_axes(ellipse, radius_m, equal_area)
    if undefined := int(np.isnan(minor).sum()):
        notify(f"{layer}: {undefined} singular tensors have no ellipse, and NULL values")
    azimuth = np.nan_to_num(ellipse.azimuth_deg)
    station = context.tensors.station if station is None else station
    columns = {"capped": capped, **anisotropy_column(ellipse)}
    return context.anchors.ellipses(station, azimuth, major, minor), columns


def anisotropy_column(ellipse: Ellipse) -> dict[str, Any]:
    """Return the column of the long axis over the short one."""
    return {"anisotropy": np.abs(ratio(ellipse.major, ellipse.minor))}


def drawn_axes(ellipse: Ellipse, radius_m: float, equal_area: bool) -> tuple[Floats, Floats, Flags]:
    """Return the semi-axes on the map, and where their ratio is capped."""
    roundness = np.abs(ratio(ellipse.minor, ellipse.major))
    drawn = np.maximum(roundness, 1 / MAX_AXIS_RATIO)
    major = radius_m / np.sqrt(drawn) if equal_area else np.full(len(drawn), radius_m)
    return major, major * drawn, roundness * MAX_AXIS_RATIO < 1 - 1e-4


def relative_error_column(samples: Samples) -> dict[str, Any]:
    """Return the column by which the styles hide uncertain tensors."""
    return {"relative_error": impedance_relative_error(samples.impedance, samples.impedance_error)}


def count_nulls(layer: str, values: Floats, cause: str) -> None:
    """Say how many of a layer's results are undefined, and why."""
    if undefined := int(np.isnan(values).sum()):
        notify(f"{layer}: {undefined} of {len(values)} are NULL, for {cause}")


def negative_column(layer: str, ellipse: Ellipse) -> dict[str, Any]:
    """Return the column `negative`, which flags a principal value below 0, and count them."""
    negative = (ellipse.major < 0) | (ellipse.minor < 0)
    if negative.any():
        notify(
            f"{layer}: {negative.sum()} of {len(negative)} have a negative axis, from phases "
            "outside their quadrant; they are flagged and drawn hollow"
        )
    return {"negative": negative}
