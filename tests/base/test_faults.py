"""A full disk, a kill and a second run: the earlier files stay whole."""

import os
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path
from types import SimpleNamespace
from unittest.mock import patch

import pytest

import mtgis
from mtgis.base.staging import staged

from support.earths import ROOT, station
from support.recordings import as_text, fields
from support.survey_files import edi

resource = pytest.importorskip("resource", reason="these faults are made with POSIX's means")

SP = ROOT / "sample_project/sp"
MAP = "map edi --layers phase_tensors -o out/a"
EXPORT = "model export model.toml --format"
WRITES = [
    *(f"{MAP}.{ending}" for ending in ("gpkg", "shp", "geojson", "kml")),
    *(f"convert edi --format {kind} -o out/a" for kind in ("edi", "modem", "csv")),
    *(f"figure s.gpkg --dpi 30 -o out/a.{ending}" for ending in ("png", "pdf", "svg")),
    *(f"{EXPORT} {kind} -o out/a.rho" for kind in ("modem", "winglink", "ubc", "vtk")),
    f"{EXPORT} geotiff --pixel 50 -o out/a.tif",
    "raster s.gpkg --layer stations --column latitude -o out/a.tif",
    "sp steps.csv --nodes nodes.csv --crs gk -o out/a.gpkg",
    "process series.txt --columns hx,hy,hz,ex,ey --rate 1 --position 50,11 -o out/a.edi",
    "thinsheet graben.toml --periods 60 --set sheet.cells=8 -o out/a.dat",
    "compare edi edi -o out/a.csv",
    "profile invert edi --strike 0 --iterations 0 -o out/a.gpkg",
]


@pytest.fixture(autouse=True)
def inputs(write, model_file):
    for name, latitude, longitude in (("A", 50.1, 11.8), ("B", 50.12, 11.8), ("C", 50.1, 11.85)):
        write(f"edi/{name}.edi", edi(station(name, latitude, longitude)))
    for source in (*SP.glob("*.csv"), ROOT / "examples/graben.toml"):
        write(source.name, source.read_bytes())
    write("series.txt", as_text(fields(2048)))
    model_file()


def files_in(folder):
    return {path: path.is_file() and path.read_bytes() for path in folder.rglob("*")}


@contextmanager
def room_for(size):
    """Let no file grow beyond a size. The system then refuses a write as on a full disk."""
    before = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, before[1]))
    try:
        with patch("sys.dont_write_bytecode", True):  # Python would keep a cut file
            yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, before)


