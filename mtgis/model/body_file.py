"""Read the bodies from any vector file. The file is never written to."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import geopandas
import numpy as np
import pandas
import shapely

from mtgis.cartography.catalog import LAMELLA_KEYS
from mtgis.errors import DataError, UsageError, listed, notify, warn
from mtgis.geo.placement import Placement
from mtgis.geo.vectors import layer_names, read_vector
from mtgis.model.bodies import Body, Drawn, Lamellae, direction, free_of, lamella_problems

NEEDED = ("top_m", "bottom_m", "resistivity")
NUMBERS = (*NEEDED, "priority", *LAMELLA_KEYS, "dip_deg", "dip_azimuth_deg", "width_m")
TEXTS = ("depth_from", "free")
DATUM, GROUND = "datum", "ground"

#: New values by a body's name and then by column.
Changes = Mapping[str, Mapping[str, Any]]


def read_bodies(
    path: Path,
    layers: Sequence[str] | None,
    placement: Placement | None,
    changes: Changes,
    problems: list[DataError],
) -> list[Body]:
    """Return the bodies in the order of embedding, and add all that is wrong to `problems`.

    Without a placement, the bodies are only checked.
    """
    try:
        frames = _frames(path, layers)
    except DataError as error:
        problems.append(error)
        return []
    bodies, names = [], set()
    for layer, frame in frames.items():
        geometry = shapely.force_2d(frame.geometry.to_numpy())
        if frame.crs is None:
            cause = f"layer {layer} has no CRS; assign one in QGIS, or add the .prj file"
            problems.append(DataError(cause, path))
        elif placement is not None:
            geometry = placement.geometry_from_map(geometry, frame.crs)
        for (feature, row), shape in zip(_rows(frame).items(), geometry, strict=True):
            given = "" if pandas.isna(row["name"]) else str(row["name"]).strip()
            name = given or f"{layer} {feature}"
            names.add(name)
            place = f"layer {layer}, feature {feature}{f' ({given})' if given else ''}"
            cells = {**row, **changes.get(name, {})}
            values, unread = _numbers(cells)
            causes = [*unread.values(), *_problems(values, shape, set(unread))]
            depth_from, free = _choices(cells, causes)
            if not causes and (outline := outline_of(shape, values, f"{path}: {place}")).is_empty:
                causes = ["its geometry has no area"]
            problems += (DataError(f"{place}: {cause}", path) for cause in causes)
            if not causes and placement is not None and frame.crs is not None:
                body = body_of(name, Drawn(shape, values, depth_from), outline, placement)
                bodies.append(replace(body, free=free))
    if (unknown := changes.keys() - names) and not problems:
        raise UsageError(f"there is no body {listed(sorted(unknown))}; {path} has {listed(names)}")
    return sorted(bodies, key=lambda body: body.priority)


def _frames(path: Path, wanted: Sequence[str] | None) -> dict[str, geopandas.GeoDataFrame]:
    """Return the layers of bodies that have features: those named, or all with a body's column."""
    stored = layer_names(path)
    if absent := [name for name in wanted or () if name not in stored]:
        raise DataError(f"it has no layer {absent[0]!r}, but {listed(stored)}", path)
    frames = {}
    for name in wanted or stored:
        frame = read_vector(path, name, fid_as_index=True)
        if isinstance(frame, geopandas.GeoDataFrame):
            frames[name] = frame
    chosen = {
        name: frame
        for name, frame in frames.items()
        if wanted or any(_column(frame, key) for key in NEEDED) or len(frames) == 1
    }
    if not chosen:
        raise DataError(f"no layer has geometry and the columns {', '.join(NEEDED)}", path)
    chosen = {name: frame for name, frame in chosen.items() if len(frame)}
    for name, frame in chosen.items():
        if lacking := [key for key in NEEDED if not _column(frame, key)]:
            raise DataError(f"layer {name} has no column {' and no '.join(lacking)}", path)
    if not wanted and chosen.keys() - {"bodies", "faults"} and len(chosen) > 1:
        notify(f"{path}: the bodies of {listed(chosen)} are used; 'layers' chooses among them")
    return chosen


def _column(frame: pandas.DataFrame, key: str) -> str | None:
    """Return the column for a key, in any letter case, or as a Shapefile has cut it."""
    columns = {str(column).strip().lower(): column for column in frame.columns}
    return columns.get(key, columns.get(key[:10]))


def _rows(frame: geopandas.GeoDataFrame) -> dict[int, dict[str, Any]]:
    cells = {key: frame.get(_column(frame, key)) for key in ("name", *NUMBERS, *TEXTS)}
    return pandas.DataFrame(cells, index=frame.index).to_dict("index")


