"""One earth, stored in any format, frame, unit, sign convention and order, gives one map."""

import tempfile
from dataclasses import dataclass
from pathlib import Path
from types import SimpleNamespace

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import mtgis

from support import survey_files as files
from support.earths import TRUTH, angle_between, directions, half_space, measured, station
from support.survey_files import ELEMENTS, ONE_OHM

#: 10 ohm m along 30° and 100 across, with a real arrow of 0.3 to 120° and an imaginary one to 200°.
EARTH = station(
    impedance=half_space(10, 100, 30),
    tipper=0.3 * directions(120)[0] + 0.1j * directions(200)[0],
)
UNITS = {"[mV/km]/[nT]": 1, "Ohm": ONE_OHM, "[V/m]/[T]": 1e-3}


@dataclass
class Way:
    """`frame` is the true azimuth of x. A format ignores what it has no means to say."""

    frame: float
    declination: float
    unit: str
    sign: str
    order: list
    variant: bool

    def site(self, converts=True, signs=True):
        """Return the earth as it is to be printed. A Station would insist on ascending periods."""
        values = {
            name: getattr(EARTH, name)[self.order]
            / (UNITS[self.unit] if converts and name[0] == "i" else 1)
            for name in ("periods", "impedance", "impedance_error", "tipper", "tipper_error")
        }
        if signs and self.sign == "-":
            values = {name: own.conj() for name, own in values.items()}
        return SimpleNamespace(name="S1", latitude=50.1, longitude=11.8, **values)


def edi(way):
    head = f"UNITS={way.unit}\nSIGNCONVENTION=exp({way.sign}i\\omega t)\n"
    head += "COORDINATE_SYSTEM=geomagnetic" if way.variant else "COORDSYS=geographic"
    stated = way.frame - way.declination * way.variant
    return files.edi_in(way.frame, stated, way.site(), head=head), {"declination": way.declination}


def spectra(way):
    site = way.site(converts=False)
    text = files.spectra_edi(site, way.frame, order=range(7) if way.variant else [3, 4, 0, 1, 2])
    return text.replace(">INFO", f">INFO\nSIGNCONVENTION={way.sign}"), {}


def xml(way):
    frame = {"orthogonal": way.frame} if way.variant else {"magnetic": (way.frame, way.frame + 80)}
    text = files.emtf_xml(way.site(signs=False), sign=way.sign, **frame)
    return text.replace("[mV/km]/[nT]", way.unit).replace(">17.0<", ">0<"), {}


def z_file(way):
    # Azimuths that equal the declination are ambiguous, and have a test of their own.
    assume(angle_between(way.frame, 2 * way.declination, 360) > 1)
    axes = (way.frame, way.frame + 90), (way.frame - 20, way.frame + 60) if way.variant else None
    text = files.z_file(way.site(), *axes, way.declination)
    return text, {"unit": way.unit, "mend": ["conjugate"] * (way.sign == "-")}


def j_file(way):
    site = way.site(converts=False, signs=False)
    return files.j_file(site, way.frame, UNITS[way.unit], as_frequencies=way.variant), {}


def modem(way):
    site = way.site(converts=False, signs=False)
    text = files.modem(site, rotation=way.frame, unit=way.unit, sign=way.sign)
    if way.variant:  # as MTpy writes it
        text = text.replace(f"> {way.frame}\n> 0 0", "> 0\n> 0 0")
        text = text.replace("free > text", f"rotated {way.frame}_deg")
    return text, {}


def avg(way):
    heading = way.frame - way.declination * way.variant
    text = files.zonge_avg(way.site(signs=False), way.frame).replace(
        f"HPR={way.frame}", f"HPR={heading}"
    )
    return text, {"unit": way.unit, "declination": way.declination * way.variant}


def table(way):
    site = way.site(signs=False)
    impedance, tipper = measured(site, (way.frame,))
    columns = {f"z{name}": impedance[:, *at] for name, at in ELEMENTS.items()}
    columns |= {"tx": tipper[:, 0], "ty": tipper[:, 1]}
    text = "lat,lon,freq," + ",".join(f"Re({name}),Im({name})" for name in columns) + "\n"
    for row, period in enumerate(site.periods):
        parts = (f"{own[row].real},{own[row].imag}" for own in columns.values())
        text += f"50.1,11.8,{1 / period},{','.join(parts)}\n"
    return text, {"frame": way.frame, "unit": way.unit}


WAYS = st.builds(
    Way,
    st.integers(-1800, 3600).map(lambda tenths: tenths / 10),
    st.integers(-300, 300).map(lambda tenths: tenths / 10),
    st.sampled_from(list(UNITS)),
    st.sampled_from("+-"),
    st.permutations(range(len(TRUTH.periods))),
    st.booleans(),
)


@pytest.mark.parametrize("writer", [edi, spectra, xml, z_file, j_file, modem, avg, table])
@settings(max_examples=25, derandomize=True, database=None, deadline=None)
@given(way=WAYS, ours=st.sampled_from([None, "edi", "modem", "csv"]))
def test_the_map_is_the_earths(writer, way, ours):
    text, options = writer(way)
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "site.txt").write_text(text, encoding="utf-8")
        survey = mtgis.read_survey(Path(folder, "site.txt"), strict=True, **options)
        if ours:
            survey = mtgis.read_survey(mtgis.write_survey(survey, Path(folder, "out"), ours))
    names = "induction_arrows,resistivity_ellipses"
    _, arrows, ellipses = mtgis.make_layers(survey, names, mtgis.MapOptions(periods=[0.5])).values()
    assert_allclose(arrows[["magnitude", "azimuth_deg"]], [[0.3, 120], [0.1, 200]], 1e-5)
    assert_allclose(ellipses[["rho_max", "rho_min", "azimuth_deg"]], [[100, 10, 120]], 1e-5)
