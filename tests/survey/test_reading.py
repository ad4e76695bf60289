"""Inputs, skipped files, repeated names, declination and reversed channels."""

import warnings
import zipfile

import numpy as np
import pytest
from pytest import approx

import mtgis

from support.earths import TRUTH, assert_same_values, half_space, measured, station
from support.survey_files import edi, edi_blocks, emtf_xml, z_file


@pytest.fixture
def folder(write):
    write("Gelände 1/a.edi", edi(station("A", 50.1)))
    write("Gelände 1/deeper/b.dat", emtf_xml(station("B", 50.2)))
    write("Gelände 1/._a.edi", b"\x00\x05\x16\x07")
    return write("Gelände 1/notes.txt", "field notes").parent


def test_folders_patterns_and_archives(folder, tmp_path):
    with pytest.warns(mtgis.MtgisNotice, match="not read as survey files: .*notes.txt"):
        survey = mtgis.read_survey(folder, strict=True)
    assert [(site.name, site.format) for site in survey] == [("A", "EDI"), ("B", "EMTF XML")]
    assert mtgis.read_survey(folder / "**" / "*.dat").names == ["B"]
    assert mtgis.read_survey([folder, folder / "a.edi"]).names == ["A", "B"]
    with zipfile.ZipFile(tmp_path / "survey.zip", "w") as archive:
        for path in folder.rglob("*"):
            archive.write(path, path.relative_to(tmp_path))
    assert mtgis.read_survey(tmp_path / "survey.zip", strict=True).names == ["A", "B"]


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("empty.edi", "", "the file is empty"),
        ("noise.edi", bytes(range(256)), "none of the formats"),
        ("cut.edi", edi()[:-20], "4 values where 5 are expected"),
        ("zeros.edi", edi(station(impedance=0, tipper=0)), "no impedance and no tipper"),
        ("cut.zip", b"PK\x03\x04abc", "cannot be read"),
    ],
)
def test_a_broken_file_is_skipped_or_fails_when_strict(write, name, content, cause):
    paths = [write("good.edi", edi(station("A", 50.3))), write(name, content)]
    with pytest.warns(mtgis.SkippedWarning, match=f"{name}.*{cause}"):
        survey = mtgis.read_survey(paths)
    assert survey.names == ["A"]
    assert [error.source for error in survey.skipped] == [str(paths[1])]
    with pytest.raises(mtgis.DataError, match=cause):
        mtgis.read_survey(paths, strict=True)


def test_no_usable_station_is_an_error(tmp_path):
    with pytest.raises(mtgis.NoStationError, match="no such file"):
        mtgis.read_survey(tmp_path / "absent")


def test_stations_of_the_same_name_are_both_kept(write):
    paths = [
        write(f"{n}.edi", edi(station(name, 50 + n))) for n, name in enumerate(["A", "A", "A_2"])
    ]
    with pytest.warns(mtgis.MtgisWarning, match="1.edi: station A is in .*0.edi too"):
        survey = mtgis.read_survey(paths)
    assert {site.name: site.latitude for site in survey} == {"A": 50, "A_3": 51, "A_2": 52}


def test_a_position_that_the_whole_survey_shares_is_a_placeholder(write):
    paths = [write(f"{name}.edi", edi(station(name))) for name in "ABC"]
    with pytest.raises(mtgis.NoStationError, match="station table"):
        mtgis.read_survey(paths, need_positions=True)


def test_declination_turns_magnetic_north_to_true(read):
    magnetic = edi(blocks=edi_blocks(TRUTH, *measured(TRUTH, (12,))))
    site = read(magnetic, declination=12)
    assert_same_values(site)
    assert site.declination_deg == 12


def test_an_arrow_to_magnetic_north_points_east_of_true_for_an_east_declination(read):
    site = read(edi(station(tipper=[0.3, 0])), declination=12)
    assert mtgis.induction_arrow(site.tipper.real)[1] == approx(12)


def test_a_declination_is_never_applied_twice(read):
    with pytest.warns(mtgis.MtgisWarning, match="--declination is not applied"):
        assert_same_values(read(z_file(declination=12), declination=12))


def test_igrf(read):
    boulder = station("BOU", 40.137, -105.237)  # the observatory had about 8.2° east in 2020
    site = read(edi(boulder, head="ACQDATE=06/15/20"), declination="igrf")
    assert site.declination_deg == approx(8.1, abs=0.4)
    with pytest.raises(mtgis.DataError, match="needs the position and the year"):
        read(edi(boulder), declination="igrf")


@pytest.mark.parametrize(
    ("rows", "conjugate", "fix"),
    [([-1, 1], False, "ex"), ([1, -1], False, "ey"), ([-1, -1], False, "ex+ey"),
     ([1, 1], True, "conjugate"), ([-1, -1], True, "conjugate+ex+ey")],
)  # fmt: skip
def test_wrong_quadrants_are_named_and_mended_only_on_request(read, rows, conjugate, fix):
    impedance, tipper = TRUTH.impedance * np.array(rows)[:, None], TRUTH.tipper
    if conjugate:
        impedance, tipper = impedance.conj(), tipper.conj()
    wrong = station(impedance=impedance, tipper=tipper)
    with pytest.warns(mtgis.MtgisWarning, match="wrong quadrants") as caught:
        assert_same_values(read(edi(wrong)), wrong)
    assert f'--mend "S1={fix}"' in str(caught[0].message)
    assert_same_values(read(edi(wrong), mend=[f"S1={fix}"]))
    assert_same_values(read(edi(wrong), mend=["auto"]))


def test_a_channel_is_mended_in_the_files_own_axes(read):
    impedance, tipper = measured(TRUTH, (30,))
    blocks = edi_blocks(TRUTH, impedance * [-1, 1], tipper * [1, -1]) | {"ZROT": 30}
    assert_same_values(read(edi(blocks=blocks), mend=["hx+hz"]))


def test_distortion_is_not_mistaken_for_a_reversed_channel(read):
    distorted = station(impedance=np.array([[1, 2], [-2, -0.5]]) @ half_space(100))
    with pytest.warns(mtgis.MtgisWarning, match="no reversed channel explains it"):
        assert_same_values(read(edi(distorted), mend=["auto"]), distorted)


def test_a_clean_file_gives_no_warning(read):
    with warnings.catch_warnings(action="error", category=mtgis.MtgisWarning):
        assert read(edi(), mend=["auto"]).name == "S1"


@pytest.mark.parametrize("options", [{"mend": ["ez"]}, {"mend": ["X=ex"]}, {"declination": "east"}])
def test_bad_options(read, options):
    with pytest.raises(mtgis.UsageError):
        read(edi(), **options)
