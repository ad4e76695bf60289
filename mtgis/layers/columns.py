"""Columns and geometry that the layers of tensors have in common."""

import re
from collections.abc import Callable
from typing import Any

import numpy as np

from mtgis.arrays import Complexes, Floats
from mtgis.errors import notify
from mtgis.geo.glyphs import Geometries
from mtgis.layers.context import MapContext
from mtgis.samples import Samples
from mtgis.tensor.algebra import ratio
from mtgis.tensor.ellipses import Ellipse
from mtgis.tensor.uncertainty import impedance_relative_error, propagated_errors

#: No ellipse is drawn more slender than this; `capped` flags those that are.
MAX_AXIS_RATIO = 10.0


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
        "relative_error": impedance_relative_error(impedance, error),
    }


def ellipse_geometry(
    context: MapContext, layer: str, ellipse: Ellipse, radius_m: float, equal_area: bool
) -> tuple[Geometries, dict[str, Any]]:
    """Return the polygons at `context.tensors`, and the column `capped`.

    They have the area of a circle of `radius_m`, or else that as their major semi-axis.
    """
    roundness = np.abs(ratio(ellipse.minor, ellipse.major))
    drawn = np.maximum(roundness, 1 / MAX_AXIS_RATIO)
    major = radius_m / np.sqrt(drawn) if equal_area else np.full(len(drawn), radius_m)
    if undefined := int(np.isnan(drawn).sum()):
        notify(f"{layer}: {undefined} singular tensors have no ellipse, and NULL values")
    geometry = context.anchors.ellipses(
        context.tensors.station, np.nan_to_num(ellipse.azimuth_deg), major, major * drawn
    )
    return geometry, {"capped": roundness * MAX_AXIS_RATIO < 1 - 1e-4}


def negative_column(layer: str, ellipse: Ellipse) -> dict[str, Any]:
    """Return the column `negative`, which flags a principal value below 0, and count them."""
    negative = (ellipse.major < 0) | (ellipse.minor < 0)
    if negative.any():
        notify(
            f"{layer}: {negative.sum()} of {len(negative)} have a negative axis, from phases "
            "outside their quadrant; they are flagged and drawn hollow"
        )
    return {"negative": negative}
