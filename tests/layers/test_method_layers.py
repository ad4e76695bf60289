"""The layers on request: their columns, their shapes on the ground, and their files."""

import shutil
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pytest
import rasterio
import shapely
from numpy.testing import assert_allclose
from pyproj import Geod, Transformer

import mtgis

from support.earths import (
    ROOT,
    TRUTH,
    WECKMANN,
    angle_between,
    directions,
    half_space,
    layer,
    station,
)
from support.layered_earths import LAYERED, PERIODS, distorted_2d, layered

ON_REQUEST = [name for name, kind in mtgis.LAYERS.items() if not kind.default][:-2]  # not of edits
#: Far from its zone's meridian, where grid north is 8° from true north.
FAR = {"latitude": 70, "longitude": 17.5}
ANISOTROPIC = station(
    periods=PERIODS, impedance=half_space(10, 100, 30, PERIODS), impedance_error=1e-4, **FAR
)


def vertices(frame, row=0):
    """Return the true azimuth and the distance of the vertices of each part of a glyph."""
    back = Transformer.from_crs(frame.crs, 4326, always_xy=True)
    parts = []
    for part in shapely.get_parts(frame.geometry.iloc[row]):
        lon, lat = back.transform(*shapely.get_coordinates(part).T)
        azimuth, _, distance = Geod(ellps="WGS84").inv(lon * 0 + 17.5, lat * 0 + 70, lon, lat)
        parts.append((azimuth, distance))
    return parts


def far_layer(name, site=ANISOTROPIC, **options):
    return layer(name, site, crs=32632, periods=[1], **options)


@pytest.mark.parametrize(
    ("name", "column", "expected", "part"),
    [
        ("ellipse_errors", "azimuth_min_deg", 120, 0),
        ("eggers_ellipses", "azimuth_deg", 120, 0),
        ("latorraca_ellipses", "azimuth_deg", 120, 0),
        ("telluric_vectors", "azimuth_deg", 120, 0),
        ("preferred_directions", "azimuth_deg", 120, 0),
        ("preferred_directions", "b_parallel_deg", 30, 1),
        ("preferred_directions", "b_across_deg", 120, 2),
        ("distortion_axes", "e_deg", 30, 0),
        ("band_ellipses", "azimuth_deg", 30, 0),
        ("conductance", "azimuth_deg", 30, 0),
    ],
)
def test_a_glyph_points_where_its_column_says(name, column, expected, part):
    frame = far_layer(name)
    assert frame[column].iloc[0] == pytest.approx(expected, abs=0.02)
    azimuth, distance = vertices(frame)[part]
    assert angle_between(azimuth[distance.argmax()], expected, 180) < 0.1


def test_telluric_cross_bars_are_to_scale():
    tensor = (1 + 1j) * np.array([[1, 5], [-2, 1]])
    parts = vertices(far_layer("telluric_vectors", station(periods=[1], impedance=tensor, **FAR)))
    reach = [distance.max() for _, distance in parts]
    assert_allclose(
        np.array(reach) / reach[0], np.hypot([5, 5, 5, 2, 2, 2], [0, 1, 1, 0, 1, 1]) / 5, rtol=1e-3
    )


def test_decomposition_and_fans_by_band():
    impedance = np.concatenate(
        [
            distorted_2d(strike, 10, 20, PERIODS[rows])
            for strike, rows in ((85, slice(12, 15)), (5, slice(15, 18)), (50, slice(18, 25)))
        ]
    )
    site = station(periods=PERIODS[12:25], impedance=impedance, impedance_error=1e-3, **FAR)
    fits, fans = far_layer("decomposition", site), far_layer("bahr_fans", site)
    assert fits[["period_min_s", "period_max_s", "n_periods"]].values.tolist() == [
        [0.1, 1, 6],
        [1, 10, 7],
    ]
    assert list(fits.status) == ["poor fit", "ok"]
    assert_allclose(
        fits.loc[1, ["strike_deg", "twist_deg", "shear_deg"]].astype(float), [50, 10, 20], atol=0.01
    )
    assert angle_between(vertices(fits, 1)[0][0][0], 50, 180) < 0.1
    assert fans.azimuth_max_deg[0] - fans.azimuth_min_deg[0] == pytest.approx(10)
    assert fans.is_valid.all()
    for azimuth, distance in vertices(fans):
        assert angle_between(azimuth[distance > 1], 0, 90).max() == pytest.approx(5, abs=0.1)
    assert len(far_layer("decomposition", site, bands=[1, 3])) == 1


