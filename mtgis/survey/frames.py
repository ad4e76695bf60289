"""Decide where a station's axes point, from all that its file and the user say."""

import math
import re
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from mtgis.base.arrays import Floats
from mtgis.survey.declination import declination_at
from mtgis.survey.formats.record import THE_STATION, Record, axes
from mtgis.survey.stations import GEOGRAPHIC, MAGNETIC
from mtgis.tensor.angles import centred

FRAMES = "degrees from true north, geographic, magnetic, or magnetic+DEG"

#: An azimuth and a declination that are this close, in degrees, are the same number.
_SAME_DEG = 0.5


class Frame(NamedTuple):
    """The north that a file's angles count from, and perhaps an angle in place of the file's."""

    north: str
    angle_deg: float | None


def parse_frame(text: str) -> Frame | None:
    """Return the frame that a user means, or None."""
    plain = re.sub(r"north|[\s°]", "", text.lower()).replace(",", ".")
    found = re.fullmatch(
        r"(geographic|true|(?:geo)?magnetic)?([-+]?\d*\.?\d+(?:e-?\d+)?\.?)?", plain
    )
    if not (found and plain) or abs(float((found[2] or "0").rstrip("."))) > 360:
        return None
    north = MAGNETIC if MAGNETIC in plain else GEOGRAPHIC
    return Frame(north, None if found[2] is None else float(found[2].rstrip(".")))


def settle_frame(record: Record, frame: Frame | None, declination: float | str | None) -> None:
    """Make the record's azimuths true ones, as far as anything tells how.

    The user's `frame` overrules the file. The `declination` is added unless the angles are known
    to count from true north.
    """
    stated = record.stated_declination_deg
    record.says += [*record.norths, *[f"declination {stated:g}°"] * math.isfinite(stated)]
    if frame:
        _overrule(record, frame)
        if record.north == MAGNETIC and declination is None and math.isfinite(stated):
            _add(record, stated, "the file's declination")
    else:
        _believe(record)
    is_true = record.north == GEOGRAPHIC or math.isfinite(record.declination_deg)
    if declination is not None and not is_true:
        angle, origin = declination_at(record, declination)
        _add(record, angle, origin)
    elif declination is not None and not frame:
        has_own = math.isfinite(record.declination_deg)
        cause = "has allowed for its own" if has_own else "says that its north is the true one"
        record.warnings.append(
            f"--declination is not applied: the file {cause}. If that is wrong, "
            f'--frame "{THE_STATION}=magnetic" forces the turn'
        )
    elif not is_true:
        _ask_for_declination(record, is_overruled=bool(frame))
    record.warnings += record.doubts.pop("frame", [])


def _overrule(record: Record, frame: Frame) -> None:
    record.doubts.pop("frame", None)
    record.north = frame.north
    if frame.north == MAGNETIC:
        record.declination_deg = math.nan
    if frame.angle_deg is None:
        record.note(f"the file's angles are taken to count from {frame.north} north, as given")
        return
    record.set_axes(axes(frame.angle_deg))
    record.model_azimuth_deg = frame.angle_deg if record.layout else 0.0
    record.note(f"x is taken to point {frame.angle_deg:g}° from {frame.north} north, as given")


def _believe(record: Record) -> None:
    """Weigh the file's statements against each other."""
    stated, doubts = record.stated_declination_deg, record.doubts["frame"]
    (words, record.north), *others = record.norths.items() or [("", "")]
    if against := [other for other, north in others if north != record.north]:
        other = MAGNETIC if record.north == GEOGRAPHIC else GEOGRAPHIC
        doubts.append(
            f"{words} conflicts with {against[0]}; the first is believed, and "
            f'--frame "{THE_STATION}={other}" takes the second'
        )
    # Sensors at the declination come from archives, whose values have been turned to true north.
    is_off = abs(math.remainder(record.sensor_deg, 360)) >= _SAME_DEG and not _is(
        record.sensor_deg, stated
    )
    if record.may_lack_angle and is_off and _all_are(record.magnetic_deg, 0, least=0):
        doubts.append(
            "the angle is 0, but the sensors did not point north, and mt_metadata may write that "
            "without having turned the values. They are taken to be in true north; "
            f'--frame "{THE_STATION}={record.sensor_deg:g}" takes the sensors\' axes'
        )
    if math.isnan(stated):
        return
    if record.counts_from_declination:
        _weigh_azimuths(record)
        return
    if not record.north and (
        _all_are(record.magnetic_deg, stated) or _is(record.sensor_deg, stated)
    ):
        record.north = GEOGRAPHIC
        record.steps.append("north is taken as true, since an azimuth equals the declination")
    if record.north == GEOGRAPHIC:
        record.declination_deg = stated
        _weigh_recorded_turn(record)


