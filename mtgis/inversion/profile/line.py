"""The axis of a section: at right angles to the strike, with the stations projected onto it."""

from dataclasses import dataclass, replace

import numpy as np
import shapely

from mtgis.base import limits
from mtgis.base.arrays import Floats
from mtgis.errors import DataError, counted, listed, warn
from mtgis.forward.sites import Sites
from mtgis.geo.placement import Placement
from mtgis.inversion.profile.options import ProfileOptions
from mtgis.inversion.profile.strike import Directions
from mtgis.survey.near_line import stations_near
from mtgis.survey.samples import Samples
from mtgis.survey.stations import Survey
from mtgis.tensor.algebra import rotation_matrix
from mtgis.tensor.angles import centred

FEWEST_STATIONS = 3
#: A line at a smaller angle to the strike, in degrees, gets a warning, or is refused.
_OBLIQUE_DEG, _ALONG_DEG = 45, 15


@dataclass(frozen=True, eq=False)
class ProfileLine:
    """Stations by rising distance. X is along the strike, at the true azimuth `strike_deg`.

    Stations that have only a ModEM file's X and Y keep those, with distance 0 at `origin_m`.
    """

    sites: Sites
    placement: Placement | None
    strike_deg: float
    length_m: float
    origin_m: float = 0.0

    @property
    def distances(self) -> Floats:
        """The stations' distances in m."""
        return self.sites.positions[:, 1] - self.origin_m

    @property
    def spacing_m(self) -> float:
        """The usual distance between two stations."""
        return max(float(np.median(np.diff(self.distances))), np.ptp(self.distances) / 200)

    @classmethod
    def of(cls, survey: Survey, options: ProfileOptions) -> "ProfileLine":
        """Return the axis through the middle of a line, in its direction, and from its start."""
        course, origin = None, 0.0
        if options.line is None and not any(station.located for station in survey):
            points, heading = _by_x_and_y(survey)
        else:
            if lacking := [station.name for station in survey if not station.located]:
                warn(f"left out, as they have no position: {listed(lacking)}")
            course, survey, _ = stations_near(survey, options.line, options.width_m)
            heading = course.azimuth_deg
        check_count(survey.names)
        limits.PROFILE_STATIONS.check(len(survey))
        strike = _strike(survey, heading, options.strike_deg)
        if course is None:
            positions = points @ rotation_matrix(strike).T
            sites, placement = Sites(survey.stations, positions, np.full(len(survey), strike)), None
            origin, length = float(positions[:, 1].min()), float(np.ptp(positions[:, 1]))
        else:
            middle = shapely.get_coordinates(course.line.interpolate(0.5, normalized=True))[0]
            placement = Placement.to_true_north(course.projection, middle, strike)
            ends = placement.from_map(shapely.get_coordinates(course.line))
            ends = Sites.of(survey, placement).positions if options.line is None else ends
            start, length = ends[:, 1].min(), float(np.ptp(ends[:, 1]))
            placement = replace(placement, origin=placement.to_map(np.array([[0, start]]))[0])
            sites = Sites.of(survey, placement)
        if np.ptp(sites.positions[:, 1]) < 1:
            raise DataError(f"the stations lie at one distance: {listed(survey.names)}")
        order = np.argsort(sites.positions[:, 1], kind="stable")
        stations = tuple(sites.stations[index] for index in order)
        sites = Sites(stations, sites.positions[order], sites.azimuths_deg[order])
        return cls(sites, placement, strike, length, origin)


def check_count(names: list[str]) -> None:
    """Refuse too few stations."""
    if len(names) < FEWEST_STATIONS:
        raise DataError(
            f"a section needs {FEWEST_STATIONS} stations with data, and this has "
            f"{counted(len(names), 'station')}{f' ({listed(names)})' * bool(names)}; give a longer "
            "--line or a larger --width"
        )


def _by_x_and_y(survey: Survey) -> tuple[Floats, float]:
    """Return north and east of a ModEM file's stations, and the azimuth in which their Y grows."""
    points = np.column_stack([survey.column("model_north_m"), survey.column("model_east_m")])
    if not np.isfinite(points).all():
        raise DataError("no station has a position; give a station table")
    x, y = np.linalg.svd(points - points.mean(axis=0), full_matrices=False)[2][0]
    x_deg = survey[0].model_azimuth_deg
    return points @ rotation_matrix(x_deg), x_deg + float(np.degrees(np.arctan2(y, x)) % 180)


def _strike(survey: Survey, heading_deg: float, given_deg: float | None) -> float:
    """Return the strike's azimuth that has the line's direction to its right."""
    directions, normal = Directions(Samples.measured(survey)), heading_deg - 90
    if given_deg is not None:
        directions.check(given_deg)
    strike = directions.choose(normal) if given_deg is None else given_deg
    directions.warn_if_turning(strike)
    offset = float(centred(np.array(strike - normal), 180))
    said = f"the line runs only {90 - abs(offset):.0f}° from the strike of {round(strike) % 180}°"
    if 90 - abs(offset) < _ALONG_DEG:
        raise DataError(f"{said}; draw a line across it, or give another --strike")
    if 90 - abs(offset) < _OBLIQUE_DEG:
        warn(f"{said}; the section is at right angles to the strike, and so leaves the line")
    return round((normal + offset) % 360, 6) % 360
