"""The factors by which the edits shift the stations' resistivities."""

import geopandas
import numpy as np
import pandas

from mtgis.edit_table.rows import CHANNELS
from mtgis.geo.glyphs import bars
from mtgis.layers.context import MapContext

#: A bar's arm, in glyph sizes.
_ARM = 0.42


def build(context: MapContext) -> geopandas.GeoDataFrame:
    """Return a bar along each shifted direction of E, with the product of its factors."""
    rows = [
        (index, (edit.azimuth_deg + 90 * CHANNELS.index(edit.component)) % 180, edit.value)
        for index, station in enumerate(context.survey)
        for edit in station.edits
        if edit.changes_level
    ]
    table = pandas.DataFrame(rows, columns=["index", "azimuth", "factor"], dtype=float)
    station, azimuth, factor = table.groupby(["index", "azimuth"]).prod().reset_index().to_numpy().T
    lines = bars(azimuth[:, None], _ARM * context.size_m)
    geometry = context.anchors.strokes(station.astype(np.int64), lines)
    columns = {"azimuth_deg": azimuth, "shift_factor": factor}
    return context.frame(station.astype(np.int64), columns, geometry)
