"""The model file: a CRS, a layered background, a grid, and the way to the bodies."""

import math
import os
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from mtgis.base.arrays import Floats
from mtgis.base.files import PathLike
from mtgis.cartography.catalog import LAMELLA_KEYS
from mtgis.errors import CombinedError, DataError, MtgisError, UsageError, warn
from mtgis.geo.crs import parse_crs
from mtgis.geo.placement import Placement
from mtgis.model.bodies import Body, Lamellae, free_of, lamella_problems
from mtgis.model.body_file import NUMBERS, TEXTS, Changes, read_bodies
from mtgis.model.grid import Grid, size_problem
from mtgis.model.modem_inputs import DataOptions
from mtgis.model.settings import Settings
from mtgis.model.topography import Topography
from mtgis.survey.edit_files import NO_EDITS

METHODS = ("centre", "average")

_KEYS = ("format", "crs", "bodies", "layers", "fill", "background", "grid", "topography", "survey")
_LAYER_FREE = 'true, or a text such as "resistivity, top_m"'
_AXES = ("north_m", "east_m", "depth_m")
_READING_KEYS = ("inputs", "table", "table_crs", "declination", "frame", "unit", "mend",
                 "e_azimuth", "merge", "merge_within_m", "edits")  # fmt: skip


@dataclass(frozen=True, eq=False)
class Model:
    """A checked model file. The `background` and `bodies` are in the order of embedding.

    `reading` holds the arguments of `read_survey`, where the file names a survey.
    """

    placement: Placement
    grid: Grid
    background: tuple[Body, ...]
    bodies: tuple[Body, ...] = ()
    fill: str = "centre"
    topography: Topography | None = None
    reading: Mapping[str, Any] = field(default_factory=dict)
    data: DataOptions = field(default_factory=DataOptions)
    sources: tuple[Path, ...] = ()


def read_model(path: PathLike, overrides: Mapping[str, Any] | None = None) -> Model:
    """Read a model file and its bodies.

    Parameters
    ----------
    overrides
        Values in place of the file's, by dotted key: ``"grid.north_m.cell"``,
        ``"background.0.resistivity"``, or ``"body.NAME.COLUMN"``. None removes a key.

    Raises
    ------
    CombinedError
        With every problem of the two files.
    """
    changes, others = _split_overrides(overrides or {})
    top = Settings.read(Path(path), others)
    top.allow(_KEYS)
    table = top.table("grid")
    placement = placement_of(top, table, "centre", table.number("rotation_deg", 0))
    grid = _grid(table)
    background = _background(top, placement)
    fill = top.get("fill", str, " or ".join(METHODS)) or METHODS[0]
    if fill not in METHODS:
        top.problem("fill", f"must be {' or '.join(METHODS)}, not {fill!r}")
    topography = _topography(top)
    reading, data = survey_settings(top.table("survey"), DataOptions.__dataclass_fields__)

    sources, bodies = [top.path, *([topography.elevation] if topography else [])], []
    layers = top.items("layers", str, "the names of layers")
    if name := top.get("bodies", str, "a file name"):
        sources.append(top.file(name))
        bodies = read_bodies(sources[-1], layers, placement, changes, top.problems)
    elif changes:
        raise UsageError(f"{path} names no bodies to change")
    if top.problems or placement is None or grid is None:
        raise CombinedError(top.problems)
    return Model(
        placement, grid, background, tuple(bodies), fill, topography, reading, data, tuple(sources)
    )


def survey_overrides(
    inputs: PathLike | Iterable[PathLike] | None,
    periods: Sequence[float] | None,
    edits: PathLike | None = None,
) -> dict[str, Any]:
    """Return the overrides that put another survey, periods or edits in place of a file's."""
    overrides: dict[str, Any] = {}
    if inputs:  # the file's ways to read its own survey do not fit another
        overrides |= {f"survey.{key}": None for key in _READING_KEYS}
        names = [inputs] if isinstance(inputs, str | os.PathLike) else inputs
        overrides["survey.inputs"] = [str(Path(name).absolute()) for name in names]
    if edits is not None:
        overrides["survey.edits"] = edits if edits == NO_EDITS else str(Path(edits).absolute())
    if periods is not None:
        overrides["survey.periods"] = list(map(float, periods))
    return overrides


