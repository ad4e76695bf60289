"""A survey of Hauck's undistorted 1D curves."""

from dataclasses import replace

import numpy as np

from mtgis.base.arrays import MISSING
from mtgis.errors import listed, warn
from mtgis.survey.samples import Samples
from mtgis.survey.stations import Survey
from mtgis.tensor.hauck import hauck_distortion, undistorted_impedance

_LAYERED = np.array([[0, 1], [-1, 0]])
_ONLY_TIPPER = np.array([np.nan] * 4 + [1] * 2)


def undistorted_survey(survey: Survey) -> Survey:
    """Return the survey with Zxy = -Zyx = the undistorted impedance, and no diagonal.

    The static shift remains. Tippers are as they were, and a tensor that is incomplete is missing.
    """
    samples = Samples.measured(survey)
    distortion = hauck_distortion(samples.impedance, samples.station, len(survey))
    values, errors = undistorted_impedance(
        samples.impedance, samples.impedance_error, distortion, samples.station
    )
    known = np.isfinite(values)[:, None, None]
    impedance = np.where(known, values[:, None, None] * _LAYERED, MISSING)
    error = np.where(known, errors[:, None, None] * np.ones((2, 2)), np.nan)
    ends = np.searchsorted(samples.station, np.arange(1, len(survey)))
    stations = [
        replace(
            station,
            impedance=z,
            impedance_error=e,
            frame_deg=np.zeros(len(z)),
            spectra=None,
            measured=None,
            edits=(),
            spared=None if station.spared is None else station.spared * _ONLY_TIPPER,
        )
        for station, z, e in zip(
            survey, np.split(impedance, ends), np.split(error, ends), strict=True
        )
    ]
    if lost := [station.name for station in stations if np.isnan(station.impedance).all()]:
        warn(f"no undistorted curve, for want of a complete and regular tensor: {listed(lost)}")
    return Survey(tuple(stations), survey.skipped)
