"""The stations, as points."""

import os
from typing import Any

import geopandas
import numpy as np
import shapely

from mtgis.layers.context import MapContext
from mtgis.survey.stations import Survey


def build(context: MapContext) -> geopandas.GeoDataFrame:
    """Return a point for each station, with what its file said and what was done."""
    survey, points = context.survey, shapely.points(context.anchors.points)
    columns = station_columns(context, survey)
    frame = context.frame(np.arange(len(survey)), columns, points, {"size_m": context.size_m})
    frame.attrs["mended"] = sum(
        any(step.startswith(("mended by", "left out")) for step in station.steps)
        for station in survey
    )
    frame.attrs["edited"] = {
        "with masks": sum(station.mask_deg is not None for station in survey),
        "shifted": sum(any(edit.changes_level for edit in station.edits) for station in survey),
        "dropped": len(survey.dropped),
    }
    return frame


def station_columns(context: MapContext, survey: Survey) -> dict[str, Any]:
    """Return the columns of some stations, which need not be those of the map."""
    longitudes, latitudes = survey.column("longitude"), survey.column("latitude")
    return {
        "latitude": latitudes,
        "longitude": longitudes,
        "elevation_m": survey.column("elevation_m"),
        "convergence_deg": context.projection.convergence_deg(longitudes, latitudes),
        "period_min_s": [station.periods[0] for station in survey],
        "period_max_s": [station.periods[-1] for station in survey],
        "n_periods": [len(station.periods) for station in survey],
        "declination_deg": survey.column("declination_deg"),
        "year": survey.column("year"),
        "source": _without_shared_folder([station.source for station in survey]),
        "source_format": [station.format for station in survey],
        "source_frame": [station.file_frame for station in survey],
        "source_north": [station.file_north or "not stated" for station in survey],
        "source_unit": [station.file_unit for station in survey],
        "source_says": ["\n".join(station.says) for station in survey],
        "source_steps": ["\n".join(station.steps) for station in survey],
        "source_warnings": ["\n".join(station.doubts) for station in survey],
    }


def _without_shared_folder(paths: list[str]) -> list[str]:
    """Return the paths without the folder that they share, which means nothing to a client."""
    shared = os.path.commonprefix(paths)  # noqa: RUF071 (cut at a separator below)
    start = max(shared.rfind("/"), shared.rfind(os.sep)) + 1
    return [path[start:] for path in paths]
