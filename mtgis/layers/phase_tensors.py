"""Phase tensor ellipses, all with the same major axis."""

import geopandas
import numpy as np

from mtgis.arrays import Floats
from mtgis.layers.columns import ellipse_geometry, error_name, negative_column, tensor_columns
from mtgis.layers.context import MapContext
from mtgis.tensor.ellipses import phase_tensor, tensor_ellipse
from mtgis.tensor.uncertainty import impedance_relative_error, propagated_errors

#: The major semi-axis, in glyph sizes.
_RADIUS = 0.45
_CYCLES = {"phi_max_deg": 180.0, "phi_min_deg": 180.0, "azimuth_deg": 180.0, "beta_deg": 90.0}


def build(context: MapContext) -> geopandas.GeoDataFrame:
    """Return an ellipse for each station and period, with axes in the ratio of tan φ."""
    samples, layer, common = context.tensors, "phase_tensors", context.common
    if common.has_phase_tensor.any():
        samples = common.select(common.has_impedance | common.has_phase_tensor)
    tensors = phase_tensor(samples.impedance)
    columns = tensor_columns(samples, lambda impedance: _values(phase_tensor(impedance)), _CYCLES)
    if samples.phase_tensor is not None and samples.phase_tensor_error is not None:
        given = samples.has_phase_tensor
        tensors[given], errors = samples.phase_tensor[given], samples.phase_tensor_error[given]
        for name, values in _given_columns(tensors[given], errors).items():
            columns[name][given] = values
    ellipse, radius_m = tensor_ellipse(tensors), _RADIUS * context.size_m
    polygons, capped = ellipse_geometry(context, layer, ellipse, radius_m, False, samples.station)
    columns |= capped | negative_column(layer, ellipse)
    key = {"radius_m": radius_m, "equal_area": False, "long_axis": "higher phase"}
    return context.period_frame(samples, columns, polygons, key)


def _given_columns(tensors: Floats, errors: Floats) -> dict[str, Floats]:
    """Return the columns of the phase tensors that a file gives in place of impedances."""
    spread = propagated_errors(_values, tensors, errors, _CYCLES)
    return {
        **_values(tensors),
        **{error_name(name): values for name, values in spread.items()},
        "relative_error": impedance_relative_error(tensors, errors),
    }


def _values(tensors: Floats) -> dict[str, Floats]:
    ellipse = tensor_ellipse(tensors)
    return {
        "phi_max_deg": np.degrees(np.arctan(ellipse.major)),
        "phi_min_deg": np.degrees(np.arctan(ellipse.minor)),
        "beta_deg": ellipse.beta_deg,
        "azimuth_deg": ellipse.azimuth_deg,
    }
