"""Whole surveys by other people, and the values that WinGLink stored in East Tennant's files."""

import re

import numpy as np
import pandas
import pytest

import mtgis

from support.earths import angle_between

WINGLINK = ("FREQ", "ZSTRIKE", "ZSKEW", "RHOXY", "INDMAGR.EXP", "INDANGR.EXP")


@pytest.mark.parametrize(
    ("name", "count", "crs"),
    [
        ("east_tennant/edi", 131, "UTM zone 53S"),
        ("cascadia", 109, "stereographic"),
        ("kaapvaal", 26, "stereographic"),
        ("usarray", 25, ""),
    ],
)
def test_surveys_are_mapped_whole(data, command, tmp_path, name, count, crs):
    assert command("map", data / name, "-o", "s.gpkg", "--strict").status == 0
    layers = mtgis.read_layers(tmp_path / "s.gpkg")
    assert crs in layers["stations"].crs.name
    assert len(layers) == 8
    for layer, frame in layers.items():
        assert frame.station.nunique() == count or layer == "induction_arrows"
        assert "geometry" not in frame or frame.geometry.dropna().is_valid.all()


def test_east_tennant_over_its_maps(data, command, tmp_path):
    command("map", data / "east_tennant/edi", "-o", "s.gpkg")
    maps = ("ET_gravity.tif", "NT_Fault_2500K_polyline.shp")
    options = [f"--basemap={data / 'east_tennant/maps' / name}" for name in maps]
    extent = ["--extent", 400000, 7700000, 700000, 7920000]
    outcome = command("figure", "s.gpkg", "-o", "m.png", "--period", 10, *options, *extent)
    assert (outcome.status, outcome.err) == (0, "")


def test_real_arrows_on_the_cascadia_coast_point_away_from_the_ocean(data):
    survey = mtgis.read_survey(data / "cascadia")
    arrows = mtgis.make_layer(survey, "induction_arrows", mtgis.MapOptions(periods=[1000]))
    coast = [site.name for site in survey if site.longitude < -123.5]
    azimuths = arrows[arrows.station.isin(coast) & (arrows.part == "real")].azimuth_deg
    assert len(azimuths) > 3
    assert angle_between(azimuths, 90, 360).max() < 60


@pytest.fixture(scope="module")
def winglink(data):
    """WinGLink's values, beside the layers' at the same station and period."""
    tables = []
    for path in sorted((data / "east_tennant/edi").glob("*.edi")):
        text = path.read_text(encoding="latin-1")
        found = {name: re.search(rf">{name} .*\n([^>]*)", text) for name in WINGLINK}
        table = pandas.DataFrame({k: np.array(v[1].split(), float) for k, v in found.items() if v})
        table = table.mask(table.abs() > 1e30).assign(period_s=1 / table.FREQ)
        layers = mtgis.make_layers(
            mtgis.read_survey(path),
            "soundings,strikes,induction_arrows",
            mtgis.MapOptions(crs=32753, arrows="parkinson"),
        )
        for frame, columns in (
            (layers["soundings"], ["rho_xy"]),
            (layers["strikes"].query("method == 'swift'"), ["azimuth_deg", "skew"]),
            (layers["induction_arrows"].query("part == 'real'"), ["magnitude", "azimuth_deg"]),
        ):
            ours = pandas.DataFrame(frame[["period_s", *columns]])
            table = table.merge(ours, "left", "period_s", suffixes=("", "_arrow"))
        tables.append(table)
    return pandas.concat(tables)


def test_winglinks_strike_and_skew(winglink):
    rows = winglink.dropna(subset="ZSTRIKE")
    assert len(rows) == 10964
    assert angle_between(rows.azimuth_deg, rows.ZSTRIKE.to_numpy(), 90).max() < 0.002
    np.testing.assert_allclose(rows["skew"], rows.ZSKEW, rtol=1e-3)


def test_winglinks_resistivities_and_arrows(winglink):
    rows = winglink.dropna(subset="RHOXY")
    assert np.isclose(rows.rho_xy, rows.RHOXY, rtol=1e-3).mean() > 0.95
    rows = winglink[winglink["INDMAGR.EXP"] > 0]
    agree = np.isclose(rows.magnitude, rows["INDMAGR.EXP"], rtol=1e-3)
    assert agree.mean() > 0.95
    rows = rows[agree]
    ours, stored = rows.azimuth_deg_arrow.to_numpy(), rows["INDANGR.EXP"].to_numpy()
    same = angle_between(ours, stored, 360) < 0.01
    # In nine files INDANGR is mirrored about 45°, against the Tx and Ty of the same file.
    mirrored = angle_between(90 - ours, stored, 180) < 0.1
    assert same.mean() > 0.92
    assert np.mean(same | mirrored) > 0.999
