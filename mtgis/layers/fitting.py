"""Fit the drawing of a layer to its data and to a page. The stored shapes and values stay."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import geopandas
import numpy as np
import pandas
import shapely

from mtgis.base.arrays import Floats
from mtgis.cartography.catalog import DEPTH, PERIOD, LayerType
from mtgis.cartography.keys import ray_share
from mtgis.cartography.levels import offered_depths
from mtgis.cartography.numbers import round_below
from mtgis.cartography.page import ROOMY_MM, frame_around, print_scale, without_strays
from mtgis.cartography.scales import fitted_scale, limits_of, quantity_of
from mtgis.geo.crowding import Seats
from mtgis.geo.projection import Projection

#: In rooms: the reach of the longest ellipse and ray; of most arrows, and of the longest.
_ELLIPSE, _RAY, _USUAL_ARROW, _LONGEST_ARROW = 0.56, 0.58, 1.15, 2.2
#: The share of the arrows that is most of them.
_MOST = 0.85
#: The shortest ray's share of the longest.
_RAY_FLOOR = 0.3
#: Names show in QGIS once a room has so many mm: among many stations, and where space is free.
_NAMED_MM, _FEW = (ROOMY_MM, 4.0), 40
#: A range is taken from at most about so many values.
_SAMPLE = 4000


@dataclass(frozen=True, eq=False)
class Seating:
    """Where the symbols of some stations go.

    Attributes
    ----------
    size_m
        The room that the stored shapes were made for.
    unit_m
        The metres on the ground in one unit of the CRS.
    is_sparse
        Whether the stations are few or along a profile, so that there is space beside them.
    """

    names: pandas.Index
    seats: Seats
    size_m: float
    unit_m: float
    is_sparse: bool

    @classmethod
    def of(
        cls,
        stations: geopandas.GeoDataFrame,
        projection: Projection,
        mm_per_unit: float | None = None,
    ) -> "Seating":
        """Return the seating at a map's scale; by default at that of all stations on one page."""
        points = shapely.get_coordinates(stations.geometry.to_numpy())
        size_m, place = stations.attrs["key"]["size_m"], stations.iloc[[len(stations) // 2]]
        steps = projection.derivatives(place["longitude"].to_numpy(), place["latitude"].to_numpy())
        unit_m = 1 / float(np.hypot(*steps[0, 0]))
        frame = frame_around(without_strays((points @ [1, 1j]).tolist()), size_m / unit_m)
        seats = Seats(size_m / unit_m, np.zeros(points.shape))
        if not stations.attrs.get("options", {}).get("size_m"):
            seats = Seats.on_page(points, seats.room, mm_per_unit or print_scale(frame))
        is_profile = max(frame.width, frame.height) > 3 * min(frame.width, frame.height)
        is_sparse = is_profile or len(stations) < _FEW
        return cls(pandas.Index(stations["station"]), seats, size_m, unit_m, is_sparse)

    @property
    def room_m(self) -> float:
        """The room of one symbol on the ground."""
        return self.seats.room * self.unit_m

    def seat(self, frame: geopandas.GeoDataFrame, **drawn: Any) -> None:
        """Add the columns of the shifts to a layer, if there are any, and record its sizes."""
        is_moved = bool(self.seats.shifts.any()) and "unit_length_m" not in drawn
        if is_moved:
            shifts = np.round(self.seats.shifts, 1 if self.seats.room < 500 else 0)
            shifts[(shifts[:, 0] == 0) & (shifts[:, 1] != 0), 0] = 0.01  # dx alone tells of a move
            rows = self.names.get_indexer(frame["station"])
            _set(frame, drawn_dx=shifts[rows, 0], drawn_dy=shifts[rows, 1])
        sizes = {"room": self.seats.room, "room_m": self.room_m, "crs_unit_m": self.unit_m}
        sizes["names_scale"] = 1000 * self.room_m / _NAMED_MM[self.is_sparse]
        frame.attrs["drawn"] = sizes | {"moved": is_moved} | drawn


def fit_symbols(
    frame: geopandas.GeoDataFrame,
    seating: Seating,
    like: geopandas.GeoDataFrame | None = None,
) -> None:
    """Give a layer its ``drawn_`` columns. A modelled one has the scale of the one it is `like`."""
    key, growth = frame.attrs.get("key", {}), seating.room_m / seating.size_m
    drawn: dict[str, Any] = {}
    factors = np.full(len(frame), growth)
    if "unit_length_m" in key:
        drawn = _arrow_sizes(frame if like is None else like, seating)
        magnitude = frame["magnitude"].to_numpy()
        shortening = drawn["longest"] / np.fmax(magnitude, drawn["longest"])
        factors = shortening * drawn["unit_length_m"] / key["unit_length_m"]
        _set(frame, drawn_cut=(shortening < 1) & frame.geometry.notna().to_numpy())
    elif "length_m" in key:
        drawn = _ray_sizes(frame if like is None else like, seating)
        wanted = _ray_shares(drawn, frame["sigma"].to_numpy())
        shares = np.clip(wanted, drawn.get("floor", 0.02), 1 if "floor" in drawn else 1.5)
        stored = np.clip(_ray_shares(key, frame["sigma"].to_numpy()), 0.02, 1.5)
        factors = shares * drawn["length_m"] / (stored * key["length_m"])
        _set(frame, drawn_cut=wanted > shares)
    elif key.get("equal_area"):
        reach = key["radius_m"] / seating.size_m * np.sqrt(np.fmin(_axis_ratio(frame), 10))
        factors = growth * np.minimum(_ELLIPSE / reach, 1.15)
    elif "long_axis" in key:
        factors = factors * 0.5 * seating.size_m / key["radius_m"]
    _set(frame, drawn_scale=np.round(factors, 4))
    seating.seat(frame, **drawn)


def fit_colours(
    frame: pandas.DataFrame,
    layer: LayerType,
    column: str | None = None,
    given: Sequence[float] | None = None,
    hidden: Sequence[str] = (),
) -> None:
    """Record the column that colours a layer, with the `given` range or the limits of its data."""
    column = column or (layer.colour_by if not isinstance(layer.colours, dict) else "")
    limits = None
    if column:
        values = frame[column].to_numpy(float)[_usual_rows(frame)]
        limits = value_limits(values, column, layer.name)
    frame.attrs["colours"] = {
        "column": column,
        "range": list(given) if given and column else None,
        "limits": limits,
        "hidden": list(hidden),
    }


def value_limits(values: Floats, column: str, layer: str = "") -> list[float] | None:
    """Return the ends of most of a quantity's values."""
    values = np.sort(values[np.isfinite(values)])
    return limits_of(quantity_of(column, layer), values[:: len(values) // _SAMPLE + 1].tolist())


def offered(frame: pandas.DataFrame) -> list[float]:
    """Return the depths of a layer of stars that are worth a map."""
    counts = frame[["station", DEPTH.column]].drop_duplicates()[DEPTH.column].value_counts()
    return offered_depths(counts.to_dict())


def _usual_rows(frame: pandas.DataFrame) -> Any:
    """Return which rows have a colour on the maps that are offered."""
    rows = np.ones(len(frame), bool)
    for flag in frame.columns.intersection(["negative", "junk", "poor_fit"]):
        rows &= ~frame[flag].to_numpy(bool)
    if frame.attrs.get("offered"):
        is_offered = np.isin(frame[DEPTH.column].to_numpy(), frame.attrs["offered"])
        rows &= is_offered if is_offered.any() else True
    return rows


def _set(frame: pandas.DataFrame, **columns: Any) -> None:
    """Set columns; new ones go before the geometry."""
    for name, values in columns.items():
        if name in frame:
            frame[name] = values
        else:
            frame.insert(len(frame.columns) - 1, name, values)


def _axis_ratio(frame: pandas.DataFrame) -> Floats:
    if "anisotropy" in frame:
        return frame["anisotropy"].to_numpy()
    name = "rho" if "rho_max" in frame else "sigma"
    return (frame[f"{name}_max"] / frame[f"{name}_min"]).abs().to_numpy()


def _arrow_sizes(frame: geopandas.GeoDataFrame, seating: Seating) -> dict[str, Any]:
    """At most periods, most real arrows are about as long as a symbol's room, or shorter."""
    unit = frame.attrs["options"].get("arrow_length_m")
    if unit:
        return {"unit_length_m": unit, "longest": 3.0}
    real = frame["magnitude"].where(frame["part"] == "real").clip(upper=3)
    usual = real.groupby(frame[PERIOD.column]).quantile(_MOST).quantile(_MOST)
    usual = usual if np.isfinite(usual) else 0.3
    unit = _USUAL_ARROW * seating.room_m / float(np.clip(usual, 0.12, 0.8))
    longest = round_below(_LONGEST_ARROW * 1.2 * seating.room_m / unit, (1, 1.5, 2, 3, 4, 5, 6, 8))
    return {"unit_length_m": unit, "longest": max(longest, 0.5)}


def _ray_sizes(frame: geopandas.GeoDataFrame, seating: Seating) -> dict[str, Any]:
    """The rays' lengths span the conductivities that the map has, unless the user has set them."""
    key, options = frame.attrs["key"], frame.attrs["options"]
    sizes = key | {"length_m": _RAY * seating.room_m}
    sizes["ray_step_deg"] = 360 / max(options["star_grid"]["ray_count"], 12)
    limits = value_limits(frame["sigma"].to_numpy()[_usual_rows(frame)], "sigma")
    if options.get("star_range") or key["scale"] != "log" or not limits:
        return sizes
    breaks = fitted_scale(quantity_of("sigma"), limits).breaks
    return sizes | {"low": breaks[0], "high": breaks[-1], "floor": _RAY_FLOOR}


def _ray_shares(sizes: dict[str, Any], sigma: Floats) -> Floats:
    base = ray_share(sizes, 1)
    return (
        base + (ray_share(sizes, 10) - base) * np.log10(sigma)
        if sizes["scale"] == "log"
        else base * sigma
    )
