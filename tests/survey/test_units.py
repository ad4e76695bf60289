"""Impedances in other units than the file says, or than it lets one suppose."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import mtgis

from support.earths import PERIODS, TRUTH, assert_same_values, half_space, station
from support.survey_files import ONE_OHM, edi, edi_blocks, emtf_xml, j_file

EARTH = station(impedance=half_space(100, 10))


def in_unit(size, site=EARTH, rho_size=None, **header):
    """Return an EDI file in a unit of this size. Its RHOXY is from Z in a unit of `rho_size`."""
    blocks = edi_blocks(site, site.impedance / size)
    blocks |= {name: blocks[name] / size**2 for name in blocks if name[0] + name[-3:] == "ZVAR"}
    if rho_size:
        blocks["RHOXY"] = 0.2 * PERIODS * abs(site.impedance[:, 0, 1] / size * rho_size) ** 2
    return edi(site, blocks, **header)


@pytest.mark.parametrize("rho_size", [None, 1])
@pytest.mark.parametrize(("size", "unit"), [(ONE_OHM, "ohm"), (1e-3, "m/s")])
def test_an_undeclared_unit_is_named_and_converted_only_on_request(
    read, quiet, size, unit, rho_size
):
    text = in_unit(size, rho_size=rho_size)
    with pytest.warns(mtgis.MtgisWarning, match=f'give 100 and 10 Ω m.*--unit "S1={unit}"'):
        assert_allclose(read(text).impedance, EARTH.impedance / size, 1e-6)
    with quiet():
        assert_same_values(read(text, unit=f"S1={unit}"), EARTH, errors=True)
    with pytest.warns(mtgis.MtgisWarning, match="and are converted"):
        assert_same_values(read(text, unit="auto"), EARTH, errors=True)


@pytest.mark.parametrize(
    "text",
    [
        in_unit(ONE_OHM, head="UNITS=ohm"),
        in_unit(1e-3, rho_size=1e-3),
        in_unit(ONE_OHM).replace(">INFO", ">INFO\ntransfer_function.units = ohms"),
        in_unit(1, rho_size=1, head="UNITS=milliVolt per kilometer per nanoTesla"),
    ],
    ids=["header", "resistivities", "INFO", "field"],
)
def test_a_unit_that_the_file_shows_is_applied_once(read, quiet, text):
    with quiet():
        site = read(text)
        assert_same_values(site, EARTH, errors=True)
        assert_same_values(read(text, unit=site.file_unit), EARTH)


@pytest.mark.parametrize("size", [1, ONE_OHM])
def test_of_two_stated_units_that_of_the_likelier_earth_is_taken(read, size):
    with pytest.warns(mtgis.MtgisWarning, match="names several units.*--unit"):
        assert_same_values(read(in_unit(size, rho_size=1, head="UNITS=ohm")), EARTH)


def test_a_declared_unit_can_be_wrong_too(read):
    text = emtf_xml().replace("[mV/km]/[nT]", "Ohm")
    with pytest.warns(mtgis.MtgisWarning, match='--unit "S1=field"'):
        read(text)
    assert_same_values(read(text, unit="field"), errors=True)


def test_the_station_table_settles_a_guess(read, write, quiet):
    with quiet():
        site = read(j_file(kinds="ZT"), stations=write("t.csv", "station,unit\nS1,mV/km/nT\n"))
    assert_same_values(site, TRUTH)


@pytest.mark.parametrize(("others", "is_named"), [(1, False), (ONE_OHM, True)])
def test_resistive_ground_in_ohm_is_told_from_a_faulty_station_by_the_others(
    write, others, is_named
):
    paths = [write(f"{n}.edi", in_unit(others, station(f"S{n}", 50 + n))) for n in range(2)]
    paths.append(write("r.edi", in_unit(ONE_OHM, station("R", impedance=half_space(3000)))))
    site = mtgis.read_survey(paths, unit="auto")["R"]
    assert np.allclose(site.impedance, half_space(3000)) == is_named


def test_resistivities_that_fit_no_unit_are_named(read):
    with pytest.warns(mtgis.MtgisWarning, match="its own resistivities disagree"):
        assert_same_values(read(in_unit(1, rho_size=3)), EARTH)


@pytest.mark.parametrize(("unit", "logarithm"), [("ln", np.log), ("log10", np.log10)])
def test_resistivities_as_logarithms(read, unit, logarithm):
    curves = {"RHOXY": logarithm(100), "PHSXY": 45, "RHOYX": logarithm(0.5), "PHSYX": 45}
    text = edi(blocks={"FREQ": 1 / PERIODS} | curves)
    with pytest.warns(mtgis.MtgisWarning, match="negative resistivities.*--unit"):
        read(text)
    off_diagonal = (slice(None), [0, 1], [1, 0])
    assert_allclose(
        read(text, unit=unit).impedance[off_diagonal], half_space(100, 0.5)[off_diagonal]
    )
