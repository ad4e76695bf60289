"""From what the sensors recorded to the fields in true north, harmonic by harmonic."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from mtgis.base.arrays import Complexes, Floats
from mtgis.errors import warn
from mtgis.tensor.angles import unit_vectors
from mtgis.timeseries.options import ProcessingOptions
from mtgis.timeseries.recording import Recording
from mtgis.timeseries.sensors import HIGHEST, LOWEST, Response, Sensor

#: Two sensors that are nearer to parallel than this cannot be meant so.
_LEAST_ANGLE_DEG = 20


class Mixing(NamedTuple):
    """The channels' responses, the true azimuths of the level ones, and the remote's top in Hz."""

    names: Sequence[str]
    responses: Sequence[Response | None]
    azimuths: dict[str, float]
    remote_hz: float = math.inf

    @classmethod
    def of(
        cls,
        recording: Recording,
        names: Sequence[str],
        options: ProcessingOptions,
        declination: float,
    ) -> "Mixing":
        """An azimuth of the options counts before the files' own."""
        sensors = {name: recording.sensors.get(name, Sensor()) for name in ("hx", "hy", "ex", "ey")}
        own = {name: sensor.azimuth_deg for name, sensor in sensors.items()}
        if options.h_azimuth_deg or math.isnan(own["hx"]):
            own |= {"hx": options.h_azimuth_deg, "hy": math.nan}
        if options.e_azimuth_deg or math.isnan(own["ex"]):
            own |= {"ex": own["hx"] + options.e_azimuth_deg, "ey": math.nan}
        for x, y in (("hx", "hy"), ("ex", "ey")):
            if not abs(math.sin(math.radians(own[y] - own[x]))) > math.sin(
                math.radians(_LEAST_ANGLE_DEG)
            ):
                if math.isfinite(own[y]) and (own[x] or own[y]):  # two zeros were never set
                    warn(f"{recording.source}: {x} and {y} are stated as parallel; 90° is assumed")
                own[y] = own[x] + 90
        azimuths = {name: own[name] + float(np.nan_to_num(declination)) for name in own}
        return cls(
            names, [recording.sensors.get(name, Sensor()).response for name in names], azimuths
        )

    @property
    def covered_hz(self) -> tuple[float, float]:
        """The frequencies at which all responses are known."""
        ends = np.array(
            [(LOWEST, HIGHEST), *(each.frequencies[[0, -1]] for each in self.responses if each)]
        )
        return ends[:, 0].max(), ends[:, 1].min()

    def __call__(self, coefficients: Complexes, frequencies: Floats) -> Complexes:
        """Change (windows, channels, harmonics) in place, and return it.

        Where the remote was sampled too slowly, the local field stands in for it.
        """
        for row, response in enumerate(self.responses):
            if response:
                coefficients[:, row] /= response.at(frequencies)
        for x, y in (("hx", "hy"), ("ex", "ey")):
            if x in self.names and (angles := [self.azimuths[x], self.azimuths[y]]) != [0, 90]:
                pair = slice(row := self.names.index(x), row + 2)
                coefficients[:, pair] = (
                    np.linalg.inv(unit_vectors(np.array(angles))) @ coefficients[:, pair]
                )
        if (fast := np.searchsorted(frequencies, self.remote_hz)) < len(frequencies):
            coefficients[:, -2:, fast:] = coefficients[:, :2, fast:]
        return coefficients
