"""The numbers that a fit changes in drawn bodies and in the background.

Each is an x that starts at 0, and for which 1 is a large change: a factor of ten in resistivity,
a factor e in a thickness, the body's own size in its place, and 45° in its dip.
"""

import math
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import shapely

from mtgis.base.arrays import Floats
from mtgis.errors import UsageError
from mtgis.geo.placement import Placement
from mtgis.model.bodies import FREE, Body, Drawn, free_of
from mtgis.model.body_file import body_of, outline_of
from mtgis.model.description import Model

BACKGROUND = "background"
_NAMES = {"position": ("north_m", "east_m"), "width_m": ("widening_m",)}
#: In ohm m, and in degrees.
_RANGE, _LEAST_DIP = (1e-3, 1e7), 5


class Parameter(NamedTuple):
    """`owner` counts the layers, and then the bodies."""

    owner: int
    name: str


def with_free(model: Model, words: Iterable[str]) -> Model:
    """Return a model in which these things are free in each body that has none of its own."""
    words = [word.strip().lower() for word in words]
    try:
        free = free_of(" ".join(word for word in words if word != BACKGROUND))
    except ValueError as error:
        raise UsageError(f"--free {error}, nor {BACKGROUND}") from None
    layers = frozenset({"resistivity"} if BACKGROUND in words else ())
    return replace(
        model,
        background=tuple(replace(each, free=each.free or layers) for each in model.background),
        bodies=tuple(replace(each, free=each.free or free) for each in model.bodies),
    )


class Parameters:
    """What is free in a model."""

    def __init__(self, model: Model) -> None:
        self.start, self.owners = model, (*model.background, *model.bodies)
        self.all = [
            Parameter(owner, name)
            for owner, body in enumerate(self.owners)
            for column in FREE
            if column in body.free and (owner or column != "top_m")
            for name in _NAMES.get(column, (column,))
        ]

    def __len__(self) -> int:
        return len(self.all)

    def _own(self, x: Floats, owner: int) -> dict[str, float]:
        return {
            each.name: float(value)
            for each, value in zip(self.all, x, strict=True)
            if each.owner == owner
        }

    def model(self, x: Floats) -> Model:
        """Return the changed model."""
        count, placement = len(self.start.background), self.start.placement
        bodies = (
            _changed(body, own, placement) if (own := self._own(x, owner)) else body
            for owner, body in enumerate(self.start.bodies, count)
        )
        return replace(self.start, background=tuple(self._layers(x)), bodies=tuple(bodies))

    def _layers(self, x: Floats) -> Iterator[Body]:
        layers, tops = self.start.background, [0.0]
        for owner, layer in enumerate(layers[1:], 1):
            top = layer.top_m * math.exp(self._own(x, owner).get("top_m", 0))
            tops.append(max(top, tops[-1] + 1e-3))
        limits = [-math.inf, *tops[1:], math.inf]
        for owner, layer in enumerate(layers):
            rho = _resistivity(layer, self._own(x, owner))
            yield replace(layer, top_m=limits[owner], bottom_m=limits[owner + 1], resistivity=rho)

    def values(self, x: Floats) -> dict[Parameter, float]:
        """Return each parameter in its own unit, and the conductances that change with them."""
        model, values = self.model(x), dict[Parameter, float]()
        for owner, body in enumerate((*model.background, *model.bodies)):
            own, start = self._own(x, owner), self.owners[owner]
            facts = {name: getattr(body, name) for name in ("resistivity", "top_m", "bottom_m")}
            if start.drawn:
                (north, east), widening = _moves(start, own)
                facts |= {"north_m": north, "east_m": east, "widening_m": widening}
                facts["dip_deg"] = _slant(start, own)
            values |= {Parameter(owner, name): facts[name] for name in own}
            if start.drawn and own.keys() & {"resistivity", "top_m", "bottom_m"}:
                conductance = (body.bottom_m - body.top_m) * body.mean_conductivity
                values[Parameter(owner, "conductance_s")] = conductance
        return values


def _resistivity(body: Body, own: dict[str, float]) -> float:
    if "resistivity" not in own:
        return body.resistivity
    return float(np.clip(body.resistivity * 10 ** own["resistivity"], *_RANGE))


def _moves(body: Body, own: dict[str, float]) -> tuple[Floats, float]:
    """Return the shift to true north and east, and the widening, which never leaves it empty."""
    assert body.outline
    half_width = body.outline.area / body.outline.length
    shift = np.array([own.get("north_m", 0), own.get("east_m", 0)]) * math.sqrt(body.outline.area)
    return shift, half_width * math.expm1(own.get("widening_m", 0))


def _slant(body: Body, own: dict[str, float]) -> float:
    """Return the dip towards the drawn azimuth, which is over 90° once the body has tipped over."""
    assert body.drawn
    dip = np.nan_to_num(body.drawn.values["dip_deg"], nan=90)
    return (
        float(np.clip(dip + 45 * own["dip_deg"], _LEAST_DIP, 180 - _LEAST_DIP))
        if "dip_deg" in own
        else float(dip)
    )


def _across(outline: shapely.Geometry) -> float:
    """Return the angle from the X axis at which an outline is narrowest."""
    corners = shapely.get_coordinates(shapely.minimum_rotated_rectangle(outline)) @ np.array(
        [1, 1j]
    )
    return float(np.angle(min(np.diff(corners[:3]), key=abs), deg=True))


def _changed(body: Body, own: dict[str, float], placement: Placement) -> Body:
    assert body.drawn and body.outline
    (shape, values, depth_from), thickness = body.drawn, body.bottom_m - body.top_m
    top, bottom = body.top_m, body.bottom_m
    # Nothing rises above the ground that was not drawn there, or lies under a known one.
    highest = min(top, 0) if body.follows_ground or top >= 0 else -math.inf
    if "bottom_m" in own:
        top = max(top + own.get("top_m", 0) * max(abs(top), thickness / 4), highest)
        bottom = top + thickness * math.exp(own["bottom_m"])
    elif "top_m" in own:
        top = max(bottom - thickness * math.exp(-own["top_m"]), highest)
    values = {**values, "top_m": top, "bottom_m": bottom, "resistivity": _resistivity(body, own)}
    x_azimuth = float(placement.x_axis(shapely.get_coordinates(body.outline.centroid))[0][0])
    if "dip_deg" in own:
        slant, side = _slant(body, own), values["dip_azimuth_deg"]
        side = _across(body.outline) + x_azimuth if math.isnan(side) else side
        values |= {
            "dip_deg": min(slant, 180 - slant),
            "dip_azimuth_deg": (side + 180 * (slant > 90)) % 360,
        }
    (north, east), widening = _moves(body, own)
    if "LineString" in shape.geom_type:
        values["width_m"] += 2 * widening
    elif widening:
        shape = body.outline.buffer(widening, join_style="mitre", mitre_limit=2)
    step = complex(north, east) * np.exp(-1j * math.radians(x_azimuth))
    shape = shapely.transform(
        shape if "LineString" in shape.geom_type or widening else body.outline,
        lambda points: points + np.array([step.real, step.imag]),
    )
    drawn = Drawn(shape, values, depth_from)
    return replace(
        body_of(body.name, drawn, outline_of(shape, values, body.name), placement), free=body.free
    )
