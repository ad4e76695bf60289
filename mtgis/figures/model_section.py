"""A cut through a model, with its ground, its stations, and the reach of their data."""

from pathlib import Path
from typing import NamedTuple

import geopandas
import numpy as np
from matplotlib.axes import Axes

from mtgis.base.arrays import Floats
from mtgis.base.files import PathLike
from mtgis.cartography import palette
from mtgis.cartography.numbers import spoken
from mtgis.cartography.scales import fitted_scale, quantity_of
from mtgis.errors import DataError
from mtgis.figures.classes import add_colour_bar, colouring
from mtgis.figures.surfaces import surface_at
from mtgis.geo.crs import WGS84
from mtgis.geo.section_line import SectionLine
from mtgis.layers.fitting import value_limits
from mtgis.model.grid import GridModel
from mtgis.survey.samples import Samples
from mtgis.tensor import sounding

_COLUMNS = 1200


class Cut(NamedTuple):
    """Resistivities (columns, layers) between `distances` and `depths` in km; NaN is no ground.

    `datum_m` is the elevation of depth 0, and None for a flat model.
    """

    distances: Floats
    depths: Floats
    cells: Floats
    datum_m: float | None

    @classmethod
    def of(cls, model: GridModel | PathLike, line: SectionLine) -> "Cut":
        """Return the cells under a line, of a grid or of a GeoTIFF of slices."""
        edges = np.linspace(0, line.length_m, _COLUMNS + 1)
        places = line.at((edges[1:] + edges[:-1]) / 2)
        if isinstance(model, GridModel):
            north, east, inside = model.grid.columns_of(model.placed().from_geographic(*places))
            is_ground = inside[:, None] & ~model.air[north, east]
            cells = np.where(is_ground, model.resistivity[north, east], np.nan)
            depths, datum_m = model.grid.edges[2], None if model.is_flat else model.datum_m
        else:
            surface = surface_at(Path(model))
            if surface is None or surface.kind != "slices":
                raise DataError("it holds no slices from 'mtgis model import' or 'export'", model)
            cells = surface.columns_at(geopandas.GeoSeries.from_xy(*places, crs=WGS84))
            depths, datum_m = (
                np.append(surface.bands[0][0], np.array(surface.bands)[:, 1]),
                surface.datum_m,
            )
        if np.isnan(cells).all():
            raise DataError("the line lies outside the model's grid")
        return cls(edges / 1000, depths / 1000, cells, datum_m)

    def draw(self, axes: Axes, stations: Floats, samples: Samples, bottom_m: float | None) -> None:
        """Draw it, faded below the greatest Bostick depth of the stations at these distances."""
        middles, is_solid = (self.distances[1:] + self.distances[:-1]) / 2, np.isfinite(self.cells)
        ground = np.where(is_solid.any(axis=1), self.depths[is_solid.argmax(axis=1)], np.nan)
        reach = ground + _reach(samples, stations, middles)
        bottom = bottom_m / 1000 if bottom_m else min(self.depths[-1], self.distances[-1] / 3)
        shown = self.cells[:, self.depths[:-1] < max(bottom, self.depths[1])]
        limits = value_limits(shown.ravel(), "resistivity") or (1, 1000)
        scale = fitted_scale(quantity_of("resistivity"), limits)

        def level(depth: Floats | float) -> Floats:
            return np.asarray(depth if self.datum_m is None else self.datum_m / 1000 - depth)

        axes.pcolormesh(
            self.distances, level(self.depths), self.cells.T, rasterized=True, **colouring(scale)
        )
        axes.fill_between(
            middles,
            level(np.minimum(reach, bottom)),
            level(bottom),
            fc="white",
            alpha=0.6,
            lw=0,
            gid="faded",
        )
        axes.plot(middles, level(ground), c=palette.INK, lw=0.7)
        feet = level(np.interp(stations, middles, np.nan_to_num(ground)))
        axes.plot(stations, feet, marker=7, ms=3.5, ls="", c=palette.INK, clip_on=False)
        top = min(np.nanmin(ground), bottom / 2)
        label = "Depth (km)" if self.datum_m is None else "Elevation (km)"
        axes.set(ylim=(level(bottom), level(top - 0.06 * (bottom - top))), ylabel=label)
        axes.set_title("Model", loc="left", size=7.5)
        add_colour_bar(axes, scale, shown)


def state_exaggeration(axes: Axes, title: str) -> None:
    """Complete a cut's title, once the figure is laid out."""
    box = axes.get_window_extent()
    factor = box.height / np.ptp(axes.get_ylim()) / (box.width / np.ptp(axes.get_xlim()))
    rounded = spoken(float(f"{factor:.2g}"))
    axes.set_title(f"{title}. Vertical exaggeration {rounded}", loc="left", size=7.5)


def _reach(samples: Samples, stations: Floats, distances: Floats) -> Floats:
    """Return the depth in km that the data reach; beside the end stations it shrinks to nothing."""
    mean = (samples.impedance[:, 0, 1] - samples.impedance[:, 1, 0]) / 2
    mean = np.where(np.isnan(mean), np.fmax(*np.abs(samples.impedance[:, [0, 1], [1, 0]]).T), mean)
    depths = sounding.bostick_depth(
        sounding.apparent_resistivity(mean, samples.periods), samples.periods
    )
    deepest = np.zeros(len(stations))
    np.fmax.at(deepest, samples.station, depths / 1000)
    margin = max(np.ptp(stations) / max(len(stations) - 1, 1), 0.02 * distances[-1])
    places = np.concatenate([stations[:1] - margin, stations, stations[-1:] + margin])
    return np.interp(distances, places, np.pad(deepest, 1))
