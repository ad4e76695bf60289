"""Write the synthetic sample project, with pictures."""

from argparse import Namespace

import mtgis
from mtgis.cli.command import HELP, Command, Option
from mtgis.cli.reporting import Reporter

_MAPS = ("survey.gpkg", "survey_sp.tif", "model.tif", "model_conductance.tif", "model_grid.gpkg")

COMMAND = Command(
    "Write the sample project", HELP,
    "All of its data are synthetic. Open sample.qgz in the folder afterwards.",
    [
        Option("DIR", "Folder", "the folder to write; default: demo",
               kind="output_folder", dest="folder", nargs="?", default="demo"),
    ],
    companions=[f"{{name}}/{file}" for file in _MAPS],
)  # fmt: skip


def run(options: Namespace, reporter: Reporter) -> None:
    files = mtgis.write_demo(options.folder, reporter.progress)
    lines = ["Wrote a synthetic survey in Gauss-Krüger zone 4:", *(f"  {file}" for file in files)]
    lines.append("Open the pictures, or open sample.qgz in QGIS.")
    reporter.result("\n".join(lines), files=files)
