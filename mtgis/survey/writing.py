"""Write a survey's transfer functions as EDI, ModEM data or CSV."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas

from mtgis.base.csv_table import write_csv
from mtgis.base.files import PathLike
from mtgis.base.staging import staged, write_text
from mtgis.errors import DataError, UsageError, listed, notify, warn
from mtgis.geo.crs import centre_of, centred_crs
from mtgis.geo.projection import Projection
from mtgis.survey.formats.edi_writer import write_edi
from mtgis.survey.formats.modem_writer import in_modem_frame, modem_text
from mtgis.survey.samples import Samples, checked_periods, distinct_periods
from mtgis.survey.sounding_columns import sounding_columns
from mtgis.survey.stations import GEOGRAPHIC, MAGNETIC, Survey
from mtgis.tensor.algebra import rotation_matrix
from mtgis.tensor.angles import centred


def write_survey(
    survey: Survey, path: PathLike, format: str, periods: Sequence[float] | None = None
) -> list[Path]:
    """Write a survey in true north, all or nothing, and return the files.

    No file that the stations were read from is replaced, as it holds more than mtgis keeps.

    Parameters
    ----------
    path
        A folder for ``"edi"``, and a file for ``"modem"`` and ``"csv"``.
    periods
        Interpolate to these periods; by default the measured ones are written.
    """
    writers = {"edi": write_edi, "modem": _write_modem, "csv": _write_csv}
    if format not in writers:
        raise UsageError(f"the format must be one of {', '.join(writers)}, not {format!r}")
    if periods is not None:
        survey = interpolate_survey(survey, periods)
    return writers[format](survey, path)


def interpolate_survey(survey: Survey, periods: Sequence[float]) -> Survey:
    """Return the survey at common periods. Nothing is extrapolated, and no wide gap is bridged."""
    checked = np.array(checked_periods(periods))
    measured = Samples.measured(survey)
    samples = measured.interpolated(distinct_periods(checked))
    samples = samples.select(samples.has_value | samples.is_masked.any(axis=1))
    bounds = np.searchsorted(samples.station, np.arange(len(survey) + 1))
    stations, empty = [], []
    for station, start, end in zip(survey, bounds, bounds[1:], strict=False):
        if start == end:
            empty.append(station.name)
            continue
        arrays = samples.select(slice(start, end)).arrays
        stations.append(replace(station, spectra=None, measured=None, edits=(), **arrays))
    if not stations:
        raise DataError(f"no station has data at these periods: {measured.why_missing(checked)}")
    if empty:
        cause = Samples.measured([survey[name] for name in empty]).why_missing(checked)
        warn(f"left out, as they have no data at these periods: {listed(empty)}; {cause}")
    return Survey(tuple(stations), survey.skipped)


def _write_csv(survey: Survey, output: PathLike) -> list[Path]:
    path, samples = Path(output), Samples.measured(survey)
    places = {name: survey.column(name) for name in ("latitude", "longitude", "elevation_m")}
    stations = {"station": np.array(survey.names, dtype=object), **places}
    columns = {name: values[samples.station] for name, values in stations.items()}
    north = np.where(survey.column("lacks_declination"), MAGNETIC, GEOGRAPHIC)[samples.station]
    table = pandas.DataFrame(columns | sounding_columns(samples) | {"north": north})
    return [write_csv(table, path, survey.files)]


def write_responses(responses: Mapping[Path, Survey], inputs: Iterable[Path]) -> list[Path]:
    """Write ModEM data files into one folder, all or nothing, and never over an input."""
    with staged(next(iter(responses)).parent, keep=inputs) as scratch:
        for path, response in responses.items():
            (scratch / path.name).write_text(_modem_text(response), "utf-8", newline="\n")
    return list(responses)


def _write_modem(survey: Survey, output: PathLike) -> list[Path]:
    return [write_text(output, _modem_text(survey), survey.files)]


def _modem_text(survey: Survey) -> str:
    """X and Y are in a projection centred on the survey, or as ModEM gave them if that is all."""
    positions = np.column_stack([survey.column("model_north_m"), survey.column("model_east_m")])
    longitude = latitude = angle = 0.0
    if all(station.located for station in survey):
        longitudes, latitudes = survey.column("longitude"), survey.column("latitude")
        longitude, latitude = (round(angle, 6) for angle in centre_of(longitudes, latitudes))
        projection = Projection.at(centred_crs(longitude, latitude), longitudes, latitudes)
        positions = projection.to_map(longitudes, latitudes)[:, ::-1]
        if (turn := np.abs(projection.convergence_deg(longitudes, latitudes)).max()) > 1:
            notify(f"the tensors are in true north, which is up to {turn:.1f}° from the X axis")
    elif np.isnan(positions).any():
        lacking = listed(station.name for station in survey if not station.located)
        raise DataError(f"ModEM needs a position for {lacking}; give a station table")
    elif np.ptp(survey.column("model_azimuth_deg")) == 0:  # ModEM's tensors share X's axes
        angle = round(float(centred(survey.column("model_azimuth_deg"), 360)[0]), 2)
    samples = Samples.measured(survey)
    has_element = np.isfinite(samples.impedance).any(axis=(1, 2))
    if len(frames := np.unique(samples.frame_deg[has_element])) == 1 and frames[0]:
        # These tensors cannot be turned, so X and Y take their axes.
        positions = positions @ rotation_matrix(frames[0] - angle).T
        angle = float(frames[0])
    count = len(distinct_periods(samples.periods))
    if count > 1.5 * max(len(station.periods) for station in survey):
        notify(f"the stations have {count} different periods; --periods makes them common")
    positions = np.insert(positions, 2, 0, axis=1)
    return modem_text(
        survey, in_modem_frame(survey, samples, angle), positions, (latitude, longitude), angle
    )
