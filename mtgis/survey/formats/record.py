"""A station as its file holds it, before it is turned to true north."""

import math
import re
from collections import defaultdict
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from mtgis.base import limits
from mtgis.base.arrays import MISSING, Complexes, Floats
from mtgis.edit_table.rows import Edit
from mtgis.errors import DataError
from mtgis.survey.stations import filled

#: One ohm of E/H in (mV/km)/nT.
OHM = 1 / (4e-4 * math.pi)
FIELD = "(mV/km)/nT"
#: The size of each unit of impedance in (mV/km)/nT.
UNITS = {FIELD: 1.0, "ohm": OHM, "m/s": 1e-3}
FOOT_M = 0.3048
#: In a record's warning, this stands for the station's name, so that like warnings can merge.
THE_STATION = "STATION"
#: The elements of the impedance by name, with their row and column.
ELEMENTS = {"XX": (0, 0), "XY": (0, 1), "YX": (1, 0), "YY": (1, 1)}

_SHAPES: dict[str, tuple[complex, tuple[int, ...]]] = {
    "impedance": (MISSING, (2, 2)),
    "impedance_error": (math.nan, (2, 2)),
    "tipper": (MISSING, (2,)),
    "tipper_error": (math.nan, (2,)),
    "electric_deg": (0.0, (2,)),
    "magnetic_deg": (0.0, (2,)),
    "tipper_deg": (0.0, (2,)),
}


#: The headings of a table's column of station names.
STATION_SPELLINGS = ("site", "name", "id", "stationname", "sitename", "stationid", "siteid",
                     "dataid", "code", "messpunkt", "punkt", "stn", "dot")  # fmt: skip


def axes(angle_deg: float | Floats) -> Floats:
    """Return the azimuths of the x and y axes of a right-angled frame, shape (..., 2)."""
    return np.asarray(angle_deg, dtype=float)[..., None] + np.array([0.0, 90.0])


class Curves(NamedTuple):
    """Resistivities as printed, phases in degrees and relative errors of |Z|, each (n, 2, 2)."""

    resistivity: Floats
    phase_deg: Floats
    relative_error: Floats


@dataclass(frozen=True, eq=False)
class Layout:
    """What a ModEM data file says of its grid; its records share this.

    `comment_deg` is the true azimuth of X that mtgis or MTpy has noted in a comment, else NaN.
    With `follows_grid`, that holds at the origin only, and each station's axes are the grid's own.
    `is_computed` tells that a ModEM which turns by the header's angle has written the file.
    """

    origin: tuple[float, float]
    header_deg: float
    comment_deg: float
    is_ours: bool
    follows_grid: bool
    is_computed: bool


