"""Run ``mtgis model response``, ``mtgis thinsheet`` and ``mtgis compare``."""

import warnings
from argparse import Namespace
from contextlib import suppress
from dataclasses import asdict
from itertools import product
from pathlib import Path
from typing import Any

import mtgis
from mtgis.base.files import file_stem
from mtgis.base.staging import check_writable
from mtgis.base.text import unique_names
from mtgis.cli.map_command import glyph_options
from mtgis.cli.model_commands import survey_overrides
from mtgis.cli.reporting import Reporter
from mtgis.cli.surveys import positions_optional, read_inputs, read_stations
from mtgis.cli.tables import aligned
from mtgis.cli.values import given
from mtgis.errors import DataError, UsageError, counted, listed

_MOST_MODELS = 100


def _is_model_file(path: str) -> bool:
    return Path(path).suffix.lower() == ".toml"


def _grid(
    path: str, changes: dict[str, Any], refine: int, options: Namespace, reporter: Reporter
) -> "mtgis.GridModel":
    if refine < 1:
        raise UsageError("a cell must be split by at least 1")
    if _is_model_file(path):
        model = mtgis.read_model(path, dict(options.set) | changes)
        return mtgis.fill_grid(model, options.fill, refine, reporter.progress)
    placing = {"data": options.data, "crs": options.crs, "origin": options.origin}
    return mtgis.read_grid(path, **placing, rotation_deg=options.grid_rotation).refined(refine)


def _stations(options: Namespace, reporter: Reporter) -> tuple["mtgis.Survey", Any]:
    """Return the survey, and the periods if any are chosen."""
    reading: dict[str, Any] = {"inputs": options.survey or options.data}
    periods = options.periods
    if _is_model_file(options.model):
        if options.data or options.origin or options.crs or options.grid_rotation is not None:
            raise UsageError("--data, --origin and --crs place a grid file, not a model file")
        overrides = survey_overrides(options) | dict(options.set)
        model = mtgis.read_model(options.model, overrides)
        reading = {"inputs": None, **model.reading, "map_crs": model.placement.crs}
        periods = model.data.periods
    elif options.set or options.series or options.fill:
        raise UsageError("--set, --series and --fill are for a model file, not for a grid file")
    if not reading["inputs"]:
        raise UsageError(f"{options.model} names no survey; give --stations")
    return read_stations(options, reporter, **reading), periods


def _variants(options: Namespace) -> dict[Path, dict[str, Any]]:
    """Return the output of each model of the series, with its values."""
    keys, output = [key for key, _ in options.series], Path(options.output)
    choices = list(product(*(values for _, values in options.series)))
    if len(choices) > _MOST_MODELS or (options.series and options.second_grid):
        raise UsageError(f"a series has at most {_MOST_MODELS} models, and no --second-grid")
    ends = ("".join(f"_{file_stem(str(value))}" for value in choice) for choice in choices)
    return {
        output.with_stem(output.stem + end): dict(zip(keys, choice, strict=True))
        for end, choice in zip(unique_names(ends, ignore_case=True), choices, strict=True)
    }


