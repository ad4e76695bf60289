"""Bodies on the grid, by cell centre and by mean conductivity, and the report on them."""

import warnings

import geopandas
import numpy as np
import pytest
import rasterio
import shapely
from numpy.testing import assert_allclose
from pyproj import Transformer
from pytest import approx
from scipy import ndimage

import mtgis
from mtgis.model.coverage import covered_areas

from support.earths import station
from support.models import CENTRE, anomalous_conductance, body, box, disc, lamellae, write_dem

METHODS = pytest.mark.parametrize("method", ["centre", "average"])
GROWING = "{ first = 100, count = 30, growth = 1.2 }"


def cells(model, resistivity=1):
    return np.argwhere(np.isclose(model.resistivity, resistivity)).tolist()


@METHODS
@pytest.mark.parametrize("rotation", [0, 30, -115])
def test_the_reference_model_cell_for_cell(data, filled, method, rotation):
    path = data.parent / "reference/two_bodies.rho"
    lines = path.read_text().splitlines()
    north, east, depth = (str(list(map(int, line.split()))) for line in lines[2:5])
    values = np.array(" ".join(lines[5:-2]).split(), float)
    expected = values.reshape(30, 40, 48).T[::-1]
    model = filled(
        body(box(0, 10e3, -6e3, -2e3) | box(6e3, 10e3, -2e3, 6e3), 500, 3000, 5),
        body(box(-10e3, -4e3, 0, 6e3), 1000, 5000, 1000),
        method=method, rotation=rotation, north_m=north, east_m=east, depth_m=depth,
    )  # fmt: skip
    assert_allclose(model.resistivity, expected, 1e-8)
    assert_allclose(mtgis.read_grid(path).resistivity, expected)


@METHODS
@pytest.mark.parametrize("rotation", [0, 30])
def test_one_cell(filled, method, rotation):
    marked = body(box(3000, 4000, -4000, -3000), 500, 1000)
    with warnings.catch_warnings(action="error", category=mtgis.MtgisWarning):
        model = filled(marked, method=method, rotation=rotation)
    assert cells(model) == [[9, 1, 1]]
    assert len(cells(model, 100)) == 12 * 10 * 8 - 1
    assert list(model.report.iloc[0])[1:6] == approx([1, 5e8, 5e8, 500, 500])


