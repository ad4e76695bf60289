"""A self-potential survey after its adjustment."""

import math
from dataclasses import dataclass, field

import numpy as np
import pandas
from pyproj import CRS

from mtgis.base.arrays import Floats, Integers
from mtgis.geo.crs import choose_crs
from mtgis.geo.placement import Placement
from mtgis.geo.projection import Projection


@dataclass(frozen=True, eq=False)
class SelfPotential:
    """Readings with their positions and potentials.

    Attributes
    ----------
    frame, positions
        Metres on the ground towards true north and east of the survey's centre, for each point.
    points
        A row for each point, with `segment`, `profile`, `potential_mv` and `potential_error_mv`.
    sequence
        The indices of the points along one profile after the other.
    segments, loops
        A row for each, with its misclosure.
    reading_error_mv, error_source
        The standard error of one reading, and what it rests on.
    compass_error_deg
        What was added to all bearings, if the closures agree on a constant error.
    summed
        Whether potentials are sums of steps, in which errors build up.
    """

    frame: Placement
    positions: Floats = field(repr=False)
    points: pandas.DataFrame = field(repr=False)
    sequence: Integers = field(repr=False)
    segments: pandas.DataFrame = field(repr=False)
    loops: pandas.DataFrame = field(repr=False)
    reading_error_mv: float
    error_source: str
    compass_error_deg: float = 0.0
    summed: bool = False

    @property
    def potentials(self) -> Floats:
        """The points' potentials in mV."""
        return self.points["potential_mv"].to_numpy()


def local_frame(crs: str | int | CRS, longitudes: Floats, latitudes: Floats) -> Placement:
    """Return ground metres towards true north and east at the points' centre, linear in the CRS."""
    projection = Projection.at(choose_crs(crs, longitudes, latitudes), longitudes, latitudes)
    centre = projection.to_map(longitudes, latitudes).mean(axis=0)
    return Placement.to_true_north(projection, centre)


def roughness(readings: Floats, group: Integers) -> float:
    """Return the noise of readings from their second differences in each group, or NaN.

    A median is taken, so that neither a sharp anomaly nor a blunder counts.
    """
    second = np.diff(readings, 2)[group[2:] == group[:-2]]
    return float(1.4826 * np.median(np.abs(second)) / math.sqrt(6)) if len(second) else math.nan


def steps_between(positions: Floats, tape: Floats, group: Integers) -> Floats:
    """Return the distance from each point to the next, by the tape if known; 0 between groups."""
    taped, mapped = np.abs(np.diff(tape)), np.hypot(*np.diff(positions, axis=0).T)
    return np.where(np.isnan(taped), mapped, taped) * (np.diff(group) == 0)
