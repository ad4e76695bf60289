"""A fitted source's place, depths and dip, with their errors."""

from typing import Any

import numpy as np

from mtgis.selfpotential.source_fits import (
    ALL,
    JOINT,
    Model,
)
from mtgis.selfpotential.source_models import DEPTH, LENGTH, SHAPES, fitted
from mtgis.selfpotential.strike import on_axes


def source_rows(model: Model, strike_error_deg: float) -> list[dict[str, Any]]:
    """Return a row for each source of a model."""
    line, rows = model.line, []
    variance = model.rms**2 * model.inflation
    for index in range(max(model.fit.values.size // 4, 1)):
        if model.name in ("sheet", "two"):
            row, slant = _sheet(model, index, variance)
        else:
            (place, depth), (level, upright) = model.fit.values[0], model.fit.strengths[0]
            errors = np.sqrt(variance * np.diag(model.fit.covariances[0]))
            row = dict.fromkeys(("top_m", "bottom_m"), np.exp(depth))
            row |= {"distance_m": place, "distance_error_m": errors[0]}
            row |= {
                "top_error_m": np.exp(depth) * errors[1],
                "strength_mv": np.hypot(level, upright),
            }
            slant = np.degrees(np.arctan2(-upright, level)) % 180
        along, order = (
            on_axes(line.positions, line.azimuth_deg).T,
            np.argsort(line.readings.distances),
        )
        sideways = np.interp(row["distance_m"], line.readings.distances[order], along[1][order])
        sideways = along[1].mean() if line.name == ALL else sideways
        ahead = row["distance_m"] + along[0][0] - line.readings.distances[0]
        ((north, east),) = on_axes(np.array([[ahead, sideways]]), -line.azimuth_deg)
        # On an oblique line, an error of the strike stretches all distances.
        obliquity = 0 if line.name == ALL else np.ptp(along[1]) / np.ptp(along[0])
        stretch = obliquity * np.radians(np.nan_to_num(strike_error_deg))
        row["top_error_m"] = np.hypot(row["top_error_m"], stretch * row["top_m"])
        ground = (
            line.readings.ground_at(row["distance_m"]) if line.readings.elevations.any() else np.nan
        )
        row |= {"profile": line.name, "model": JOINT if line.name == ALL else model.name}
        row |= {"dip_deg": min(slant, 180 - slant), "towards_deg": line.azimuth_deg % 360}
        row |= {"dip_azimuth_deg": (line.azimuth_deg + 180 * (slant > 90)) % 360}
        rows.append(
            row | {"rms_mv": model.rms, "elevation_m": ground, "north_m": north, "east_m": east}
        )
    return rows


def _sheet(model: Model, index: int, variance: float) -> tuple[dict[str, Any], float]:
    """Return a sheet's sizes with their errors, and its dip from the direction of rising distance.

    Its length is too poorly known for a linear error. So all else is fitted anew at many lengths,
    and each of these counts by its likelihood.
    """
    own, length, readings = slice(4 * index, 4 * index + 4), 4 * index + LENGTH, model.line.readings
    reach = min(5 * np.sqrt(variance * model.fit.covariances[0, length, length]), 3)
    starts = np.repeat(model.fit.values, 41, axis=0)
    ends = np.clip(starts[0, length] + np.array([-reach, reach]), *readings.limits[:, LENGTH])
    starts[:, length] = np.linspace(ends[0], ends[1], len(starts))
    fits = fitted(SHAPES["sheet"], readings, starts, length)
    weights = np.exp(-(fits.squares - fits.squares.min()) / (2 * variance + 1e-30))
    weights /= weights.sum()
    values = fits.values[:, own]
    spreads = variance * np.diagonal(fits.covariances, axis1=1, axis2=2)[:, own]
    place, depth, _, dip = means = weights @ values
    errors = np.sqrt(weights @ (spreads + (values - means) ** 2))
    bottoms = np.exp(values[:, DEPTH]) + np.exp(values[:, LENGTH]) * np.sin(values[:, 3])
    order = np.argsort(bottoms)
    low, bottom, high = np.interp(
        (0.16, 0.5, 0.84), (np.cumsum(weights[order]) - weights[order] / 2), bottoms[order]
    )
    rest = np.sqrt(
        weights @ (np.exp(2 * values[:, LENGTH]) * np.cos(values[:, 3]) ** 2 * spreads[:, 3])
    )
    low, high = bottom - np.hypot(bottom - low, rest), bottom + np.hypot(high - bottom, rest)
    top = np.exp(depth)
    row = {
        "distance_m": place,
        "distance_error_m": errors[0],
        "top_m": top,
        "top_error_m": top * errors[1],
    }
    row |= {"bottom_m": max(bottom, 1.01 * top), "bottom_error_m": (high - low) / 2}
    row |= {"bottom_min_m": max(low, top), "bottom_max_m": high}
    row |= {
        "dip_error_deg": min(np.degrees(errors[3]), 90),
        "strength_mv": model.fit.strengths[0, index],
    }
    return row, float(np.degrees(dip))
