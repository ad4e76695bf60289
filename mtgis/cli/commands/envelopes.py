"""List a station's runs, and write the envelopes from which the plugin draws its series."""

from argparse import Namespace
from pathlib import Path

import mtgis
from mtgis.base.files import file_stem
from mtgis.base.staging import check_writable
from mtgis.cli import recordings
from mtgis.cli.command import SURVEYS, Command, output
from mtgis.cli.reporting import Reporter

COMMAND = Command(
    "Prepare recordings for viewing", SURVEYS,
    "The button Recordings of the Survey tab runs this, and shows the series.",
    [
        recordings.SERIES,
        output("OUT.bin", "the envelopes; --json gives their index", "Envelopes (*.bin)"),
        recordings.STATION, *recordings.READING, *recordings.CALIBRATION, *recordings.REMOTE,
    ],
)  # fmt: skip


def run(options: Namespace, reporter: Reporter) -> None:
    from mtgis.timeseries.recording import clock_time

    reading, progress = recordings.reading_of(options), reporter.progress
    with mtgis.open_recordings(
        options.series, reading, station=options.station, progress=progress
    ) as (files,):
        check_writable(
            [Path(options.output)], (each.path for each in (*files.pieces, *files.remote))
        )
        index = mtgis.write_envelopes(files, options.output, progress)
    lines = [
        f"  {each['name']}: {each['count']:,} samples at {each['rate_hz']:g} Hz from "
        f"{clock_time(each['start_s'])}{', in ' * bool(each['unit'])}{each['unit']}"
        for each in index["tracks"][:50]
    ]
    name = options.station or files.name
    text = "\n".join([f"Wrote {options.output}: station {name}", *lines])
    reporter.result(text, files=[options.output], station=name, stem=file_stem(name), **index)
