"""The figures of a station and of a line, judged by what their axes hold."""

import re
from dataclasses import replace

import geopandas
import numpy as np
import pytest
import shapely
from matplotlib.collections import EllipseCollection, QuadMesh
from numpy.testing import assert_allclose

import mtgis

from support.earths import ROOT, half_space, station

EDI = ROOT / "sample_project/edi"
#: Along the equator, 0.01° or 1113.2 m apart, and one that is 11 km off that line.
LINE = mtgis.Survey(
    [
        station(f"S{n}", 0, 9 + n / 100, impedance=half_space(10**n, 4 * 10**n, 30))
        for n in (2, 0, 1, 3)
    ]
)
ASIDE = mtgis.Survey([*LINE, station("far", 0.1, 9.01)])


def curves(figure):
    """Return the points of a one-panel figure by their labels."""
    return {each.get_label(): each.lines[0].get_xydata() for each in figure.axes[0].containers}


def panel(site, name, **options):
    return mtgis.station_figure(mtgis.Survey([site]), panels=name, **options)


def drawn(axes, kind):
    return next(each for each in axes.collections if isinstance(each, kind))


def test_curves_in_a_turned_frame():
    site = station(impedance=half_space(10, 100, 30), tipper=[0.3**0.5, 0.1**0.5])
    found = curves(panel(site, "resistivity", rotation_deg=30))
    assert_allclose([found["xy"][:, 1], found["yx"][:, 1]], [[10] * 5, [100] * 5])
    found = curves(panel(site, "tipper", rotation_deg=30))
    assert_allclose([found["Re Tx"][0, 1], found["Re Ty"][0, 1]], [0.4**0.5, 0], atol=1e-12)


def test_the_depth_transforms_of_a_half_space():
    site = station(periods=[10], impedance=half_space(100, periods=[10]))
    assert_allclose(curves(panel(site, "rho_star"))["yx"], [[100, 7957.7]], rtol=1e-5)
    assert_allclose(curves(panel(site, "bostick"))["xy"], [[100, 7957.7 * 2**0.5]], rtol=1e-5)


def test_phases_over_90_stay_visible():
    figure = panel(station(impedance=half_space(10) * np.exp(1j * np.radians(150))), "phase")
    assert_allclose([points[:, 1] for points in curves(figure).values()], 195)
    assert figure.axes[0].get_ylim()[1] > 195


def test_the_rose_counts_clockwise_from_north_in_all_quadrants():
    (axes,) = panel(station(impedance=half_space(10, 100, 35)), "rose").axes
    angle, count = axes.patches[0].get_xy().T
    assert set(np.degrees(angle[count == 5]).round() % 90) == {30, 33, 37, 40}
    assert (axes.get_theta_direction(), axes.get_theta_offset()) == (-1, pytest.approx(np.pi / 2))


def test_a_stars_longest_ray_is_along_the_best_conduction():
    (axes, _) = panel(station(impedance=half_space(10, 100, 30)), "stars").axes
    wedges = np.array([path.vertices[:3] for path in axes.collections[0].get_paths()])
    east, north = (wedges[:, 1:].mean(axis=1) - wedges[:, 0]).T
    longest = np.hypot(east, north).argmax()
    assert np.degrees(np.arctan2(east, north))[longest] % 180 == pytest.approx(30)


@pytest.mark.parametrize(
    "values",
    [
        {"impedance": np.nan},
        {"tipper": np.nan, "impedance": half_space(10), "impedance_error": np.nan},
        {"impedance": 0},
    ],
)
def test_what_is_missing_is_said(values, tmp_path):
    with pytest.warns(mtgis.MtgisNotice, match="nothing for the panel"):
        figure = mtgis.station_figure(mtgis.Survey([station("$a^$", **values)]))
    assert mtgis.save_figure(figure, tmp_path / "p.png", 40).stat().st_size


def test_a_fitted_line_orders_the_stations_eastward():
    figure = mtgis.section_figure(LINE, panels="rho_xy", rotation_deg=30)
    mesh = drawn(figure.axes[0], QuadMesh)
    assert_allclose(mesh.get_array()[3, ::2], [1, 10, 100, 1000])
    assert_allclose(
        mesh.get_coordinates()[0, :, 0].reshape(4, 2).mean(axis=1), 1.1132 * np.arange(4), atol=1e-3
    )
    assert "towards 90°" in figure.get_suptitle()


