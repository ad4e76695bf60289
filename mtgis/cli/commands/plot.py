"""Draw a station's sounding curves, strikes and stars."""

from argparse import Namespace

import mtgis
from mtgis.cli import shared_options as shared
from mtgis.cli.command import ANY_FILE, SURVEYS, Command, Option, switch
from mtgis.cli.reporting import Reporter
from mtgis.cli.values import given
from mtgis.errors import UsageError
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
        switch("--all-stations", "All stations, in one PDF",
               "write one PDF with a page for each station", basic=True),
        *shared.drawing(f"from {', '.join(PLOT_PANELS)}, or all; default: the first ten"),
    ],
)  # fmt: skip


def run(options: Namespace, reporter: Reporter) -> None:
    shared.check_figure(options.output, options.dpi)
    if options.all_stations and options.station:
        raise UsageError("give either a --station or --all-stations")
    survey = shared.survey_of(options, reporter.progress)
    modelled = shared.response_of(options, reporter.progress) if options.modelled else None
    choices = given(options, "panels", "title", "undistort")
    choices |= {"rotation_deg": options.rotate, "modelled": modelled}
    if options.all_stations:
        path = mtgis.write_station_figures(survey, options.output, reporter.progress, **choices)
    else:
        figure = mtgis.station_figure(survey, options.station, **choices)
        path = mtgis.save_figure(figure, options.output, options.dpi)
    reporter.wrote([path])
