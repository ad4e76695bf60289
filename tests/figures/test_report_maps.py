"""What a map needs to go into a report, as far as it can be measured."""

import geopandas
import numpy as np
import pytest
import rasterio
import shapely
from matplotlib.colors import to_hex
from numpy.testing import assert_allclose
from pyproj import CRS

import mtgis

from support.earths import angle_between, half_space, station
from support.figures import arrow_ends, bar_numbers, name_boxes, shapes, words

PERIODS = [1, 10]


def survey_at(places_km, resistivity=100, tipper=(0.2, 0.1), ratio=30):
    """Return the layers of stations at km east and north of 0° N, 9° E."""
    rho = np.broadcast_to(resistivity, len(places_km))
    tippers = np.broadcast_to(tipper, (len(places_km), 2))
    sites = [
        station(
            f"S{n:02}",
            north / 110.574,
            9 + east / 111.32,
            PERIODS,
            impedance=half_space(rho[n] / ratio**0.5, rho[n] * ratio**0.5, 37 * n, periods=PERIODS),
            tipper=tippers[n],
        )
        for n, (east, north) in enumerate(places_km)
    ]
    return mtgis.make_layers(mtgis.Survey(sites))


GRID = [(10 * east, 10 * north) for east in range(5) for north in range(5)]
#: A wide grid, and through it a line that is too dense for the page.
CROWDED = [(2.5 * east, 2.5 * north) for east, north in GRID] + [
    (10 + 2 * n, 37) for n in range(40)
]


def pixels_of(figure, stations):
    return figure.axes[1].transData.transform(shapely.get_coordinates(stations.geometry))


@pytest.mark.parametrize("places", [GRID, CROWDED], ids=["grid", "crowded"])
def test_no_name_is_over_a_symbol_and_each_is_nearest_to_its_own(places):
    layers = survey_at(places)
    figure = mtgis.map_figure(layers, labels=True)
    ellipses, boxes = shapes(figure, "area"), name_boxes(figure)
    assert len(boxes) >= 25
    drawn = shapely.union_all([*ellipses, *shapes(figure, "arrow")])
    for name, box in boxes.items():
        assert not box.intersects(drawn), name
        assert shapely.distance(box, ellipses).argmin() == int(name[1:])
    assert shapely.union_all(list(boxes.values())).area == pytest.approx(
        sum(b.area for b in boxes.values())
    )


def test_crowded_symbols_move_apart_and_stay_readable():
    layers = survey_at(CROWDED)
    figure = mtgis.map_figure(layers)
    ellipses, mm = shapes(figure, "area"), figure.dpi / 25.4
    assert 2 * shapely.minimum_bounding_radius(ellipses).min() > 6 * mm
    assert shapely.union_all(ellipses).area > 0.99 * shapely.area(ellipses).sum()
    moves = np.hypot(
        *(
            shapely.get_coordinates(shapely.centroid(ellipses))
            - pixels_of(figure, layers["stations"])
        ).T
    )
    assert moves[:25].max() < 0.01 < np.median(moves[25:]) < moves.max() < 8 * mm
    assert "moved off its station" in words(figure)
    stored = layers["resistivity_ellipses"].query("period_s == 1").centroid.to_numpy()
    assert shapely.distance(stored, layers["stations"].geometry.to_numpy()).max() < 0.01


def test_a_key_shows_only_what_is_on_the_map():
    written = words(mtgis.map_figure(survey_at(GRID, ratio=2), arrow_parts="real"))
    assert "real:" in written
    assert not [
        part for part in ("imaginary", "negative", "moved", "cut", "10:1") if part in written
    ]
    assert "(EPSG:32632)" in written
    assert "away from conductors (Wiese). No edits were applied." in written


@pytest.mark.parametrize("periods", [[1], [1, 10]])
def test_nothing_around_the_map_covers_it_and_the_page_fits_a_journal(periods):
    figure = mtgis.map_figure(survey_at(GRID), periods=periods, title="A title")
    figure.draw_without_rendering()
    around, *panels = figure.axes
    for each in (*around.texts, *around.patches):
        box = each.get_window_extent()
        assert not any(box.overlaps(panel.bbox) for panel in panels), each
        assert figure.bbox.contains(*box.min) and figure.bbox.contains(*box.max), each
    assert np.all(figure.get_size_inches() * 25.4 <= [180.01, 235])


