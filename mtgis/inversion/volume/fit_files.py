"""From a model file to the files of its fit."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from mtgis.base.arrays import Floats
from mtgis.base.csv_table import write_csv
from mtgis.base.files import PathLike
from mtgis.base.progress import Progress
from mtgis.base.staging import check_writable, staged
from mtgis.errors import OutputError, UsageError
from mtgis.forward.solving import SolverOptions
from mtgis.inversion.checkpoint import Checkpoint
from mtgis.inversion.volume.files import write_misfit
from mtgis.inversion.volume.fitting import ModelFit, fit_model
from mtgis.inversion.volume.inputs import options_for
from mtgis.inversion.volume.parameters import with_free
from mtgis.model.body_layers import body_layers
from mtgis.model.description import read_model, survey_overrides
from mtgis.model.editing import moved_text
from mtgis.model.importing import is_model_file
from mtgis.outputs.layers import check_output, write_layers
from mtgis.survey.reading import positions_optional, read_survey
from mtgis.survey.writing import write_responses

_BESIDE = ("{}_bodies.gpkg", "{}_table.csv", "{}_response.dat", "{}_misfit.gpkg")


def run_model_fit(
    model: PathLike,
    path: PathLike,
    choices: Mapping[str, Any] | None = None,
    solver: SolverOptions | None = None,
    progress: Progress | None = None,
    *,
    free: Iterable[str] = (),
    stations: PathLike | Iterable[PathLike] | None = None,
    periods: Sequence[float] | None = None,
    overrides: Mapping[str, Any] | None = None,
    edits: PathLike | None = None,
    strict: bool = False,
    replace: bool = False,
    watch: Callable[[Floats], None] | None = None,
) -> tuple[ModelFit, list[Path]]:
    """Fit a model file, and write a new one with its bodies, table, response and misfit layers.

    Until the run has ended, ``<path>.resume`` lets the next one go on.

    Parameters
    ----------
    choices
        As for `plan_inversion`.
    free
        What may change in the bodies that name nothing themselves; and ``background``.
    replace
        Whether an earlier fit may be replaced. The files that are read never are.
    """
    model, path = Path(model), Path(path)
    if not (is_model_file(model) and is_model_file(path)):
        raise UsageError("a fit reads a model file and writes another; both must end in .toml")
    overrides = survey_overrides(stations, periods, edits) | dict(overrides or {})
    described = with_free(read_model(model, overrides), free)
    if not described.reading:
        raise UsageError(f"{model} names no survey; give --stations")
    with positions_optional():
        survey = read_survey(
            **described.reading, map_crs=described.placement.crs, strict=strict, progress=progress
        )
    bodies, table, response, misfit = others = [
        path.with_name(n.format(path.stem)) for n in _BESIDE
    ]
    inputs, resume = {*survey.files, *described.sources}, path.with_name(f"{path.name}.resume")
    check_writable([path, *others], inputs)
    if (there := [each for each in (path, bodies) if each.exists()]) and not (
        replace or resume.exists()
    ):
        raise OutputError(f"{there[0]} exists, and may have been edited; --force replaces it")
    check_output(misfit, ["stations", "misfit"])
    options = options_for(survey, model, overrides, choices or {})
    own = described, survey, described.data.periods, options, solver, progress
    best = fit_model(*own, checkpoint=resume, watch=watch)

    changes = {key: value for key, value in overrides.items() if not key.startswith("body.")}
    changes |= {"bodies": bodies.name, "layers": None, "fill": best.fitted.fill}
    for index, layer in enumerate(best.fitted.background):
        for key in layer.free - ({"top_m"} if index == 0 else set()):
            changes[f"background.{index}.{key}"] = float(f"{getattr(layer, key):.6g}")
    placement = described.placement
    with staged(path.parent, inputs) as scratch:
        (scratch / path.name).write_text(moved_text(model, path, changes), "utf-8", newline="\n")
        write_layers(
            body_layers(best.fitted.bodies, placement, placement.crs), scratch / bodies.name
        )
        write_csv(best.table, scratch / table.name)
        write_responses({scratch / response.name: best.comparison.modelled}, ())
        write_misfit(best.comparison, best.model, scratch / misfit.name)
    if best.has_ended:
        Checkpoint(resume).remove()
    return best, [path, *others]