def test_band_ellipses_are_geometric_means():
    impedance = np.concatenate([half_space(1, 10, 30, [1]), half_space(100, 1000, 30, [2])])
    (row,) = layer("band_ellipses", station(periods=[1, 2], impedance=impedance)).itertuples()
    assert_allclose([row.sigma_max, row.sigma_min, row.azimuth_deg], [0.1, 0.01, 30])


def test_conductance_says_when_a_fit_fails_or_falls_short():
    curve = layered([1000, 0.3, 1000], [500, 2000])[:, None, None] * LAYERED
    rough = curve * np.where(np.arange(37) % 2, 2, 0.5)[:, None, None]
    sites = [
        station(
            name, 50 + n / 100, periods=PERIODS[rows], impedance=z[rows], impedance_error=np.nan
        )
        for n, (name, z, rows) in enumerate(
            [
                ("A", curve, slice(None)),
                ("B", curve, slice(15)),
                ("C", rough, slice(None)),
                ("D", curve, slice(3)),
            ]
        )
    ]
    layers = mtgis.make_layers(mtgis.Survey(sites), "conductance,layered_models")
    rows = layers["conductance"].query("mode == 'invariant'")
    assert list(rows.status) == ["ok", "lower bound", "poor fit", "too few periods"]
    assert_allclose(
        rows.iloc[0][["conductance_s", "graphite_m", "fluid_m"]].astype(float),
        [6675, 100, 334e3],
        rtol=0.05,
    )
    assert np.isnan(rows.conductance_s.iloc[3])
    model = layers["layered_models"].query("station == 'A' and mode == 'xy' and top_m < 9999")
    assert ((model.bottom_m - model.top_m) / model.resistivity).sum() == pytest.approx(
        rows.conductance_s.iloc[0], rel=0.01
    )


@pytest.mark.parametrize("ending", ["gpkg", "shp", "geojson", "kml"])
def test_unfit_tensors_give_null_and_a_count_in_every_format(ending, tmp_path):
    partial = half_space(10) * np.array([[np.nan, 1], [1, 1]])
    tensors = {
        "flat": half_space(10),
        "singular": np.ones((2, 2)) * (1 + 1j),
        "partial": partial,
        "good": WECKMANN,
    }
    sites = [
        station(name, 50 + n / 100, impedance=z) for n, (name, z) in enumerate(tensors.items())
    ]
    with pytest.warns(mtgis.MtgisNotice) as notices:
        layers = mtgis.make_layers(mtgis.Survey(sites), "all")
    said = " ".join(str(notice.message) for notice in notices)
    assert "want of an element: 5 measured tensors" in said
    for name in set(ON_REQUEST) - {"layered_models"}:
        assert f"{name}:" in said
        unfit = layers[name].query("station != 'good'")
        angles = unfit.filter(regex="^(azimuth|strike|[eb]_|b_par|shear).*deg")
        assert angles.isna().all().all(), name
    files = mtgis.write_layers(layers, tmp_path / f"all.{ending}")
    if ending == "kml":
        tree = ElementTree.parse(files[0])
        assert not any(
            "(" in (element.text or "") for element in tree.iterfind(".//{*}MultiGeometry")
        )
        assert tree.find(".//{*}MultiGeometry/{*}Polygon") is not None


def test_a_survey_of_tippers_alone_gives_empty_layers(tmp_path):
    layers = mtgis.make_layers(mtgis.Survey([station(impedance=np.nan)]), "all")
    mtgis.write_layers(layers, tmp_path / "t.gpkg")
    assert all(layers[name].geometry.isna().all() for name in ON_REQUEST[:-1])


def test_measured_spectra_are_used_and_turned(data):
    paths = [
        path
        for path in (data / "dialects").rglob("*.edi")
        if b"SPECTRASECT" in path.read_bytes().upper()
    ]
    assert paths
    for path in paths:
        site = mtgis.read_survey(path, declination=20, e_azimuth=30)[0]
        spectra = site.spectra[np.isfinite(site.spectra).all(axis=(1, 2))]
        local = spectra[:, 2:, :2] @ np.linalg.inv(spectra[:, :2, :2])
        known = site.impedance[np.isfinite(site.spectra).all(axis=(1, 2))]
        misfit = np.abs(local - known).max(axis=(1, 2)) / np.abs(known).max(axis=(1, 2))
        assert np.nanpercentile(misfit, 25) < 0.1, path  # the file's own may be by remote reference


