"""Choose the layers and the period or depth of each panel of a map figure."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import filterfalse, islice

import geopandas
import numpy as np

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
from mtgis.errors import DataError, UsageError, listed
from mtgis.layers.names import layer_types
from mtgis.outputs.slices import nearest_slice, shown_at

_MOST_PANELS = 24
_PREFERRED_ELLIPSES = ("resistivity_ellipses", "phase_tensors", "conductivity_ellipses")
#: On a map of MT layers, only the first two of these are drawn by default.
_USUAL_SP = ("sp_profiles", "sp_strike", "sp_contours", "sp_wiggles", "sp_minima")

Layers = Mapping[str, geopandas.GeoDataFrame]


@dataclass(frozen=True)
class Panel:
    """The period, the depth, or both, that a panel shows."""

    slices: dict[Axis, float]
    band: str = ""

    @property
    def title(self) -> str:
        parts = [f"{axis.name} {axis.label(value)}" for axis, value in self.slices.items()]
        text = ", ".join(filter(None, (*parts, self.band)))
        return text[:1].upper() + text[1:]

    def part_of(self, layer: LayerType, frame: geopandas.GeoDataFrame) -> geopandas.GeoDataFrame:
        """Return the features of a layer that belong in this panel."""
        if layer.axis is None:
            return frame
        wanted = self.slices.get(layer.axis, np.nan)
        if layer.banded:
            return frame[shown_at(layer.axis, frame, wanted)]
        return frame[frame[layer.axis.column] == wanted]

    def with_band(self, layers: Layers) -> "Panel":
        """Return the panel with the name of the band that its banded layers show."""
        for name, frame in layers.items():
            if ALL_LAYERS[name].banded and len(part := self.part_of(ALL_LAYERS[name], frame)):
                shortest, longest = part[["period_min_s", "period_max_s"]].iloc[0]
                return Panel(self.slices, f"band {shortest:g} – {PERIOD.label(longest)}")
        return self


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
        near |= set(_USUAL_SP[:2] if names is None and "stations" in stored else _USUAL_SP)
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
        kinds = [name for name in _PREFERRED_ELLIPSES if name in stored]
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
    layers: Layers, periods: Sequence[float], depths: Sequence[float], overlay: bool
) -> list[Panel]:
    """Return a panel for each period and each depth, or, with `overlay`, for each pair."""
    slices = {}
    for axis, wanted in ((PERIOD, periods), (DEPTH, depths)):
        kinds = [ALL_LAYERS[name] for name, frame in layers.items() if len(frame)]
        kinds = [kind for kind in kinds if kind.axis == axis]
        # Any period inside a band will do, so bands have a say only where they are alone.
        kinds = [kind for kind in kinds if not kind.banded] or kinds
        if frames := [layers[kind.name] for kind in kinds]:
            stored = np.unique(np.concatenate([frame[axis.column] for frame in frames]))
            first = frames[0].attrs.get("default_slice") or stored[len(stored) // 2]
            slices[axis] = [nearest_slice(kinds[0], frames, value) for value in wanted] or [first]
        elif len(wanted):
            raise DataError(f"a {axis.name} is given, but no layer to be drawn has features by it")
    if overlay and len(slices) == 2:
        try:
            pairs = zip(*np.broadcast_arrays(*slices.values()), strict=True)
        except ValueError:
            raise UsageError("give as many depths as periods, or one of either") from None
        panels = [Panel(dict(zip(slices, pair, strict=True))) for pair in pairs]
    else:
        panels = [Panel({axis: value}) for axis, values in slices.items() for value in values]
    if len(panels) > _MOST_PANELS:
        raise UsageError(f"a figure holds at most {_MOST_PANELS} panels")
    return [panel.with_band(layers) for panel in panels] or [Panel({})]
