"""Fit each model to a profile, and one sheet to all; and tell whether a fit is a source."""

from dataclasses import replace
from itertools import product
from typing import NamedTuple

import numpy as np
import pandas

from mtgis.base.arrays import Floats
from mtgis.selfpotential.source_models import DEPTH, SHAPES, Fits, Readings, fitted
from mtgis.selfpotential.strike import on_axes
from mtgis.selfpotential.survey import roughness
from mtgis.selfpotential.traces import Traces

JOINT = "joint"
#: The profile of a sheet that is fitted to all of them.
ALL = "all"
#: A fit takes the readings within so many half-widths of the minimum, and needs so many.
_REACH, _FEWEST = 30, 10
#: A profile must cross the strike by this angle, and end where its source has fallen to this share.
_CROSSING_DEG, _FADED = 20, 0.4
#: A model does not fit if its rms is over so many errors, and over this share of the amplitude.
_MOST_ERRORS, _MOST_SHARE = 3, 0.04
#: The error of the logarithm of a source's depth.
_MOST_DOUBT = 0.7
_MOST_JOINED = 12
QUIET = ("it has no minimum", "it runs along the strike")


class Line(NamedTuple):
    """A profile's readings, with their places, and with distances that grow towards an azimuth."""

    name: str
    readings: Readings
    positions: Floats
    azimuth_deg: float


class Model(NamedTuple):
    name: str
    line: Line
    fit: Fits

    @property
    def unknowns(self) -> int:
        return self.fit.values.size + self.fit.strengths.size

    @property
    def anomaly(self) -> Floats:
        return self.fit.strengths[0] @ SHAPES[self.name](self.line.readings, self.fit.values)[0]

    @property
    def curve(self) -> Floats:
        """The anomaly on the background that suits it."""
        readings, anomaly = self.line.readings, self.anomaly
        weights = np.linalg.lstsq(readings.trends.T, readings.potentials - anomaly, rcond=None)[0]
        return anomaly + weights @ readings.trends

    @property
    def rms(self) -> float:
        """Of one reading."""
        return float(
            np.sqrt(self.fit.squares[0] / max(self.line.readings.freedom - self.unknowns, 1))
        )

    @property
    def inflation(self) -> float:
        """How many readings count as one, where the residuals run in waves."""
        (residuals,) = self.fit.residuals
        alike = residuals[1:] @ residuals[:-1] / (residuals @ residuals + 1e-30)
        return float((1 + alike) / (1 - alike)) if alike > 1 / np.sqrt(len(residuals)) else 1.0

    def criterion(self, least_mv: float) -> float:
        """Return Schwarz's information criterion. No fit counts as closer than `least_mv`."""
        count = self.line.readings.freedom
        return float(
            count * np.log(self.fit.squares[0] / count + least_mv**2)
            + self.unknowns * np.log(count)
        )


def fit_profile(
    traces: Traces, number: int, minima: pandas.DataFrame, summed: bool, strike_deg: float
) -> dict[str, Model] | str:
    """Return the fits under a profile, or the reason why it has none."""
    rows, lows = traces.rows_of(number), minima[["north_m", "east_m"]].to_numpy()
    widths = np.maximum(minima["half_width_m"], minima["step_m"] / 2).to_numpy()
    rows = rows[np.hypot(*(traces.positions[rows] - lows[0]).T) < _REACH * widths[0]]
    if len(rows) < _FEWEST:
        return f"it has fewer than {_FEWEST} readings near its minimum"
    positions, heights = traces.positions[rows], traces.elevations_at(rows)
    north, east = positions[-1] - positions[0]
    heading = float(np.degrees(np.arctan2(east, north)))
    across = heading if np.isnan(strike_deg) else strike_deg + 90
    if (crossing := abs(np.cos(np.radians(heading - across)))) < np.sin(np.radians(_CROSSING_DEG)):
        return QUIET[1]
    models = {}
    for name, shape in SHAPES.items():
        azimuth, share = (heading, 1) if name == "sphere" else (across, crossing)
        zero = positions[0] if np.isnan(strike_deg) else 0 * lows[0]
        distances, places = (on_axes(each - zero, azimuth)[:, 0] for each in (positions, lows))
        readings = Readings(distances, heights, traces.potentials[rows], 0 * rows, summed)
        starts = _starts(name, places, share * widths, readings)
        if len(starts):
            line = Line(traces.names[number], readings, positions, azimuth)
            models[name] = Model(name, line, fitted(shape, readings, starts).best)
    return models


