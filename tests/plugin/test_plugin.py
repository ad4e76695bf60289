"""The plugin's ZIP, and the tests of `in_qgis`, which run inside the real QGIS program."""

import ast
import configparser
import os
import re
import shutil
import subprocess
import sys
import zipfile
from importlib.util import find_spec
from pathlib import Path
from xml.etree import ElementTree

import pytest

import mtgis

from support.earths import ROOT

pytestmark = pytest.mark.xdist_group("QGIS")  # one process starts it for all of them

INNER = [
    f"{path.stem}.{name}"
    for path in sorted((ROOT / "tests/plugin/in_qgis").glob("test_*.py"))
    for name in re.findall(r"^def (test_\w+)", path.read_text(encoding="utf-8"), re.MULTILINE)
]


@pytest.fixture(scope="module")
def plugin(tmp_path_factory):
    path = tmp_path_factory.mktemp("plugin") / "mtgis_qgis.zip"
    # As in the README, and with -S without any package.
    subprocess.run([sys.executable, "-S", ROOT / "qgis_plugin/build_plugin.py", path], check=True)
    return path


@pytest.fixture(scope="module")
def session(plugin):
    """Run QGIS once, and return its process and the results by test."""
    if not all(map(shutil.which, (os.environ.get("MTGIS_QGIS", "qgis"), "xvfb-run"))):
        stop = pytest.fail if os.environ.get("MTGIS_REQUIRE_QGIS") else pytest.skip
        stop("there is no QGIS to run: apt install qgis python3-qgis xvfb xauth")
    lent, report = plugin.with_name("lent"), plugin.with_name("report.xml")
    lent.mkdir()
    for name in ("pytest", "_pytest", "pluggy", "iniconfig", "packaging", "pygments", "py"):
        origin = Path(find_spec(name).origin)  # all are pure Python, and nothing else is lent
        source = origin.parent if origin.stem == "__init__" else origin
        (lent / source.name).symlink_to(source)
    scripts = (ROOT / "tools/in_qgis.py", plugin, ROOT / "tests/plugin/in_qgis/run.py")
    process = subprocess.run(
        [sys.executable, *scripts, f"--junitxml={report}", "-q"],
        env=os.environ | {"MTGIS_PYTHON": sys.executable, "MTGIS_PYTEST_PATH": str(lent)},
        capture_output=True,
        text=True,
        timeout=1500,
    )
    assert report.exists(), process.stdout + process.stderr
    results = {}
    for case in ElementTree.parse(report).iter("testcase"):
        name = f"{case.get('classname')}.{case.get('name').partition('[')[0]}"
        results.setdefault(name, []).extend(case)
    return process, results


@pytest.mark.parametrize("name", INNER)
def test_in_qgis(session, name):
    outcomes = session[1][name]
    if outcomes and all(outcome.tag == "skipped" for outcome in outcomes):
        pytest.skip(outcomes[0].get("message"))
    assert not outcomes, "\n".join(outcome.text for outcome in outcomes)


def test_qgis_closes_cleanly_afterwards(session):
    assert session[0].returncode == 0, session[0].stderr[-5000:]


def test_the_zip_is_fit_for_the_plugin_repository(plugin):
    archive, metadata = zipfile.ZipFile(plugin), configparser.ConfigParser()
    names = archive.namelist()
    assert {name.partition("/")[0] for name in names} == {"mtgis_qgis"}
    assert {"mtgis_qgis/LICENSE", "mtgis_qgis/.bandit"} <= set(names)
    assert not [name for name in names if name.endswith((".pyc", ".so", ".tif", "survey.gpkg"))]
    assert plugin.stat().st_size < 25e6
    metadata.read_string(archive.read("mtgis_qgis/metadata.txt").decode())
    wanted = {
        "version": mtgis.__version__,
        "qgisMinimumVersion": "3.22",
        "hasProcessingProvider": "yes",
    }
    assert {key: metadata["general"][key] for key in wanted} == wanted


def test_the_zip_runs_the_demo_away_from_the_checkout(plugin, tmp_path):
    zipfile.ZipFile(plugin).extractall(tmp_path)
    (tmp_path / "job.json").write_text('["demo"]')
    command = [sys.executable, "-v", "mtgis_qgis/lib/launch.py", "job.json"]
    run = subprocess.run(command, cwd=tmp_path, stdin=subprocess.DEVNULL, capture_output=True)
    assert str(ROOT / "mtgis").encode() not in run.stderr  # which lists each imported file
    assert len(mtgis.read_layers(tmp_path / "demo/survey.gpkg")) == 19


def test_the_plugin_is_python_3_9_and_imports_only_qgis_and_the_standard_library():
    folders = ("qgis_plugin/mtgis_qgis", "mtgis/cartography", "mtgis/edit_table")
    paths = [path for folder in folders for path in (ROOT / folder).rglob("*.py")]
    for path in (*paths, ROOT / "mtgis/errors.py", ROOT / "mtgis/base/decoding.py"):
        nodes = list(ast.walk(ast.parse(path.read_text(encoding="utf-8"), feature_version=(3, 9))))
        names = [
            alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names
        ]
        names += [
            node.module for node in nodes if isinstance(node, ast.ImportFrom) and not node.level
        ]
        allowed = {*sys.stdlib_module_names, *["qgis"] * ("qgis_plugin" in path.parts)}
        allowed |= {"mtgis"} if path.name in ("launch.py", "shared.py") else set()
        assert {name.partition(".")[0] for name in names} <= allowed - {"tomllib"}, path
