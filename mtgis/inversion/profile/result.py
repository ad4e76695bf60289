"""What a 2D inversion gives: the section, its response, and the misfit."""

from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
import pandas

from mtgis.base.arrays import Complexes, Floats, Integers
from mtgis.errors import counted, notify, warn
from mtgis.forward.profile.modes import MODES
from mtgis.forward.profile.section import ResistivitySection
from mtgis.inversion.profile.data import ProfileData
from mtgis.inversion.profile.line import ProfileLine
from mtgis.inversion.profile.options import ProfileOptions
from mtgis.survey.stations import Survey
from mtgis.tensor.algebra import ratio
from mtgis.tensor.angles import centred


@dataclass(frozen=True, eq=False)
class ProfileInversion:
    """A section with the data that it was fitted to.

    Attributes
    ----------
    history
        The rms of the start and of each step. It is that of ln Z and Ty, over their errors.
    smoothing
        The weight of the roughness in the last step.
    status
        ``converged`` if the rms has reached its target. Else ``stalled`` if further steps gain
        nothing, ``unfinished`` after the last allowed step, or ``stopped`` by the user.
    sources
        The files that it was made from, which no writer replaces.
    """

    section: ResistivitySection
    line: ProfileLine = field(repr=False)
    data: ProfileData = field(repr=False)
    modelled: Complexes = field(repr=False)
    shifts: Floats = field(repr=False)
    history: Floats
    smoothing: float
    options: ProfileOptions
    sources: frozenset[Path] = field(default=frozenset(), repr=False)
    status: str = "unfinished"

    @property
    def rms(self) -> float:
        """Over the real and the imaginary parts of all fitted values."""
        return float(self.history[-1])

    @cached_property
    def response(self) -> Survey:
        """The section's response in true north, with its static shifts."""
        te, tm, tipper = np.moveaxis(self.modelled, (1, 2), (0, 1))
        impedance = np.stack([0 * te, np.exp(te), -np.exp(tm), 0 * te], -1).reshape(*te.shape, 2, 2)
        return self.line.sites.survey(self.data.periods, impedance, np.stack([0 * te, tipper], -1))

    @cached_property
    def _differences(self) -> Complexes:
        """Observed minus modelled, as (stations, periods, modes)."""
        difference = self.data.values - self.modelled
        difference.imag[:, :2] = centred(difference.imag[:, :2], 2 * np.pi)
        return np.moveaxis(difference, 2, 0)

    @cached_property
    def _squares(self) -> Floats:
        errors = np.where(self.data.is_used, self.data.errors, np.nan)
        return (np.abs(self._differences) / np.moveaxis(errors, 2, 0)) ** 2

    @cached_property
    def misfit(self) -> pandas.DataFrame:
        """A row for each station and period that has a fitted value."""
        station, row = np.nonzero(np.isfinite(self._squares).any(axis=2))
        columns = self._places(station) | {"period_s": self.data.periods[row]}
        columns |= _rms_columns(self._squares[station, row, None])
        for mode, own in zip(("xy", "yx"), self._differences[station, row].T, strict=False):
            columns[f"rho_{mode}_ratio"] = np.exp(2 * own.real)
            columns[f"phase_{mode}_difference_deg"] = np.degrees(own.imag)
        return pandas.DataFrame(columns)

    @cached_property
    def station_misfit(self) -> pandas.DataFrame:
        """A row for each station. Its shifts are the factors on the modelled TE and TM."""
        has_shift = self.data.is_used[:, :2].any(axis=0) & self.options.static_shift
        factors = np.where(has_shift, np.exp(2 * self.shifts.T), np.nan)
        columns = self._places(np.arange(len(self.shifts))) | _rms_columns(self._squares)
        left_out = np.sum(self.data.reasons != "", axis=(0, 1))
        more = {"n_left_out": left_out, "shift_xy": factors[0], "shift_yx": factors[1]}
        return pandas.DataFrame(columns | more)

    @cached_property
    def table(self) -> pandas.DataFrame:
        """A row for each station, period and mode: observed, modelled, and why it is left out."""
        at = row, mode, station = np.nonzero(np.isfinite(self.data.values))
        periods, is_z = self.data.periods[row], np.where(mode < 2, 1, np.nan)
        columns = self._places(station) | {"period_s": periods, "mode": np.array(MODES)[mode]}
        for side, own in (("", self.data.values[at]), ("modelled_", self.modelled[at])):
            columns[f"{side}rho"] = 0.2 * periods * np.exp(2 * own.real * is_z)
            columns[f"{side}phase_deg"] = np.degrees(own.imag) * is_z
            for part in ("real", "imag"):
                columns[f"{side}ty_{part}"] = np.where(mode == 2, getattr(own, part), np.nan)
        columns |= {"error": self.data.errors[at], "left_out": self.data.reasons[at]}
        return pandas.DataFrame(columns | {"rms": np.sqrt(self._squares[station, row, mode] / 2)})

    def _places(self, index: Integers) -> dict[str, Any]:
        names = self.line.sites.names.astype(object)
        return {"station": names[index], "distance_m": self.line.distances[index]}

    def entry(self) -> dict[str, Any]:
        """Return the section's `entry`, with its stations and its course."""
        stations = zip(self.line.sites.names.tolist(), self.line.distances.tolist(), strict=True)
        run = {"history": self.history.round(4).tolist(), "status": self.status}
        return self.section.entry() | run | {"stations": list(map(list, stations))}

    def report(self) -> None:
        """Say how the run has ended; if above its target, with the stations that hold it back."""
        steps, target = counted(len(self.history) - 1, "step"), self.options.target_rms
        if len(self.history) > 1:
            notify(f"after {steps}, the roughness has the weight {self.smoothing:.3g}")
        if self.status == "converged":
            return
        table = self.station_misfit
        excess = (table["rms"] ** 2 - target**2) * table["n_values"]
        worst = table.loc[excess[excess > 0].nlargest(5).index, ["station", "rms"]]
        advice = "The same run again goes on from here"
        if self.status == "stalled":
            advice = "Mask their outliers, or raise --error-floor"
            advice += "" if self.options.static_shift else ", or try --static-shift"
            te, tm = ((table[f"rms_{mode}"] ** 2).mean() ** 0.5 for mode in MODES[:2])
            if te > 2 * tm:
                advice += (
                    f". TE fits worst ({te:.1f} against {tm:.1f} for TM), as it does where a "
                    "conductor ends along the strike; then fit TM alone with --modes"
                )
        elif self.status == "unfinished":
            advice = "The same run with more --iterations goes on from here"
        warn(
            f"the rms is {self.rms:.2f}, and has not reached its target of {target:g} "
            f"({self.status} after {steps}). Most of the excess is at "
            f"{', '.join(f'{name} ({rms:.1f})' for name, rms in worst.to_numpy())}. {advice}"
        )


def _rms_columns(squares: Floats) -> dict[str, Floats]:
    """Return the rms of (rows, periods, modes). A complex value counts as two."""
    sums, counts = np.nansum(squares, axis=1), 2 * np.isfinite(squares).sum(axis=1)
    parts = {"": slice(3), "_impedance": slice(2), "_te": [0], "_tm": [1], "_tipper": [2]}
    columns = {
        f"rms{name}": np.sqrt(ratio(sums[:, part].sum(axis=1), counts[:, part].sum(axis=1) * 1.0))
        for name, part in parts.items()
    }
    return columns | {"n_values": counts.sum(axis=1)}
