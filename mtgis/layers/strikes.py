"""Strike directions by three methods, as crosses: each is ambiguous by 90°."""

import geopandas
import numpy as np

from mtgis.arrays import Complexes, Floats
from mtgis.errors import notify
from mtgis.layers.columns import tensor_columns
from mtgis.layers.context import MapContext
from mtgis.tensor.algebra import wrapped
from mtgis.tensor.ellipses import phase_tensor_ellipse
from mtgis.tensor.strike import bahr_skew, bahr_strike, swift_skew, swift_strike


def _swift(impedance: Complexes) -> dict[str, Floats]:
    return {"azimuth_deg": swift_strike(impedance), "skew": swift_skew(impedance)}


def _bahr(impedance: Complexes) -> dict[str, Floats]:
    return {"azimuth_deg": bahr_strike(impedance), "skew": bahr_skew(impedance)}


def _phase_tensor(impedance: Complexes) -> dict[str, Floats]:
    ellipse = phase_tensor_ellipse(impedance)
    return {"azimuth_deg": wrapped(ellipse.azimuth_deg, 90), "skew": ellipse.beta_deg}


#: Each method with its arm in glyph sizes. The arms differ, so that equal strikes all show.
_METHODS = {"swift": (_swift, 0.48), "bahr": (_bahr, 0.36), "phase_tensor": (_phase_tensor, 0.24)}


def build(context: MapContext) -> geopandas.GeoDataFrame:
    """Return a cross for each method, station and period; none where the angle is undefined."""
    count = len(context.tensors)
    parts = [tensor_columns(context.tensors, f, {"azimuth_deg": 90}) for f, _ in _METHODS.values()]
    columns = {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}
    samples = context.tensors.select(np.tile(np.arange(count), len(_METHODS)))
    arms_m = np.repeat([arm * context.size_m for _, arm in _METHODS.values()], count)
    crosses = context.anchors.crosses(samples.station, columns["azimuth_deg"], arms_m)
    if undefined := int(np.isnan(columns["azimuth_deg"]).sum()):
        notify(f"strikes: {undefined} angles are undefined, as over a 1D earth, and are NULL")
    methods = np.repeat(list(_METHODS), count)
    return context.period_frame(samples, {"method": methods, **columns}, crosses, {})
