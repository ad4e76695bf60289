"""Raster files through rasterio, which is imported only when one is touched.

QGIS's own Python lacks rasterio but has GDAL's bindings, so these serve for writing there.
"""

import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from importlib.util import find_spec
from pathlib import Path
from typing import Any
from uuid import uuid4

from numpy.typing import NDArray
from pyproj import CRS

from mtgis.base.progress import Progress, tracked
from mtgis.errors import DataError, MissingExtraError, OutputError

_STORAGE = {"COMPRESS": "DEFLATE", "TILED": "YES", "INTERLEAVE": "BAND", "BIGTIFF": "IF_SAFER"}


def import_rasterio(path: Path) -> Any:
    """Return the module, or raise the error that says that this file needs it."""
    try:
        import rasterio
        import rasterio.vrt
    except ImportError:
        raise MissingExtraError(f"the raster {path.name}", "rasterio") from None
    return rasterio


@contextmanager
def opened_raster(path: Path, cause: str = "GDAL cannot read it as a raster") -> Iterator[Any]:
    """Open a raster for reading. GDAL's failures in the block become an error with `cause`."""
    rasterio = import_rasterio(path)
    if not path.exists():  # GDAL would also take an address, and go to the network
        raise DataError("no such file", path)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", rasterio.errors.NotGeoreferencedWarning)
            raster = rasterio.open(path)
        with raster:
            yield raster
    except (rasterio.errors.RasterioError, rasterio.errors.RasterioIOError):
        raise DataError(cause, path) from None


def write_raster(
    path: Path,
    crs: CRS,
    transform: Sequence[float],
    bands: Sequence[tuple[str, Mapping[str, float]]],
    unit: str,
    image: Callable[[int], NDArray[Any]],
    progress: Progress | None,
) -> None:
    """Write a compressed GeoTIFF, a band at a time. Each has a name and tags; NaN is missing.

    It is made in memory, as GDAL reports no full disk while it closes a file.
    """
    if not find_spec("rasterio") and find_spec("osgeo"):
        _write_with_gdal(path, crs, transform, bands, unit, image, progress)
        return
    rasterio = import_rasterio(path)
    height, width = image(0).shape
    place = {"crs": crs.to_wkt(), "transform": rasterio.Affine(*transform), "nodata": float("nan")}
    place["dtype"] = "float32"
    try:
        with rasterio.MemoryFile() as memory:
            with memory.open("GTiff", width, height, len(bands), **place, **_STORAGE) as raster:
                for index in tracked(range(len(bands)), "Writing", progress):
                    raster.write(image(index), index + 1)
                    raster.set_band_description(index + 1, bands[index][0])
                    raster.set_band_unit(index + 1, unit)
                    raster.update_tags(index + 1, **bands[index][1])
            path.write_bytes(memory.getbuffer())
    except (rasterio.errors.RasterioError, rasterio.errors.RasterioIOError) as error:
        raise OutputError(f"cannot write {path.name}: {error}") from None


def _write_with_gdal(
    path: Path,
    crs: CRS,
    transform: Sequence[float],
    bands: Sequence[tuple[str, Mapping[str, float]]],
    unit: str,
    image: Callable[[int], NDArray[Any]],
    progress: Progress | None,
) -> None:
    from osgeo import gdal

    gdal.UseExceptions()
    height, width = image(0).shape
    storage = [f"{key}={value}" for key, value in _STORAGE.items()]
    memory = f"/vsimem/{uuid4().hex}.tif"
    try:
        raster = gdal.GetDriverByName("GTiff").Create(
            memory, width, height, len(bands), gdal.GDT_Float32, storage
        )
        raster.SetProjection(crs.to_wkt())
        raster.SetGeoTransform([float(transform[index]) for index in (2, 0, 1, 5, 3, 4)])
        for index in tracked(range(len(bands)), "Writing", progress):
            band, (name, tags) = raster.GetRasterBand(index + 1), bands[index]
            band.SetNoDataValue(float("nan"))
            band.SetDescription(name)
            band.SetUnitType(unit)
            band.SetMetadata({key: str(value) for key, value in tags.items()})
            band.WriteRaster(0, 0, width, height, image(index).astype("float32").tobytes())
        raster = band = None  # this closes the file
        file = gdal.VSIFOpenL(memory, "rb")
        content = gdal.VSIFReadL(1, gdal.VSIStatL(memory).size, file)
        gdal.VSIFCloseL(file)
        gdal.Unlink(memory)
    except RuntimeError as error:
        raise OutputError(f"cannot write {path.name}: {error}") from None
    path.write_bytes(content)
