"""Build layers by name."""

from collections.abc import Iterable, Iterator, Mapping
from importlib import import_module
from typing import NamedTuple

import geopandas
import pandas

from mtgis.base.progress import Progress, tracked
from mtgis.cartography.catalog import ALL_LAYERS, DEPTH, EDIT_TABLES, LayerType
from mtgis.errors import UsageError, notify
from mtgis.layers import edit_tables, fitting
from mtgis.layers.colouring import Colouring, first_classed
from mtgis.layers.context import MapContext
from mtgis.layers.names import layer_types
from mtgis.layers.options import MapOptions
from mtgis.survey.stations import Survey


class LayerSummary(NamedTuple):
    """A layer's rows, its periods or depths, and the one of these that QGIS shows first."""

    rows: int
    slices: list[float]
    default_slice: float | None


class Fitter:
    """Fits the layers of one map to their data and to a page, with the user's colours."""

    def __init__(self, context: MapContext, layers: Iterable[LayerType]) -> None:
        options, self._first = context.options, first_classed(layers)
        self.colouring = Colouring(options.colour, options.colour_range, options.arrow_parts)
        self._seating = fitting.Seating.of(build_layer(context, "stations"), context.projection)

    def fit(
        self,
        frame: geopandas.GeoDataFrame,
        layer: LayerType,
        like: geopandas.GeoDataFrame | None = None,
    ) -> None:
        """Fit a layer. A modelled one gets the sizes and colours of the one that it is `like`."""
        if layer.name == "stations":
            self._seating.seat(frame)
        if not layer.is_glyph:
            return
        if layer.axis == DEPTH:
            frame.attrs["offered"] = fitting.offered(frame if like is None else like)
        fitting.fit_symbols(frame, self._seating, like)
        chosen = self.colouring
        column, given = chosen.column_of(layer, frame), chosen.range_of(layer, frame, self._first)
        fitting.fit_colours(frame, layer, column, given, chosen.hidden * layer.is_arrow)
        if like is not None:
            frame.attrs["colours"] = like.attrs["colours"]


class LazyLayers(Mapping[str, geopandas.GeoDataFrame]):
    """The layers of `make_layers`, each made when it is asked for, and not kept.

    With these, `write_layers` holds one layer in memory at a time. `summaries` tells of those that
    have been made.
    """

    def __init__(
        self,
        survey: Survey,
        names: str | Iterable[str] | None = None,
        options: MapOptions | None = None,
    ) -> None:
        self._names = dict.fromkeys(["stations", *(layer.name for layer in layer_types(names))])
        self._context = MapContext(survey, options or MapOptions())
        if "soundings" in self._names:
            self._names |= dict.fromkeys(edit_tables.companions(self._context.survey))
        self._fitter = Fitter(self._context, [ALL_LAYERS[name] for name in self._names])
        self._columns: dict[str, pandas.DataFrame] = {}
        self.summaries: dict[str, LayerSummary] = {}

    def __len__(self) -> int:
        return len(self._names)

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __contains__(self, name: object) -> bool:
        return name in self._names

    def __getitem__(self, name: str) -> geopandas.GeoDataFrame:
        if name not in self._names:
            raise KeyError(name)
        frame, axis = build_layer(self._context, name), ALL_LAYERS[name].axis
        self._fitter.fit(frame, ALL_LAYERS[name])
        self._columns[name] = frame[:0].copy()
        slices = sorted(frame[axis.column].unique().tolist()) if axis else []
        is_last = self._names.keys() - self.summaries.keys() == {name}
        self.summaries[name] = LayerSummary(len(frame), slices, frame.attrs.get("default_slice"))
        if is_last:
            self._fitter.colouring.check(
                (ALL_LAYERS[key], row) for key, row in self._columns.items()
            )
        if is_last and (empty := [key for key, made in self.summaries.items() if not made.rows]):
            notify(f"the data give nothing for {', '.join(empty)}")
        return frame


def make_layers(
    survey: Survey,
    names: str | Iterable[str] | None = None,
    options: MapOptions | None = None,
    progress: Progress | None = None,
) -> dict[str, geopandas.GeoDataFrame]:
    """Return the named layers, or the default set, and always `stations`.

    Each frame's ``attrs`` hold the options, the datum transformation and the glyphs' scale.
    `soundings` has no geometry, and is a plain DataFrame. With it, an edited survey gives the
    tables that undo its edits, and `static_shifts` if it has any.
    """
    layers = LazyLayers(survey, names, options)
    return {name: layers[name] for name in tracked(list(layers), "Making layers", progress)}


def build_layer(context: MapContext, name: str) -> geopandas.GeoDataFrame:
    """Return a layer from the module of its name."""
    if name in EDIT_TABLES:
        return getattr(edit_tables, name)(context)
    return import_module(f"mtgis.layers.{name}").build(context)


def make_layer(
    survey: Survey, name: str, options: MapOptions | None = None
) -> geopandas.GeoDataFrame:
    """Return one layer, such as ``"induction_arrows"``."""
    if [layer.name for layer in layer_types([name])] != [name]:
        raise UsageError(f"{name!r} is not the name of one layer")
    return make_layers(survey, [name], options)[name]
