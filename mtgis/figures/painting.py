"""Shapes and small drawings on matplotlib's axes, and the look that all figures share."""

from typing import Any

import numpy as np
import shapely
from matplotlib.axes import Axes
from matplotlib.patches import Polygon
from matplotlib.path import Path
from matplotlib.patheffects import withStroke

from mtgis.cartography.drawing import DASHES, Drawing
from mtgis.cartography.palette import INK
from mtgis.geo.glyphs import Geometries

#: The points in a mm.
MM = 72 / 25.4
HALO = [withStroke(linewidth=1.6, foreground="white")]
STYLE: Any = {
    "font.size": 8,
    "axes.titlesize": 9,
    "axes.linewidth": 0.6,
    "xtick.labelsize": 7,
    "ytick.labelsize": 7,
    "text.parse_math": False,  # a $ in a name is text
    "text.usetex": False,
    "pdf.fonttype": 42,
}


def line_style(dashes: str) -> Any:
    """Return matplotlib's name for some dashes."""
    return (0, DASHES[dashes]) if DASHES[dashes] else "-"


def paint(axes: Axes, drawing: Drawing) -> None:
    """Paint a drawing on axes that count mm, and downward."""
    for shape in drawing.shapes:
        points = np.array([(z.real, z.imag) for z in map(complex, shape.points)])
        look: dict[str, Any] = {"fc": shape.fill or "none", "ec": shape.stroke or "none"}
        look |= {"lw": MM * shape.width, "ls": line_style(shape.dashes), "joinstyle": "round"}
        axes.add_artist(Polygon(points, closed=bool(shape.fill), **look))
    for place, text, size, align, bold in drawing.texts:
        look = {"ha": ("left", "center", "right")[round(2 * align)], "va": "baseline", "color": INK}
        look |= {"size": MM * size, "weight": "bold" if bold else "normal"}
        axes.text(place.real, place.imag + 0.36 * size, text, **look)


def line_path(lines: Geometries) -> Path:
    """Return one path of all these lines or multi-lines."""
    coordinates, owner = shapely.get_coordinates(shapely.get_parts(lines), return_index=True)
    return Path(coordinates, np.where(np.diff(owner, prepend=-1), Path.MOVETO, Path.LINETO))


def area_path(polygons: Geometries) -> Path:
    """Return one path of all these polygons, in which their holes stay open."""
    # Normalising winds shells and holes in opposite senses.
    path = line_path(shapely.get_rings(shapely.normalize(shapely.get_parts(polygons))))
    codes = np.array(path.codes)
    codes[np.roll(codes == Path.MOVETO, -1)] = Path.CLOSEPOLY
    return Path(path.vertices, codes)
