"""A whole survey as flat arrays, one row for each station and period."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mtgis.base import limits
from mtgis.base.arrays import MISSING, Complexes, Flags, Floats, Integers
from mtgis.errors import UsageError, listed
from mtgis.survey.stations import OPTIONAL, PER_PERIOD, PHASE_TENSOR, Station, Survey
from mtgis.tensor import algebra
from mtgis.tensor.ellipses import phase_tensor
from mtgis.tensor.turning import in_axes

#: Periods this close, relatively, count as the same: files round them.
SAME_PERIOD = 1e-4
#: Interpolation bridges no gap wider than this factor in period.
WIDEST_GAP = 5.0
#: The tensor and the tipper, each with its columns among the six elements.
_PARTS = {"impedance": slice(0, 4), "tipper": slice(4, 6)}


@dataclass(frozen=True, eq=False)
class Samples:
    """Transfer functions ordered by station, then period. `station` indexes the survey.

    The phase tensors are None unless some station has them in place of impedances, and the last
    three arrays unless some station has masks; see `Station`.
    """

    station: Integers
    periods: Floats
    impedance: Complexes
    impedance_error: Floats
    tipper: Complexes
    tipper_error: Floats
    frame_deg: Floats
    phase_tensor: Floats | None = None
    phase_tensor_error: Floats | None = None
    mask_deg: Floats | None = None
    spared: Complexes | None = None
    spared_error: Floats | None = None

    @classmethod
    def measured(cls, survey: Survey | Sequence[Station]) -> "Samples":
        """Return every measured period of every station."""
        counts = [len(station.periods) for station in survey]
        arrays = {
            name: np.concatenate([getattr(station, name) for station in survey])
            for name in ("periods", *PER_PERIOD)
        }
        for name, (_, shape) in OPTIONAL.items():
            parts = [getattr(station, name) for station in survey]
            if any(own is not None for own in parts):
                arrays[name] = np.concatenate(
                    [
                        np.full((count, *shape), np.nan) if own is None else own
                        for own, count in zip(parts, counts, strict=True)
                    ]
                )
        return cls(np.repeat(np.arange(len(survey)), counts), **arrays)

    def __len__(self) -> int:
        return len(self.periods)

    def select(self, rows: Flags | Integers | slice) -> "Samples":
        """Return some of the rows."""
        return Samples(**{name: own[rows] for name, own in vars(self).items() if own is not None})

    @property
    def arrays(self) -> dict[str, Any]:
        """The arguments of a `Station` that has these rows."""
        return {name: values for name, values in vars(self).items() if name != "station"}

    @property
    def has_impedance(self) -> Flags:
        """Where all four elements are known."""
        return np.asarray(np.isfinite(self.impedance).all(axis=(1, 2)))

    @property
    def has_tipper(self) -> Flags:
        """Where both elements are known."""
        return np.asarray(np.isfinite(self.tipper).all(axis=1))

    @property
    def has_phase_tensor(self) -> Flags:
        """Where a whole phase tensor stands in for the impedance."""
        if self.phase_tensor is None:
            return np.zeros(len(self), bool)
        return np.isfinite(self.phase_tensor).all(axis=(1, 2)) & ~self.has_impedance

    @property
    def phase_tensors(self) -> Floats:
        """Those of the impedances, and where these are missing the given ones."""
        tensors = phase_tensor(self.impedance)
        if self.phase_tensor is not None:
            tensors[self.has_phase_tensor] = self.phase_tensor[self.has_phase_tensor]
        return tensors

    @property
    def has_glyph(self) -> Flags:
        """Where some value is complete."""
        return self.has_impedance | self.has_tipper | self.has_phase_tensor

    @property
    def has_value(self) -> Flags:
        """Where any element is known."""
        return np.isfinite(self.elements).any(axis=1) | self.has_phase_tensor

    @property
    def elements(self) -> Complexes:
        """Zxx, Zxy, Zyx, Zyy, Tx and Ty, (n, 6)."""
        return np.hstack([self.impedance.reshape(-1, 4), self.tipper])

    @property
    def element_errors(self) -> Floats:
        """The errors of the `elements`."""
        return np.hstack([self.impedance_error.reshape(-1, 4), self.tipper_error])

    @property
    def is_masked(self) -> Flags:
        """Where a mask concerns the tensor, and where the tipper, (n, 2)."""
        return np.zeros((len(self), 2), bool) if self.mask_deg is None else ~np.isnan(self.mask_deg)

    def without(self, impedances: Flags, tippers: Flags) -> "Samples":
        """Return a copy in which the marked tensors and tippers are missing."""
        given = self.phase_tensor
        return replace(
            self,
            phase_tensor=None
            if given is None
            else np.where(impedances[:, None, None], np.nan, given),
            impedance=np.where(impedances[:, None, None], MISSING, self.impedance),
            tipper=np.where(tippers[:, None], MISSING, self.tipper),
        )

    def turned(self, angle_deg: float) -> "Samples":
        """Return the values in axes turned clockwise; incomplete ones cannot be, and go missing."""
        if not abs(angle_deg) <= 360:
            raise UsageError("the rotation must be from -360 to 360")
        return self if angle_deg == 0 else self.in_frame(angle_deg)

    def in_frame(self, azimuths_deg: float | Floats) -> "Samples":
        """Return the values in axes of this true azimuth, or of one for each row.

        An incomplete value stays if those are about its own axes, or at right angles to them, and
        else goes missing. A masked value's own axes are those of its mask.
        """
        angles = np.broadcast_to(azimuths_deg, len(self))
        turned: dict[str, Any] = {}
        for part, (name, columns) in enumerate(_PARTS.items()):
            values, errors = getattr(self, name).copy(), getattr(self, f"{name}_error").copy()
            own_deg, rows = self.frame_deg * (part == 0), self.is_masked[:, part]
            if self.mask_deg is not None and self.spared is not None:
                own_deg[rows] = self.mask_deg[rows, part]
                for target, rest in ((values, self.spared), (errors, self.spared_error)):
                    target[rows] = np.asarray(rest)[rows, columns].reshape(target[rows].shape)
            turned[name], turned[f"{name}_error"] = in_axes(values, errors, angles - own_deg)
        if self.mask_deg is not None:
            turned["mask_deg"] = self.mask_deg - angles[:, None]
        if self.phase_tensor is not None and self.phase_tensor_error is not None:
            turned["phase_tensor"] = algebra.rotated_impedance(
                self.phase_tensor.astype(complex), angles
            ).real
            turned["phase_tensor_error"] = algebra.rotated_errors(self.phase_tensor_error, angles)
        return replace(self, **turned, frame_deg=np.zeros(len(self)))

    def interpolated(self, periods: Floats) -> "Samples":
        """Return every station at the given ascending periods.

        Z √T, the tipper, a given phase tensor and their errors are linear in log T between complete
        values. Beyond a station's range, and inside a gap wider than `WIDEST_GAP`, the result is
        missing. A station without any complete value is interpolated element by element. What is
        masked at either of the two periods is missing between them.
        """
        stations = np.unique(self.station)
        limits.SOUNDINGS.check(len(stations) * len(periods))
        station, period = np.repeat(stations, len(periods)), np.tile(periods, len(stations))
        z, t = self.select(self.has_impedance), self.select(self.has_tipper)
        z_at, t_at = _Brackets(z, station, period), _Brackets(t, station, period)
        root, new_root = np.sqrt(z.periods)[:, None, None], np.sqrt(period)[:, None, None]
        given = {}
        if self.phase_tensor is not None:
            known = self.select(self.has_phase_tensor)
            at = _Brackets(known, station, period)
            given = {name: at.blend(getattr(known, name)) for name in PHASE_TENSOR}
        result = Samples(
            station,
            period,
            z_at.blend(z.impedance * root) / new_root,
            z_at.blend(z.impedance_error * root) / new_root,
            t_at.blend(t.tipper),
            t_at.blend(t.tipper_error),
            np.zeros(len(period)),
            **given,
        )
        for name, whole, power in (("impedance", z, 0.5), ("tipper", t, 0.0)):
            if (lacking := ~np.isin(self.station, whole.station)).any():
                self.select(lacking)._fill_elements(result, name, power)
        return result if self.mask_deg is None else self._mask_likewise(result)

    def _mask_likewise(self, result: "Samples") -> "Samples":
        """Interpolate anew beside each mask, in the mask's axes, so that no gap is filled."""
        mask_deg, spared = np.full((len(result), 2), np.nan), np.full((len(result), 6), MISSING)
        spared_error = np.full(spared.shape, np.nan)
        for part, (name, columns) in enumerate(_PARTS.items()):
            has_any = np.isfinite(self.elements[:, columns]).any(axis=1) | self.is_masked[:, part]
            known = self.select(has_any | (self.has_phase_tensor & (name == "impedance")))
            at = _Brackets(known, result.station, result.periods)
            is_hit = known.is_masked[at.lower, part] | known.is_masked[at.upper, part]
            rows, weight = np.flatnonzero(at.found)[is_hit], at.weight[is_hit]
            ends: Any = [known.select(end[is_hit]) for end in (at.lower, at.upper)]
            axes = np.where(ends[0].is_masked, ends[0].mask_deg, ends[1].mask_deg)[:, part]
            mask_deg[rows, part], spared[rows, columns], spared_error[rows, columns] = axes, 0, 0
            for end, share in zip(ends, (1 - weight, weight), strict=True):
                factor = share * (end.periods / result.periods[rows]) ** (0.5 * (part == 0))
                turned = end.in_frame(axes)
                spared[rows, columns] += factor[:, None] * turned.elements[:, columns]
                spared_error[rows, columns] += factor[:, None] * turned.element_errors[:, columns]
            own_deg = ends[0].frame_deg * (part == 0)
            values, errors = getattr(result, name), getattr(result, f"{name}_error")
            rest, spread = (
                each[rows, columns].reshape(values[rows].shape) for each in (spared, spared_error)
            )
            values[rows], errors[rows] = in_axes(rest, spread, own_deg - axes)
            if name == "impedance":
                result.frame_deg[rows] = own_deg
                if result.phase_tensor is not None:
                    result.phase_tensor[rows] = np.nan
        return replace(result, mask_deg=mask_deg, spared=spared, spared_error=spared_error)

    def _fill_elements(self, result: "Samples", name: str, power: float) -> None:
        values, errors = getattr(self, name), getattr(self, f"{name}_error")
        for element in np.ndindex(values.shape[1:]):
            rows = np.flatnonzero(np.isfinite(values[:, *element]))
            if not len(rows):
                continue
            at = _Brackets(self.select(rows), result.station, result.periods)
            found = np.flatnonzero(at.found)
            if name == "impedance":  # only values in the same axes are blended
                own, other = self.frame_deg[rows][at.lower], self.frame_deg[rows][at.upper]
                found, own = found[own == other], own[own == other]
                result.frame_deg[found] = own
            for key, known in ((name, values), (f"{name}_error", errors)):
                blend = at.blend(known[rows, *element] * self.periods[rows] ** power)
                getattr(result, key)[found, *element] = (blend / result.periods**power)[found]
        pieced = np.isfinite(getattr(result, name)).reshape(len(result), -1).all(axis=1)
        # Elements that were measured at different periods make no whole value.
        getattr(result, name)[pieced & np.isin(result.station, self.station)] = MISSING

    def why_missing(self, periods: Floats) -> str:
        """Return the reason why `interpolated` has nothing at these periods."""
        known = self.select(self.has_value | self.is_masked.any(axis=1))
        stations = np.unique(known.station)
        at = _Brackets(known, np.repeat(stations, len(periods)), np.tile(periods, len(stations)))
        if known.is_masked[np.concatenate([at.lower, at.upper])].any():
            return "the values there are masked"
        if not (gap := at.is_inside & ~at.found).any():
            has_some = at.found.any()
            return (
                "no value there is complete" if has_some else "that is beyond the measured periods"
            )
        ends = zip(*(known.periods[end[gap] - 1].tolist() for end in at.neighbours), strict=True)
        gaps = listed(dict.fromkeys(f"{low:.4g} to {high:.4g} s" for low, high in ends), 3)
        return (
            f"the gap in the data ({gaps}) is over a factor {WIDEST_GAP:g}, too wide to interpolate"
        )


