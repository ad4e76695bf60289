"""Write a survey as EDI, ModEM data or CSV."""

from argparse import Namespace

import mtgis
from mtgis.cli import shared_options as shared
from mtgis.cli.command import SURVEYS, Command, Option, output, switch
from mtgis.cli.reporting import Reporter

COMMAND = Command(
    "Convert a survey", SURVEYS,
    "Tensors and tippers are written in true north. For EDI, name a folder as the output.",
    [
        Option("--format", "Format", "the format to write",
               basic=True, required=True, choices=("edi", "modem", "csv")),
        output("OUT", "a folder for edi, else a file",
               "All files (*);;ModEM data (*.dat);;CSV (*.csv)"),
        shared.periods("interpolate to these periods in s; default: as measured"),
        switch("--undistort", "Hauck's undistorted curves", "write Hauck's undistorted 1D curves",
               basic=True),
        *shared.survey(),
    ],
)  # fmt: skip


def run(options: Namespace, reporter: Reporter) -> None:
    survey = shared.survey_of(options, reporter.progress)
    survey = mtgis.undistorted_survey(survey) if options.undistort else survey
    reporter.wrote(mtgis.write_survey(survey, options.output, options.format, options.periods))
