"""The habits of EDI files, each in a small file of our own."""

import re
import warnings

import numpy as np
import pytest
from numpy.testing import assert_allclose
from pytest import approx

import mtgis

from support.earths import TRUTH, assert_same_values, half_space, measured, station
from support.survey_files import ONE_OHM, edi, edi_blocks, edi_header, edi_section, spectra_edi


def turned_blocks(impedance_deg, tipper_deg=None):
    tipper_deg = impedance_deg if tipper_deg is None else tipper_deg
    return edi_blocks(
        TRUTH, measured(TRUTH, (impedance_deg,))[0], measured(TRUTH, (tipper_deg,))[1]
    )


def only(*starts, site=TRUTH):
    return {k: v for k, v in edi_blocks(site).items() if k.startswith(("FREQ", *starts))}


def test_the_error_is_the_root_of_var(read):
    assert_same_values(read(edi()), errors=True)


@pytest.mark.parametrize(
    ("header", "expected"),
    [
        ({"position": "LAT=-19:30:36\nLONG=135:15:00"}, (-19.51, 135.25)),
        ({"position": "LAT=+51:00:00\nLON=-0:40:30"}, (51, -0.675)),
        ({"position": "LAT=-00:30:00 LONG=10:29:60.00"}, (-0.5, 10.5)),
        ({"position": "LAT=35.9\nLONG=239.5"}, (35.9, -120.5)),
        ({"position": "", "layout": "REFLAT=40:30:00\nREFLONG=-3:00:00"}, (40.5, -3)),
        ({"position": "LAT=0\nLONG=0", "layout": "REFLAT=40\nREFLON=3"}, (40, 3)),
        ({"position": "LAT=0:00:00\nLONG=0:00:00"}, (np.nan, np.nan)),
        ({"position": "", "layout": "REFLAT=1:01:01\nREFLONG=1:01:01"}, (np.nan, np.nan)),
    ],
)
def test_positions(read, header, expected):
    site = read(edi(**header))
    assert (site.latitude, site.longitude) == approx(expected, nan_ok=True)


def test_head_wins_a_conflict_with_a_warning(read):
    with pytest.warns(mtgis.MtgisWarning, match="conflict with REFLAT"):
        assert read(edi(layout="REFLAT=-50.1\nREFLONG=11.8")).latitude == 50.1


def test_elevations(read):
    assert read(edi(head="ELEV=1000\nUNITS=FT")).elevation_m == approx(304.8)
    assert np.isnan(read(edi()).elevation_m)


def test_another_datum_is_a_warning(read):
    with pytest.warns(mtgis.MtgisWarning, match="datum NAD27"):
        read(edi(head="DATUM=NAD27"))


@pytest.mark.parametrize(
    "text",
    [
        pytest.param(edi(blocks=turned_blocks(30) | {"ZROT": 30}), id="ZROT rules the tipper too"),
        pytest.param(
            edi(blocks=turned_blocks(30) | {"ZROT": 30}, magnetic=(17, 107)), id="AZM is not added"
        ),
        pytest.param(edi(blocks=turned_blocks(30, -50) | {"ZROT": 30, "TROT": -50}), id="TROT"),
        pytest.param(edi(blocks=turned_blocks(30, 0) | {"ZROT": 30, "TROT.EXP": 0}), id="TROT.EXP"),
        pytest.param(edi(blocks=turned_blocks(30), option="ROT=30"), id="a number"),
        pytest.param(edi(option="ROT=NORTH", magnetic=(17, 107)), id="NORTH"),
        pytest.param(
            edi(blocks=turned_blocks(17), option="ROT=NONE", magnetic=(17, 107)), id="NONE"
        ),
        pytest.param(edi(blocks=turned_blocks(17), magnetic=(17, 107)), id="no angle at all"),
        pytest.param(
            edi(
                blocks=edi_blocks(TRUTH, *measured(TRUTH, (10, 100), (-20, 55))),
                magnetic=(10, 100),
                electric=(-20, 55),
            ),
            id="oblique electrodes",
        ),
    ],
)
def test_frames(read, text):
    assert_same_values(read(text))


