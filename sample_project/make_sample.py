"""Make the synthetic survey and geological map of this folder: ``make sample``.

A bowl of graphitic rock lies under a gneiss massif. Each station gets the exact response of the
layers beneath it, which conduct best along the bowl's rim, and a tipper that points away from
the bowl. That imitates a survey; it is not a 3D solution.
"""

import json
import shutil
import tempfile
from pathlib import Path

import geopandas
import numpy as np
import shapely
from pyproj import Transformer
from shapely import affinity

import mtgis
from mtgis.demo import write_sample_layers
from mtgis.formats.edi_writer import write_edi

CENTRE = np.array([4485000.0, 5558000.0])  # easting and northing in EPSG:31468
SEMI_AXES_M = np.array([15000.0, 8000.0])
STRIKE_DEG = 50.0
PERIODS = 10 ** np.linspace(-3, 3, 37)
NOISE = 0.015
MU0 = 4e-7 * np.pi

TO_GEOGRAPHIC = Transformer.from_crs(31468, 4326, always_xy=True)
_ANGLE = np.radians(STRIKE_DEG)
#: Rows: the unit vectors along and across the massif, as easting and northing.
AXES = np.array([[np.sin(_ANGLE), np.cos(_ANGLE)], [np.cos(_ANGLE), -np.sin(_ANGLE)]])


def layered_impedance(resistivities: list[float], thicknesses: list[float]) -> np.ndarray:
    """Return Zxy of a layered earth in (mV/km)/nT, by Wait's recursion."""
    induction = 2j * np.pi / PERIODS * MU0
    impedance = np.sqrt(induction * resistivities[-1])
    for resistivity, thickness in zip(resistivities[-2::-1], thicknesses[::-1], strict=True):
        own = np.sqrt(induction * resistivity)
        damping = np.tanh(own / resistivity * thickness)
        impedance = own * (impedance + own * damping) / (own + impedance * damping)
    return impedance / (1000 * MU0)


def station(name: str, offset: np.ndarray, random: np.random.Generator) -> mtgis.Station:
    """Return the station at this offset, along and across the massif, from its centre."""
    radius = np.hypot(*offset / SEMI_AXES_M)  # 1 on the rim
    east, north = offset / SEMI_AXES_M**2 @ AXES
    outward = np.arctan2(east, north)
    rim = np.exp(-(((radius - 1) / 0.35) ** 2))
    conductor = 2 * 150 ** (1 / (1 + np.exp((1.15 - radius) * 9)))
    cover = 250 + 600 * max(1 - radius**2, 0)

    impedance = np.zeros((len(PERIODS), 2, 2), dtype=complex)
    for row, sign, anisotropy in ((0, 1, 1 + 1.5 * rim), (1, -1, 1 / (1 + 0.4 * rim))):
        resistivities = [800, conductor * anisotropy, 1000, 60]
        impedance[:, row, 1 - row] = sign * layered_impedance(resistivities, [cover, 1200, 17000])
    impedance = mtgis.rotated_impedance(impedance, -np.degrees(outward))

    frequency = 2j / PERIODS
    response = frequency / (1 + frequency) / (1 + frequency / 80)
    size = 0.4 * radius**2 / (1 + radius**4) * 2
    tipper = np.outer(size * response, [np.cos(outward), np.sin(outward)])

    error = NOISE * np.sqrt(np.abs(impedance[:, 0, 1] * impedance[:, 1, 0]))[:, None, None]
    impedance += error * (random.standard_normal((len(PERIODS), 2, 2, 2)) @ [1, 1j])
    tipper += 0.008 * (random.standard_normal((len(PERIODS), 2, 2)) @ [1, 1j])
    longitude, latitude = TO_GEOGRAPHIC.transform(*np.round(CENTRE + offset @ AXES))
    return mtgis.Station(name, latitude, longitude, PERIODS, impedance, error, tipper, 0.008)


def survey() -> mtgis.Survey:
    """Return two crossing profiles, A along the massif and B across it, and four outliers."""
    random = np.random.default_rng(4)
    offsets = {f"A{i + 1:02d}": (4000.0 * (i - 5), 0.0) for i in range(11)}
    offsets |= {
        f"B{i + 1:02d}": (0.0, 4000.0 * j) for i, j in enumerate((-4, -3, -2, -1, 1, 2, 3, 4))
    }
    corners = ((-1, -1), (-1, 1), (1, -1), (1, 1))
    offsets |= {f"C{i + 1:02d}": (9000.0 * a, 7000.0 * b) for i, (a, b) in enumerate(corners)}
    return mtgis.Survey(
        tuple(
            station(name, np.array(offset) + random.normal(0, 200, 2), random)
            for name, offset in offsets.items()
        )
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


def write_sample(folder: Path) -> None:
    """Write the EDI files, the geology, the faults and the bodies."""
    write_edi(survey(), folder / "edi", "Synthetic data, made for the sample project of mtgis.")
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
    write_sample(Path(__file__).parent)
    write_sample_layers(Path(__file__).parent)
