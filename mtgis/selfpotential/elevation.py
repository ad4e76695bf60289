"""The part of the potential that follows the ground's elevation."""

from dataclasses import replace

import numpy as np

from mtgis.base.arrays import Floats
from mtgis.errors import DataError, listed, notify, warn
from mtgis.selfpotential.survey import SelfPotential

FIT = "fit"
_LEAST_RELIEF_M = 1.0


def gradient_of(elevations: Floats, potentials: Floats) -> float:
    """Return the mV for each metre, by a fit in which anomalies have little say."""
    design, weights = np.column_stack([elevations - elevations.mean(), 1 + 0 * elevations]), 1.0
    for step in range(30):
        solution = np.linalg.lstsq((design.T * weights).T, potentials * weights, rcond=None)[0]
        residuals = np.abs(potentials - design @ solution)
        residuals /= 1.48 * np.median(residuals) + 1e-9
        # Huber's weights lead near the answer, and Tukey's then drop the anomalies.
        weights = (
            np.maximum(1 - (residuals / 4) ** 2, 0) if step > 15 else 1 / np.sqrt(1 + residuals)
        )
    return float(solution[0])


def levelled(survey: SelfPotential, gradient: float | str) -> tuple[SelfPotential, float]:
    """Return a survey as it would be at the elevation of its first point, and the gradient."""
    points = survey.points
    if "elevation_m" not in points:
        raise DataError("the correction for elevation needs a column elevation")
    heights = points["elevation_m"].to_numpy()
    if np.isnan(heights).any():
        lacking = listed(points["table_line"][np.isnan(heights)])
        raise DataError(f"the correction needs an elevation in lines {lacking} too")
    if gradient == FIT:
        if np.ptp(heights) < _LEAST_RELIEF_M:
            raise DataError("the ground is level, so no gradient can be fitted")
        gradient = gradient_of(heights, survey.potentials)
        if gradient > 0:
            warn("the potential rises with elevation, unlike that of water that seeps downhill")
    gradient = float(gradient)
    notify(f"{gradient:.3g} mV for each metre above {heights[0]:g} m are taken off")
    corrected = survey.potentials - gradient * (heights - heights[0])
    points = points.assign(measured_mv=survey.potentials, potential_mv=corrected)
    return replace(survey, points=points), gradient
