"""Schneider's conductance of the upper crust, from each station's 1D models."""

from typing import Any

import geopandas
import numpy as np

from mtgis.errors import notify
from mtgis.geo.glyphs import bars
from mtgis.layers.columns import POOR_RMS
from mtgis.layers.context import MapContext
from mtgis.tensor.layered import needed_thickness
from mtgis.tensor.station_models import MODES

#: The bars' arm and the ring's radius, in glyph sizes.
_ARM, _RING = 0.46, 0.2
_VERTICES = 33


def build(context: MapContext) -> geopandas.GeoDataFrame:
    """Return a bar along E for xy and for yx, and a ring for the invariant, at each station."""
    (azimuth, models), options = context.models, context.options
    station = np.repeat(np.arange(len(context.survey)), len(MODES))
    mode = np.tile(MODES, len(context.survey))
    bottom = np.minimum(models.reach_m, options.conductance_depth_m)
    conductance = models.conductance(bottom)
    faults = {
        "too few periods": np.isnan(models.rms),
        "poor fit": models.rms > POOR_RMS,
        "lower bound": bottom < options.conductance_depth_m,
    }
    status = np.select(list(faults.values()), list(faults), "ok")
    if counts := [f"{np.sum(status == fault)} {fault}" for fault in faults if fault in status]:
        notify(f"conductance: the status of {len(status)} models is {', '.join(counts)}")
    fraction = options.phase_fraction
    columns = {
        "mode": mode,
        "conductance_s": conductance,
        "rms": models.rms,
        "status": status,
        "poor_fit": status == "poor fit",
        "azimuth_deg": azimuth,
        "bottom_m": bottom,
        "n_periods": models.n_periods,
        "graphite_m": needed_thickness(conductance, options.graphite_conductivity, fraction),
        "fluid_m": needed_thickness(conductance, options.fluid_conductivity, fraction),
    }
    bar = bars(azimuth[:, None], _ARM)[..., 2:] * np.linspace(-1, 1, _VERTICES)
    ring = _RING * np.exp(2j * np.pi * np.linspace(0, 1, _VERTICES))
    lines: Any = np.where((mode == "invariant")[:, None, None], ring, bar) * context.size_m
    lines[np.isnan(conductance)] = np.nan
    return context.frame(station, columns, context.anchors.strokes(station, lines))
