"""The values that a 2D inversion fits, and those that it leaves out."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from mtgis.base.arrays import MISSING, Complexes, Flags, Floats
from mtgis.cartography.numbers import spoken
from mtgis.errors import DataError, UsageError, counted, listed, notify, warn
from mtgis.forward.profile.modes import MODES
from mtgis.forward.sites import response_periods
from mtgis.inversion.misfit import DataMisfit
from mtgis.inversion.profile.line import ProfileLine, check_count
from mtgis.inversion.profile.options import ProfileOptions
from mtgis.inversion.profile.strike import Directions
from mtgis.survey.samples import Samples, distinct_periods, period_index
from mtgis.survey.stations import Survey
from mtgis.tensor.algebra import ratio

#: Skews β over these, in degrees, get a warning, and are left out.
_NOT_2D_DEG, _UNFIT_DEG = 3, 10
_LONGEST_TIPPER, _LARGEST_ERROR = 2.0, 0.5
#: Measured periods that follow closer than this factor are thinned out.
_CLOSEST = 1.75


@dataclass(frozen=True, eq=False)
class ProfileData:
    """ln Zxy, ln(-Zyx) and Ty in the strike's axes, as (periods, `MODES`, stations).

    `reasons` says why a value is left out, and is empty for the others.
    """

    periods: Floats
    values: Complexes
    errors: Floats
    reasons: NDArray[np.object_]

    @property
    def is_used(self) -> Flags:
        """Which values are fitted."""
        return np.isfinite(self.values) & (self.reasons == "")

    @property
    def apparent(self) -> tuple[Floats, Floats]:
        """The apparent resistivities of the fitted impedances, and their periods."""
        row, mode, station = np.nonzero(self.is_used[:, :2])
        periods = self.periods[row]
        return 0.2 * periods * np.exp(2 * self.values[row, mode, station].real), periods

    @classmethod
    def of(cls, line: ProfileLine, options: ProfileOptions) -> "ProfileData":
        """Return the data, and say what is left out."""
        samples, periods = _samples(line, options)
        directions, names = Directions(samples), line.sites.names
        turned = samples.in_frame(line.sites.azimuths_deg[samples.station])
        z, z_errors = turned.elements[:, 1:3] * (1, -1), turned.element_errors[:, 1:3]
        z[z == 0] = MISSING
        values = np.column_stack([np.log(z), turned.tipper[:, 1]])
        values[:, ~np.isin(MODES, options.modes)] = MISSING
        errors = np.column_stack([ratio(z_errors, np.abs(z)), turned.tipper_error[:, 1]])
        is_z, size = np.array([True, True, False]), np.abs(values)
        rules = {
            f"error over {_LARGEST_ERROR:g}": errors > _LARGEST_ERROR,
            "phase out of its quadrant": is_z
            & (np.abs(values.imag - np.pi / 4) > np.pi / 4 + np.nan_to_num(errors)),
            f"skew over {_UNFIT_DEG}°": is_z & directions.is_skew(_UNFIT_DEG)[:, None],
            f"tipper over {_LONGEST_TIPPER:g}": ~is_z & (size > _LONGEST_TIPPER),
        }
        reasons = np.select([each & np.isfinite(size) for each in rules.values()], list(rules), "")
        for reason in rules:
            if len(rows := np.nonzero(reasons == reason)[0]):
                where = listed(dict.fromkeys(names[samples.station[rows]]))
                warn(f"left out ({reason}): {counted(len(rows), 'value')} at {where}")
        if np.sum(is_skew := directions.is_skew(_NOT_2D_DEG)) > 0.1 * samples.has_impedance.sum():
            warn(
                f"{is_skew.sum()} of {samples.has_impedance.sum()} tensors have a skew β over "
                f"{_NOT_2D_DEG}°, so the earth is not 2D there; read the section with care"
            )
        floors = np.where(is_z, options.error_floor, options.tipper_error_floor)
        shape, at = (len(periods), 3, len(names)), period_index(periods, samples.periods)
        grids = np.full(shape, MISSING), np.full(shape, np.nan), np.full(shape, "", object)
        for grid, own in zip(grids, (values, np.fmax(errors, floors), reasons), strict=True):
            grid[at, :, samples.station] = own
        kept = np.isfinite(grids[0]).any(axis=(1, 2))
        data = cls(periods[kept], *(grid[kept] for grid in grids))
        data._check(names)
        return data

    def _check(self, names: NDArray[np.str_]) -> None:
        if not self.is_used[:, :2].any():
            raise DataError(
                "no impedance is left to fit. Incomplete tensors need the strike of their own "
                "axes, and phases in the wrong quadrant need --mend"
            )
        has_data = self.is_used.any(axis=(0, 1))
        check_count(names[has_data].tolist())
        if not has_data.all():
            warn(f"nothing is left to fit at {listed(names[~has_data])}")
        counts = zip(self.is_used.sum(axis=(0, 2)), ("TE", "TM", "tipper"), strict=True)
        notify(
            f"fitting {', '.join(f'{count} {mode}' for count, mode in counts if count)} values at "
            f"{counted(len(self.periods), 'period')}, from {spoken(self.periods[0])} to "
            f"{spoken(self.periods[-1])} s"
        )

    def misfit(self, names: NDArray[np.str_], options: ProfileOptions) -> DataMisfit:
        """Return the fitted values. Shift 2n is that of station n's TE, and 2n + 1 of its TM."""
        if unknown := sorted(set(options.fixed_shifts) - set(names)):
            raise UsageError(f"--fix-shift names no station of the section: {listed(unknown)}")
        _, mode, station = np.nonzero(used := self.is_used)
        is_free = options.static_shift & ~np.isin(names, options.fixed_shifts)
        shift = np.where((mode < 2) & is_free[station], 2 * station + mode, -1)
        return DataMisfit(self.values[used], self.errors[used], mode < 2, shift)


def _samples(line: ProfileLine, options: ProfileOptions) -> tuple[Samples, Floats]:
    """Return the measured values if most stations share their periods, else interpolated ones."""
    survey = Survey(line.sites.stations)
    samples = Samples.measured(survey)
    own = distinct_periods(samples.periods)
    if options.periods or len(own) > 1.5 * max(len(station.periods) for station in survey):
        periods = response_periods(survey, options.periods)
        return samples.interpolated(periods), periods
    kept = [0]
    for index in range(1, len(own)):
        kept += [index] * bool(own[index] > _CLOSEST * own[kept[-1]])
    return samples.select(np.isin(period_index(own, samples.periods), kept)), own[kept]
