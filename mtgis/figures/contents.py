"""What the panels of a map hold: the shown features, fitted to the page and coloured as one."""

from collections.abc import Sequence
from dataclasses import replace

import geopandas
import numpy as np

from mtgis.cartography.catalog import ALL_LAYERS, MODELLED, SP_LAYERS, LayerType
from mtgis.cartography.looks import Look
from mtgis.cartography.scales import joint_scale
from mtgis.figures.panels import Layers, Panel
from mtgis.figures.surfaces import SurfaceImages
from mtgis.figures.symbols import Symbols
from mtgis.figures.view import View
from mtgis.layers import fitting
from mtgis.layers.colouring import Colouring, first_classed
from mtgis.outputs.styles import look_of


class Contents:
    """`frames` have the rows that any panel shows, at the `stations` in view."""

    def __init__(
        self, frames: Layers, panels: list[Panel], stations: geopandas.GeoDataFrame | None
    ) -> None:
        self.panels, self.stations = panels, stations
        self.frames: dict[str, geopandas.GeoDataFrame] = {}
        self.looks: dict[str, Look] = {}
        for name, frame in frames.items():
            layer = ALL_LAYERS[name]
            if stations is None and name not in SP_LAYERS:
                continue
            rows = np.any([panel.shows(layer, frame) for panel in panels], axis=0)
            if stations is not None and name not in SP_LAYERS:
                rows &= frame["station"].isin(stations["station"]).to_numpy()
            self.frames[name] = frame[rows].copy()
            self.frames[name].attrs = frame.attrs | {"offered": None}

    def _layers(self) -> list[tuple[LayerType, geopandas.GeoDataFrame]]:
        return [(ALL_LAYERS[name], frame) for name, frame in self.frames.items()]

    def _observed(self, name: str) -> str:
        return name.removeprefix(MODELLED) if name.removeprefix(MODELLED) in self.frames else name

    def fit(self, view: View, mm_per_unit: float, colouring: Colouring) -> None:
        """Size the symbols for a scale, and colour them as chosen here or else as stored."""
        colouring.check(self._layers())
        first = first_classed(layer for layer, _ in self._layers())
        if self.stations is not None:
            seating = fitting.Seating.of(self.stations, view.projection, mm_per_unit)
        for layer, frame in self._layers():
            stored = frame.attrs.get("colours") or {}
            if layer.name == "stations":
                seating.seat(frame)
            if layer.is_glyph:
                fitting.fit_symbols(frame, seating, self.frames[self._observed(layer.name)])
            if layer.is_glyph or layer.name == "sp_points":
                column = colouring.column_of(layer, frame)
                given = colouring.range_of(layer, frame, first)
                given = given or (None if column else stored.get("range"))
                hidden = colouring.hidden if colouring.parts else stored.get("hidden", ())
                fitting.fit_colours(frame, layer, column or stored.get("column"), given, hidden)
            self.looks[layer.name] = look_of(layer, frame)

    def share_colours(self, surfaces: list[SurfaceImages], given: Sequence[float] | None) -> None:
        """Give each quantity one range, in all layers and rasters. `given` is for one raster."""
        chosen = {
            name: self.frames[name].attrs["colours"]
            for name, look in self.looks.items()
            if look.column
        }
        observed = [each for name, each in chosen.items() if name == self._observed(name)]
        limits = [(each["column"], each["limits"]) for each in observed]
        ranges = {each["column"]: each["range"] for each in observed if each["range"]}
        for image in surfaces:
            column = image.surface.column
            limits.append((column, fitting.value_limits(image.values, column)))
            ranges = ranges or ({column: given} if given else {})
        for name, each in chosen.items():
            scale = joint_scale(each["column"], name, limits, ranges)
            self.looks[name] = replace(self.looks[name], scale=scale)
        for image in surfaces:
            image.scale = joint_scale(image.surface.column, image.surface.layer, limits, ranges)

    def is_named(self, mm_per_metre: float) -> bool:
        """Return whether the stations are far enough apart for their names, at a scale.

        They need less room than in QGIS, where a name keeps clear of a symbol of any shape.
        """
        return bool(700 / mm_per_metre <= self.looks["stations"].sizes["names_scale"])

    def symbols(self, panel: Panel, view: View) -> list[Symbols]:
        """Return a panel's layers, the lowest first: so the stations are last."""

        def height(layer: LayerType) -> tuple[bool, ...]:
            is_mt = layer.name not in SP_LAYERS
            return (
                is_mt,
                layer.name == "stations",
                layer.is_arrow,
                layer.is_modelled != layer.is_arrow,
            )

        return [
            Symbols.of(
                self.looks[layer.name], frame[panel.shows(layer, frame)], view, self.stations
            )
            for layer, frame in sorted(self._layers(), key=lambda item: height(item[0]))
        ]
