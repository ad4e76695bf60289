"""The tables from which an edited survey's GeoPackage gives back the measured values."""

from dataclasses import replace

import numpy as np
import pandas

from mtgis.edit_table.rows import COLUMNS, NUMBERS, Edit
from mtgis.layers.context import MapContext
from mtgis.layers.stations import station_columns
from mtgis.survey.samples import Samples
from mtgis.survey.sounding_columns import sounding_columns
from mtgis.survey.stations import Station, Survey


def companions(survey: Survey) -> list[str]:
    """Return the layers that go with a survey's soundings because of its edits."""
    is_wanted = {
        "static_shifts": any(edit.changes_level for each in survey for edit in each.edits),
        "edits": bool(_rows(survey)),
        "measured_soundings": bool(_originals(survey)),
        "dropped_stations": bool(survey.dropped),
    }
    return [name for name, wanted in is_wanted.items() if wanted]


def edits(context: MapContext) -> pandas.DataFrame:
    """Return the table of edits."""
    rows = [[getattr(edit, name) for name in COLUMNS] for edit in _rows(context.survey)]
    table = pandas.DataFrame(rows, columns=COLUMNS).astype(dict.fromkeys(NUMBERS, float))
    return _described(table, context)


def measured_soundings(context: MapContext) -> pandas.DataFrame:
    """Return the soundings of the stations that the edits change or drop, as they were measured."""
    stations = _originals(context.survey)
    samples, names = Samples.measured(stations), np.array([each.name for each in stations], object)
    table = pandas.DataFrame({"station": names[samples.station], **sounding_columns(samples)})
    return _described(table, context)


def dropped_stations(context: MapContext) -> pandas.DataFrame:
    """Return the rows that the dropped stations would have in the layer `stations`."""
    dropped = Survey(context.survey.dropped)
    table = pandas.DataFrame({"station": dropped.names, **station_columns(context, dropped)})
    return _described(table, context)


def _rows(survey: Survey) -> list[Edit]:
    """Some stations that were taken out of an edited survey still know their own edits."""
    own = (replace(edit, station=each.name) for each in survey for edit in each.edits)
    return list(survey.edits or own)


def _originals(survey: Survey) -> list[Station]:
    return [*filter(None, (station.measured for station in survey)), *survey.dropped]


def _described(table: pandas.DataFrame, context: MapContext) -> pandas.DataFrame:
    table.attrs = context.frame(np.arange(0), {}).attrs
    return table