def _weigh_azimuths(record: Record) -> None:
    """EMTF counts azimuths from the declination, but mt_metadata writes true ones beside it."""
    stated = record.stated_declination_deg
    if not _all_are(record.magnetic_deg, stated):
        record.north = MAGNETIC
        _add(record, stated, "the file's declination")
        return
    record.north, record.declination_deg = GEOGRAPHIC, stated
    record.steps.append("the declination is not added, as the azimuths seem to hold it")
    record.doubts["frame"].append(
        "the azimuth of Hx equals the declination, so the azimuths seem to hold it already, and it "
        "is not added. A file that mt_metadata has converted may even be in true north: then give "
        f'--frame "{THE_STATION}=0". --frame "{THE_STATION}=magnetic" adds the declination'
    )


def _weigh_recorded_turn(record: Record) -> None:
    """MTpy turns data from magnetic to true north, and writes that turn as their angle."""
    stated, doubts = record.stated_declination_deg, record.doubts["frame"]
    cause = "the file says that its north is geographic, but its angle is minus its declination"
    groups = [(record.magnetic_deg, record.electric_deg), (record.tipper_deg,)]
    turned = [group for group in groups if _all_are(group[0], -stated)]
    if turned and record.is_angle_explicit:
        doubts.append(
            f"{cause}, as MTpy writes for data in true north. The angle is believed; "
            f'--frame "{THE_STATION}=0" takes the data as they stand'
        )
    elif turned:
        for azimuths in (each for group in turned for each in group):
            azimuths += stated
        record.steps.append(f"its angle of {-stated:g}° is taken for a turn that has been made")
        doubts.append(
            f"{cause} (ZROT = -DECLINATION), as MTpy writes for data that it has turned to true "
            f'north. They are not turned again; --frame "{THE_STATION}=geographic" does that'
        )
    elif _is(record.sensor_deg, -stated) and not _all_are(record.magnetic_deg, 0, least=0):
        doubts.append(
            "the file says that its north is geographic, but its sensors lie at minus its "
            "declination, as where MTpy counts from magnetic north. The angles are taken as true "
            f'ones; --frame "{THE_STATION}=magnetic" adds the declination'
        )


def _is(azimuth_deg: float, angle_deg: float) -> bool:
    return _all_are(np.array([[azimuth_deg]]), angle_deg)


def _all_are(azimuths_deg: Floats, angle_deg: float, least: float = _SAME_DEG) -> bool:
    """Return whether x lies at this angle at all periods, if that differs from 0 by the `least`."""
    apart = np.abs(centred(azimuths_deg[:, 0] - angle_deg, 360))
    return bool(
        abs(angle_deg) >= least and np.any(apart < _SAME_DEG) and not np.any(apart >= _SAME_DEG)
    )


def _add(record: Record, angle_deg: float, origin: str) -> None:
    record.turn_axes(angle_deg)
    record.model_azimuth_deg += angle_deg if record.layout else 0.0
    if angle_deg or record.north:
        record.north, record.declination_deg = MAGNETIC, angle_deg
    record.steps.append(f"{origin}, {angle_deg:.4g}°, is added to the azimuths")


def _ask_for_declination(record: Record, is_overruled: bool) -> None:
    names_one = math.isfinite(record.stated_declination_deg)
    way = f'--frame "{THE_STATION}=magnetic" adds its own' if names_one else "give --declination"
    silence = f'If its north is the true one, --frame "{THE_STATION}=geographic" says so'
    if is_overruled:
        record.warnings.append("north is magnetic, but no declination is known: give --declination")
    elif record.north == MAGNETIC:
        record.warnings.append(
            "the header says that north is magnetic: give --declination"
            f"{f', or {way}' * names_one}. Until then the angles are taken as true ones. {silence}"
        )
    elif names_one:
        record.warnings.append(
            "the file names a declination, but does not say whether it has been allowed for. The "
            f"angles are taken as true ones; {way}. {silence}"
        )


def parse_angle(text: str) -> float | None:
    """Return an angle in degrees, or None."""
    with suppress(ValueError):
        return float(text) if abs(float(text)) <= 360 else None
    return None


def turn_electrodes(record: Record, angle_deg: float | None) -> None:
    """Set the electrodes' axes clockwise of the magnetometer's (Schneider A.1)."""
    if angle_deg is not None:
        record.electric_deg[:] = record.magnetic_deg + angle_deg
        record.note(f"the electrodes are taken to lie {angle_deg:g}° from the magnetometer")
