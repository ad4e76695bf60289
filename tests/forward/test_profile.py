"""2D responses against analytic earths, the thin sheet, and other programs' tables."""

import numpy as np
import pandas
import pytest
import shapely
from numpy.testing import assert_allclose
from pytest import approx

import mtgis
from mtgis.forward.profile.conforming import conforming_cells
from mtgis.forward.profile.design import mesh_for
from mtgis.forward.profile.fields import tensor_response
from mtgis.forward.profile.modes import mode_response

from support.earths import ROOT, half_space
from support.profiles import block, layer, row_errors, solved

HILL = [(-1000, 0), (-225, 450), (225, 450), (1000, 0)]


def weckmann(outcrop, outcrop_deg, layer_deg):
    layers = [layer(0, 1000), layer(14, (10, 100, 10), (layer_deg, 0, 0)), layer(32, 100)]
    bodies = [block(-5, 5, 0, 14, outcrop, (outcrop_deg, 0, 0)), block(-5, 5, 32, 52, 20)]
    return [*layers, layer(52, 50), *bodies]


EARTHS = {
    "aniso_outcrop": weckmann((10, 100, 10), 45, 135),
    "aniso_weckmann": mtgis.read_profile(ROOT / "examples/weckmann.toml").earth.blocks,
    "aniso_dip": [layer(0, 300), block(-2, 2, 1, 5, (200, 5, 200), (0, 30, 0))],
    "aniso_general": [layer(0, 300), block(-2, 2, 1, 5, (5, 200, 50), (30, 50, 20))],
    "aniso_layers": [
        layer(0, (30, 300, 100), (25, 40, 15)),
        layer(2, (5, 200, 50), (110, 20, 60)),
        layer(7, (100, 20, 100), (70, 0, 0)),
    ],
    "commemi_2d1": [layer(0, 100), block(-0.5, 0.5, 0.25, 2.25, 0.5)],
    "hill": [layer(0, 100)],
    "hill_fe": [layer(0, 100)],
}


def table_of(data, name):
    table = pandas.read_csv(data.parent / f"reference/two_d/{name}.csv")
    table = table.assign(y_m=table.get("y_m", 0.0))
    if "frequency_hz" in table:
        table["period_s"] = 1 / table["frequency_hz"]
    return table.sort_values(["y_m", "period_s"])


def element(table, name):
    if f"rho_{name}" in table:
        size = np.sqrt(5 * table[f"rho_{name}"] / table["period_s"])
        return (size * np.exp(1j * np.radians(table[f"phase_{name}"]))).to_numpy()
    return np.zeros(len(table)) + table.get(f"{name}_re", 0) + 1j * table.get(f"{name}_im", 0)


@pytest.mark.parametrize("name", EARTHS)
def test_the_reference_tables_on_the_default_mesh(data, name):
    table = table_of(data, name)
    places = table["y_m"].unique(), table["period_s"].unique()
    z, tipper = solved(EARTHS[name], *places, ground=HILL * name.startswith("hill"))
    xx, xy, yx, yy, te, tm, tx, ty = (
        element(table, part) for part in ("zxx", "zxy", "zyx", "zyy", "te", "tm", "tx", "ty")
    )
    wanted = np.column_stack([xx, xy + te, yx - tm, yy]).reshape(z.shape)
    assert row_errors(z, wanted).max() < 0.02
    if name != "hill":  # which has no tipper
        assert np.abs(tipper.reshape(-1, 2) - np.column_stack([tx, ty])).max() < 0.01


def test_a_dipole_along_the_hills_slope(data):
    table = table_of(data, "hill_fe").dropna(subset="rho_tm_slope")
    places = table["y_m"].unique(), table["period_s"].unique()
    z, _ = solved(EARTHS["hill"], *places, ground=HILL, e_along_slope=True)
    assert_allclose(-z[..., 1, 0].ravel(), element(table, "tm_slope"), rtol=0.02)


