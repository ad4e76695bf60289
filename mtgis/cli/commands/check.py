"""Propose masks for bad values, and name stations whose layout looks wrong."""

from argparse import Namespace

import mtgis
from mtgis.cli import shared_options as shared
from mtgis.cli.command import SURVEYS, Command
from mtgis.cli.proposals import TABLE, report_proposals, survey_with_table
from mtgis.cli.reporting import Reporter
from mtgis.errors import warn

COMMAND = Command(
    "Propose masks", SURVEYS,
    "Each row gives its reason. An existing table is added to, and none of its rows is changed.",
    [TABLE, *shared.survey()],
)  # fmt: skip


def run(options: Namespace, reporter: Reporter) -> None:
    survey = survey_with_table(options, reporter.progress)
    masks = mtgis.propose_masks(survey, reporter.progress)
    doubts = mtgis.layout_doubts(mtgis.edited_survey(survey, [*survey.edits, *masks]))
    for name, doubt in doubts.items():
        warn(f"{name}: {doubt}")
    report_proposals(masks, "mask", survey, options, reporter, layouts=doubts)
