"""ModEM data files as its many writers leave them: frames, positions and types of block."""

import numpy as np
import pytest
from matplotlib.text import Text
from numpy.testing import assert_allclose
from pyproj import Geod, Proj
from pytest import approx

import mtgis

from support.earths import TRUTH, assert_same_values, directions, half_space, measured, station
from support.survey_files import ELEMENTS, modem, modem_block

UTM, EARTH = Proj(32632), Geod(ellps="WGS84")
#: On the zone's meridian, where grid north is true north.
CENTRE = np.array([500000.0, 5260000.0])
ORIGIN = tuple(round(angle, 6) for angle in UTM(*CENTRE, inverse=True)[::-1])
PLACES = np.array([[1500.0, 900], [-1200, 1400], [-1600, -800], [700, -1500], [200, 300]])
ONE = station(periods=[1.0])
OURS = "Written by mtgis 0.1.0; true azimuth of x in degrees: 30.00"


def degrees(places, turn=0):
    """Return the latitudes and longitudes of X and Y in a grid that is turned so."""
    north, east = (places @ directions(turn)).T
    return np.column_stack(UTM(CENTRE[0] + east, CENTRE[1] + north, inverse=True)[::-1])


def data_file(frame=0, turn=0, places=PLACES, positions=None, decimals=6, ending="", **header):
    """Return Z and T in a `frame`, at stations of a grid with this `turn`."""
    positions = (degrees(places, turn) if positions is None else positions).round(decimals)
    impedance, tipper = measured(ONE, (frame,))
    text = ""
    for kind, unit, names, values in (
        ("Full_Impedance", "[mV/km]/[nT]", ["ZXX", "ZXY", "ZYX", "ZYY"], impedance),
        ("Full_Vertical_Components", "[]", ["TX", "TY"], tipper),
    ):
        rows = [
            (
                1,
                f"S{n}",
                tuple(positions[n]),
                tuple(place),
                f"{name} {v.real} {v.imag} 0.1 {ending}",
            )
            for n, place in enumerate(places)
            for name, v in zip(names, values.ravel(), strict=True)
        ]
        text += modem_block(kind, rows, unit, **{"origin": ORIGIN} | header)
    return text


@pytest.fixture
def survey(write):
    return lambda text, **options: mtgis.read_survey(
        write("data.dat", text), strict=True, **options
    )


def errors_m(found, expected):
    return EARTH.inv(found.column("longitude"), found.column("latitude"), *expected.T[::-1])[2]


@pytest.mark.parametrize(
    "text",
    [
        data_file(40, 40, comment="Created using MTpy, data rotated 40.0_deg clockwise from N"),
        data_file(
            -25, -25, comment="ModEM impedance responses for MTpy, rotated -25.0 deg clockwise"
        ),
        data_file(40, 40, angle=40, comment="error_value: 5%, data_rotation: 40.0 deg clockwise,"),
        data_file(40, 40, comment="rotated 40.0_deg [2025-01-28]", ending="0 90 0 90"),
        data_file(30, 30, comment=OURS),
        data_file(30, 30, comment=OURS, angle=30),
        data_file(30, 30, comment=f"{OURS} [2026-01-05]", ending="0 90 0 90"),
        data_file(30, 0, angle=30, comment="[2026-01-05]", ending="0 90 0 90"),
        data_file(0, 3),
        *(
            data_file(40, 40, angle=10, ending=" ".join(["30", "120"] * 2)[:size])
            for size in (2, 6, 9)
        ),
        data_file().replace("> Full_", "+ MT\n> Full_"),
    ],
    ids=range(13),
)
def test_the_frame_is_found_wherever_it_is_stated(survey, quiet, text):
    with quiet():
        assert_same_values(survey(text)[0], ONE)


@pytest.mark.parametrize(
    ("text", "cause", "frame"),
    [
        (data_file(40, 40), "turned by 40° against latitude and longitude, .* angle of 0°", 40),
        (data_file(-9, -9, decimals=4), "turned by -9°", -9),
        (data_file(40, 40, angle=10, comment="rotated 40.0_deg"), "the comment's is 40°", 40),
        (data_file(80, 40, angle=40, comment="[2026-01-05]", ending="0 90 0 90"), "once more", 80),
    ],
    ids=range(4),
)
def test_statements_that_disagree_are_named_and_not_acted_on(survey, quiet, text, cause, frame):
    with pytest.warns(mtgis.MtgisWarning, match=f"{cause}.*--frame {frame}"):
        assert not np.allclose(survey(text)[0].tipper, ONE.tipper)
    with quiet():
        assert_same_values(survey(text, frame=frame)[0], ONE)


