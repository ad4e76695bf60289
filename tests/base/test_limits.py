"""Past each limit comes a clear refusal, in a process that has too little memory to try."""

import json
import os
import re
import subprocess
import sys
import zipfile

import pytest

import mtgis
from mtgis.base import limits

from support.earths import ROOT, station
from support.models import write_model
from support.survey_files import block, edi, edi_header, emtf_xml, modem

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the cap on memory is Linux's")

#: Runs commands in one process, with 400 MB beyond what its imports take.
CAPPED = """
import contextlib, io, json, resource, sys
import mtgis.cli
[getattr(mtgis, name) for name in mtgis.__all__]
used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (used + 400_000_000,) * 2)
outcomes = {}
for arguments in json.load(sys.stdin):
    with contextlib.redirect_stderr(io.StringIO()) as messages:
        outcomes[arguments] = mtgis.cli.main(arguments.split()), messages.getvalue()
print(json.dumps(outcomes))
"""
MANY_PERIODS = ",".join(map(str, range(1, 1002)))
PAST = {
    "info large.edi": limits.SURVEY_BYTES,
    "info large.zip": limits.SURVEY_BYTES,
    "info bomb.zip": limits.ARCHIVE_BYTES,
    "info crowded.zip": limits.ARCHIVE_MEMBERS,
    "info stations.zip": limits.STATIONS,
    "info stations.dat": limits.STATIONS,
    "info deep.xml": limits.XML_DEPTH,
    "info wide.xml": limits.XML_ELEMENTS,
    "info blocks.edi": limits.EDI_BLOCKS,
    "info periods.edi": limits.STATION_PERIODS,
    "info a.edi --stations large.csv": limits.TABLE_BYTES,
    "info a.edi --stations /dev/zero": limits.TABLE_BYTES,
    "info a.edi --stations large.xlsx": limits.TABLE_BYTES,
    "sp large.csv --crs gk -o out.gpkg": limits.TABLE_BYTES,
    f"map a.edi -o out.gpkg --periods {MANY_PERIODS}": limits.CHOSEN_PERIODS,
    f"convert many.dat --format csv -o out.csv --periods {MANY_PERIODS[2:]}": limits.SOUNDINGS,
    "map many.dat -o out.gpkg --layers stars --star-rays 360 --star-depths 100": limits.STAR_CELLS,
    "model export large.toml --format modem -o out.rho": limits.SETTINGS_BYTES,
    "model export model.toml --format modem -o out.rho --refine 40": limits.GRID_CELLS,
    "model edit model.toml --set grid.east_m.count=1000000000": limits.AXIS_CELLS,
    "model import large.rho -o out.tif": limits.GRID_BYTES,
    "model import cells.rho -o out.tif": limits.GRID_CELLS,
    "profile invert line.dat -o out.gpkg": limits.PROFILE_STATIONS,
    "profile convert cells.mod -o out.vtk": limits.PROFILE_CELLS,
    f"profile invert dense.csv -o out.gpkg --periods {MANY_PERIODS[:-5]}": limits.SENSITIVITIES,
}
OTHERS = {
    "info entities.xml": "broken XML|no <Period>|not a number|not an angle",
    "info bzip.zip": "only a ZIP's usual compression",
    "info blank.zip": "none of the formats",
    "model edit nested.toml": "not TOML",
    "model import promise.rho -o out.tif": "is it cut short",
}


def sparse(path, size, start=b""):
    with path.open("wb") as file:
        file.write(start)
        file.truncate(size)


def archive(path, names, content=b"", claimed=None, method=zipfile.ZIP_DEFLATED):
    """The directory may claim a size that the test has no time to pack."""
    with zipfile.ZipFile(path, "w", method if content else zipfile.ZIP_STORED) as file:
        for name in names:
            file.writestr(name, content)
            file.getinfo(name).file_size = claimed or len(content)


def modem_stations(count):
    header = "".join(modem().splitlines(keepends=True)[:7]) + f"> 1 {count}\n"
    row = "1 S{0} {1:.5f} 11.8 0 0 0 ZXY 1 1 0.1\n"
    return header + "".join(row.format(n, 50 + n / 1e5) for n in range(count))


