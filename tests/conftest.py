import json
import os
import warnings
from concurrent.futures import ThreadPoolExecutor
from contextlib import chdir, contextmanager
from functools import partial
from pathlib import Path
from typing import NamedTuple

import pytest

import mtgis
from mtgis.cli import main

from support.earths import ROOT
from support.models import write_model


class Outcome(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def events(self):
        return [json.loads(line) for line in self.out.splitlines()]


@pytest.fixture(scope="session")
def data():
    """The folder of other people's real files."""
    folder = Path(os.environ.get("MTGIS_SHARED", ROOT.parent / "shared")) / "data"
    if not folder.is_dir():
        pytest.skip(f"the real surveys are not in {folder}; set MTGIS_SHARED")
    return folder


@pytest.fixture
def write(tmp_path):
    """Write a file into the test's folder."""

    def write(name, content, encoding="utf-8"):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode(encoding))
        return path

    return write


@pytest.fixture
def read(write):
    """Read a text as a survey file, and return its only station."""

    def read(text, **options):
        (station,) = mtgis.read_survey(write("site.txt", text), strict=True, **options)
        return station

    return read


@pytest.fixture
def quiet():
    """Return a context in which any warning of mtgis fails the test. Notices may pass."""

    @contextmanager
    def quiet():
        with warnings.catch_warnings(action="error", category=mtgis.MtgisWarning):
            warnings.simplefilter("ignore", mtgis.MtgisNotice)
            yield

    return quiet


@pytest.fixture
def model_file(tmp_path):
    """Write a model file and its bodies into the test's folder."""
    return partial(write_model, tmp_path)


@pytest.fixture
def filled(model_file):
    """Return the grid that some bodies fill."""

    def filled(*bodies, method=None, **options):
        return mtgis.fill_grid(mtgis.read_model(model_file(*bodies, **options)), method)

    return filled


@pytest.fixture
def read_sp(write):
    """Read a self-potential survey from DataFrames or texts."""

    def read_sp(*tables, crs=31468, **options):
        texts = (table if isinstance(table, str) else table.to_csv(index=False) for table in tables)
        paths = [
            write(name, text) for name, text in zip(("steps.csv", "nodes.csv"), texts, strict=False)
        ]
        return mtgis.read_self_potential(*paths, crs=crs, **options)

    return read_sp


@pytest.fixture
def command(tmp_path, capsys, monkeypatch):
    """Run the command line in the test's folder."""
    monkeypatch.setattr("mtgis.cli.reporting._LOG_INTERVAL", 1e9)  # or a slow run logs its progress

    def command(*arguments):
        with chdir(tmp_path):
            return Outcome(main([str(argument) for argument in arguments]), *capsys.readouterr())

    return command


@pytest.fixture(scope="session")
def sample_layers():
    """The default layers of the synthetic sample, at three periods. Do not alter them."""
    with warnings.catch_warnings(action="ignore", category=mtgis.MtgisWarning):
        survey = mtgis.read_survey(ROOT / "sample_project" / "edi")
        return mtgis.make_layers(survey, options=mtgis.MapOptions("gk", periods=[0.1, 1, 10]))


#: What `make test-quick` leaves out, beside the tests of real surveys: QGIS, 3D solves, and tests
#: that start processes, build packages, mangle files or gather statistics.
SLOW = ("test_plugin.py", "test_qgis.py", "test_response.py", "test_modem_program.py",
        "test_faults.py", "test_limits.py", "test_saved_files.py", "test_shell_examples",
        "test_python_examples", "test_the_wheel", "test_demo", "test_errors_cover",
        "test_mt_metadata_reads", "test_profile_inversion.py")  # fmt: skip


@pytest.hookimpl(tryfirst=True)
@pytest.fixture
def here():
    """Solve in this process, which has emg3d loaded."""
    with ThreadPoolExecutor(1) as executor:
        yield mtgis.SolverOptions(executor=executor)


def pytest_collection_modifyitems(items):
    for item in items:
        if "data" in item.fixturenames or item.path.name in SLOW or item.name.startswith(SLOW):
            item.add_marker("slow")
