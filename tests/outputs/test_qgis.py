"""Real QGIS, with no plugin, loads and renders what mtgis writes."""

import json
import os
import re
import shutil
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import geopandas
import numpy as np
import pytest
import shapely
import shapely.affinity
from matplotlib.colors import to_rgb
from matplotlib.image import imread
from numpy.testing import assert_allclose

import mtgis
from mtgis.cartography import palette
from mtgis.outputs.styles import feature_colours

from support.earths import ROOT, angle_between, half_space, station
from support.models import append, body, disc

PYTHON = os.environ.get("MTGIS_QGIS_PYTHON", "/usr/bin/python3")
GLYPHS = [name for name, layer in mtgis.LAYERS.items() if layer.axis and layer.default]


@pytest.fixture(scope="module")
def qgis(tmp_path_factory):
    """Render scenes of some layers; each scene of the report has its `image` as an array."""
    if not Path(PYTHON).exists() or subprocess.run([PYTHON, "-c", "import qgis.core"]).returncode:
        stop = pytest.fail if os.environ.get("MTGIS_REQUIRE_QGIS") else pytest.skip
        stop(f"{PYTHON} has no QGIS: apt install qgis python3-qgis, or set MTGIS_QGIS_PYTHON")

    def qgis(sources, scenes):
        folder = tmp_path_factory.mktemp("qgis")
        scenes = [{**scene, "image": str(folder / f"{n}.png")} for n, scene in enumerate(scenes)]
        job = folder / "job.json"
        job.write_text(json.dumps({"layers": list(map(str, sources)), "scenes": scenes}))
        process = subprocess.run(
            [PYTHON, ROOT / "tests/support/qgis_render.py", job],
            env=os.environ
            | {"QT_QPA_PLATFORM": "offscreen", "QGIS_CUSTOM_CONFIG_PATH": str(folder)},
            capture_output=True,
            text=True,
            timeout=300,
        )
        assert process.returncode == 0, process.stderr
        assert "Warning 1" not in process.stderr  # GDAL's, such as of a newer GeoPackage
        report = json.loads(process.stdout)
        assert report["log"] == []
        for scene, result in zip(scenes, report["scenes"], strict=True):
            assert result["errors"] == []
            result["image"] = imread(scene["image"])[..., :3]
        return report

    return qgis


def sources(layers, folder):
    (path,) = mtgis.write_layers(layers, folder / "Gelände 1.gpkg")
    return [f"{path}|layername={name}" for name in layers]


def faded(raster, value):
    """Return the colour that a raster's style names for a value, as it shows on white."""
    items = ElementTree.parse(raster.with_suffix(".qml")).iter("item")
    colour = next(item.get("color") for item in items if value <= float(item.get("value")))
    return 1 - palette.RASTER_OPACITY * (1 - np.array(to_rgb(colour)))


def has_colour(image, colour):
    return (np.abs(image - to_rgb(colour)).max(axis=2) < 0.1).any()


@pytest.mark.parametrize("ending", ["gpkg", "shp", "geojson"])
def test_every_layer_loads_with_its_style_and_renders(qgis, sample_layers, tmp_path, ending):
    names = list(sample_layers)
    if ending == "gpkg":
        files = sources(sample_layers, tmp_path)
    else:
        files = mtgis.write_layers(sample_layers, tmp_path / f"out.{ending}")
    report = qgis(files, [{"show": [names.index(name)]} for name in ("stations", *GLYPHS)])
    assert [layer["features"] for layer in report["layers"]] == list(
        map(len, sample_layers.values())
    )
    assert set(report["scenes"][0]["labels"]) == set(sample_layers["stations"].station)
    for name, scene in zip(GLYPHS, report["scenes"][1:], strict=True):
        layer, frame = mtgis.LAYERS[name], sample_layers[name]
        shown = frame[frame[layer.axis.column] == frame.attrs["default_slice"]]
        (drawn,) = scene["drawn"]
        assert len(drawn) == len(shown) > 0, name
        extras = {"moved off its station", "a ray that is cut"}
        assert all(len({*feature["legend"]} - extras) == 1 for feature in drawn)
        caption, *scales = sorted(scene["labels"])
        assert caption.startswith(
            f"{layer.axis.name.title()} {layer.axis.spoken(frame.attrs['default_slice'])}"
        )
        assert len(scales) == (layer.geometry == "LineString" and ending != "geojson")
        for colour in set(feature_colours(layer, shown)):
            assert has_colour(scene["image"], colour), (name, colour)


def test_project_variables_switch_the_period_the_depth_and_the_quality(
    qgis, sample_layers, tmp_path
):
    layers = {name: sample_layers[name] for name in ("phase_tensors", "stars", "induction_arrows")}
    settings = [
        {"mtgis_period": "10", "mtgis_depth": "1000"},
        {"mtgis_period": "0,12", "mtgis_depth": 9000},
        {"mtgis_period": "soon", "mtgis_max_error": "0.001"},
        {"mtgis_period": "soon"},
    ]
    scenes = qgis(sources(layers, tmp_path), [{"variables": v} for v in settings])["scenes"]
    slices = [
        [
            {round(row.get("period_s") or row["depth_m"], 6) for row in rows}
            for rows in scene["drawn"]
        ]
        for scene in scenes
    ]
    assert slices[:2] == [[{10}, {1000}, {10}], [{0.1}, {10000}, {0.1}]]
    assert slices[2][0] == slices[2][2] == set()
    assert slices[3][0] == {1}
    assert np.any(scenes[0]["image"] != scenes[1]["image"])


