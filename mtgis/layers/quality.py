"""Where, and at which periods, a survey is weak."""

import geopandas
import numpy as np
import pandas

from mtgis.cartography.catalog import PERIOD
from mtgis.layers.context import MapContext, sliced
from mtgis.survey.checking import findings_of
from mtgis.survey.editing import unmasked
from mtgis.survey.layouts import layout_doubts
from mtgis.survey.samples import WIDEST_GAP, Samples
from mtgis.tensor.uncertainty import impedance_relative_error, tipper_rms_error

#: A disc's radius, in glyph sizes.
_RADIUS = 0.36


def build(context: MapContext) -> geopandas.GeoDataFrame:
    """Return a disc for each station and common period, which sums up the measured values near it.

    Those are the values for which it is the nearest common period, up to half the widest gap.
    """
    survey, samples = context.survey, context.measured
    whole = Samples.measured([unmasked(station) for station in survey])
    is_known = np.isfinite(whole.elements)
    faults = np.concatenate([findings_of(station, survey.edits).faults for station in survey])
    decades, own = np.log(context.periods), np.log(samples.periods)
    nearest = np.searchsorted((decades[1:] + decades[:-1]) / 2, own)
    rows = pandas.DataFrame(
        {
            "index": samples.station,
            PERIOD.column: context.periods[nearest],
            "n_values": is_known.sum(axis=1),
            "n_masked": (is_known & np.isnan(samples.elements)).sum(axis=1),
            "n_doubtful": (faults > 0).sum(axis=1),
            "relative_error": impedance_relative_error(whole.impedance, whole.impedance_error),
            "tipper_error": tipper_rms_error(whole.tipper_error),
        }
    )[(np.abs(own - decades[nearest]) <= np.log(WIDEST_GAP) / 2) & is_known.any(axis=1)]
    ways = {name: "sum" if name.startswith("n_") else "median" for name in rows.columns[2:]}
    table = rows.groupby(["index", PERIOD.column], as_index=False).agg(ways)
    station = table.pop("index").to_numpy()
    table["weak_percent"] = 100 * (table["n_masked"] + table["n_doubtful"]) / table["n_values"]
    doubts = layout_doubts(survey)
    table["layout"] = np.array([doubts.get(name) for name in survey.names], object)[station]
    radius = np.full(len(station), _RADIUS * context.size_m)
    discs = context.anchors.ellipses(station, 0 * radius, radius, radius)
    frame = context.frame(station, {name: table[name].to_numpy() for name in table}, discs)
    return sliced(frame, PERIOD, frame[PERIOD.column].to_numpy())