def _starts(name: str, places: Floats, widths: Floats, readings: Readings) -> Floats:
    """Return first guesses from the minima, of which two sheets need two."""

    def guesses(index: int, depths: tuple[float, ...]) -> list[tuple[float, ...]]:
        size = np.log(widths[index])
        ways = product(depths, (0.5, 2), np.radians((30, 90, 150)))
        return [(places[index], size + depth, size + length, dip) for depth, length, dip in ways]

    if name == "two":
        inside = np.flatnonzero((places > readings.limits[0, 0]) & (places < readings.limits[1, 0]))
        pairs = (
            product(guesses(0, (-0.7,)), guesses(inside[1], (-0.7,))[:3]) if inside[1:].size else ()
        )
        return np.array([first + second for first, second in pairs])
    starts = np.array(guesses(0, (-1.2, 0)))
    return starts if name == "sheet" else np.unique(starts[:, :2], axis=0)


def objection_to(model: Model, amplitude: float) -> str:
    """Return why a fit gives no source, or nothing."""
    readings, anomaly = model.line.readings, model.anomaly
    noise = roughness(
        readings.independent(readings.potentials), np.zeros(model.fit.residuals.size, int)
    )
    ends = [readings.distances.argmin(), readings.distances.argmax()]
    room = np.abs(readings.distances[ends] - model.fit.values[0, 0]).min()
    if -anomaly[ends].min() > _FADED * -anomaly.min() or room < 2 * np.exp(
        model.fit.values[0, DEPTH]
    ):
        return "it does not reach the background on both sides"
    misfit = np.sqrt(np.mean((readings.potentials - model.curve) ** 2))
    is_poor = model.rms > _MOST_ERRORS * noise and misfit > _MOST_SHARE * amplitude
    is_reversed = model.name in ("sheet", "two") and model.fit.strengths.min() <= 0
    if is_poor or is_reversed:
        return "no model fits it"
    depth_variance = model.rms**2 * model.inflation * model.fit.covariances[0, DEPTH, DEPTH]
    return "the readings do not tell its depth" * bool(depth_variance > _MOST_DOUBT**2)


def fit_jointly(models: list[Model]) -> tuple[Model, float]:
    """Return one sheet for some profiles, and the criterion of their own. Second sheets stay."""
    models = [
        models[n] for n in np.unique(np.linspace(0, len(models) - 1, _MOST_JOINED).astype(int))
    ]
    parts = []
    for index, model in enumerate(models):
        own = model.line.readings
        others = model.fit.strengths[0, 1:] @ SHAPES["sheet"](own, model.fit.values)[0, 1:]
        parts.append((own.distances, own.elevations, own.potentials - others, own.line + index))
    distances, heights, potentials, line = map(np.concatenate, zip(*parts, strict=True))
    # Each line's depths count from its own ground.
    tops = np.array([each.line.readings.ground_at(each.fit.values[0, 0]) for each in models])
    heights = heights - tops[line] + tops.mean()
    readings = replace(
        own, distances=distances, elevations=heights, potentials=potentials, line=line
    )
    starts = np.array([model.fit.values[0, :4] for model in models])
    positions = np.vstack([model.line.positions for model in models])
    whole = Line(ALL, readings, positions, models[0].line.azimuth_deg)
    count, squares = readings.freedom, sum(model.fit.squares[0] for model in models)
    apart = count * np.log(squares / count + 1e-30) + 5 * len(models) * np.log(count)
    return Model("sheet", whole, fitted(SHAPES["sheet"], readings, starts).best), float(apart)