class _Brackets:
    """For each wanted station and period, the two known rows around it and their weights."""

    def __init__(self, known: Samples, station: Integers, period: Floats) -> None:
        # One sorted axis serves all stations, set further apart than any two logarithms.
        apart = 2000.0
        axis = np.concatenate([[-np.inf], known.station * apart + np.log(known.periods), [np.inf]])
        wanted = station * apart + np.log(period)
        upper = np.searchsorted(axis, wanted)
        below, above = wanted - axis[upper - 1], axis[upper] - wanted
        on_sample = np.minimum(below, above) <= SAME_PERIOD
        between = ~on_sample & (below + above <= np.log(WIDEST_GAP) + SAME_PERIOD)
        nearest = np.where(below < above, upper - 1, upper)
        self.found = on_sample | between
        self.is_inside, self.neighbours = below + above < apart / 2, (upper - 1, upper)
        self.lower = np.where(on_sample, nearest, upper - 1)[self.found] - 1
        self.upper = np.where(on_sample, nearest, upper)[self.found] - 1
        weight = np.divide(below, below + above, out=np.zeros(len(below)), where=between)
        self.weight = weight[self.found]

    def blend(self, values: NDArray[Any]) -> NDArray[Any]:
        missing = MISSING if np.iscomplexobj(values) else np.nan
        result = np.full((len(self.found), *values.shape[1:]), missing)
        weight = self.weight.reshape(-1, *[1] * (values.ndim - 1))
        result[self.found] = values[self.lower] * (1 - weight) + values[self.upper] * weight
        return result


