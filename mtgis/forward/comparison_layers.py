"""A comparison on the map: observed and modelled glyphs on one scale, and the misfit."""

import warnings
from collections.abc import Iterable
from dataclasses import asdict, replace
from pathlib import Path

import geopandas
import numpy as np
import pandas

from mtgis.base.csv_table import write_csv
from mtgis.base.files import PathLike
from mtgis.base.progress import Progress, tracked
from mtgis.base.staging import check_writable
from mtgis.cartography.catalog import ALL_LAYERS, COMPARED, DEPTH, EDIT_TABLES, MODELLED, PERIOD
from mtgis.errors import MtgisWarning
from mtgis.forward.misfit import Comparison
from mtgis.layers.building import Fitter, build_layer
from mtgis.layers.columns import ellipse_geometry, relative_error_column
from mtgis.layers.context import MapContext, sliced
from mtgis.layers.edit_tables import companions
from mtgis.layers.names import chosen_names
from mtgis.layers.options import MapOptions
from mtgis.layers.stars import ray_range
from mtgis.outputs.layers import check_output, write_layers
from mtgis.survey.writing import interpolate_survey
from mtgis.tensor.ellipses import residual_phase_tensor, tensor_ellipse
from mtgis.tensor.uncertainty import impedance_relative_error

#: The radius of a disc of misfit, in glyph sizes.
_RADIUS = 0.25


def comparison_layers(
    comparison: Comparison,
    names: str | Iterable[str] | None = None,
    options: MapOptions | None = None,
    progress: Progress | None = None,
) -> dict[str, geopandas.GeoDataFrame]:
    """Return `stations`, `soundings`, the named glyphs, their ``modelled_`` twins, and the misfit.

    With the phase tensors come their residuals.

    Both sides' glyphs, the stars too, come from the compared periods alone, so that a perfect
    model gives the same picture. The two tables of soundings have all periods.
    """
    glyphs = chosen_names(names or "all", COMPARED, "layer to compare")
    options = replace(options or MapOptions(), periods=comparison.periods.tolist())
    whole = MapContext(comparison.observed, options)
    options = replace(options, crs=whole.projection.crs, size_m=whole.size_m)
    layers = {name: build_layer(whole, name) for name in ("stations", "soundings")}
    tables = (name for name in companions(whole.survey) if name in EDIT_TABLES)
    layers |= {name: build_layer(whole, name) for name in tables}
    with warnings.catch_warnings(action="ignore", category=MtgisWarning):  # all is said once
        model = MapContext(comparison.modelled, options)
        layers[MODELLED + "soundings"] = build_layer(model, "soundings")
        sides = [
            MapContext(interpolate_survey(context.survey, whole.periods.tolist()), options)
            for context in (whole, model)
        ]
        if "stars" in glyphs and not options.star_range:
            sigma = np.concatenate([build_layer(side, "stars")["sigma"] for side in sides])
            shared = ray_range(sigma, options.star_scale == "log")
            for side in sides:
                side.options = replace(options, star_range=shared)
    for name in tracked(glyphs, "Making layers", progress):
        layers[name] = build_layer(sides[0], name)
        with warnings.catch_warnings(action="ignore", category=MtgisWarning):
            layers[MODELLED + name] = build_layer(sides[1], name)
    if "phase_tensors" in glyphs:
        layers["residual_phase_tensors"] = _residual_phase_tensors(*sides)
    layers |= _misfit_layers(comparison, whole)
    for axis in (PERIOD, DEPTH):  # or the two sides might show different slices at once
        frames = [frame for frame in layers.values() if axis.range_columns[0] in frame]
        covered = np.concatenate([[], *(frame[axis.column] for frame in frames)])
        for frame in frames:
            sliced(frame, axis, covered)
    fitter = Fitter(whole, [ALL_LAYERS[name] for name in layers])
    for name, frame in layers.items():
        if name.removeprefix(MODELLED) in COMPARED:
            frame.attrs["options"]["star_range"] = options.star_range  # the user's, if any
            _add_misfit(frame, comparison)
        fitter.fit(
            frame,
            ALL_LAYERS[name],
            layers.get(name.removeprefix(MODELLED)) if name.startswith(MODELLED) else None,
        )
    fitter.colouring.check((ALL_LAYERS[name], frame) for name, frame in layers.items())
    for frame in layers.values():
        frame.attrs["command"] = "map"  # either command's run replaces the other's whole
        frame.attrs["comparison"] = asdict(comparison.options) | {"rms": comparison.rms}
    return layers


