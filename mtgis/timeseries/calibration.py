"""Give each channel its response, from its own file, from tables, and from dipole lengths."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from mtgis.errors import DataError, UsageError, listed, warn
from mtgis.timeseries.calibration_tables import Table, read_tables
from mtgis.timeseries.recording import Recording
from mtgis.timeseries.sensors import COUNTS, FIELD, MILLIVOLTS, UNSTATED, Response, Sensor

_ENDINGS = ("", ".txt", ".csv", ".dat", ".cal", ".rsp", ".json", ".tsv")


@dataclass(frozen=True)
class Calibration:
    """The tables of a file or a folder, and the dipoles in m by channel.

    `faults` are the errors of a folder's files that hold no table.
    """

    tables: Sequence[Table] = ()
    dipoles: Mapping[str, float] = field(default_factory=dict)
    place: Path | None = None
    faults: Sequence[DataError] = ()

    @classmethod
    def of(cls, place: Path | None, dipoles: str | Sequence[float] | None) -> "Calibration":
        """Read the tables. StationXML is left to the reader of miniSEED."""
        tables, faults, lengths = [], [], _lengths(dipoles)
        if place and place.is_dir():
            for path in sorted(place.rglob("*")):
                if path.is_file() and path.suffix.lower() in _ENDINGS:
                    try:
                        tables += read_tables(path)
                    except DataError as error:
                        faults.append(error)
        elif place and place.suffix.lower() != ".xml":
            tables = read_tables(place)
        return cls(tables, lengths, place, faults)

    def applied(self, recording: Recording) -> Recording:
        """Return the recording with its sensors' responses, or say all that they lack."""
        sensors, lacks = {}, dict[str, list[str]]()
        for name in recording.channels:
            sensor = recording.sensors.get(name, Sensor())
            is_scaled = abs(recording.scales.get(name, 1)) != 1
            make = self._electric if name[0] == "e" else self._magnetic
            response = make(name, sensor, recording, is_scaled)
            if isinstance(response, str):
                lacks.setdefault(response, []).append(name)
                continue
            if own := self._suited(sensor, [each for each in self.tables if each.receiver == name]):
                response = own[0].response * (response or Response.constant(1))
            sensors[name] = sensor._replace(response=response)
        if lacks:
            causes = "; ".join(f"{listed(names)}: {cause}" for cause, names in lacks.items())
            faults = "".join(f". Not used: {each}" for each in self.faults[:2])
            raise DataError(f"it is not calibrated. {causes}{faults}", recording.source)
        return replace(recording, sensors=sensors)

    def _electric(
        self, name: str, sensor: Sensor, recording: Recording, is_scaled: bool
    ) -> Response | str | None:
        given, response = self.dipoles.get(name, math.nan), sensor.response
        if response or sensor.unit == FIELD:  # another length corrects the file's own
            if math.isfinite(given / sensor.dipole_m):
                return (response or Response.constant(1)) * Response.constant(
                    given / sensor.dipole_m
                )
            if math.isfinite(given):
                warn(f"{recording.source}: {name} is calibrated already, so --dipoles is not used")
            return response
        length = sensor.dipole_m if math.isnan(given) else given
        if math.isnan(length):
            if sensor.unit == UNSTATED or is_scaled:
                return None
            return f"in {sensor.unit}, with no dipole length; give --dipoles, or mV/km with --scale"
        if sensor.unit == COUNTS and not is_scaled:
            return "in counts; give their mV with --scale"
        response = Response.constant(
            length / 1000 * (1 if math.isnan(sensor.gain) else sensor.gain)
        )
        tables = self._named(name, Sensor(), recording)  # an electrode may have a coil's number
        own = [each.response.continued() for each in tables if not each.has_unit]
        return own[0] * response if own else response

    def _magnetic(
        self, name: str, sensor: Sensor, recording: Recording, is_scaled: bool
    ) -> Response | str | None:
        own = self._named(name, sensor, recording)
        if sensor.response and not (own and sensor.unit == MILLIVOLTS):
            return sensor.response.continued()
        own = own or self._common(sensor)
        if not own:
            if sensor.unit in (FIELD, UNSTATED) and not any(
                not each.receiver for each in self.tables
            ):
                return None
            if is_scaled and not self.tables:
                return None
            whose = f" of sensor {sensor.serial}" * bool(sensor.serial)
            where = "give --calibration, or a fluxgate's nT with --scale"
            if self.place:
                where = f"{self.place} has none with that number or the channel in its name"
            return f"in {sensor.unit or 'mV'}, with no response{whose}; {where}"
        table = own[0]
        if sensor.unit == COUNTS and not is_scaled:
            return "in counts; give their mV with --scale"
        if not table.has_unit and math.isfinite(sensor.gain):
            return table.response.continued() * Response.constant(sensor.gain)
        if not table.has_unit and sensor.unit == MILLIVOLTS and not is_scaled:
            warn(f"{table.path} states no unit, and is taken as mV for 1 nT; if not, use --scale")
        return table.response.continued()

    def _named(self, name: str, sensor: Sensor, recording: Recording) -> list[Table]:
        """Return the tables that have the sensor's number, or else its channel, in their names."""
        serial, station = sensor.serial.lower().lstrip("0"), recording.site.name.lower()
        words = [(each, set(_words(each.path.stem))) for each in self.tables if not each.receiver]
        found = [
            each for each, own in words
            if serial and (each.serial.lstrip("0") == serial or (serial in own and not each.serial))
        ]  # fmt: skip
        if not found:
            found = [each for each, own in words if own & {name, name.replace("h", "b")}]
            found = [
                each for each in found if station and station in each.path.stem.lower()
            ] or found
        if len(paths := {each.path.name for each in found}) > 1:
            raise DataError(f"{name} has several calibrations: {listed(sorted(paths))}", self.place)
        return self._suited(sensor, found)

    def _common(self, sensor: Sensor) -> list[Table]:
        """The only file that names no channel serves all the magnetic ones."""
        channels = {f"{kind}{axis}" for kind in "hbe" for axis in "xyz"}
        found = [t for t in self.tables if not (t.receiver or channels & set(_words(t.path.stem)))]
        is_given = self.place is not None and not self.place.is_dir()
        is_other = sensor.serial and any(t.serial or re.search(r"\d", t.path.stem) for t in found)
        if len({each.path for each in found}) != 1 or (is_other and not is_given):
            return []
        if is_other:
            warn(
                f"{found[0].path} is used for sensor {sensor.serial}, whose number it does not have"
            )
        return self._suited(sensor, found)

    @staticmethod
    def _suited(sensor: Sensor, tables: list[Table]) -> list[Table]:
        """Put those of the sensor's setting first, and then those that reach furthest down."""
        return sorted(
            tables, key=lambda each: (each.setting != sensor.setting, each.response.frequencies[0])
        )


def _words(stem: str) -> list[str]:
    """Return a name's words and numbers. Metronix joins type and number, as in MFS06026."""
    stem = re.sub(r"^(mfs-?\d\d)", "", stem.lower())
    return [word.lstrip("0") for word in re.findall(r"[a-z]+|\d+", stem)]


def _lengths(dipoles: str | Sequence[float] | None) -> dict[str, float]:
    if dipoles is None:
        return {}
    text = dipoles if isinstance(dipoles, str) else ";".join(map(str, dipoles))
    words = re.split(
        r"\s*;\s*|,\s+|\s+" if re.search(r"[;\s]", text.strip()) else ",", text.strip()
    )
    try:
        lengths = [float(word.replace(",", ".")) for word in words]
    except ValueError:
        lengths = []
    if len(lengths) not in (1, 2) or not all(0 < abs(each) < 1e5 for each in lengths):
        raise UsageError(
            f"--dipoles needs the lengths of Ex and Ey in m, such as 50,48; not {text!r}"
        )
    return {"ex": lengths[0], "ey": lengths[-1]}
