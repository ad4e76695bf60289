"""Bodies that stand for the regions within an isosurface of a grid."""

import math
from typing import Any

import geopandas
import numpy as np
import shapely
from contourpy import contour_generator
from scipy import ndimage

from mtgis.base.arrays import Flags, Floats
from mtgis.errors import DataError, UsageError, notify
from mtgis.model.bodies import Body, Drawn
from mtgis.model.body_file import NUMBERS, body_of
from mtgis.model.body_layers import body_layers
from mtgis.model.grid import GridModel
from mtgis.model.seating import with_sea
from mtgis.model.slices import AnyCrs, map_crs

_MOST_BODIES, _FEWEST_CELLS = 12, 4
#: A steeper body is upright.
_UPRIGHT_DEG = 80
#: What fills more than this share of the core's rock at a depth is a layer, and no body.
_LAYER_SHARE = 0.9


def isosurface_bodies(
    model: GridModel, resistivity: float, crs: AnyCrs = None
) -> dict[str, geopandas.GeoDataFrame]:
    """Return the layers `bodies` and `faults`, with a prism for each region beyond a resistivity.

    Below the median of the grid's core these are its conductors, and above it its resistors. A
    prism has the outline of its region's widest layer, and its volume, dip and mean conductivity.
    """
    if not 0 < resistivity < math.inf:
        raise UsageError("the resistivity must be positive")
    model, grid = with_sea(model), model.grid
    placement, (low, high) = model.placed(), grid.core
    inner = [(centres > low[n]) & (centres < high[n]) for n, centres in enumerate(grid.centres[:2])]
    is_rock = (np.arange(grid.shape[2]) >= model.ground[:, :, None]) & np.outer(*inner)[:, :, None]
    sign = 1 if resistivity > np.median(model.resistivity[is_rock]) else -1
    excess = np.where(is_rock, sign * np.log(model.resistivity / resistivity), -1)
    is_layer = (excess > 0).sum(axis=(0, 1)) > _LAYER_SHARE * is_rock.sum(axis=(0, 1))
    if is_layer.any():
        top, bottom = grid.edges[2][:-1][is_layer][0], grid.edges[2][1:][is_layer][-1]
        notify(f"layers that span the grid, between {top:.0f} and {bottom:.0f} m, are no bodies")
        excess[:, :, is_layer] = -1
    labels, count = ndimage.label(excess > 0)
    sizes = np.bincount(labels.ravel())[1:]
    kept = [
        n + 1 for n in np.argsort(-sizes, kind="stable")[:_MOST_BODIES] if sizes[n] >= _FEWEST_CELLS
    ]
    if not kept:
        least, most = np.sort(model.resistivity[is_rock])[[0, -1]]
        cause = f"no region of {_FEWEST_CELLS} cells lies beyond {resistivity:g} Ω m"
        raise DataError(
            f"{cause}; the rock has {least:.3g} to {most:.3g} Ω m", next(iter(model.sources), None)
        )
    if count > len(kept):
        notify(f"{count - len(kept)} smaller regions are left out")
    noun = "Resistor" if sign > 0 else "Conductor"
    bodies = [
        _prism(f"{noun} {n}", model, excess, labels == label) for n, label in enumerate(kept, 1)
    ]
    return body_layers(bodies, placement, map_crs(model, crs))


def _prism(name: str, model: GridModel, excess: Floats, inside: Flags) -> Body:
    grid, cells, placement = model.grid, np.nonzero(inside), model.placed()
    volumes = grid.column_areas[cells[:2]] * grid.depth_m[cells[2]]
    places = np.array([centres[index] for centres, index in zip(grid.centres, cells, strict=True)])
    k = int((np.bincount(cells[2], volumes, grid.shape[2]) / grid.depth_m).argmax())
    outline = _contour(model, np.where(inside[:, :, k], excess[:, :, k], -np.abs(excess[:, :, k])))
    middle, moments = places @ volumes / volumes.sum(), np.cov(places, aweights=volumes, ddof=0)
    # Between a layer's top and bottom the depth varies too.
    slope = moments[:2, 2] / (
        moments[2, 2] + grid.depth_m[cells[2]] ** 2 @ volumes / volumes.sum() / 12
    )
    dip = round(math.degrees(math.atan2(1, np.hypot(*slope))))
    thickness = volumes.sum() / outline.area
    top = max(middle[2] - thickness / 2, grid.edges[2][cells[2].min()])
    values = dict.fromkeys(NUMBERS, math.nan) | {
        "top_m": round(top),
        "bottom_m": round(top) + math.ceil(thickness),
        "resistivity": float(f"{volumes.sum() / np.sum(volumes / model.resistivity[cells]):.3g}"),
    }
    if dip < _UPRIGHT_DEG:
        azimuth = (
            math.degrees(math.atan2(slope[1], slope[0])) + placement.x_axis(middle[None, :2])[0][0]
        )
        values |= {"dip_deg": max(dip, 1), "dip_azimuth_deg": round(azimuth) % 360}
        outline = shapely.transform(
            outline, lambda points: points + slope * (top - grid.centres[2][k])
        )
    return body_of(name, Drawn(outline, values, ""), outline, placement)


def _contour(model: GridModel, excess: Floats) -> shapely.Geometry:
    """Return where a layer is above 0, with few enough corners to be edited."""
    x, y = model.grid.centres[:2]
    contours: Any = contour_generator(x, y, excess.T, fill_type="OuterOffset")
    points, offsets = contours.filled(0, np.inf)
    rings = (np.split(own, ends[1:-1]) for own, ends in zip(points, offsets, strict=True))
    outline = shapely.union_all([shapely.Polygon(own[0], own[1:]).buffer(0) for own in rings])
    return outline.simplify(min(np.diff(x).min(), np.diff(y).min()) / 8)
