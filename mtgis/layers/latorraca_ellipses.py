"""The polarisation ellipses of LaTorraca's singular value decomposition."""

import geopandas

from mtgis.layers.context import MapContext
from mtgis.layers.state_ellipses import state_frame
from mtgis.tensor.states import latorraca_states


def build(context: MapContext) -> geopandas.GeoDataFrame:
    """Return E and H of both modes, and the tensor's skew, for each station and period."""
    states = latorraca_states(context.tensors.impedance)
    return state_frame(context, "latorraca_ellipses", states, skew_deg=states.skew_deg)