def interpolated_spectra(survey: Survey, wanted: Samples) -> Complexes:
    """Return the measured spectra at some stations and periods, and NaN where there are none.

    B and E are first scaled to unit power, as their levels change by decades between periods.
    """
    known = Samples.measured(survey)
    has_any = np.array([station.spectra is not None for station in survey])[known.station]
    parts = [station.spectra for station in survey if station.spectra is not None]
    spectra = np.concatenate(parts) if parts else np.empty((0, 4, 4), complex)
    power = spectra.diagonal(axis1=1, axis2=2).real.reshape(-1, 2, 2).sum(axis=2)
    usable = np.isfinite(spectra).all(axis=(1, 2)) & (power > 0).all(axis=1)
    level = np.repeat(np.sqrt(power[usable]), 2, axis=1)
    brackets = _Brackets(known.select(has_any).select(usable), wanted.station, wanted.periods)
    return brackets.blend(spectra[usable] / level[:, :, None] / level[:, None, :])


def distinct_periods(periods: Floats) -> Floats:
    """Return the periods in ascending order, each once, however its files rounded it."""
    periods = np.unique(periods)
    return periods[np.diff(np.log(periods), prepend=-np.inf) > SAME_PERIOD]


def period_index(distinct: Floats, periods: Floats) -> Integers:
    """Return where each of the periods is found in their `distinct_periods`."""
    return np.searchsorted(distinct, periods * (1 + SAME_PERIOD / 2)) - 1


