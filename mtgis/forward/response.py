"""The 3D response of models at a survey's stations."""

from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

import numpy as np

from mtgis.base.arrays import Floats
from mtgis.base.progress import Progress
from mtgis.forward import checks
from mtgis.forward.fields import Solve
from mtgis.forward.mesh import Mesh
from mtgis.forward.readings import Readings, transfer_functions
from mtgis.forward.sites import Sites, response_periods
from mtgis.forward.solving import Cost, SolverOptions, cost_of, solve_all
from mtgis.model.grid import GridModel
from mtgis.model.seating import is_under_water, with_sea
from mtgis.survey.stations import Survey


class Layout(NamedTuple):
    """A model's mesh, and its stations with the X and Y at which their fields are read."""

    mesh: Mesh
    sites: Sites
    positions: Floats

    @classmethod
    def of(cls, model: GridModel, stations: Survey, periods: Floats) -> "Layout":
        """Return the layout after its checks. A grid file has a sea if a station lies in one."""
        flooded = with_sea(model)
        model = flooded if is_under_water(flooded, stations).any() else model
        sites, mesh = Sites.of(stations, model.placement), Mesh.around(model)
        positions = checks.standing_places(model, sites)
        checks.warn_of_coarse_cells(mesh, sites, positions, periods)
        return cls(mesh, sites, positions)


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
        a ModEM data file. Each stands on the ground of its column, which may be the sea floor.
    periods
        In s; by default as for a map of the stations.

    Raises
    ------
    DataError
        Before any solving: for a station outside the grid.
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
    layouts, solves = _plan(models, stations, times, options)
    solved = iter(solve_all(solves, options, progress))
    responses = []
    for mesh, sites, positions in layouts:
        fields, shares, pair = [], [], np.zeros((2, len(mesh.edges)), complex)
        for period in times:
            pair[:, mesh.near_ground] = next(solved), next(solved)
            shares.append(checks.share_at_walls(mesh, period, list(pair)))
            fields.append(Readings(mesh, positions, period).fields(list(pair)))
        checks.warn_of_walls(shares, times)
        responses.append(sites.survey(times, *transfer_functions(np.stack(fields, axis=1))))
    return responses


def response_cost(
    models: Sequence[GridModel],
    stations: Survey,
    periods: Sequence[float] | None = None,
    options: SolverOptions | None = None,
) -> Cost:
    """Return the time and memory of `model_responses` on this machine, after the same checks."""
    options = options or SolverOptions()
    solves = _plan(models, stations, response_periods(stations, periods), options)[1]
    return cost_of(solves, options.workers)


def _plan(
    models: Sequence[GridModel], stations: Survey, periods: Floats, options: SolverOptions
) -> tuple[list[Layout], list[Solve]]:
    layouts = [Layout.of(model, stations, periods) for model in models]
    solves = [
        Solve(layout.mesh, period, polarisation, options.tolerance, options.max_iterations)
        for layout, period, polarisation in product(layouts, periods.tolist(), (0, 1))
    ]
    return layouts, solves