def write_inputs(folder):
    for name, limit in (
        ("large.edi", limits.SURVEY_BYTES),
        ("large.csv", limits.TABLE_BYTES),
        ("large.toml", limits.SETTINGS_BYTES),
        ("large.rho", limits.GRID_BYTES),
    ):
        sparse(folder / name, limit.most + 1, edi().encode())
    padded = edi().encode() + b" " * 2_000_000
    archive(folder / "large.zip", ["a.edi"], padded, 600_000_000)
    archive(folder / "bomb.zip", [f"{n}.edi" for n in range(13)], padded, 400_000_000)
    archive(folder / "large.xlsx", ["xl/sheet.xml"], padded, 300_000_000)
    archive(folder / "blank.zip", ["a.edi"], b" " * 2_000_000, 499_000_000)
    archive(folder / "bzip.zip", ["a.edi"], padded, method=zipfile.ZIP_BZIP2)
    archive(folder / "crowded.zip", map(str, range(100_001)))
    archive(folder / "stations.zip", (f"{n}.edi" for n in range(50_001)))
    laughs = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(12))
    texts = {
        "a.edi": edi(),
        "stations.dat": modem_stations(50_001),
        "many.dat": modem_stations(5001),
        "line.dat": modem_stations(501),
        "cells.mod": "1000 1000 LOGE\n",
        "dense.csv": "station,lat,lon,period,zxy_real,zxy_imag\n"
        + "".join(f"S{n},50,{11 + n / 99},{2**k},1,1\n" for n in range(99) for k in range(13)),
        "deep.xml": emtf_xml().replace("<T>", "<a>" * 100_000 + "<T>", 1),
        "wide.xml": emtf_xml().replace("<T>", "<a/>" * 1_000_000 + "<T>", 1),
        "entities.xml": emtf_xml(station())
        .replace("<EM_TF>", f'<!DOCTYPE EM_TF [<!ENTITY e0 "1">{laughs}]><EM_TF>')
        .replace("<Latitude>", "<Latitude>&e12;"),
        "blocks.edi": edi_header() + ">A\n" * 1_000_000,
        "periods.edi": f"{edi_header()}>=MTSECT\n{block('FREQ', range(1, 10_002))}>END\n",
        "nested.toml": "a = " + "[" * 100_000,
        "cells.rho": "#\n4000 4000 4000 0 LOGE\n",
        "promise.rho": "#\n1000 1000 20 0 LOGE\n" + "1\n" * 2060,
    }
    for name, text in texts.items():
        (folder / name).write_text(text)
    write_model(folder)


@pytest.fixture(scope="module")
def outcomes(tmp_path_factory):
    write_inputs(folder := tmp_path_factory.mktemp("limits"))
    printed = subprocess.check_output(
        [sys.executable, "-c", CAPPED],
        input=json.dumps([*PAST, *OTHERS]).encode(),
        cwd=folder,
        env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
    )
    assert not list(folder.glob("out*"))
    return json.loads(printed.splitlines()[-1])


def test_past_each_limit_comes_a_refusal_that_names_it(outcomes):
    for arguments, limit in PAST.items():
        status, messages = outcomes[arguments]
        assert status in (1, 2), arguments[:60]
        assert f"the limit of {limit.most:,}" in messages, arguments[:60]
    for arguments, cause in OTHERS.items():
        assert outcomes[arguments][0] == 1, arguments
        assert re.search(cause, outcomes[arguments][1]), arguments


def test_every_limit_is_tested_and_stated():
    stated = (ROOT / "docs/limits.md").read_text(encoding="utf-8")
    for limit in (each for each in vars(limits).values() if isinstance(each, limits.Limit)):
        assert limit in (*PAST.values(), limits.GAP_SAMPLES)  # no command has that one
        assert re.search(rf"(?i)\| {limit.things}\b[^|]*\| {limit.most:,} \|", stated), limit


def test_a_large_file_that_is_no_survey_is_passed_over(write):
    sparse(write("edi/recording.bin", b""), 2 * limits.SURVEY_BYTES.most)
    assert len(mtgis.read_survey(write("edi/a.edi", edi()).parent, strict=True)) == 1