def test_the_legend_has_units_and_the_right_class(qgis, tmp_path):
    plain, over_90 = half_space(55, periods=[1]), half_space(55, periods=[1]) * np.exp(1j)
    sites = [
        station("A", periods=[1], impedance=plain),
        station("B", 50.2, 11.8, [1], impedance=over_90),
    ]
    names = "resistivity_ellipses,conductivity_ellipses,induction_arrows"
    report = qgis(sources(mtgis.make_layers(mtgis.Survey(sites), names), tmp_path), [{}])
    _, _, resistivity, conductivity = report["scenes"][0]["drawn"]
    assert resistivity[1]["legend"] == ["a negative axis"]
    for row, value, unit in ((resistivity[0], 55, "Ω m"), (conductivity[0], 1 / 55, "S/m")):
        low, high = map(float, row["legend"][0].removesuffix(unit).split(" – "))
        assert high / 2 <= low <= value < high
    assert "Induction arrows (Wiese)" in report["layers"][1]["legend"]


@pytest.mark.parametrize("crs", ["utm", "+proj=stere +lat_0=50 +lon_0=12 +datum=WGS84"])
def test_the_caption_names_the_period_in_any_crs(qgis, tmp_path, crs):
    options = mtgis.MapOptions(crs, periods=[0.25])
    layers = mtgis.make_layers(mtgis.Survey([station()]), "phase_tensors", options)
    report = qgis(sources(layers, tmp_path), [{}, {"crs": "EPSG:3857"}])
    assert all("Period 0.25 s" in scene["labels"] for scene in report["scenes"])


def test_the_arrowhead_is_at_the_tip(qgis, tmp_path):
    site = station("A", 0, 9, [1], tipper=[0.1 * np.sqrt(3), 0.1])
    options = mtgis.MapOptions(arrow_length_m=3000)
    layers = mtgis.make_layers(mtgis.Survey([site]), "induction_arrows", options)
    scene = {"show": [1], "extent": [499000, -1000, 501000, 1000], "size": [400, 400]}
    image = qgis(sources(layers, tmp_path), [scene])["scenes"][0]["image"]
    row, column = np.nonzero(image[:, 150:].max(axis=2) < 0.4)  # beside the caption
    east, north = column + 0.5 - 50, 200 - row - 0.5
    assert angle_between(np.degrees(np.arctan2(east.mean(), north.mean())), 30, 360) < 1
    distance = np.hypot(east, north)  # 600 m are 120 pixels
    assert 115 < distance.max() < 121
    assert np.sum(distance > 110) > 1.3 * np.sum(distance < 10)


def test_slices_grid_lines_and_bodies(qgis, tmp_path):
    path, bodies = mtgis.write_new_model(mtgis.Survey([station("A", 0, 9)]), tmp_path / "m.toml")
    for layer, shape, more in (
        ("bodies", disc(900, 500000, 0), {}),
        ("faults", shapely.LineString([(501e3, -2e3), (501e3, 2e3)]), {"width_m": 9}),
    ):
        frame = geopandas.GeoDataFrame([body(shape, 900, 2000, 1, name="K", **more)], crs=32632)
        append(frame, bodies, layer)
    filled = mtgis.fill_grid(mtgis.read_model(path, {"background.0.resistivity": 100}))
    slices, _, conductance, _, lines = mtgis.write_slices(filled, tmp_path / "m.tif")
    files = [slices, conductance, lines, f"{bodies}|layername=bodies", f"{bodies}|layername=faults"]
    extent = [496000, -4000, 504000, 4000]
    scenes = qgis(files, [{"show": [n], "extent": extent, "size": [99, 99]} for n in range(5)])[
        "scenes"
    ]

    image = scenes[0]["image"]
    assert_allclose(image[49, 49], faded(slices, 1), atol=0.01)
    assert_allclose(image[5, 5], faded(slices, 100), atol=0.01)
    assert has_colour(scenes[1]["image"], faded(conductance, 1100 + 89))
    assert sum(row["legend"] == ["border"] for row in scenes[2]["drawn"][0]) == 4
    for scene in scenes[3:]:
        assert [row["legend"] for row in scene["drawn"][0]] == [["1 – 3 Ω m"]]


def test_self_potential_layers(qgis, tmp_path):
    tables = (ROOT / "sample_project/sp" / name for name in ("steps.csv", "nodes.csv"))
    result = mtgis.map_self_potential(mtgis.read_self_potential(*tables, crs="gk"))
    path, raster, _ = mtgis.write_self_potential(result, tmp_path / "sp.gpkg")
    names = [name for name in result.layers if name != "sp_loops"]
    files = [raster, *(f"{path}|layername={name}" for name in names)]
    scene = {"extent": [4489000, 5550900, 4491200, 5552900]}
    whole, alone = qgis(files, [scene, scene | {"show": [0]}])["scenes"]
    assert [len(rows) for rows in whole["drawn"][1:]] == [
        len(result.layers[name]) for name in names
    ]
    assert {"W1", "200 mV"} <= set(whole["labels"])
    assert any(re.fullmatch(r"32\.\d° ± 1°", label) for label in whole["labels"])
    assert has_colour(alone["image"], faded(raster, -1000))


