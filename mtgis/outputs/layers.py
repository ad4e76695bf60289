"""Write layers in the format that a file's extension names."""

from collections.abc import Callable, Iterable, Mapping
from pathlib import Path

import geopandas

from mtgis.base.files import PathLike
from mtgis.base.progress import Progress
from mtgis.cartography.catalog import EDIT_TABLES, LAYERS
from mtgis.errors import UsageError
from mtgis.outputs.geopackage import existing_layers, write_geopackage
from mtgis.outputs.kml import write_kml
from mtgis.outputs.layer_files import write_layer_files

_WRITERS: dict[str, Callable[..., list[Path]]] = {
    ".gpkg": write_geopackage,
    ".shp": write_layer_files,
    ".geojson": write_layer_files,
    ".json": write_layer_files,
    ".kml": write_kml,
}


def check_output(path: Path, names: Iterable[str]) -> None:
    """Raise the error that writing these layers would, before any long work is done."""
    if path.suffix.lower() not in _WRITERS:
        raise UsageError(f"{path} must end in one of {', '.join(_WRITERS)}")
    if path.suffix.lower() == ".kml" and (others := set(names) - {*LAYERS, *EDIT_TABLES}):
        raise UsageError(f"KML is for the MT layers alone; write {min(others)} to another format")
    if path.suffix.lower() == ".gpkg":
        existing_layers(path, names)


def write_layers(
    layers: Mapping[str, geopandas.GeoDataFrame], path: PathLike, progress: Progress | None = None
) -> list[Path]:
    """Write layers with their styles, all or nothing, and return the files.

    ``.gpkg`` and ``.kml`` give one file; ``.shp`` and ``.geojson`` give ``<stem>_<layer>`` files.
    GeoJSON and KML are in WGS 84, as their standards ask.
    """
    path = Path(path)
    check_output(path, layers)
    if not layers:
        raise UsageError("there is no layer to write")
    return _WRITERS[path.suffix.lower()](layers, path, progress)
