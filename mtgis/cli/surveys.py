"""Read the survey of a command, and keep what was skipped for the run's last lines."""

from argparse import Namespace
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TypeVar

import mtgis
from mtgis.cli.reporting import Reporter
from mtgis.errors import NoStationError

if TYPE_CHECKING:
    from mtgis.survey import Survey

Result = TypeVar("Result", bound="Survey | None")


def reporting_skipped(reporter: Reporter, read: Callable[[], Result]) -> Result:
    """Return what `read` returns, and hand what it skipped to the reporter."""
    try:
        survey = read()
    except NoStationError as error:
        reporter.skipped += error.skipped
        raise
    reporter.skipped += getattr(survey, "skipped", ())
    return survey


def read_inputs(options: Namespace, reporter: Reporter, **more: Any) -> "Survey":
    """Return the survey of the command's INPUT and reading options."""
    names: tuple[str, ...] = ("stations", "stations_crs", "declination", "mend", "strict")
    names += ("e_azimuth", "merge", "merge_within_m")
    more |= {name: getattr(options, name) for name in names}
    return reporting_skipped(
        reporter, lambda: mtgis.read_survey(options.inputs, progress=reporter.progress, **more)
    )
