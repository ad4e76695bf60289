"""Write UBC-GIF and VTK meshes, whose axes are east, north and up."""

from pathlib import Path

import numpy as np

from mtgis.base.arrays import Floats
from mtgis.base.progress import Progress, tracked
from mtgis.errors import UsageError, notify
from mtgis.model.grid import GridModel
from mtgis.model.grid_files.cells import numbers_line, rows_text
from mtgis.model.grid_files.text_writers import VALUE_STYLE

_UPRIGHT = np.array([[0.0, 1.0], [1.0, 0.0]])


def _map_origin(model: GridModel) -> Floats | None:
    """Return the origin's easting and northing, if the grid's axes are the CRS's, in metres."""
    placement = model.placement
    if placement is None or not np.allclose(placement.steps, _UPRIGHT, rtol=0, atol=1e-9):
        return None
    return placement.origin


def write_ubc(model: GridModel, path: Path, progress: Progress | None) -> None:
    """Write the mesh as ``.msh``, the resistivities, and the conductivities as ``.con``."""
    grid, origin = model.grid, _map_origin(model)
    if origin is None:
        notify("a UBC mesh cannot be turned, so it is in the grid's own Y and X; see the side file")
        origin = np.zeros(2)
    corner = (*(origin + grid.corner[1::-1]), model.datum_m - grid.corner[2])
    widths = (grid.east_m, grid.north_m, grid.depth_m)
    mesh = path if path.suffix.lower() == ".msh" else path.with_suffix(".msh")
    mesh.write_text("".join(map(numbers_line, (map(len, widths), corner, *widths))), newline="\n")
    values = path.with_suffix(".mod") if path.suffix.lower() in (".msh", ".con") else path
    with values.open("wb") as resistivities, path.with_suffix(".con").open("wb") as conductivities:
        for i in tracked(range(grid.shape[0]), "Writing", progress):
            column = model.resistivity[i].reshape(-1, 1)
            resistivities.write(rows_text(column, VALUE_STYLE))
            conductivities.write(rows_text(1 / column, VALUE_STYLE))


def write_vtk(model: GridModel, path: Path, progress: Progress | None) -> None:
    """Write legacy binary VTK in the CRS: a rectilinear grid, or a structured one if turned."""
    if path.suffix.lower() in (".vtr", ".vts", ".vtu"):
        raise UsageError(f"the file is legacy VTK, which programs expect as {path.stem}.vtk")
    (x, y, depths), origin = model.grid.edges, _map_origin(model)
    elevations = model.datum_m - depths[::-1]
    kind = "STRUCTURED" if origin is None and model.placement else "RECTILINEAR"
    with path.open("wb") as file:

        def add(text: str, values: Floats | None = None) -> None:
            file.write(f"{text}\n".encode())
            if values is not None:
                file.write(values.astype(">f8").tobytes() + b"\n")

        add(f"# vtk DataFile Version 3.0\nResistivity in ohm m\nBINARY\nDATASET {kind}_GRID")
        add(f"DIMENSIONS {len(y)} {len(x)} {len(elevations)}")
        if kind == "STRUCTURED":
            placement = model.placed()
            plan = placement.to_map(np.stack(np.meshgrid(x, y, indexing="ij"), -1).reshape(-1, 2))
            add(f"POINTS {len(plan) * len(elevations)} double")
            for level in elevations / placement.crs.axis_info[0].unit_conversion_factor:
                file.write(np.insert(plan, 2, level, axis=1).astype(">f8").tobytes())
            add("")
        else:
            east, north = np.zeros(2) if origin is None else origin
            for name, edges in zip("XYZ", (east + y, north + x, elevations), strict=True):
                add(f"{name}_COORDINATES {len(edges)} double", edges)
        add(f"CELL_DATA {model.resistivity.size}")
        add("SCALARS resistivity double 1\nLOOKUP_TABLE default")
        for k in tracked(range(len(depths) - 1), "Writing", progress):
            file.write(model.resistivity[:, :, -1 - k].astype(">f8").tobytes())
        add("")
