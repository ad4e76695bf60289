"""Strike directions by three methods, as crosses: each is ambiguous by 90°."""

import geopandas
import numpy as np

from mtgis.base.arrays import Complexes, Floats
from mtgis.errors import notify
from mtgis.layers.columns import phase_tensor_columns, tensor_columns
from mtgis.layers.context import MapContext
from mtgis.tensor.algebra import wrapped
from mtgis.tensor.ellipses import tensor_ellipse
from mtgis.tensor.strike import bahr_skew, bahr_strike, swift_skew, swift_strike


def _swift(impedance: Complexes) -> dict[str, Floats]:
    return {"azimuth_deg": swift_strike(impedance), "skew": swift_skew(impedance)}


def _bahr(impedance: Complexes) -> dict[str, Floats]:
    return {"azimuth_deg": bahr_strike(impedance), "skew": bahr_skew(impedance)}


def _phase_tensor(tensors: Floats) -> dict[str, Floats]:
    ellipse = tensor_ellipse(tensors)
    return {"azimuth_deg": wrapped(ellipse.azimuth_deg, 90), "skew": ellipse.beta_deg}


#: Each method's arm in glyph sizes. The arms differ, so that equal strikes all show.
_ARMS = {"swift": 0.48, "bahr": 0.36, "phase_tensor": 0.24}
_CYCLES = {"azimuth_deg": 90.0}


def build(context: MapContext) -> geopandas.GeoDataFrame:
    """Return a cross for each method, station and period; none where the angle is undefined."""
    parts = [tensor_columns(context.tensors, method, _CYCLES) for method in (_swift, _bahr)]
    samples, last = phase_tensor_columns(context, _phase_tensor, _CYCLES)
    columns = {name: np.concatenate([part[name] for part in (*parts, last)]) for name in last}
    rows = [np.flatnonzero(samples.has_impedance)] * 2 + [np.arange(len(samples))]
    samples, counts = samples.select(np.concatenate(rows)), list(map(len, rows))
    arms_m = np.repeat(list(_ARMS.values()), counts) * context.size_m
    crosses = context.anchors.crosses(samples.station, columns["azimuth_deg"], arms_m)
    if undefined := int(np.isnan(columns["azimuth_deg"]).sum()):
        notify(f"strikes: {undefined} angles are undefined, as over a 1D earth, and are NULL")
    methods = np.repeat(list(_ARMS), counts)
    return context.period_frame(samples, {"method": methods, **columns}, crosses, {})
