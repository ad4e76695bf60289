"""The range of Bahr's angle within bands of periods, as Schneider's fans."""

import geopandas
import numpy as np

from mtgis.layers.bands import Bands
from mtgis.layers.columns import count_nulls
from mtgis.layers.context import MapContext
from mtgis.tensor.angles import angle_ranges
from mtgis.tensor.strike import bahr_skew, bahr_strike

#: In glyph sizes.
_RADIUS = 0.3
#: The drawn opening stays between these, so that the four wedges show and do not touch.
_NARROWEST_DEG, _WIDEST_DEG = 1.0, 88.0


def build(context: MapContext) -> geopandas.GeoDataFrame:
    """Return four wedges for each station and band, as the angle is ambiguous by 90°."""
    bands = Bands(context)
    impedance = bands.samples.impedance
    mean, low, high = angle_ranges(bahr_strike(impedance), 90, bands.group, len(bands))
    count_nulls("bahr_fans", mean, "equal phases, as over a 1D earth")
    columns = {"azimuth_deg": mean, "azimuth_min_deg": low, "azimuth_max_deg": high}
    opening = np.clip(high - low, _NARROWEST_DEG, _WIDEST_DEG)
    fans = context.anchors.fans(bands.station, (low + high) / 2, opening, _RADIUS * context.size_m)
    return bands.frame(columns | {"skew": bands.means(bahr_skew(impedance))}, fans, {})