@pytest.mark.parametrize("arguments", WRITES)
def test_a_full_disk_leaves_the_earlier_files(command, tmp_path, arguments):
    """The last bytes are written on closing, where GDAL keeps quiet about a failure."""
    if "s.gpkg" in arguments:
        command("map", "edi", "-o", "s.gpkg", "--layers", "phase_tensors")
    assert command(*arguments.split()).status == 0
    before = files_in(tmp_path)
    largest = max(path.stat().st_size for path in tmp_path.glob("out/**/*") if path.is_file())
    for size in (largest // 2, largest - 40):
        with room_for(size):
            outcome = command(*arguments.split())
        assert (outcome.status, files_in(tmp_path)) == (1, before)
        assert outcome.err.splitlines()[-1].startswith("error: cannot write")


@pytest.mark.parametrize("ending", ["gpkg", "shp", "geojson"])
def test_a_new_file_is_whole_or_absent_wherever_the_disk_fills(sample_layers, tmp_path, ending):
    layers = {"stars": sample_layers["stars"][:1500]}
    (whole,) = mtgis.write_layers(layers, tmp_path / f"whole/a.{ending}")
    largest = max(path.stat().st_size for path in whole.parent.iterdir())
    for size in (*range(0, largest, largest // 25), largest - 2):
        with room_for(size), pytest.raises(mtgis.OutputError):
            mtgis.write_layers(layers, tmp_path / f"cut/a.{ending}")
        assert not files_in(tmp_path / "cut")


def test_a_full_disk_leaves_the_model_file(command, tmp_path):
    before = files_in(tmp_path)
    with room_for(100):
        outcome = command("model", "edit", "model.toml", "--set", "grid.rotation_deg=5")
    assert (outcome.status, files_in(tmp_path)) == (1, before)


def test_a_file_that_cannot_be_replaced_brings_the_others_back(command, tmp_path, monkeypatch):
    """So it goes on Windows, where another program has one file of a Shapefile open."""
    command(*f"{MAP}.shp".split())
    before, replace = files_in(tmp_path), Path.replace

    def refuse(path, target):
        if target.name == "a_stations.shp":
            raise PermissionError(13, "Permission denied")
        return replace(path, target)

    monkeypatch.setattr(Path, "replace", refuse)
    outcome = command(*f"{MAP}.shp --layers phase_tensors,stars --crs gk".split())
    assert (outcome.status, files_in(tmp_path)) == (1, before)
    assert "close the file if another program has it open" in outcome.err


#: Runs the command line, which sends itself a signal as it flushes a file that is about to move.
DYING = """
import os, sys
from mtgis.__main__ import run
number = int(sys.argv.pop(1))
os.fsync = lambda _: os.kill(os.getpid(), number)
run()
"""


@pytest.mark.parametrize("ending", ["gpkg", "shp"])
@pytest.mark.parametrize("number", [signal.SIGKILL, signal.SIGTERM])
def test_a_kill_leaves_the_earlier_files_and_no_lasting_scratch(command, tmp_path, ending, number):
    arguments = f"{MAP}.{ending}".split()
    command(*arguments)
    before = files_in(tmp_path)
    dying = [sys.executable, "-c", DYING, str(number.value), *arguments, "--crs=gk"]
    status = subprocess.run(dying, cwd=tmp_path, capture_output=True).returncode
    assert status == (-9 if number == signal.SIGKILL else 130)
    assert files_in(tmp_path).items() >= before.items()
    assert bool(list(tmp_path.glob("out/.mtgis-*"))) == (number == signal.SIGKILL)
    assert command(*arguments).status == 0
    assert files_in(tmp_path).keys() == before.keys()


#: These stage a file within the scratch folder of a set.
NESTED = [
    "model new edi -o out/new.toml",
    "process series.txt --columns hx,hy,hz,ex,ey --rate 1 --position 50,11 -o a.edi --figure a.png",
]


@pytest.mark.parametrize("arguments", [*WRITES, *NESTED])
def test_a_run_alone_never_waits_for_a_lock(command, monkeypatch, arguments):
    def sleep(_):
        pytest.fail("it waits for a lock of its own")

    monkeypatch.setattr(
        "mtgis.base.staging.time", SimpleNamespace(monotonic=lambda: 0, sleep=sleep)
    )
    command("map", "edi", "-o", "s.gpkg")
    assert command(*arguments.split()).status == 0


def test_a_living_runs_scratch_is_not_cleared(tmp_path):
    with staged(tmp_path) as scratch:
        (scratch / "first").write_text("1")
        with staged(tmp_path) as other:
            (other / "second").write_text("2")
    assert [(tmp_path / name).read_text() for name in ("first", "second")] == ["1", "2"]


def test_two_runs_on_one_geopackage_keep_each_others_layers(command, sample_layers, tmp_path):
    others = ["sp steps.csv --nodes nodes.csv --crs gk -o a.gpkg"]

    def meanwhile(*_):
        if others:
            assert command(*others.pop().split()).status == 0

    with pytest.warns(mtgis.MtgisNotice, match="another program has written"):
        mtgis.write_layers(sample_layers, tmp_path / "a.gpkg", meanwhile)
    layers = mtgis.read_layers(tmp_path / "a.gpkg")
    assert layers.keys() > {"sp_points", *sample_layers}
    assert len(layers["stars"]) == len(sample_layers["stars"])


def test_runs_take_turns_so_that_a_set_of_files_is_of_one_run(tmp_path, monkeypatch):
    ready, replace = threading.Barrier(2), os.replace

    def slowly(source, target):
        """The second run would overtake the first in the middle of its moves."""
        threading.Event().wait(0.02 if Path(source).read_text() == Path(source).name else 0)
        replace(source, target)

    def run(mark):
        with staged(tmp_path / "out") as scratch:
            for name in "abcd":
                (scratch / name).write_text(mark)
            ready.wait()

    monkeypatch.setattr(os, "replace", slowly)
    with ThreadPoolExecutor() as pool:
        list(pool.map(run, "ac"))
    assert len(set(files_in(tmp_path / "out").values())) == 1


def test_an_edit_that_another_overtakes_is_refused(tmp_path, monkeypatch):
    path = tmp_path / "model.toml"
    theirs = path.read_text() + "# theirs\n"
    monkeypatch.setattr(os, "fsync", lambda _: path.write_text(theirs))
    with pytest.raises(mtgis.OutputError, match="meanwhile"):
        mtgis.edit_model(path, {"grid.rotation_deg": 5})
    assert path.read_text() == theirs


@pytest.mark.parametrize(
    "arguments",
    [
        "convert edi --format edi -o edi",
        "convert edi --format csv -o edi/A.edi",
        "convert edi --format modem -o edi/A.edi",
        "convert edi --stations t.csv --format csv -o t.csv",
        "compare edi edi --stations t.csv -o t.csv",
        "figure s.gpkg --basemap map.png -o map.png",
    ],
)
def test_an_input_is_never_replaced(command, write, tmp_path, arguments):
    write("map.png", "a scan")
    write("t.csv", "station,lat,lon\nA,50.2,11.8\n")
    before = files_in(tmp_path)
    outcome = command(*arguments.split())
    assert (outcome.status, files_in(tmp_path)) == (1, before)
    assert "is one of the inputs" in outcome.err


def test_a_pipe_is_neither_replaced_nor_waited_for(command, tmp_path):
    os.mkfifo(tmp_path / "pipe")
    assert "a device or a pipe" in command("convert", "edi", "--format=csv", "-o", "pipe").err
    assert "a device or a pipe" in command("info", "pipe").err
