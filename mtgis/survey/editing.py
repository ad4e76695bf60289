"""Apply edits to a survey. Each station keeps its measured self, so that they can be undone."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from mtgis.base.arrays import MISSING, Complexes, Floats
from mtgis.edit_table.rows import (
    ALL_STATIONS,
    CHANNELS,
    DROP,
    GROUPS,
    IMPEDANCE,
    MASK,
    SHIFT,
    TIPPER,
    Edit,
    name_among,
    same_component,
)
from mtgis.errors import CombinedError, DataError, counted, listed, warn
from mtgis.survey.stations import EDITED, Station, Survey
from mtgis.tensor.algebra import product, rotation_matrix
from mtgis.tensor.turning import in_axes


def edited_survey(survey: Survey, edits: Iterable[Edit]) -> Survey:
    """Return a survey's measured values with these edits, in place of any earlier ones.

    Shifts multiply in their order, and masks follow. No edits give the survey as it was measured.
    """
    measured = [station.measured or station for station in (*survey, *survey.dropped)]
    edits = with_known_names(edits, measured, survey.skipped)
    rows: dict[str, list[int]] = defaultdict(list)
    for row, edit in enumerate(edits):
        rows[edit.station].append(row)
    kept, dropped, idle = [], [], set(edits)
    for station in measured:
        own = [edits[row] for row in sorted({*rows[station.name], *rows[ALL_STATIONS]})]
        idle -= {edit for edit in own if edit.covers(station.periods).any()}
        if any(edit.action == DROP for edit in own):
            dropped.append(station)
        else:
            kept.append(edited_station(station, own))
    names = {ALL_STATIONS, *(station.name for station in measured)}
    if idle := {edit for edit in idle if edit.station in names and edit.action in (MASK, SHIFT)}:
        places = (edit.error(edit.station) for edit in edits if edit in idle)
        warn(f"these edits do nothing, as no measured period is in their range: {listed(places)}")
    if not kept:
        raise next(e for e in reversed(edits) if e.action == DROP).error("no station is left")
    return Survey(tuple(kept), survey.skipped, edits, tuple(dropped))


def with_known_names(
    edits: Iterable[Edit], stations: Sequence[Station], skipped: Sequence[DataError] = ()
) -> tuple[Edit, ...]:
    """Return the edits with their stations spelt as in the survey, or refuse unknown stations.

    A name is no mistake if it is that of a file which was skipped, or lies unread among the others.
    """
    names, result, problems = {station.name for station in stations}, [], []
    unread: set[str] | None = None
    for edit in edits:
        name = edit.station if edit.station in names else name_among(edit.station, names)
        result.append(replace(edit, station=name or edit.station))
        if name is None:
            unread = _files_beside(stations, skipped) if unread is None else unread
            if edit.station.casefold() not in unread:
                cause = f"there is no station {edit.station!r}, but {listed(sorted(names))}"
                problems.append(edit.error(cause))
    if problems:
        raise problems[0] if len(problems) == 1 else CombinedError(problems)
    return tuple(result)


def _files_beside(stations: Sequence[Station], skipped: Sequence[DataError]) -> set[str]:
    read = {Path(station.source) for station in stations if station.source}
    kinds = {(path.parent, path.suffix) for path in read}
    beside = {path for folder, end in kinds for path in folder.glob(f"*{end}")} - read
    return {path.stem.casefold() for path in (*beside, *(Path(e.source or "") for e in skipped))}


def edited_station(station: Station, edits: Iterable[Edit]) -> Station:
    """Return a measured station with the shifts and masks among its own edits."""
    own = tuple(
        edit
        for edit in edits
        if edit.action in (MASK, SHIFT) and edit.covers(station.periods).any()
    )
    result, steps = station, []
    for edit in own:
        _check_axes(station, edit)
        if edit.changes_level:
            result = _shifted(result, edit)
            axes = f" in axes of {edit.azimuth_deg:g}°" * bool(edit.azimuth_deg)
            steps.append(f"resistivities of {edit.component.title()} times {edit.value:g}{axes}")
    if masks := [edit for edit in own if edit.action == MASK]:
        result = _masked(result, masks)
        count = int(np.any([edit.covers(station.periods) for edit in masks], axis=0).sum())
        steps.append(f"masked at {counted(count, 'period')}")
    if not steps:
        return station
    words = (*station.steps, *(EDITED + step for step in steps))
    return replace(result, measured=station, edits=own, steps=words)


def unmasked(station: Station) -> Station:
    """Return a station with its shifts, but without its masks."""
    shifts = (edit for edit in station.edits if edit.action == SHIFT)
    return edited_station(station.measured or station, shifts)


def _check_axes(station: Station, edit: Edit) -> None:
    if edit.component not in (*IMPEDANCE, *CHANNELS):
        return
    is_known = np.isfinite(station.impedance).reshape(-1, 4)
    frames = np.unique(station.frame_deg[is_known.any(axis=1) & edit.covers(station.periods)])
    oblique = [own for own in frames if not same_component("x", edit.azimuth_deg - own)]
    if oblique and edit.station != ALL_STATIONS and not is_known.all(axis=1).any():
        raise edit.error(
            f"{station.name} has no complete tensor, and cannot be turned; give the azimuth of its "
            f"own axes, {oblique[0]:g}"
        )


def _shifted(station: Station, edit: Edit) -> Station:
    """Multiply E along one axis by the factor's root. Z changes by rows, and Φ and T do not."""
    is_whole = np.isfinite(station.impedance).all(axis=(1, 2))
    turn = edit.azimuth_deg - station.frame_deg
    nearest = 90 * np.round(turn / 90)
    is_square = np.array([bool(same_component("x", each)) for each in turn.tolist()])
    turn = np.where(is_square & ~is_whole, nearest, turn)
    axis = np.round(rotation_matrix(turn)[:, CHANNELS.index(edit.component)], 15)
    gain = (np.sqrt(edit.value or 1) - 1) * edit.covers(station.periods)
    gains = np.eye(2) + gain[:, None, None] * axis[:, :, None] * axis[:, None, :]
    is_diagonal = (gains[:, 0, 1] == 0)[:, None, None]

    def applied(matrix: Floats, values: Any) -> Any:  # a zero must spread no missing value
        by_rows = matrix.diagonal(axis1=1, axis2=2)[:, :, None] * values
        return np.where(is_diagonal, by_rows, product(matrix, values))

    spectra = station.spectra
    if spectra is not None:
        fields = np.tile(np.eye(4), (len(gains), 1, 1))
        fields[:, 2:, 2:] = gains
        spectra = fields @ spectra @ fields.swapaxes(1, 2)
    return replace(
        station,
        impedance=applied(gains, station.impedance),
        impedance_error=np.sqrt(applied(gains**2, station.impedance_error**2)),
        spectra=spectra,
    )