def test_a_polarised_source_moves_the_preferred_direction():
    fields = np.vstack([np.eye(2), half_space(10, periods=[1])[0]])
    source = directions(30).T @ np.diag([9, 1]) @ directions(30)
    spectra = np.array([scale * fields @ source @ fields.conj().T for scale in (1, 1e6)])
    site = station("A", periods=[1, 4], impedance=half_space(10, periods=[1, 4]), spectra=spectra)
    frame = layer(
        "preferred_directions",
        site,
        replace(site, name="B", latitude=51, spectra=None),
        periods=[2],
    )
    assert list(frame.spectra) == ["measured", "unpolarised"]
    assert_allclose(
        frame[["azimuth_deg", "b_parallel_deg", "rho_det"]], [[120, 30, 10], [np.nan, np.nan, 10]]
    )


def test_undistorted_curves_are_written_as_edi(command, tmp_path):
    curve = layered([100, 10], [3000])[:, None, None]
    impedance = directions(-16).T @ (curve * [[0, 1.2], [-0.8, 0]]) @ directions(15)
    mtgis.write_survey(
        mtgis.Survey([station(periods=PERIODS, impedance=impedance)]), tmp_path / "in", "edi"
    )
    assert command("convert", "in", "--undistort", "--format", "edi", "-o", "out").status == 0
    assert_allclose(mtgis.read_survey(tmp_path / "out")[0].impedance, curve * LAYERED, rtol=1e-5)


def test_electrodes_at_another_angle_are_turned_back(command, tmp_path):
    laid_out = replace(TRUTH, impedance=directions(30) @ TRUTH.impedance)
    other = replace(TRUTH, name="S2", latitude=51)
    mtgis.write_survey(mtgis.Survey([laid_out, other]), tmp_path / "in", "edi")
    for site in mtgis.read_survey(tmp_path / "in", e_azimuth=["S1=30"]):
        assert_allclose(site.impedance, TRUTH.impedance, rtol=1e-5)
        assert_allclose(site.tipper, TRUTH.tipper, rtol=1e-5)
    command("model", "new", "in", "-o", "m.toml", "--e-azimuth", "S1=30", "--merge")
    kept = mtgis.model_survey(mtgis.read_model(tmp_path / "m.toml"))
    assert_allclose(kept["S1"].impedance, TRUTH.impedance, rtol=1e-5)
    assert "were not read: S9" in command("info", "in", "--e-azimuth", "S9=30").err
    assert command("info", "in", "--e-azimuth", "much").status == 2


def test_runs_are_merged_by_the_smaller_error(tmp_path):
    def run(name, latitude, periods, rho, error, tipper, tipper_error):
        values = {"impedance": half_space(rho, periods=periods), "impedance_error": error}
        site = station(
            name, latitude, periods=periods, tipper=tipper, tipper_error=tipper_error, **values
        )
        mtgis.write_survey(mtgis.Survey([site]), tmp_path / f"{rho}.edi", "edi")

    run("A", 50, [1, 10], 10, 0.01, [0.1, 0], 0.5)
    run("A", 50.0001, [10.0001, 100], 20, 0.5, [0.2, 0], 0.01)
    run("A", 51, [1], 30, 0.001, [0.3, 0], 0.01)
    run("B", 51, [5], 40, 0.001, [0.3, 0], 0.01)
    survey = mtgis.read_survey(tmp_path, merge=True)
    assert survey.names == ["A", "A_2", "B"]
    merged = survey["A"]
    assert_allclose(
        mtgis.apparent_resistivity(merged.impedance[:, 0, 1], merged.periods),
        [10, 10, 20],
        rtol=1e-5,
    )
    assert_allclose(merged.tipper[:, 0], [0.1, 0.2, 0.2])
    assert [len(site.periods) for site in mtgis.read_survey(tmp_path, merge_within_m=50)] == [3, 2]


def sampled(path, frame):
    with rasterio.open(path) as raster:
        return np.ravel(list(raster.sample(shapely.get_coordinates(frame)))), raster.read(1)