@dataclass(eq=False)
class Record:
    """What a reader returns: a file's numbers in its own axes and unit, for exp(+iωt).

    The arrays start as missing, with a row for each of the `periods`, which may come in any
    order. `electric_deg`, `magnetic_deg` and `tipper_deg` hold the azimuths of the x and y
    channels of E, of B in the impedance, and of B in the tipper; they need not be 90° apart.
    `coherences` stay as the file has them, by their one or two channels, such as ``("ex", "hy")``.

    A reader only gathers what the file says. `mtgis.inputs` weighs it, and turns and converts.

    Attributes
    ----------
    norths, units
        The file's statements, each with the north or the unit that it names; the weightiest first.
    stated_declination_deg, sensor_deg, stated_resistivity
        More evidence: a declination, the azimuth of the Hx sensor, and the file's own ρxy and ρyx.
    counts_from_declination, is_angle_explicit
        Whether the format counts its azimuths from the stated declination; and whether the file
        gives the data's angle to true north in so many words.
    may_lack_angle
        Whether its writer gives an angle of 0 for values that it has left in the sensors' axes.
    edits
        Those that a GeoPackage keeps for all its stations, beside these measured values.
    north, unit
        What has been decided.
    likely_unit
        A unit and any reason for it, where the format has no unit of its own.
    curves
        What the impedances were made from, in a file that has none.
    phase_tensor, phase_tensor_error
        Where the file gives them, in the axes `magnetic_deg`.
    says, steps, findings
        In words: what was read, what has been done, and the values that no earth gives.
    warnings, notices, doubts
        For the user. A doubt of the "frame", "unit" or "position" becomes a warning, unless the
        user settles that.
    """

    name: str
    source: str
    periods: Floats
    latitude: float = math.nan
    longitude: float = math.nan
    elevation_m: float = math.nan
    year: float = math.nan
    declination_deg: float = math.nan
    model_north_m: float = math.nan
    model_east_m: float = math.nan
    model_depth_m: float = math.nan
    format: str = ""
    edits: list[Edit] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)
    impedance: Complexes = filled(MISSING)
    impedance_error: Floats = filled(math.nan)
    tipper: Complexes = filled(MISSING)
    tipper_error: Floats = filled(math.nan)
    electric_deg: Floats = filled(0)
    magnetic_deg: Floats = filled(0)
    tipper_deg: Floats = filled(0)
    spectra: Complexes | None = None
    coherences: dict[tuple[str, ...], Floats] = field(default_factory=dict)
    north: str = ""
    norths: dict[str, str] = field(default_factory=dict)
    stated_declination_deg: float = math.nan
    counts_from_declination: bool = False
    is_angle_explicit: bool = False
    may_lack_angle: bool = False
    sensor_deg: float = math.nan
    unit: str = ""
    units: dict[str, str] = field(default_factory=dict)
    likely_unit: tuple[str, str] | None = None
    stated_resistivity: Floats | None = None
    curves: Curves | None = None
    phase_tensor: Floats | None = None
    phase_tensor_error: Floats | None = None
    layout: Layout | None = None
    model_azimuth_deg: float = 0.0
    says: list[str] = field(default_factory=list)
    steps: list[str] = field(default_factory=list)
    findings: list[str] = field(default_factory=list)
    doubts: dict[str, list[str]] = field(default_factory=lambda: defaultdict(list))

    def __post_init__(self) -> None:
        limits.STATION_PERIODS.check(len(self.periods), self.source)
        for name, (value, shape) in _SHAPES.items():
            setattr(self, name, np.full((len(self.periods), *shape), value))
        self.set_axes(axes(0))

    def set_axes(self, magnetic_deg: Floats, electric_deg: Floats | None = None) -> None:
        """Set the axes of the impedance and the tipper; E follows B unless it is given."""
        self.magnetic_deg[:] = self.tipper_deg[:] = magnetic_deg
        self.electric_deg[:] = magnetic_deg if electric_deg is None else electric_deg

    def turn_axes(self, angle_deg: float) -> None:
        """Add an angle to all azimuths."""
        for azimuths in (self.electric_deg, self.magnetic_deg, self.tipper_deg):
            azimuths += angle_deg

    def set_curves(self, resistivity: Floats, phase_deg: Floats, relative_error: Floats) -> None:
        """Set the impedances from resistivities and phases, each (n, 2, 2).

        Many programs print the yx phase in the first quadrant; that is undone.
        """
        along = np.cos(np.radians(phase_deg[:, 1, 0][resistivity[:, 1, 0] != 0]))
        if np.sum(along > 0) > np.sum(along < 0):
            phase_deg = phase_deg - np.array([[0, 0], [180, 0]])
            self.note("the yx phases are printed in the first quadrant: 180° taken off")
        if np.any(np.isfinite(resistivity) != np.isfinite(phase_deg)):
            self.warnings.append("a resistivity or a phase without the other is left out")
        self.curves = Curves(resistivity, phase_deg, relative_error)
        self.take_resistivity(resistivity)

    def set_phase_tensor(self, values: Floats, errors: Floats) -> None:
        """Keep the phase tensors, (n, 2, 2), if any is whole."""
        if np.isfinite(values).all(axis=(1, 2)).any():
            self.phase_tensor, self.phase_tensor_error = (
                values,
                np.where(errors > 0, errors, np.nan),
            )
        elif np.isfinite(values).any():
            self.warnings.append("no phase tensor has all four elements, so they are left out")

    def take_resistivity(self, resistivity: Floats) -> None:
        """Set the impedances from these values in ohm m, and the phases of the `curves`."""
        if self.curves:
            positive = np.where(resistivity > 0, resistivity, np.nan)
            size = np.sqrt(5 * positive / self.periods[:, None, None])
            self.impedance = size * np.exp(1j * np.radians(self.curves.phase_deg))
            self.impedance_error = size * self.curves.relative_error

    def note(self, step: str) -> None:
        """Keep a step that the user should be told of at once."""
        self.notices.append(step)
        self.steps.append(step)

    def set_position(self, latitude: float, longitude: float, line: int | None = None) -> None:
        """Set the position. Longitudes may run to 360°; 0, 0 is a placeholder and sets none."""
        if abs(latitude) > 90 or not (math.isnan(longitude) or -180 <= longitude <= 360):
            cause = f"latitude {latitude:g} and longitude {longitude:g} are not on the globe"
            self.warnings.append(cause if line is None else f"line {line}: {cause}")
        elif math.isfinite(latitude + longitude) and (latitude, longitude) != (0, 0):
            self.latitude = latitude
            self.longitude = longitude - 360 if longitude > 180 else longitude

    def check_datum(self, datum: str) -> None:
        """Warn of a named datum that may lie more than a few metres from WGS 84."""
        plain = "".join(filter(str.isalnum, datum.upper()))
        close = ("WGS84", "WGS1984", "NAD83", "GDA", "ETRS", "ITRF", "EPSG4326", "4326", "NONE")
        if plain and not plain.startswith(close):
            self.warnings.append(
                f"the position is in the datum {datum} but is taken as WGS 84; "
                "correct it with --stations TABLE and --stations-crs"
            )

    def conjugate(self) -> None:
        """Change between the time conventions exp(-iωt) and exp(+iωt)."""
        self.impedance, self.tipper = self.impedance.conj(), self.tipper.conj()
        self.spectra = None if self.spectra is None else self.spectra.conj()
        self.phase_tensor = None if self.phase_tensor is None else -self.phase_tensor
        if self.curves:
            self.curves = self.curves._replace(phase_deg=-self.curves.phase_deg)

    def state_convention(self, text: str) -> None:
        """Take a file's statement of its time convention, in free text."""
        self.says.append(f"time convention {text.strip()}")
        if is_minus_convention(text):
            self.conjugate()
            self.steps.append("conjugated to exp(+iωt)")

    def values(self, component: str) -> tuple[NDArray[Any], Floats]:
        """Return writable views of the values and errors of ZXX to ZYY, TX or TY."""
        if component[0] == "T":
            column = "XY".index(component[1])
            return self.tipper[:, column], self.tipper_error[:, column]
        row, column = ELEMENTS[component[1:]]
        return self.impedance[:, row, column], self.impedance_error[:, row, column]


