"""Where a survey's stations stand in a model's flat frame, and the survey of a response there."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from mtgis.base.arrays import Complexes, Floats
from mtgis.errors import DataError, listed
from mtgis.geo.placement import Placement
from mtgis.survey.samples import checked_periods, default_periods, distinct_periods
from mtgis.survey.stations import RESPONSE, Station, Survey
from mtgis.tensor.algebra import rotated_impedance, rotated_tipper


@dataclass(frozen=True, eq=False)
class Sites:
    """Stations with their X and Y, (n, 2), and the true azimuth of the X axis at each."""

    stations: tuple[Station, ...]
    positions: Floats
    azimuths_deg: Floats

    @classmethod
    def of(cls, survey: Survey, placement: Placement | None) -> "Sites":
        """Place the stations by latitude and longitude, or else by a ModEM file's X and Y."""
        given = np.column_stack([survey.column("model_north_m"), survey.column("model_east_m")])
        unlocated = [station.name for station in survey if not station.located]
        if placement and not unlocated:
            with np.errstate(invalid="ignore"):
                places = survey.column("longitude"), survey.column("latitude")
                positions = placement.from_geographic(*places)
                return cls(survey.stations, positions, placement.x_axis(positions)[0])
        if not np.isfinite(given).all():
            raise DataError(
                f"no position for {listed(unlocated)}; give a station table"
                if placement
                else "the model has no place on the map, so its stations need X and Y, as in a "
                "ModEM data file; or place a grid file with --data, or with --origin and --crs"
            )
        if placement is None:
            return cls(survey.stations, given, survey.column("model_azimuth_deg"))
        places_of = zip(survey, *placement.to_geographic(given), strict=True)
        stations = (replace(each, longitude=x, latitude=y) for each, x, y in places_of)
        return cls(tuple(stations), given, placement.x_axis(given)[0])

    @property
    def names(self) -> NDArray[np.str_]:
        """The stations' names."""
        return np.array([station.name for station in self.stations])

    def survey(self, periods: Floats, impedance: Complexes, tipper: Complexes) -> Survey:
        """Return the survey, in true north, of values (stations, periods, ...) in the frame."""
        back = -self.azimuths_deg[:, None]
        values = rotated_impedance(impedance, back), rotated_tipper(tipper, back)
        return Survey(
            tuple(
                Station(
                    *(station.name, station.latitude, station.longitude, periods),
                    impedance=own_impedance,
                    tipper=own_tipper,
                    elevation_m=station.elevation_m,
                    format=RESPONSE,
                    model_north_m=north,
                    model_east_m=east,
                    model_azimuth_deg=azimuth,
                )
                for station, (north, east), azimuth, own_impedance, own_tipper in zip(
                    self.stations, self.positions, self.azimuths_deg, *values, strict=True
                )
            )
        )


def response_periods(survey: Survey, periods: Sequence[float] | None) -> Floats:
    """Return the given periods in ascending order, or else those of a map of the survey."""
    if periods is None:
        return default_periods(survey)
    return distinct_periods(np.array(checked_periods(periods)))