def test_a_line_from_a_file_sets_direction_and_members(tmp_path):
    line = shapely.LineString([(9.04, 0), (8.99, 0)])
    geopandas.GeoDataFrame(geometry=[line], crs=4326).to_crs(32632).to_file(tmp_path / "line.shp")
    for given in (tmp_path / "line.shp", line, line.wkt):
        figure = mtgis.section_figure(ASIDE, line=given, panels="rho_det")
        assert_allclose(drawn(figure.axes[0], QuadMesh).get_array()[3, ::2], [2000, 200, 20, 2])
        assert "towards 270°" in figure.get_suptitle()


def test_ellipses_lie_at_their_bostick_depth_with_north_up():
    shapes = drawn(mtgis.section_figure(LINE, panels="ellipses").axes[0], EllipseCollection)
    depth_km = np.sqrt(2 * 0.1 / (8e-7 * np.pi**2)) / 1000
    assert_allclose(shapes.get_offsets()[0], [0, depth_km], atol=1e-9)
    assert_allclose(shapes._angles, np.radians(90 - 120))


def test_the_cut_shows_the_bowl_where_the_line_crosses_it():
    model = mtgis.fill_grid(mtgis.read_model(ROOT / "sample_project/model.toml"))
    survey = mtgis.read_survey(sorted(EDI.glob("B*")))
    mesh = drawn(mtgis.section_figure(survey, panels="model", model=model).axes[0], QuadMesh)
    distance = mesh.get_coordinates()[0, 1:, 0][mesh.get_array()[10] < 4]
    assert_allclose(distance[[0, -1]], [16 - 8.9, 16 + 8.9], atol=0.8)


@pytest.mark.parametrize(
    ("arguments", "status", "words"),
    [
        (["plot", "--station", "A10", "--undistort"], 0, ""),
        (["plot"], 0, ""),
        (["plot", "--panels", "phase"], 2, "choose a --station from A01"),
        (["plot", "--station", "Z"], 2, "no station 'Z'"),
        (["plot", "--station", "A01", "--panels", "x"], 2, "no panel 'x'"),
        (["plot", "--station", "A01", "--rotate", "nan"], 2, "from -360 to 360"),
        (
            ["section", "--width", "1500", "--model", ROOT / "sample_project/model.toml"],
            0,
            "11 stations of 23",
        ),
        (["plot", "--all-stations"], 2, "must end in .pdf"),
        (["section"], 0, "cover an area"),
        (["section", "--panels", "residual_rho_xy"], 2, "need --modelled"),
        (["section", "--panels", "nonsense"], 2, "the columns are rho_xy"),
        (["section", "--panels", "model"], 2, "needs --model"),
        (["section", "--line", "LINESTRING (0 0, 0.1 0)"], 1, "give a larger --width"),
        (["section", "--line", "LINESTRING (4480000 5550000, 4490000 5560000)"], 2, "longitude"),
        (["section", "--line", "LINESTRING (1"], 2, "must read like"),
        (["section", "--line", ROOT / "sample_project/geology.geojson"], 1, "holds no line"),
    ],
)
def test_the_commands(command, tmp_path, arguments, status, words):
    outcome = command(*arguments, "-o", "f.png", "--dpi", 40, EDI)
    assert (outcome.status, words in outcome.err) == (status, True), outcome.err
    assert (tmp_path / "f.png").exists() == (status == 0)


def test_every_layer_can_be_drawn_on_a_map():
    shifts = [mtgis.Edit("*", "shift", "ex", value=2)]
    layers = mtgis.make_layers(mtgis.read_survey(sorted(EDI.glob("C*")), edits=shifts), "all")
    for name, kind in mtgis.LAYERS.items():
        if kind.is_glyph and not kind.default:
            keys, axes = mtgis.map_figure(
                layers, layers=name, periods=[3.1623] if kind.axis else []
            ).axes
            assert sum(len(each.get_paths()) for each in axes.collections) >= 4, name
            assert kind.title in [text.get_text() for text in keys.texts]
            assert any("band 1 – 10 s" in text.get_text() for text in keys.texts) == kind.banded


def values_of(axes):
    return drawn(axes, QuadMesh).get_array()[3, ::2]


def test_phase_tensors_along_a_line_are_coloured_by_any_column():
    z = half_space(10) * np.exp(1j * np.radians([[0, 15], [-15, 0]]))  # phases of 60 and 30°
    line = mtgis.Survey([station(f"S{n}", 0, 9 + n / 100, impedance=z) for n in range(3)])
    for colour, value in ((None, 0), ("phi_min_deg", 30), ("phi_max_deg", 60)):
        axes = mtgis.section_figure(line, panels="phase_tensors", colour=colour).axes[0]
        shapes = drawn(axes, EllipseCollection)
        assert_allclose(shapes.get_array(), value, atol=1e-9)
    # The phase tensor is long along the magnetic field of the higher phase: east.
    assert_allclose(np.sin(shapes._angles), 0, atol=1e-9)
    assert_allclose(shapes._widths / shapes._heights, 3)


