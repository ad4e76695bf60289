"""Grid formats, checked by their stated layouts and by other people's readers."""

import re

import discretize
import geopandas
import meshio
import numpy as np
import pytest
import rasterio
from numpy.testing import assert_allclose
from pytest import approx

import mtgis

from support.models import CENTRE, body, box, on_map

TEXT_FORMATS = ["modem", "mackie", "mackie-codes", "winglink"]
NORTH, EAST, DEPTH = [3000, 1000, 1000, 1000, 2000], [2000, 1000, 500, 500], [100, 200, 400]
#: The marked cell is the fourth from the south, the second from the west, and in the second layer.
MARKED = body(box(1000, 2000, 0, 1000), 100, 300)


@pytest.fixture
def export(filled, tmp_path):
    def export(format, name="grid.txt", rotation=0):
        model = filled(MARKED, rotation=rotation, north_m=NORTH, east_m=EAST, depth_m=DEPTH)
        return mtgis.write_grid(model, tmp_path / name, format)[0]

    return export


def rows_of(path):
    return [line.split() for line in path.read_text().splitlines() if line.strip()]


def marked_places(rows, value):
    return np.argwhere(np.isclose(np.array(rows, float), value, atol=1e-6)).tolist()


def test_modem(export):
    _, counts, *rows, corner, rotation = rows_of(export("modem", rotation=30))
    assert counts == ["5", "4", "3", "0", "LOGE"]
    assert [list(map(int, row)) for row in rows[:3]] == [NORTH, EAST, DEPTH]
    assert marked_places(rows[3:], np.log(1)) == [[4 + 1, 1]]  # second from the north
    assert len(marked_places(rows[3:], np.log(100))) == 59
    assert (corner, rotation) == (["-4000", "-2000", "0"], ["30"])


def test_mackie(export):
    counts, *rows = rows_of(export("mackie"))
    assert (counts[:3], counts[4]) == (["5", "4", "3"], "VALUES")
    assert [rows[n] for n in (3, 8, 13)] == [["1"], ["2"], ["3"]]
    assert marked_places(rows[9:13], 1) == [[1, 3]]  # fourth from the south
    assert rows[-3:] == [["1", "1"], ["-4", "-2", "0"], ["0"]]


def test_mackie_codes(export):
    counts, *rows, table = rows_of(export("mackie-codes"))
    assert counts == ["5", "4", "3"]
    layer = np.array(table, float)[np.array(rows[9:13], int)]
    assert marked_places(layer, 1) == [[1, 3]]
    assert len(marked_places(layer, 100)) == 19


def test_winglink(export):
    counts, *rows = rows_of(export("winglink"))
    assert counts[:3] == ["4", "5", "3"]
    assert [list(map(int, row)) for row in rows[:2]] == [EAST, NORTH[::-1]]
    assert marked_places(rows[10:15], 1) == [[1, 1]]  # second from the north, and from the west
    assert rows[-3] == ["4498", "5564"]


@pytest.mark.parametrize("name", ["grid.msh", "grid.mod"])
def test_discretize_reads_ubc(export, name):
    path = export("ubc", name)
    mesh = discretize.TensorMesh.read_UBC(str(path.with_suffix(".msh")))
    values = mesh.read_model_UBC(str(path.with_suffix(".mod")))
    assert_allclose(mesh.cell_centers[values == 1], [[*on_map(500, 1500), -200]])
    assert_allclose(mesh.read_model_UBC(str(path.with_suffix(".con"))), 1 / values)


def test_a_turned_ubc_mesh_is_in_the_grids_own_axes(export):
    with pytest.warns(mtgis.MtgisNotice, match="cannot be turned"):
        mesh = discretize.TensorMesh.read_UBC(str(export("ubc", "grid.msh", 30)))
    assert list(mesh.origin) == [-2000, -4000, -700]