def test_zrot_may_differ_by_frequency_and_shares_their_order(read):
    angles = np.array([0, 30, -75, 140, 12])
    rows = [turned_blocks(angle) for angle in angles]
    blocks = {name: np.diag([row[name] for row in rows]) for name in rows[0]} | {"ZROT": angles}
    shuffled = {name: values[[3, 0, 4, 2, 1]] for name, values in blocks.items()}
    text = edi(blocks=shuffled).replace(">FREQ ", ">FREQ ORDER=DEC")
    assert_same_values(read(text), errors=True)


def test_errors_turn_with_the_tensor(read):
    site = station(impedance_error=[[0.1, 0.2], [0.3, 0.4]], tipper_error=[0.01, 0.02])
    found = read(edi(blocks=edi_blocks(site) | {"ZROT": 90}))
    assert_allclose(found.impedance_error[0], [[0.4, 0.3], [0.2, 0.1]])
    assert_allclose(found.tipper_error[0], [0.02, 0.01])


@pytest.mark.parametrize(
    ("head", "mark"),
    [("", 1e32), ("EMPTY=1.0e+032", 1e32), ("EMPTY=0.1000000E+33", 1e32), ("EMPTY=-999", -999),
     ("", np.nan)],
)  # fmt: skip
def test_a_missing_value_takes_nothing_else_with_it(read, head, mark):
    blocks = edi_blocks()
    blocks["ZXXR"][1] = blocks["TYI.EXP"][3] = mark
    site = read(edi(blocks=blocks, head=head))
    assert np.argwhere(np.isnan(site.impedance)).tolist() == [[1, 0, 0]]
    assert np.argwhere(np.isnan(site.tipper)).tolist() == [[3, 1]]


def test_zeros_are_missing_only_where_a_whole_quantity_is_zero(read):
    impedance, tipper = half_space(100), np.array(TRUTH.tipper)
    impedance[0], tipper[1], tipper[2, 0] = 0, 0, 0
    site = read(edi(blocks=edi_blocks(TRUTH, impedance, tipper)))
    assert np.isnan(site.impedance).any(axis=(1, 2)).tolist() == [True] + [False] * 4
    assert np.isnan(site.tipper).any(axis=1).tolist() == [False, True, False, False, False]


def test_a_tipper_that_only_copies_hy_is_left_out(read):
    with pytest.warns(mtgis.MtgisWarning, match="Hz is a mere copy of Hy"):
        assert np.isnan(read(spectra_edi(station(tipper=[0, 1]))).tipper).all()


def test_error_blocks_may_be_missing(read):
    site = read(edi(blocks={k: v for k, v in edi_blocks().items() if "VAR" not in k}))
    assert_same_values(site)
    assert np.isnan(site.impedance_error).all()


def test_of_repeated_frequencies_the_smaller_error_stays(read):
    blocks = {name: np.append(values[2], values) for name, values in edi_blocks().items()}
    blocks["ZXYR"][0], blocks["ZXY.VAR"][0] = 77, 50
    with pytest.warns(mtgis.MtgisWarning, match="frequencies repeat"):
        assert_same_values(read(edi(blocks=blocks)), errors=True)


@pytest.mark.parametrize("dummy", [999, 0, -1, 1e32])
def test_dummy_frequencies(read, dummy):
    blocks = {name: np.append(values, values[0]) for name, values in edi_blocks().items()}
    blocks["FREQ"][-1] = dummy
    with pytest.warns(mtgis.MtgisWarning, match="want of a valid frequency: 1 row"):
        assert_same_values(read(edi(blocks=blocks)))


def test_999_hz_is_real_among_its_neighbours(read):
    assert len(read(edi(station(periods=[1 / 999, 1 / 500]))).periods) == 2


