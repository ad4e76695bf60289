"""The polarisation ellipses of Eggers' eigenstates."""

import geopandas

from mtgis.layers.context import MapContext
from mtgis.layers.state_ellipses import state_frame
from mtgis.tensor.states import eggers_states


def build(context: MapContext) -> geopandas.GeoDataFrame:
    """Return E and H of both modes, for each station and period."""
    return state_frame(context, "eggers_ellipses", eggers_states(context.tensors.impedance))