def test_a_response_that_modem_has_turned_twice_is_read_in_its_true_axes(survey):
    text = data_file(60, 30, angle=30, comment=f"{OURS} [2026-01-05]", ending="0 90 0 90")
    with pytest.warns(mtgis.MtgisWarning, match="has fitted a turned model"):
        assert_same_values(survey(text)[0], ONE)


LINE = np.column_stack([np.arange(-100.0, 101, 40), np.arange(-75.0, 76, 30)])


@pytest.mark.parametrize(("origin", "limit_m"), [(ORIGIN, 1), ((0, 0), 40), ((47.5, 15.0), 40)])
@pytest.mark.parametrize("turn", [0, 30])
def test_rounded_positions_give_way_to_x_and_y(survey, origin, limit_m, turn):
    with pytest.warns(mtgis.MtgisNotice, match="rounded to 0.001°, so the stations are placed by"):
        found = survey(data_file(turn, turn, LINE, decimals=3, origin=origin, angle=turn))
    assert errors_m(found, degrees(LINE, turn)).max() < limit_m
    longitudes, latitudes = found.column("longitude"), found.column("latitude")
    apart = EARTH.inv(longitudes[1:], latitudes[1:], longitudes[:-1], latitudes[:-1])[2]
    assert apart == approx(50, abs=0.1)


CELLS = np.array([[-2000.0, -2000], [-2000, 0], [0, -2000], [0, 2000], [2000, 0], [2000, 2000]])
MOVES = np.array([[400, -100], [450, 150], [200, -300], [100, 450], [-100, 400], [150, 450]])


def test_positions_stay_where_x_and_y_would_move_them_beyond_their_rounding(survey, quiet):
    positions = degrees(CELLS + MOVES).round(3)
    with quiet():
        assert errors_m(survey(data_file(places=CELLS, positions=positions)), positions).max() == 0


@pytest.mark.parametrize("rows", [(0, 0), ORIGIN])
def test_an_origin_alone_places_the_stations_and_the_grid(survey, write, rows):
    text = data_file(30, 30, positions=np.tile(rows, (5, 1)), angle=30)
    with pytest.warns(mtgis.MtgisWarning, match="projection.*is assumed, and nothing checks"):
        assert errors_m(survey(text), degrees(PLACES, 30)).max() < 1
    with pytest.warns(mtgis.MtgisWarning, match="is assumed"):
        grid = mtgis.read_grid(write("m.rho", GRID), data=write("m.dat", text))
    assert place_of(grid, 2000, 0) == approx([501000, 5261732], abs=1)
    assert not survey(data_file(positions=np.zeros((5, 2)), origin=(0, 0)))[0].located


GRID = "# a grid\n7 7 1 0\n" + "1000 " * 7 + "\n" + "1000 " * 7 + "\n500\n" + "9 9 9 9 9 9 9\n" * 7
GRID += "-3500 -3500 0\n0\n"


def place_of(grid, x, y):
    return np.ravel(UTM(*grid.placement.to_geographic(np.array([[x, y]], float))))


@pytest.mark.parametrize("turn", [0, 30])
def test_stations_that_were_moved_to_cell_centres_do_not_move_the_grid(write, quiet, turn):
    def read(origin):
        text = data_file(turn, turn, CELLS, degrees(CELLS + MOVES, turn), angle=turn, origin=origin)
        return mtgis.read_grid(write("m.rho", GRID), data=write("m.dat", text), crs=32632)

    expected = CENTRE + 2000 * directions(turn)[0, ::-1]
    with pytest.warns(mtgis.MtgisNotice, match="centres of their cells.*header's origin"):
        assert place_of(read(ORIGIN), 2000, 0) == approx(expected, abs=0.5)
    for origin in ((0, 0), (ORIGIN[0], 15.0)):
        with pytest.warns(mtgis.MtgisWarning, match="centres of their cells.*half a cell"):
            assert place_of(read(origin), 2000, 0) == approx(expected, abs=500)


@pytest.mark.parametrize(
    ("title", "azimuth"), [("WRITTEN BY MTPY.MODELING.MODEM", 40), ("a grid", -40)]
)
def test_the_sign_of_a_grids_rotation_is_in_doubt(write, quiet, command, title, azimuth):
    path = write("m.rho", GRID.replace("a grid", title).removesuffix("0\n") + "-40.000\n")
    with pytest.warns(mtgis.MtgisWarning, match="MTpy.* the opposite sign.*--data.*--rotation"):
        placement = mtgis.read_grid(path, origin=CENTRE, crs=32632).placement
    assert placement.rotation_deg == azimuth
    with quiet():
        grid = mtgis.read_grid(path, origin=CENTRE, crs=32632, rotation_deg=40)
    assert place_of(grid, 2000, 0) == approx([501285.6, 5261532.1], abs=0.1)
    outcome = command(
        "model",
        "import",
        path,
        "--origin",
        *CENTRE,
        "--crs=EPSG:32632",
        "--rotation=40",
        "-o",
        "a.tif",
    )
    assert (outcome.status, outcome.err) == (0, "")


