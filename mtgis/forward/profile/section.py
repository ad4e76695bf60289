"""A resistivity section: one value in each cell of a mesh, and its place on the map."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from pyproj import CRS
from scipy import ndimage

from mtgis.base.arrays import Flags, Floats
from mtgis.errors import DataError
from mtgis.forward.profile.mesh import ProfileMesh, graded, skin_depth
from mtgis.geo.crs import crs_text
from mtgis.geo.placement import Placement
from mtgis.geo.projection import Projection

_SEEN = 2.0


@dataclass(frozen=True, eq=False)
class ResistivitySection:
    """Resistivities in ohm m, indexed from the top down and by rising distance.

    Attributes
    ----------
    placement
        Its X runs along the strike, and its Y is the distance. None if the place is not known.
    strike_deg
        The true azimuth of that X axis.
    extent_m
        The first and last distance, and the depth below ground, of the cells that are not padding.
    sensitivity
        By how many standard errors the data change, in all, if the ground around a cell becomes
        e times as resistive. That ground is as wide as it is deep, and half as thick.
    """

    mesh: ProfileMesh
    resistivity: Floats = field(repr=False)
    placement: Placement | None = None
    strike_deg: float = 0.0
    extent_m: tuple[float, float, float] = (-np.inf, np.inf, np.inf)
    sensitivity: Floats | None = field(default=None, repr=False)

    def __post_init__(self) -> None:
        values = self.resistivity
        if values.shape != self.mesh.shape or not 0 < values.min() <= values.max() < np.inf:
            raise DataError(f"the resistivities must be positive, in the shape {self.mesh.shape}")

    @property
    def core(self) -> tuple[slice, slice]:
        """The rows and the columns that are not padding."""
        first, last, depth = self.extent_m
        rows = np.searchsorted((self.mesh.depths - self.mesh.depths[0]).max(axis=1)[:-1], depth)
        left = np.searchsorted(self.mesh.distances[1:-1], first, "right")
        right = np.searchsorted(self.mesh.distances[:-1], last)
        return slice(0, max(int(rows), 1)), slice(int(left), int(max(right, left + 1)))

    @property
    def reach_m(self) -> Floats:
        """For each column, the depth below ground down to which the data constrain it.

        That is where the sensitivity falls below 2 for good. Above, it may be low in a resistor,
        of which the data tell only that it is no conductor.
        """
        depths = self.mesh.below_ground
        if self.sensitivity is None:
            return depths[-1]
        seen = np.log(np.maximum.accumulate(self.sensitivity[::-1])[::-1] / _SEEN + 1e-9)
        above, below = seen[:-1], np.minimum(seen[1:], 0)
        shares = np.clip(above / np.maximum(above - below, 1e-9), 0, 1)
        reach = depths[0] + (shares * np.diff(depths, axis=0)).sum(axis=0)
        return ndimage.uniform_filter1d(ndimage.median_filter(reach, 7), 5)

    @property
    def shown_depth_m(self) -> float:
        """How deep a picture reaches: a little beyond the data, but at most half its length."""
        first, last, depth = self.extent_m
        return min(depth, (last - first) / 2, 1.3 * float(np.median(self.reach_m[self.core[1]])))

    def limits(self, depth_m: float) -> list[float]:
        """Return the ends of the colours. Data tell no resistor from one of a higher value."""
        core = self.core
        is_shown = self.mesh.below_ground[core] <= np.maximum(
            depth_m, self.mesh.below_ground[0].max()
        )
        ends = np.percentile(self.resistivity[core][is_shown], (3, 97))
        return (ends if self.sensitivity is None else np.minimum(ends, (3e3, 2e4))).tolist()

    def moved(self, metres: float) -> "ResistivitySection":
        """Return it with so much more distance."""
        mesh = replace(self.mesh, distances=self.mesh.distances + metres)
        first, last, depth = self.extent_m
        return replace(self, mesh=mesh, extent_m=(first + metres, last + metres, depth))

    def ground_at(self, distances: Floats) -> Floats:
        """Return the ground's depth below elevation 0."""
        return np.interp(distances, self.mesh.distances, self.mesh.depths[0])

    def is_unfit_for(self, stations: Floats) -> Flags:
        """Return which stations lie outside. Between two cells, a station takes their mean."""
        return (stations <= self.mesh.distances[0]) | (stations >= self.mesh.distances[-1])

    def resistivity_at(self, distances: Floats, depths: Floats) -> Floats:
        """Return the values at depths below elevation 0; outside the mesh, the nearest ones."""
        column = np.searchsorted(self.mesh.distances[1:-1], distances)
        row = (self.mesh.middles[1:-1, column] < depths).sum(axis=0)
        return self.resistivity[row, column]

    def deepened(self, period: float) -> "ResistivitySection":
        """Return it with its last row repeated, down to where the fields of a period have died."""
        depths = self.mesh.depths
        skins = (np.diff(self.mesh.middles, axis=0) / skin_depth(self.resistivity, period)).sum(0)
        lacking = float(((5 - skins) * skin_depth(self.resistivity[-1], period)).max())
        if lacking <= 0:
            return self
        more = graded([0, lacking], [0], [(depths[-1] - depths[-2]).max()], 0.4)[1:]
        mesh = replace(self.mesh, depths=np.vstack([depths, depths[-1] + more[:, None]]))
        values = np.pad(self.resistivity, ((0, len(more)), (0, 0)), "edge")
        return replace(self, mesh=mesh, resistivity=values, sensitivity=None)

    def entry(self) -> dict[str, Any]:
        """Return it as plain lists and numbers, as a GeoPackage and the plugin take it."""
        rows, columns = self.core
        place = self.placement and {
            "crs": crs_text(self.placement.crs),
            "origin": self.placement.origin.tolist(),
            "steps": self.placement.steps.tolist(),
        }
        seen = None if self.sensitivity is None else np.log10(self.sensitivity + 1e-9).round(2)
        return {
            "distances_m": self.mesh.distances.round(3).tolist(),
            "depths_m": self.mesh.depths.round(3).tolist(),
            "log_resistivity": np.log10(self.resistivity).round(5).tolist(),
            "log_sensitivity": None if seen is None else seen.tolist(),
            "core": [rows.stop, columns.start, columns.stop],
            "extent_m": np.clip(self.extent_m, -1e12, 1e12).tolist(),
            "reach_m": self.reach_m.round(1).tolist(),
            "limits": self.limits(self.shown_depth_m),
            "shown_m": min(self.shown_depth_m, 1e12),
            "strike_deg": self.strike_deg,
            "placement": place,
        }

    @classmethod
    def from_entry(cls, entry: Mapping[str, Any]) -> "ResistivitySection":
        """Return the section that `entry` has described."""
        placement, seen = None, entry["log_sensitivity"]
        if place := entry["placement"]:
            origin = np.array(place["origin"])
            projection = Projection.around(CRS(place["crs"]), *origin[:, None])
            placement = Placement(projection, origin, np.array(place["steps"]))
        return cls(
            ProfileMesh(np.array(entry["distances_m"]), np.array(entry["depths_m"])),
            10 ** np.array(entry["log_resistivity"]),
            placement,
            entry["strike_deg"],
            tuple(entry["extent_m"]),
            None if seen is None else 10 ** np.array(seen),
        )
