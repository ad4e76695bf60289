"""MTH5, whose channels and filters mth5 reads. Its samples are taken from the HDF5 in parts."""

import math
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from mtgis.base.arrays import Floats
from mtgis.errors import DataError
from mtgis.timeseries.columns import meaning
from mtgis.timeseries.instruments.choices import Choices, library
from mtgis.timeseries.pieces import Piece
from mtgis.timeseries.recording import CHANNELS
from mtgis.timeseries.sensors import (
    COUNTS,
    FIELD,
    MILLIVOLTS,
    Response,
    Sensor,
    Site,
    field_factor,
    filter_frequencies,
)

_NUMBERED = {"e1": "ex", "e2": "ey", "h1": "hx", "h2": "hy", "h3": "hz"}
_MILLIVOLTS = {"millivolt": 1.0, "mv": 1.0, "volt": 1e3, "v": 1e3}


@dataclass(frozen=True)
class _Dataset:
    path: Path
    name: str
    factor: float

    def __call__(self, first: int, end: int) -> Floats:
        try:
            with library("h5py", "mth5", "MTH5").File(self.path, "r") as file:
                return file[self.name][first:end].astype(float) * self.factor
        except OSError as error:
            raise DataError(f"it is corrupt: {error}", self.path) from None


def read(path: Path, _: Choices) -> list[Piece]:
    """Return a piece for each channel of each run of each station."""
    archive, pieces = library("mth5.mth5", "mth5", "MTH5").MTH5(), []
    with library("h5py", "mth5", "MTH5").File(path, "r") as file:
        if file.attrs.get("file.type") != "MTH5":
            raise DataError("this is HDF5, but no MTH5", path)
    archive.open_mth5(path, "r")
    try:
        for row in archive.channel_summary.to_dataframe().itertuples():
            name = _NUMBERED.get(row.component, meaning(row.component))
            if name in CHANNELS and row.n_samples > 1:
                channel = archive.from_reference(row.hdf5_reference)
                pieces.append(_piece(channel, name, row, path))
    finally:
        archive.close_mth5()
    return pieces


def _piece(channel: Any, name: str, row: Any, path: Path) -> Piece:
    facts, dataset = channel.metadata, channel.hdf5_dataset
    unit, station = str(facts.units).lower(), dataset.parent.parent.attrs
    sensor = Sensor(
        COUNTS, None, facts.measurement_azimuth, getattr(facts, "dipole_length", 0) or math.nan
    )
    factor = field_factor(unit) or _MILLIVOLTS.get(unit.removesuffix("s"), 1.0)
    if field_factor(unit) or unit.removesuffix("s") in _MILLIVOLTS:
        sensor = sensor._replace(unit=FIELD if field_factor(unit) else MILLIVOLTS)
    if response := _response(channel, row.sample_rate, sensor.unit == FIELD):
        sensor = sensor._replace(
            response=response * Response.constant(1 if sensor.unit == FIELD else factor)
        )
    if name == "hz" and facts.measurement_tilt < -45:
        factor = -factor
    site = Site.at(row.station, row.latitude, row.longitude, row.elevation)
    if station.get("orientation.reference_frame") == "geomagnetic":
        site = site._replace(
            declination_deg=float(station.get("location.declination.value") or math.nan)
        )
    samples = _Dataset(path, dataset.name, factor)
    return Piece(
        name, row.start.timestamp(), row.sample_rate, len(dataset), samples, path, sensor, site
    )


def _response(channel: Any, rate_hz: float, is_field: bool) -> Response | None:
    """Return the product of the filters that are still in the samples, if it begins at the field.

    As in mth5, decimation filters and delays count as allowed for.
    """
    applied = {each.name.lower() for each in channel.metadata.filters if each.applied}
    filters = channel.channel_response.get_list_of_filters_to_remove()
    filters = [each for each in filters if each.name.lower() in applied]
    factors = [field_factor(str(each.units_in)) for each in filters]
    if not any(factors) or (is_field and not field_factor(str(filters[-1].units_out))):
        return None
    total, frequencies = (
        Response.constant(1 / next(filter(None, factors))),
        filter_frequencies(rate_hz),
    )
    for each in filters:
        if each.type == "fap":
            order = np.argsort(each.frequencies)
            values = each.gain * each.amplitudes * np.exp(1j * each.phases)
            total *= Response(each.frequencies[order], values[order], each.name).continued()
        else:
            total *= Response(frequencies, each.complex_response(frequencies) + 0j)
    return total
