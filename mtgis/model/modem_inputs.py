"""ModEM's data and covariance files for a grid, in the grid's frame."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from mtgis.errors import UsageError, notify, warn
from mtgis.model.grid import GridModel
from mtgis.model.seating import seated
from mtgis.survey.formats.modem_writer import in_modem_frame, modem_text
from mtgis.survey.samples import Samples, checked_periods, default_periods
from mtgis.survey.stations import Survey
from mtgis.survey.writing import interpolate_survey
from mtgis.tensor.angles import centred
from mtgis.tensor.uncertainty import floored_error

#: One angle serves all stations as long as the grid's true azimuth varies by less than this.
_SAME_AZIMUTH_DEG = 1.0
_AIR, _EARTH, _SEA = 0, 1, 9
#: ModEM skips exactly so many lines.
_HEADER_LINES = 16


@dataclass(frozen=True)
class DataOptions:
    """How a survey becomes ModEM's input.

    Attributes
    ----------
    periods
        In s; by default as for a map.
    error_floor, tipper_error_floor
        The least errors: a share of √|Zxy Zyx|, and an absolute value.
    smoothing
        Of the covariance file, between 0 and 1.
    angle_in_header
        Whether the header has the grid's true azimuth, as a comment always has. ModEM turns its
        response by the header's angle once more, so that is for other programs alone.
    centre_stations
        Whether each station is moved to the centre of its cell.
    """

    periods: Sequence[float] | None = None
    error_floor: float = 0.05
    tipper_error_floor: float = 0.03
    smoothing: float = 0.3
    angle_in_header: bool = False
    centre_stations: bool = False

    def __post_init__(self) -> None:
        if self.periods is not None:
            object.__setattr__(self, "periods", checked_periods(self.periods))
        for name in ("error_floor", "tipper_error_floor", "smoothing"):
            if not 0 < getattr(self, name) < 1:
                raise UsageError(f"{name} must be between 0 and 1; 0.05 is 5 %")

    def periods_of(self, survey: Survey) -> Sequence[float]:
        """Return the periods to write."""
        return self.periods or default_periods(survey).tolist()


def data_text(model: GridModel, survey: Survey, options: DataOptions) -> str:
    """Return the data file of stations that are inside the grid."""
    survey, placement = interpolate_survey(survey, options.periods_of(survey)), model.placed()
    survey, places = seated(model, survey, options.centre_stations)
    angle = round(placement.true_azimuth_deg, 2)
    azimuths = placement.x_axis(places[:, :2])[0]
    spread = np.abs(centred(azimuths - angle, 360)).max()
    if follows_grid := bool(spread > _SAME_AZIMUTH_DEG):
        notify(
            f"the grid's true azimuth differs by up to {spread:.1f}° from that at its centre. Each "
            "station is turned to the grid at its own place, as ModEM needs"
        )
    else:
        azimuths[:] = angle
    if options.angle_in_header and abs(angle) > _SAME_AZIMUTH_DEG:
        warn(
            f"the data are in the grid's frame, and their header says {angle:g}°. ModEM turns its "
            "response by that angle once more: for ModEM, give --set survey.angle_in_header=false"
        )
    samples = Samples.measured(survey)
    samples = _with_floors(in_modem_frame(survey, samples, azimuths[samples.station]), options)
    longitude, latitude = (float(part[0]) for part in placement.geographic_origin)
    origin = latitude, longitude
    return modem_text(survey, samples, places, origin, angle, options.angle_in_header, follows_grid)


def _with_floors(samples: Samples, options: DataOptions) -> Samples:
    given = samples.phase_tensor_error
    return replace(
        samples,
        impedance_error=floored_error(
            samples.impedance, samples.impedance_error, options.error_floor
        ),
        tipper_error=np.fmax(samples.tipper_error, options.tipper_error_floor),
        phase_tensor_error=None if given is None else np.fmax(given, options.error_floor),
    )


def covariance_text(model: GridModel, smoothing: float) -> str:
    """Return the covariance file, whose masks keep the air and the sea fixed."""
    masks = np.where(model.air, _AIR, _EARTH).astype(np.uint8)
    if model.sea is not None:
        masks[model.sea] = _SEA
    header = [
        "Model covariance for ModEM, written by mtgis. After these 16 lines follow:",
        "the numbers of cells; the smoothing along X and along Y for each layer, and along Z;",
        "how often it is applied; the number of exceptions; and for each range of layers, the",
        f"masks in rows from north to south: {_AIR} is air, {_SEA} is sea, {_EARTH} is free.",
    ]
    lines = [f"# {line}".rstrip() for line in header + [""] * (_HEADER_LINES - len(header))]
    along = " ".join([f"{smoothing:g}"] * masks.shape[2])
    lines += [
        "",
        " ".join(map(str, masks.shape)),
        "",
        along,
        along,
        f"{smoothing:g}",
        "",
        "1",
        "",
        "0",
        "",
    ]
    ends = [*np.flatnonzero(np.diff(masks).any(axis=(0, 1))) + 1, masks.shape[2]]
    for start, end in zip([0, *ends], ends, strict=False):
        lines.append(f"{start + 1} {end}")
        lines += (" ".join(row) for row in masks[::-1, :, start].astype(str))
    return "\n".join([*lines, ""])
