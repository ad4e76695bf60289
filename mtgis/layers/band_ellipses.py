"""Schneider's conductivity ellipses as means over bands of periods."""

import geopandas
import numpy as np

from mtgis.layers.bands import Bands
from mtgis.layers.columns import anisotropy_column, count_nulls, drawn_axes
from mtgis.layers.conductivity_ellipses import KEY, RADIUS
from mtgis.layers.context import MapContext
from mtgis.tensor.algebra import without_singular
from mtgis.tensor.angles import mean_angles
from mtgis.tensor.ellipses import conductivities_along, ellipse_of_axes
from mtgis.tensor.strike import swift_strike


def build(context: MapContext) -> geopandas.GeoDataFrame:
    """Return the geometric means of 1/ρa of xy and yx, in the band's mean Swift frame."""
    bands = Bands(context)
    samples = bands.samples
    impedance = without_singular(samples.impedance)
    strike = mean_angles(swift_strike(impedance), 90, bands.group, len(bands))
    each = conductivities_along(impedance, samples.periods, strike[bands.group])
    along, across = (np.exp(bands.means(np.log(sigma))) for sigma in each)
    ellipse = ellipse_of_axes(along, across, strike)
    count_nulls("band_ellipses", ellipse.major, "singular tensors")
    radius_m = RADIUS * context.size_m
    major, minor, capped = drawn_axes(ellipse, radius_m, equal_area=True)
    columns = {
        "sigma_max": ellipse.major,
        "sigma_min": ellipse.minor,
        "sigma_mean": ellipse.mean,
        "azimuth_deg": ellipse.azimuth_deg,
        "capped": capped,
        **anisotropy_column(ellipse),
    }
    azimuth = np.where(
        minor > 0.99 * major, np.nan_to_num(ellipse.azimuth_deg), ellipse.azimuth_deg
    )
    polygons = context.anchors.ellipses(bands.station, azimuth, major, minor)
    return bands.frame(columns, polygons, {"radius_m": radius_m, **KEY})