@pytest.mark.parametrize("grid", [(1000, 31, 29), (500, 80, 75)], ids=["coarse", "fine"])
def test_schneiders_bowl_keeps_its_conductance(filled, grid):
    cell, north, east = grid
    axes = {
        f"{name}_m": f"{{ cell = {cell}, count = {count}, padding = 9, growth = 1.2 }}"
        for name, count in (("north", north), ("east", east))
    }
    floor = body(disc(10000), 4000, 6000, 0.3, name="floor")
    wall = body(disc(10000) - disc(9000), 500, 4000, 0.3, name="wall")
    model = filled(floor, wall, method="average", background=1e6, depth_m=GROWING, **axes)
    assert model.grid.shape == {1000: (49, 47, 30), 500: (98, 93, 30)}[cell]
    conductance = anomalous_conductance(model, 1e6)
    assert conductance[north // 2 + 9, east // 2 + 9] == approx(6667, abs=0.5)
    volume = disc(10000).area * 5500 - disc(9000).area * 3500
    assert np.sum(conductance * model.grid.column_areas) == approx(volume / 0.3, rel=1e-6)
    assert model.report.gridded_conductance_s[0] == approx(6667, abs=0.5)
    assert model.report.drawn_conductance_s[0] == approx(6667, abs=0.5)


@pytest.mark.parametrize(("method", "cell"), [("centre", 250), ("average", 250), ("average", 1000)])
@pytest.mark.parametrize("turn", [0, 30])
def test_weckmanns_ring_stays_connected(filled, method, cell, turn):
    outer, inner = (
        shapely.affinity.rotate(box(-half, half, -half, half), turn) for half in (3100, 2600)
    )
    axis = f"{{ cell = {cell}, count = {12000 // cell} }}"
    with warnings.catch_warnings(
        action="error" if cell == 250 else "ignore", category=mtgis.MtgisWarning
    ):
        model = filled(
            body(outer, 300, 3000, 1), body(inner, 300, 3000, 1000),
            method=method, background=1000, north_m=axis, east_m=axis, depth_m=[300, 2700, 900],
        )  # fmt: skip
    ring = model.resistivity[:, :, 1] < 100
    assert ndimage.label(ring)[1] == 1
    assert ndimage.label(~ring, np.ones((3, 3)))[1] == 2  # no gap, not even at a corner
    volume = (6200**2 - 5200**2) * 2700
    assert model.report.drawn_volume_m3[0] == approx(volume)
    if method == "average":
        total = np.sum(anomalous_conductance(model, 1000) * cell**2)
        assert total == approx(volume * 0.999)


def test_a_body_thinner_than_a_cell(filled):
    sheet = body(box(-2000, 2000, -2000, 2000), 520, 530, 0.1, name="sheet")
    with pytest.warns(mtgis.MtgisWarning, match="sheet: vanished"):
        assert filled(sheet).report.cells[0] == 0
    assert anomalous_conductance(filled(sheet, method="average"))[6, 5] == approx(100 - 0.1)


@METHODS
def test_priority_and_then_feature_order(filled, method):
    square = box(0, 1000, 0, 1000)
    bodies = [body(square, 0, 500, 1, priority=2), body(square, 0, 1500, 2, priority=None)]
    model = filled(*bodies, body(square, 1000, 2000, 3, priority=0), method=method)
    assert model.resistivity[6, 5, :5] == approx([1, 2, 3, 3, 100])


@METHODS
def test_holes_multipolygons_and_layers(filled, method):
    shape = (box(0, 3000, 0, 3000) - box(1000, 2000, 1000, 2000)) | box(-6000, -5000, -5000, -4000)
    background = "[{ top_m = 0, resistivity = 100 }, { top_m = 1000, resistivity = 10 }]"
    model = filled(body(shape, 0, 500), method=method, background=background)
    assert len(cells(model)) == 9
    assert model.resistivity[7, 6, :3] == approx([100, 100, 10])
    assert model.resistivity[0, 0, 0] == approx(1)


def test_neighbours_share_no_centre_and_leave_no_gap(filled):
    halves = (
        body(box(-500, 2500, -500, 500), 250, 750, 1),
        body(box(-500, 2500, 500, 1500), 250, 750, 2),
    )
    model = filled(*halves, rotation=30)
    assert len(cells(model, 1)) == len(cells(model, 2)) == 3


def test_covered_areas_agree_with_shapelys_intersections():
    random = np.random.default_rng(7)
    grid = mtgis.Grid(random.uniform(1, 3, 9), random.uniform(1, 3, 7), [1])
    blobs = [shapely.multipoints(random.normal(0, 5, (12, 2))).buffer(2.5) for _ in range(10)]
    x, y, _ = grid.edges
    on_lines = shapely.box(x[2], y[0], x[5], y[3])
    polygons = shapely.get_parts(
        [*blobs, on_lines, disc(40) - disc(3), disc(1, 50), disc(1, 0, 50)]
    )
    boxes = shapely.box(x[:-1, None], y[:-1], x[1:, None], y[1:]).ravel()
    expected = shapely.area(shapely.intersection(boxes[:, None], polygons))
    assert_allclose(covered_areas(polygons, grid).toarray(), expected, atol=1e-6)


def test_the_mean_is_that_of_a_finer_grid_filled_by_centres(model_file):
    random = np.random.default_rng(8)
    bodies = [
        body(disc(random.uniform(600, 1500), *random.normal(0, 700, 2)), top, top + 900, rho)
        for top, rho in zip(random.uniform(0, 900, 6), random.uniform(10, 50, 6), strict=True)
    ]
    bodies[2] |= {"dip_deg": 50, "dip_azimuth_deg": 200}
    bodies[4] |= lamellae(20, 25, 110, 330)
    axes = {"north_m": [1000] * 3, "east_m": [700, 1000, 1300], "depth_m": [500, 700, 900]}
    model = mtgis.read_model(model_file(*bodies, **axes))
    fine = 1 / mtgis.fill_grid(model, "centre", refine=50).resistivity
    expected = fine.reshape(3, 50, 3, 50, 3, 50).mean(axis=(1, 3, 5))
    assert_allclose(1 / mtgis.fill_grid(model, "average").resistivity, expected, rtol=0.025)


@METHODS
@pytest.mark.parametrize("rotation", [0, 30])
def test_a_body_dips_towards_its_true_azimuth(filled, method, rotation):
    # On the edge of the zone, grid north is 1.1° east of true north.
    centre, convergence = (4600000, 5560000), 1.075
    dyke = body(disc(1500), 0, 4000, dip_deg=60, dip_azimuth_deg=120)
    axis = "{ cell = 100, count = 100 }"
    model = filled(dyke, method=method, rotation=rotation, centre=centre, north_m=axis, east_m=axis)
    weights = 1 / model.resistivity[:, :, -1] - 0.01
    x, y = (np.average(model.grid.centres[n], weights=weights.sum(axis=1 - n)) for n in (0, 1))
    assert np.degrees(np.arctan2(y, x)) + rotation + convergence == approx(120, abs=0.15)
    assert np.hypot(x, y) == approx(3750 / np.tan(np.radians(60)), rel=0.005)
    assert model.report.drawn_volume_m3[0] == approx(disc(1500).area * 4000)


def test_a_line_with_a_width_is_a_fault(filled):
    trace = shapely.LineString([(-3000, 500), (3000, 500)])
    model = filled(body(trace, 0, 500, 0.5, width_m=20), method="average")
    conductance = anomalous_conductance(model)
    assert conductance[6, 2:8] == approx([500 * 0.02 * 1.99] * 6)
    assert np.sum(conductance > 1e-9) == 6


def test_a_thin_dipping_fault_stays_in_one_piece(filled):
    trace = shapely.LineString([(-3000, -2100), (2000, -900)])
    fault = body(trace, 0, 4000, width_m=30, dip_deg=50, dip_azimuth_deg=350)
    report = filled(fault, method="average").report
    assert report.remarks[0] == ""
    assert report.gridded_volume_m3[0] == approx(trace.length * 30 * 4000)


@METHODS
@pytest.mark.parametrize("in_background", [False, True])
def test_lamellae_run_along_their_true_azimuth(filled, method, in_background):
    keys = lamellae(2, 15, 1000, 3000)
    axis = "{ cell = 200, count = 150 }"
    options = {"method": method, "rotation": 40, "north_m": axis, "east_m": axis}
    if in_background:
        entries = ", ".join(f"{key} = {value}" for key, value in keys.items())
        model = filled(background=f"[{{ top_m = 0, resistivity = 300, {entries} }}]", **options)
    else:
        model = filled(body(box(-15e3, 15e3, -15e3, 15e3), 0, 2000, 300, **keys), **options)
        mean = 2000 * (1 / 3 / 2 + 2 / 3 / 300)
        assert model.report.drawn_conductance_s[0] == approx(mean)
        assert model.report.gridded_conductance_s[0] == approx(mean, rel=0.02)
    x, y = np.meshgrid(*model.grid.centres[:2], indexing="ij")
    wave = np.exp(2j * np.pi * (x * np.sin(np.radians(25)) + y * np.cos(np.radians(25))) / 3000)
    sigma = 1 / model.resistivity[:, :, 0]
    first_harmonic = (1 / 2 - 1 / 300) * np.sin(np.pi / 3) / np.pi
    assert abs(np.mean(sigma * wave)) == approx(first_harmonic, rel=0.02)


def test_lamellae_finer_than_the_grid_keep_their_mean(filled):
    fine = body(box(-2000, 2000, -2000, 2000), 0, 500, 300, name="schist", **lamellae(2, 15, 1, 4))
    with pytest.warns(mtgis.MtgisWarning, match="schist: the lamellae are finer"):
        model = filled(fine, method="average")
    assert 1 / model.resistivity[6, 5, 0] == approx(0.25 / 2 + 0.75 / 300, rel=1e-4)


DIAGONAL = shapely.LineString([(-3000, -3000), (3000, 3000)])
STEEP = shapely.LineString([(-1400, -5000), (1400, 5000)])


@pytest.mark.parametrize(
    ("drawn", "remark", "message"),
    [
        (body(disc(900, 20000)), "outside", "outside the grid"),
        (body(disc(900), 5000, 6000), "outside", "outside the grid"),
        (body(disc(1900, 5000)), "partly outside", "cut off"),
        (body(DIAGONAL, width_m=300), "corners", "touch only at corners"),
        (body(STEEP, width_m=300), "in pieces", "falls apart"),
        (body(box(0, 1000, 0, 1000), dip_deg=26.6, dip_azimuth_deg=0), "corners", "corners"),
        (body(disc(900, -4000, 4000), priority=-1), "hidden", "vanished, as later"),
    ],
)
def test_warnings(filled, drawn, remark, message):
    with pytest.warns(mtgis.MtgisWarning, match=f"A: .*{message}"):
        report = filled(drawn | {"name": "A"}, body(box(3000, 5000, -5000, -3000))).report
    assert report.remarks[0] == remark


@pytest.fixture
def coast(tmp_path):
    """A raster in degrees: sea 750 m deep in the west, a plain at 0, and a hill of 1000 m."""
    longitude, latitude = Transformer.from_crs(31468, 4326, always_xy=True).transform(*CENTRE)
    east = (np.arange(400) - 199.5) * 0.0005 * 71400
    heights = np.select([east < -2000, east > 3000], [-750, 1000], 0) * np.ones((400, 1))
    heights[:110] = -9999  # no data in the northernmost row of cells
    corner = rasterio.Affine(0.0005, 0, longitude - 0.1, 0, -0.0005, latitude + 0.1)
    with rasterio.open(
        tmp_path / "dem.tif", "w", "GTiff", 400, 400, 1, "EPSG:4326", corner, "int16", -9999
    ) as raster:
        raster.write(heights.astype("int16"), 1)
    return '[topography]\nelevation = "dem.tif"\n'


@METHODS
def test_air_and_sea(filled, coast, method):
    with pytest.warns(mtgis.MtgisWarning, match="lacks 10 of 120 columns"):
        model = filled(body(box(0, 1000, -5000, 5000), -5000, 0), method=method, more=coast)
    assert list(model.grid.edges[2][:4]) == [-1000, -500, 0, 500]
    half_sea = {"centre": 100, "average": 1 / (0.5 / 0.3 + 0.5 / 100)}[method]
    assert model.resistivity[11, 0, :5] == approx([1e17, 1e17, 0.3, half_sea, 100])
    assert model.resistivity[11, 5, :3] == approx([1e17, 1e17, 100])
    assert model.resistivity[11, 9, :3] == approx([100, 100, 100])
    assert cells(model) == [[6, j, k] for j in (8, 9) for k in (0, 1)]  # only inside the hill
    assert model.report.cells[0] == 4


def test_a_datum_and_dry_land_below_sea_level(filled, coast):
    model = filled(more=coast + "datum_m = -750\nsea = false\nlayer_m = 250")
    assert model.grid.edges[2][0] == -1750
    assert list(model.air[0, [0, 5, 9]].sum(axis=1)) == [7, 4, 0]
    assert not model.sea.any()


def test_modem_gets_the_ground_and_the_masks(filled, coast, tmp_path):
    to_degrees = Transformer.from_crs(31468, 4326).transform
    sites = [station(f"S{e}", *to_degrees(CENTRE[1], CENTRE[0] + e)) for e in (-4500, 500, 4500)]
    mtgis.write_grid(filled(more=coast), tmp_path / "m.rho", "modem", survey=mtgis.Survey(sites))
    rows = [line.split() for line in (tmp_path / "m_data.dat").read_text().splitlines()[8:]]
    depths = {row[1]: float(row[6]) for row in rows if len(row) == 11}
    assert depths == {"S-4500": 500, "S500": 0, "S4500": -1000}
    lines = [line for line in (tmp_path / "m.cov").read_text().splitlines()[16:] if line]
    assert lines[0] == "12 10 10"
    blocks = {lines[n]: lines[n + 1].replace(" ", "") for n in range(6, len(lines), 13)}
    assert blocks == {"1 2": "0000000011", "3 3": "9991111111", "4 10": "1111111111"}


@pytest.mark.parametrize("method", ["centre", "average"])
def test_an_outcrop_follows_the_ground(filled, tmp_path, method):
    write_dem(tmp_path / "dem.tif", lambda east, _: np.clip(600 + 0.05 * east, 300, 900))
    grid = {
        "depth_m": "{ first = 50, count = 20, growth = 1 }",
        "more": '[topography]\nelevation = "dem.tif"',
    }
    cover = body(box(-2000, 2000, -4000, 4000), 0, 200, 10, name="Cover")
    with pytest.warns(
        mtgis.MtgisWarning, match="Cover: top_m 0 is the datum.*depth_from to ground"
    ):
        filled(cover, method=method, **grid)
    with warnings.catch_warnings(action="error", category=mtgis.MtgisWarning):
        model = filled(cover | {"depth_from": "Ground"}, method=method, **grid)
    below = np.arange(model.grid.shape[2]) - model.ground[:, :, None]
    assert np.ptp(model.ground) > 6
    assert np.array_equal(
        np.isclose(model.resistivity, 10)[4:8, 1:9], ((below >= 0) & (below < 4))[4:8, 1:9]
    )
    (row,) = model.report.itertuples()
    assert (row.gridded_volume_m3, row.gridded_conductance_s) == pytest.approx((6.4e9, 20))


def test_bodies_of_one_priority_that_overlap_are_named(filled):
    conductor = body(box(0, 2000, 0, 2000), 0, 500, 1, name="Shale")
    granite = body(box(-1000, 3000, 500, 3000), 0, 1000, 1000, name="Granite")
    with pytest.warns(mtgis.MtgisWarning, match="Shale loses 1.5 km³, 75 % to Granite.*priority"):
        assert (
            "loses 75 % to Granite"
            in filled(conductor, granite, method="average").report.remarks[0]
        )
    with warnings.catch_warnings(action="error", category=mtgis.MtgisWarning):
        filled(conductor, granite | {"priority": 1}, method="average")


def test_hamersleys_units_crop_out_at_the_ground(data, write):
    folder = data / "hamersley"
    units = geopandas.read_file(folder / "geology.geojson")
    centre = units.total_bounds.reshape(2, 2).mean(axis=0).round().tolist()
    path = write(
        "m.toml",
        f"""crs = "EPSG:28350"
bodies = "b.gpkg"
background = [{{ top_m = 0, resistivity = 1000 }}]
topography = {{ elevation = "{(folder / "dtm_rp.tif").as_posix()}", datum_m = 300 }}
[grid]
centre = {centre}
north_m = {{ cell = 1000, count = 44 }}
east_m = {{ cell = 1000, count = 44 }}
depth_m = {{ first = 100, count = 6, growth = 1 }}
""",
    )
    values = {"top_m": 0, "bottom_m": 200, "resistivity": 10 + units.index, "depth_from": "ground"}
    units[["geometry"]].assign(**values).to_file(path.with_name("b.gpkg"))
    model = mtgis.fill_grid(mtgis.read_model(path))
    below = np.arange(model.grid.shape[2]) - model.ground[:, :, None]
    assert np.array_equal(model.resistivity < 100, (below >= 0) & (below < 2))
    assert not model.report.remarks.str.contains("loses").any()
