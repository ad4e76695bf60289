"""The map of a self-potential survey: its layers and its raster."""

import math
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Any

import geopandas
import numpy as np
import pandas
import shapely

from mtgis.base.arrays import Floats
from mtgis.base.files import PathLike
from mtgis.base.progress import Progress
from mtgis.base.staging import staged
from mtgis.cartography import palette
from mtgis.cartography.catalog import SP_LAYERS
from mtgis.cartography.numbers import round_below
from mtgis.errors import UsageError, notify, warn
from mtgis.geo.glyphs import Geometries
from mtgis.geo.rasters import write_raster
from mtgis.layers.fitting import fit_colours
from mtgis.outputs.layers import write_layers
from mtgis.outputs.styles import look_of, raster_style
from mtgis.selfpotential.elevation import FIT, levelled
from mtgis.selfpotential.gridding import PotentialGrid, grid_potentials
from mtgis.selfpotential.sources import MODELS, Sources, find_sources
from mtgis.selfpotential.strike import (
    Strike,
    doubt_of,
    fit_strike,
    on_axes,
    patchiness_of,
    strips_across,
)
from mtgis.selfpotential.survey import SelfPotential, roughness
from mtgis.selfpotential.traces import Traces, find_minima
from mtgis.selfpotential.wiggles import positive_sides, wiggle_areas
from mtgis.tensor.angles import unit_vectors

_CONTOURS = 8
_SIGNED = ("strike_deg", "wiggle_base_mv", "elevation_gradient")


@dataclass(frozen=True)
class SelfPotentialOptions:
    """How a self-potential survey is mapped. Whatever is None follows the data.

    Attributes
    ----------
    strike_deg
        From true north. By default it is estimated from the minima.
    wiggles
        Whether they are drawn ``"across"`` their profile or along the ``"strike"``.
    wiggle_scale, wiggle_base_mv
        Metres for one mV, and the potential that lies on the profile.
    min_amplitude_mv
        Of a minimum.
    contour_mv, pixel_m, blank_m
        The contours' interval, the raster's pixel, and its reach from the nearest reading.
    stretch
        The raster is interpolated as if distances along the strike were so many times shorter.
    sources, source_model
        Whether sources are fitted; and ``sheet``, ``sphere``, ``cylinder``, ``two`` or ``joint`` in
        place of the model that each profile prefers.
    elevation_gradient
        The mV for each metre of elevation to take off, or ``"fit"``. By default there are none.
    """

    strike_deg: float | None = None
    wiggles: str = "across"
    wiggle_scale: float | None = None
    wiggle_base_mv: float | None = None
    min_amplitude_mv: float | None = None
    contour_mv: float | None = None
    pixel_m: float | None = None
    blank_m: float | None = None
    stretch: float = 1.0
    sources: bool = False
    source_model: str | None = None
    elevation_gradient: float | str | None = None

    def __post_init__(self) -> None:
        if self.wiggles not in ("across", "strike"):
            raise UsageError("the wiggles must be 'across' or 'strike'")
        if self.source_model not in (None, *MODELS):
            raise UsageError(f"the model of the sources must be one of {', '.join(MODELS)}")
        if isinstance(self.elevation_gradient, str) and self.elevation_gradient != FIT:
            raise UsageError(f"the gradient must be {FIT}, or mV for each metre")
        for name, value in vars(self).items():
            least = -math.inf if name in _SIGNED else 0
            if not isinstance(value, str | bool | None) and not least < value < math.inf:
                raise UsageError(
                    f"{name} must be a{' positive' * (least == 0)} number, not {value}"
                )


@dataclass(frozen=True, eq=False)
class SelfPotentialMap:
    """The `layers` by name, and the raster `grid` if the readings span an area."""

    layers: dict[str, geopandas.GeoDataFrame]
    grid: PotentialGrid | None