COMPONENTS = (*(f"Z{element}" for element in ELEMENTS), "TX", "TY")


def root_of_variance(variance: Floats) -> Floats:
    """Return the error of a variance. A negative one keeps its sign, so that it can be named."""
    return np.sign(variance) * np.sqrt(np.abs(variance))


def unit_named(text: str) -> str | None:
    """Return the one of `UNITS` that a text names, however it is spelt."""
    plain = "".join(filter(str.isalnum, text.lower().replace("μ", "u").replace("µ", "u")))
    spellings = {
        FIELD: r"field(units)?|mvkmnt|uvmnt|kms|millivolts?perkilometers?pernanotesla",
        "ohm": r"ohms?|ω|vmam|va",
        "m/s": r"ms|vmt|volts?permeters?pertesla",
    }
    return next((unit for unit, pattern in spellings.items() if re.fullmatch(pattern, plain)), None)


def declared_unit(text: str, source: str, line: int) -> str:
    """Return the unit that a format must name here."""
    if (unit := unit_named(text)) is None:
        known = "[mV/km]/[nT], [V/m]/[T] or Ohm"
        raise DataError(f"the impedance unit {text!r} is not {known}", source, line)
    return unit


def in_words(azimuths_deg: Floats) -> str:
    """Return the axes (n, 2) of some periods as ``30°``, as ``10°/95°`` or as ``varying``."""
    known = azimuths_deg[np.isfinite(azimuths_deg).all(axis=1)]
    if not len(known) or np.ptp(known, axis=0).max() > 0.005:
        return "varying"
    x, y = (round(math.remainder(angle, 360), 2) + 0.0 for angle in known[0].tolist())
    return f"{x:g}°" if abs((y - x) % 360 - 90) < 0.1 else f"{x:g}°/{y:g}°"


def is_minus_convention(text: str) -> bool:
    """Return whether a free-text time convention, such as ``exp(-i\\omega t)``, has a minus."""
    signs = [character for character in text if character in "+-"]
    return signs[:1] == ["-"] or "minus" in text.lower() or "negative" in text.lower()
