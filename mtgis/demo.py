"""The demonstration: the synthetic sample survey, mapped and drawn."""

import shutil
from pathlib import Path
from typing import Any

from mtgis.errors import OutputError
from mtgis.figures.maps import map_figure, save_figure
from mtgis.figures.stacked_profiles import profile_figure
from mtgis.files import PathLike, bundled, staged
from mtgis.inputs.reading import read_survey
from mtgis.layers.building import make_layers
from mtgis.layers.options import MapOptions
from mtgis.outputs.layers import write_layers
from mtgis.progress import Progress, tracked
from mtgis.selfpotential.layers import (
    SelfPotentialOptions,
    map_self_potential,
    write_self_potential,
)
from mtgis.selfpotential.reading import read_self_potential

_FIGURES: dict[str, dict[str, Any]] = {
    "ellipses_and_arrows.png": {"periods": [1]},
    "phase_tensors.png": {
        "periods": [0.01, 0.1, 1, 10],
        "layers": "phase_tensors,induction_arrows",
    },
    "stars.png": {"depths": [215, 464, 1000, 21544]},
    "self_potential.png": {"layers": "sp", "basemaps": ["geology.geojson"]},
}


def write_demo(folder: PathLike, progress: Progress | None = None) -> list[Path]:
    """Copy the sample project into a folder, and add its GeoPackage and pictures.

    A file of the sample that the user has changed there is never overwritten.
    """
    folder, sample = Path(folder), bundled("sample_project")
    copies = {
        original: folder / original.relative_to(sample)
        for pattern in ("README.md", "*.geojson", "edi/*.edi", "sp/*.csv")
        for original in sorted(sample.glob(pattern))
    }
    for original, copy in copies.items():
        if copy.exists() and (not copy.is_file() or copy.read_bytes() != original.read_bytes()):
            raise OutputError(f"{copy} is not the sample's own; choose another folder")
    for original, copy in copies.items():
        with staged(copy.parent) as scratch:
            shutil.copyfile(original, scratch / copy.name)

    survey = read_survey([copy for copy in copies.values() if copy.suffix == ".edi"], strict=True)
    layers = make_layers(survey, options=MapOptions(crs="gk"), progress=progress)
    written = write_layers(layers, folder / "survey.gpkg", progress)
    tables = (folder / "sp" / name for name in ("steps.csv", "nodes.csv"))
    options = SelfPotentialOptions(wiggles="strike", stretch=3)
    near = map_self_potential(read_self_potential(*tables, crs="gk"), options)
    written += write_self_potential(near, folder / "survey.gpkg", progress)[1:2]
    stacked = profile_figure(layers | near.layers, title="Synthetic self-potential profiles")
    written.append(save_figure(stacked, folder / "profiles.png"))
    for name in tracked(list(_FIGURES), "Drawing", progress):
        choices: dict[str, Any] = {"basemaps": ["geology.geojson", "faults.geojson"]} | _FIGURES[
            name
        ]
        choices["basemaps"] = [folder / file for file in choices["basemaps"]]
        figure = map_figure(
            layers | near.layers if name == "self_potential.png" else layers,
            colour_by="unit",
            basemap_opacity=0.7,
            title="Synthetic survey over a synthetic geological map",
            **choices,
        )
        written.append(save_figure(figure, folder / name))
    return written