def real_block(kind, values, ending="", **header):
    rows = [(period, "S1", (50.1, 11.8), (0, 0), f"{name} {value} {error} {ending}")
            for period in (1, 4) for name, (value, error) in values.items()]  # fmt: skip
    return modem_block(kind, rows, **header)


def phase_tensors(frame=0, sign=1, **header):
    """60° along 30°, and 40° across."""
    tensor = (
        directions(30 - frame).T @ np.diag(np.tan(np.radians([60, 40]))) @ directions(30 - frame)
    )
    values = {f"PT{name}": (sign * tensor[at], 0.03) for name, at in ELEMENTS.items()}
    return real_block("Phase_Tensor", values, angle=frame, **header)


@pytest.mark.parametrize(
    "text",
    [
        phase_tensors(),
        phase_tensors(25, ending="0 0 90 90"),
        phase_tensors().replace("exp(+", "exp(-"),
        phase_tensors(sign=-1).replace("exp(+", "exp(-"),
    ],
    ids=["plain", "azimuths in ModEM's order", "minus, by ModEM", "minus"],
)
@pytest.mark.parametrize("way", ["data.dat", "map.gpkg", "out.csv", "out.modem"])
def test_phase_tensors_alone_give_their_layer_and_read_back(write, command, tmp_path, text, way):
    write("data.dat", text)
    if way != "data.dat":
        words = ["map"] if way == "map.gpkg" else ["convert", "--format", way[4:]]
        assert command(*words, "data.dat", "-o", way).status == 0
    layers = mtgis.make_layers(
        mtgis.read_survey(tmp_path / way), options=mtgis.MapOptions(periods=[2])
    )
    (row,) = layers["phase_tensors"].itertuples()
    assert (row.phi_max_deg, row.phi_min_deg, row.azimuth_deg, row.beta_deg) == approx(
        (60, 40, 30, 0), abs=1e-4
    )
    assert row.phi_max_error_deg == approx(np.degrees(0.03) / 4, 1e-3)  # dφ = cos²φ d(tan φ)
    assert [name for name, frame in layers.items() if len(frame)] == [
        "stations",
        "soundings",
        "phase_tensors",
        "strikes",
    ]
    (strike,) = layers["strikes"].itertuples()
    assert (strike.method, strike.azimuth_deg) == ("phase_tensor", approx(30, abs=1e-4))


def test_phase_tensors_alone_are_drawn(survey):
    alone = survey(phase_tensors())
    lines = mtgis.station_figure(alone, panels="phase").axes[0].lines
    found = {line.get_label(): line.get_ydata()[0] for line in lines if "Φ" in line.get_label()}
    assert found == approx({"Φ max": 60, "Φ min": 40}, abs=1e-4)
    texts = mtgis.map_figure(mtgis.make_layers(alone)).findobj(Text)
    assert "Phase tensors" in [text.get_text() for text in texts]


def test_phase_tensors_share_a_layer_with_impedances_and_have_no_place_in_edi(survey, tmp_path):
    both = mtgis.Survey([station("Z", 50.2, impedance=half_space(100)), survey(phase_tensors())[0]])
    frame = mtgis.make_layer(both, "phase_tensors", mtgis.MapOptions(periods=[1]))
    assert dict(zip(frame.station, frame.phi_max_deg, strict=True)) == approx({"Z": 45, "S1": 60})
    with pytest.warns(mtgis.MtgisWarning, match="no place for the phase tensors of S1"):
        assert [path.name for path in mtgis.write_survey(both, tmp_path / "edi", "edi")] == [
            "Z.edi"
        ]


def curves(xy, yx, phases=(45, -135), **header):
    values = {"RHOXY": (xy, 1), "PHSXY": (phases[0], 2), "RHOYX": (yx, 1), "PHSYX": (phases[1], 2)}
    return real_block("Off_Diagonal_Rho_Phase", values, **header)


def assert_off_diagonal(site, xy=100, yx=10):
    expected = half_space(xy, yx, periods=site.periods) + np.diag([np.nan, np.nan])
    assert_allclose(site.impedance, expected, 1e-6)


