"""Write a filled grid in any format, with the files that go with it."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from mtgis.base.files import PathLike
from mtgis.base.progress import Progress
from mtgis.base.staging import staged
from mtgis.errors import DataError, NoStationError, UsageError
from mtgis.layers.names import GRID_FORMATS
from mtgis.model.description import Model, read_model, survey_overrides
from mtgis.model.filling import fill_grid
from mtgis.model.fitness import check_padding, stations_inside
from mtgis.model.grid import GridModel
from mtgis.model.grid_files import mesh_writers, text_writers
from mtgis.model.grid_files.side_file import side_file, side_text
from mtgis.model.modem_inputs import DataOptions, covariance_text, data_text
from mtgis.model.slices import write_slices
from mtgis.survey.reading import read_survey
from mtgis.survey.stations import Survey

_WRITERS: dict[str, Callable[[GridModel, Path, Progress | None], None]] = {
    "modem": text_writers.write_modem,
    "mackie": text_writers.write_mackie,
    "mackie-codes": text_writers.write_mackie_codes,
    "winglink": text_writers.write_winglink,
    "ubc": mesh_writers.write_ubc,
    "vtk": mesh_writers.write_vtk,
}


def export_model(
    model: PathLike,
    path: PathLike,
    format: str,
    *,
    stations: PathLike | Iterable[PathLike] | None = None,
    with_survey: bool = True,
    periods: Sequence[float] | None = None,
    overrides: Mapping[str, Any] | None = None,
    fill: str | None = None,
    refine: int = 1,
    strict: bool = False,
    progress: Progress | None = None,
    edits: PathLike | None = None,
    **slicing: Any,
) -> tuple[list[Path], GridModel]:
    """Read a model file, fill and check its grid, and write it. Return the files and the grid.

    Parameters
    ----------
    stations, periods, edits
        Survey files, periods and a table of edits in place of the model file's.
    with_survey
        Without it, the grid is written alone.
    overrides, fill, refine
        As for `read_model` and `fill_grid`.
    slicing
        ``pixel_m`` and ``conductance_depths`` of `write_slices`, for the format ``"geotiff"``.
    """
    if stations and not with_survey:
        raise UsageError("give --survey or --no-survey, not both")
    changes = {} if with_survey else {"survey": None}
    changes |= survey_overrides(stations, periods, edits)
    described = read_model(model, changes | dict(overrides or {}))
    try:
        survey = model_survey(described, strict, progress)
    except NoStationError as error:
        raise DataError(f"{error}; --no-survey exports the grid alone", model) from None
    filled = fill_grid(described, fill, refine, progress)
    check_grid(described, filled, survey)
    if format == "geotiff":
        return write_slices(filled, path, progress=progress, **slicing), filled
    files = write_grid(
        filled, path, format, survey=survey, options=described.data, progress=progress
    )
    return files, filled


def write_grid(
    model: GridModel,
    path: PathLike,
    format: str,
    *,
    survey: Survey | None = None,
    options: DataOptions | None = None,
    progress: Progress | None = None,
) -> list[Path]:
    """Write a grid and its side file, all or nothing, and return the files.

    With a `survey`, the format ``"modem"`` adds ``<stem>_data.dat`` and ``<stem>.cov``, as the
    `options` say. ``"geotiff"`` is `write_slices` with its defaults.
    """
    path = Path(path)
    if format not in GRID_FORMATS:
        raise UsageError(f"the format must be one of {', '.join(GRID_FORMATS)}, not {format!r}")
    if format == "geotiff":
        return write_slices(model, path, progress=progress)
    texts = {side_file(path).name: side_text(model, format)} if model.placement else {}
    if survey is not None and format == "modem":
        options = options or DataOptions()
        texts[f"{path.stem}_data.dat"] = data_text(
            model, stations_inside(model, survey)[0], options
        )
        texts[f"{path.stem}.cov"] = covariance_text(model, options.smoothing)
    if path.name in texts:
        raise UsageError(f"{path} is the name of the covariance file; end the grid's in .rho")
    inputs = (*model.sources, *(survey.files if survey else ()))
    with staged(path.parent, keep=inputs) as scratch:
        _WRITERS[format](model, scratch / path.name, progress)
        for name, text in texts.items():
            (scratch / name).write_text(text, encoding="utf-8", newline="\n")
        written = sorted(path.with_name(file.name) for file in scratch.iterdir())
    return sorted(written, key=lambda file: file != path)


def model_survey(
    model: Model, strict: bool = False, progress: Progress | None = None
) -> Survey | None:
    """Return the survey that a model file names, or None."""
    if not model.reading:
        return None
    crs = model.placement.crs
    return read_survey(
        **model.reading, map_crs=crs, need_positions=True, strict=strict, progress=progress
    )


def check_grid(model: Model, filled: GridModel, survey: Survey | None = None) -> None:
    """Warn of stations that share a cell or lie outside, and of padding short of the skin depth.

    Without a survey, the padding counts from the grid's core, at the model file's periods.
    """
    periods = model.data.periods_of(survey) if survey else model.data.periods
    positions = stations_inside(filled, survey)[1] if survey else filled.grid.core
    if periods:
        check_padding(filled.grid, positions, model.background, max(periods))
