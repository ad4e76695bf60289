"""Turn a file's record into a `Station`: tidy its rows, and turn it to true north."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from mtgis.base.arrays import MISSING, Complexes, Floats, Integers
from mtgis.errors import DataError, counted
from mtgis.survey.formats.record import THE_STATION, Record, axes, in_words
from mtgis.survey.stations import Station
from mtgis.tensor import algebra
from mtgis.tensor.angles import unit_vectors

#: Two channels closer to parallel than this do not span the plane.
_LEAST_ANGLE_DEG = 5.0


def mark_missing(record: Record) -> None:
    """Replace what stands for a missing value with NaN.

    That is a tipper, or a row of the tensor (one electric channel), that is all zero; half of a
    complex number; and an error that is not positive or has no value.
    """
    _drop_copied_vertical_field(record)
    for values, errors in (
        (record.impedance, record.impedance_error),
        (record.tipper, record.tipper_error),
    ):
        values[~(np.abs(values) < 1e30)] = MISSING
        values[~(np.abs(values) > 1e-30).any(axis=-1)] = MISSING
        errors[np.isnan(values) | ~((errors > 0) & (errors < 1e30))] = np.nan


def _drop_copied_vertical_field(record: Record) -> None:
    """Some programs fill an absent Hz with Hx or Hy, which gives a perfect arrow of length 1."""
    known = record.tipper[np.isfinite(record.tipper).all(axis=1)]
    for channel, copy in (("Hx", [1, 0]), ("Hy", [0, 1])):
        if len(known) >= 5 and np.abs(known - copy).max() < 1e-6:
            record.tipper[:] = MISSING
            record.warnings.append(f"Hz is a mere copy of {channel}, so the tipper is left out")


def to_station(record: Record) -> Station:
    """Return the record in true north, with ascending periods that each hold some value."""
    usable = (record.periods > 1e-30) & (record.periods < 1e30)
    complete = np.isfinite(record.impedance).all(axis=(1, 2))
    if not complete.any() and np.isfinite(record.impedance).any():
        drawn = "soundings" if record.phase_tensor is None else "soundings and phase tensors"
        record.warnings.append(
            f"no tensor has all four elements: {drawn}, but no ellipses, strikes or stars"
        )
    impedance, impedance_error = record.impedance, record.impedance_error
    tipper, tipper_error = record.tipper[:, None], record.tipper_error[:, None]
    frame_deg = np.zeros(len(record.periods))
    turned = np.any(
        np.array([record.electric_deg, record.magnetic_deg, record.tipper_deg]) != axes(0)
    )
    if turned:
        impedance, impedance_error, frame_deg = _impedance_in_north(record, bool(complete.any()))
        directions = _directions(record.tipper_deg, record, "magnetic")
        tipper, tipper_error = _mapped(np.ones((1, 1)), tipper, tipper_error, directions)
        if np.isfinite(record.tipper).any() and not np.isfinite(tipper).any():
            record.warnings.append("a tipper of one element cannot be turned, and is left out")
    has_value = np.isfinite(impedance).any(axis=(1, 2)) | np.isfinite(tipper).any(axis=(1, 2))
    given = _phase_tensors_in_north(record)
    if given:
        has_value |= np.isfinite(given["phase_tensor"]).all(axis=(1, 2))
    if lost := int(np.sum(has_value & ~usable)):
        record.warnings.append(f"left out for want of a valid frequency: {counted(lost, 'row')}")
    rows = np.flatnonzero(has_value & usable)
    if not len(rows):
        raise DataError(f"station {record.name} has no impedance and no tipper", record.source)
    z_rows = t_rows = rows[np.argsort(record.periods[rows])]
    if not np.diff(record.periods[z_rows]).all():
        z_rows = _best_rows(record.periods, rows, impedance, impedance_error)
        t_rows = _best_rows(record.periods, rows, tipper, tipper_error)
        record.warnings.append("frequencies repeat; the values with smaller errors are kept")
    frame = _frame_in_words(record, rows) if turned else "0°"
    if frame_deg.any():
        record.steps.append(f"the impedances stay in axes of {frame}")
    else:
        turn = f"turned from {frame} to true north"
        record.steps.append(
            "x is taken as true north, and nothing is turned" if frame == "0°" else turn
        )
    return Station(
        record.name,
        record.latitude,
        record.longitude,
        record.periods[z_rows],
        impedance[z_rows],
        impedance_error[z_rows],
        tipper[t_rows, 0],
        tipper_error[t_rows, 0],
        frame_deg[z_rows],
        elevation_m=record.elevation_m,
        source=record.source,
        format=record.format,
        file_frame=frame,
        declination_deg=record.declination_deg,
        year=record.year,
        model_north_m=record.model_north_m,
        model_east_m=record.model_east_m,
        model_depth_m=record.model_depth_m,
        model_azimuth_deg=record.model_azimuth_deg,
        phase_tensor=given["phase_tensor"][z_rows] if given else None,
        phase_tensor_error=given["phase_tensor_error"][z_rows] if given else None,
        file_north=record.north,
        file_unit=record.unit,
        says=tuple(dict.fromkeys(record.says)),
        steps=tuple(record.steps),
        doubts=tuple(
            text.replace(f'"{THE_STATION}=', f'"{record.name}=')
            for text in dict.fromkeys(record.warnings + record.findings)
        ),
        spectra=None
        if record.spectra is None
        else _spectra_in_north(record, record.spectra)[z_rows],
    )


def _phase_tensors_in_north(record: Record) -> dict[str, Floats]:
    """Φ = (Re Z)⁻¹ Im Z does not depend on the electric axes."""
    if record.phase_tensor is None or record.phase_tensor_error is None:
        return {}
    magnetic = _directions(record.magnetic_deg, record, "magnetic")
    values, errors = _mapped(
        algebra.inverse(magnetic),
        record.phase_tensor.astype(complex),
        record.phase_tensor_error,
        magnetic,
    )
    return {"phase_tensor": values.real, "phase_tensor_error": errors}


def _spectra_in_north(record: Record, spectra: Complexes) -> Complexes:
    to_north = np.zeros(spectra.shape)
    to_north[:, :2, :2] = algebra.inverse(_directions(record.magnetic_deg, record, "magnetic"))
    to_north[:, 2:, 2:] = algebra.inverse(_directions(record.electric_deg, record, "electric"))
    return to_north @ spectra @ to_north.swapaxes(1, 2)


def _directions(azimuths_deg: Floats, record: Record, field: str) -> Floats:
    """Return the matrices that give two channels' readings of a (north, east) vector."""
    angle = np.radians(azimuths_deg)
    if np.any(np.abs(np.sin(angle[:, 1] - angle[:, 0])) < np.sin(np.radians(_LEAST_ANGLE_DEG))):
        raise DataError(f"the two {field} channels of {record.name} are parallel", record.source)
    # Rounding makes the zeros of right angles exact, so that they spread no missing value.
    return np.round(unit_vectors(azimuths_deg), 15)


