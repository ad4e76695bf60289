"""Soundings as plain columns, and mtgis's own CSV."""

import zipfile

import numpy as np
import pandas
import pytest
from numpy.testing import assert_allclose

import mtgis

from support.earths import PERIODS, TRUTH, assert_same_values, half_space, station
from support.survey_files import ELEMENTS, ONE_OHM, edi, edi_in


def impedances(real, imag, error, unit=1):
    columns = {}
    for name, at in ELEMENTS.items():
        z, spread = TRUTH.impedance[:, *at] / unit, TRUTH.impedance_error[:, *at] / unit
        columns |= {
            pattern.format(name.lower()): v
            for pattern, v in ((real, z.real), (imag, z.imag), (error, spread))
        }
    return columns


@pytest.mark.parametrize(
    ("columns", "separator"),
    [
        ({"Period": PERIODS} | impedances("Re(Z{})", "Im(Z{})", "Error(Z{})"), " "),
        ({"f [kHz]": 1e-3 / PERIODS} | impedances("Z{}R", "Z{}I", "Z{}.err"), "\t"),
        (
            {"T (ms)": 1e3 * PERIODS} | impedances("Re Z{} (ohm)", "Im Z{} (ohm)", "dZ{}", ONE_OHM),
            ";",
        ),
    ],
    ids=range(3),
)
def test_impedances_under_any_headings(write, columns, separator):
    table = pandas.DataFrame(columns).to_csv(
        sep=separator, index=False, decimal=".,"[separator == ";"]
    )
    site = mtgis.read_survey(write("S3.dat", f"Survey of 2021\n{table}"), strict=True)["S3"]
    assert_allclose(site.periods, PERIODS)
    assert_allclose(
        [site.impedance, site.impedance_error], [TRUTH.impedance, TRUTH.impedance_error]
    )


def test_an_assumed_unit_is_noted(read):
    with pytest.warns(mtgis.MtgisNotice, match=r"\(mV/km\)/nT is assumed"):
        read("freq zxy_re zxy_im\n1 5 5\n")


@pytest.mark.parametrize(
    "text",
    [
        "station,lat,lon,period_s,rho_xy,phase_xy,rho_yx,phase_yx\nA,47.5,11,2,100,45,10,-135\n",
        "Site;Breite;Länge;Frequenz (Hz);Rho TE (Ohm m);Phase TE (°);Rho TM;Phase TM\n"
        "A;47,5;11;0,5;100;45;10;45\n",
        "name lat lon T log10(rho_xy) phi_xy(mrad) log10(rho_yx) phi_yx(mrad)\n"
        "A 47.5 11 2 2 785.398 1 -2356.194\n",
        "station,lat,lon,period,mode,rho,phase\nA,47.5,11,2,TE,100,45\n,,,2,TM,10,-135\n",
    ],
    ids=range(4),
)
def test_resistivities_and_phases(read, text):
    site = read(text)
    assert (site.name, site.latitude, list(site.periods)) == ("A", 47.5, [2])
    assert_allclose(site.impedance, half_space(100, 10, periods=[2]) + np.diag([np.nan] * 2), 1e-6)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (
            "100.0 100.0 45.0\n10.0 100.0 45.0\n",
            "line 1: .*row of headings: period_s or frequency_hz; rho_xy",
        ),
        ("period rho_xy phase_xy\n1 100 45\n0 100 45\n", "line 3: the period must be a positive"),
        ("period rho_xy phase_xy\n1 100 45\n2 1OO 45\n", "line 3: '1OO' is not a number"),
        (
            "lat lon period rho_xy phase_xy\n47 11 1 100 45\n48 11 1 100 45\n",
            "line 3: .*another place",
        ),
        ("period comp rho phase\n1 xy 100 45\n1 xy 100 45\n", "line 3: xy stands twice"),
        ("period comp rho phase\n1 xy 100 45\n1 det 100 45\n", "line 3: the component must be"),
    ],
)
def test_a_fault_is_named_with_its_line(read, text, cause):
    with pytest.raises(mtgis.DataError, match=f"site.txt, {cause}"):
        read(text)


def test_an_unnamed_element_is_taken_for_xy_with_a_warning(read):
    with pytest.warns(mtgis.MtgisWarning, match="taken for xy"):
        assert read("freq rho phase\n1 20 45\n").impedance[0, 0, 1] == pytest.approx(10 * 1j**0.5)


def test_our_csv_reads_back_from_a_file_a_zip_and_a_workbook(tmp_path, quiet):
    names = ["007", "=1+1", "#3", "a, b"]
    survey = mtgis.Survey([station(name, 50 + n, elevation_m=n) for n, name in enumerate(names)])
    (path,) = mtgis.write_survey(survey, tmp_path / "out.csv", "csv")
    with zipfile.ZipFile(tmp_path / "out.zip", "w") as archive:
        archive.write(path, path.name)
    pandas.read_csv(path).to_excel(tmp_path / "out.xlsx", index=False)
    for suffix in (".csv", ".zip", ".xlsx"):
        with quiet():
            found = mtgis.read_survey(path.with_suffix(suffix))
        assert (found.names, list(found.column("elevation_m"))) == (names, [0, 1, 2, 3])
        assert_same_values(found[3], errors=True)


@pytest.mark.parametrize("first", [None, 12])
def test_our_csv_gets_the_declination_once(read, tmp_path, first):
    site = read(edi_in(12, 0, head="COORDSYS=magnetic"), declination=first)
    files = mtgis.write_survey(mtgis.Survey([site]), tmp_path / "out.csv", "csv")
    assert_same_values(mtgis.read_survey(files, declination=12)[0])


def test_in_a_folder_neither_prose_nor_a_converted_copy_is_read(write, quiet):
    folder = write("edi/a.edi", edi()).parent
    write(
        "edi/README.md",
        "Columns: period, rho and phase\nas the 2 files have them, in this order.\n",
    )
    write("edi/other.csv", "station,lat,lon,period,ptxx,ptxy,ptyx,ptyy\nP,47,11,1,1,0,0,1\n")
    mtgis.write_survey(mtgis.read_survey(folder / "a.edi"), folder / "copy.csv", "csv")
    with quiet():
        assert mtgis.read_survey(folder, strict=True).names == ["S1", "P"]


def test_a_resistivity_without_its_phase_is_named(read):
    with pytest.warns(mtgis.MtgisWarning, match="without the other"):
        site = read("period,rho_xy,phase_xy,rho_yx\n1,100,45,10\n")
    assert np.isfinite(site.impedance).sum() == 1