def _numbers(row: Mapping[str, Any]) -> tuple[dict[str, float], dict[str, str]]:
    """Return the numbers, which may be stored as text, and the causes for those that are none."""
    values, unread = {}, {}
    for key in NUMBERS:
        text = "" if pandas.isna(row[key]) else str(row[key]).strip()
        whole, comma, fraction = text.partition(",")
        # 1,500 may be either of two numbers; any other comma is a decimal one.
        decimal = comma and (len(fraction) != 3 or whole == "0")
        try:
            values[key] = float(f"{whole}.{fraction}" if decimal else text or "nan")
        except ValueError:
            values[key] = math.inf
        if math.isinf(values[key]):
            values[key], unread[key] = math.nan, f"{key} is {text[:40]!r}, which is no plain number"
    return values, unread


def _choices(row: Mapping[str, Any], causes: list[str]) -> tuple[str, frozenset[str]]:
    """Return `depth_from`, which may be empty, and what is `free`. Add faults to `causes`."""
    free = row["free"] if not isinstance(row["free"], list) else ",".join(map(str, row["free"]))
    depth_from, free = (
        "" if pandas.isna(each) else str(each) for each in (row["depth_from"], free)
    )
    if (depth_from := depth_from.strip().lower()) not in ("", DATUM, GROUND):
        causes.append(f"depth_from must be {DATUM} or {GROUND}, not {depth_from[:40]!r}")
    try:
        return depth_from, free_of(free)
    except ValueError as error:
        causes.append(f"free {error}")
        return depth_from, frozenset()


def _problems(
    values: Mapping[str, float], shape: shapely.Geometry | None, unread: set[str]
) -> Iterator[str]:
    yield from (
        f"{key} is empty" for key in NEEDED if math.isnan(values[key]) and key not in unread
    )
    for key in ("resistivity", "width_m"):
        if values[key] <= 0:
            yield f"{key} must be positive, not {values[key]:g}"
    if values["bottom_m"] <= values["top_m"]:
        top, bottom = values["top_m"], values["bottom_m"]
        yield f"bottom_m ({bottom:g}) must be deeper than top_m ({top:g}); depths count downward"
    yield from lamella_problems(values)
    if values["dip_deg"] <= 0 or values["dip_deg"] > 90:
        yield f"dip_deg must be above 0 and at most 90, which is upright; not {values['dip_deg']:g}"
    elif values["dip_deg"] < 90 and math.isnan(values["dip_azimuth_deg"]):
        yield "a dipping body needs dip_azimuth_deg"
    if shape is None or shape.is_empty:
        yield "it has no geometry"
        return
    dimensions = set(shapely.get_dimensions(shapely.get_parts(shape)))
    if not np.all(np.abs(shapely.get_coordinates(shape)) < 1e8):
        yield "it has no place in the model's CRS; is the layer's CRS right?"
    elif 0 in dimensions:
        yield "a point is no body; draw a polygon, or a line with width_m"
    elif 1 in dimensions and math.isnan(values["width_m"]) and "width_m" not in unread:
        yield "a line needs width_m"


def outline_of(
    shape: shapely.Geometry, values: Mapping[str, float], place: str
) -> shapely.Geometry:
    """Return the valid polygons of a feature; lines get their width."""
    parts = shapely.get_parts(shape)
    is_line = shapely.get_dimensions(parts) == 1
    if shape.geom_type in ("Polygon", "MultiPolygon") and shape.is_valid:
        return shape
    if not shapely.is_valid(parts[~is_line]).all():
        warn(f"{place}: the polygon crosses itself, and is repaired; check its outline")
    areas = shapely.get_parts(shapely.make_valid(parts[~is_line]))
    lines = shapely.line_merge(shapely.union_all(parts[is_line]))
    strips = shapely.buffer(lines, np.nan_to_num(values["width_m"]) / 2, cap_style="flat")
    return shapely.union_all([*areas[shapely.get_dimensions(areas) == 2], strips])


def body_of(name: str, drawn: Drawn, outline: shapely.Geometry, placement: Placement) -> Body:
    """Return the body of a checked feature."""
    values, centre = drawn.values, shapely.get_coordinates(outline.centroid)
    x_azimuth, slope = float(placement.x_axis(centre)[0][0]), None
    if values["dip_deg"] < 90:
        slope = direction(values["dip_azimuth_deg"] - x_azimuth)
        slope /= math.tan(math.radians(values["dip_deg"]))
    lamellae = Lamellae.from_keys(values, x_azimuth, centre[0])
    top, bottom, resistivity = (values[key] for key in NEEDED)
    ranking = drawn.depth_from == GROUND, float(np.nan_to_num(values["priority"]))
    return Body(name, outline, top, bottom, resistivity, lamellae, slope, *ranking, drawn=drawn)
