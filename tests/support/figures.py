"""What a map figure holds, in pixels."""

import numpy as np
import shapely
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.collections import PolyCollection
from matplotlib.text import Text


def texts(figure):
    return {text.get_text() for text in figure.findobj(Text)}


def words(figure):
    """Return all that is written around the panels, as one text."""
    return " ".join(text.get_text() for text in figure.axes[0].texts)


def outlines(figure, kind, panel=1):
    """Return the vertices of each area, ray or arrow, the topmost collection first."""
    axes = figure.axes[panel]
    found = [c for c in axes.collections if c.get_gid() == kind and isinstance(c, PolyCollection)]
    return [axes.transData.transform(path.vertices) for c in found[::-1] for path in c.get_paths()]


def shapes(figure, kind, panel=1):
    return np.array(
        [shapely.make_valid(shapely.Polygon(each)) for each in outlines(figure, kind, panel)]
    )


def arrow_ends(figure):
    """Return the tail and the tip of each arrow, the real ones first."""
    return [((each[0] + each[6]) / 2, each[3]) for each in outlines(figure, "arrow")]


def name_boxes(figure):
    renderer = FigureCanvasAgg(figure).get_renderer()
    names = [text for text in figure.axes[1].texts if text.get_gid() == "name"]
    return {t.get_text(): shapely.box(*t.get_window_extent(renderer).extents) for t in names}


def bar_numbers(figure, heading):
    """Return the numbers of the colour bar below a heading."""
    written = [text.get_text().replace("−", "-") for text in figure.axes[0].texts]
    numbers = []
    for text in written[written.index(heading) + 1 :]:
        if not text.lstrip("-").replace(".", "").isdigit():
            break
        numbers.append(float(text))
    return numbers
