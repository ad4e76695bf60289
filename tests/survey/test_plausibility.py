"""Values that no earth gives are named before they reach a map or an export."""

import numpy as np
import pytest
from pytest import approx

import mtgis

from support.earths import PERIODS, TRUTH, assert_same_values, half_space, layer, station
from support.survey_files import edi, edi_blocks


def with_junk(name, row, value):
    values = np.array(getattr(TRUTH, name))
    values[row] = value
    return station(**{name: values})


WILD = with_junk("tipper", 2, [24, -32])


@pytest.mark.parametrize(
    ("site", "words", "lost"),
    [
        (WILD, r"tippers longer than 3: S1 \(40 at 1 s\)", "tipper"),
        (with_junk("tipper", slice(3, 5), 4j), r"5.66 at 4 s; 2 periods from 4 to 10 s", "tipper"),
        (
            with_junk("impedance", (2, 0), [0, 5**0.5 * 1e-3]),
            r"below 0.001 Ω m.*1e-06 at 1 s",
            "impedance",
        ),
        (
            with_junk("impedance", (2, 1), [5**0.5 * 1e4, 0]),
            r"above 10⁶ Ω m.*1e\+08 at 1 s",
            "impedance",
        ),
        (with_junk("impedance_error", (2, 0, 1), 1e-12), "errors below 10⁻⁷", "impedance_error"),
        (with_junk("tipper_error", (2, 0), 1e6), "errors of over 10⁴ times a tipper", "tipper"),
    ],
)
def test_junk_is_named_and_left_out_only_on_request(read, quiet, site, words, lost):
    with pytest.warns(mtgis.MtgisWarning, match=f"no earth gives .*{words}.*--mend junk"):
        assert_same_values(read(edi(site)), site)
    with quiet():
        mended = read(edi(site), mend=["junk", "S1=auto"])
    spoilt = next(
        n for n in (lost, f"{lost}_error") if np.any(getattr(site, n) != getattr(TRUTH, n))
    )
    was_junk = getattr(site, spoilt) != getattr(TRUTH, spoilt)
    assert np.array_equal(np.isnan(getattr(mended, lost)), was_junk)


@pytest.mark.parametrize(
    "words", [["map", "-o", "a.gpkg"], ["convert", "--format=modem", "-o", "a.dat"]]
)
def test_every_command_names_it(write, command, words):
    write("a.edi", edi(WILD))
    assert "S1 (40 at 1 s)" in command(*words, "a.edi").err
    assert "warning" not in command(*words, "a.edi", "--mend=junk").err


def test_a_junk_arrow_keeps_its_numbers_but_is_not_drawn_nor_is_what_it_spoils():
    arrows = layer("induction_arrows", WILD, periods=[0.25, 0.26, 1, 4]).query("part == 'real'")
    assert list(arrows.junk) == list(arrows.geometry.isna()) == [False, True, True, False]
    assert list(arrows.magnitude[1:3]) == [approx(1.3, abs=0.1), approx(40)]


def test_what_an_earth_can_give_passes(read, quiet):
    distorted = np.array([[1, 0], [1e-4, 1]]) @ np.array([[0, 1], [-1, 0]]) @ half_space(0.25)
    with quiet():
        read(edi(station(impedance=half_space(0.25, 1e5), tipper=[2.3, 1j])))
    assert not any("earth" in doubt for doubt in read(edi(station(impedance=distorted))).doubts)


def test_negative_variances_are_named(read):
    with pytest.warns(mtgis.MtgisWarning, match="variances or errors are negative"):
        site = read(edi(blocks=edi_blocks() | {"ZXY.VAR": -0.5}))
    assert np.isnan(site.impedance_error[:, 0, 1]).all()


@pytest.mark.parametrize(("phase", "words"), [(np.pi / 4, "in radians"), (785.4, "in mrad")])
def test_phases_in_another_unit(read, phase, words):
    with pytest.warns(mtgis.MtgisWarning, match=f"no earth gives.*{words}"):
        read(edi(blocks={"FREQ": 1 / PERIODS, "RHOXY": 100, "PHSXY": phase}))


@pytest.mark.parametrize(
    ("name", "named"),
    [("east_tennant/edi", []), ("usarray", []), ("cascadia", ["tippers"]), ("kaapvaal", ["below"])],
)
def test_clean_surveys_stay_quiet(data, name, named):
    """Cascadia has one tipper of 7, and Kaapvaal one station whose electric field is too weak."""
    survey = mtgis.read_survey(data / name)
    doubts = [text for site in survey for text in site.doubts]
    doubts = [text for text in doubts if "quadrant" not in text and "frequency" not in text]
    assert len(doubts) == len(named)
    assert all(word in text for word, text in zip(named, doubts, strict=True))
