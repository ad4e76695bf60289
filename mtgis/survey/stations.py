"""Immutable stations in one frame and one unit.

x is true north, y east and z down; time goes as exp(+iωt); impedances are in (mV/km)/nT.
A missing value is NaN.
"""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mtgis.base.arrays import MISSING, Complexes, Floats
from mtgis.edit_table.rows import Edit
from mtgis.errors import DataError, listed

#: The `format` of a station that was computed from a model.
RESPONSE = "response"
#: How those of a station's `steps` begin that tell of its edits.
EDITED = "edited: "
#: The norths from which a file may count its angles.
GEOGRAPHIC, MAGNETIC = "geographic", "magnetic"
#: The arrays that hold a value for each period: their type, and their shape after that axis.
PER_PERIOD: dict[str, tuple[type, tuple[int, ...]]] = {
    "impedance": (complex, (2, 2)),
    "impedance_error": (float, (2, 2)),
    "tipper": (complex, (2,)),
    "tipper_error": (float, (2,)),
    "frame_deg": (float, ()),
}
#: Two more, which few stations have.
PHASE_TENSOR = ("phase_tensor", "phase_tensor_error")
#: Those, and the arrays that only a station with masks has. Each group is all there or all None.
OPTIONAL: dict[str, tuple[type, tuple[int, ...]]] = {
    **dict.fromkeys(PHASE_TENSOR, (float, (2, 2))),
    "mask_deg": (float, (2,)),
    "spared": (complex, (6,)),
    "spared_error": (float, (6,)),
}


def filled(value: complex) -> Any:
    """Return a dataclass field whose default stands for an array full of `value`."""
    return field(default_factory=lambda: np.array(value), repr=False)


@dataclass(frozen=True, eq=False)
class Station:
    """One site's transfer functions. The arrays are copied and made read-only.

    Attributes
    ----------
    latitude, longitude
        Degrees in WGS 84; NaN if the position is unknown.
    periods
        Seconds, strictly ascending, shape (n,).
    impedance, impedance_error
        Z = E/B and the standard error of each element's real and imaginary part, (n, 2, 2).
    tipper, tipper_error
        (Tx, Ty) of Bz = Tx Bx + Ty By, and their standard errors, (n, 2).
    frame_deg
        The true azimuth of the impedance's x axis, (n,). It is 0, except at a station that has
        no complete tensor: that cannot be turned, so it stays in the axes of its file.
    source, format, file_frame
        The file, its format, and the axes that it held, in words.
    declination_deg
        The magnetic declination that has been allowed for; NaN if none has.
    year
        The year of the recording.
    model_north_m, model_east_m, model_depth_m, model_azimuth_deg
        X, Y and Z of a ModEM data file, and the true azimuth of that X axis.
    spectra
        The measured ⟨f fᴴ⟩ of f = (Bx, By, Ex, Ey), (n, 4, 4), where the file has them.
    file_north, file_unit
        ``"geographic"`` or ``"magnetic"``, or empty if nothing says which; and the unit in which
        the file's numbers were taken.
    says, steps, doubts
        In words: what the file says, what has been done to its values, and the warnings.
    phase_tensor, phase_tensor_error
        Φ and its elements' errors, (n, 2, 2), where a file gives that in place of the impedance.
    measured, edits
        If shifts or masks have changed it: the station before that, and those edits.
    mask_deg, spared, spared_error
        If it has masks: the azimuth of the axes in which its tensor and its tipper are masked, or
        NaN, (n, 2); and in those axes the elements that the masks leave, Z before T, (n, 6).
    """

    name: str
    latitude: float
    longitude: float
    periods: Floats = field(repr=False)
    impedance: Complexes = filled(MISSING)
    impedance_error: Floats = filled(math.nan)
    tipper: Complexes = filled(MISSING)
    tipper_error: Floats = filled(math.nan)
    frame_deg: Floats = filled(0.0)
    elevation_m: float = math.nan
    source: str = ""
    format: str = ""
    file_frame: str = ""
    declination_deg: float = math.nan
    year: float = math.nan
    model_north_m: float = math.nan
    model_east_m: float = math.nan
    spectra: Complexes | None = field(default=None, repr=False)
    model_azimuth_deg: float = 0.0
    file_north: str = ""
    file_unit: str = ""
    says: tuple[str, ...] = field(default=(), repr=False)
    steps: tuple[str, ...] = field(default=(), repr=False)
    doubts: tuple[str, ...] = field(default=(), repr=False)
    phase_tensor: Floats | None = field(default=None, repr=False)
    phase_tensor_error: Floats | None = field(default=None, repr=False)
    measured: "Station | None" = field(default=None, repr=False)
    edits: tuple[Edit, ...] = field(default=(), repr=False)
    mask_deg: Floats | None = field(default=None, repr=False)
    spared: Complexes | None = field(default=None, repr=False)
    spared_error: Floats | None = field(default=None, repr=False)
    model_depth_m: float = field(default=math.nan, repr=False)

    def __post_init__(self) -> None:
        periods = np.array(self.periods, dtype=float)
        if periods.ndim != 1 or not len(periods) or not np.all(np.diff(periods, prepend=0) > 0):
            raise DataError(f"station {self.name}: the periods must be positive and ascending")
        if abs(self.latitude) > 90 or abs(self.longitude) > 180:
            raise DataError(f"station {self.name}: the position is not on the globe")
        self._freeze("periods", periods)
        given = {
            name: kind
            for name, kind in OPTIONAL.items()
            if (self.phase_tensor if name in PHASE_TENSOR else self.mask_deg) is not None
        }
        for name, (kind, shape) in (PER_PERIOD | given).items():
            values: NDArray[Any] = np.empty((len(periods), *shape), dtype=kind)
            try:
                values[...] = getattr(self, name)
            except ValueError:
                cause = f"station {self.name}: {name} must have the shape {values.shape}"
                raise DataError(cause) from None
            if kind is complex:
                values[np.isnan(values)] = MISSING  # NaN alone would leave an imaginary part of 0
            self._freeze(name, values)
        if self.spectra is not None:
            if np.shape(self.spectra) != (len(periods), 4, 4):
                raise DataError(f"station {self.name}: spectra must be 4×4 for each period")
            self._freeze("spectra", np.array(self.spectra, complex))
        if np.any(self.frame_deg[np.isfinite(self.impedance).all(axis=(1, 2))] != 0):
            raise DataError(f"station {self.name}: complete tensors must be turned to true north")

    def _freeze(self, name: str, values: NDArray[Any]) -> None:
        values.flags.writeable = False
        object.__setattr__(self, name, values)

    @property
    def located(self) -> bool:
        """Whether the position is known."""
        return math.isfinite(self.latitude) and math.isfinite(self.longitude)

    @property
    def lacks_declination(self) -> bool:
        """Whether its file's north is magnetic, and no declination has been allowed for."""
        return self.file_north == MAGNETIC and math.isnan(self.declination_deg)


