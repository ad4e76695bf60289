"""Fit what is free in a drawn model, and tell how well each number is known."""

import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas

from mtgis.base.arrays import Floats
from mtgis.base.files import PathLike
from mtgis.base.progress import Progress
from mtgis.errors import DataError, listed, notify, warn
from mtgis.forward.response import Layout
from mtgis.forward.sites import response_periods
from mtgis.forward.solving import SolverOptions
from mtgis.inversion.checkpoint import Checkpoint
from mtgis.inversion.volume.body_search import BodySearch, State
from mtgis.inversion.volume.data import VolumeData
from mtgis.inversion.volume.options import InversionOptions
from mtgis.inversion.volume.parameters import Parameters
from mtgis.inversion.volume.result import ModelInversion
from mtgis.inversion.volume.simulation import simulating
from mtgis.inversion.volume.watching import Course
from mtgis.model.description import Model
from mtgis.model.filling import Filler, fill_grid
from mtgis.model.grid import Grid
from mtgis.survey.stations import Survey

#: The data cannot see a parameter whose error is over this share of a large change.
_UNSEEN = 0.5
#: Two parameters trade against each other from this correlation.
_TRADES = 0.7
#: The least error of an edge, in cells. The misfit has a kink where an edge crosses a cell's face,
#: and its curvature beside a kink promises too much.
_LEAST_ERROR = 0.05
_TRADED = {"bottom_m": "thickness", "top_m": "top", "dip_deg": "dip", "widening_m": "width",
           "north_m": "place", "east_m": "place"}  # fmt: skip
UNSEEN = "the data cannot see it"


@dataclass(frozen=True, eq=False)
class ModelFit(ModelInversion):
    """A result with its `fitted` bodies and background, and a `table` with a row for each number.

    Its columns are `body`, `parameter`, `before`, `after`, `error`, `trades_with`, `correlation`
    and `remark`.
    """

    fitted: Model = field(kw_only=True)
    table: pandas.DataFrame = field(kw_only=True)


def fit_model(
    model: Model,
    survey: Survey,
    periods: Sequence[float] | None = None,
    options: InversionOptions | None = None,
    solver: SolverOptions | None = None,
    progress: Progress | None = None,
    *,
    checkpoint: PathLike | None = None,
    watch: Callable[[Floats], None] | None = None,
) -> ModelFit:
    """Return the model whose `free` numbers fit a survey best, filled by mean conductivity.

    The arguments are as for `invert_model`, but `watch` gets the rms of all steps so far.
    """
    options, model = options or InversionOptions(), replace(model, fill="average")
    if not len(parameters := Parameters(model)):
        remedy = (
            "list what may change in the bodies' column 'free', such as 'resistivity, top_m', "
            "or give --free"
            if model.bodies
            else "the model has no bodies; draw some, or give --free background"
        )
        raise DataError(f"nothing is free: {remedy}", next(iter(model.sources), None))
    start, data = (
        fill_grid(model),
        VolumeData.of(survey, response_periods(survey, periods), options),
    )
    layout = Layout.of(start, survey, data.periods)
    notify(f"{data}; {len(parameters)} numbers are free")
    facts = (*data.facts, *layout.mesh.widths, start.resistivity, np.array(parameters.all))
    store = Checkpoint(None if checkpoint is None else Path(checkpoint), *facts, layout.positions)
    course = Course("Fitting", options, store, progress)
    with warnings.catch_warnings(action="ignore"):  # the first filling has said it all
        filler = Filler(model, averaged=True)
    with (
        course.running(),
        simulating(layout, data, solver or SolverOptions(), course.tell) as simulation,
    ):
        search = BodySearch(parameters, filler, simulation)
        steps = search.steps(store.read(State))
        course.follow(steps, lambda _: watch(course.history) if watch else None)
    assert course.best
    x, found = course.best.x[: len(parameters)], course.best.found
    fitted, table = parameters.model(x), _table(search, x, max(found.rms, 1))
    comparison = data.compared(layout.sites, found.modelled, search.shifts(course.best.x))
    best = ModelFit(
        fill_grid(fitted), comparison, course.history, course.status, fitted=fitted, table=table
    )
    if len(unseen := table[table["remark"] == UNSEEN]):
        warn(f"the data cannot see {listed(unseen['parameter'] + ' of ' + unseen['body'], 10)}")
    best.report(options.target_rms, "free more or draw what is lacking, ")
    return best


def _cell_m(grid: Grid, name: str, value: float) -> float:
    """Return the size of the cells that hold a parameter's edge, or 0 if it is no length."""
    if name in ("top_m", "bottom_m"):
        return float(np.interp(value, grid.centres[2], grid.depth_m))
    return float(min(grid.north_m.min(), grid.east_m.min())) * name.endswith("_m")


def _table(search: BodySearch, x: Floats, scatter: float) -> pandas.DataFrame:
    """The errors grow with the rms, where that is over 1."""
    parameters, covariance = search.parameters, search.covariance(scatter)
    before, after = parameters.values(0 * x), parameters.values(x)

    def values(at: Floats) -> Floats:
        return np.array(list(parameters.values(at).values()))

    slopes = (
        np.array([values(x + step) - values(x - step) for step in 1e-3 * np.eye(len(x))]) / 2e-3
    )
    errors, spreads = np.sqrt(np.diag(slopes.T @ covariance @ slopes)), np.sqrt(np.diag(covariance))
    correlation = covariance / np.outer(spreads, spreads) - np.eye(len(x))
    rows: list[dict[str, Any]] = []
    for (key, value), error in zip(after.items(), errors, strict=True):
        least = _LEAST_ERROR * _cell_m(search.filler.empty.grid, key.name, value)
        row = {"body": parameters.owners[key.owner].name, "parameter": key.name}
        rows.append(row | {"before": before[key] + 0, "after": value, "error": max(error, least)})
        if key not in parameters.all:
            continue
        own = parameters.all.index(key)
        other = np.abs(correlation[own]).argmax()
        if spreads[own] > _UNSEEN and slopes[own].any():
            rows[-1]["remark"] = UNSEEN
        elif not slopes[own].any():
            rows[-1] |= {"remark": "at its limit", "error": np.nan}
        elif key.name == "dip_deg" and value > 90:
            rows[-1]["remark"] = f"it dips by {180 - value:.0f}° to the other side"
        if abs(correlation[own, other]) > _TRADES:
            owner, name = parameters.all[other]
            whose = f" of {parameters.owners[owner].name}" * (owner != key.owner)
            rows[-1]["trades_with"] = _TRADED.get(name, name) + whose
            rows[-1]["correlation"] = correlation[own, other]
    columns = [
        "body",
        "parameter",
        "before",
        "after",
        "error",
        "trades_with",
        "correlation",
        "remark",
    ]
    return pandas.DataFrame(rows, columns=columns)