def map_self_potential(
    survey: SelfPotential, options: SelfPotentialOptions | None = None
) -> SelfPotentialMap:
    """Return the layers and the raster of a survey."""
    options, gradient = options or SelfPotentialOptions(), None
    if options.elevation_gradient is not None:
        survey, gradient = levelled(survey, options.elevation_gradient)
    searched = traces = Traces.of(survey)
    noise = survey.reading_error_mv
    if not len(traces.names):
        searched = strips_across(survey.positions, survey.potentials, options.strike_deg)
        noise = roughness(searched.potentials, searched.profile) if math.isnan(noise) else noise
    minima = find_minima(searched, noise, survey.summed, options.min_amplitude_mv)
    fitted = _tested_strike(minima, searched, survey, options.strike_deg is None)
    strike = fitted.azimuth_deg if fitted else None
    if options.strike_deg is not None:
        strike = options.strike_deg % 180
    centre = fitted.centre if fitted else survey.positions.mean(axis=0)
    if not fitted and len(minima):
        centre = minima[["north_m", "east_m"]].to_numpy()[0]
    grid = grid_potentials(survey, options.pixel_m, options.blank_m, strike or 0, options.stretch)
    if grid is None:
        notify("the readings span no area, so there is no raster, and there are no contours")

    maker = _LayerMaker(survey, options, math.nan if strike is None else strike, centre)
    once = survey.points["node"].mask(survey.points["node"].duplicated(), None)
    layers = {
        "sp_contours": maker.contours(grid),
        **maker.wiggles(traces, grid),
        "sp_profiles": maker.profiles(),
        "sp_points": maker.points(survey.points.assign(label=once), survey.positions),
        "sp_minima": maker.minima(minima, searched, fitted),
        "sp_strike": maker.strike(fitted),
        "sp_loops": maker.layer(survey.loops),
    }
    fit_colours(layers["sp_points"], SP_LAYERS["sp_points"])
    layers["sp_points"].attrs["elevation_gradient"] = gradient
    if options.sources or options.source_model:
        error = fitted.error_deg if fitted and options.strike_deg is None else math.nan
        centred = replace(searched, positions=searched.positions - centre)
        minima[["north_m", "east_m"]] -= centre
        angles = maker.strike_deg, error
        layers |= maker.sources(
            find_sources(centred, minima, survey.summed, angles, options.source_model)
        )
    return SelfPotentialMap(layers, grid)


def _tested_strike(
    minima: pandas.DataFrame,
    searched: Traces,
    survey: SelfPotential,
    is_needed: bool,
) -> Strike | None:
    """Return the strike if the minima show a linear anomaly, and else say why there is none."""
    fitted = fit_strike(minima)
    doubt = doubt_of(fitted, minima, searched) if fitted else "no two profiles have a clear minimum"
    if fitted and not doubt:
        doubt = patchiness_of(fitted, minima, survey.positions, survey.potentials)
    if doubt and is_needed:
        notify(f"{doubt}, so there is no strike; --strike gives one")
    elif fitted and is_needed and math.isnan(fitted.error_deg):
        warn(
            "the strike rests on two minima, which may be unrelated; a third profile would test it"
        )
    return None if doubt else fitted


def write_self_potential(
    result: SelfPotentialMap, path: PathLike, progress: Progress | None = None
) -> list[Path]:
    """Write the layers, and ``<stem>_sp.tif`` with its style, and return the files.

    A GeoPackage keeps its MT layers. The raster takes its place only once the layers have.
    """
    path, grid = Path(path), result.grid
    raster = path.with_name(f"{path.stem}_sp.tif")
    with staged(path.parent) as scratch:
        if grid is not None:
            crs, image = result.layers["sp_points"].crs, grid.potentials[::-1].astype(np.float32)
            bands: list[tuple[str, dict[str, float]]] = [("self-potential", {})]
            write_raster(
                scratch / raster.name, crs, grid.transform, bands, "mV", lambda _: image, None
            )
            style = raster_style(
                look_of(SP_LAYERS["sp_points"], result.layers["sp_points"]).scale
                or palette.POTENTIAL
            )
            (scratch / raster.with_suffix(".qml").name).write_text(style, encoding="utf-8")
        elif raster.exists():
            notify(f"{raster} is from an earlier run, and may not match")
        files = write_layers(result.layers, path, progress)
    return files if grid is None else [*files, raster, raster.with_suffix(".qml")]


