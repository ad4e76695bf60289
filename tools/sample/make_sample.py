"""Make the synthetic survey and geological map of sample_project/: ``make sample``.

A bowl of graphitic rock lies under a gneiss massif. The stations are its 3D response with noise.
That response is stored; after a change to the model or the stations, give ``--solve``.
"""

import json
import shutil
import sys
import tempfile
from dataclasses import replace
from pathlib import Path

import geopandas
import numpy as np
import shapely
from pyproj import Transformer
from shapely import affinity

import mtgis
from mtgis.figures.demo import write_sample_layers
from mtgis.survey.formats.edi_writer import write_edi

CENTRE = np.array([4485000.0, 5558000.0])  # easting and northing in EPSG:31468
SEMI_AXES_M = np.array([15000.0, 8000.0])
STRIKE_DEG = 50.0
PERIODS = 10 ** np.linspace(-3, 3, 37)
NOISE, TIPPER_NOISE = 0.015, 0.008
FOLDER = Path(__file__).parents[2] / "sample_project"
RESPONSE = FOLDER / "model_response.dat"

TO_GEOGRAPHIC = Transformer.from_crs(31468, 4326, always_xy=True)
_ANGLE = np.radians(STRIKE_DEG)
#: Rows: the unit vectors along and across the massif, as easting and northing.
AXES = np.array([[np.sin(_ANGLE), np.cos(_ANGLE)], [np.cos(_ANGLE), -np.sin(_ANGLE)]])


def sites() -> mtgis.Survey:
    """Return two crossing profiles, A along the massif and B across it, and four outliers."""
    offsets = {f"A{i + 1:02d}": (4000.0 * (i - 5), 0.0) for i in range(11)}
    offsets |= {
        f"B{i + 1:02d}": (0.0, 4000.0 * j) for i, j in enumerate((-4, -3, -2, -1, 1, 2, 3, 4))
    }
    corners = ((-1, -1), (-1, 1), (1, -1), (1, 1))
    offsets |= {f"C{i + 1:02d}": (9000.0 * a, 7000.0 * b) for i, (a, b) in enumerate(corners)}
    scattered = np.random.default_rng(4).normal(list(offsets.values()), 200)
    longitudes, latitudes = TO_GEOGRAPHIC.transform(*np.round(CENTRE + scattered @ AXES).T)
    places = zip(offsets, latitudes, longitudes, strict=True)
    return mtgis.Survey(tuple(mtgis.Station(*place, PERIODS) for place in places))


def solve() -> None:
    """Write the response of the bowl model, which takes some minutes and the extra `forward`."""
    model = mtgis.fill_grid(mtgis.read_model(FOLDER / "model.toml"))
    mtgis.write_survey(mtgis.model_response(model, sites(), PERIODS), RESPONSE, "modem")


def survey() -> mtgis.Survey:
    """Return the stored response with seeded noise."""
    random, stations = np.random.default_rng(5), []
    for site, exact in zip(sites(), mtgis.read_survey(RESPONSE), strict=True):
        z, tipper = exact.impedance, exact.tipper
        error = NOISE * np.sqrt(np.abs(z[:, 0, 1] * z[:, 1, 0]))[:, None, None]
        noisy = {
            "impedance": z + error * (random.standard_normal((*z.shape, 2)) @ [1, 1j]),
            "tipper": tipper
            + TIPPER_NOISE * (random.standard_normal((*tipper.shape, 2)) @ [1, 1j]),
        }
        stations.append(replace(site, **noisy, impedance_error=error, tipper_error=TIPPER_NOISE))
    return mtgis.Survey(tuple(stations))


def with_faults(clean: mtgis.Survey) -> mtgis.Survey:
    """Return the stations as a field survey might give them."""
    periods, random = clean[0].periods, np.random.default_rng(1)
    factors = {name: np.ones((len(periods), 2, 2), complex) for name in clean.names}
    factors["A04"][[9, 18, 30], [0, 1, 0], [1, 0, 1]] = [1.7, 0.5 + 0.4j, 0.6]  # outliers
    factors["A05"][(periods > 0.9) & (periods < 5)] = 0.6  # a dead band, with ρa too low
    factors["A07"][:, 0] = 2  # static shift of Ex
    noisy = periods > 100
    factors["B05"][noisy] += 0.25 * (random.standard_normal((noisy.sum(), 2, 2, 2)) @ [1, 1j])
    return mtgis.Survey(
        tuple(replace(site, impedance=site.impedance * factors[site.name]) for site in clean)
    )


def write_features(path: Path, field: str, shapes: dict[str, shapely.Geometry]) -> None:
    """Write shapes, given along and across the massif, as GeoJSON."""

    def geographic(offsets: np.ndarray) -> np.ndarray:
        return np.round(np.column_stack(TO_GEOGRAPHIC.transform(*(CENTRE + offsets @ AXES).T)), 5)

    features = [
        {
            "type": "Feature",
            "properties": {field: name, "origin": "synthetic"},
            "geometry": shapely.transform(shape, geographic).__geo_interface__,
        }
        for name, shape in shapes.items()
    ]
    text = json.dumps({"type": "FeatureCollection", "features": features})
    path.write_text(text + "\n", encoding="utf-8")


def write_geology(folder: Path) -> None:
    """Write the geology, the faults and the bodies."""
    gneiss, rim = (
        affinity.scale(shapely.Point(0, 0).buffer(1), *(SEMI_AXES_M + margin))
        for margin in (-900, 900)
    )
    granite = affinity.scale(shapely.Point(5000, 19000).buffer(5000), 2.4, 1)
    country = shapely.Point(0, 0).buffer(45000, quad_segs=4)
    units = {
        "Gneiss": gneiss,
        "Graphitic schist": rim - gneiss,
        "Granite": granite,
        "Slate": country - rim - granite,
    }
    write_features(folder / "geology.geojson", "unit", units)
    faults = {
        "Western fault": shapely.LineString([(-24000, -30000), (-18000, -4000), (-19000, 30000)]),
        "Southern fault": shapely.LineString([(-18600, 12500), (2000, 10500), (34000, 11500)]),
    }
    write_features(folder / "faults.geojson", "name", faults)
    write_bodies(folder / "bodies.gpkg", rim, gneiss)


def write_bodies(path: Path, rim: shapely.Geometry, gneiss: shapely.Geometry) -> None:
    """Write the bowl: a conducting disc, and the gneiss set into its top."""
    rows = [("Graphitic bowl", 250, 2000, 2, 0), ("Gneiss", 0, 800, 800, 1)]
    columns = ["name", "top_m", "bottom_m", "resistivity", "priority"]
    outlines = shapely.transform([rim, gneiss], lambda offsets: np.round(CENTRE + offsets @ AXES))
    with tempfile.TemporaryDirectory() as scratch:
        _, empty = mtgis.write_new_model(survey(), Path(scratch, "model.toml"), crs="gk")
        frame = geopandas.GeoDataFrame(rows, columns=columns, geometry=outlines, crs=31468)
        frame.to_file(empty, layer="bodies", mode="a", promote_to_multi=True)
        shutil.copyfile(empty, path)


if __name__ == "__main__":
    write_geology(FOLDER)
    if "--solve" in sys.argv:
        solve()
    write_edi(survey(), FOLDER / "edi", "Synthetic data, made for the sample project of mtgis.")
    write_edi(with_faults(survey()), FOLDER / "raw", "Synthetic data, some with planted faults.")
    write_sample_layers(FOLDER)
