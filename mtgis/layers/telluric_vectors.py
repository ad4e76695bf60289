"""Schmucker's telluric vectors: bars along the Swift axes, with cross-bars for the diagonal."""

import geopandas
import numpy as np

from mtgis.layers.columns import count_nulls, relative_error_column
from mtgis.layers.context import MapContext
from mtgis.tensor.algebra import ratio
from mtgis.tensor.directions import telluric_vectors

#: From the station to the end of the major bar, in glyph sizes.
_ARM = 0.46


def build(context: MapContext) -> geopandas.GeoDataFrame:
    """Return a glyph for each station and period. Its parts are to scale with its major bar."""
    samples = context.tensors
    vectors = telluric_vectors(samples.impedance)
    count_nulls("telluric_vectors", vectors.azimuth_deg, "a singular tensor, or a 1D earth")
    lines = []
    for arm, half_bar in (
        (vectors.major + 0j, 1j * vectors.major_diagonal),
        (1j * vectors.minor, vectors.minor_diagonal),
    ):
        lines += [[-arm, arm], *([end - half_bar, end + half_bar] for end in (-arm, arm))]
    scale = _ARM * context.size_m * ratio(np.ones(len(samples)), vectors.major)
    turned = np.array(lines) * scale * np.exp(1j * np.radians(vectors.azimuth_deg))
    columns = {
        "azimuth_deg": vectors.azimuth_deg,
        "z_major": vectors.major,
        "z_minor": vectors.minor,
        "z_diagonal": np.hypot(vectors.major_diagonal, vectors.minor_diagonal) / np.sqrt(2),
        **relative_error_column(samples),
    }
    geometry = context.anchors.strokes(samples.station, turned.transpose(2, 0, 1))
    return context.period_frame(samples, columns, geometry, {})
