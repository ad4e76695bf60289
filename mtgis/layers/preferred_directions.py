"""Reitmayr's preferred direction of E, and the directions of B that are most coherent with it."""

import geopandas
import numpy as np

from mtgis.geo.glyphs import bars
from mtgis.layers.columns import count_nulls, relative_error_column
from mtgis.layers.context import MapContext
from mtgis.survey.samples import interpolated_spectra
from mtgis.tensor.algebra import is_singular
from mtgis.tensor.directions import preferred_directions, unpolarised_spectra
from mtgis.tensor.sounding import apparent_resistivity, determinant_impedance, phase

#: The arms of E and of the two B, in glyph sizes.
_ARMS = np.array([0.48, 0.32, 0.22])


def build(context: MapContext) -> geopandas.GeoDataFrame:
    """Return three bars for each station and period, from measured spectra where there are any."""
    samples = context.tensors
    spectra = interpolated_spectra(context.survey, samples)
    measured = np.isfinite(spectra).all(axis=(1, 2))
    spectra[~measured] = unpolarised_spectra(samples.impedance[~measured])
    spectra[is_singular(samples.impedance)] = np.nan  # a dead channel's noise has a direction too
    directions = preferred_directions(spectra)
    count_nulls("preferred_directions", directions.azimuth_deg, "a singular tensor, or a 1D earth")
    mean = determinant_impedance(samples.impedance)
    columns = directions._asdict() | {
        "spectra": np.where(measured, "measured", "unpolarised"),
        "rho_det": apparent_resistivity(np.where(mean == 0, np.nan, mean), samples.periods),
        "phase_det_deg": phase(mean),
        **relative_error_column(samples),
    }
    lines = bars(np.column_stack(directions[:3]), _ARMS * context.size_m)
    return context.period_frame(
        samples, columns, context.anchors.strokes(samples.station, lines), {}
    )