def _split_overrides(overrides: Mapping[str, Any]) -> tuple[Changes, dict[str, Any]]:
    changes: dict[str, dict[str, Any]] = defaultdict(dict)
    others = {}
    for key, value in overrides.items():
        if not key.startswith("body."):
            others[key] = value
            continue
        name, _, column = key.removeprefix("body.").rpartition(".")
        if column not in (columns := (*NUMBERS, *TEXTS)):
            raise UsageError(f"{key} must be body.NAME.COLUMN, with one of {', '.join(columns)}")
        changes[name][column] = value
    return dict(changes), others


def placement_of(top: Settings, table: Settings, key: str, rotation: float) -> Placement | None:
    """Return the frame around a table's point in the file's CRS, or None after a problem."""
    name = top.get("crs", str | int, 'a projected CRS, such as "EPSG:31468"', needed=True)
    centre = table.items(key, int | float, "[easting, northing]", needed=True)
    if centre and not (len(centre) == 2 and np.isfinite(centre).all()):
        table.problem(key, "must be [easting, northing]")
        centre = []
    try:
        crs = None if name is None else parse_crs(name)
        if crs is not None and not crs.is_projected:
            raise UsageError(f"{crs.name} is not projected")
        if crs is None or not centre or math.isnan(rotation):
            return None
        placement = Placement.turned(crs, np.array(centre, float), rotation)
    except MtgisError as error:
        top.problem("crs", f"is unfit: {error}")
        return None
    if placement.projection.far_outside(*placement.geographic_origin).any():
        table.problem(key, f"lies far outside {crs.name}; it must be [easting, northing]")
        return None
    if abs((scale := placement.x_axis(np.zeros((1, 2)))[1][0]) - 1) > 0.01:
        warn(f"a metre of {crs.name} is {scale:.3f} m on the ground here; UTM would suit better")
    return placement


def _grid(table: Settings) -> Grid | None:
    before = len(table.problems)
    table.allow(("centre", "rotation_deg", *_AXES))
    north, east, depth = (_widths(table, axis) for axis in _AXES)
    if len(table.problems) > before:
        return None
    try:
        return Grid(north, east, depth)
    except DataError as error:
        table.problem(None, f"is unfit: {error}")
        return None


def _widths(table: Settings, axis: str) -> Floats:
    """Return an axis's widths from numbers, a rule, or a list of both."""
    parts: list[Any] = [[]]
    entries = table.items(axis, int | float | dict, "widths in m, or a rule", needed=True)
    for index, entry in enumerate(entries):
        if isinstance(entry, dict):
            key = (axis, index) if isinstance(table.values[axis], list) else (axis,)
            parts.append(_rule(table.inner(entry, *key)))
        elif 0 < entry < math.inf:
            parts.append([entry])
        else:
            table.problem(axis, f"must have positive widths, not {entry}")
    return np.concatenate(parts)


def _rule(rule: Settings) -> Floats:
    growing = "first" in rule.values
    rule.allow(("first", "count", "growth") if growing else ("cell", "count", "padding", "growth"))
    size, count = rule.number("first" if growing else "cell", above=0), rule.count("count")
    growth, padding = (
        rule.number("growth", 1.2, above=0),
        0 if growing else rule.count("padding", 0),
    )
    if cause := size_problem((count + 2 * padding,)):
        rule.problem(None, f"is unfit: {cause}")
        return np.array([])
    with np.errstate(over="ignore"):
        if growing:
            return size * growth ** np.arange(count)
        outward = size * growth ** np.arange(1, padding + 1)
    return np.concatenate([outward[::-1], np.full(count, size), outward])


def layer_tables(top: Settings, keys: Collection[str]) -> Iterator[tuple[Settings, float]]:
    """Yield each layer of the background, which may have these keys, with its checked top."""
    described = "a list of layers such as [{ top_m = 0, resistivity = 100 }]"
    above = -math.inf
    for index, entry in enumerate(top.items("background", dict, described, needed=True)):
        layer = top.inner(entry, "background", index)
        layer.allow(keys)
        depth = layer.number("top_m", None if index else 0)
        if depth <= above:
            layer.problem("top_m", "must be deeper than that of the layer before")
        if not index and depth > 0:
            layer.problem("top_m", "must be 0, as nothing lies above the first layer")
        above = depth
        yield layer, depth