def test_east_tennant_over_its_maps(qgis, data, tmp_path):
    layers = mtgis.make_layers(mtgis.read_survey(data / "east_tennant/edi"))
    maps = [
        data / "east_tennant/maps" / n for n in ("ET_gravity.tif", "NT_Fault_2500K_polyline.shp")
    ]
    scene = {"show": [0, 1, 5, 4, 2], "variables": {"mtgis_period": 10}}
    report = qgis([*maps, *sources(layers, tmp_path)], [scene])
    assert all(layer["valid"] for layer in report["layers"])
    assert len(report["scenes"][0]["drawn"][2]) == 131


def test_a_written_project_opens_after_a_move_over_its_maps(qgis, command, tmp_path):
    sample = ROOT / "sample_project"
    maps = [
        word
        for name in ("geology.geojson", "model.tif", "faults.geojson")
        for word in ("--basemap", sample / name)
    ]
    arguments = [
        "map",
        sample / "edi",
        "-o",
        "out/Süd & 1.gpkg",
        "--crs",
        "gk",
        "--periods",
        "1",
        "--project",
        *maps,
    ]
    assert command(*arguments).status == 0
    moved = shutil.move(tmp_path / "out", tmp_path / "elsewhere")
    report = qgis([moved / "Süd & 1.qgz"], [{}])
    assert [layer["valid"] for layer in report["layers"]] == [True] * 6
    (layout,) = report["layouts"]
    assert layout["layers"] == [
        "Stations",
        "Induction arrows",
        "Resistivity ellipses",
        "faults",
        "model",
        "geology",
    ]
    assert layout["title"].startswith("Period 1 s, depth")
    assert 15 < layout["bar_mm"] < 60
    stations = mtgis.read_layers(moved / "Süd & 1.gpkg", ["stations"])["stations"]
    assert (
        0.6
        < shapely.box(*stations.total_bounds).intersection(shapely.box(*layout["extent"])).length
        / shapely.box(*layout["extent"]).length
        < 1
    )
    assert any(label.startswith("arrow of") for label in report["scenes"][0]["labels"])


def test_the_arrow_in_the_corner_is_as_long_as_one_of_that_size(qgis, tmp_path):
    site = station("A", 0, 9, [1], tipper=[0, 0.5])
    layers = mtgis.make_layers(
        mtgis.Survey([site]), "induction_arrows", mtgis.MapOptions(arrow_length_m=2000)
    )
    scene = {"show": [1], "extent": [498000, -2000, 502000, 2000], "size": [400, 400]}
    (scene,) = qgis(sources(layers, tmp_path), [scene])["scenes"]
    assert "arrow of 0.2 (Wiese)" in scene["labels"]
    is_dark = scene["image"].max(axis=2) < 0.6
    longest = [
        np.diff(np.flatnonzero(~rows), axis=0).max()
        for rows in (is_dark[:150].ravel(), is_dark[150:].ravel())
    ]
    assert longest == pytest.approx([40, 100], abs=6)  # 2000 m at 10 m a pixel, times 0.2 and 0.5


@pytest.mark.parametrize(("rows", "size", "pixels"), [(9, 1, 1200), (9, 1.5, 1200), (2, 1, 600)])
def test_no_name_lies_on_another_stations_ellipse(qgis, tmp_path, rows, size, pixels):
    plain = half_space(100, periods=[1])
    places = [(north, east) for north in range(rows) for east in range(9)] + [
        (1.1, 2.2),
        (0.9, 2.1),
    ]
    sites = [
        station(f"S{number}", 50 + 0.02 * north, 9 + 0.03 * east, [1], impedance=plain)
        for number, (north, east) in enumerate(places)
    ]
    layers = mtgis.make_layers(mtgis.Survey(sites), "resistivity_ellipses")
    layers = dict(reversed(layers.items()))
    scene = {"variables": {"mtgis_scale": str(size)}, "size": [pixels, pixels]}
    (scene,) = qgis(sources(layers, tmp_path), [scene])["scenes"]
    boxes = dict(zip(scene["labels"], scene["boxes"], strict=True))
    named = boxes.keys() & set(layers["stations"]["station"])
    assert len(named) > 0.7 * len(sites)
    assert layers["resistivity_ellipses"]["drawn_dx"].any()
    for row in layers["resistivity_ellipses"].itertuples():
        shape = shapely.affinity.scale(row.geometry, *[size * row.drawn_scale] * 2)
        shape = shapely.affinity.translate(shape, row.drawn_dx, row.drawn_dy)
        for name in named - {row.station}:
            box = shapely.box(*boxes[name])
            assert shape.intersection(box).area < 0.05 * box.area, (name, row.station)
