"""The profile file: layers, blocks, the ground, a place on the map, and stations."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from mtgis.base.files import PathLike
from mtgis.base.manifest import read_manifest
from mtgis.errors import CombinedError, DataError, UsageError
from mtgis.forward.profile.blocks import FAR_M, Block, BlockEarth
from mtgis.forward.profile.modem_model import read_modem_model
from mtgis.forward.profile.section import ResistivitySection
from mtgis.forward.strike_surveys import strike_settings
from mtgis.geo.placement import Placement
from mtgis.model.description import layer_tables
from mtgis.model.settings import Settings

_ROCK = ("resistivity", "anisotropy_deg")


@dataclass(frozen=True, eq=False)
class ProfileModel:
    """A 2D earth. The `placement` has X along the strike, and Y to its right.

    `profile_m` are stations on the Y axis, and `reading` holds the arguments of `read_survey`. Ey
    is level, unless it is taken `e_along_slope`, as by a dipole that is laid out with a tape.
    """

    earth: BlockEarth | ResistivitySection
    strike_deg: float = 0.0
    placement: Placement | None = None
    profile_m: Sequence[float] = ()
    periods: Sequence[float] | None = None
    reading: Mapping[str, Any] = field(default_factory=dict)
    source: Path | None = None
    e_along_slope: bool = False


def read_profile(path: PathLike, overrides: Mapping[str, Any] | None = None) -> ProfileModel:
    """Read a profile file, a section's GeoPackage, or a 2D model of ModEM.

    `overrides` are by dotted key, as for `read_model`; the last two kinds take those of ``survey``.
    """
    path = Path(path)
    if path.suffix.lower() != ".toml":
        section, top = _gridded(path), Settings.of({}, path, "", overrides or {})
        top.allow(("survey",))
        keys = strike_settings(top, top, section.strike_deg)
        keys["placement"] = section.placement
        if top.problems:
            raise CombinedError(top.problems)
        return ProfileModel(section, section.strike_deg, **keys)
    top = Settings.read(path, overrides or {})
    if "grid" in top.values:
        raise DataError(
            "it is a 3D model; make a profile file of it with 'mtgis profile cut'", path
        )
    top.allow(("format", "crs", "background", "profile", "block", "survey"))
    table = top.table("profile")
    table.allow(("origin", "strike_deg", "ground_m", "datum_m"))
    strike, datum = table.number("strike_deg", 0), table.number("datum_m", 0)
    keys = strike_settings(top, table, strike, ["e_along_slope"])
    along_slope = bool(top.table("survey").get("e_along_slope", bool, "true or false"))
    blocks = [
        _block(layer, shapely.box(-FAR_M, np.nan_to_num(depth), FAR_M, FAR_M))
        for layer, depth in layer_tables(top, ("top_m", *_ROCK))
    ]
    for index, entry in enumerate(top.items("block", dict, "tables that begin with [[block]]")):
        block = top.inner(entry, "block", index)
        block.allow(("name", "distance_m", "depth_m", "polygon_m", *_ROCK))
        blocks.append(_block(block, _outline(block)))
    ground = _points(table, "ground_m", "[distance, elevation]")
    if np.any(np.diff([distance for distance, _ in ground]) <= 0):
        table.problem("ground_m", "must have rising distances")
    if top.problems:
        raise CombinedError(top.problems)
    earth = BlockEarth(list(filter(None, blocks)), ground, datum)
    return ProfileModel(earth, strike, **keys, e_along_slope=along_slope)


def _gridded(path: Path) -> ResistivitySection:
    if path.suffix.lower() != ".gpkg":
        return read_modem_model(path)
    entry = read_manifest(path).get("section_cells")
    if entry is None:
        raise DataError("it holds no section from 'mtgis profile invert'", path)
    return ResistivitySection.from_entry(entry["section"]).moved(entry.get("origin_m", 0))


def _block(table: Settings, outline: shapely.Geometry | None) -> Block | None:
    values = table.items("resistivity", int | float, "a number, or a list of three", needed=True)
    angles = table.items("anisotropy_deg", int | float, "[strike, dip, slant]") or (0, 0, 0)
    name = table.get("name", str, "a text") or ""
    if values and not (len(values) in (1, 3) and all(0 < value < 1e30 for value in values)):
        given = ", ".join(map("{:g}".format, values)) + f" ({name})" * bool(name)
        table.problem("resistivity", f"must be one positive number or three, not {given}")
    elif values and outline is not None:
        try:
            return Block(outline, values, angles, name)
        except UsageError as error:
            table.problem(None, f"is unfit: {error}")
    return None


def _outline(table: Settings) -> shapely.Geometry | None:
    if "polygon_m" in table.values:
        corners = _points(table, "polygon_m", "[distance, depth]")
        if table.values.keys() & {"distance_m", "depth_m"}:
            table.problem("polygon_m", "and distance_m with depth_m both give its shape; keep one")
        elif 0 < len(corners) < 3:
            table.problem("polygon_m", "needs at least three corners")
        return shapely.Polygon(corners) if len(corners) > 2 else None
    ends = []
    for key in ("distance_m", "depth_m"):
        pair = table.items(key, int | float, "[from, to]", needed=True)
        if len(pair) == 2 and pair[0] < pair[1]:
            ends.append(np.clip(pair, -FAR_M, FAR_M))
        elif pair:
            table.problem(key, "must be [from, to], the smaller first")
    return shapely.box(*np.transpose(ends).ravel()) if len(ends) == 2 else None


def _points(table: Settings, key: str, pair: str) -> list[list[float]]:
    points = table.items(key, list, f"a list of {pair}")
    if all(
        len(point) == 2 and all(type(each) in (int, float) and abs(each) < 1e8 for each in point)
        for point in points
    ):
        return points
    table.problem(key, f"must be a list of {pair} in m")
    return []
