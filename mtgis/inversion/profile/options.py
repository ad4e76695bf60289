"""The user's choices for a 2D inversion."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import shapely

from mtgis.base.files import PathLike
from mtgis.errors import UsageError
from mtgis.forward.misfit import MisfitOptions
from mtgis.forward.profile.description import ProfileModel
from mtgis.forward.profile.modes import MODES
from mtgis.geo.section_line import is_wkt


@dataclass(frozen=True)
class ProfileOptions:
    """How a section is inverted. mtgis chooses whatever is None.

    Attributes
    ----------
    line, width_m
        The stations, as for `section_figure`.
    strike_deg
        From true north. TE has its electric field in that direction.
    modes
        Some of ``te``, ``tm`` and ``tipper``.
    error_floor, tipper_error_floor
        The least errors: a share of each element's own size, and an absolute value.
    static_shift, fixed_shifts
        Whether each station's TE and TM get a free factor; and the stations that get none.
    start
        The first model, which the smoothing also draws towards: a 2D model or its file, or a 3D
        model file. A 2D model of ModEM brings its own mesh.
    elevation
        A raster of the ground's elevation, in place of the stations' own.
    iterations
        The most steps, with those of a run that this one resumes.
    """

    line: PathLike | shapely.Geometry | None = None
    width_m: float | None = None
    strike_deg: float | None = None
    periods: Sequence[float] | None = None
    modes: Sequence[str] = MODES
    error_floor: float = 0.05
    tipper_error_floor: float = 0.03
    static_shift: bool = False
    fixed_shifts: Sequence[str] = ()
    start: PathLike | ProfileModel | None = None
    elevation: PathLike | None = None
    target_rms: float = 1.0
    iterations: int = 40
    workers: int | None = None

    @property
    def files(self) -> set[Path]:
        """The files that it names."""
        given = (self.line, self.start, self.elevation)
        return {Path(each) for each in given if isinstance(each, str | Path) and not is_wkt(each)}

    def __post_init__(self) -> None:
        MisfitOptions(self.error_floor, self.tipper_error_floor)
        if not (self.modes and set(self.modes) <= set(MODES)):
            raise UsageError(f"the modes must be some of {', '.join(MODES)}")
        if not abs(self.strike_deg or 0) <= 360:
            raise UsageError("the strike must be from -360 to 360")
        sizes = {"width": self.width_m, "target rms": self.target_rms, "workers": self.workers}
        for name, size in sizes.items():
            if size is not None and not 0 < size < math.inf:
                raise UsageError(f"the {name} must be a positive number")
        if self.iterations < 0:
            raise UsageError("the iterations must not be negative")
        if self.fixed_shifts and not self.static_shift:
            raise UsageError("--fix-shift exempts stations from --static-shift; give both")
