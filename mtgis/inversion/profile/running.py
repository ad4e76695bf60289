"""Run a 2D inversion."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mtgis.base import limits
from mtgis.base.arrays import Complexes, Floats
from mtgis.base.files import PathLike
from mtgis.base.progress import Progress
from mtgis.forward.profile.modes import mode_response
from mtgis.forward.profile.section import ResistivitySection
from mtgis.forward.workers import core_count, parallel_map
from mtgis.inversion.checkpoint import Checkpoint
from mtgis.inversion.gauss_newton import GaussNewton, Iterate
from mtgis.inversion.profile.data import ProfileData
from mtgis.inversion.profile.line import ProfileLine
from mtgis.inversion.profile.options import ProfileOptions
from mtgis.inversion.profile.result import ProfileInversion
from mtgis.inversion.profile.start import starting_section
from mtgis.inversion.smoothing import Smoothing
from mtgis.survey.stations import Survey

#: A process pays for its start with about so many cells times periods.
_WORK_A_WORKER = 12_000


def invert_profile(
    survey: Survey,
    options: ProfileOptions | None = None,
    progress: Progress | None = None,
    *,
    checkpoint: PathLike | None = None,
    watch: Callable[[ProfileInversion], None] | None = None,
) -> ProfileInversion:
    """Return the smoothest isotropic section that fits TE, TM and the tipper along a line.

    What mtgis chooses comes as an `MtgisNotice`, and doubts as an `MtgisWarning`. Ctrl+C ends the
    run with its best model so far; see `ProfileInversion.status`.

    Parameters
    ----------
    checkpoint
        A file that keeps the last step. A run with the same data, mesh and start goes on from it.
    watch
        Is called with the result after each step.
    """
    options = options or ProfileOptions()
    line = ProfileLine.of(survey, options)
    data = ProfileData.of(line, options)
    misfit, start = data.misfit(line.sites.names, options), starting_section(line, data, options)
    mesh, prior = start.mesh, np.log(start.resistivity).ravel()
    limits.SENSITIVITIES.check(2 * len(misfit.errors) * len(prior))
    widths = np.diff(mesh.distances)
    usual = float(np.median(widths[np.searchsorted(mesh.distances[1:-1], line.distances)]))
    smoothing = Smoothing(np.diff(mesh.depths, axis=0).max(axis=1), [widths], usual)
    facts = (*vars(misfit).values(), *vars(mesh).values(), prior, data.periods, line.distances)
    store = Checkpoint(None if checkpoint is None else Path(checkpoint), *facts)
    earlier = store.read(Iterate)
    workers = options.workers or min(core_count(), len(prior) * len(data.periods) // _WORK_A_WORKER)
    workers, best, status = max(min(workers, len(data.periods)), 1), None, "stalled"
    try:
        with parallel_map(workers) as mapped:
            simulate = _Simulation(start, line.distances, data, mapped, workers)
            solver = GaussNewton(simulate, misfit, smoothing, prior, options.target_rms)
            for now in solver.iterates(earlier):
                if best is None or now.rms < best.rms:
                    best = _result(start, line, data, options, now, simulate.whole, survey)
                store.write(now)
                if watch:
                    watch(best)
                step, history = len(now.history) - 1, np.log(now.history / options.target_rms)
                if progress:
                    done = np.clip(1 - history[-1] / max(history[0], 1e-9), 0, 1)
                    progress(f"Inverting: step {step}, rms {now.rms:.2f}", int(100 * done), 100)
                if step >= options.iterations:
                    status = "unfinished"
                    break
    except KeyboardInterrupt:
        if best is None:
            raise
        status = "stopped"
    assert best is not None
    best = replace(best, status="converged" if best.rms <= options.target_rms else status)
    best.report()
    return best


@dataclass
class _Simulation:
    """Shares the periods among workers. `whole` keeps the last model's unfitted values too."""

    start: ResistivitySection
    stations: Floats
    data: ProfileData
    mapped: Callable[..., Any]
    workers: int
    whole: Any = None

    def __call__(self, model: Floats) -> tuple[Complexes, NDArray[Any]]:
        solve = partial(mode_response, self.start.mesh, np.exp(model), self.stations)
        used, turns = self.data.is_used, [slice(n, None, self.workers) for n in range(self.workers)]
        solved = self.mapped(
            solve, *([each[turn] for turn in turns] for each in (self.data.periods, used))
        )
        starts = np.append(0, np.cumsum(used.sum(axis=(1, 2))))
        self.whole = np.empty(used.shape, complex)
        derivatives = np.zeros((starts[-1], len(model)), np.complex64)
        for turn, (values, parts) in zip(turns, solved, strict=True):
            self.whole[turn] = values
            for start, part in zip(starts[:-1][turn], parts, strict=True):
                derivatives[start : start + len(part), : part.shape[1]] = part
        return self.whole[used], derivatives


def _result(
    start: ResistivitySection,
    line: ProfileLine,
    data: ProfileData,
    options: ProfileOptions,
    now: Iterate,
    modelled: Complexes,
    survey: Survey,
) -> ProfileInversion:
    mesh, count = start.mesh, len(line.distances)
    depths, heights = mesh.below_ground, np.diff(mesh.middles, axis=0)
    around = np.maximum(depths, line.spacing_m / 3) * np.maximum(depths / 2, heights)
    sensitivity = now.sensitivity.reshape(mesh.shape) * around / heights / np.diff(mesh.distances)
    values = np.exp(now.model).reshape(mesh.shape)
    section = replace(start, resistivity=values, sensitivity=sensitivity)
    shifts = np.pad(now.shifts, (0, 2 * count - len(now.shifts))).reshape(count, 2)
    modelled = modelled + np.pad(shifts.T, ((0, 1), (0, 0)))
    files = frozenset(survey.files | options.files)
    return ProfileInversion(
        section, line, data, modelled, shifts, now.history, now.weight, options, files
    )
