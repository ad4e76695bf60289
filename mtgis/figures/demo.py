"""The demonstration: the synthetic sample survey, mapped and drawn."""

import shutil
import warnings
from pathlib import Path
from typing import Any

from mtgis.base.bundle import WORKING_FILES, sample_folder, sample_sources
from mtgis.base.files import PathLike
from mtgis.base.progress import Progress, tracked
from mtgis.base.staging import staged
from mtgis.cartography.catalog import LAYERS
from mtgis.errors import MtgisNotice, OutputError, notify
from mtgis.figures.maps import map_figure, save_figure
from mtgis.figures.sp_sources import source_figure
from mtgis.figures.stacked_profiles import profile_figure
from mtgis.geo.vectors import read_layers
from mtgis.layers.building import make_layers
from mtgis.layers.options import MapOptions
from mtgis.model.description import read_model
from mtgis.model.filling import fill_grid
from mtgis.model.slices import write_slices
from mtgis.outputs.layers import write_layers
from mtgis.selfpotential.layers import (
    SelfPotentialOptions,
    map_self_potential,
    write_self_potential,
)
from mtgis.selfpotential.reading import read_self_potential
from mtgis.survey.reading import read_survey

_FIGURES: dict[str, dict[str, Any]] = {
    "ellipses_and_arrows.png": {"periods": [1]},
    "phase_tensors.png": {
        "periods": [0.01, 0.1, 1, 10],
        "layers": "phase_tensors,induction_arrows",
    },
    "stars.png": {"depths": [215, 464, 1000, 2154]},
    "self_potential.png": {"layers": "sp", "basemaps": ["geology.geojson"]},
}
#: Two for each decade; all 37 would triple the file.
_PERIODS = (0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30, 100, 300, 1000)


def write_demo(folder: PathLike, progress: Progress | None = None) -> list[Path]:
    """Copy the sample project into a folder, and add its layers, model slices and pictures.

    A file of the sample that the user has changed there is never overwritten.
    """
    folder, sample = Path(folder), sample_folder()
    copies = {original: folder / original.relative_to(sample) for original in sample_sources()}
    for original, copy in copies.items():
        if copy.exists() and (not copy.is_file() or copy.read_bytes() != original.read_bytes()):
            if copy.name not in WORKING_FILES:
                raise OutputError(f"{copy} is not the sample's own; choose another folder")
            notify(f"{copy} differs from the sample's, and is kept")
    for original, copy in copies.items():
        if not copy.exists():
            with staged(copy.parent) as scratch:
                shutil.copyfile(original, scratch / copy.name)
    written = [folder / "sample.qgz", *write_sample_layers(folder, progress)]
    return written + _write_pictures(folder, progress)


def write_sample_layers(folder: Path, progress: Progress | None = None) -> list[Path]:
    """Write the GeoPackages and rasters that the sample's QGIS project reads."""
    files = [folder / "edi" / path.name for path in sample_sources() if path.parent.name == "edi"]
    survey = read_survey(files, strict=True)
    layers = make_layers(survey, options=MapOptions("gk", _PERIODS), progress=progress)
    written = write_layers(layers, folder / "survey.gpkg", progress)
    tables = (folder / "sp" / name for name in ("steps.csv", "nodes.csv"))
    options = SelfPotentialOptions(wiggles="strike", stretch=3, sources=True)
    with warnings.catch_warnings(action="ignore", category=MtgisNotice):  # tie lines lack sources
        near = map_self_potential(read_self_potential(*tables, crs="gk"), options)
    written += write_self_potential(near, folder / "survey.gpkg", progress)[1:2]
    filled = fill_grid(read_model(folder / "model.toml"), progress=progress)
    return written + write_slices(filled, folder / "model.tif", progress=progress)[:1]


def _write_pictures(folder: Path, progress: Progress | None) -> list[Path]:
    layers = read_layers(folder / "survey.gpkg")
    stacked = profile_figure(layers, title="Synthetic self-potential profiles")
    sources = source_figure(layers, "Sources of the synthetic self-potential")
    written = [
        save_figure(stacked, folder / "profiles.png"),
        save_figure(sources, folder / "sources.png"),
    ]
    for name in tracked(list(_FIGURES), "Drawing", progress):
        choices: dict[str, Any] = {
            "basemaps": ["geology.geojson", "faults.geojson"],
            **_FIGURES[name],
        }
        choices["basemaps"] = [folder / file for file in choices["basemaps"]]
        own = {key: frame for key, frame in layers.items() if key in LAYERS}
        figure = map_figure(
            folder / "survey.gpkg" if name == "self_potential.png" else own,
            colour_by="unit",
            basemap_opacity=0.7,
            title="Synthetic survey over a synthetic geological map",
            **choices,
        )
        written.append(save_figure(figure, folder / name))
    return written