@pytest.mark.parametrize("rotation", [0, 30])
def test_meshio_reads_vtk(export, rotation):
    mesh = meshio.read(export("vtk", "grid.vtk", rotation))
    (corners,) = mesh.cells[0].data[np.isclose(mesh.cell_data["resistivity"][0].ravel(), 1)]
    assert_allclose(mesh.points[corners].mean(axis=0), [*on_map(500, 1500, rotation), -200])


@pytest.mark.parametrize("rotation", [0, 30])
def test_geotiff(export, rotation):
    path = export("geotiff", "grid.tif", rotation)
    with rasterio.open(path) as raster:
        assert raster.crs.to_epsg() == 31468
        assert raster.descriptions == ("0 m to 100 m", "100 m to 300 m", "300 m to 700 m")
        assert list(next(raster.sample([on_map(500, 1500, rotation)]))) == [100, 1, 100]
        bands, pixel = raster.read(), raster.res[0]
        assert np.sum(bands == 1) * pixel**2 == approx(1e6, rel=0.03 if rotation else 0)
        assert np.isfinite(bands[0]).sum() * pixel**2 == approx(32e6, rel=0.01)
        centre = raster.xy(*np.argwhere(bands[1] == 1).mean(axis=0))
    assert centre == approx(on_map(500, 1500, rotation), abs=15)
    with rasterio.open(path.with_name("grid_conductance.tif")) as raster:
        assert next(raster.sample([on_map(500, 1500, rotation)])) == approx([200 + 5])
    lines = geopandas.read_file(path.with_name("grid_grid.gpkg"), layer="model_grid")
    assert (len(lines), lines.border.sum()) == (11, 4)
    assert lines.geometry[5].coords[-1] == approx(on_map(2000, 4000, rotation))


@pytest.mark.parametrize("format", TEXT_FORMATS)
def test_what_is_written_reads_back_in_its_place(filled, tmp_path, format):
    grid = filled(rotation=-70, north_m=NORTH, east_m=EAST, depth_m=DEPTH)
    values = 10 ** np.random.default_rng(9).uniform(-2, 5, grid.grid.shape)
    values[0, 0, 0] = 1e17
    model = mtgis.GridModel(mtgis.Grid(NORTH, EAST, DEPTH, (-10, 20, -100)), values, grid.placement)
    read = mtgis.read_grid(mtgis.write_grid(model, tmp_path / "grid", format)[0])
    values[0, 0, 0] = 1e10 if format in ("modem", "mackie") else 1e17  # the air of each program
    assert_allclose(read.resistivity, values, 1e-6)
    assert read.air.sum() == 1
    assert_allclose(np.concatenate(read.grid.edges), np.concatenate(model.grid.edges))
    assert_allclose(read.placement.to_map(np.array([1500, 500])), on_map(500, 1500, -70))


@pytest.mark.parametrize(
    ("format", "options"),
    [("winglink", {}), ("modem", {"origin": CENTRE}), ("mackie", {"origin": CENTRE})],
)
def test_a_place_without_the_side_file(export, format, options):
    path = export(format, rotation=30)
    path.with_name("grid.txt.json").unlink()
    assert mtgis.read_grid(path).placement is None
    placement = mtgis.read_grid(path, crs=31468, **options).placement
    assert_allclose(
        placement.to_map(np.array([1500, 500])), on_map(500, 1500, 30), atol=0.01, rtol=0
    )


def test_the_side_file_of_another_grid_is_not_used(export, write):
    export("modem")
    with pytest.warns(mtgis.MtgisWarning, match="describes another grid"):
        assert mtgis.read_grid(write("grid.txt", "#\n1 1 1 0\n5\n5\n5\n9\n")).placement is None


