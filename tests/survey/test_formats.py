"""One station in every format, frame and unit; and the habits of the formats besides EDI."""

import re

import numpy as np
import pytest
import shapely
from numpy.testing import assert_allclose
from pandas.testing import assert_frame_equal

import mtgis

from support.earths import TRUTH, assert_same_values, station, turned
from support.survey_files import (
    ONE_OHM,
    edi,
    emtf_xml,
    j_file,
    modem,
    spectra_edi,
    z_file,
    zonge_avg,
)

SAME_STATION = {
    "EDI": edi(),
    "spectra, turned": spectra_edi(rotation=30),
    "XML": emtf_xml(),
    "XML, orthogonal": emtf_xml(magnetic=(17, 107), orthogonal=30),
    "XML, oblique": emtf_xml(magnetic=(10, 95), electric=(-20, 55)),
    "XML, no orientation": re.sub("<Orientation.*</Orientation>", "", emtf_xml(magnetic=(30, 120))),
    "XML, minus": emtf_xml(sign="-"),
    "Z-file, declination": z_file(magnetic=(30, 120), declination=13),
    "Z-file, oblique": z_file(magnetic=(87, 177), electric=(70, 175), declination=-8),
    "J-file, ohm": j_file(azimuth=-30, unit=ONE_OHM),
    "J-file, field units": j_file(as_frequencies=True),
    "ModEM, ohm": modem(unit="Ohm", sign="-"),
    "ModEM, m/s": modem(unit="[V/m]/[T]", rotation=30, sign=""),
    "ModEM, 15 columns": modem(rotation=10, row_azimuth=20),
    "AVG": zonge_avg(heading=30),
}
ONE_OF_EACH = ["EDI", "spectra, turned", "XML", "Z-file, declination", "J-file, ohm", "ModEM, ohm"]


@pytest.fixture(scope="module")
def true_layers():
    return glyph_layers(TRUTH)


def glyph_layers(site):
    # A weight that no error changes, since the formats hold different errors.
    options = mtgis.MapOptions(periods=[0.1, 0.5, 10], star_grid=mtgis.StarGrid(weight_exponent=50))
    return mtgis.make_layers(mtgis.Survey([site]), options=options)


@pytest.mark.parametrize("name", SAME_STATION)
def test_every_way_to_store_a_station_gives_the_same_layers(read, true_layers, name):
    site = read(SAME_STATION[name])
    assert_same_values(site)
    for layer, frame in glyph_layers(site).items():
        expected = true_layers[layer]
        values = [c for c in frame if not re.search("error|geometry|source|declination|elev", c)]
        assert_frame_equal(frame[values], expected[values], rtol=1e-4, obj=layer)
        if "geometry" in frame:
            assert shapely.equals_exact(frame.geometry, expected.geometry, 0.05).all()


@pytest.mark.parametrize("text", [emtf_xml(), z_file(), j_file(unit=ONE_OHM), modem(unit="Ohm")])
def test_errors_are_read(read, text):
    assert_same_values(read(text), errors=True)


@pytest.mark.parametrize("name", ONE_OF_EACH)
def test_a_cut_file_is_refused_or_gives_no_wrong_number(read, name):
    text, refused = SAME_STATION[name], 0
    for end in np.random.default_rng(5).integers(len(text), size=150):
        try:
            site = read(text[:end])
        except mtgis.DataError as error:
            refused += "site.txt" in str(error)
            continue
        rows = np.searchsorted(TRUTH.periods, site.periods * 0.999)
        impedance = turned(TRUTH.impedance[rows], site.frame_deg[0])
        for found, true in ((site.impedance, impedance), (site.tipper, TRUTH.tipper[rows])):
            assert_allclose(found[np.isfinite(found)], true[np.isfinite(found)], 1e-5, err_msg=end)
    assert refused > 50


