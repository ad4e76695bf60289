"""Cut a 3D model's bodies along a line, and write the cut as a profile file."""

import json
from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import shapely
from shapely.affinity import affine_transform

from mtgis.base.arrays import Floats
from mtgis.base.files import PathLike
from mtgis.base.staging import write_text
from mtgis.errors import DataError, UsageError, listed, notify, warn
from mtgis.forward.profile.blocks import FAR_M, Block, BlockEarth
from mtgis.forward.profile.description import ProfileModel, read_profile
from mtgis.geo.crs import crs_text
from mtgis.geo.placement import Placement
from mtgis.geo.section_line import SectionLine, is_wkt
from mtgis.model.bodies import Body
from mtgis.model.description import Model, read_model
from mtgis.model.settings import Settings
from mtgis.model.topography import ground_along

#: The plane of a cut leans by this much against a body's sides, so that it meets them in an area.
_LEAN = 1e-7
_GROUND_POINTS = 201


def cut_model(model: Model, line: PathLike | shapely.Geometry) -> ProfileModel:
    """Return the 2D earth under a line, which is taken straight from its start to its end.

    The strike is at right angles to it. Lamellae become anisotropy.
    """
    course = SectionLine.read(line)
    projection, places = model.placement.projection, course.at(np.array([0, course.length_m]))
    start, end = projection.to_map(*places)
    north, east = Placement.to_true_north(projection, start).from_map(end[None])[0]
    length, strike = float(np.hypot(north, east)), float(np.degrees(np.arctan2(east, north)) - 90)
    if length < 0.99 * course.length_m:
        warn("the line bends; the cut runs straight from its start to its end")
    if length < 1:
        raise UsageError("the line ends where it starts")
    strike = round(strike % 360, 6)
    return _cut(model, Placement.to_true_north(projection, start, strike), strike, length)


def read_across(
    path: Path, placement: Placement | None, strike_deg: float, length_m: float
) -> ProfileModel:
    """Return a 2D model's file, or the cut through a 3D model file along a placement's Y axis."""
    if path.suffix.lower() != ".toml" or "grid" not in Settings.read(path, {}).values:
        return read_profile(path)
    if placement is None:
        raise DataError("a 3D model can be cut only under stations that have positions", path)
    return replace(_cut(read_model(path), placement, strike_deg, length_m), source=path)


def _cut(model: Model, placement: Placement, strike_deg: float, length_m: float) -> ProfileModel:
    ends = placement.to_geographic(np.array([(0, 0), (0, length_m)]))
    start, end = model.placement.from_geographic(*ends)
    along = (end - start) / length_m
    blocks = [
        Block.layer(max(layer.top_m, -FAR_M), *_rock(layer, along)) for layer in model.background
    ]
    ground, topography = np.empty((0, 2)), model.topography
    if topography:
        distances = np.linspace(-0.1, 1.1, _GROUND_POINTS) * length_m
        ground = np.column_stack(
            [distances, ground_along(topography.elevation, distances, placement)]
        )
    for body in model.bodies:
        shape = _outline(body, start, along)
        if topography and body.follows_ground:
            shape = _draped(shape, distances, topography.datum_m - ground[:, 1])
        parts = shapely.get_parts(shape)
        pieces = [piece for part in parts if part.area > 1e-3 for piece in _without_holes(part)]
        blocks += [Block(piece, *_rock(body, along), body.name) for piece in pieces]
    if missed := {body.name for body in model.bodies} - {block.name for block in blocks}:
        notify(f"the line misses {listed(sorted(missed))}")
    if topography and topography.sea and ground[:, 1].min() < 0:
        bed = shapely.Polygon([*ground, (distances[-1], 1e5), (distances[0], 1e5)])
        water = shapely.clip_by_rect(bed, -FAR_M, -FAR_M, FAR_M, 0)
        water = affine_transform(water, (1, 0, 0, -1, 0, topography.datum_m))
        blocks += [
            Block(part, topography.sea_resistivity, name="sea") for part in shapely.get_parts(water)
        ]
        ground[:, 1] = np.maximum(ground[:, 1], 0)
    earth = BlockEarth(blocks, ground.tolist(), topography.datum_m if topography else 0.0)
    return ProfileModel(earth, strike_deg, placement, periods=model.data.periods)


