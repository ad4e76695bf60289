"""Weckmann's resistivity ellipses, of equal area."""

import geopandas

from mtgis.base.arrays import Complexes, Floats
from mtgis.layers.columns import ellipse_geometry, negative_column, tensor_columns
from mtgis.layers.context import MapContext
from mtgis.tensor.ellipses import resistivity_ellipse
from mtgis.tensor.sounding import bostick_depth

#: The radius of a circle of the same area, in glyph sizes.
RADIUS = 0.33


def build(context: MapContext) -> geopandas.GeoDataFrame:
    """Return an ellipse for each station and period, long towards the higher resistivity."""
    samples, layer = context.tensors, "resistivity_ellipses"

    def values(impedance: Complexes) -> dict[str, Floats]:
        ellipse = resistivity_ellipse(impedance, samples.periods)
        return {
            "rho_max": ellipse.major,
            "rho_min": ellipse.minor,
            "rho_mean": ellipse.mean,
            "azimuth_deg": ellipse.azimuth_deg,
            "beta_deg": ellipse.beta_deg,
            "bostick_depth_m": bostick_depth(ellipse.mean, samples.periods),
        }

    ellipse = resistivity_ellipse(samples.impedance, samples.periods)
    radius_m = RADIUS * context.size_m
    polygons, capped = ellipse_geometry(context, layer, ellipse, radius_m, equal_area=True)
    columns = tensor_columns(samples, values, {"azimuth_deg": 180, "beta_deg": 90})
    columns |= capped | negative_column(layer, ellipse)
    key = {"radius_m": radius_m, "equal_area": True, "long_axis": "higher resistivity"}
    return context.period_frame(samples, columns, polygons, key)
