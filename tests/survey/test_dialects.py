"""Files from many programs, against mt_metadata. docs/formats.md explains each difference."""

from importlib.metadata import version

import numpy as np
import pytest
from numpy.testing import assert_allclose

import mtgis
from mtgis.survey.formats import read_records

NO_POSITION = {
    "tf_edi_no_error.edi",
    "tf_jfile.j",
    "Z2HX001.edi",
    "spectra01.edi",
    "testfile_ModEM.dat",
}
#: Where the values in the file's own axes differ from mt_metadata's.
DIFFERENCES = {
    ("tf_avg.avg", "impedance_error"),
    ("tf_avg_newer.avg", "impedance_error"),
    ("tf_avg_tipper.avg", "impedance_error"),
    ("tf_avg_tipper.avg", "tipper_error"),
    ("tf_edi_rho_only.edi", "impedance"),
    ("phoenix_empower_A01.edi", "tipper_error"),
}
NOT_IN_1_0_0 = {("phoenix_empower_A01.edi", "tipper_error")}


@pytest.fixture(scope="module")
def files(data):
    return {path.name: path for path in sorted((data / "dialects").glob("*/*"))}


def theirs(path):
    from mt_metadata.transfer_functions import TF

    function = TF(path)
    unturned = {"rotate_to_measurement_coordinates": False} if path.suffix[1] == "z" else {}
    function.read(get_elevation=False, **unturned)
    return function


def test_every_file_is_mapped_or_asks_for_a_station_table(files, command):
    assert len(files) == 47
    for name, path in files.items():
        assert mtgis.read_survey(path, strict=True).names
        outcome = command("map", path, "-o", "out.gpkg", "--strict")
        assert (outcome.status, "--stations TABLE" in outcome.err) == (name in NO_POSITION,) * 2


@pytest.mark.filterwarnings("ignore")
def test_values_agree_with_mt_metadata(files):
    compared, differences = 0, set()
    for name, path in files.items():
        try:
            other = theirs(path)
        except (ValueError, KeyError):  # it refuses some ordinary files
            continue
        compared += 1
        (record,) = read_records(path.read_bytes(), name)
        valid = np.isfinite(record.periods)
        ours, order = np.flatnonzero(valid), np.argsort(np.array(other.period), kind="stable")
        ours = ours[np.argsort(record.periods[ours], kind="stable")]
        assert_allclose(record.periods[ours], np.array(other.period)[order], 1e-4, err_msg=name)
        if name not in NO_POSITION:
            place = [other.latitude, other.longitude]
            assert_allclose([record.latitude, record.longitude], place, atol=1e-5, err_msg=name)
        for quantity in ("impedance", "impedance_error", "tipper", "tipper_error"):
            mine, found = getattr(record, quantity)[ours], getattr(other, quantity)
            found = 0 * mine if found is None else np.array(found)[order].reshape(mine.shape)
            # mt_metadata has 0, or the file's mark, for what is missing.
            mine, found = (np.where(np.abs(a) < 1e15, a, 0) for a in (mine, found))
            if not np.allclose(mine, found, rtol=1e-4, atol=1e-12):
                differences.add((name, quantity))
    assert compared >= 39
    assert differences == DIFFERENCES - (
        NOT_IN_1_0_0 if version("mt_metadata") == "1.0.0" else set()
    )


def test_a_phase_over_90_degrees_is_kept_where_mt_metadata_folds_it(files):
    site = mtgis.read_survey(files["tf_edi_rho_only.edi"])[0]
    assert mtgis.phase(site.impedance[-1, 1, 0]) == pytest.approx(94.59982 - 180)


@pytest.mark.parametrize(
    ("first", "second", "tolerance"),
    [("CAS04_NVR08.zmm", "tf_poor_xml.xml", 1e-5), ("gv100.edi", "gv100.xml", 2e-3)],
)
def test_a_station_that_other_programs_stored_in_two_formats(files, first, second, tolerance):
    one, other = (mtgis.read_survey(files[name])[0] for name in (first, second))
    size = np.abs(one.impedance).max(axis=(1, 2), keepdims=True)
    assert_allclose(one.impedance / size, other.impedance / size, atol=tolerance)
    assert_allclose(one.tipper, other.tipper, atol=tolerance)


def test_the_spectra_are_turned_by_the_107_degrees_that_their_conversion_lost(files):
    spectra, lost = (
        mtgis.read_survey(files[f"tf_edi_spectra_{end}.edi"])[0] for end in ("in", "out")
    )
    assert_allclose(mtgis.rotated_impedance(spectra.impedance, 107), lost.impedance, 1e-4)


def test_reversed_electrodes_are_recognised(files):
    with pytest.warns(mtgis.MtgisWarning, match="both electric channels are reversed"):
        mtgis.read_survey(files["NAT.edi"])
    mended = mtgis.read_survey(files["NAT.edi"], mend=["auto"])[0]
    assert 0 < np.median(mtgis.phase(mended.impedance[:, 0, 1])) < 90