def test_modems_model_of_coprod2_has_modems_response(data, write):
    """ModEM's air costs it up to 3 % in TE. A station between two cells has no one TM."""
    cells = pandas.read_csv(data.parent / "reference/two_d/coprod2_modem_model.csv")
    sizes = cells["width_m"][:76], cells["height_m"][::76], [0], cells["resistivity_ohm_m"]
    path = write("m.rho", "76 45\n" + "\n".join(" ".join(map(str, part)) for part in sizes) + "\n")
    stations = data / "coprod2/coprod2_modem.dat"
    response = mtgis.write_profile_response(
        path, path.with_suffix(".dat"), stations=stations, periods=[1.778]
    )
    table = pandas.read_csv(data.parent / "reference/two_d/coprod2_modem_response.csv")
    table = table[np.isclose(table["period_s"], 1.778, 1e-3) & (table["y_m"] % 4000 > 0)]
    for row in table.itertuples():
        found = response[row.station].impedance[0].flat[1 + (row.component == "yx")]
        assert found == approx(complex(row.z_re, row.z_im), rel=0.03)


def test_the_angles_are_pek_and_verners():
    sigma = layer(0, (5, 200, 50), (30, 50, 20)).sigma
    wanted = [0.103811, 0.086810, 0.039654, 0.096605, 0.027335, 0.024583]
    assert_allclose(sigma[np.triu_indices(3)], wanted, atol=1e-6)


def test_anisotropic_layers_have_schmuckers_impedance():
    blocks = [layer(0, (10, 200, 50), (30, 0, 0)), layer(2, (300, 20, 20), (100, 0, 0))]
    layers = [mtgis.AnisotropicLayer(0, 10, 200, 30), mtgis.AnisotropicLayer(2000, 300, 20, 100)]
    (z,), tipper = solved(blocks, [0], [0.001, 1, 1000])
    assert row_errors(z, mtgis.anisotropic_impedance(layers, [0.001, 1, 1000])).max() < 0.003
    assert np.abs(tipper).max() < 1e-4


def test_a_shallow_graben_is_a_thin_sheet():
    """Its 20 m hold 200 S, and the rock beside it 0.2 S."""
    distances = [-9000, -3000, 0, 7000]
    sheet = mtgis.ThinSheet([mtgis.AnisotropicLayer(0, 100)], [-5000, 5000], [0, 200, 0])
    wanted = mtgis.thin_sheet_response(sheet, np.array(distances), [60])
    z, tipper = solved([layer(0, 100), block(-5, 5, 0, 0.02, 0.1)], distances, [60])
    assert row_errors(z, wanted[0]).max() < 0.03
    assert_allclose(tipper, wanted[1], atol=0.01)


def test_a_long_slope_is_a_tilted_half_space():
    """H and E lie along the ground: Hz = slope Hy, and each level part is less by the cosine."""
    slope, ground = 0.5, [(-40_000, 20_000), (40_000, -20_000)]
    ((z,),), ((tipper,),) = solved([layer(0, 10)], [0], [0.001], ground)
    wanted, cosine = half_space(10, periods=[0.001])[0], 1 / np.hypot(1, slope)
    assert row_errors(z, wanted * [[1 / cosine], [cosine]]).max() < 0.005
    assert_allclose(tipper, (0, slope), atol=0.005)


def test_a_dipping_outcrop_needs_no_finer_mesh():
    dyke = shapely.Polygon([(-300, 0), (300, 0), (3300, 3000), (2700, 3000)])
    blocks = [layer(0, 300), mtgis.Block(dyke, (5, 5, 50), (20, 45, 0))]
    usual, fine = (solved(blocks, [-1500, 0, 800, 2500], [1], refine=n) for n in (1, 2))
    assert row_errors(usual[0], fine[0]).max() < 0.02
    assert_allclose(usual[1], fine[1], atol=0.01)
    assert usual[1][0, 0, 1].real < 0 < usual[1][-1, 0, 1].real  # away from the conductor


