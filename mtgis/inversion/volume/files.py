"""From a model's file to the files of its smooth inversion."""

import re
import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from mtgis.base.arrays import Flags
from mtgis.base.files import PathLike
from mtgis.base.progress import Progress
from mtgis.base.staging import check_writable, staged
from mtgis.errors import UsageError, notify
from mtgis.forward.comparison_layers import write_comparison
from mtgis.forward.misfit import Comparison
from mtgis.forward.plans import plan_responses
from mtgis.forward.response import Layout
from mtgis.forward.sites import response_periods
from mtgis.forward.solving import Cost, SolverOptions
from mtgis.inversion.checkpoint import Checkpoint
from mtgis.inversion.volume.data import VolumeData
from mtgis.inversion.volume.inputs import held_cells, options_for, placed_by
from mtgis.inversion.volume.options import InversionOptions
from mtgis.inversion.volume.result import ModelInversion
from mtgis.inversion.volume.running import invert_model
from mtgis.inversion.volume.simulation import step_cost
from mtgis.layers.options import MapOptions
from mtgis.model.description import read_model
from mtgis.model.exporting import write_grid
from mtgis.model.filling import fill_grid
from mtgis.model.grid import GridModel
from mtgis.model.importing import is_model_file
from mtgis.model.seating import with_sea
from mtgis.model.slices import map_crs, write_slices
from mtgis.outputs.layers import check_output
from mtgis.survey.stations import Survey
from mtgis.survey.writing import write_responses

_BESIDE = ("{}_response.dat", "{}_misfit.gpkg", "{}.tif", "{}_conductance.tif", "{}_grid.gpkg")


@dataclass(frozen=True, eq=False)
class InversionPlan:
    """A start and a survey that are ready to be inverted."""

    start: GridModel
    survey: Survey
    periods: Sequence[float] | None
    options: InversionOptions
    held: Flags | None = None

    def cost(self, solver: SolverOptions | None = None) -> Cost:
        """Check the start, and return the time and memory of one step."""
        data = VolumeData.of(self.survey, response_periods(self.survey, self.periods), self.options)
        layout = Layout.of(with_sea(self.start), self.survey, data.periods)
        return step_cost(layout, data, solver.workers if solver else None)

    def write(
        self,
        path: PathLike,
        solver: SolverOptions | None = None,
        progress: Progress | None = None,
        watch: Callable[[ModelInversion, Path], None] | None = None,
        step_slices: bool = False,
    ) -> tuple[ModelInversion, list[Path]]:
        """Invert, and write the grid for ModEM with its response, its slices and its misfit layers.

        Each step's grid goes into the folder ``<stem>_steps``, and `watch` gets it with its file.
        With `step_slices`, a GeoTIFF of that name lies beside it.
        Until the run has converged or stalled, ``<path>.resume`` lets the next one go on.
        """
        path, inputs = Path(path), {*self.survey.files, *self.start.sources}
        if path.suffix.lower() in (".toml", ".tif", ".gpkg", ".dat", ""):
            raise UsageError(f"{path} must be a grid file, such as {path.stem}.rho")
        response, misfit, slices, *others = (path.with_name(n.format(path.stem)) for n in _BESIDE)
        check_writable([path, response, misfit, slices, *others], inputs)
        check_output(misfit, ["stations", "misfit"])
        steps, resume = path.with_name(f"{path.stem}_steps"), path.with_name(f"{path.name}.resume")

        def keep(step: ModelInversion) -> None:
            if (number := len(step.history) - 1) == 0:
                _clear(steps, inputs)
            file = write_grid(step.model, steps / f"{number:03}.rho", "modem")[0]
            if step_slices and step.model.placement:
                with warnings.catch_warnings(action="ignore"):  # the last ones will say it
                    _, *unwanted = write_slices(step.model, file.with_suffix(".tif"))
                for other in unwanted:
                    if other.stem != file.stem:
                        other.unlink()
            if watch:
                watch(step, file)

        own = self.start, self.survey, self.periods, self.options, solver, progress
        best = invert_model(*own, held=self.held, checkpoint=resume, watch=keep)
        with staged(path.parent, inputs) as scratch:
            files = write_grid(best.model, scratch / path.name, "modem")
            files += write_responses({scratch / response.name: best.comparison.modelled}, ())
            if best.model.placement:
                files += write_slices(best.model, scratch / slices.name, progress=progress)
            files += write_misfit(best.comparison, best.model, scratch / misfit.name)
        if best.has_ended:
            Checkpoint(resume).remove()
        return best, [path.with_name(file.name) for file in files]


def write_misfit(comparison: Comparison, model: GridModel, path: Path) -> list[Path]:
    """Write the layers of a comparison; or its table, if the model has no place."""
    if model.placement is None:
        notify("the grid has no place on the map, so the misfit is a table; --data gives one")
        return write_comparison(comparison, path.with_suffix(".csv"))
    return write_comparison(comparison, path, options=MapOptions(map_crs(model, None)))


def _clear(steps: Path, keep: set[Path]) -> None:
    """Remove an earlier run's steps."""
    kept = {Path(f"{path.resolve()}{end}") for path in keep for end in ("", ".json")}
    for file in steps.glob("*.*"):
        if (
            re.fullmatch(r"\d{3,}\.(rho|rho\.json|tif|qml)", file.name)
            and file.resolve() not in kept
        ):
            with suppress(OSError):
                file.unlink()


def plan_inversion(
    model: PathLike,
    choices: Mapping[str, Any] | None = None,
    *,
    hold: Iterable[str] = (),
    with_bodies: bool = True,
    **reading: Any,
) -> InversionPlan:
    """Read a model file or a grid file, and its survey.

    Parameters
    ----------
    choices
        Arguments of `InversionOptions`. The floors are by default the model file's. Else the errors
        of ModEM data count as they are, since such a file was made for an inversion.
    hold, with_bodies
        The names of the bodies that stay as they are, and whether the others are in the start.
    reading
        As for `plan_responses`.
    """
    hold, file = set(hold), Path(model) if is_model_file(model) else None
    if file is None and (hold or not with_bodies):
        raise UsageError("--hold and --no-bodies are for a model file, not for a grid file")
    plan, held = plan_responses(model, **reading), None
    (start,), overrides = plan.models.values(), reading.get("overrides") or {}
    method, refine = reading.get("fill"), reading.get("refine", 1)
    if file and (hold or not with_bodies):
        with warnings.catch_warnings(action="ignore"):  # as they were read before
            described = read_model(file, overrides)
            bodies = tuple(body for body in described.bodies if with_bodies or body.name in hold)
            start = (
                start
                if with_bodies
                else fill_grid(replace(described, bodies=bodies), method, refine)
            )
        if hold:
            held = held_cells(described, hold, (method or described.fill) == "average", refine)
    elif refine == 1:
        start = placed_by(start, plan.stations)
    options = options_for(plan.stations, file, overrides, choices or {})
    return InversionPlan(start, plan.stations, plan.periods, options, held)
