"""Report maps, checked by their pixels and texts."""

import geopandas
import numpy as np
import pytest
import rasterio
import shapely
from matplotlib.backends.backend_agg import FigureCanvasAgg
from pytest import approx

import mtgis

from support.earths import angle_between, station
from support.figures import arrow_ends, texts


def pixels(figure):
    canvas = FigureCanvasAgg(figure)
    canvas.draw()
    return np.asarray(canvas.buffer_rgba())[::-1, :, :3].astype(int)


def colour_at(figure, right, up):
    """Return the colour at a share of the first panel's width and height."""
    column, row = figure.axes[1].transAxes.transform((right, up)).astype(int)
    return tuple(pixels(figure)[row, column])


def lone_station(latitude, longitude, crs):
    site = station("S", latitude, longitude, periods=[1], tipper=[0.2, 0.2 * np.sqrt(3)])
    return mtgis.make_layers(mtgis.Survey([site]), options=mtgis.MapOptions(crs))


@pytest.mark.parametrize(
    ("ending", "start"), [("png", b"\x89PNG"), ("pdf", b"%PDF"), ("svg", b"<?xml")]
)
def test_file_types(sample_layers, tmp_path, ending, start):
    path = mtgis.save_figure(mtgis.map_figure(sample_layers), tmp_path / f"map.{ending}", dpi=50)
    assert path.read_bytes().startswith(start)


def test_panels_and_keys(sample_layers):
    figure = mtgis.map_figure(sample_layers, periods=[0.1, 10], depths=[1000], title="$5 & $6")
    assert texts(figure) >= {
        "(a) Period 0.1 s", "(b) Period 10 s", "(c) Depth 1 km below ground", "$5 & $6", "N",
        "Resistivity (Ω m)", "Induction arrows (Wiese)", "Conductivity stars", "Conductivity (S/m)",
    }  # fmt: skip


@pytest.mark.parametrize(("latitude", "longitude", "crs"), [(70, 23.9, "utm"), (-26, 27.9, 2052)])
def test_an_arrow_keeps_its_angle_to_north_on_the_page(latitude, longitude, crs):
    layers = lone_station(latitude, longitude, crs)
    figure = mtgis.map_figure(layers, layers="induction_arrows")
    tail, tip = arrow_ends(figure)[0]
    bearing = np.degrees(np.arctan2(*(tip - tail)))
    assert angle_between(bearing + layers["stations"].convergence_deg[0], 60, 360) < 0.1

    around = figure.axes[0]
    label = next(text for text in around.texts if text.get_text().startswith("real"))
    key = next(each for each in around.patches if len(each.get_xy()) == 8)
    length = np.ptp(around.transData.transform(key.get_xy())[:, 0])
    assert length / float(label.get_text().split()[1]) == approx(np.hypot(*tip - tail) / 0.4, 1e-3)


@pytest.mark.parametrize(("latitude", "longitude", "crs"), [(50, 11.8, "gk"), (-26, 27.9, 2052)])
def test_basemaps_in_another_crs_lie_in_place(tmp_path, latitude, longitude, crs):
    image = np.full((3, 200, 200), 255, np.uint8)
    image[1:, :100, 100:] = 0  # red to the north-east of the station
    corner = rasterio.Affine(0.001, 0, longitude - 0.1, 0, -0.001, latitude + 0.1)
    with rasterio.open(
        tmp_path / "map.tif", "w", "GTiff", 200, 200, 3, "EPSG:4326", corner, "uint8"
    ) as file:
        file.write(image)
    south_west = shapely.box(longitude - 1, latitude - 1, longitude, latitude)
    units = geopandas.GeoDataFrame({"rock": ["Gneiss"]}, geometry=[south_west], crs=4326)
    units.to_crs(3857).to_file(tmp_path / "units.shp")
    figure = mtgis.map_figure(
        lone_station(latitude, longitude, crs),
        layers="stations",
        basemaps=[tmp_path / "map.tif", tmp_path / "units.shp"],
        colour_by="rock",
        basemap_opacity=1,
    )
    white = (255, 255, 255)
    assert colour_at(figure, 0.53, 0.53) == (255, 0, 0)
    assert colour_at(figure, 0.47, 0.53) == colour_at(figure, 0.53, 0.47) == white
    assert colour_at(figure, 0.47, 0.47) != white
    assert "Gneiss" in texts(figure)


def test_the_nearest_period_is_drawn_with_a_warning(sample_layers):
    with pytest.warns(mtgis.MtgisWarning, match="no period of 2 s; drawing 1 s"):
        assert "Period 1 s" in texts(mtgis.map_figure(sample_layers, periods=[2]))


def test_an_extent(sample_layers):
    figure = mtgis.map_figure(sample_layers, extent=(4480000, 5550000, 4490000, 5565000))
    assert figure.axes[1].get_xlim() == (4480000, 4490000)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"periods": [5000]}, "no period near 5000 s"),
        ({"basemaps": ["absent.tif"]}, "absent.tif: no such file"),
        ({"basemaps": [__file__]}, "neither as a raster nor as a vector"),
        ({"extent": (0, 0, 1, 1)}, "no station is inside"),
        ({"layers": "stars", "periods": [1]}, "no layer to be drawn"),
    ],
)
def test_faults(sample_layers, options, cause):
    with pytest.raises(mtgis.MtgisError, match=cause):
        mtgis.map_figure(sample_layers, **options)


def test_layers_without_a_default_period_are_drawn_at_their_middle_one():
    site = station("S", 50, 12, periods=[1, 10, 100], tipper=[0.2, 0.1])
    layers = mtgis.make_layers(
        mtgis.Survey([site]), ["induction_arrows"], mtgis.MapOptions("gk", [1, 10, 100])
    )
    del layers["induction_arrows"].attrs["default_slice"]
    assert "Period 10 s" in texts(mtgis.map_figure(layers))
    with pytest.raises(mtgis.UsageError, match="a period must be a positive number, not -1"):
        mtgis.map_figure(layers, periods=[-1])
