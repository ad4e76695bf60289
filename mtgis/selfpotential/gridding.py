"""The potential on a raster that is blank away from the data, and its contours."""

import math
from dataclasses import dataclass
from typing import Any

import contourpy
import numpy as np
import pandas
import shapely
from scipy.interpolate import LinearNDInterpolator
from scipy.spatial import Delaunay, KDTree, QhullError

from mtgis.base.arrays import Flags, Floats
from mtgis.errors import UsageError
from mtgis.geo.glyphs import Geometries
from mtgis.selfpotential.strike import on_axes
from mtgis.selfpotential.survey import SelfPotential

#: By default there are at most so many pixels for each reading, and so many in all at least.
_PIXELS_A_READING, _LEAST_PIXELS, _MOST_PIXELS = 4, 60_000, 25_000_000
#: By default the raster is blank beyond so many spacings of the readings, however wide the gaps.
_MOST_SPACINGS = 12
_FLAT_DEG = 140


@dataclass(frozen=True, eq=False)
class PotentialGrid:
    """Potentials in mV at the pixels' centres `eastings` and `northings`; NaN is blank."""

    eastings: Floats
    northings: Floats
    potentials: Floats
    blank_m: float

    @property
    def transform(self) -> tuple[float, ...]:
        """The affine map from columns and rows, counted from the north, to the CRS."""
        pixel = float(self.eastings[1] - self.eastings[0])
        return pixel, 0, self.eastings[0] - pixel / 2, 0, -pixel, self.northings[-1] + pixel / 2

    def contours(self, interval_mv: float) -> tuple[Geometries, Floats]:
        """Return the lines at the multiples of an interval, and their potentials."""
        low, high = (
            np.nanmin(self.potentials) / interval_mv,
            np.nanmax(self.potentials) / interval_mv,
        )
        if high - low > 1000:
            raise UsageError(f"contours every {interval_mv:g} mV would be over 1000; choose fewer")
        masked = np.ma.masked_invalid(self.potentials)
        finder: Any = contourpy.contour_generator(
            self.eastings, self.northings, masked, line_type="ChunkCombinedOffset"
        )
        lines, levels = [np.array([], dtype=object)], [np.array([])]
        for level in interval_mv * np.arange(math.floor(low) + 1, math.ceil(high)):
            (points,), (offsets,) = finder.lines(level)
            if points is not None and offsets is not None:
                line = np.repeat(np.arange(len(offsets) - 1), np.diff(offsets.astype(int)))
                found = shapely.linestrings(points, indices=line)
                lines.append(found[shapely.length(found) > 0])
                levels.append(np.full(len(lines[-1]), level))
        return np.concatenate(lines), np.concatenate(levels)


def grid_potentials(
    survey: SelfPotential,
    pixel_m: float | None,
    blank_m: float | None,
    strike_deg: float,
    stretch: float,
) -> PotentialGrid | None:
    """Return the linear interpolation between the readings, or None if they span no area.

    Distances along the strike count `stretch` times less. Readings in one pixel are averaged.
    """
    frame, positions = survey.frame, survey.positions
    distinct = np.unique(np.round(positions @ [1, 1j], 2)).view(float).reshape(-1, 2)
    spreads = np.linalg.svd(distinct - distinct.mean(axis=0), compute_uv=False)
    if len(distinct) < 3 or spreads[1] < 1e-3 * spreads[0]:
        return None
    tree = KDTree(distinct)
    spacing = float(np.median(tree.query(distinct[:: len(distinct) // 5000 + 1], 2)[0][:, 1]))
    points, unit = frame.to_map(positions), math.sqrt(abs(np.linalg.det(frame.steps)))
    low, area = points.min(axis=0), np.ptp(points, axis=0).prod()
    pixels = max(_PIXELS_A_READING * len(positions), _LEAST_PIXELS)
    pixel = pixel_m * unit if pixel_m else float(f"{math.sqrt(area / pixels):.2g}")
    if area / pixel**2 > _MOST_PIXELS:
        raise UsageError(f"the raster would have over {_MOST_PIXELS // 10**6} million pixels")
    cell = np.floor(points / pixel) - np.floor(low / pixel)
    eastings, northings = (
        pixel * (np.floor(low[n] / pixel) + np.arange(cell[:, n].max() + 2) + 0.5) for n in (0, 1)
    )
    wanted = frame.from_map(np.stack(np.meshgrid(eastings, northings), axis=-1).reshape(-1, 2))

    readings = pandas.DataFrame(np.column_stack([positions, survey.potentials]))
    means = readings.groupby(cell[:, 0] * len(northings) + cell[:, 1]).mean().to_numpy()
    squeeze = np.array([1 / stretch, 1])
    try:
        surface = LinearNDInterpolator(on_axes(means[:, :2], strike_deg) * squeeze, means[:, 2])
    except QhullError:
        return None
    squeezed = on_axes(wanted, strike_deg) * squeeze
    values = surface(squeezed)
    values[_slivers(surface.tri)[surface.tri.find_simplex(squeezed)]] = np.nan
    inside = np.flatnonzero(np.isfinite(values))
    if not len(inside):
        return None
    distances = tree.query(wanted[inside])[0]
    if blank_m is None:
        gap = min(1.5 * np.percentile(distances, 90), 0.15 * np.ptp(distinct, axis=0).max())
        blank_m = float(np.clip(gap, 2 * spacing, _MOST_SPACINGS * spacing))
    values[inside[distances > blank_m]] = np.nan
    if np.isnan(values).all():
        return None
    return PotentialGrid(eastings, northings, values.reshape(len(northings), -1), blank_m)


def _slivers(triangles: Delaunay) -> Flags:
    """Return the flat triangles along the rim, which join readings past those between them."""
    corners = triangles.points[triangles.simplices] @ [1, 1j]
    turns = (np.roll(corners, 1, axis=1) - corners) / (np.roll(corners, -1, axis=1) - corners)
    return np.abs(np.angle(turns, deg=True)).max(axis=1) > _FLAT_DEG