def test_tipper_alone(read):
    site = read(edi(blocks=only("T")))
    assert_allclose(site.tipper, TRUTH.tipper, 1e-6)
    assert np.isnan(site.impedance).all()


@pytest.mark.parametrize("yx_phase", [-120, 60])
@pytest.mark.parametrize("angle", [0, 20])
def test_resistivity_and_phase_alone(read, yx_phase, angle):
    blocks = {"RHOROT": angle, "RHOXY": 100, "PHSXY": 30, "PHSXY.ERR": 2}
    site = read(edi(blocks=only() | blocks | {"RHOYX": 10, "PHSYX": yx_phase}))
    table = mtgis.make_layer(mtgis.Survey([site]), "soundings")
    columns = [
        "rho_xy",
        "phase_xy_deg",
        "phase_xy_error_deg",
        "rho_yx",
        "phase_yx_deg",
        "frame_deg",
    ]
    assert_allclose(table[columns], [[100, 30, 2, 10, -120, angle]] * 5)
    assert table.zxx_real.isna().all()


def test_impedances_in_ohm_are_told_by_the_files_resistivities(read):
    blocks = edi_blocks(TRUTH, TRUTH.impedance / ONE_OHM)
    blocks["RHOXY"] = 0.2 * TRUTH.periods * abs(TRUTH.impedance[:, 0, 1]) ** 2
    assert_same_values(read(edi(blocks=blocks)))


def test_a_declared_minus_convention_is_conjugated(read):
    blocks = edi_blocks(TRUTH, TRUTH.impedance.conj(), TRUTH.tipper.conj())
    assert_same_values(read(edi(blocks=blocks, head=r"SIGNCONVENTION=exp(- i\omega t)")))


@pytest.mark.parametrize(
    "change",
    [
        lambda text: text.replace(">END\n", ""),
        lambda text: text.replace("\n>", "\n   >"),
        lambda text: text.replace(" //5", ""),
        lambda text: text.replace(">ZXXR", ">!****IMPEDANCES****!\n>ZXXR"),
        lambda text: text.replace(">INFO", ">INFO\n  coherence > 0.8, a=b"),
        lambda text: text.replace("E+0", "D+0").replace("E-0", "D-0"),
        lambda text: text.replace(" -", "-"),
        lambda text: text.replace("\n", "\r").replace(" ", "\t"),
        str.lower,
    ],
)
def test_loose_syntax(read, change):
    assert_same_values(read(change(edi())), errors=True)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_encodings(write, encoding):
    path = write("a.edi", edi(station("Münchberg 1")).replace("\n", "\r\n"), encoding)
    assert_same_values(mtgis.read_survey(path)["Münchberg 1"])


def test_several_sites_in_one_file(write):
    other = station("S2", 50.2, impedance=half_space(5))
    joined = mtgis.read_survey(write("joined.edi", edi() + edi(other)))
    assert joined.names == ["S1", "S2"]
    assert joined["S2"].latitude == 50.2
    assert_same_values(joined["S2"], other)

    layout = ">=DEFINEMEAS\nREFLAT=50.2\nREFLONG=11.8\n"
    text = edi_header() + edi_section(edi_blocks(), name="A")
    text += layout + edi_section(edi_blocks(other), name="B") + ">END"
    sections = mtgis.read_survey(write("sections.edi", text))
    assert [(site.name, site.latitude) for site in sections] == [("A", 50.1), ("B", 50.2)]


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"rotation": 107},
        {"count": ""},
        {"order": [3, 4, 0, 1, 2]},
        {"local_noise": 0.5, "order": [3, 4, 2, 0, 1, 5, 6]},  # only the remote pair undoes it
    ],
)
def test_spectra(read, options):
    assert_same_values(read(spectra_edi(**options)))