def write_comparison(
    comparison: Comparison,
    path: PathLike,
    names: str | Iterable[str] | None = None,
    options: MapOptions | None = None,
    progress: Progress | None = None,
) -> list[Path]:
    """Write the `comparison_layers`, or to a ``.csv`` file the table of misfit alone.

    Neither survey's files are replaced.
    """
    path = Path(path)
    check_writable([path], comparison.observed.files | comparison.modelled.files)
    if path.suffix.lower() == ".csv":
        return [write_csv(comparison.misfit, path)]
    check_output(path, ["stations", "misfit"])
    return write_layers(comparison_layers(comparison, names, options, progress), path, progress)


def _add_misfit(frame: geopandas.GeoDataFrame, comparison: Comparison) -> None:
    """Give each symbol the `rms` of its station and period; a star that of all periods."""
    keys = ["station", *[PERIOD.column] * (PERIOD.column in frame)]
    table = comparison.misfit if len(keys) > 1 else comparison.station_misfit
    rms = frame[keys].merge(table[[*keys, "rms"]], how="left", on=keys)["rms"].to_numpy(float)
    frame.insert(len(frame.columns) - 1, "rms", rms)


def _residual_phase_tensors(data: MapContext, model: MapContext) -> geopandas.GeoDataFrame:
    """Return ellipses of one length, long towards the greatest relative difference."""
    residual = residual_phase_tensor(data.common.phase_tensors, model.common.phase_tensors)
    is_known = np.flatnonzero(np.isfinite(residual).all(axis=(1, 2)))
    samples, ellipse = data.common.select(is_known), tensor_ellipse(residual[is_known])
    radius_m = 0.45 * data.size_m
    is_exact = ellipse.major == 0  # drawn as a circle
    drawn = ellipse._replace(major=ellipse.major + is_exact, minor=ellipse.minor + is_exact)
    polygons, shape = ellipse_geometry(data, "residuals", drawn, radius_m, False, samples.station)
    columns = {
        "residual_percent": 50 * (np.abs(ellipse.major) + np.abs(ellipse.minor)),
        "residual_max": ellipse.major,
        "residual_min": ellipse.minor,
        "azimuth_deg": ellipse.azimuth_deg,
        **relative_error_column(samples),
        **shape,
    }
    key = {"radius_m": radius_m, "equal_area": False, "long_axis": "greater residual"}
    return data.period_frame(samples, columns, polygons, key)


def _misfit_layers(
    comparison: Comparison, context: MapContext
) -> dict[str, geopandas.GeoDataFrame]:
    def discs(table: pandas.DataFrame) -> geopandas.GeoDataFrame:
        table = table[table["station"].isin(context.names) & table["rms"].notna()]
        station = pandas.Index(context.names).get_indexer(table["station"])
        columns = {name: table[name].to_numpy() for name in table.columns.drop("station")}
        if PERIOD.column in columns:
            row = station * len(context.periods) + context.periods.searchsorted(table["period_s"])
            data = context.measured.interpolated(context.periods).select(row)
            columns["relative_error"] = impedance_relative_error(
                data.impedance, data.impedance_error
            )
        radius = np.full(len(station), _RADIUS * context.size_m)
        geometry = context.anchors.ellipses(station, 0 * radius, radius, radius)
        return context.frame(station, columns, geometry)

    misfit = discs(comparison.misfit)
    return {
        "misfit": sliced(misfit, PERIOD, misfit[PERIOD.column].to_numpy()),
        "station_misfit": discs(comparison.station_misfit),
    }
