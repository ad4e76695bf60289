"""From a model's file to its responses' files: which stations, which models, and which names."""

import warnings
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import product
from pathlib import Path
from typing import Any, NamedTuple

import pandas

from mtgis.base.files import PathLike, file_stem
from mtgis.base.progress import Progress
from mtgis.base.staging import check_writable
from mtgis.base.text import unique_names
from mtgis.errors import DataError, UsageError
from mtgis.forward.misfit import compare_surveys, response_difference
from mtgis.forward.response import model_responses, response_cost
from mtgis.forward.solving import Cost, SolverOptions
from mtgis.forward.store import remove_store
from mtgis.model.description import read_model, survey_overrides
from mtgis.model.grid import GridModel
from mtgis.model.importing import is_model_file, load_grid
from mtgis.survey.reading import positions_optional, read_survey
from mtgis.survey.stations import Survey
from mtgis.survey.writing import write_responses

_MOST_MODELS = 100


class WrittenResponses(NamedTuple):
    """Each model's file, its response, and its rms against the stations' data, if they have any.

    With a second grid, `grid_difference` is the `response_difference` of the two.
    """

    files: list[Path]
    responses: list[Survey]
    rms: list[float | None]
    grid_difference: pandas.DataFrame | None


@dataclass(frozen=True, eq=False)
class ResponsePlan:
    """Models that are ready to be solved, by what their files add to the output's name."""

    models: Mapping[str, GridModel]
    stations: Survey
    periods: Sequence[float] | None
    has_second_grid: bool = False

    def cost(self, options: SolverOptions | None = None) -> Cost:
        """Check the models, and return the time and memory that they would take."""
        return response_cost(list(self.models.values()), self.stations, self.periods, options)

    def write(
        self, path: PathLike, options: SolverOptions | None = None, progress: Progress | None = None
    ) -> WrittenResponses:
        """Solve, and write a ModEM data file for each model, all or nothing.

        Unless the options name a store, the solves are kept in ``<path>.solves`` until all are
        done, so that an interrupted run resumes.
        """
        path, options, models = Path(path), options or SolverOptions(), list(self.models.values())
        paths = [path.with_stem(path.stem + ending) for ending in self.models]
        inputs = self.stations.files | {source for model in models for source in model.sources}
        check_writable(paths, inputs)
        store = Path(options.store or f"{path}.solves")
        solver = replace(options, store=store)
        responses = model_responses(models, self.stations, self.periods, solver, progress)
        files = write_responses(dict(zip(paths, responses, strict=True)), inputs)
        if not options.store:
            remove_store(store)
        difference = response_difference(*responses) if self.has_second_grid else None
        return WrittenResponses(files, responses, list(map(self._rms, responses)), difference)

    def _rms(self, response: Survey) -> float | None:
        with suppress(DataError), warnings.catch_warnings(action="ignore"):  # no period in common
            return compare_surveys(self.stations, response).rms
        return None


def plan_responses(
    model: PathLike,
    *,
    stations: PathLike | Iterable[PathLike] | None = None,
    periods: Sequence[float] | None = None,
    overrides: Mapping[str, Any] | None = None,
    series: Mapping[str, Sequence[Any]] | None = None,
    second_grid: int | PathLike | None = None,
    fill: str | None = None,
    refine: int = 1,
    strict: bool = False,
    progress: Progress | None = None,
    edits: PathLike | None = None,
    **placing: Any,
) -> ResponsePlan:
    """Read a model file or a grid file and its stations, and fill the grids to be solved.

    Parameters
    ----------
    stations, periods, edits
        Survey files, periods and a table of edits. By default they are the model file's, or those
        of a grid file's ``data``.
    series
        Values by the keys of `overrides`. Each combination is a model.
    second_grid
        A factor by which each cell is split, or another file, to be solved as well.
    overrides, fill, refine, placing
        As for `load_grid`.
    """
    overrides, series = dict(overrides or {}), series or {}
    choices = list(product(*series.values()))
    if not 0 < len(choices) <= _MOST_MODELS or (series and second_grid is not None):
        raise UsageError(f"a series has at most {_MOST_MODELS} models, and no --second-grid")
    reading: dict[str, Any] = {"inputs": stations or placing.get("data"), "edits": edits}
    if is_model_file(model):
        if any(value is not None for value in placing.values()):
            raise UsageError("--data, --origin and --crs place a grid file, not a model file")
        described = read_model(model, survey_overrides(stations, periods, edits) | overrides)
        reading = {"inputs": None, **described.reading, "map_crs": described.placement.crs}
        periods = described.data.periods
    elif overrides or series or fill:
        raise UsageError("--set, --series and --fill are for a model file, not for a grid file")
    if not reading["inputs"]:
        raise UsageError(f"{model} names no survey; give --stations")
    with positions_optional():
        survey = read_survey(**reading, strict=strict, progress=progress)

    def grid(path: PathLike, values: Sequence[Any] = (), factor: int = 1) -> GridModel:
        changes = overrides | dict(zip(series, values, strict=True))
        return load_grid(
            path, overrides=changes, fill=fill, refine=refine * factor, progress=progress, **placing
        )

    endings = ("".join(f"_{file_stem(str(value))}" for value in choice) for choice in choices)
    named = zip(unique_names(endings, ignore_case=True), choices, strict=True)
    models = {ending: grid(model, choice) for ending, choice in named}
    if second_grid is not None:
        models["_second_grid"] = (
            grid(model, factor=second_grid) if isinstance(second_grid, int) else grid(second_grid)
        )
    return ResponsePlan(models, survey, periods, second_grid is not None)
