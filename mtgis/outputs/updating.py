"""Make a GeoPackage's layers anew with other edits, and with all else as it was."""

import shutil
import warnings
from collections.abc import Iterable
from dataclasses import fields, replace
from pathlib import Path
from typing import Any

from mtgis.base.files import PathLike
from mtgis.base.manifest import Entry, opened, read_manifest
from mtgis.base.progress import Progress
from mtgis.base.staging import staged
from mtgis.cartography.catalog import LAYERS
from mtgis.edit_table.rows import Edit
from mtgis.errors import DataError, MtgisWarning, UsageError, warn
from mtgis.layers.building import LazyLayers
from mtgis.layers.options import MapOptions
from mtgis.outputs.layers import check_output, write_layers
from mtgis.survey.edit_files import chosen_edits, stored_edits
from mtgis.survey.editing import edited_survey
from mtgis.survey.reading import read_survey
from mtgis.survey.stations import EDITED, Station, Survey
from mtgis.tensor.stars import StarGrid

#: The attributes of a station that tell of its file, and their columns.
_TEXTS = {"source": "source", "format": "source_format", "file_frame": "source_frame",
          "file_unit": "source_unit"}  # fmt: skip
_LISTS = {"says": "source_says", "steps": "source_steps", "doubts": "source_warnings"}


def update_layers(
    geopackage: PathLike,
    edits: PathLike | Iterable[Edit] | None = None,
    output: PathLike | None = None,
    progress: Progress | None = None,
) -> Survey:
    """Make the layers of ``mtgis map`` anew from the file's measured values. Return the survey.

    `edits` replace those that the file keeps, which serve by default. With an `output`, a copy of
    the file is updated in place of the file.
    """
    path, target = Path(geopackage), Path(output or geopackage)
    entries = {name: entry for name, entry in read_manifest(path).items() if name in LAYERS}
    if "comparison" in entries.get("stations", {}):
        raise DataError("it holds a comparison; edit the survey, and compare again", path)
    if target.suffix.lower() != ".gpkg":
        raise UsageError(f"{target} must end in .gpkg")
    for each in (path, target):
        check_output(each, entries)
    with warnings.catch_warnings(action="ignore", category=MtgisWarning):  # said at the first map
        measured = read_survey(path, edits=(), strict=True)
    edits = stored_edits(path) if edits is None else chosen_edits(edits)
    survey = edited_survey(_as_first_read(measured, path), edits)
    if "preferred_directions" in entries and _has_spectra(path):
        warn("a GeoPackage keeps no spectra; map the survey's files for its preferred directions")
    names = [name for name in entries if name != "static_shifts"]
    layers = LazyLayers(survey, names, _options_of(entries["stations"]))
    if target.resolve() == path.resolve():
        write_layers(layers, path, progress)
        return survey
    with staged(target.parent) as scratch:
        shutil.copyfile(path, scratch / target.name)
        write_layers(layers, scratch / target.name, progress)
    return survey


def _options_of(entry: Entry) -> MapOptions:
    known = {field.name for field in fields(MapOptions)}
    options = {name: value for name, value in entry["options"].items() if name in known}
    # "utm" might mean another zone, once a station is dropped.
    options |= {
        "crs": entry["transformation"]["crs"],
        "star_grid": StarGrid(**options["star_grid"]),
    }
    return MapOptions(**options)


def _as_first_read(survey: Survey, path: Path) -> Survey:
    """Give the stations back what the layer says of the files that they first came from."""
    rows: dict[str, dict[str, Any]] = {}
    tables = read_manifest(path).keys() & {"stations", "dropped_stations"}
    with opened(path) as database:
        for table in tables:
            found = database.execute(f"SELECT * FROM {table}")
            columns = [column for column, *_ in found.description]
            own = (dict(zip(columns, row, strict=True)) for row in found)
            rows |= {row["station"]: row for row in own}

    def restored(station: Station) -> Station:
        row = rows[station.name]
        words: dict[str, Any] = {name: row.get(column) or "" for name, column in _TEXTS.items()}
        for name, column in _LISTS.items():
            lines = (row.get(column) or "").splitlines()
            words[name] = tuple(line for line in lines if not line.startswith(EDITED))
        return replace(station, **words)

    return Survey(tuple(map(restored, survey)))


def _has_spectra(path: Path) -> bool:
    with opened(path) as database:
        query = "SELECT 1 FROM preferred_directions WHERE spectra = 'measured' LIMIT 1"
        return bool(database.execute(query).fetchall())
