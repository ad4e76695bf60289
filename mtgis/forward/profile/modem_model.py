"""ModEM's 2D model file: counts, widths, heights, a 0, and the resistivities row by row.

Its Y counts from the left edge, and its Z from the top. It holds no place on the map.
"""

import re
from pathlib import Path

import numpy as np

from mtgis.base import limits
from mtgis.base.arrays import Floats
from mtgis.base.decoding import decode
from mtgis.base.files import read_input
from mtgis.base.text import check_last_number, numbers
from mtgis.errors import DataError
from mtgis.forward.profile.mesh import ProfileMesh
from mtgis.forward.profile.section import ResistivitySection
from mtgis.model.grid import LEAST_AIR

_AIR = 1e10
#: The relief becomes a staircase of so many steps.
_FEWEST_STEPS, _MOST_STEPS = 10, 40


def read_modem_model(path: Path) -> ResistivitySection:
    """Return a section whose distances are the file's Y. Air on top becomes topography."""
    text, source = decode(read_input(path, limits.TABLE_BYTES)), str(path)
    heading, _, rest = text.lstrip().partition("\n")
    line = text.count("\n", 0, len(text) - len(text.lstrip())) + 1
    found = re.fullmatch(r"\s*(\d{1,6})[\s,]+(\d{1,6})[\s,]*([A-Za-z]\w*)?\s*", heading)
    if not found or min(int(found[1]), int(found[2])) < 2:
        cause = "a 2D model of ModEM begins with its numbers of columns and rows, as in 76 45 LOGE"
        raise DataError(cause, path, line)
    across, down, kind = int(found[1]), int(found[2]), (found[3] or "LINEAR").upper()
    limits.AXIS_CELLS.check(max(across, down), path, line)
    limits.PROFILE_CELLS.check(across * down, path, line)
    if kind not in ("LINEAR", "LOGE"):
        raise DataError(f"the values must be LINEAR or LOGE, not {kind}", path, line)
    values, last = numbers(rest, source, line + 1), text.rstrip().count("\n") + 1
    if len(values) != (count := across + down + 1 + across * down):
        cause = f"{across} × {down} cells need {count} numbers, and it has {len(values)}"
        raise DataError(cause, path, last)
    check_last_number(text, rest.split()[-min(across * down, 100) :], source, last)
    widths, heights, _, cells = np.split(values, np.cumsum([across, down, 1]))
    with np.errstate(over="ignore"):
        cells = (np.exp(cells) if kind == "LOGE" else cells).reshape(down, across)
    for what, own in (("width", widths), ("height", heights), ("resistivity", cells)):
        if len(unfit := np.argwhere(~((own > 0) & (own < np.inf)))):
            place = ", ".join(map(str, unfit[0] + 1))
            raise DataError(f"the {what} of cell {place} is not a positive number", path)
    distances, levels = (np.append(0, np.cumsum(sizes)) for sizes in (widths, heights))
    fine = np.flatnonzero(widths <= 1.5 * np.median(widths))
    first, end = distances[[fine[0], fine[-1] + 1]].tolist()
    extent = (first, end, (end - first) / 2)
    is_solid = cells < LEAST_AIR
    if not is_solid.any(axis=0).all():
        raise DataError("a column is all air", path)
    top, columns = is_solid.argmax(axis=0), np.arange(across)
    ground = _smoothed(distances, levels[top])
    mesh = ProfileMesh.draped(distances, ground, levels[top.min() :] - levels[top.min()])
    if np.any(np.diff(mesh.depths, axis=0) <= 0):
        raise DataError("it is too shallow for its topography", path)
    rows = np.maximum(np.searchsorted(levels[1:-1], mesh.centres[..., 1]), top)
    return ResistivitySection(mesh, cells[rows, columns], extent_m=extent)


def _smoothed(distances: Floats, stairs: Floats) -> Floats:
    """Return a ground through the middle of each step, as the steps' corners are not real."""
    edges = np.flatnonzero(np.diff(stairs)) + 1
    if not len(edges):
        return np.full(len(distances), stairs[0])
    places = distances[edges]
    beyond = np.diff(places)[[0, -1]] / 2 if len(edges) > 1 else np.diff(distances)[edges[[0, 0]]]
    middles = [places[0] - beyond[0], *(places[1:] + places[:-1]) / 2, places[-1] + beyond[1]]
    return np.interp(distances, middles, stairs[[0, *edges]])


def modem_model(section: ResistivitySection, stations: Floats) -> tuple[str, Floats]:
    """Return a section's file, and X, Y and Z of stations at some distances.

    Topography becomes a staircase under cells of air.
    """
    mesh, cells = section.mesh, section.resistivity
    levels = mesh.depths[:, mesh.depths[0].argmin()]
    if relief := np.ptp(mesh.depths[0]):
        step = np.clip(levels[1] - levels[0], relief / _MOST_STEPS, relief / _FEWEST_STEPS)
        stairs = levels[0] + step * np.arange(np.ceil(relief / step) + 1)
        levels = np.append(stairs, stairs[-1] + levels[1:] - levels[0])
        y, z = np.meshgrid(mesh.centres[0, :, 0], (levels[1:] + levels[:-1]) / 2)
        cells = np.where(z < mesh.middles[0], _AIR, section.resistivity_at(y, z))
    top = (cells[:, np.searchsorted(mesh.distances[1:-1], stations)] < _AIR).argmax(axis=0)
    # ModEM writes four digits of a width, which would move the cells from under the stations.
    widths = np.char.mod("%.4g", np.diff(mesh.distances)).astype(float)
    y = np.interp(stations, mesh.distances, np.append(0, np.cumsum(widths)))
    places = np.column_stack([0 * y, y, levels[top] - levels[0]])
    sizes = (" ".join(map("{:.9g}".format, each)) for each in (widths, np.diff(levels)))
    rows = (" ".join(map("{:.6E}".format, row)) for row in np.log(cells).tolist())
    return "\n".join([f"{cells.shape[1]} {len(cells)} LOGE", *sizes, "0", *rows, ""]), places
