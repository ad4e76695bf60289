"""What all the layers of one map share: projection, periods, glyph size and filtered data."""

from dataclasses import asdict, replace
from functools import cached_property
from typing import Any

import geopandas
import numpy as np
import pandas

from mtgis.base.arrays import Floats, Integers
from mtgis.cartography.catalog import DEPTH, PERIOD, Axis
from mtgis.errors import DataError, counted, listed, notify, warn
from mtgis.geo.crs import choose_crs
from mtgis.geo.glyphs import Anchors, Geometries
from mtgis.geo.projection import Projection
from mtgis.layers.options import MapOptions
from mtgis.survey.samples import SAME_PERIOD, Samples, default_periods, distinct_periods
from mtgis.survey.stations import Survey
from mtgis.tensor.station_models import StationModels, station_models
from mtgis.tensor.uncertainty import impedance_relative_error, tipper_rms_error

#: The room for a glyph where there is no second station to measure it by.
_LONE_SIZE_M = 1000.0
#: The upper end of the last slice's range: beyond any period or depth, yet fit for a Shapefile.
_OPEN_END = 9e7


class MapContext:
    """The located stations of a survey on one map. Each part is worked out once, when needed."""

    def __init__(self, survey: Survey, options: MapOptions) -> None:
        located = tuple(station for station in survey if station.located)
        if lacking := [station.name for station in survey if not station.located]:
            cause = f"no position for {listed(lacking)}; give a station table"
            if not located:
                raise DataError(cause)
            warn(f"{cause}. They are left off the map")
        self.survey, self.options = replace(survey, stations=located), options
        self.names = np.array(self.survey.names, dtype=object)
        longitudes, latitudes = self.survey.column("longitude"), self.survey.column("latitude")
        crs = choose_crs(options.crs, longitudes, latitudes)
        self.projection = Projection.at(crs, longitudes, latitudes)
        self.anchors = Anchors(self.projection, longitudes, latitudes)
        if (lost := ~np.isfinite(self.anchors.points).all(axis=1)).any():
            raise DataError(
                f"{crs.name} cannot show {listed(self.names[lost])}; choose another CRS"
            )
        if (outside := self.projection.far_outside(longitudes, latitudes)).any():
            warn(f"{listed(self.names[outside])}: far outside the area of {crs.name}")
        self.size_m = options.size_m or self.anchors.spacing_m() or _LONE_SIZE_M

    @cached_property
    def periods(self) -> Floats:
        """The common periods, ascending."""
        given = self.options.periods
        return default_periods(self.survey) if given is None else distinct_periods(np.array(given))

    @cached_property
    def measured(self) -> Samples:
        """All values at their own periods."""
        return Samples.measured(self.survey)

    @cached_property
    def accepted(self) -> Samples:
        """The measured values that pass the limits on the error."""
        samples, options = self.measured, self.options
        tipper_limit = options.max_tipper_error or options.max_error
        if tipper_limit is None:
            return samples
        relative = impedance_relative_error(samples.impedance, samples.impedance_error)
        if samples.phase_tensor is not None and samples.phase_tensor_error is not None:
            own = impedance_relative_error(samples.phase_tensor, samples.phase_tensor_error)
            relative = np.where(samples.has_phase_tensor, own, relative)
        poor = relative > (options.max_error or np.inf)
        poor_tippers = tipper_rms_error(samples.tipper_error) > tipper_limit
        unknown = int(np.sum(samples.has_impedance & np.isnan(relative)))
        notify(
            f"left out for their errors: {poor.sum()} tensors and {poor_tippers.sum()} tippers"
            + (f"; {unknown} tensors have no errors and stay" if unknown else "")
        )
        return samples.without(poor, poor_tippers)

    @cached_property
    def common(self) -> Samples:
        """The accepted values at the common periods."""
        samples = self.accepted.interpolated(self.periods)
        covered = samples.periods[samples.has_value]
        if len(empty := np.setdiff1d(self.periods, covered)):
            report = notify if self.options.periods is None else warn
            cause = self.accepted.why_missing(empty)
            report(f"no station has data at {listed(map(PERIOD.label, empty))}: {cause}")
        return samples

    @cached_property
    def tensors(self) -> Samples:
        """The rows of `common` that have a complete tensor."""
        self._count_incomplete()
        return self.common.select(self.common.has_impedance)

    @cached_property
    def within_bands(self) -> Samples:
        """The accepted, complete tensors at their own periods, within any given bands."""
        samples, edges = self.accepted, self.options.bands or (0, np.inf)
        inside = (samples.periods * (1 + SAME_PERIOD) >= edges[0]) & (
            samples.periods <= edges[-1] * (1 + SAME_PERIOD)
        )
        self._count_incomplete()
        return samples.select(samples.has_impedance & inside)

    @cached_property
    def models(self) -> StationModels:
        """The stations' 1D models, from all their accepted periods."""
        samples = self.accepted.select(self.accepted.has_impedance)
        values = samples.impedance, samples.impedance_error, samples.periods, samples.station
        return station_models(*values, len(self.survey), self.options.error_floor)

    @cached_property
    def covered(self) -> Floats:
        """The period of each row of `common` that holds a value."""
        return self.common.periods[self.common.has_glyph]

    @property
    def default_period(self) -> float | None:
        """The period that the styles show first."""
        return _default_slice(self.covered)

    def _count_incomplete(self) -> None:
        partial = (
            np.isfinite(self.measured.impedance).any(axis=(1, 2)) & ~self.measured.has_impedance
        )
        if partial.any():
            notify(f"left out for want of an element: {counted(partial.sum(), 'measured tensor')}")

    def frame(
        self,
        station: Integers,
        columns: dict[str, Any],
        geometry: Geometries | None = None,
        key: dict[str, Any] | None = None,
    ) -> geopandas.GeoDataFrame:
        """Return a layer. Its `attrs` say how it was made; `key` gives its glyphs' scale."""
        frame = pandas.DataFrame({"station": self.names[station], **columns})
        if geometry is not None:
            frame = geopandas.GeoDataFrame(frame, geometry=geometry, crs=self.projection.crs)
        crs = self.options.crs
        frame.attrs = {
            "command": "map",
            "options": asdict(replace(self.options, crs=str(crs))),
            "transformation": self.projection.details(),
            "key": key or {},
        }
        return frame

    def period_frame(
        self, samples: Samples, columns: dict[str, Any], geometry: Geometries, key: dict[str, Any]
    ) -> geopandas.GeoDataFrame:
        """Return a layer with a row for each of the samples, at common periods."""
        columns = {PERIOD.column: samples.periods, **columns}
        frame = self.frame(samples.station, columns, geometry, key)
        return sliced(frame, PERIOD, self.covered)

    def depth_frame(
        self, station: Integers, columns: dict[str, Any], geometry: Geometries, key: dict[str, Any]
    ) -> geopandas.GeoDataFrame:
        """Return a layer whose columns include the depth."""
        return sliced(self.frame(station, columns, geometry, key), DEPTH, columns[DEPTH.column])


def sliced(frame: geopandas.GeoDataFrame, axis: Axis, covered: Floats) -> geopandas.GeoDataFrame:
    """Set the range columns by all `covered` values, and choose the slice to show first."""
    values = np.unique(covered)
    edges = np.concatenate([[0], np.sqrt(values[1:] * values[:-1]), [_OPEN_END]])
    index = np.searchsorted(values, frame[axis.column].to_numpy())
    for column, edge in zip(axis.range_columns, (edges[index], edges[index + 1]), strict=True):
        if column in frame:
            frame[column] = edge
        else:
            frame.insert(len(frame.columns) - 1, column, edge)
    frame.attrs["default_slice"] = _default_slice(covered)
    return frame


def _default_slice(covered: Floats) -> float | None:
    """Return the middle one of the fullest slices."""
    values, counts = np.unique(covered, return_counts=True)
    fullest = values[counts >= 0.9 * counts.max(initial=0)]
    return float(fullest[len(fullest) // 2]) if len(fullest) else None