def test_errors_from_spectra_are_those_of_least_squares(read):
    site = read(spectra_edi(order=range(5), count=""))
    inverse_power = np.array([1, 2]) / (2 - 0.25)
    assert_allclose(site.impedance_error[0, 0], np.sqrt(0.1 * inverse_power / 100), 1e-4)


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        (">ZXYI  //5\n", ">ZXYI  //5\n1.0 ", "6 values where 5"),
        (">ZXYI  //5\n", ">ZXYI  //5 oops\n", "'oops' is not a number"),
        (">ZXYI  //5\n", ">ZXYI  //5 1,5\n", "decimal mark"),
        ("LAT=50.1", "LAT=north", "not an angle"),
        ("LAT=50.1", "LAT=50:71:00", "not an angle"),
        (">ZYY.VAR", ">ZXX.VAR", "stands twice"),
    ],
)
def test_a_fault_is_named_with_its_line(read, old, new, cause):
    text = edi()
    line = text[: text.index(old)].count("\n") + 1
    with pytest.raises(mtgis.DataError, match=f"site.txt, line {line}: .*{cause}"):
        read(text.replace(old, new))


@pytest.mark.parametrize(
    "change",
    [
        lambda text: re.sub(r">=MTSECT\nSECTID=.*\n", "", text),
        lambda text: re.sub(r"(?s)>INFO.*SECTID=..", "NFREQ=5", text).replace(" //5", ""),
        lambda text: text.replace(">=MTSECT", ">=EMAPSECT\nNDIPOLE=10"),
        lambda text: text.replace(">ZXXR", "!**** 2 x 2 > 1 ****!\n>ZXXR"),
        lambda text: text.replace("//5\n", "//5\n  ! 1.0 2.0\n"),
        lambda text: text.replace(">INFO", "ELEV=None\nEMPTY=\0\0\0\n>INFO"),
    ],
    ids=["no section", "header and data alone", "EMAP", "comment", "comment in a block", "unset"],
)
def test_what_is_not_needed_may_be_absent_or_odd(read, change):
    with warnings.catch_warnings(action="error", category=mtgis.MtgisWarning):
        assert_same_values(read(change(edi())), errors=True)


def test_a_file_without_frequencies_is_refused(read):
    with pytest.raises(mtgis.DataError, match="no >FREQ block"):
        read(edi_header() + ">END\n")


def test_an_unreadable_elevation_costs_only_itself(read):
    with pytest.warns(mtgis.MtgisWarning, match="line 5: 'high' is not a number, so ELEV"):
        assert np.isnan(read(edi(head="ELEV=high")).elevation_m)


def test_the_variances_of_the_two_parts_add_up(read):
    blocks = {key: values for key, values in edi_blocks().items() if "VAR" not in key}
    blocks |= {"ZXYR.VAR": 0.09, "ZXYI.VAR": 0.16, "TXR.VAR": 0.0009, "TXI.VAR": 0.0016}
    blocks |= {"ZYX.VAR": 0.04, "ZYXR.VAR": 9, "ZYXI.VAR": 9, "ZXXR.VAR": 0.02}
    site = read(edi(blocks=blocks))
    assert_allclose(site.impedance_error[2], [[0.2, 0.5], [0.2, np.nan]])
    assert_allclose(site.tipper_error[2], [0.05, np.nan])


@pytest.mark.parametrize(
    ("values", "error", "fate"),
    [
        ("0.04 " * 8, 0.2, "one constant"),
        ("1 2 3", np.nan, "left out"),
        ("1 x", np.nan, "left out"),
    ],
)
def test_a_faulty_block_of_errors_costs_no_more_than_those(read, values, error, fate):
    with pytest.warns(mtgis.MtgisWarning, match=rf"line \d+: .*{fate}"):
        site = read(re.sub(r"(>ZXY.VAR.*\n).*", rf"\g<1>{values}", edi()))
    assert_same_values(site)
    assert_allclose(site.impedance_error[:, 0, 1], error)
    assert_allclose(site.impedance_error[:, 1], TRUTH.impedance_error[:, 1], 1e-6)
