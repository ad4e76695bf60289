"""Hauck's distortion parameters, and the axes of E and B that they give."""

import geopandas
import numpy as np

from mtgis.geo.glyphs import bars
from mtgis.layers.columns import count_nulls
from mtgis.layers.context import MapContext
from mtgis.tensor.hauck import hauck_distortion

#: The arms of E's cross and of B's, in glyph sizes.
_ARMS = np.array([0.48, 0.48, 0.32, 0.32])


def build(context: MapContext) -> geopandas.GeoDataFrame:
    """Return two crosses for each station, as e + 90° and b + 90° would do as well as e and b."""
    samples, station = context.within_bands, np.arange(len(context.survey))
    found = hauck_distortion(samples.impedance, samples.station, len(station))
    count_nulls("distortion_axes", found.e_deg, "no tensor, or no distortion but a twist")
    columns = {"e_deg": found.e_deg, "b_deg": found.b_deg, "twist_deg": found.twist_deg}
    for name, values in zip(("a0", "b0", "c0"), found, strict=False):
        columns |= {name: np.real(values), f"{name}_imag": np.imag(values)}
    azimuths = np.column_stack([found.e_deg, found.e_deg + 90, found.b_deg, found.b_deg + 90])
    crosses = context.anchors.strokes(station, bars(azimuths, _ARMS * context.size_m))
    return context.frame(station, columns | {"scatter": found.scatter}, crosses)
