"""Weckmann's error crosses on the resistivity ellipses."""

import geopandas
import numpy as np

from mtgis.layers.columns import anisotropy_column, count_nulls, drawn_axes, relative_error_column
from mtgis.layers.context import MapContext
from mtgis.layers.resistivity_ellipses import RADIUS
from mtgis.tensor.algebra import ratio
from mtgis.tensor.ellipse_errors import ellipse_errors
from mtgis.tensor.ellipses import resistivity_ellipse

#: Half a tick, in glyph sizes; and the longest line, in major semi-axes.
_TICK, _LONGEST = 0.03, 1.5


def build(context: MapContext) -> geopandas.GeoDataFrame:
    """Return lines at the two extreme azimuths, with ticks at the least and greatest major axis."""
    samples = context.tensors
    ellipse = resistivity_ellipse(samples.impedance, samples.periods)
    errors = ellipse_errors(samples.impedance, samples.impedance_error, samples.periods)
    count_nulls("ellipse_errors", errors.azimuth_min_deg, "no errors, or no direction")
    shares = ratio(np.column_stack(errors[2:]), ellipse.major[:, None])
    drawn = np.sort(np.clip(shares, 0, _LONGEST), axis=1)
    inner, outer = (drawn * drawn_axes(ellipse, RADIUS * context.size_m, True)[0][:, None]).T
    tick = 1j * _TICK * context.size_m
    ticks = [[end - tick, end + tick] for end in (-outer, -inner, inner, outer)]
    line = np.array([[-outer, outer], *ticks]).transpose(2, 0, 1)
    # Lines that open beyond a right angle would close again, and look like a narrow range.
    middle, half = (errors[1] + errors[0]) / 2, (errors[1] - errors[0]) / 2
    turns = np.exp(1j * np.radians(middle[:, None] + np.minimum(half, 45)[:, None] * [-1, 1]))
    lines = (line[:, None] * turns[:, :, None, None]).reshape(len(samples), 10, 2)
    columns = errors._asdict() | {"azimuth_deg": ellipse.azimuth_deg, "rho_max": ellipse.major}
    columns |= relative_error_column(samples) | anisotropy_column(ellipse)
    columns["capped"] = ((shares < 0) | (shares > _LONGEST)).any(axis=1) | (half > 45)
    key = {"radius_m": RADIUS * context.size_m, "equal_area": True}  # to be drawn as its ellipse
    return context.period_frame(
        samples, columns, context.anchors.strokes(samples.station, lines), key
    )
