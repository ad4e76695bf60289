"""Read a survey."""

import math
import os
import warnings
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from mtgis import errors
from mtgis.base import limits
from mtgis.base.files import PathLike
from mtgis.base.progress import Progress, tracked
from mtgis.base.text import unique_names
from mtgis.edit_table.rows import ALL_STATIONS, Edit
from mtgis.errors import DataError, NoStationError, UsageError, listed, notify, warn
from mtgis.survey.choices import chosen, parse_choices
from mtgis.survey.declination import parse_declination
from mtgis.survey.edit_files import chosen_edits
from mtgis.survey.editing import edited_survey
from mtgis.survey.formats import TABLE
from mtgis.survey.formats.record import THE_STATION, Record
from mtgis.survey.frames import (
    FRAMES,
    Frame,
    parse_angle,
    parse_frame,
    settle_frame,
    turn_electrodes,
)
from mtgis.survey.north import mark_missing, to_station
from mtgis.survey.plausibility import check_values
from mtgis.survey.polarity import dropping_junk, mend_and_check, parse_mends
from mtgis.survey.sources import find_sources
from mtgis.survey.stations import Survey
from mtgis.survey.units import CHOICES, parse_unit, settle_units

if TYPE_CHECKING:
    from pyproj import CRS

_ASK_FOR_TABLE = "give it in a station table with --stations TABLE (station, latitude, longitude)"


def read_survey(
    inputs: PathLike | Iterable[PathLike],
    *,
    stations: PathLike | None = None,
    stations_crs: "str | CRS | None" = None,
    map_crs: "str | CRS | None" = None,
    declination: float | str | None = None,
    frame: float | str | Sequence[str] = (),
    unit: str | Sequence[str] = (),
    mend: Sequence[str] = (),
    e_azimuth: float | str | Sequence[str] = (),
    merge: bool = False,
    merge_within_m: float | None = None,
    need_positions: bool = False,
    strict: bool = False,
    progress: Progress | None = None,
    edits: PathLike | Iterable[Edit] | None = None,
) -> Survey:
    """Read stations in any known format, and turn them to true north.

    Whatever is doubtful is reported as an `MtgisWarning`. A broken file is skipped, and its
    error is kept in `Survey.skipped`.

    Parameters
    ----------
    inputs
        Files, folders, glob patterns, ZIP archives, or GeoPackages that mtgis wrote.
    stations
        A table that supplies or corrects positions, frames and units.
    stations_crs
        The table's CRS. Without it, latitudes and longitudes are WGS 84, and eastings and
        northings are in the CRS of the table's column ``crs``, else in `map_crs`.
    declination
        Degrees east, or ``"igrf"``. It is added unless a file says that its north is the true one.
    frame
        ``[STATION=]FRAME``, in place of what a file says: the true azimuth of its x axis;
        ``geographic`` or ``magnetic`` for the north that its own angles count from; or an azimuth
        from magnetic north, as ``magnetic+30``.
    unit
        ``[STATION=]UNIT``, likewise: ``ohm``, ``field`` for (mV/km)/nT, ``m/s``, or ``auto`` for
        the likely one. For a file of resistivities: ``ohm-m``, ``ln`` or ``log10``.
    mend
        Corrections ``[STATION=]FIX[+FIX]``, where FIX is a reversed channel (``ex``, ``ey``,
        ``hx``, ``hy``, ``hz``), ``conjugate``, or ``auto`` for the likely one; and ``junk``
        leaves out the values that no earth gives.
    e_azimuth
        ``[STATION=]DEG``: the electrodes' x axis, clockwise from the magnetometer's.
    merge, merge_within_m
        Merge the runs that have one name, or that lie so close together, by the smaller error.
    need_positions
        Skip the stations that have no position.
    strict
        Raise the error in place of skipping anything.
    edits
        Masks, shifts and drops, or their table. They apply last, in true north. They replace those
        that a GeoPackage keeps, so ``"none"`` gives its values as they were measured.

    Raises
    ------
    NoStationError
        If no station is usable.
    """
    plan, declination = parse_mends(mend), parse_declination(declination)
    turns = parse_choices(e_azimuth, parse_angle, "--e-azimuth", "[STATION=]DEG, such as A01=45")
    frames = parse_choices(frame, parse_frame, "--frame", FRAMES)
    units = parse_choices(unit, parse_unit, "--unit", CHOICES)
    if merge_within_m is not None and not 0 < merge_within_m < math.inf:
        raise UsageError("--merge-within must be a positive number of metres")
    edits = None if edits is None else chosen_edits(edits)
    skipped: list[DataError] = []

    def skip(error: DataError) -> None:
        if strict:
            raise error
        skipped.append(error)
        errors.skip(error)

    paths = [inputs] if isinstance(inputs, str | os.PathLike) else inputs
    records = _read_records(paths, skip, progress)
    if not records:
        raise NoStationError(skipped)
    if any(record.layout for record in records):
        from mtgis.survey.modem_layout import settle_layouts

        settle_layouts(records)
    if not merge_within_m:  # else runs of one place are meant
        _drop_placeholder_positions(records)
    stored_names = [record.name for record in records]
    if not merge:
        _rename_repeats(records)
    tabled: tuple[dict[Record, Frame], dict[Record, str]] = {}, {}
    if stations is not None:
        from mtgis.survey.station_table import apply_station_table

        tabled = apply_station_table(records, Path(stations), stations_crs, map_crs)
    unit_doubts = settle_units(chosen(records, units, "--unit", tabled[1]))
    for record in records:
        mark_missing(record)
    check_values(records, dropping_junk(records, plan), set(unit_doubts))
    mend_and_check(records, plan)

    kept, electrodes = [], chosen(records, turns, "--e-azimuth")
    for record, own_frame in chosen(records, frames, "--frame", tabled[0]).items():
        try:
            if need_positions and math.isnan(record.latitude):
                cause = f"station {record.name} has no position; {_ASK_FOR_TABLE}"
                raise DataError(cause, record.source)
            if math.isnan(record.latitude):
                record.warnings.append(f"no position; for a map, {_ASK_FOR_TABLE}")
            record.warnings += record.doubts.pop("position", [])
            settle_frame(record, own_frame, declination)
            turn_electrodes(record, electrodes[record])
            kept.append(to_station(record))
        except DataError as error:
            skip(error)
    _report(records)
    if not kept:
        raise NoStationError(skipped)
    if merge or merge_within_m:
        from mtgis.survey.merging import merge_repeats

        kept = merge_repeats(kept, merge, merge_within_m)
    survey = Survey(tuple(kept), tuple(skipped))
    edits = list(_stored_edits(records, stored_names, survey) if edits is None else edits)
    return edited_survey(survey, edits) if edits else survey


