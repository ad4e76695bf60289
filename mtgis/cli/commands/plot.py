"""Draw a station's sounding curves, strikes and stars."""

from argparse import Namespace

import mtgis
from mtgis.cli import shared_options as shared
from mtgis.cli.command import ANY_FILE, SURVEYS, Command, Option, switch
from mtgis.cli.reporting import Reporter
from mtgis.layers.names import PLOT_PANELS

COMMAND = Command(
    "Draw a station's curves", SURVEYS,
    "Phases over 90° stay visible. The survey may be a GeoPackage from 'Map a survey'.",
    [
        Option("--station NAME", "Station (empty: the survey's strike roses)",
               "the station; without one, the strike roses of the whole survey", basic=True),
        switch("--undistort", "Hauck's undistorted curves",
               "draw Hauck's undistorted 1D curves in place of the measured ones", basic=True),
        Option("--modelled RESPONSE", "Response, drawn as lines",
               "a response, to draw as lines through the data", basic=True, files=ANY_FILE),
        *shared.drawing(PLOT_PANELS),
    ],
)  # fmt: skip


def run(options: Namespace, reporter: Reporter) -> None:
    shared.check_figure(options.output, options.dpi)
    survey = shared.survey_of(options, reporter.progress)
    modelled = shared.response_of(options, reporter.progress) if options.modelled else None
    figure = mtgis.station_figure(
        survey,
        options.station,
        panels=options.panels,
        rotation_deg=options.rotate,
        title=options.title,
        modelled=modelled,
        undistort=options.undistort,
    )
    reporter.wrote([mtgis.save_figure(figure, options.output, options.dpi)])
