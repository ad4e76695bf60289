"""Every measured period of every station, as a table."""

import pandas

from mtgis.layers.context import MapContext
from mtgis.survey.sounding_columns import sounding_columns


def build(context: MapContext) -> pandas.DataFrame:
    """Return the measured values. No limit on the error applies, so the table holds the survey."""
    return context.frame(context.measured.station, sounding_columns(context.measured))
