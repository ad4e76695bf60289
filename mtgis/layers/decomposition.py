"""Groom and Bailey's strike, twist and shear, for each station and band."""

import geopandas
import numpy as np

from mtgis.layers.bands import Bands
from mtgis.layers.columns import POOR_RMS, count_nulls
from mtgis.layers.context import MapContext
from mtgis.tensor.groom_bailey import groom_bailey

#: In glyph sizes.
_ARM = 0.46


def build(context: MapContext) -> geopandas.GeoDataFrame:
    """Return a cross at each regional strike. With `joint`, a band's stations share one."""
    bands, options = Bands(context), context.options
    shared = bands.band if options.joint else np.arange(len(bands))
    samples = bands.samples
    fit = groom_bailey(
        samples.impedance, samples.impedance_error, bands.group, shared, options.error_floor
    )
    count_nulls("decomposition", fit.strike_deg, "singular tensors, or data that fix no strike")
    faults = {
        "no usable tensor": np.isnan(fit.rms),
        "poor fit": fit.rms > POOR_RMS,
        "no strike": np.isnan(fit.strike_deg),
    }
    status = np.select(list(faults.values()), list(faults), "ok")
    columns = fit._asdict() | {"status": status, "joint": np.full(len(bands), options.joint)}
    arms = np.full(len(bands), _ARM * context.size_m)
    return bands.frame(columns, context.anchors.crosses(bands.station, fit.strike_deg, arms), {})
