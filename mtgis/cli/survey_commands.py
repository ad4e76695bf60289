"""Run ``mtgis info`` and ``mtgis convert``."""

from argparse import Namespace

import mtgis
from mtgis.cli.reporting import Reporter
from mtgis.cli.surveys import read_inputs
from mtgis.errors import listed


def run_info(options: Namespace, reporter: Reporter) -> int:
    """List a survey's stations."""
    from mtgis.cli.station_list import explanation, station_rows, station_text

    rows = station_rows(read_inputs(options, reporter))
    lines = [*map(explanation, rows)] if options.explain else []
    reporter.result("\n".join([*lines, station_text(rows)]), stations=rows)
    return 0


def run_convert(options: Namespace, reporter: Reporter) -> int:
    """Write a survey in another format."""
    survey = read_inputs(options, reporter)
    survey = mtgis.undistorted_survey(survey) if options.undistort else survey
    files = mtgis.write_survey(survey, options.output, options.format, options.periods)
    reporter.result(f"Wrote {listed(files, 3)}", files=files)
    return 0
