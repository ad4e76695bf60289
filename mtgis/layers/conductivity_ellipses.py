"""Schneider's conductivity ellipses, of equal area."""

import geopandas

from mtgis.base.arrays import Complexes, Floats
from mtgis.layers.columns import ellipse_geometry, tensor_columns
from mtgis.layers.context import MapContext
from mtgis.tensor.ellipses import conductivity_ellipse

#: The radius of a circle of the same area, in glyph sizes.
RADIUS = 0.33
KEY = {"equal_area": True, "long_axis": "higher conductivity"}


def build(context: MapContext) -> geopandas.GeoDataFrame:
    """Return an ellipse for each station and period, long towards the higher conductivity."""
    samples = context.tensors

    def values(impedance: Complexes) -> dict[str, Floats]:
        ellipse = conductivity_ellipse(impedance, samples.periods)
        return {
            "sigma_max": ellipse.major,
            "sigma_min": ellipse.minor,
            "sigma_mean": ellipse.mean,
            "azimuth_deg": ellipse.azimuth_deg,
        }

    ellipse = conductivity_ellipse(samples.impedance, samples.periods)
    radius_m = RADIUS * context.size_m
    polygons, capped = ellipse_geometry(
        context, "conductivity_ellipses", ellipse, radius_m, equal_area=True
    )
    columns = tensor_columns(samples, values, {"azimuth_deg": 180}) | capped
    key = {"radius_m": radius_m, **KEY}
    return context.period_frame(samples, columns, polygons, key)
