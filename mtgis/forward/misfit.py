"""How far a modelled survey is from an observed one."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas

from mtgis.base.arrays import Complexes, Floats, Integers
from mtgis.errors import DataError, UsageError, listed, warn
from mtgis.forward.sites import response_periods
from mtgis.geo.projection import ELLIPSOID
from mtgis.survey.formats.modem import CODE_LETTERS
from mtgis.survey.formats.modem_writer import plain_code, station_codes
from mtgis.survey.samples import Samples
from mtgis.survey.stations import Station, Survey
from mtgis.tensor.algebra import ratio
from mtgis.tensor.uncertainty import floored_error

#: Stations of one name that lie further apart than this, in m, are worth a warning.
_SAME_PLACE_M = 200.0


@dataclass(frozen=True)
class MisfitOptions:
    """How differences are weighed.

    Attributes
    ----------
    error_floor, tipper_error_floor
        The least errors: a share of the observed √|Zxy Zyx|, and an absolute value.
    static_shift
        Whether each station's modelled Ex and Ey are first scaled by the two real factors that
        best match the observed |Zxy| and |Zyx| over all periods.
    """

    error_floor: float = 0.05
    tipper_error_floor: float = 0.03
    static_shift: bool = False

    def __post_init__(self) -> None:
        if not (0 < self.error_floor < 1 and 0 < self.tipper_error_floor < 1):
            raise UsageError("the error floors must be between 0 and 1; 0.05 is 5 %")


@dataclass(frozen=True, eq=False)
class Comparison:
    """Two surveys with the same stations in the same order, and their misfit.

    Attributes
    ----------
    modelled
        With the observed names and positions, and with any static shift.
    periods
        Those at which the two are compared.
    misfit, station_misfit
        DataFrames with a row for each station and period that both have, and for each station.
    rms
        Over all real and imaginary parts, each divided by its error.
    """

    observed: Survey
    modelled: Survey
    periods: Floats
    misfit: pandas.DataFrame
    station_misfit: pandas.DataFrame
    rms: float
    options: MisfitOptions


def compare_surveys(
    observed: Survey,
    modelled: Survey,
    periods: Sequence[float] | None = None,
    options: MisfitOptions | None = None,
) -> Comparison:
    """Return the misfit of stations that have the same name, by default at the modelled periods.

    A name also matches the code that a ModEM file has for it. Nothing is extrapolated.
    """
    options = options or MisfitOptions()
    observed, modelled = _paired(observed, modelled)
    times = response_periods(modelled, periods)
    data, model = (Samples.measured(each).interpolated(times) for each in (observed, modelled))
    model = replace(model, impedance=model.in_frame(data.frame_deg).impedance)
    shared = np.asarray(np.isfinite(data.impedance + model.impedance).any(axis=(1, 2)))
    shared |= np.isfinite(data.tipper + model.tipper).any(axis=1)
    if not shared.any():
        cause = Samples.measured(observed).why_missing(times)
        cause = "" if data.has_value.any() else f"; for the observed ones, {cause}"
        raise DataError(f"the observed and the modelled stations have no period in common{cause}")
    data, model, count = data.select(shared), model.select(shared), len(observed)
    error = floored_error(data.impedance, data.impedance_error, options.error_floor)
    factors = np.full((count, 2), np.nan)
    if options.static_shift:
        factors = _shift_factors(data, model, error, count)
        gains = np.nan_to_num(factors, nan=1.0)[:, :, None]
        model = replace(model, impedance=model.impedance * gains[model.station])
        modelled = Survey(tuple(map(_shifted, modelled, gains)))
    squares = (
        ratio(np.abs(data.impedance - model.impedance), error).reshape(-1, 4) ** 2,
        (
            np.abs(data.tipper - model.tipper)
            / np.fmax(data.tipper_error, options.tipper_error_floor)
        )
        ** 2,
    )
    names, rows = np.array(observed.names, dtype=object), np.arange(len(data))
    by_period = {"station": names[data.station], "period_s": data.periods}
    by_period |= _rms_columns(squares, rows, len(rows))
    for mode, quotient in zip(("xy", "yx"), _quotients(data, model).T, strict=True):
        by_period[f"rho_{mode}_ratio"] = np.abs(quotient) ** 2
        by_period[f"phase_{mode}_difference_deg"] = np.angle(quotient, deg=True)
    by_station = {"station": names, **_rms_columns(squares, data.station, count)}
    by_station |= {"shift_xy": factors[:, 0] ** 2, "shift_yx": factors[:, 1] ** 2}
    rms = float(_rms_columns(squares, 0 * rows, 1)["rms"][0])
    tables = pandas.DataFrame(by_period), pandas.DataFrame(by_station)
    return Comparison(observed, modelled, times, *tables, rms, options)


def response_difference(first: Survey, second: Survey) -> pandas.DataFrame:
    """Return, for each period, how far two responses at the same stations and periods differ.

    `impedance` is the largest difference of an element, as a share of the second's √|Zxy Zyx|;
    `station` is where that is, and `tipper` is the largest absolute difference.
    """
    if first.names != second.names or not all(
        np.array_equal(station.periods, first[0].periods) for station in (*first, *second)
    ):
        raise UsageError("the two responses must have the same stations and periods")
    z, other_z, tipper, other_tipper = (
        np.array([getattr(station, name) for station in survey])
        for name in ("impedance", "tipper")
        for survey in (first, second)
    )
    size = np.sqrt(np.abs(other_z[..., 0, 1] * other_z[..., 1, 0]))
    share = np.abs(z - other_z).max(axis=(2, 3)) / size
    columns = {
        "period_s": first[0].periods,
        "impedance": share.max(axis=0),
        "station": np.array(first.names)[share.argmax(axis=0)],
        "tipper": np.abs(tipper - other_tipper).max(axis=(0, 2)),
    }
    return pandas.DataFrame(columns)


def partners_of(observed: Survey, modelled: Survey) -> dict[str, Station]:
    """Return the modelled stations by the observed names, which ModEM's codes may have altered."""
    unused = {station.name: station for station in modelled}
    partners = {name: unused.pop(name) for name in observed.names if name in unused}
    for name, code in zip(observed.names, station_codes(observed.names), strict=True):
        if name not in partners and code in unused:
            partners[name] = unused.pop(code)
    cut: dict[str, list[Station]] = defaultdict(list)
    for station in observed:
        if station.name not in partners and len(code := plain_code(station.name)) >= CODE_LETTERS:
            cut[code[:CODE_LETTERS]].append(station)
    for code, stations in cut.items():
        partners |= _nearest(
            stations, [each for each in unused.values() if each.name.startswith(code)]
        )
    return partners