def _background(top: Settings, placement: Placement | None) -> tuple[Body, ...]:
    """Return the layers. The first reaches up to any ground, and the last down without end."""
    x_azimuth = placement.true_azimuth_deg if placement else 0
    layers: list[tuple[float, float, Lamellae | None, frozenset[str]]] = []
    for layer, depth in layer_tables(top, ("top_m", "resistivity", "free", *LAMELLA_KEYS)):
        values = {key: layer.number(key, math.nan) for key in LAMELLA_KEYS}
        for cause in lamella_problems(values):
            layer.problem(None, f"is unfit: {cause}")
        lamellae = Lamellae.from_keys(values, x_azimuth, np.zeros(2))
        layers.append((depth, layer.number("resistivity", above=0), lamellae, _free(layer)))
    limits = [-math.inf, *(depth for depth, *_ in layers[1:]), math.inf]
    return tuple(
        Body(
            f"the background at {depth:g} m",
            None,
            limits[n],
            limits[n + 1],
            rho,
            lamellae,
            free=free,
        )
        for n, (depth, rho, lamellae, free) in enumerate(layers)
    )


def _free(layer: Settings) -> frozenset[str]:
    """Return what a fit may change of a layer; ``true`` is its resistivity."""
    value = layer.values.get("free")
    words = (
        ["resistivity"] * value
        if isinstance(value, bool)
        else layer.items("free", str, _LAYER_FREE)
    )
    try:
        return free_of(" ".join(words)) & {"resistivity", "top_m"}
    except ValueError:
        layer.problem("free", f"must be {_LAYER_FREE}")
        return frozenset()


def _topography(top: Settings) -> Topography | None:
    table = top.table("topography")
    if not table.values:
        return None
    table.allow(("elevation", "datum_m", "layer_m", "sea", "sea_resistivity"))
    return Topography(
        table.file(table.get("elevation", str, "the file name of a raster", needed=True) or ""),
        table.number("datum_m", 0),
        table.number("layer_m", 0, above=0) or None,
        table.get("sea", bool, "true or false") is not False,
        table.number("sea_resistivity", Topography.sea_resistivity, above=0),
    )


def survey_settings(table: Settings, more: Collection[str]) -> tuple[dict[str, Any], DataOptions]:
    """Return the arguments of `read_survey` and the data's options; `more` keys are allowed."""
    table.allow((*_READING_KEYS, *more))
    stations = table.get("table", str, "the file name of a station table")
    edits = table.get("edits", str, "the file name of a table of edits")
    reading = {
        "inputs": [table.file(name) for name in table.items("inputs", str, "file names")],
        "stations": stations and table.file(stations),
        "stations_crs": table.get("table_crs", str, "a CRS"),
        "declination": table.get("declination", int | float | str, 'degrees, or "igrf"'),
        "frame": table.items("frame", str | int | float, "a frame, or a list of STATION=FRAME"),
        "unit": table.items("unit", str, "a unit, or a list of STATION=UNIT"),
        "mend": table.items("mend", str, "a list of fixes"),
        "e_azimuth": table.items(
            "e_azimuth", str | int | float, "degrees, or a list of STATION=DEG"
        ),
        "merge": bool(table.get("merge", bool, "true or false")),
        "merge_within_m": table.number("merge_within_m", 0, above=0) or None,
        "edits": edits if edits in (None, NO_EDITS) else table.file(edits),
    }
    numbers = [
        table.number(key, getattr(DataOptions, key), above=0)
        for key in ("error_floor", "tipper_error_floor", "smoothing")
    ]
    periods = table.items("periods", int | float, "periods in s") or None
    switches = {
        key: bool(table.get(key, bool, "true or false"))
        for key in ("angle_in_header", "centre_stations")
    }
    try:
        data = DataOptions(periods, numbers[0], numbers[1], numbers[2], **switches)
    except UsageError as error:
        if np.isfinite(numbers).all():
            table.problem(None, f"is unfit: {error}")
        data = DataOptions()
    return reading if reading["inputs"] else {}, data
