"""The commands and layers of the mtgis package."""

import json
from pathlib import Path
from typing import Any

from .shared import catalog, palette

FOLDER = Path(__file__).resolve().parents[1]
ICON = str(FOLDER / "icon.svg")

_CONTRACT = json.loads((FOLDER / "contract.json").read_text(encoding="utf-8"))

#: By their words, such as ``"model export"``.
COMMANDS: dict[str, dict[str, Any]] = {" ".join(c["words"]): c for c in _CONTRACT["commands"]}
LAYERS, RASTERS = catalog.ALL_LAYERS, catalog.RASTERS
REQUIREMENTS: list[str] = _CONTRACT["requirements"]
#: Those of two extras, which the set-up can do without.
SOLVER_REQUIREMENTS: list[str] = _CONTRACT["solver_requirements"]
READER_REQUIREMENTS: list[str] = _CONTRACT["reader_requirements"]
INSTALLED_BY_SETUP = {
    name.partition(">")[0] for name in REQUIREMENTS + SOLVER_REQUIREMENTS + READER_REQUIREMENTS
}
#: The prefix of a modelled layer's name.
MODELLED = catalog.MODELLED
GEOPACKAGE_FORMAT: int = _CONTRACT["geopackage_format"]
INK = palette.INK

#: What layers are sliced by, with its unit.
UNITS = {"period": "s", "depth": "m"}
#: What each kind of layer or raster belongs to.
SUBJECTS = {
    name: subject
    for subject, names in {
        "survey": (*catalog.LAYERS, *catalog.EDIT_TABLES, "interpolated"),
        "comparison": catalog.COMPARISON_LAYERS,
        "sp": (*catalog.SP_LAYERS, "potential"),
        "section": catalog.SECTION_LAYERS,
        "model": (*catalog.MODEL_LAYERS, "slices", "model_conductance"),
    }.items()
    for name in names
}


def layer_names(subject: str) -> list[str]:
    """Return the layers of ``survey``, ``comparison``, ``sp``, ``section`` or ``model``."""
    return [
        name for name in LAYERS if SUBJECTS[name] == subject and name not in catalog.EDIT_TABLES
    ]


def maps_of(subject: str) -> list[str]:
    """Return those of a subject's layers that have geometry."""
    return [name for name in layer_names(subject) if LAYERS[name].geometry]


def option_of(command: str, name: str) -> dict[str, Any]:
    """Return a command's option by its name, such as ``FORMAT``."""
    return next(option for option in COMMANDS[command]["options"] if option["name"] == name)


def slice_label(axis: str, value: float) -> str:
    """Return a period or depth with its unit, as the layers' captions write it."""
    return (catalog.PERIOD if axis == "period" else catalog.DEPTH).spoken(value)
