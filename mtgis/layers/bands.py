"""The measured tensors of a map, grouped by station and by band of periods."""

from typing import Any

import geopandas
import numpy as np

from mtgis.base.arrays import Floats
from mtgis.cartography.catalog import PERIOD
from mtgis.geo.glyphs import Geometries
from mtgis.layers.context import MapContext
from mtgis.survey.samples import SAME_PERIOD
from mtgis.tensor.angles import group_means
from mtgis.tensor.uncertainty import impedance_relative_error


class Bands:
    """`group` indexes the `samples`; `station` and `band` have an entry for each group.

    A band includes its shorter end, and the last its longer one too. By default they are decades.
    """

    def __init__(self, context: MapContext) -> None:
        self.context, self.samples = context, context.within_bands
        periods = self.samples.periods
        self.edges = np.array(context.options.bands or _decades(periods))
        band = np.searchsorted(self.edges[1:-1], periods * (1 + SAME_PERIOD), "right")
        cells, self.group = np.unique(
            self.samples.station * len(self.edges) + band, return_inverse=True
        )
        self.station, self.band = np.divmod(cells, len(self.edges))

    def __len__(self) -> int:
        return len(self.station)

    def means(self, values: Floats) -> Floats:
        """Return each group's mean of a value of the samples."""
        return group_means(values, self.group, len(self))

    def frame(
        self, columns: dict[str, Any], geometry: Geometries, key: dict[str, Any]
    ) -> geopandas.GeoDataFrame:
        """Return a layer with a row for each group. It shows at every period inside its band."""
        shortest, longest = self.edges[self.band], self.edges[self.band + 1]
        errors = impedance_relative_error(self.samples.impedance, self.samples.impedance_error)
        is_last = longest == self.edges[-1]
        ranges = (
            shortest * (1 - SAME_PERIOD),
            longest * (1 + np.where(is_last, 1, -1) * SAME_PERIOD),
        )
        columns = {
            PERIOD.column: np.sqrt(shortest * longest),
            "period_min_s": shortest,
            "period_max_s": longest,
            **columns,
            "n_periods": np.bincount(self.group, minlength=len(self)),
            "relative_error": self.means(errors),
            **dict(zip(PERIOD.range_columns, ranges, strict=True)),
        }
        frame = self.context.frame(
            self.station, columns, geometry, key | {"bands": self.edges.tolist()}
        )
        first = self.context.default_period or self.edges[0]
        frame.attrs["default_slice"] = float(np.clip(first, *self.edges[[0, -1]]))
        return frame


def _decades(periods: Floats) -> list[float]:
    exponents = np.log10(periods) if len(periods) else np.zeros(1)
    first = int(np.floor(exponents.min() + SAME_PERIOD / 3))
    last = max(int(np.ceil(exponents.max() - SAME_PERIOD / 3)), first + 1)
    return [float(f"1e{exponent}") for exponent in range(first, last + 1)]
