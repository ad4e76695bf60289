"""The impedances and tippers that a 3D model is fitted to."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from mtgis.base.arrays import Complexes, Flags, Floats, Integers
from mtgis.errors import DataError, counted, listed, warn
from mtgis.forward.misfit import Comparison, compare_surveys
from mtgis.forward.sites import Sites
from mtgis.inversion.misfit import DataMisfit
from mtgis.inversion.volume.options import InversionOptions
from mtgis.survey.samples import Samples
from mtgis.survey.stations import Survey
from mtgis.tensor.algebra import rotated_impedance, rotated_tipper
from mtgis.tensor.uncertainty import floored_error


@dataclass(frozen=True, eq=False)
class VolumeData:
    """Zxx, Zxy, Zyx, Zyy, Tx and Ty as (periods, stations, 6), in axes of `frames_deg`.

    `shift` is the number of the static shift of each station's six values, or -1.
    """

    survey: Survey
    periods: Floats
    values: Complexes
    errors: Floats
    frames_deg: Floats
    shift: Integers
    options: InversionOptions

    @classmethod
    def of(cls, survey: Survey, periods: Floats, options: InversionOptions) -> "VolumeData":
        """Return what `compare_surveys` would weigh, without the periods that have no value."""
        rows = Samples.measured(survey).interpolated(periods)
        rows = rows.in_frame(rows.frame_deg)
        errors = np.hstack(
            [
                floored_error(rows.impedance, rows.impedance_error, options.error_floor).reshape(
                    -1, 4
                ),
                np.fmax(rows.tipper_error, options.tipper_error_floor),
            ]
        )
        values: Any = np.where(errors > 0, rows.elements, np.nan)
        shape = (len(survey), len(periods), -1)
        values, errors, frames = (
            each.reshape(shape).swapaxes(0, 1) for each in (values, errors, rows.frame_deg)
        )
        if not (kept := np.isfinite(values).any(axis=(1, 2))).any():
            cause = Samples.measured(survey).why_missing(periods)
            raise DataError(f"the stations have no impedance or tipper to fit; {cause}")
        if not kept.all():
            warn(f"no station has a value at {listed(f'{each:g} s' for each in periods[~kept])}")
        shift = np.full((len(survey), 6), -1)
        if options.static_shift:
            shift[:, :4] = np.arange(4 * len(survey)).reshape(-1, 4) // 2
        return cls(
            survey, periods[kept], values[kept], errors[kept], frames[kept, :, 0], shift, options
        )

    def __str__(self) -> str:
        floors = f"{100 * self.options.error_floor:g} % and {self.options.tipper_error_floor:g}"
        return (
            f"fitting {2 * self.is_used.sum():,} values of {counted(len(self.survey), 'station')} "
            f"at {counted(len(self.periods), 'period')}, with errors of at least {floors}"
        )

    @property
    def facts(self) -> tuple[Any, ...]:
        """All that a run depends on."""
        return self.periods, self.values, self.errors, self.frames_deg, self.shift

    @property
    def is_used(self) -> Flags:
        """Which values are known."""
        return np.isfinite(self.values)

    @property
    def shift_count(self) -> int:
        """The number of static shifts."""
        return int(self.shift.max()) + 1

    def misfit(self, period: int) -> DataMisfit:
        """Return the known values of one period."""
        used = np.isfinite(self.values[period])
        is_logarithm = np.zeros(used.sum(), bool)
        return DataMisfit(
            self.values[period][used], self.errors[period][used], is_logarithm, self.shift[used]
        )

    def compared(self, sites: Sites, modelled: Complexes, shifts: Floats) -> Comparison:
        """Return the comparison with values in this layout, which get the static shifts."""
        gains = np.exp(np.append(shifts, 0)[self.shift])
        values, back = (
            (modelled * gains).swapaxes(0, 1),
            sites.azimuths_deg[:, None] - self.frames_deg.T,
        )
        impedance = rotated_impedance(values[..., :4].reshape(*back.shape, 2, 2), back)
        response = sites.survey(self.periods, impedance, rotated_tipper(values[..., 4:], back))
        plain = replace(self.options, static_shift=False)
        comparison = compare_surveys(self.survey, response, self.periods.tolist(), plain)
        if self.options.static_shift:
            comparison.station_misfit[["shift_xy", "shift_yx"]] = gains[:, [0, 2]] ** 2
        return comparison