def test_the_range_is_round_and_ignores_a_wild_value():
    rho = np.append(np.geomspace(20, 2000, 24), 1e8)
    layers = survey_at(GRID, rho, ratio=1)
    assert bar_numbers(mtgis.map_figure(layers), "Resistivity (Ω m)") == [
        20,
        50,
        100,
        200,
        500,
        1000,
        2000,
    ]
    fixed = mtgis.map_figure(layers, colour_range=(1, 10000))
    assert bar_numbers(fixed, "Resistivity (Ω m)")[::8] == [1, 10000]
    red, *_, blue = _fills(fixed)
    assert red[0] > red[2] and blue[2] > blue[0]


def _fills(figure):
    return next(c for c in figure.axes[1].collections if c.get_gid() == "area").get_facecolor()


def test_any_column_gives_the_colours_and_is_kept_with_the_layers(command, tmp_path):
    layers = survey_at(GRID, np.geomspace(1, 1e4, 25), ratio=4)
    by_shape = mtgis.map_figure(layers, colour="anisotropy")
    assert len({to_hex(fill) for fill in _fills(by_shape)}) == 1
    mtgis.write_layers(layers, tmp_path / "a.gpkg")
    options = ["--colour", "beta_deg", "--range", "-6", "6", "--arrow-parts", "imag"]
    assert command("map", "a.gpkg", "-o", "b.gpkg", *options).status == 0
    figure = mtgis.map_figure(tmp_path / "b.gpkg")
    assert bar_numbers(figure, "Skew β (°)") == [-6, -4, -2, 0, 2, 4, 6]
    assert "real:" not in words(figure)
    outcome = command("map", "a.gpkg", "-o", "c.gpkg", "--colour", "skewness")
    assert (outcome.status, "phi_min_deg" in outcome.err) == (2, True)
    assert not (tmp_path / "c.gpkg").exists()


def test_a_wild_arrow_is_cut_and_a_far_station_sets_no_extent():
    tippers = np.array([[0.2, 0.0]] * 25 + [[0.2, 0]])
    tippers[12] = 0, 2.5
    layers = survey_at([*GRID, (600, 0)], tipper=tippers)
    with pytest.warns(mtgis.MtgisWarning, match="far from all other stations.*S25"):
        figure = mtgis.map_figure(layers, arrow_parts="real")
    assert np.ptp(figure.axes[1].get_xlim()) < 80_000
    assert "cut, as it is over" in words(figure)
    assert layers["induction_arrows"].magnitude.max() == pytest.approx(2.5)


def test_a_slanting_profile_is_turned_with_its_arrows_and_its_north():
    layers = survey_at([(30 * n, 40 * n) for n in range(12)], tipper=(0.3, 0))
    figure = mtgis.map_figure(layers, arrow_parts="real")
    assert figure.axes[1].bbox.height > 3 * figure.axes[1].bbox.width
    needle = next(
        each
        for each in figure.axes[0].patches
        if len(each.get_xy()) == 5 and not each.get_edgecolor()[3]
    )
    tip, _, tail = figure.axes[0].transData.transform(needle.get_xy()[:3])
    north = np.degrees(np.arctan2(*(tip - tail)))
    assert angle_between(north, -np.degrees(np.arctan2(3, 4)), 360) < 1
    for tail, tip in arrow_ends(figure):
        assert angle_between(np.degrees(np.arctan2(*(tip - tail))), north, 360) < 0.3
    assert "turned to fit the page" in words(figure)


def test_the_frame_has_degrees_where_they_are():
    layers = survey_at(GRID)
    figure = mtgis.map_figure(layers)
    ticks = {
        label.get_text(): label.get_position()
        for axes in figure.axes[1].child_axes
        for label in (*axes.get_xticklabels(), *axes.get_yticklabels())
    }
    assert ticks["9°00′E"][0] == pytest.approx(500_000, abs=5)
    assert ticks["0°10′N"][1] == pytest.approx(0.9996 * 110_574 / 6, abs=5)
    assert ticks["520 km E"][0] == pytest.approx(520_000)


