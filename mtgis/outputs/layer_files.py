"""Formats that hold one layer a file: Shapefile and GeoJSON, each with its QGIS style beside it."""

import re
from collections.abc import Iterable, Mapping
from pathlib import Path

import geopandas
import pandas

from mtgis.base.csv_table import write_table
from mtgis.base.files import file_stem
from mtgis.base.progress import Progress, tracked
from mtgis.base.staging import staged
from mtgis.base.text import unique_names
from mtgis.cartography.catalog import ALL_LAYERS, COMPARISON_LAYERS, LAYERS
from mtgis.errors import notify
from mtgis.geo.vectors import in_wgs84, write_vector
from mtgis.outputs.styles import style_of

#: Applied in this order until a name fits the ten letters of a Shapefile field.
_SHORTENINGS = (
    ("_deg", ""), ("error", "err"), ("_s$", ""), ("_m$", ""), ("period", "per"), ("sigma", "sig"),
    ("relative", "rel"), ("azimuth", "azim"), ("magnitude", "mag"), ("bostick_depth", "bostick"),
    ("_err", "_e"), ("_mv$", ""), ("potential", "pot"), ("coherence", "coh"), ("parallel", "par"),
    ("conductance", "cond"), ("rho_max_", "rmax_"), ("_difference", "_d"), ("impedance", "z"),
    ("_ratio", "_r"), ("drawn_scale", "drawn_k"), ("residual", "res"),
)  # fmt: skip


def short_names(columns: Iterable[str]) -> dict[str, str]:
    """Return a distinct name of at most ten letters for each column."""
    names = {}
    for column in columns:
        name = column
        for pattern, replacement in _SHORTENINGS:
            name = re.sub(pattern, replacement, name) if len(name) > 10 else name
        names[column] = name[:10]
    if len(set(names.values())) < len(names):
        return dict(zip(names, unique_names(name[:7] for name in names.values()), strict=True))
    return names


def write_layer_files(
    layers: Mapping[str, geopandas.GeoDataFrame], path: Path, progress: Progress | None = None
) -> list[Path]:
    """Write ``<stem>_<layer>`` files beside `path`. A layer without geometry becomes CSV."""
    written = []
    with staged(path.parent) as scratch:
        for name in tracked(list(layers), "Writing", progress):
            written.append(path.with_name(_write_layer(layers[name], name, scratch / path.name)))
    absent = (LAYERS | COMPARISON_LAYERS).keys() - set(layers)
    others = (path.with_name(f"{path.stem}_{name}{path.suffix}") for name in absent)
    if stale := sorted(other.name for other in others if "stations" in layers and other.exists()):
        notify(f"these are from an earlier run, and may not match: {', '.join(stale)}")
    return written


def _write_layer(frame: geopandas.GeoDataFrame, name: str, pattern: Path) -> str:
    """Return the name of the file."""
    suffix = pattern.suffix.lower() if "geometry" in frame else ".csv"
    target = pattern.with_name(f"{pattern.stem}_{file_stem(name)}{suffix}")
    if suffix == ".csv":
        write_table(frame, target)
    else:
        _write_with_style(frame, name, target)
    return target.name


def _fitting(texts: pandas.Series) -> pandas.Series:
    """Return the texts within the 254 bytes of a Shapefile's field, marked where one is cut."""
    encoded = texts.str.encode("utf-8")
    cut = encoded.str[:250].str.decode("utf-8", "ignore") + "…"
    return texts.where(~(encoded.str.len() > 254), cut)


def _write_with_style(frame: geopandas.GeoDataFrame, name: str, path: Path) -> None:
    columns = None
    if path.suffix == ".shp":
        columns = short_names(frame.columns)
        geometry = ALL_LAYERS[name].geometry if name in ALL_LAYERS else None
        # Older GDAL reads a logical field as the text T or F, and both are true to QGIS.
        flags = dict.fromkeys(frame.select_dtypes(bool), "int32")
        texts = {name: _fitting(frame[name]) for name in frame if name.startswith("source")}
        short = frame.assign(**texts).astype(flags).rename(columns=columns)
        write_vector(short, path, driver="ESRI Shapefile", geometry_type=geometry, encoding="UTF-8")
    else:
        options = {"RFC7946": "YES", "COORDINATE_PRECISION": "9"}
        frame = in_wgs84(frame)
        write_vector(frame, path, driver="GeoJSON", layer=name, layer_options=options)
    if style := style_of(name, frame, columns):
        path.with_suffix(".qml").write_text(style, encoding="utf-8")
