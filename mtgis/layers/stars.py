"""Schneider's conductivity stars, a line for each ray."""

import geopandas
import numpy as np

from mtgis.base import limits
from mtgis.base.arrays import Floats
from mtgis.errors import notify
from mtgis.layers.context import MapContext
from mtgis.tensor.stars import conductivity_stars

#: A ray of full length, in glyph sizes.
_LENGTH = 0.6
#: The drawn length stays between these shares of the full one, so that an empty cell is the
#: only ray that does not show and no outlier crosses the map. `capped` flags the others.
_SHORTEST, _LONGEST = 0.02, 1.5


def build(context: MapContext) -> geopandas.GeoDataFrame:
    """Return the rays of the cells that hold a value, from the measured periods."""
    options, grid = context.options, context.options.star_grid
    limits.STAR_CELLS.check(len(context.survey) * grid.depth_count * grid.ray_count)
    samples = context.accepted.select(context.accepted.has_impedance)
    stars = conductivity_stars(
        samples.impedance, samples.impedance_error, samples.periods, samples.station, grid
    )
    if stars.outside_quadrant or stars.outside_depths:
        notify(
            f"stars: of {len(samples) * grid.ray_count} values, {stars.outside_quadrant} have a "
            f"phase outside 0-90° and {stars.outside_depths} a depth beyond the end cells; "
            "they are left out"
        )
    cells = station, depth, ray = np.nonzero(stars.n_values)
    sigma, error = stars.sigma[cells], stars.sigma_error[cells]
    logarithmic = options.star_scale == "log"
    low, high = options.star_range or ray_range(sigma, logarithmic)
    share = np.log(sigma / low) / np.log(high / low) if logarithmic else sigma / high
    drawn = np.clip(share, _SHORTEST, _LONGEST)
    columns = {
        "depth_m": grid.depths[depth],
        "azimuth_deg": grid.azimuths[ray],
        "sigma": sigma,
        "n_values": stars.n_values[cells],
        "sigma_error": error,
        "relative_error": error / sigma,
        "capped": drawn != share,
    }
    length_m = _LENGTH * context.size_m
    rays = context.anchors.rays(station, grid.azimuths[ray], drawn * length_m)
    key = {"length_m": length_m, "scale": options.star_scale, "low": low, "high": high}
    return context.depth_frame(station, columns, rays, key)


def ray_range(sigma: Floats, logarithmic: bool) -> tuple[float, float]:
    """Return the conductivities of no and full length: round values around most of the rays."""
    if not len(sigma):
        return 0.001, 1.0
    low, high = np.round(np.log10(np.percentile(sigma, [1, 95])), 3)
    top = 10 ** np.ceil(high) if logarithmic else float(f"{10**high:.1g}")
    return float(10 ** (np.ceil(low - 0.2) - 1)), float(top)
