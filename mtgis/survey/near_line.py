"""The stations of a section."""

import math

import numpy as np
import shapely

from mtgis.base.arrays import Floats
from mtgis.base.files import PathLike
from mtgis.cartography.numbers import distance_label
from mtgis.errors import DataError, counted, notify, warn
from mtgis.geo.section_line import SectionLine
from mtgis.survey.stations import Survey

#: Stations that lie further from a fitted line than this share of its length cover an area.
_AREAL = 0.1


def stations_near(
    survey: Survey, line: PathLike | shapely.Geometry | None, width_m: float | None
) -> tuple[SectionLine, Survey, Floats]:
    """Return a line, the stations near it in their order, and how far along it they lie.

    The line is by default fitted to all stations. The default width of a given one is a twentieth
    of its length.
    """
    located = [station for station in survey if station.located]
    if not located:
        raise DataError("no station has a position; give a station table")
    places = np.array([(each.longitude, each.latitude) for each in located]).T
    course = SectionLine.fitted(*places) if line is None else SectionLine.read(line)
    along, away = course.locate(*places)
    width_m = width_m or (math.inf if line is None else course.length_m / 20)
    near = np.flatnonzero(away <= width_m)
    if not len(near):
        raise DataError(
            f"no station is within {width_m:.0f} m of the line, and the nearest is "
            f"{away.min():.0f} m away ({located[away.argmin()].name}); give a larger --width"
        )
    notify(
        f"the section has {counted(len(near), 'station')} of {len(survey)}, up to "
        f"{distance_label(away[near].max())} from its line"
    )
    if line is None and np.percentile(away[near], 90) > _AREAL * course.length_m:
        warn(
            "the stations cover an area, so a section along a fitted line mixes places that "
            "lie far apart; give a --line, or a --width"
        )
    near = near[np.argsort(along[near], kind="stable")]
    return course, Survey(tuple(located[index] for index in near.tolist())), along[near]