def _outline(body: Body, start: Floats, along: Floats) -> shapely.Geometry:
    """Return a body in distance and depth.

    The point at distance t, and d below the top, lies in it if start + t along - d slope lies in
    its outline. That map is affine, and so the cut is the outline in other axes, within a strip.
    """
    slope, aside = np.zeros(2) if body.slope is None else body.slope, along[::-1] * (1, -1)
    slope = slope + _LEAN * aside if abs(slope @ aside) < _LEAN else slope
    axes = np.linalg.inv(np.array([along, -slope]))
    shape = shapely.transform(
        body.outline, lambda points: (points - start) @ axes + (0, body.top_m)
    )
    strip = shapely.box(-1e8, body.top_m, 1e8, body.bottom_m)
    return shapely.set_precision(shapely.intersection(shapely.make_valid(shape), strip), 0.01)


def _draped(shape: shapely.Geometry, distances: Floats, ground_m: Floats) -> shapely.Geometry:
    """Return a shape whose depths count from the ground, with depths from the datum."""

    def lowered(points: Floats) -> Floats:
        return points + np.outer(np.interp(points[:, 0], distances, ground_m), (0, 1))

    dense = shapely.segmentize(shape, float(distances[1] - distances[0]))
    return shapely.make_valid(shapely.transform(dense, lowered))


def _without_holes(polygon: shapely.Polygon) -> Iterator[shapely.Polygon]:
    """Yield pieces that a file can hold, by cutting through each hole."""
    if not polygon.interiors:
        yield polygon
        return
    through = shapely.Polygon(polygon.interiors[0]).point_on_surface().x
    for side in (-1e8, 1e8):
        for part in shapely.get_parts(polygon.intersection(shapely.box(side, -1e8, through, 1e8))):
            yield from _without_holes(part) if part.area else ()


def _rock(body: Body, along: Floats) -> tuple[list[float], list[float]]:
    """Return the principal resistivities and their angles. Lamellae are upright sheets."""
    sheets = body.lamellae
    if sheets is None:
        return [body.resistivity], [0.0, 0.0, 0.0]
    across = sheets.share * sheets.resistivity + (1 - sheets.share) * body.resistivity
    turn = np.angle(complex(*sheets.normal) / complex(*along), deg=True)
    parallel = 1 / body.mean_conductivity
    return [parallel, across, parallel], [float((turn + 90) % 180 - 90), 0.0, 0.0]


def write_cut(
    model: PathLike,
    line: PathLike | shapely.Geometry,
    path: PathLike,
    overrides: Mapping[str, Any] | None = None,
) -> ProfileModel:
    """Write the `cut_model` of a 3D model file as a profile file, and return it."""
    whole = read_model(model, overrides)
    cut, count = cut_model(whole, line), len(whole.background)
    earth, place = cut.earth, cut.placement
    assert isinstance(earth, BlockEarth) and place
    lines = [f"crs = {json.dumps(crs_text(place.crs))}", "background = ["]
    for index, layer in enumerate(earth.blocks[:count]):
        keys = [f"top_m = {layer.outline.bounds[1] if index else 0:.10g}", *_rock_keys(layer)]
        lines.append(f"  {{ {', '.join(keys)} }},")
    lines += ["]", "", "[profile]", f"origin = {place.origin.round(3).tolist()}"]
    lines.append(f"strike_deg = {cut.strike_deg}")
    if len(earth.ground_m):
        lines += [
            f"datum_m = {earth.datum_m}",
            f"ground_m = {np.round(earth.ground_m, 2).tolist()}",
        ]
    for block in earth.blocks[count:]:
        corners = shapely.get_coordinates(block.outline)[:-1].round(2).tolist()
        lines += ["", "[[block]]", f"name = {json.dumps(block.name, ensure_ascii=False)}"]
        lines += [f"polygon_m = {corners}", *_rock_keys(block)]
    lines += ["", "[survey]", *[f"periods = {list(cut.periods or ())}"] * bool(cut.periods)]
    keep = [
        *whole.sources,
        *([Path(line)] if isinstance(line, str | Path) and not is_wkt(line) else []),
    ]
    write_text(path, "\n".join([*lines, ""]), keep)
    return cut


def _rock_keys(block: Block) -> list[str]:
    values = [float(f"{each:.6g}") for each in np.atleast_1d(block.resistivity)]
    if len(values) == 1:
        return [f"resistivity = {values[0]}"]
    angles = np.round(block.anisotropy_deg, 3).tolist()
    return [f"resistivity = {values}", f"anisotropy_deg = {angles}"]