def test_resistivities_and_phases(survey):
    for text in (curves(100, 10), curves(100, 10, (-45, 135), sign="-")):
        (site,) = survey(text)
        assert_off_diagonal(site)
        assert not any("logarithm" in doubt for doubt in site.doubts)
        assert_allclose(site.impedance_error, np.radians(2) * abs(site.impedance))
    text = curves(np.log(100), np.log(0.5), (45, 45))
    with pytest.warns(mtgis.MtgisWarning, match='natural logarithm.*--unit "S1=ln"'):
        survey(text)
    assert_off_diagonal(survey(text, unit="ln")[0], 100, 0.5)


def test_two_dimensional_data(survey):
    z, text = 1000 * half_space(100, 10, periods=[1])[0].conj(), ""
    for kind, unit, name, value in (
        ("TE_Impedance", "[V/m]/[T]", "TE", z[0, 1]),
        ("TM_Impedance", "[V/m]/[T]", "TM", z[1, 0]),
        ("Tzy_Impedance", "[]", "Ty", 0.3 - 0.1j),
    ):
        rows = [(1, "S1", (0, 0), (0, 5000), f"{name} {value.real} {value.imag} 0.5")]
        text += modem_block(kind, rows, unit, sign="-")
    with pytest.warns(mtgis.MtgisWarning, match="ModEM 2D computes it with the opposite sign"):
        (site,) = survey(text)
    assert_off_diagonal(site)
    assert_allclose(site.tipper, [[np.nan, 0.3 + 0.1j]])
    assert site.model_east_m == 5000


@pytest.mark.parametrize(
    ("comment", "error"), [("synthetic", 2e15), ("mtgis; true azimuth of x in degrees: 0.00", 0.01)]
)
def test_ty_of_modem_2d_counts_bz_upward(survey, comment, error):
    """So it is in ModEM's own responses, and in the files that mtgis writes for it."""
    rows = [(1, "S1", (0, 0), (0, 5000), f"Ty 0.3 -0.1 {error}")]
    (site,) = survey(modem_block("Tzy_Impedance", rows, comment=comment))
    assert_allclose(site.tipper, [[np.nan, -0.3 + 0.1j]])


def test_coprod2_is_as_its_table(data):
    folder = data / "coprod2"
    ours, table = (
        mtgis.read_survey(folder / name) for name in ("coprod2_modem.dat", "coprod2.csv")
    )
    assert sum(np.isfinite(site.impedance).sum() for site in ours) == 470
    for site in ours:
        assert_same_values(site, table[site.name], tolerance=2e-5)
    assert mtgis.compare_surveys(table, ours).rms < 0.01


def test_a_value_that_a_huge_error_switches_off_stays_off(survey):
    text = modem().replace(f"{TRUTH.impedance_error[2, 0, 0]:.8E}\n", "1.0E+12\n", 1)
    with pytest.warns(mtgis.MtgisWarning, match="errors of over 10⁴ times the impedance: S1"):
        assert survey(text)[0].impedance_error[2, 0, 0] == 1e12


NAMES = [f"Oberpfalz_2021_profileA_{n}_remote" for n in ("01", "02", "03")]


def test_long_names_get_codes_that_modem_keeps_and_are_paired_again(tmp_path):
    sites = [
        station(name, 50 + n / 10, impedance=half_space(10**n)) for n, name in enumerate(NAMES)
    ]
    with pytest.warns(mtgis.MtgisWarning, match=f"written anew: {NAMES[1]} as Oberpfa"):
        written = mtgis.write_survey(mtgis.Survey(sites[1:]), tmp_path / "a.dat", "modem")
    back = mtgis.read_survey(written)
    assert len({name[:20] for name in back.names}) == 2
    comparison = mtgis.compare_surveys(mtgis.Survey(sites), back)
    assert (comparison.observed.names, comparison.rms) == (NAMES[1:], approx(0, abs=1e-5))


def test_codes_that_modem_has_cut_alike_are_paired_by_their_places(survey):
    text, positions = data_file(places=PLACES[:3]), degrees(PLACES[:3])
    for n in range(3):
        text = text.replace(f" S{n} ", f" {NAMES[0][:20]} ")
    with pytest.warns(mtgis.MtgisWarning, match="ModEM has cut to 20 letters"):
        cut = survey(text)
    observed = mtgis.Survey([station(NAMES[n], *positions[n], [1.0]) for n in (2, 0, 1)])
    paired = mtgis.compare_surveys(observed, cut).modelled
    assert_allclose(paired.column("model_north_m"), PLACES[[2, 0, 1], 0])
