"""Write the grids of ModEM, Mackie's code and WinGLink."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mtgis.base.progress import Progress, tracked
from mtgis.base.version import __version__
from mtgis.errors import notify
from mtgis.model.grid import AIR, GridModel
from mtgis.model.grid_files.cells import LAYOUTS, numbers_line, rows_text

#: The layers of air that a solver is told to add above the grid.
_AIR_LAYERS = 10
#: ModEM's own air, in ohm m. Beside air cells that resist more, its electric fields go wrong.
_MODEM_AIR = 1e10
_MANY_CODES = 99
VALUE_STYLE = "%15.7E"


def write_modem(model: GridModel, path: Path, progress: Progress | None) -> None:
    """Write natural logarithms, which an inversion needs."""
    grid = model.grid
    head = f"# Written by mtgis {__version__}\n{_counts(grid.shape)} 0 LOGE\n{_widths(grid.widths)}"
    tail = "\n" + numbers_line(grid.corner) + _rotation(model)
    _write(path, "modem", head, np.log(_with_modems_air(model)), tail, progress)


def write_mackie(model: GridModel, path: Path, progress: Progress | None) -> None:
    """Write Mackie's format as ModEM reads it."""
    grid = model.grid
    head = f"{_counts(grid.shape)} {_AIR_LAYERS} VALUES\n{_widths(grid.widths)}"
    tail = f"WINGLINK\nmtgis\n1 1\n{numbers_line(grid.corner / 1000)}{_rotation(model)}"
    _write(path, "mackie", head, _with_modems_air(model), tail, progress)


def write_mackie_codes(model: GridModel, path: Path, progress: Progress | None) -> None:
    """Write a code for each distinct resistivity; code 0 is air."""
    air = model.air
    # Averages that differ in their last bits must not each take a code.
    values = np.where(air, AIR, model.resistivity).astype(np.float32)
    table = np.unique(values[~air])
    if len(table) > _MANY_CODES:
        notify(f"the grid needs {len(table)} codes; programs may allow fewer. --fill centre helps")
    codes = np.where(air, 0, np.searchsorted(table, values) + 1)
    head = f"{_counts(model.grid.shape)}\n{_widths(model.grid.widths)}"
    tail = " ".join(f"{value:.7g}" for value in (AIR, *table)) + "\n"
    _write(path, "mackie-codes", head, codes, tail, progress, f"%{len(str(len(table))) + 1}d")


def write_winglink(model: GridModel, path: Path, progress: Progress | None) -> None:
    """Write WinGLink's format, with the north-west corner of the first cell as its position."""
    grid, placement = model.grid, model.placed()
    widths = (grid.east_m, grid.north_m[::-1], grid.depth_m)
    head = f"{_counts(map(len, widths))} {_AIR_LAYERS} VALUES\n{_widths(widths)}"
    corner = placement.to_map(np.array([grid.edges[0][-1], grid.edges[1][0]]))
    corner_km = corner * placement.crs.axis_info[0].unit_conversion_factor / 1000
    tail = f"WINGLINK\nmtgis\n1 1\n{numbers_line(corner_km)}{_rotation(model)}"
    tail += numbers_line([(model.datum_m - grid.corner[2]) / 1000])
    _write(path, "winglink", head, model.resistivity, tail, progress)


def _with_modems_air(model: GridModel) -> NDArray[Any]:
    return np.minimum(model.resistivity, _MODEM_AIR)


def _counts(counts: Iterable[int]) -> str:
    return " ".join(map(str, counts))


def _widths(axes: Iterable[NDArray[Any]]) -> str:
    return "".join(map(numbers_line, axes))


def _rotation(model: GridModel) -> str:
    return numbers_line([model.placement.rotation_deg if model.placement else 0])


def _write(
    path: Path,
    format: str,
    head: str,
    cells: NDArray[Any],
    tail: str,
    progress: Progress | None,
    style: str = VALUE_STYLE,
) -> None:
    layers = LAYOUTS[format].stored(cells)
    with path.open("wb") as file:
        file.write(head.encode())
        for k in tracked(range(len(layers)), "Writing", progress):
            file.write(b"\n" if format == "modem" else b"%d\n" % (k + 1))
            file.write(rows_text(layers[k], style))
        file.write(tail.encode())
