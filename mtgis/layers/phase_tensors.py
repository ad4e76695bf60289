"""Phase tensor ellipses, all with the same major axis."""

import geopandas
import numpy as np

from mtgis.arrays import Complexes, Floats
from mtgis.layers.columns import ellipse_geometry, negative_column, tensor_columns
from mtgis.layers.context import MapContext
from mtgis.tensor.ellipses import phase_tensor_ellipse

#: The major semi-axis, in glyph sizes.
_RADIUS = 0.45


def build(context: MapContext) -> geopandas.GeoDataFrame:
    """Return an ellipse for each station and period, with axes in the ratio of tan φ."""
    samples, layer = context.tensors, "phase_tensors"
    ellipse = phase_tensor_ellipse(samples.impedance)
    radius_m = _RADIUS * context.size_m
    polygons, capped = ellipse_geometry(context, layer, ellipse, radius_m, equal_area=False)
    cycles = {"phi_max_deg": 180.0, "phi_min_deg": 180.0, "azimuth_deg": 180.0, "beta_deg": 90.0}
    columns = tensor_columns(samples, _values, cycles) | capped | negative_column(layer, ellipse)
    key = {"radius_m": radius_m, "equal_area": False, "long_axis": "higher phase"}
    return context.period_frame(samples, columns, polygons, key)


def _values(impedance: Complexes) -> dict[str, Floats]:
    ellipse = phase_tensor_ellipse(impedance)
    return {
        "phi_max_deg": np.degrees(np.arctan(ellipse.major)),
        "phi_min_deg": np.degrees(np.arctan(ellipse.minor)),
        "beta_deg": ellipse.beta_deg,
        "azimuth_deg": ellipse.azimuth_deg,
    }