def test_any_column_observed_modelled_and_residual():
    turned = 0.5 * np.exp(-1j * np.radians(10))
    model = mtgis.Survey([replace(each, impedance=each.impedance * turned) for each in LINE])
    panels = (
        "rho_xy,modelled_rho_xy,residual_rho_xy,residual_phase_xy,conductivity_ellipses.sigma_max"
    )
    figure = mtgis.section_figure(LINE, panels=panels, modelled=model, rotation_deg=30)
    found = [values_of(axes) for axes in figure.axes[::2]]
    rho = 10.0 ** np.arange(4)
    assert_allclose(found, [rho, rho / 4, [4] * 4, [10] * 4, 1 / rho])


def test_latorracas_skew_is_the_twist_of_the_electric_field():
    turn = np.radians(12)
    twist = np.array([[np.cos(turn), -np.sin(turn)], [np.sin(turn), np.cos(turn)]])
    line = mtgis.Survey([replace(each, impedance=twist @ each.impedance) for each in LINE])
    assert_allclose(
        np.abs(values_of(mtgis.section_figure(line, panels="latorraca_skew").axes[0])), 12
    )


def test_a_cut_through_slices_is_that_of_their_grid_and_states_its_exaggeration():
    survey = mtgis.read_survey(sorted(EDI.glob("B*")))
    figure = mtgis.section_figure(
        survey, panels="model", model=EDI.parent / "model.tif", depth_m=4000
    )
    axes = figure.axes[0]
    mesh = drawn(axes, QuadMesh)
    distance = mesh.get_coordinates()[0, 1:, 0][mesh.get_array()[10] < 4]
    assert_allclose(distance[[0, -1]], [16 - 8.9, 16 + 8.9], atol=0.8)
    across, down = np.abs(np.diff(axes.transData.transform([[0, 0], [1, 1]]), axis=0))[0]
    assert float(axes.get_title("left").split()[-1]) == pytest.approx(down / across, rel=0.05)


def test_the_diagonal_of_a_turned_tensor():
    """At 45° from the strike, |Zxx| = |Zyy| is half the difference of the two modes."""
    found = curves(panel(station(impedance=half_space(25, 100, 45)), "diagonal"))
    assert_allclose([found["xx"][:, 1], found["yy"][:, 1]], (10 - 5) ** 2 / 4)


def test_the_invariant_and_its_1d_model():
    figure = panel(station(impedance=half_space(25, 100, 20)), "invariant")
    assert_allclose(curves(figure)["Berdichevsky"][:, 1], (10 + 5) ** 2 / 4)
    assert_allclose(figure.axes[0].lines[-1].get_ydata(), (10 + 5) ** 2 / 4, rtol=0.01)


def test_twist_and_shear_by_period():
    twist, shear = np.tan(np.radians([10, 20]))
    regional = half_space(10, 100) * np.exp(1j * np.radians([[0, 15], [-15, 0]]))
    z = np.array([[1, -twist], [twist, 1]]) @ np.array([[1, shear], [shear, 1]]) @ regional
    lines = panel(station(impedance=z), "twist_shear").axes[0].lines
    assert_allclose(
        [lines[0].get_ydata(), np.abs(lines[1].get_ydata())], [[10] * 5, [20] * 5], atol=0.1
    )


def test_haucks_plane_of_a_split_layered_earth():
    """Zxy = 1.2 z and Zyx = -0.8 z give B0 = 0.2, and A0 = C0 = 0."""
    axes = panel(station(impedance=half_space(100) * [[0, 1.2], [0.8, 0]]), "hauck").axes[0]
    found = {line.get_label(): line.get_xydata() for line in axes.lines}
    assert_allclose(
        [found["A0"][0], found["B0"][0], found["C0"][0]], [[0, 0], [0.2, 0], [0, 0]], atol=1e-12
    )


def test_one_pdf_has_a_page_for_each_station(tmp_path):
    path = mtgis.write_station_figures(LINE, tmp_path / "all.pdf", panels="phase", modelled=LINE)
    assert len(re.findall(rb"/Type /Page\b", path.read_bytes())) == 4
