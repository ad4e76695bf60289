"""Write a filled grid in any format, with the files that go with it."""

from collections.abc import Callable
from pathlib import Path

from mtgis.base.files import PathLike
from mtgis.base.progress import Progress
from mtgis.base.staging import staged
from mtgis.errors import UsageError
from mtgis.layers.catalog import GRID_FORMATS
from mtgis.model.description import Model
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