def test_a_thin_dipping_conductor_stays_connected():
    """Only its conductance counts: 30 m of 1 ohm m are 10 m of a third of that."""
    found = []
    for width, resistivity in ((60, 1), (20, 1 / 3)):
        ends = [
            (-width / 2, 200),
            (width / 2, 200),
            (5000 + width / 2, 3000),
            (5000 - width / 2, 3000),
        ]
        blocks = [layer(0, 300), mtgis.Block(shapely.Polygon(ends), resistivity)]
        found.append(solved(blocks, [-1500, 800, 2500], [1])[0])
    assert row_errors(*found).max() < 0.02
    assert abs(found[0][1, 0, 1, 0]) < 0.6 * abs(half_space(300, periods=[1])[0, 1, 0])


def test_cells_fill_the_mesh_and_each_block():
    """The blocks cross each other, a layer and the hill's flank."""
    random = np.random.default_rng(3)
    for _ in range(5):
        shapes = [
            shapely.MultiPoint(random.uniform(-1500, 1500, (7, 2))).convex_hull for _ in range(3)
        ]
        blocks = [layer(0, 100), layer(-0.2, 50), *map(mtgis.Block, shapes, (1, 2, 3))]
        earth = mtgis.BlockEarth(blocks, HILL)
        mesh = mesh_for(earth, np.array([0.0]), [0.01], refine=0.3)
        nodes, places = conforming_cells(mesh, earth.contacts)
        areas = shapely.area(shapely.polygons(places[nodes]))
        assert areas.sum() == approx(shapely.area(shapely.polygons(mesh.corners)).sum(), 1e-12)
        sigma = earth.sigma_at(*places[nodes].mean(axis=1).T)[:, 0, 0]
        rest = shapely.Polygon([(-9e3, 0), *((y, -z) for y, z in HILL), (9e3, 0), (0, 9e4)])
        for shape, resistivity in zip(shapes[::-1], (3, 2, 1), strict=True):
            own = areas[np.isclose(sigma, 1 / resistivity)].sum()
            assert own == approx(shape.intersection(rest).area, abs=20)
            rest = rest.difference(shape)


@pytest.fixture(scope="module")
def rough():
    """A mesh under a hill, random resistivities, and stations between its nodes too."""
    mesh = mesh_for(mtgis.BlockEarth([layer(0, 100)], HILL), np.array([0.0]), [0.1], refine=0.3)
    resistivity = 100 * np.exp(np.random.default_rng(1).normal(size=mesh.shape))
    return mesh, resistivity, np.array([-1400, -610, 0, 800.0]), np.array([0.001, 0.1])


def test_the_modes_are_the_tensors(rough):
    mesh, resistivity, stations, periods = rough
    values, _ = mode_response(*rough, np.zeros((2, 3, 4), bool))
    for (te, tm, ty), period in zip(values, periods, strict=True):
        z, tipper = tensor_response(
            mesh, mesh.cells, np.eye(3) / resistivity.reshape(-1, 1, 1), stations, period
        )
        found = np.exp(te), -np.exp(tm), ty
        assert_allclose(found, (z[:, 0, 1], z[:, 1, 0], tipper[:, 1]), rtol=1e-4, atol=1e-5)


def test_the_derivatives_are_the_finite_differences(rough):
    mesh, resistivity, *places = rough
    random = np.random.default_rng(2)
    wanted = random.random((2, 3, 4)) < 0.8
    _, derivatives = mode_response(*rough, wanted)
    top = np.zeros(mesh.shape)
    top[0] = 1
    for direction in (random.normal(size=mesh.shape), top):
        up, down = (
            mode_response(mesh, resistivity * np.exp(step * direction), *places, wanted)[0]
            for step in (1e-5, -1e-5)
        )
        found = [rows @ direction.ravel()[: rows.shape[1]] for rows in derivatives]
        assert_allclose(np.concatenate(found), (up - down)[wanted] / 2e-5, atol=1e-6)
