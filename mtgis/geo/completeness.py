"""Whether GDAL has written all of a vector file. It reports no failure on closing one."""

import os
import struct
from pathlib import Path

import numpy as np
import pandas

from mtgis.base.manifest import opened, quoted, table_names


def is_complete(path: Path, layer: str | None, frame: pandas.DataFrame, is_indexed: bool) -> bool:
    """Return whether a GeoPackage's layer, a Shapefile or a GeoJSON file holds all of a frame."""
    if path.suffix.lower() == ".gpkg":
        return _has_all_rows(path, layer or path.stem, frame, is_indexed)
    if path.suffix.lower() == ".shp":
        return _has_all_records(path, len(frame))
    with path.open("rb") as file:
        file.seek(max(file.seek(0, os.SEEK_END) - 4, 0))
        return file.read().replace(b"\r", b"").endswith(b"\n}\n")


def _has_all_rows(path: Path, layer: str, frame: pandas.DataFrame, is_indexed: bool) -> bool:
    wanted = {layer: len(frame)}
    if is_indexed and "geometry" in frame:
        wanted[f"rtree_{layer}_geom_rowid"] = int(np.sum(~(frame.geometry.isna() | frame.is_empty)))
    with opened(path) as database:
        return {name.lower() for name in wanted} <= table_names(database) and all(
            database.execute(f"SELECT count(*) FROM {quoted(name)}").fetchone() == (count,)
            for name, count in wanted.items()
        )


def _has_all_records(path: Path, count: int) -> bool:
    """The headers give the lengths: the geometry's in words of two bytes."""
    sizes, headers = {}, {}
    for ending in (".shp", ".shx", ".dbf"):
        with path.with_suffix(ending).open("rb") as file:
            headers[ending], sizes[ending] = file.read(28).ljust(28), file.seek(0, os.SEEK_END)
    rows, start, width = struct.unpack_from("<IHH", headers[".dbf"], 4)
    return (
        sizes[".shp"] == 2 * struct.unpack_from(">I", headers[".shp"], 24)[0]
        and sizes[".shx"] == 100 + 8 * count
        and rows == count
        and sizes[".dbf"] - start - rows * width in (0, 1)  # a mark may end the file
    )
