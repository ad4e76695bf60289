"""What differs on Windows, each with a stand-in for it. `test_lifecycle.py` has those of QGIS."""

import ctypes
import json
import os
import shutil
import subprocess
import sys
from types import SimpleNamespace

import pytest

import mtgis
from mtgis.forward import workers

from support.earths import ROOT, station
from support.models import degrees_at


@pytest.fixture
def windows(monkeypatch):
    """Return a function that makes the workers see Windows, with 128 cores and so much memory."""

    def windows(memory):
        def fill(status):
            size = ctypes.c_uint32.from_buffer(status).value
            ctypes.c_uint64.from_buffer(status, 8).value = memory  # ullTotalPhys
            return size == ctypes.sizeof(status) == 64

        kernel = SimpleNamespace(kernel32=SimpleNamespace(GlobalMemoryStatusEx=fill))
        monkeypatch.setattr(ctypes, "windll", kernel, raising=False)
        monkeypatch.setattr(workers, "sys", SimpleNamespace(platform="win32"))
        monkeypatch.setattr(workers, "os", SimpleNamespace(cpu_count=lambda: 128))

    return windows


@pytest.mark.parametrize(
    ("memory", "asked", "count"), [(10**12, None, 61), (10**12, 70, 61), (4 * 10**8, None, 1)]
)
def test_the_workers_fit_the_memory_and_the_largest_pool(filled, windows, memory, asked, count):
    survey, model = mtgis.Survey([station("A", *degrees_at(0, 0))]), filled()
    windows(memory)
    cost = mtgis.response_cost([model], survey, range(1, 51), mtgis.SolverOptions(workers=asked))
    assert cost.workers == count


def test_a_grid_beyond_the_memory_is_refused(filled, windows):
    pytest.importorskip("emg3d")
    survey, model = mtgis.Survey([station("A", *degrees_at(0, 0))]), filled()
    windows(10**8)
    with pytest.raises(mtgis.DataError, match="more than this machine has"):
        mtgis.model_response(model, survey, [1])


def test_no_output_is_made_in_a_private_folder(command, monkeypatch):
    """Windows gives a folder of mode 700 rights of its own, which files keep as they move out."""
    modes, make = [], os.mkdir
    monkeypatch.setattr(
        os, "mkdir", lambda path, mode=0o777: (modes.append(mode), make(path, mode))
    )
    assert command("map", ROOT / "sample_project/edi/A01.edi", "-o", "a.gpkg").status == 0
    assert set(modes) == {0o777}


def test_a_run_ends_when_qgis_does_though_its_parent_stays_the_same(tmp_path):
    launcher = shutil.copy(ROOT / "qgis_plugin/mtgis_qgis/lib/launch.py", tmp_path)
    (tmp_path / "job.json").write_text(json.dumps(["--json", "demo", "out"]))
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen([sys.executable, launcher, "job.json"], cwd=tmp_path, **pipes) as run:
        next(line for line in run.stdout if "progress" in line)
        run.stdin.close()  # as the system does for a process that has crashed
        assert json.loads(run.stdout.readlines()[-1])["message"] == "interrupted"
    assert not list(tmp_path.rglob(".mtgis-*"))


@pytest.mark.parametrize(
    "more",
    [
        '[topography]\nelevation = "rasters\\terrain.tif"',
        '[topography]\nelevation = "C:\\Users\\dem.tif"',
        '[survey]\ninputs = ["edi", "runs\\\\old\\new"]',
    ],
    ids=["a tab", "no escape", "mixed"],
)
def test_backslashes_in_a_path_get_their_hint(model_file, more):
    path = model_file(more=more)
    line = path.read_text().splitlines().index(more.splitlines()[1]) + 1
    with pytest.raises(mtgis.DataError, match=f"line {line}: .* with / or in 'single quotes'"):
        mtgis.read_model(path)