def _mapped(
    left: Floats, values: Complexes, errors: Floats, right: Floats
) -> tuple[Complexes, Floats]:
    """Return left · values · right and its errors; what depends on a missing value is missing."""

    def through(a: Floats, middle: NDArray[Any], b: Floats) -> NDArray[Any]:
        gaps = np.isnan(middle)
        result = a @ np.where(gaps, 0, middle) @ b
        result[np.abs(a) @ gaps @ np.abs(b) != 0] = MISSING if np.iscomplexobj(middle) else np.nan
        return result

    return through(left, values, right), np.sqrt(through(left**2, errors**2, right**2))


def _impedance_in_north(record: Record, any_complete: bool) -> tuple[Complexes, Floats, Floats]:
    electric = _directions(record.electric_deg, record, "electric")
    magnetic = _directions(record.magnetic_deg, record, "magnetic")
    values, errors = _mapped(
        algebra.inverse(electric), record.impedance, record.impedance_error, magnetic
    )
    lost = np.isfinite(record.impedance).sum(axis=(1, 2)) > np.isfinite(values).sum(axis=(1, 2))
    frame_deg = np.zeros(len(values))
    if lost.any() and not any_complete:
        right_angled = np.allclose(algebra.determinant(magnetic), 1, equal_nan=True)
        if right_angled and np.allclose(electric, magnetic, equal_nan=True):
            record.warnings.append("the soundings stay in the file's axes: see frame_deg")
            stays = lost & np.isfinite(record.magnetic_deg[:, 0])
            values[stays], errors[stays] = record.impedance[stays], record.impedance_error[stays]
            frame_deg[stays] = record.magnetic_deg[stays, 0]
            lost &= ~stays
    if lost.any():
        record.warnings.append(
            f"at {counted(lost.sum(), 'period')} an element or the angle is missing, so the tensor "
            "cannot be turned to north and is left out"
        )
    return values, errors, frame_deg


def _best_rows(periods: Floats, rows: Integers, values: Complexes, errors: Floats) -> Integers:
    """Return one row for each period, ascending: the most complete, then the least uncertain."""
    gaps = np.isnan(values[rows]).sum(axis=(1, 2))
    spread = np.nan_to_num(errors[rows], nan=1e30).sum(axis=(1, 2))
    ordered = rows[np.lexsort((spread, gaps, periods[rows]))]
    return ordered[np.diff(periods[ordered], prepend=0) > 0]


def _frame_in_words(record: Record, rows: Integers) -> str:
    electric, magnetic, tipper = (
        in_words(azimuths[rows])
        for azimuths in (record.electric_deg, record.magnetic_deg, record.tipper_deg)
    )
    text = magnetic if electric == magnetic else f"E {electric}, B {magnetic}"
    return (
        f"{text}, T {tipper}" if tipper != magnetic and np.isfinite(record.tipper).any() else text
    )
