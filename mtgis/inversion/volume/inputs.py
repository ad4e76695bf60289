"""Read what a 3D fit or inversion needs from a model file or a grid file."""

import warnings
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from mtgis.base.arrays import Flags
from mtgis.errors import DataError, UsageError, listed, notify
from mtgis.inversion.volume.options import InversionOptions
from mtgis.model.description import Model
from mtgis.model.filling import Filler
from mtgis.model.grid import GridModel
from mtgis.model.importing import read_grid
from mtgis.model.settings import Settings
from mtgis.survey.stations import Survey

_FLOORS = ("error_floor", "tipper_error_floor")
#: The floor of errors that were made for an inversion already.
_OWN_ERRORS = 0.01


def options_for(
    survey: Survey,
    model_file: Path | None,
    overrides: Mapping[str, Any],
    choices: Mapping[str, Any],
) -> InversionOptions:
    """Return the `choices`. A lacking floor is the model file's, or low for ModEM's data."""
    floors: dict[str, Any] = {}
    if all(station.format.lower().startswith("modem") for station in survey):
        has_errors = any(np.isfinite(station.impedance_error).any() for station in survey)
        floors = dict.fromkeys(_FLOORS, _OWN_ERRORS) if has_errors else {}
    if model_file:
        own = {key: value for key, value in overrides.items() if key.startswith("survey.")}
        stated = Settings.read(model_file, own).values.get("survey", {})
        floors |= {key: stated[key] for key in _FLOORS if key in stated}
    return InversionOptions(**floors | dict(choices))


def placed_by(model: GridModel, survey: Survey) -> GridModel:
    """Return a grid that has no place with that of the stations' ModEM file, if they have one."""
    if model.placement is None and len(survey.files) == 1 and all(each.located for each in survey):
        with suppress(DataError):
            return read_grid(model.sources[0], data=next(iter(survey.files)))
    return model


def held_cells(model: Model, names: Iterable[str], averaged: bool, refine: int) -> Flags:
    """Return the cells of which the named bodies have more than half."""
    names, known = set(names), [body.name for body in model.bodies]
    if unknown := names - set(known):
        raise UsageError(f"there is no body {listed(sorted(unknown))} to hold, but {listed(known)}")

    def marked(bodies: Sequence[Any]) -> tuple[Any, ...]:
        return tuple(
            replace(body, resistivity=1 if body.name in names else 1e9, lamellae=None)
            for body in bodies
        )

    with warnings.catch_warnings(action="ignore"):  # the filling has said it all
        shares = replace(model, background=marked(model.background), bodies=marked(model.bodies))
        held = Filler(model, averaged, refine).cells(shares) < 2
    notify(f"{listed(sorted(names))}: {held.sum():,} cells are held")
    return held
