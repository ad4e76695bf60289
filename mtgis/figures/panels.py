"""Choose the layers and the period or depth of each panel of a map figure."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import filterfalse, islice
from typing import Any, NamedTuple

import geopandas
import numpy as np

from mtgis.base.arrays import Flags
from mtgis.cartography.captions import view_title
from mtgis.cartography.catalog import (
    ALL_LAYERS,
    COMPARISON_LAYERS,
    DEPTH,
    LAYERS,
    MODELLED,
    PERIOD,
    SP_LAYERS,
    Axis,
    LayerType,
)
from mtgis.cartography.numbers import spoken
from mtgis.cartography.order import PREFERRED
from mtgis.errors import DataError, UsageError, listed
from mtgis.layers.names import layer_types
from mtgis.outputs.slices import nearest_slice, shown_at

_MOST_PANELS = 24
#: The self-potential layers that are drawn by default: on a map of MT layers, and alone.
_WITH_MT = ("sp_profiles", "sp_strike")
_USUAL_SP = (*_WITH_MT, "sp_contours", "sp_points", "sp_minima")

Layers = Mapping[str, geopandas.GeoDataFrame]


@dataclass(frozen=True)
class Panel:
    """The period, the depth, or both, that a panel shows.

    Attributes
    ----------
    grounds
        Each station's depth below a model's datum. With these, the panel's depth counts from that
        datum, and each station has the star of that level.
    """

    slices: dict[Axis, float]
    remark: str = ""
    grounds: Mapping[str, float] = field(default_factory=dict)

    def title(self, datum_m: float | None) -> str:
        """Return its period and depth in words."""
        return view_title(self.slices.get(PERIOD), self.slices.get(DEPTH), datum_m, self.remark)

    def shows(self, layer: LayerType, frame: geopandas.GeoDataFrame) -> Flags:
        """Return which features of a layer belong in this panel."""
        if layer.axis is None:
            return np.ones(len(frame), bool)
        wanted: Any = self.slices.get(layer.axis, np.nan)
        if layer.axis == DEPTH and self.grounds:
            wanted = wanted - frame["station"].map(self.grounds).to_numpy(float)
        if layer.banded or layer.axis == DEPTH:
            return shown_at(layer.axis, frame, wanted).to_numpy()
        return (frame[layer.axis.column] == wanted).to_numpy()

    def with_band(self, layers: Layers) -> "Panel":
        """Return the panel with the name of the band that its banded layers show."""
        for name, frame in layers.items():
            if ALL_LAYERS[name].banded and len(part := frame[self.shows(ALL_LAYERS[name], frame)]):
                shortest, longest = part[["period_min_s", "period_max_s"]].iloc[0]
                return replace(self, remark=f"band {spoken(shortest)} – {PERIOD.spoken(longest)}")
        return self


class Model(NamedTuple):
    """The depths of a model's layers, the one that shows most, and the `Panel.grounds`."""

    bands: Sequence[tuple[float, float]]
    usual_m: float
    grounds: Mapping[str, float]

    def checked(
        self, depths: Sequence[float], stars: Sequence[geopandas.GeoDataFrame]
    ) -> list[float]:
        """Return the depths to draw."""
        top, bottom = self.bands[0][0], self.bands[-1][1]
        for depth in depths:
            if not top <= depth <= bottom:
                reach = f"{DEPTH.label(top)} to {DEPTH.label(bottom)}"
                raise DataError(f"the model has no depth of {depth:g} m; it reaches from {reach}")
        usual = [frame.attrs.get("default_slice") or math.inf for frame in stars]
        return list(depths) or [next((each for each in usual if each < bottom), self.usual_m)]

    def levelled(self, panel: Panel, layers: Layers) -> Panel:
        """Return the panel with its stars at the model's level, and a remark on their depth."""
        panel = replace(panel, grounds=self.grounds)
        if "stars" not in layers:
            return panel
        depths = layers["stars"][DEPTH.column][panel.shows(LAYERS["stars"], layers["stars"])]
        ends = list(dict.fromkeys(DEPTH.spoken(end) for end in (depths.min(), depths.max())))
        if depths.empty or (ends == [DEPTH.spoken(panel.slices[DEPTH])] and not self.grounds):
            return panel
        return replace(
            panel, remark=f"stars at {' to '.join(ends)}{' below ground' * bool(self.grounds)}"
        )