def test_elevation_is_a_relief_that_is_lit_from_the_north_west(tmp_path):
    east, north = np.meshgrid(np.linspace(-1, 1, 100), np.linspace(1, -1, 100))
    place = rasterio.Affine(800, 0, 480_000, 0, -800, 60_000)
    with rasterio.open(
        tmp_path / "dem.tif", "w", "GTiff", 100, 100, 1, "EPSG:32632", place, "float32"
    ) as file:
        file.write(900 - 400 * np.hypot(east, north), 1)
    figure = mtgis.map_figure(survey_at(GRID), basemaps=tmp_path / "dem.tif")
    grey = figure.axes[1].images[0].get_array()[..., 0]
    low, high = len(grey) // 4, 3 * len(grey) // 4
    assert grey[low, low] > grey[low, high] + 0.1 > grey[high, high] + 0.2


def test_a_base_map_far_away_or_without_a_crs_is_named(tmp_path):
    line = geopandas.GeoDataFrame(geometry=[shapely.LineString([(9, 45), (9, 46)])], crs=4326)
    line.to_file(tmp_path / "far.shp")
    with pytest.warns(
        mtgis.MtgisWarning, match=r"far.shp has nothing.* 5000 km .*is its CRS right"
    ):
        mtgis.map_figure(survey_at(GRID), basemaps=tmp_path / "far.shp")
    (tmp_path / "far.prj").unlink()
    with pytest.raises(mtgis.DataError, match=r"far\.shp.*has no CRS"):
        mtgis.map_figure(survey_at(GRID), basemaps=tmp_path / "far.shp")


@pytest.fixture
def hill(tmp_path):
    """Slices in which the west stands 2500 m above the datum, and stations on both sides."""
    periods = np.geomspace(1e-3, 10, 33)
    z = half_space(100, periods=periods)
    sites = [
        station(name, 0.01, 9 + step, periods, impedance=z)
        for name, step in (("W", -0.03), ("E", 0.03))
    ]
    grid = mtgis.Grid(
        np.full(4, 3000.0),
        np.full(4, 3000.0),
        np.array([2500.0, 1000, 1000, 6000]),
        (-6000, -6000, -2500),
    )
    cells = np.ones((4, 4, 4)) * [100, 100, 3, 1000]
    cells[:, 2:, 0] = 1e12
    model = mtgis.GridModel(
        grid, cells, mtgis.Placement.turned(CRS(32632), np.array([500_000.0, 0]), 0), datum_m=400
    )
    return mtgis.make_layers(mtgis.Survey(sites)), mtgis.write_slices(model, tmp_path / "m.tif")[0]


def test_stars_are_brought_to_the_level_of_the_slice(hill):
    layers, slices = hill
    written = words(mtgis.map_figure(layers, depths=[2000], basemaps=slices))
    # 2000 m below the datum are 2000 m below the plain, and 4500 m below the hill.
    assert "Depth 2 km below the model's datum (400 m a.s.l.), stars at 2.2 km to 4.6 km" in written
    assert "Depth 2.2 km below ground" in words(mtgis.map_figure(layers, depths=[2000]))


def test_several_depths_give_a_sheet_of_slices_with_one_key(hill):
    figure = mtgis.map_figure(hill[1], depths=[-1000, 1500, 5000])
    air, low, high = (axes.images[0].get_array() for axes in figure.axes[1:])
    middle, west, east = len(air) // 2, air.shape[1] // 4, 3 * air.shape[1] // 4
    assert air[middle, east, 3] == 0 < air[middle, west, 3]
    assert (
        low[middle, west, 0] > low[middle, west, 2]
        and high[middle, west, 2] > high[middle, west, 0]
    )
    assert_allclose(
        np.array(bar_numbers(figure, "Resistivity (Ω m)"))[[0, -1]], [2, 1000], rtol=0.5
    )
    with pytest.raises(mtgis.DataError, match="no depth of 9000 m"):
        mtgis.map_figure(hill[1], depths=[9000])


def test_real_surveys_have_no_name_over_a_symbol(data):
    for source, period in (("kaapvaal", 500), ("cascadia/cascad_errfl5.dat", 100)):
        layers = mtgis.make_layers(mtgis.read_survey(data / source))
        figure = mtgis.map_figure(layers, periods=[period], labels=True)
        drawn, boxes = (
            shapely.union_all([*shapes(figure, "area"), *shapes(figure, "arrow")]),
            name_boxes(figure),
        )
        assert len(boxes) > 0.8 * len(layers["stations"])
        assert not any(box.intersects(drawn) for box in boxes.values())
        assert max(layers["stars"].attrs["offered"]) < 500_000
