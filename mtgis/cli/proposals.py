"""What the commands that propose edits share: the table that they add to."""

from argparse import Namespace
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import mtgis
from mtgis.base.progress import Progress
from mtgis.base.staging import check_writable
from mtgis.cli import shared_options as shared
from mtgis.cli.command import output
from mtgis.cli.reporting import Reporter
from mtgis.errors import counted

TABLE = output("EDITS.csv", "the table of edits; an existing one is added to", "CSV (*.csv)")


def survey_with_table(options: Namespace, progress: Progress) -> "mtgis.Survey":
    """Return the survey with the edits of the output, and those of ``--edits``.

    Where there are neither, it has those of its GeoPackage.
    """
    from mtgis.survey.edit_files import check_table, chosen_edits
    from mtgis.survey.reading import positions_optional

    path = check_table(options.output)
    edits = chosen_edits(path) if path.exists() else None
    if options.edits:
        own = edits or []
        edits = [*own, *(edit for edit in chosen_edits(options.edits) if edit not in own)]
    reading: dict[str, Any] = shared.reading_of(options) | {"edits": edits}
    with positions_optional():
        survey = mtgis.read_survey(options.inputs, progress=progress, **reading)
    check_writable([path], (Path(station.source) for station in survey))
    return survey


def report_proposals(
    proposals: Sequence["mtgis.Edit"],
    noun: str,
    survey: "mtgis.Survey",
    options: Namespace,
    reporter: Reporter,
    **more: Any,
) -> None:
    """Add them to the output. A new table begins with the edits that they build on."""
    path = Path(options.output)
    mtgis.add_edits([*(() if path.exists() else survey.edits), *proposals], path)
    stations = len({edit.station for edit in proposals})
    text = f"Added {counted(len(proposals), noun)} at {counted(stations, 'station')} to {path}"
    text = text if proposals else f"No {noun} is proposed for {path}"
    reporter.result(text, files=[path], stations=len(survey), proposals=len(proposals), **more)