def default_periods(survey: Survey) -> Floats:
    """Return the survey's own periods if the stations share them, else the 1-2-5 series.

    A period that fewer than a tenth of the stations lack still counts as shared.
    """
    measured = np.concatenate([station.periods for station in survey])
    own = distinct_periods(measured)
    if np.bincount(period_index(own, measured)).min() > 0.9 * len(survey):
        return own
    decades = range(int(np.floor(np.log10(own[0]))), int(np.ceil(np.log10(own[-1]))) + 1)
    series = np.array([float(f"{step}e{decade}") for decade in decades for step in (1, 2, 5)])
    inside = (series >= own[0] * (1 - SAME_PERIOD)) & (series <= own[-1] * (1 + SAME_PERIOD))
    return series[inside] if inside.any() else own


def checked_periods(periods: Sequence[float]) -> tuple[float, ...]:
    """Return the periods that a user has chosen, or refuse them."""
    chosen = tuple(map(float, periods))
    if not chosen:
        raise UsageError("give at least one period")
    if cause := limits.CHOSEN_PERIODS.problem(len(chosen)):
        raise UsageError(cause)
    if unfit := [period for period in chosen if not 0 < period < np.inf]:
        raise UsageError(f"a period must be a positive number, not {unfit[0]}")
    return chosen