@dataclass(frozen=True, eq=False)
class Survey:
    """Stations with unique names, and the reasons why anything was skipped in reading them.

    `edits` is the table that has been applied, and `dropped` has the stations that it removes.
    """

    stations: tuple[Station, ...]
    skipped: tuple[DataError, ...] = ()
    edits: tuple[Edit, ...] = ()
    dropped: tuple[Station, ...] = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "stations", tuple(self.stations))
        if not self.stations:
            raise DataError("a survey needs at least one station")
        if repeated := [name for name, count in Counter(self.names).items() if count > 1]:
            raise DataError(f"station names must be unique: {listed(repeated)}")

    def __len__(self) -> int:
        return len(self.stations)

    def __iter__(self) -> Iterator[Station]:
        return iter(self.stations)

    def __getitem__(self, key: int | str) -> Station:
        """Return a station by its index or its name."""
        if isinstance(key, str):
            return self._by_name[key]
        return self.stations[key]

    @cached_property
    def _by_name(self) -> dict[str, Station]:
        return {station.name: station for station in self.stations}

    def __repr__(self) -> str:
        return f"Survey({len(self)} stations: {listed(self.names)})"

    @property
    def names(self) -> list[str]:
        """The stations' names, in order."""
        return [station.name for station in self.stations]

    @property
    def files(self) -> set[Path]:
        """The files that the stations and the edits were read from."""
        sources = {edit.source for edit in self.edits}
        sources |= {station.source for station in (*self.stations, *self.dropped)}
        return {Path(source) for source in sources if source}

    def column(self, attribute: str) -> Floats:
        """Return a number of each station, such as ``"latitude"``, as one array."""
        return np.array([getattr(station, attribute) for station in self.stations], dtype=float)
