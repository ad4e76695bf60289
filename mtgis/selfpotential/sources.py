"""Find the sources under each profile, their errors, and the model that the data prefer."""

from collections import defaultdict
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas

from mtgis.errors import listed, notify, warn
from mtgis.selfpotential.source_fits import (
    ALL,
    JOINT,
    QUIET,
    Model,
    fit_jointly,
    fit_profile,
    objection_to,
)
from mtgis.selfpotential.source_models import DEPTH, LENGTH
from mtgis.selfpotential.source_rows import source_rows
from mtgis.selfpotential.traces import Traces

MODELS = ("sheet", "sphere", "cylinder", "two", JOINT)
#: Another model replaces the sheet if its information criterion is lower by this much.
_DECISIVE = 10.0
#: A sheet that is shorter than this share of its depth looks like a cylinder, and has no lead.
_SHORTEST = 0.75


@dataclass(frozen=True, eq=False)
class Sources:
    """The `sources` with `north_m` and `east_m` above each top; the `models`; and the `curves`."""

    sources: pandas.DataFrame
    models: pandas.DataFrame
    curves: pandas.DataFrame


def find_sources(
    traces: Traces,
    minima: pandas.DataFrame,
    summed: bool,
    strike: tuple[float, float],
    wanted: str | None,
) -> Sources:
    """Return each profile's `wanted` model; by default its sheet, unless another is far better.

    `strike` is an azimuth and its error. Without one, a source lies at right angles to its line.
    """
    if np.isnan(strike[0]):
        notify("without a strike, each source is taken to lie at right angles to its profile")
    chosen, rows, reasons = [], [], defaultdict(list)
    sheets: list[Model] = []
    by_trace = dict(iter(minima.groupby("trace")))
    for number, name in enumerate(traces.names):
        own = by_trace.get(number)
        models = QUIET[0] if own is None else fit_profile(traces, number, own, summed, strike[0])
        if isinstance(models, str) or own is None:
            reasons[str(models)].append(name)
            continue
        amplitude = float(own["amplitude_mv"].iloc[0])
        scores = {key: each.criterion(amplitude / 500) for key, each in models.items()}
        shape = models["sheet"].fit.values[0]
        lead = _DECISIVE * (shape[LENGTH] > shape[DEPTH] + np.log(_SHORTEST))
        best = min(scores, key=lambda key: scores[key] - lead * (key == "sheet"))
        rows += [
            _model_row(each, scores[key] - scores[best], key == best)
            for key, each in models.items()
        ]
        model = models.get(wanted or best, models[best if wanted == JOINT else "sheet"])
        if reason := objection_to(model, amplitude):
            reasons[reason].append(name)
        else:
            chosen.append(model)
            sheets += [model] * (model.name in ("sheet", "two"))
    if len(sheets) > 1 and not np.isnan(strike[0]):
        joint, apart = fit_jointly(sheets)
        excess = joint.criterion(0) - apart
        rows.append(_model_row(joint, excess, excess < 0) | {"model": JOINT})
        chosen = [joint] if wanted == JOINT else chosen
    elif wanted == JOINT:
        warn("one sheet for all profiles needs a strike, and a sheet under two of them")
    for reason, names in reasons.items():
        (notify if reason in QUIET else warn)(f"no source under {listed(names)}: {reason}")
        rows += [{"profile": name, "preferred": False, "reason": reason} for name in names]
    preferred = {row["profile"]: row["model"] for row in rows if row["preferred"]}
    found = [
        row | {"preferred": preferred.get(row["profile"], "apart")}
        for each in chosen
        for row in source_rows(each, strike[1])
    ]
    curves = [_curve(each) for each in chosen]
    return Sources(
        _table(found, _SOURCE_COLUMNS),
        _table(rows, _MODEL_COLUMNS),
        pandas.concat(curves, ignore_index=True) if curves else _table([], _CURVE_COLUMNS),
    )


_SOURCE_COLUMNS = ("profile", "model", "preferred", "top_m", "top_error_m", "bottom_m",
                   "bottom_error_m", "bottom_min_m", "bottom_max_m", "dip_deg", "dip_error_deg",
                   "dip_azimuth_deg", "strength_mv", "rms_mv", "distance_m", "distance_error_m",
                   "towards_deg", "elevation_m", "north_m", "east_m")  # fmt: skip
_MODEL_COLUMNS = ("profile", "model", "preferred", "rms_mv", "criterion", "reason")
_CURVE_COLUMNS = ("profile", "distance_m", "elevation_m", "potential_mv", "fitted_mv")


def _table(rows: list[dict[str, Any]], columns: tuple[str, ...]) -> pandas.DataFrame:
    numbers = [name for name in columns if name.endswith(("_m", "_mv", "_deg", "criterion"))]
    return pandas.DataFrame(rows, columns=list(columns)).astype(dict.fromkeys(numbers, float))


def _model_row(model: Model, excess: float, is_preferred: bool) -> dict[str, Any]:
    facts = (model.line.name, model.name, bool(is_preferred), model.rms, excess)
    return dict(zip(_MODEL_COLUMNS, facts, strict=False))


def _curve(model: Model) -> pandas.DataFrame:
    readings = model.line.readings
    heights = readings.elevations if readings.elevations.any() else np.nan
    parts = (model.line.name, readings.distances, heights, readings.potentials, model.curve)
    if model.line.name == ALL:  # without each line's own background
        parts = (*parts[:3], readings.potentials - model.curve + model.anomaly, model.anomaly)
    return pandas.DataFrame(dict(zip(_CURVE_COLUMNS, parts, strict=True)))