def run_response(options: Namespace, reporter: Reporter) -> int:
    """Solve a model, a series of models, or one model on two grids."""
    from mtgis.forward.store import remove_store
    from mtgis.survey.writing import write_responses

    store = Path(options.store or f"{options.output}.solves")
    chosen = given(options, "tolerance", "max_iterations", "workers", "scheduler")
    solver, variants = mtgis.SolverOptions(store=store, **chosen), _variants(options)
    survey, periods = _stations(options, reporter)
    models = {
        path: _grid(options.model, changes, options.refine, options, reporter)
        for path, changes in variants.items()
    }
    if second := options.second_grid:
        source, factor = (options.model, int(second)) if second.isdecimal() else (second, 1)
        path = Path(options.output).with_stem(f"{Path(options.output).stem}_second_grid")
        models[path] = _grid(source, {}, options.refine * factor, options, reporter)
    job = list(models.values()), survey, periods, solver
    if options.estimate:
        cost = mtgis.response_cost(*job)
        reporter.result(str(cost), files=[], **cost._asdict())
        return 0
    inputs = {source for model in models.values() for source in model.sources}
    inputs |= survey.files
    check_writable(models, inputs)
    responses = mtgis.model_responses(*job, reporter.progress)
    files = write_responses(dict(zip(models, responses, strict=True)), inputs)
    if not options.store:
        remove_store(store)

    misfits = [_rms(survey, response) for response in responses]
    lines = [
        _written(path, response)
        + (f"; rms {rms:.2f} against their data" if rms is not None else "")
        for path, response, rms in zip(files, responses, misfits, strict=True)
    ]
    details: dict[str, Any] = {"rms": misfits, "periods_s": responses[0][0].periods.tolist()}
    if options.second_grid:
        table = mtgis.response_difference(*responses)
        details["grid_difference"] = table.to_dict("records")
        lines.append("The largest differences between the two grids:")
        lines += aligned(
            {
                ("period s", "g"): table["period_s"],
                ("Z, % of √|Zxy Zyx|", ".1f"): 100 * table["impedance"],
                ("at", ""): table["station"],
                ("tipper", ".3f"): table["tipper"],
            }
        )
    reporter.result("\n".join(lines), files=files, stations=len(survey), **details)
    return 0


def _rms(observed: "mtgis.Survey", response: "mtgis.Survey") -> float | None:
    with suppress(DataError), warnings.catch_warnings(action="ignore"):  # no period in common
        return mtgis.compare_surveys(observed, response).rms
    return None


def _written(path: Path, response: "mtgis.Survey") -> str:
    periods = counted(len(response[0].periods), "period")
    return f"Wrote {path}: {counted(len(response), 'station')} at {periods}"


def run_thinsheet(options: Namespace, reporter: Reporter) -> int:
    """Compute the response of a thin sheet, or of anisotropic layers alone."""
    from mtgis.survey.writing import write_responses

    overrides = survey_overrides(options) | ({"survey.profile_m": None} if options.survey else {})
    model, survey = mtgis.read_sheet(options.sheet, overrides | dict(options.set)), None
    if model.reading:
        crs = model.placement and model.placement.crs
        survey = read_stations(options, reporter, **model.reading, map_crs=crs)
    response = mtgis.sheet_response(model, survey, progress=reporter.progress)
    inputs = [Path(options.sheet), *(survey.files if survey else ())]
    files = write_responses({Path(options.output): response}, inputs)
    reporter.result(_written(files[0], response), files=files, stations=len(response))
    return 0


def run_compare(options: Namespace, reporter: Reporter) -> int:
    """Map an observed and a modelled survey, and their misfit."""
    from mtgis.base.csv_table import write_csv
    from mtgis.outputs.layers import check_output

    output, choices = Path(options.output), glyph_options(options)
    weighing = mtgis.MisfitOptions(
        **given(options, "error_floor", "tipper_error_floor", "static_shift")
    )
    is_table = output.suffix.lower() == ".csv"
    if not is_table:
        check_output(output, ["stations", "misfit"])
    with positions_optional():
        observed = read_inputs(options, reporter, map_crs=options.crs)
    modelled = read_stations(options, reporter, inputs=options.modelled)
    inputs = observed.files | modelled.files
    check_writable([output], inputs)
    comparison = mtgis.compare_surveys(observed, modelled, options.periods, weighing)
    if is_table:
        files = [write_csv(comparison.misfit, output)]
    else:
        layers = mtgis.comparison_layers(comparison, options.layers, choices, reporter.progress)
        files = mtgis.write_layers(layers, output, reporter.progress)
    worst = comparison.station_misfit.dropna(subset="rms").nlargest(3, "rms")
    lines = [
        f"Wrote {listed(files, 3)}: {counted(len(comparison.observed), 'station')} at "
        f"{counted(comparison.misfit['period_s'].nunique(), 'period')}",
        f"rms {comparison.rms:.2f}{', with static shift' * weighing.static_shift}; the largest: "
        + ", ".join(f"{name} {rms:.2f}" for name, rms in worst[["station", "rms"]].to_numpy()),
    ]
    stations = comparison.station_misfit.to_dict("records")
    reporter.result(
        "\n".join(lines), files=files, rms=comparison.rms, stations=stations, **asdict(weighing)
    )
    return 0
