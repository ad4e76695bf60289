"""Run a smooth 3D inversion."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from mtgis.base.arrays import Flags
from mtgis.base.files import PathLike
from mtgis.base.progress import Progress
from mtgis.errors import DataError, counted, notify
from mtgis.forward.response import Layout
from mtgis.forward.sites import response_periods
from mtgis.forward.solving import SolverOptions
from mtgis.inversion.checkpoint import Checkpoint
from mtgis.inversion.quasi_newton import Point
from mtgis.inversion.volume.data import VolumeData
from mtgis.inversion.volume.options import InversionOptions
from mtgis.inversion.volume.result import CONVERGED, ModelInversion
from mtgis.inversion.volume.simulation import simulating
from mtgis.inversion.volume.smooth import SmoothSearch, State
from mtgis.inversion.volume.watching import Course
from mtgis.model.grid import GridModel
from mtgis.model.seating import with_sea
from mtgis.survey.stations import Survey


def invert_model(
    start: GridModel,
    survey: Survey,
    periods: Sequence[float] | None = None,
    options: InversionOptions | None = None,
    solver: SolverOptions | None = None,
    progress: Progress | None = None,
    *,
    held: Flags | None = None,
    checkpoint: PathLike | None = None,
    watch: Callable[[ModelInversion], None] | None = None,
) -> ModelInversion:
    """Return a smooth change of a model that fits a survey's impedances and tippers.

    Ctrl+C ends the run with its best model so far; see `ModelInversion.status`.

    Parameters
    ----------
    held
        The cells that stay as they are, besides the air and the sea.
    checkpoint
        A file that keeps the last step. A run with the same data and start goes on from it.
    watch
        Is called with each step's own model.
    """
    options, start = options or InversionOptions(), with_sea(start)
    data = VolumeData.of(survey, response_periods(survey, periods), options)
    layout = Layout.of(start, survey, data.periods)
    is_free = np.arange(start.grid.shape[2]) >= start.ground[:, :, None]
    is_free &= ~start.air if held is None else ~start.air & ~held
    if not is_free.any():
        raise DataError("nothing is free: all cells are air, sea or held")
    sea = 0 if start.sea is None else int(start.sea.sum())
    notify(f"{data}; {is_free.sum():,} cells are free{f', and {sea:,} are sea' * bool(sea)}")
    facts = (*data.facts, *layout.mesh.widths, start.resistivity, is_free, layout.positions)
    store = Checkpoint(None if checkpoint is None else Path(checkpoint), *facts)
    course = Course("Inverting", options, store, progress)

    def result(point: Point) -> ModelInversion:
        model = replace(start, resistivity=search.resistivity(point.x), report=None)
        comparison = data.compared(layout.sites, point.found.modelled, search.shifts(point.x))
        return ModelInversion(model, comparison, course.history, course.status)

    with (
        course.running(),
        simulating(layout, data, solver or SolverOptions(), course.tell) as simulation,
    ):
        search = SmoothSearch(start, is_free, simulation)
        steps = search.steps(options.target_rms, store.read(State))
        course.follow(steps, lambda point: watch(result(point)) if watch else None)
    assert course.best
    best = result(course.best)
    best = replace(best, status=CONVERGED) if best.rms <= options.target_rms else best
    notify(f"{counted(simulation.count, 'model')} had to be solved")
    best.report(options.target_rms)
    return best