@pytest.mark.parametrize(
    "text",
    [
        "no hash\n2 1 2 0 LOG10\n10 20\n5\n1 2\n\n0 1\n\n2 2\n",
        "# one a line\n2 1 2 0\n10\n20\n5\n1\n2\n1\n10\n100\n100\n-15 -2.5 0\n",
        "2 1 2 7 values LOGE\n10 20\n5\n1 2\n1\n2.302585D0 0\n2\n4.60517 4.60517\n"
        "X\nY\n1 1\n-.015 -.0025 0\n0",
        "2 1 2\r\n10\t20\r\n5\r\n1 2\r\n1\r\n2 1\r\n2 2\r\n3 3\r\n0 1 10 100\r\n",
        "\n1 2 2 0 VAL\n5\n20 10\n1 2\n1\n1\n10\n2\n100\n100\n\nWINGLINK\nP (site name)\n"
        "1 1 (i j block numbers)\n1 2 (real world coordinates)\n0 (rotation)\n0 (top elevation)\n",
    ],
)
def test_other_programs_spellings(write, text):
    model = mtgis.read_grid(write("grid", text, "utf-8-sig"))
    assert_allclose(model.resistivity[:, 0], [[10, 100], [1, 100]], 1e-6)
    assert_allclose(model.grid.edges[0], [-15, -5, 15])


@pytest.mark.parametrize("format", TEXT_FORMATS)
def test_a_cut_file_is_refused_with_its_line_or_is_right(export, write, format):
    path = export(format)
    text, whole, refused = path.read_text(), mtgis.read_grid(path), 0
    for end in range(0, len(text), 3):
        try:
            model = mtgis.read_grid(write("cut", text[:end]))
        except mtgis.DataError as error:
            refused += bool(re.search(r"cut, line \d+: ", str(error)))
        else:
            assert_allclose(model.resistivity, whole.resistivity, err_msg=end)
            assert_allclose(model.grid.corner, whole.grid.corner)
    assert refused > 0.3 * len(text)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("#\n2 1 1 0\n1 1\n1\n1\n5 -5\n", "line 6: layer 1 of 1: -5 is impossible"),
        ("#\n2 1 1 0\n1 1\n1\n1\n5\nNaN\n", "line 7: layer 1 of 1: nan is impossible"),
        ("#\n2 1 1 0\n1 1 1\n1\n1\n5 5\n", "line 3: the 2 widths: 3 numbers"),
        ("#\n2 1 1 0\n1 1\n1\n1\n5 5\n5 5\n", "line 7: after the cells"),
        ("#\n2 1 1 0 LOGE\n1 1\n1\n1\n5 1000\n", "line 6: .* 1000 is impossible"),
        ("#\n2 1 1 3\n", "line 2: this lists resistivities by index"),
        ("#\n4000 4000 4000 0\n", "line 2: a grid of 4000 × 4000 × 4000 cells is too large"),
        ("1 1 2\n1\n1\n1 1\n1\n1\n3\n1\n0 5\n", "line 7: the number of layer 2"),
        ("#\n2 1 1 0\n1\nnote\n", "line 4: 'note' stands before the end of the 2 widths"),
        ("#\n2 1 1 0 LOGE VTI\n", "line 2: the model is anisotropic"),
        (
            "#\n5 1 1 0\n1 1 1 1 1\n1\n1\n" + "5 5 5 5 5\n" * 3 + "0 0 0\n0\n",
            "3 values .* anisotropic",
        ),
        ("some notes\n", "line 1: no line gives the numbers of cells"),
    ],
)
def test_faults(write, text, cause):
    with pytest.raises(mtgis.DataError, match=cause):
        mtgis.read_grid(write("grid", text))


@pytest.mark.parametrize("counts", ["3 1 2", "3 1 2 10", "A section\n3 1 2"])
@pytest.mark.parametrize("conductor", [1.5, 2])
def test_winglinks_layout_is_told_by_its_last_lines(write, counts, conductor):
    text = f"{counts}\n1000 1000 1000\n1000\n500 1500\n1\n{conductor} 100 100\n2\n100 100 100\n"
    text += "Survey\n17 (site name)\n1 1 (block)\n500 5260 (coordinates)\n0 (rotation)\n0.5 (top)\n"
    model = mtgis.read_grid(write("section.out", text), crs=32632)
    assert (model.grid.shape, model.resistivity[0, 0, 0]) == ((1, 3, 2), conductor)
    centre = np.array([model.grid.centres[0][0], model.grid.centres[1][0]])
    assert_allclose(model.placement.to_map(centre), [500500, 5259500])
