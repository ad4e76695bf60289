"""Surveys written as EDI, ModEM data and CSV."""

import csv

import numpy as np
import pytest
from numpy.testing import assert_allclose
from pytest import approx

import mtgis

from support.earths import TRUTH, assert_same_values, station


@pytest.fixture
def survey():
    impedance, tipper = np.array(TRUTH.impedance), np.array(TRUTH.tipper)
    impedance[1, 0, 0] = tipper[3] = complex(np.nan, np.nan)
    gaps = station("S2", 50.2, -0.675, impedance=impedance, tipper=tipper, elevation_m=412)
    return mtgis.Survey([station("S1", 50.1, -0.5), gaps])


@pytest.mark.parametrize("format", ["edi", "modem"])
def test_what_is_written_reads_back(survey, tmp_path, format):
    mtgis.write_survey(survey, tmp_path / "out", format)
    for found, site in zip(mtgis.read_survey(tmp_path / "out"), survey, strict=True):
        assert (found.name, found.latitude, found.longitude) == approx(
            (site.name, site.latitude, site.longitude)
        )
        assert_same_values(found, site, errors=site.name == "S1")


def test_mt_metadata_reads_our_edi(survey, tmp_path):
    from mt_metadata.transfer_functions import TF

    theirs = TF(mtgis.write_survey(survey, tmp_path, "edi")[0])
    theirs.read(get_elevation=False)
    assert (theirs.latitude, theirs.longitude) == approx((50.1, -0.5))
    assert_allclose(theirs.impedance, TRUTH.impedance, 1e-6)
    assert_allclose(theirs.impedance_error, TRUTH.impedance_error, 1e-6)
    assert_allclose(np.array(theirs.tipper)[:, 0], TRUTH.tipper, 1e-6)


def test_modems_x_is_north(tmp_path):
    survey = mtgis.Survey([station("A", -0.01, 30), station("B", 0.01, 30)])
    (path,) = mtgis.write_survey(survey, tmp_path / "data.dat", "modem", periods=[1, 2])
    last = path.read_text().splitlines()[-1].split()
    assert (float(last[0]), last[1], last[7]) == (2, "B", "TY")
    assert np.array(last[4:6], float) == approx([1105.7, 0], abs=0.1)


def test_csv_leaves_missing_values_empty(survey, tmp_path):
    (path,) = mtgis.write_survey(survey, tmp_path / "out.csv", "csv")
    rows = list(csv.DictReader(path.read_text().splitlines()))
    assert len(rows) == 10
    assert float(rows[0]["zxy_imag"]) == approx(TRUTH.impedance[0, 0, 1].imag)
    assert rows[6]["zxx_real"] == rows[6]["zxx_imag"] == rows[6]["rho_det"] == ""
    assert rows[6]["rho_xy"]


def test_awkward_names_stay_text(tmp_path):
    names = ["../up", "a b", "A B", "=1+1", 'x"\n>END']
    survey = mtgis.Survey([station(name, 50 + n) for n, name in enumerate(names)])
    files = mtgis.write_survey(survey, tmp_path / "edi", "edi")
    assert {path.parent for path in files} == {tmp_path / "edi"}
    assert len({path.name.lower() for path in files}) == 5
    assert mtgis.read_survey(files).names[:4] == names[:4]
    assert len(mtgis.read_survey(mtgis.write_survey(survey, tmp_path / "m.dat", "modem"))) == 5
    (table,) = mtgis.write_survey(survey, tmp_path / "t.csv", "csv")
    with table.open(newline="") as file:
        assert {row["station"] for row in csv.DictReader(file)} == {*names, "'=1+1"} - {"=1+1"}
