"""Phase tensor ellipses, all with the same major axis."""

import geopandas
import numpy as np

from mtgis.base.arrays import Floats
from mtgis.layers.columns import ellipse_geometry, negative_column, phase_tensor_columns
from mtgis.layers.context import MapContext
from mtgis.tensor.ellipses import tensor_ellipse

#: The major semi-axis, in glyph sizes.
_RADIUS = 0.45
_CYCLES = {"phi_max_deg": 180.0, "phi_min_deg": 180.0, "azimuth_deg": 180.0, "beta_deg": 90.0}


def build(context: MapContext) -> geopandas.GeoDataFrame:
    """Return an ellipse for each station and period, with axes in the ratio of tan φ."""
    layer = "phase_tensors"
    samples, columns = phase_tensor_columns(context, _values, _CYCLES)
    ellipse, radius_m = tensor_ellipse(samples.phase_tensors), _RADIUS * context.size_m
    polygons, capped = ellipse_geometry(context, layer, ellipse, radius_m, False, samples.station)
    columns |= capped | negative_column(layer, ellipse)
    key = {"radius_m": radius_m, "equal_area": False, "long_axis": "higher phase"}
    return context.period_frame(samples, columns, polygons, key)


def _values(tensors: Floats) -> dict[str, Floats]:
    ellipse = tensor_ellipse(tensors)
    return {
        "phi_max_deg": np.degrees(np.arctan(ellipse.major)),
        "phi_min_deg": np.degrees(np.arctan(ellipse.minor)),
        "beta_deg": ellipse.beta_deg,
        "azimuth_deg": ellipse.azimuth_deg,
    }