def choose_layers(
    stored: Iterable[str],
    names: str | Iterable[str] | None,
    by_period: bool,
    by_depth: bool,
    is_empty: Callable[[str], bool],
) -> list[LayerType]:
    """Return the layers to draw, the lowest first.

    By default they are the first kind of ellipse that has rows and the arrows, or the stars; and
    self-potential.
    """
    stored = list(stored)
    words = names.split(",") if isinstance(names, str) else list(names or ())
    words = [word.strip().lower() for word in words]
    near = {word for word in words if word in SP_LAYERS}
    if "sp" in words or (("all" in words or names is None) and "sp_points" in stored):
        near |= set(_WITH_MT if names is None and "stations" in stored else _USUAL_SP)
        near |= {"sp_sources"}.intersection(stored if "sp_points" in near else ())
        if "sp_contours" in near and "sp_contours" in stored and is_empty("sp_contours"):
            near.add("sp_wiggles")  # along one line there is no raster
    words = [word.removeprefix(MODELLED) for word in words if word not in {"sp", *SP_LAYERS}]
    compared = {word for word in words if word in COMPARISON_LAYERS}
    for command, wanted in (("sp", near), ("compare", compared)):
        if lacking := listed(sorted(wanted - set(stored))):
            raise DataError(f"there is no {lacking} to draw; make it with 'mtgis {command}'")
    drawn = [layer for layer in SP_LAYERS.values() if layer.name in near and layer.geometry]
    if "stations" in stored:
        others = None if names is None else ",".join(w for w in words if w not in compared)
        drawn += _mt_layers(stored, others, by_period, by_depth, is_empty)
    compared |= {MODELLED + layer.name for layer in drawn} & set(stored)
    return drawn + [layer for name, layer in COMPARISON_LAYERS.items() if name in compared]


def _mt_layers(
    stored: list[str],
    names: str | None,
    by_period: bool,
    by_depth: bool,
    is_empty: Callable[[str], bool],
) -> list[LayerType]:
    stored = [name for name in stored if name in LAYERS and LAYERS[name].geometry]
    if names is None:
        kinds = [name for name in PREFERRED if name in stored]
        ellipses = list(islice(filterfalse(is_empty, kinds), 1)) or kinds[:1]
        periodic = [name for name in (*ellipses, "induction_arrows") if name in stored]
        periodic = periodic or [name for name in stored if LAYERS[name].axis == PERIOD]
        deep = [name for name in stored if LAYERS[name].axis == DEPTH]
        chosen = (
            periodic * by_period + deep * by_depth
            if by_period or by_depth
            else periodic or deep or stored
        )
    else:
        asked = [layer.name for layer in layer_types(names) if layer.geometry]
        chosen = [name for name in asked if name in stored]
        if len(chosen) < len(asked) and names != "all":
            lacking = listed(name for name in asked if name not in stored)
            raise DataError(f"there is no {lacking} to draw; make it with 'mtgis map --layers'")
    return layer_types(["stations", *chosen])


def choose_panels(
    layers: Layers,
    periods: Sequence[float],
    depths: Sequence[float],
    overlay: bool,
    model: Model | None = None,
) -> list[Panel]:
    """Return a panel for each period and each depth, or, with `overlay`, for each pair.

    A model is cut at the very depths that are given.
    """
    slices = {}
    for axis, wanted in ((PERIOD, periods), (DEPTH, depths)):
        kinds = [ALL_LAYERS[name] for name, frame in layers.items() if len(frame)]
        kinds = [kind for kind in kinds if kind.axis == axis]
        # Any period inside a band will do, so bands have a say only where they are alone.
        kinds = [kind for kind in kinds if not kind.banded] or kinds
        frames = [layers[kind.name] for kind in kinds]
        if axis == DEPTH and model:
            slices[axis] = model.checked(wanted, frames)
        elif frames:
            stored = np.unique(np.concatenate([frame[axis.column] for frame in frames]))
            first = frames[0].attrs.get("default_slice") or stored[len(stored) // 2]
            slices[axis] = [nearest_slice(kinds[0], frames, value) for value in wanted] or [first]
        elif len(wanted):
            raise DataError(f"a {axis.name} is given, but no layer to be drawn has features by it")
    if (overlay or model) and len(slices) == 2:
        try:
            pairs = zip(*np.broadcast_arrays(*slices.values()), strict=True)
        except ValueError:
            raise UsageError("give as many depths as periods, or one of either") from None
        panels = [Panel(dict(zip(slices, pair, strict=True))) for pair in pairs]
    else:
        panels = [Panel({axis: value}) for axis, values in slices.items() for value in values]
    if len(panels) > _MOST_PANELS:
        raise UsageError(f"a figure holds at most {_MOST_PANELS} panels")
    if model:
        panels = [model.levelled(panel, layers) for panel in panels]
    return [panel.with_band(layers) for panel in panels] or [Panel({})]
