"""Shapely geometries as matplotlib paths."""

import numpy as np
import shapely
from matplotlib.path import Path

from mtgis.figures.view import View
from mtgis.geo.glyphs import Geometries


def line_path(lines: Geometries, view: View) -> Path:
    """Return one path of all these lines or multi-lines."""
    coordinates, owner = shapely.get_coordinates(shapely.get_parts(lines), return_index=True)
    codes = np.where(np.diff(owner, prepend=-1), Path.MOVETO, Path.LINETO)
    return Path(view.on_page(coordinates), codes)


def area_path(polygons: Geometries, view: View) -> Path:
    """Return one path of all these polygons, in which their holes stay open."""
    # Normalising winds shells and holes in opposite senses.
    rings = shapely.get_rings(shapely.normalize(shapely.get_parts(polygons)))
    path = line_path(rings, view)
    codes = np.array(path.codes)
    codes[np.roll(codes == Path.MOVETO, -1)] = Path.CLOSEPOLY
    return Path(path.vertices, codes)