@dataclass(frozen=True, eq=False)
class _LayerMaker:
    """Builds layers from geometry in the survey's own frame. `strike_deg` is NaN if unknown."""

    survey: SelfPotential
    options: SelfPotentialOptions
    strike_deg: float
    centre: Floats

    def layer(self, columns: Any, geometry: Geometries | None = None, **key: float) -> Any:
        frame, placement = pandas.DataFrame(columns), self.survey.frame
        if geometry is not None:
            geometry = shapely.transform(geometry, placement.to_map)
            frame = geopandas.GeoDataFrame(frame, geometry=geometry, crs=placement.crs)
        error = self.survey.reading_error_mv
        frame.attrs = {
            "command": "sp",
            "options": asdict(self.options),
            "transformation": placement.projection.details(),
            "reading_error_mv": None if math.isnan(error) else float(error),
            "compass_error_deg": self.survey.compass_error_deg,
            "key": key,
        }
        return frame

    def points(self, table: pandas.DataFrame, positions: Floats) -> Any:
        along, across = on_axes(positions - self.centre, self.strike_deg).T
        return self.layer(table.assign(across_m=across, along_m=along), shapely.points(positions))

    def minima(self, minima: pandas.DataFrame, traces: Traces, fitted: Strike | None) -> Any:
        table = minima[["potential_mv", "amplitude_mv", "half_width_m"]].copy()
        table.insert(0, "profile", traces.names[minima["trace"].to_numpy()])
        table["on_strike"] = fitted.used if fitted else False
        return self.points(table, minima[["north_m", "east_m"]].to_numpy())

    def profiles(self) -> Any:
        """A line for each segment; a segment of one point has none."""
        segments = self.survey.segments
        number = pandas.Index(segments["segment"]).get_indexer(self.survey.points["segment"])
        order = np.argsort(number, kind="stable")
        order = order[(number[order] >= 0) & (np.bincount(number + 1)[number[order] + 1] > 1)]
        lines = np.full(len(segments), None, dtype=object)
        if len(order):
            shapely.linestrings(self.survey.positions[order], indices=number[order], out=lines)
        return self.layer(segments, lines)

    def strike(self, fitted: Strike | None) -> Any:
        given = self.options.strike_deg is not None
        row = {
            "azimuth_deg": self.strike_deg,
            "azimuth_error_deg": fitted.error_deg if fitted and not given else math.nan,
            "method": "given" if given else "minima",
            "estimated_deg": fitted.azimuth_deg if fitted else math.nan,
            "n_minima": int(fitted.used.sum()) if fitted else 0,
        }
        if math.isnan(self.strike_deg):
            return self.layer(pandas.DataFrame([row])[:0], np.array([], dtype=object))
        along = on_axes(self.survey.positions - self.centre, self.strike_deg)[:, 0]
        reach = max(1.15 * np.abs(along).max(), 0.15 * np.ptp(self.survey.positions, axis=0).max())
        ends = self.centre + on_axes(np.array([[-reach, 0], [reach, 0]]), -self.strike_deg)
        return self.layer([row], shapely.linestrings([ends]))

    def sources(self, found: Sources) -> dict[str, Any]:
        """A line from above each top to above its bottom; an upright one still shows its side."""
        table = found.sources.drop(columns=["north_m", "east_m"])
        tops = found.sources[["north_m", "east_m"]].to_numpy() + self.centre
        runs = (table["bottom_m"] - table["top_m"]) / np.tan(np.radians(table["dip_deg"]))
        steps = (
            unit_vectors(table["dip_azimuth_deg"].to_numpy())
            * np.fmax(runs.to_numpy(), 0.05)[:, None]
        )
        return {
            "sp_sources": self.layer(table, shapely.linestrings(np.stack([tops, tops + steps], 1))),
            "sp_models": self.layer(found.models),
            "sp_fits": self.layer(found.curves),
        }

    def contours(self, grid: PotentialGrid | None) -> Any:
        span = float(np.ptp(self.survey.potentials))
        interval = self.options.contour_mv or round_below(max(span, 1e-3) / _CONTOURS)
        lines, levels = grid.contours(interval) if grid else (np.array([], object), np.array([]))
        lines = shapely.transform(lines, self.survey.frame.from_map)
        # A contour at the background's own level would only trace the noise.
        noise = (
            0 if self.options.contour_mv else min(2 * self.survey.reading_error_mv, interval / 4)
        )
        kept = ~(np.abs(levels - np.median(self.survey.potentials)) < noise)
        return self.layer({"potential_mv": levels[kept]}, lines[kept], interval_mv=interval)

    def wiggles(self, traces: Traces, grid: PotentialGrid | None) -> dict[str, Any]:
        """The wiggles, and a bar beside the survey that is their key."""
        options, positions = self.options, self.survey.positions
        base = options.wiggle_base_mv
        if base is None:
            base = float(np.round(np.median(self.survey.potentials)))
        extreme = max(float(np.abs(self.survey.potentials - base).max()), 1e-3)
        extent = float(np.ptp(positions, axis=0).max()) or 1.0
        room = min(1.2 * grid.blank_m, 0.2 * extent) if grid else 0.2 * extent
        scale = options.wiggle_scale or float(f"{room / extreme:.2g}")
        areas, profile, height = np.array([], object), np.array([], np.intp), np.array([])
        sides = np.array([])
        if len(traces.names):
            along_strike = options.wiggles == "strike" and not math.isnan(self.strike_deg)
            sides = positive_sides(traces, self.strike_deg if along_strike else None)
            areas, profile, height = wiggle_areas(traces, (traces.potentials - base) * scale, sides)
        columns = {
            "profile": traces.names[profile],
            "sign": np.where(height < 0, "negative", "positive"),
            "extreme_mv": base + height / scale,
            "positive_deg": sides[profile] % 360,
        }
        size = round_below(extreme)
        start = positions.min(axis=0) - [0.08 * extent, 0]
        bars = shapely.linestrings([[start, start + np.array([0, size * scale])]])[: len(areas)]
        key = {"length_mv": np.full(len(bars), size), "base_mv": base}
        return {
            "sp_wiggles": self.layer(columns, areas, metres_per_mv=scale, base_mv=base),
            "sp_key": self.layer(key, bars),
        }