def _stored_edits(records: list[Record], names: list[str], survey: Survey) -> list[Edit]:
    """Return the edits of GeoPackages. Among other files, each concerns only its own stations."""
    if len({record.source for record in records}) == 1:
        edits = records[0].edits
    else:
        edits = [
            replace(edit, station=record.name)
            for record, name in zip(records, names, strict=True)
            for edit in record.edits
            if edit.concerns(name)
        ]
    known = {ALL_STATIONS, *survey.names}
    if lost := dict.fromkeys(edit.station for edit in edits if edit.station not in known):
        warn(f"the stored edits of {listed(lost)} find no station of that name")
    return [edit for edit in edits if edit.station in known]


@contextmanager
def positions_optional() -> Iterator[None]:
    """Keep quiet about stations without a position, where X and Y or a name will do."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", ".*: no position; for a map")
        yield


def _read_records(
    paths: Iterable[PathLike], skip: Callable[[DataError], None], progress: Progress | None
) -> list[Record]:
    records, passed_over, tables, soundings = [], [], [], 0
    with ExitStack() as archives:
        for source in tracked(find_sources(paths, archives), "Reading", progress):
            try:
                if isinstance(source, DataError):
                    raise source
                found = source.records()
            except DataError as error:
                skip(error)
                continue
            if found is None:
                passed_over.append(source.label)
            elif found[0].format == TABLE and not source.named:
                tables.append(found)
            records += found or []
            soundings += sum(len(record.periods) for record in found or ())
            limits.STATIONS.check(len(records), source.label)
            limits.SOUNDINGS.check(soundings, source.label)
    # A table that lies beside the files of its stations has been made from them.
    names = {record.name for record in records if record.format != TABLE}
    if copies := {t[0].source for t in tables if 2 * sum(r.name in names for r in t) > len(t)}:
        notify(f"not read, as other files hold their stations: {listed(sorted(copies))}")
        records = [record for record in records if record.source not in copies]
    if passed_over:
        notify(f"not read as survey files: {listed(passed_over)}")
    return records


def _drop_placeholder_positions(records: list[Record]) -> None:
    """Forget a position that a whole survey shares, and warn of one that several stations do."""
    places: dict[tuple[float, float], list[Record]] = defaultdict(list)
    for record in records:
        if math.isfinite(record.latitude):
            places[record.latitude, record.longitude].append(record)
    for (latitude, longitude), group in places.items():
        names = dict.fromkeys(record.name for record in group)
        if len(names) < 2:
            continue
        shared = f"{listed(names)} share the position {latitude:.5f}, {longitude:.5f}"
        if len(places) > 1 or all(record.format == "GeoPackage" for record in group):
            warn(shared)
            continue
        warn(f"{shared}, which is taken for a placeholder")
        for record in group:
            record.latitude = record.longitude = math.nan


def _rename_repeats(records: list[Record]) -> None:
    first = {record.name: record.source for record in reversed(records)}
    for record, name in zip(records, unique_names(r.name for r in records), strict=True):
        if name != record.name:
            warn(
                f"{record.source}: station {record.name} is in {first[record.name]} too; "
                f"both are kept, this one as {name}"
            )
            record.name = name


def _report(records: list[Record]) -> None:
    """Issue each message once, with the files, or the stations of a file, that it concerns."""
    sizes = Counter(record.source for record in records)
    for kind, issue in (("warnings", warn), ("notices", notify)):
        concerned: dict[str, dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
        for record in records:
            for message in dict.fromkeys(getattr(record, kind)):
                concerned[message][record.source].append(record.name)
        for message, files in concerned.items():
            names = [name for group in files.values() for name in group]
            if len(names) == 1:
                message = message.replace(f'"{THE_STATION}=', f'"{names[0]}=')
            elif len(names) == len(records):
                message = message.replace(f'"{THE_STATION}=', '"')
            named = THE_STATION in message
            places = (
                f"{file} ({listed(group, 10)})" if named or len(group) < sizes[file] else file
                for file, group in files.items()
            )
            issue(f"{listed(places)}: {message}")
