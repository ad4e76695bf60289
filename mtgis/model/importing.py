"""Read a grid file, and find its place on the map."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from pyproj import CRS

from mtgis.base import limits
from mtgis.base.files import PathLike, read_input
from mtgis.base.progress import Progress
from mtgis.errors import DataError, UsageError, notify, warn
from mtgis.geo.crs import parse_crs
from mtgis.geo.placement import Placement
from mtgis.model.description import read_model
from mtgis.model.filling import fill_grid
from mtgis.model.georeference import fitted_placement
from mtgis.model.grid import GridModel
from mtgis.model.grid_files.cells import LAYOUTS
from mtgis.model.grid_files.side_file import side_file, with_side_file
from mtgis.model.grid_files.text_reader import GridFile, read_grid_file
from mtgis.survey.formats import read_records


def is_model_file(path: PathLike) -> bool:
    """Return whether a file describes a model, and does not hold a grid."""
    return Path(path).suffix.lower() == ".toml"


def load_grid(
    path: PathLike,
    *,
    overrides: Mapping[str, Any] | None = None,
    fill: str | None = None,
    refine: int = 1,
    progress: Progress | None = None,
    **placing: Any,
) -> GridModel:
    """Return the grid of either kind of file, with each cell split by `refine`.

    A model file is read with the `overrides`, and filled. A grid file is read with the `placing`
    arguments of `read_grid`.
    """
    if refine < 1:
        raise UsageError("a cell must be split by at least 1")
    if is_model_file(path):
        return fill_grid(read_model(path, overrides), fill, refine, progress)
    return read_grid(path, **placing).refined(refine)


def read_grid(
    path: PathLike,
    *,
    data: PathLike | None = None,
    crs: str | int | CRS | None = None,
    origin: Sequence[float] | None = None,
    format: str | None = None,
    rotation_deg: float | None = None,
) -> GridModel:
    """Read a ``modem``, ``mackie``, ``mackie-codes`` or ``winglink`` grid.

    Its place comes from the first of these that there is: `data`, `origin`, its side file, and
    a WinGLink file's own coordinates. Without any, its `placement` is None.

    Parameters
    ----------
    data
        Its ModEM data file, to whose stations the place is fitted.
    crs
        That of `origin` or of WinGLink's coordinates, and the first to be tried for `data`.
    origin
        The easting and northing of X = Y = 0.
    format
        Needed only where the content leaves it open.
    rotation_deg
        The X axis, clockwise from the grid north of `crs`, in place of the file's rotation.
    """
    if format not in (None, *LAYOUTS):
        raise UsageError(f"the format must be one of {', '.join(LAYOUTS)}")
    if data is not None and origin is not None:
        raise UsageError("give the data file or the origin, not both")
    if rotation_deg is not None and (data is not None or not abs(rotation_deg) <= 360):
        raise UsageError(
            "the rotation is from -360 to 360, and goes with the origin, not the data file"
        )
    projected = None if crs is None or str(crs).lower() in ("utm", "gk") else parse_crs(crs)
    if origin is not None and not (projected and projected.is_projected):
        raise UsageError("an origin needs its projected CRS, such as --crs EPSG:31468")
    projected = projected if projected and projected.is_projected else None
    path = Path(path)
    file = read_grid_file(path, format)
    model = GridModel(file.grid, file.resistivity, datum_m=file.datum_m, sources=(path,))
    if side_file(path).exists():
        model = with_side_file(model, side_file(path))
    if data is not None:
        placement = _from_data(model, Path(data), projected)
        return replace(model, placement=placement, sources=(path, Path(data)))
    if projected and (origin is not None or (file.anchor and model.placement is None)):
        if rotation_deg is None:
            rotation_deg = _stated_rotation(file, path, side_file(path).exists())
        placement = _from_coordinates(file, projected, origin, rotation_deg, path)
        return replace(model, placement=placement)
    if rotation_deg is not None:
        raise UsageError("a rotation needs the origin and its CRS too")
    return model


def _from_data(model: GridModel, path: Path, crs: CRS | None) -> Placement:
    records = read_records(read_input(path, limits.SURVEY_BYTES), str(path))
    if not records or records[0].layout is None:
        raise DataError("this is no ModEM data file", path)
    crs = model.placement.crs if model.placement else crs
    placement = fitted_placement(records, records[0].layout, model.grid, crs)
    positions = np.array([(record.model_north_m, record.model_east_m) for record in records])
    if outside := int(np.sum(~model.grid.columns_of(positions)[2])):
        warn(f"{outside} stations of {path} are outside the grid; do the files belong together?")
    return placement


def _stated_rotation(file: GridFile, path: Path, has_side_file: bool) -> float:
    """ModEM ignores a grid's rotation, so its writers never had to agree on the sign."""
    title, stated = file.title.lower(), file.rotation_deg
    if not stated or file.anchor or has_side_file or "mtgis" in title:
        return stated
    taken = -stated if "mtpy" in title else stated
    cause = "MTpy, which the first line names, writes" if "mtpy" in title else "but MTpy writes"
    warn(
        f"{path}: the file's rotation is {stated:g}°, and X is taken to point {taken:g}° clockwise "
        f"from grid north; {cause} the opposite sign. Its data file settles that, with --data in "
        f"place of --origin; or give the angle, such as --rotation {-taken:g}"
    )
    return taken


def _from_coordinates(
    file: GridFile, crs: CRS, origin: Sequence[float] | None, rotation_deg: float, path: Path
) -> Placement:
    position, point = np.zeros(2), np.array(origin, dtype=float)
    if origin is None and file.anchor:
        position, point = file.anchor[0], file.anchor[1] / crs.axis_info[0].unit_conversion_factor
        notify(
            "WinGLink's position is taken for the north-west corner of its block, and its rotation "
            "as clockwise. Neither is documented: check the result against the stations"
        )
    placement = Placement.turned(crs, point, rotation_deg)
    if placement.projection.far_outside(*placement.geographic_origin).any():
        raise DataError(f"{point[0]:.0f}, {point[1]:.0f} lies far outside {crs.name}", path)
    return replace(placement, origin=point - position @ placement.steps)