@pytest.mark.parametrize("name", ONE_OF_EACH)
def test_a_mangled_file_gives_a_station_or_our_error(read, name):
    random, outcomes = np.random.default_rng(6), set()
    words = re.split(r"(\s+)", SAME_STATION[name])
    for _ in range(150):
        changed = list(words)
        for place in random.integers(len(words), size=2):
            changed[place] = random.choice(
                ["", "\n", "0", "-1", "nan", "1e999", "x", ">", "<", "="]
            )
        try:
            outcomes.add(type(read("".join(changed))))
        except mtgis.DataError as error:
            outcomes.add(type(error))
    assert outcomes == {mtgis.Station, mtgis.DataError}


def test_xml_with_broken_metadata(read):
    extra = "<Notes>Smith & Sons <b>odd</Notes><!-- a -- b --><RemoteInfo><Site><Id>R</Id></Site>"
    site = read(emtf_xml(extra=extra + "</RemoteInfo>").replace("omega t", "omega mu"))
    assert_same_values(site)
    assert (site.name, site.elevation_m) == ("S1", 412)


def test_xml_entities_are_not_expanded(read):
    text = emtf_xml().replace("<EM_TF>", '<!DOCTYPE EM_TF [<!ENTITY e "other">]>\n<EM_TF>')
    assert read(text.replace("<Id>S1", "<Id>&e;")).name == "&e;"


def test_broken_xml_data_name_their_line(read):
    text = emtf_xml()
    line = text[: text.index("</Z>")].count("\n") + 1
    with pytest.raises(mtgis.DataError, match=f"line {line}: broken XML"):
        read(text.replace("</Z>", "</Y>", 1))


@pytest.mark.parametrize("end", ["<Site>", "<ProcessingInfo>", "<Data", "</Z>", "</Data>"])
def test_xml_that_is_cut_short_says_so(read, end):
    with pytest.raises(mtgis.DataError, match="cut short"):
        read(emtf_xml().partition(end)[0])


def test_nul_is_a_blank_in_a_j_file(read, write):
    text = re.sub(r"(?m)(TUDE|TION)( *=).*", r"\1\2" + "\0" * 60, j_file())
    site = read(text, stations=write("table.csv", "station,lat,lon\nS1,47.5,11\n"))
    assert (site.latitude, site.longitude) == (47.5, 11)
    assert_same_values(site)


def test_j_file_with_resistivities_alone(read):
    site = read(j_file(kinds="R"))
    assert_allclose(site.impedance, TRUTH.impedance, 1e-6)
    assert_allclose(site.impedance_error, np.radians(2) * abs(TRUTH.impedance), 1e-6)


def test_j_file_without_resistivities_says_which_unit_it_takes(read):
    with pytest.warns(mtgis.MtgisWarning, match="taken as ohm"):
        assert_same_values(read(j_file(unit=ONE_OHM, kinds="ZT")))
    with pytest.warns(mtgis.MtgisWarning, match="as BIRRP writes"):
        assert_same_values(read("# BIRRP Version 5\n" + j_file(kinds="ZT")))


def test_minus_999_is_missing_in_a_j_file(read):
    site = read(j_file().replace(f"{TRUTH.impedance[1, 0, 1].real:.8e}", "-999."))
    assert np.argwhere(np.isnan(site.impedance)).tolist() == [[1, 0, 1]]
    assert np.isnan(site.elevation_m)


def test_modem_rows_may_be_missing(write):
    text = re.sub(r"0.25 S2 .* ZXX .*\n", "", modem(TRUTH, station("S2", 50.2)))
    survey = mtgis.read_survey(write("data.dat", text))
    assert_same_values(survey["S1"])
    assert np.argwhere(np.isnan(survey["S2"].impedance)).tolist() == [[1, 0, 0]]


def test_modem_without_latitude_keeps_x_and_y(read):
    site = read(modem(station("S1", 0, 0)))
    assert not site.located
    assert (site.model_north_m, site.model_east_m) == (1500, -700)


def test_modem_stations_of_one_name_are_not_merged(read):
    with pytest.raises(mtgis.DataError, match="line 29: station S1 is at another place"):
        read(modem(TRUTH, station("S1", 50.3)))


def test_an_unknown_modem_unit_is_refused(read):
    with pytest.raises(mtgis.DataError, match="line 5: the impedance unit 'furlong'"):
        read(modem().replace("[mV/km]/[nT]", "furlong"))
