"""The layers of each station's 1D models, as a table."""

import numpy as np
import pandas

from mtgis.layers.context import MapContext
from mtgis.tensor.station_models import MODES


def build(context: MapContext) -> pandas.DataFrame:
    """Return a row for each layer that begins within the reach of its model's data."""
    azimuth, models = context.models
    model, layer = np.nonzero(models.tops_m < models.reach_m[:, None])
    columns = {
        "mode": np.array(MODES)[model % len(MODES)],
        "azimuth_deg": azimuth[model],
        "top_m": models.tops_m[layer],
        "bottom_m": np.append(models.tops_m[1:], np.nan)[layer],
        "resistivity": models.resistivity[model, layer],
        "rms": models.rms[model],
    }
    return context.frame(model // len(MODES), columns)
