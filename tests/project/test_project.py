"""The tree itself: the direction of imports, generated files and the wheel."""

import os
import re
import runpy
import sqlite3
import subprocess
import sys
import tomllib
import zipfile
from contextlib import closing
from itertools import chain
from xml.etree import ElementTree

import pytest

import mtgis
from mtgis.base import environment
from mtgis.outputs.styles import style_of

from support.earths import ROOT, assert_same_values


def test_each_public_name_is_there_and_described():
    assert all(getattr(mtgis, name).__doc__ for name in mtgis.__all__)


def test_the_styles_are_those_of_their_script():
    made = runpy.run_path(ROOT / "tools/make_styles.py")["all_styles"]()
    stored = {path.name: path.read_text(encoding="utf-8") for path in ROOT.glob("styles/*.qml")}
    assert stored == made, "run make styles"


def test_the_reference_is_that_of_the_commands():
    made = runpy.run_path(ROOT / "tools/make_reference.py")["text"]()
    assert (ROOT / "docs/reference.md").read_text(encoding="utf-8") == made, "run make reference"


def test_the_sample_is_that_of_its_script():
    made = runpy.run_path(ROOT / "tools/sample/make_sample.py")["survey"]()
    for stored in mtgis.read_survey(ROOT / "sample_project/edi"):
        assert_same_values(stored, made[stored.name])
    for name, text in runpy.run_path(ROOT / "tools/sample/make_self_potential.py")[
        "tables"
    ]().items():
        assert (ROOT / "sample_project/sp" / name).read_text(encoding="utf-8") == text


def project_text(folder):
    return zipfile.ZipFile(folder / "sample.qgz").read("sample.qgs").decode()


def test_the_sample_project_is_current_and_names_no_machine():
    folder = ROOT / "sample_project"
    project = ElementTree.fromstring(project_text(folder))
    filters = {rule.get("filter") for rule in project.iter("rule")}
    with closing(
        sqlite3.connect(f"{(folder / 'survey.gpkg').as_uri()}?immutable=1", uri=True)
    ) as file:
        styles = dict(file.execute("SELECT f_table_name, styleQML FROM layer_styles"))
    for name, frame in mtgis.read_layers(folder / "survey.gpkg").items():
        assert styles[name] == style_of(name, frame), "run make sample"
        # The project's own classes of colour follow its period.
        rules = ElementTree.fromstring(styles[name]).findall("renderer-v2/rules/rule[rule]")
        assert {rule.get("filter") or None for rule in rules} <= filters, "run make sample"
    assert not re.search("/tmp/|/home/|/root|saveUser|absolute_path", project_text(folder))


def test_the_samples_bowl_has_the_conductance_of_its_floor():
    filled = mtgis.fill_grid(mtgis.read_model(ROOT / "sample_project/model.toml"))
    # 1200 m of 2 ohm m, beneath 800 m of 800 ohm m. A cell's mean holds at the cells' faces.
    depth = filled.grid.edges[2][15]
    expected = 1200 / 2 + 800 / 800 + (depth - 2000) / 1000
    assert filled.conductance(0, depth)[30, 26] == pytest.approx(expected)


def test_the_wheel_runs_the_demo_away_from_the_checkout(tmp_path):
    build = [sys.executable, "-m", "build", "--wheel", "--no-isolation", "-o", tmp_path, ROOT]
    subprocess.run(build, check=True, capture_output=True)
    zipfile.ZipFile(next(tmp_path.glob("*.whl"))).extractall(tmp_path / "site")
    script = "import mtgis; mtgis.write_demo('demo'); print(mtgis.__file__)"
    environment = os.environ | {"PYTHONPATH": str(tmp_path / "site")}
    printed = subprocess.check_output([sys.executable, "-c", script], cwd=tmp_path, env=environment)
    assert printed.decode().startswith(str(tmp_path))
    assert (tmp_path / "site/mtgis/py.typed").exists()
    builder = [sys.executable, ROOT / "qgis_plugin/build_plugin.py", tmp_path / "plugin.zip"]
    subprocess.run(builder, env=environment, check=True)  # beside an installed mtgis too
    assert len(mtgis.read_layers(tmp_path / "demo/survey.gpkg")) == 19
    project = ElementTree.fromstring(project_text(tmp_path / "demo"))
    sources = project.findall("projectlayers/maplayer/datasource")
    assert len(sources) == 27
    for source in sources:
        assert source.text.startswith("./")
        assert (tmp_path / "demo" / source.text.partition("|")[0]).is_file()


def test_the_doctor_asks_for_the_versions_that_the_package_declares():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    extras = (names for extra, names in project["optional-dependencies"].items() if extra != "dev")
    declared = dict(name.split(">=") for name in chain(project["dependencies"], *extras))
    del declared["contourpy"]  # it comes with matplotlib
    optional = {name: oldest for name, (oldest, _) in environment.OPTIONAL.items()}
    assert environment.REQUIRED | optional == declared
