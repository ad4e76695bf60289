"""Propose corrections of static shift."""

from argparse import Namespace

import mtgis
from mtgis.cli import shared_options as shared
from mtgis.cli import values
from mtgis.cli.command import SURVEYS, Command, Option
from mtgis.cli.proposals import TABLE, report_proposals, survey_with_table
from mtgis.cli.reporting import Reporter
from mtgis.cli.values import given

COMMAND = Command(
    "Propose static shifts", SURVEYS,
    "An existing table is added to, and a station that has a shift there gets no other.",
    [
        TABLE,
        Option("--known TABLE", "Known shallow resistivities",
               "a table of station, resistivity and perhaps depth_m, as from TEM or DC; default: "
               "the neighbours' median", basic=True, files=shared.TABLES),
        Option("--band S,S", "Periods to compare (s), such as 0.001,0.01",
               "the shortest and longest period to compare; default: the shortest ones",
               basic=True, type=values.numbers),
        Option("--radius M", "Neighbours within (m)",
               "the neighbours lie within this distance; default: from the data",
               basic=True, type=float, dest="radius_m"),
        Option("--rotate DEG", "x axis (° from true north)",
               "the azimuth of x for the shifts of Ex and Ey; default: true north",
               basic=True, type=float, dest="rotation_deg"),
        *shared.survey(),
    ],
)  # fmt: skip


def run(options: Namespace, reporter: Reporter) -> None:
    survey = survey_with_table(options, reporter.progress)
    choices = given(options, "known", "band", "radius_m", "rotation_deg")
    report_proposals(mtgis.propose_shifts(survey, **choices), "shift", survey, options, reporter)
