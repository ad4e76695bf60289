"""The 3D response of models at a survey's stations."""

from collections.abc import Sequence
from itertools import product

import numpy as np

from mtgis.base.arrays import Floats
from mtgis.base.progress import Progress
from mtgis.forward import checks
from mtgis.forward.fields import Solve
from mtgis.forward.mesh import Mesh
from mtgis.forward.readings import station_fields, transfer_functions
from mtgis.forward.sites import Sites, response_periods
from mtgis.forward.solving import Cost, SolverOptions, cost_of, solve_all
from mtgis.model.grid import GridModel
from mtgis.survey.stations import Survey


def model_response(
    model: GridModel,
    stations: Survey,
    periods: Sequence[float] | None = None,
    options: SolverOptions | None = None,
    progress: Progress | None = None,
) -> Survey:
    """Return a model's impedances and tippers as a survey in true north, without errors.

    Parameters
    ----------
    stations
        They are placed by latitude and longitude if the model has a place, else by the X and Y of
        a ModEM data file. All stand on the model's level ground.
    periods
        In s; by default as for a map of the stations.

    Raises
    ------
    DataError
        Before any solving: for a station outside the grid or in the sea, and for topography.
    ConvergenceError
        After all solves have ended, if any did not converge.
    """
    return model_responses([model], stations, periods, options, progress)[0]


def model_responses(
    models: Sequence[GridModel],
    stations: Survey,
    periods: Sequence[float] | None = None,
    options: SolverOptions | None = None,
    progress: Progress | None = None,
) -> list[Survey]:
    """Return the `model_response` of each of a series. All their solves share the workers."""
    options, times = options or SolverOptions(), response_periods(stations, periods)
    sites, meshes, solves = _plan(models, stations, times, options)
    solved = iter(solve_all(solves, options, progress))
    responses = []
    for own_sites, mesh in zip(sites, meshes, strict=True):
        pairs = [(next(solved), next(solved)) for _ in times]
        checks.warn_of_walls(pairs, times)
        fields = [station_fields(mesh, pair, own_sites.positions) for pair in pairs]
        responses.append(own_sites.survey(times, *transfer_functions(np.stack(fields, axis=1))))
    return responses


def response_cost(
    models: Sequence[GridModel],
    stations: Survey,
    periods: Sequence[float] | None = None,
    options: SolverOptions | None = None,
) -> Cost:
    """Return the time and memory of `model_responses` on this machine, after the same checks."""
    options = options or SolverOptions()
    solves = _plan(models, stations, response_periods(stations, periods), options)[2]
    return cost_of(solves, options.workers)


def _plan(
    models: Sequence[GridModel], stations: Survey, periods: Floats, options: SolverOptions
) -> tuple[list[Sites], list[Mesh], list[Solve]]:
    sites = [Sites.of(stations, model.placement) for model in models]
    meshes = [Mesh.around(model) for model in models]
    for model, own_sites, mesh in zip(models, sites, meshes, strict=True):
        checks.refuse_misplaced(model, own_sites)
        checks.warn_of_thick_layers(mesh, own_sites, periods)
    solves = [
        Solve(mesh, period, polarisation, options.tolerance, options.max_iterations)
        for mesh, period, polarisation in product(meshes, periods.tolist(), (0, 1))
    ]
    return sites, meshes, solves
