"""Run the commands of ``mtgis model``."""

import warnings
from argparse import Namespace
from pathlib import Path
from typing import Any

import mtgis
from mtgis.cli.reporting import Reporter
from mtgis.cli.surveys import read_inputs, reporting_skipped
from mtgis.cli.tables import aligned
from mtgis.errors import DataError, NoStationError, listed

#: Each column's heading, number format, and the size of the unit that it is printed in.
_REPORT = {
    "name": ("body", "", 1),
    "cells": ("cells", ".0f", 1),
    "drawn_volume_m3": ("drawn km³", ".5g", 1e9),
    "gridded_volume_m3": ("gridded km³", ".5g", 1e9),
    "drawn_conductance_s": ("drawn S", ".5g", 1),
    "gridded_conductance_s": ("gridded S", ".5g", 1),
    "remarks": ("", "", 1),
}


def run_new(options: Namespace, reporter: Reporter) -> int:
    """Propose a model for a survey."""
    survey = read_inputs(options, reporter, need_positions=True, map_crs=options.crs)
    reading = {
        "inputs": options.inputs,
        "table": options.stations,
        "table_crs": options.stations_crs,
        "declination": options.declination,
        "frame": options.frame,
        "unit": options.unit,
        "mend": options.mend,
        "e_azimuth": options.e_azimuth,
        "merge": options.merge or None,
        "merge_within_m": options.merge_within_m,
    }
    files = mtgis.write_new_model(
        survey,
        options.output,
        crs=options.crs,
        periods=options.periods,
        cell_m=options.cell,
        rotation_deg=options.rotation,
        elevation=options.elevation,
        reading=reading,
        replace=options.force,
    )
    model = mtgis.read_model(files[0], {"bodies": None})
    lines = [f"Wrote {listed(files)}: {_size(model.grid)} in {model.placement.crs.name}"]
    lines.append("Draw the bodies in QGIS, and run 'mtgis model export'.")
    reporter.result("\n".join(lines), files=files, cells=list(model.grid.shape))
    return 0


def run_edit(options: Namespace, reporter: Reporter) -> int:
    """Change a model file if that is asked, and show what it holds."""
    from mtgis.model.editing import toml_value

    values = mtgis.edit_model(options.model, dict(options.set), options.output)
    with warnings.catch_warnings(action="ignore"):  # the edit has given them
        model = mtgis.read_model(options.model, {"bodies": None})
    files = [Path(options.model)] * bool(options.set) + [options.output] * bool(options.output)
    lines = [f"{key} = {toml_value(value)}" for key, value in values.items()]
    lines.append(f"{f'Wrote {listed(files)}: ' * bool(files)}{_size(model.grid)}")
    reporter.result(
        "\n".join(lines),
        files=files,
        values=values,
        bodies=values.get("bodies")
        and model.sources[0].parent / Path(values["bodies"]).expanduser(),
        cells=list(model.grid.shape),
        extent_m=[float(widths.sum()) for widths in model.grid.widths],
    )
    return 0


def survey_overrides(options: Namespace) -> dict[str, Any]:
    """Return the values that --survey and --periods put in place of a model file's."""
    overrides: dict[str, Any] = {}
    if options.survey:  # the file's ways to read its own survey do not fit another
        from mtgis.model.description import READING_KEYS

        overrides |= {f"survey.{key}": None for key in READING_KEYS}
        overrides["survey.inputs"] = [str(Path(name).absolute()) for name in options.survey]
    if options.periods:
        overrides["survey.periods"] = options.periods
    return overrides


def run_export(options: Namespace, reporter: Reporter) -> int:
    """Fill a model's grid, write it, and report on the bodies."""
    overrides = ({"survey": None} if options.no_survey else {}) | survey_overrides(options)
    model = mtgis.read_model(options.model, overrides | dict(options.set))
    try:
        survey = reporting_skipped(
            reporter, lambda: mtgis.model_survey(model, options.strict, reporter.progress)
        )
    except NoStationError as error:
        raise DataError(f"{error}; --no-survey exports the grid alone", options.model) from None
    filled = mtgis.fill_grid(model, options.fill, options.refine, reporter.progress)
    mtgis.check_grid(model, filled, survey)
    if options.format == "geotiff":
        files = _write_slices(filled, options, reporter, None)
    else:
        more: dict[str, Any] = {
            "survey": survey,
            "options": model.data,
            "progress": reporter.progress,
        }
        files = mtgis.write_grid(filled, options.output, options.format, **more)
    rows = filled.report.to_dict("records")
    table = {
        (heading, style): [row[column] / unit if style else row[column] for row in rows]
        for column, (heading, style, unit) in _REPORT.items()
    }
    lines = [f"Wrote {listed(files)}: {_size(filled.grid)}"]
    lines += aligned(table) if rows else ["There are no bodies; the grid holds the background."]
    reporter.result("\n".join(lines), files=files, cells=list(filled.grid.shape), bodies=rows)
    return 0


def run_import(options: Namespace, reporter: Reporter) -> int:
    """Put a grid file on the map."""
    model = mtgis.read_grid(
        options.grid,
        data=options.data,
        crs=options.crs,
        origin=options.origin,
        format=options.format,
        rotation_deg=options.grid_rotation,
    )
    placement = model.placed()
    files = _write_slices(model, options, reporter, options.crs)
    lines = [f"Wrote {listed(files)}: {_size(model.grid)}"]
    if placement.residual_m is not None:
        lines.append(
            f"The stations fit with a residual of at most {placement.residual_m:.0f} m, with X and "
            f"Y laid out as {placement.crs.name}."
        )
    details = {"cells": list(model.grid.shape), "residual_m": placement.residual_m}
    reporter.result("\n".join(lines), files=files, **details)
    return 0


def _write_slices(
    model: "mtgis.GridModel", options: Namespace, reporter: Reporter, crs: str | None
) -> list[Path]:
    depths = {"conductance_depths": options.conductance} if options.conductance else {}
    return mtgis.write_slices(
        model, options.output, crs, pixel_m=options.pixel, progress=reporter.progress, **depths
    )


def _size(grid: "mtgis.Grid") -> str:
    kilometres = " × ".join(f"{widths.sum() / 1000:.4g}" for widths in grid.widths)
    return f"{' × '.join(map(str, grid.shape))} cells over {kilometres} km"