def test_a_raster_keeps_the_stations_values_and_is_blank_away_from_them(tmp_path):
    sites = [
        station(name, latitude, 9, impedance=half_space(rho, rho / 4, strike))
        for name, latitude, rho, strike in (
            ("A", 50, 20, 175),
            ("B", 50.02, 2000, 15),
            ("C", 50.2, 200, 60),
        )
    ]
    layers = mtgis.make_layers(mtgis.Survey(sites), "resistivity_ellipses")
    a, b, c = layers["stations"].geometry
    places = [a, b, c, *(shapely.LineString(ends).centroid for ends in ((a, b), (b, c)))]
    for column, expected in (
        ("rho_mean", [10, 1000, 100, 100, np.nan]),
        ("azimuth_deg", [175, 15, 60, 5, np.nan]),
    ):
        path, _ = mtgis.write_quantity_map(
            layers, tmp_path / "q.tif", "resistivity_ellipses", column, period=1, pixel_m=10
        )
        assert_allclose(sampled(path, places)[0], expected, rtol=0.03)


@pytest.mark.parametrize(
    ("arguments", "status", "words"),
    [
        (
            "--layer induction_arrows --column magnitude --where part=imag --period 1",
            0,
            "1 s, part imag",
        ),
        ("--layer stars --column sigma --depth 1000", 0, "stars, 1 km"),
        ("--layer strikes --column skew", 0, "method swift"),
        ("--layer stations --column latitude", 0, "of stations"),
        ("--layer stations --column elevation_m", 1, "no station has a value"),
        ("--layer stars --column sigma --period 1", 2, "stars has no periods"),
        ("--layer stars --column colour", 2, "no column of numbers 'colour'"),
        ("--layer strikes --column skew --where method=mine", 1, "but swift, bahr"),
        ("--layer strikes --column skew --where station=A01", 2, "choose one with --where"),
        ("--layer conductance --column rms", 1, "no layer 'conductance'"),
        ("--layer stars --column sigma --pixel 0.1", 2, "at most 4000"),
    ],
)
def test_the_raster_command(command, tmp_path, arguments, status, words):
    shutil.copy(ROOT / "sample_project/survey.gpkg", tmp_path)
    outcome = command("raster", "survey.gpkg", "-o", "r.tif", *arguments.split())
    assert (outcome.status, words in outcome.err) == (status, True), outcome.err
    assert (tmp_path / "r.qml").exists() == (status == 0)


@pytest.mark.parametrize("folder", ["east_tennant/edi", "kaapvaal"])
def test_the_methods_agree_on_real_surveys(data, folder):
    layers = mtgis.make_layers(
        mtgis.read_survey(data / folder), "all", mtgis.MapOptions(periods=[100])
    )
    states = {
        name: layers[f"{name}_ellipses"].query("field == 'e'") for name in ("eggers", "latorraca")
    }
    preferred, ellipses = layers["preferred_directions"], layers["resistivity_ellipses"]
    for frame in states.values():  # both products are |det Z|
        assert_allclose(
            20 * frame.amplitude.to_numpy().reshape(-1, 2).prod(axis=1), preferred.rho_det
        )
    assert (
        angle_between(
            states["latorraca"].azimuth_deg[::2], preferred.azimuth_deg.to_numpy(), 180
        ).max()
        < 1e-6
    )
    inside = ellipses.azimuth_deg.between(
        *(
            layers["ellipse_errors"][f"azimuth_{end}_deg"] + more
            for end, more in (("min", -1e-6), ("max", 1e-6))
        )
    )
    assert inside[layers["ellipse_errors"].azimuth_min_deg.notna()].all()
    assert all(
        frame.geometry.dropna().is_valid.all()
        for name, frame in layers.items()
        if name.endswith(("ellipses", "fans"))
    )


def test_an_unknown_direction_is_never_drawn_as_a_narrow_cross():
    site = station(periods=[1], impedance=half_space(10, 10.1, 30, [1]), impedance_error=1, **FAR)
    frame = far_layer("ellipse_errors", site)
    assert frame.azimuth_max_deg[0] - frame.azimuth_min_deg[0] > 170
    first, second = (vertices(frame)[part][0][0] for part in (0, 5))
    assert angle_between(first, second, 180) == pytest.approx(90, abs=0.1)
    assert frame.capped[0]
