"""Read the survey of a command, and keep what was skipped for the run's last lines."""

import warnings
from argparse import Namespace
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

import mtgis
from mtgis.base.staging import check_writable
from mtgis.cli.reporting import Reporter
from mtgis.errors import NoStationError

if TYPE_CHECKING:
    from mtgis.survey.stations import Survey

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
    if options.stations and getattr(options, "output", None):
        check_writable([Path(options.output)], [Path(options.stations)])
    names: tuple[str, ...] = ("stations", "stations_crs", "declination", "mend", "strict")
    names += ("frame", "unit", "e_azimuth", "merge", "merge_within_m")
    more |= {name: getattr(options, name) for name in names}
    return reporting_skipped(
        reporter, lambda: mtgis.read_survey(options.inputs, progress=reporter.progress, **more)
    )


@contextmanager
def positions_optional() -> Iterator[None]:
    """Keep quiet about stations without a position, where X and Y or a name will do."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", ".*: no position; for a map")
        yield


def read_stations(options: Namespace, reporter: Reporter, **reading: Any) -> "Survey":
    """Return a response, or the stations at which one is wanted."""
    reading |= {"strict": options.strict, "progress": reporter.progress}
    with positions_optional():
        return reporting_skipped(reporter, lambda: mtgis.read_survey(**reading))