def _nearest(observed: list[Station], modelled: list[Station]) -> dict[str, Station]:
    """Pair stations whose codes have been cut to the same letters, by their places."""
    if len(observed) == len(modelled) == 1 or not modelled:
        return dict(zip([observed[0].name], modelled, strict=False))
    places = np.array(
        [[(a.longitude, a.latitude, b.longitude, b.latitude) for b in modelled] for a in observed]
    )
    apart = np.nan_to_num(ELLIPSOID.inv(*places.T)[2].T, nan=np.inf)
    return {
        observed[ours].name: modelled[theirs]
        for ours, theirs in enumerate(apart.argmin(axis=1).tolist())
        if apart[:, theirs].argmin() == ours and apart[ours, theirs] <= _SAME_PLACE_M
    }


def _paired(observed: Survey, modelled: Survey) -> tuple[Survey, Survey]:
    partners = partners_of(observed, modelled)
    unused = sorted(set(modelled.names) - {station.name for station in partners.values()})
    if not partners:
        raise DataError(
            f"no station has the same name in both: the observed are {listed(observed.names, 3)}, "
            f"and the modelled {listed(modelled.names, 3)}"
        )
    lone = [name for name in observed.names if name not in partners]
    for kind, names in (("observed", lone), ("modelled", unused)):
        if names:
            warn(f"only {kind}, and left out: {listed(names)}")
    pairs = [(station, partners[station.name]) for station in observed if station.name in partners]
    places = np.array([(a.longitude, a.latitude, b.longitude, b.latitude) for a, b in pairs])
    if (apart := ELLIPSOID.inv(*places.T)[2] > _SAME_PLACE_M).any():
        moved = listed(pairs[index][0].name for index in np.flatnonzero(apart))
        warn(f"modelled over {_SAME_PLACE_M:g} m from where they were observed: {moved}")
    data, model = [], []
    for ours, theirs in pairs:
        known = ours if ours.located else theirs
        same: Any = {"name": ours.name, "latitude": known.latitude, "longitude": known.longitude}
        data.append(replace(ours, **same))
        model.append(replace(theirs, **same))
    return Survey(tuple(data)), Survey(tuple(model))


@np.errstate(invalid="ignore")
def _quotients(data: Samples, model: Samples) -> Complexes:
    """Return the observed Zxy and Zyx over the modelled ones, (n, 2)."""
    ours, theirs = (samples.impedance[:, [0, 1], [1, 0]] for samples in (data, model))
    return ours / np.where((ours == 0) | (theirs == 0), np.nan, theirs)


def _shift_factors(data: Samples, model: Samples, error: Floats, count: int) -> Floats:
    """Return the weighted geometric means of the quotients' sizes. None can hide a wrong sign."""
    logs = np.log(np.abs(_quotients(data, model)))
    weights = ratio(np.abs(data.impedance), error)[:, [0, 1], [1, 0]] ** 2 * np.isfinite(logs)
    return np.exp(ratio(*(_sums(part, data.station, count) for part in (weights * logs, weights))))


def _sums(values: Floats, group: Integers, count: int) -> Floats:
    """Return the sums of the known values in each group of rows."""
    sums = np.zeros((count, values.shape[1]))
    np.add.at(sums, group, np.nan_to_num(values))
    return sums


def _shifted(station: Station, gains: Floats) -> Station:
    errors = station.impedance_error * gains
    return replace(station, impedance=station.impedance * gains, impedance_error=errors)


def _rms_columns(squares: Sequence[Floats], group: Integers, count: int) -> dict[str, Any]:
    """Return the rms of each group of rows. A complex value counts as two."""
    sums = [_sums(part, group, count).sum(axis=1) for part in squares]
    sizes = [_sums(2.0 * np.isfinite(part), group, count).sum(axis=1) for part in squares]
    return {
        "rms": np.sqrt(ratio(sums[0] + sums[1], sizes[0] + sizes[1])),
        "rms_impedance": np.sqrt(ratio(sums[0], sizes[0])),
        "rms_tipper": np.sqrt(ratio(sums[1], sizes[1])),
        "n_values": (sizes[0] + sizes[1]).astype(int),
    }
