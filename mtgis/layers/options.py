"""The choices that shape the layers."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import TYPE_CHECKING

from mtgis.errors import UsageError
from mtgis.layers.colouring import Colouring
from mtgis.survey.samples import checked_periods
from mtgis.tensor.stars import StarGrid

if TYPE_CHECKING:
    from pyproj import CRS


@dataclass(frozen=True)
class MapOptions:
    """How a survey becomes layers.

    Attributes
    ----------
    crs
        ``"utm"``, ``"gk"``, or any projected CRS.
    periods
        In s. By default the survey's own if the stations share them, else the 1-2-5 series.
    arrows
        ``"wiese"`` (real arrows point away from conductors) or ``"parkinson"``.
    size_m
        The room for one glyph on the ground. By default the median distance to the nearest
        station.
    arrow_length_m
        The length of an arrow of magnitude 1. By default three times `size_m`.
    max_error
        Measured tensors with a larger relative error are left out of the glyphs, and so are
        tippers with a larger absolute error. Values without an error stay.
    max_tipper_error
        The limit for tippers, where it is to differ from `max_error`.
    star_grid
        The stars' depths and directions.
    star_scale
        ``"log"`` or ``"linear"`` ray lengths.
    star_range
        The conductivities in S/m of a ray of no length and of full length; a linear scale uses
        the second alone. By default they follow the data.
    bands
        The ascending periods at which bands meet and end. By default the bands are decades.
    joint
        Whether the decomposition gives all stations one strike in each band.
    error_floor
        The least relative error in the decomposition and the 1D models.
    conductance_depth_m
        The conductance is summed down to this depth.
    graphite_conductivity, fluid_conductivity, phase_fraction
        In S/m, and their share of the rock's volume: for the thickness that each would need.
    colour
        The column of numbers that colours the symbols which have it, or ``"layer=column"``.
    colour_range
        The low and high end of those colours. By default they follow the data.
    arrow_parts
        Which arrows the styles show: ``"both"``, ``"real"`` or ``"imag"``. Both are stored.
    """

    crs: "str | int | CRS" = "utm"
    periods: Sequence[float] | None = None
    arrows: str = "wiese"
    size_m: float | None = None
    arrow_length_m: float | None = None
    max_error: float | None = None
    max_tipper_error: float | None = None
    star_grid: StarGrid = field(default_factory=StarGrid)
    star_scale: str = "log"
    star_range: tuple[float, float] | None = None
    bands: Sequence[float] | None = None
    joint: bool = False
    error_floor: float = 0.02
    conductance_depth_m: float = 10000.0
    graphite_conductivity: float = 1e4
    fluid_conductivity: float = 3.0
    phase_fraction: float = 0.01
    colour: str | None = None
    colour_range: Sequence[float] | None = None
    arrow_parts: str = "both"

    def __post_init__(self) -> None:
        if self.periods is not None:
            object.__setattr__(self, "periods", checked_periods(self.periods))
        if self.bands is not None:
            object.__setattr__(self, "bands", tuple(map(float, self.bands)))
            if len(self.bands) < 2 or any(a >= b for a, b in pairwise(self.bands)):
                raise UsageError("the bands need two or more periods, in ascending order")
        Colouring(self.colour, self.colour_range, self.arrow_parts)
        if self.phase_fraction > 0.2:
            raise UsageError("phase_fraction is a small share of the volume, such as 0.01")
        if self.arrows not in ("wiese", "parkinson"):
            raise UsageError("arrows must be wiese or parkinson")
        if self.star_scale not in ("log", "linear"):
            raise UsageError("star_scale must be log or linear")
        sizes = ("size_m", "arrow_length_m", "max_error", "max_tipper_error", "error_floor",
                 "conductance_depth_m", "graphite_conductivity", "fluid_conductivity",
                 "phase_fraction")  # fmt: skip
        for name, value in (
            *((name, getattr(self, name)) for name in sizes),
            *vars(self.star_grid).items(),
            *(("a period", period) for period in self.bands or ()),
            *(("star_range", sigma) for sigma in self.star_range or ()),
        ):
            if value is not None and not 0 < value < math.inf:
                raise UsageError(f"{name} must be a positive number, not {value}")
        if self.star_range and not (
            len(self.star_range) == 2 and self.star_range[0] < self.star_range[1]
        ):
            raise UsageError("star_range needs a low and a higher conductivity")
        grid = self.star_grid
        if grid.ray_count > 360 or grid.depth_count > 100:
            raise UsageError("stars may have at most 360 rays and 100 depths")
