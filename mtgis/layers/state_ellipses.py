"""What the layers of Eggers' and LaTorraca's ellipses share."""

from typing import Any

import geopandas
import numpy as np

from mtgis.layers.columns import MAX_AXIS_RATIO, count_nulls, relative_error_column
from mtgis.layers.context import MapContext
from mtgis.tensor.states import States

#: The major semi-axis of the first electric ellipse and of the magnetic ones, in glyph sizes.
_ELECTRIC, _MAGNETIC = 0.48, 0.3


def state_frame(
    context: MapContext, layer: str, states: States, **more: Any
) -> geopandas.GeoDataFrame:
    """Return four ellipses for each of `context.tensors`: E and H of both modes."""
    count = len(context.tensors)
    samples = context.tensors.select(np.repeat(np.arange(count), 4))
    unit = states.amplitude / states.amplitude
    shares = np.hstack([_ELECTRIC * states.amplitude / states.amplitude[:, :1], _MAGNETIC * unit])
    azimuth = np.hstack([states.e_azimuth_deg, states.h_azimuth_deg]).ravel()
    ellipticity = np.hstack([states.e_ellipticity, states.h_ellipticity]).ravel()
    count_nulls(layer, states.e_ellipticity[:, 0], "a singular tensor, or a 1D earth")
    major = shares.ravel() * context.size_m
    minor = major * np.maximum(np.abs(ellipticity), 1 / MAX_AXIS_RATIO)
    columns = {
        "field": np.tile(["e", "e", "h", "h"], count),
        "mode": np.tile([1, 2, 1, 2], count),
        "state": np.tile(["e1", "e2", "h1", "h2"], count),
        "amplitude": np.hstack([states.amplitude, unit]).ravel(),
        "azimuth_deg": azimuth,
        "ellipticity": ellipticity,
        **{name: np.repeat(values, 4) for name, values in more.items()},
        **relative_error_column(samples),
        "capped": np.abs(ellipticity) < 1 / MAX_AXIS_RATIO,
    }
    # Only a circle has an ellipticity and no azimuth.
    polygons = context.anchors.ellipses(samples.station, np.nan_to_num(azimuth), major, minor)
    return context.period_frame(samples, columns, polygons, {})
