"""Show or change a model file's values, and draw its grid."""

import warnings
from argparse import Namespace
from pathlib import Path

import mtgis
from mtgis.cli import shared_options as shared
from mtgis.cli import values
from mtgis.cli.command import MODELS, Command, Option
from mtgis.cli.reporting import Reporter
from mtgis.cli.tables import grid_size
from mtgis.errors import listed

COMMAND = Command(
    "Change a model's grid", MODELS,
    "The file's comments stay, and a change that spoils the grid is refused.",
    [
        shared.MODEL_FILE,
        Option("--set KEY=VALUE", "KEY=VALUE, one a line",
               "store a value in the file, such as grid.east_m.cell=500",
               basic=True, many=True, type=values.setting),
        Option("-o --output LINES.gpkg", "Grid lines",
               "write the grid's lines; the bodies are not read, so they may be unfinished",
               kind="output", files="GeoPackage (*.gpkg)"),
    ],
    layers=["model_grid"], subject="model",
)  # fmt: skip


def run(options: Namespace, reporter: Reporter) -> None:
    from mtgis.model.editing import toml_value

    stored = mtgis.edit_model(options.model, dict(options.set), options.output)
    with warnings.catch_warnings(action="ignore"):  # the edit has given them
        model = mtgis.read_model(options.model, {"bodies": None})
    files = [Path(options.model)] * bool(options.set) + [options.output] * bool(options.output)
    lines = [f"{key} = {toml_value(value)}" for key, value in stored.items()]
    lines.append(f"{f'Wrote {listed(files)}: ' * bool(files)}{grid_size(model.grid)}")
    reporter.result(
        "\n".join(lines),
        files=files,
        values=stored,
        bodies=(name := stored.get("bodies")) and model.sources[0].parent / Path(name).expanduser(),
        cells=list(model.grid.shape),
        extent_m=[float(widths.sum()) for widths in model.grid.widths],
    )