def _masked(station: Station, masks: Sequence[Edit]) -> Station:
    count = len(station.periods)
    changes: dict[str, Any] = {}
    frames, spared, spared_errors = [], [], []
    for name, elements, own_deg in (
        ("impedance", IMPEDANCE, station.frame_deg),
        ("tipper", TIPPER, np.zeros(count)),
    ):
        relevant = [edit for edit in masks if set(edit.elements) & set(elements)]
        mask_deg, is_hidden = _hidden(station.periods, own_deg, relevant, elements)
        axes = np.where(np.isnan(mask_deg), own_deg, mask_deg)
        rest, errors = in_axes(
            getattr(station, name), getattr(station, f"{name}_error"), axes - own_deg
        )
        rest[is_hidden.reshape(rest.shape)] = MISSING
        errors[is_hidden.reshape(rest.shape)] = np.nan
        changes[name], changes[f"{name}_error"] = in_axes(rest, errors, own_deg - axes)
        frames.append(mask_deg)
        spared.append(rest.reshape(count, -1))
        spared_errors.append(errors.reshape(count, -1))
    for name in ("spectra", "phase_tensor"):
        values: Complexes | None = getattr(station, name)
        if values is not None:
            changes[name] = np.where(np.isnan(frames[0])[:, None, None], values, np.nan)
    return replace(
        station,
        **changes,
        mask_deg=np.column_stack(frames),
        spared=np.hstack(spared),
        spared_error=np.hstack(spared_errors),
    )


def _hidden(
    periods: Floats, own_deg: Floats, masks: Sequence[Edit], elements: Sequence[str]
) -> tuple[Floats, Any]:
    """Return the axes of each period's first mask, or NaN, and which elements go in those axes."""
    mask_deg, is_hidden = (
        np.full(len(periods), np.nan),
        np.zeros((len(periods), len(elements)), bool),
    )
    for edit in masks:
        rows = edit.covers(periods)
        axes = own_deg if edit.component in GROUPS else edit.azimuth_deg
        mask_deg = np.where(rows & np.isnan(mask_deg), axes, mask_deg)
        for azimuth in set(mask_deg[rows].tolist()):
            is_hidden[rows & (mask_deg == azimuth)] |= np.isin(elements, edit.hides(azimuth))
    return mask_deg, is_hidden
