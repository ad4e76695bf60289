"""The commands: exit codes, messages and JSON lines."""

import subprocess
import sys

import pytest

import mtgis
from mtgis.base import environment

from support.earths import assert_same_values, half_space, station
from support.survey_files import edi


@pytest.fixture(autouse=True)
def inputs(write):
    write("edi/a.edi", edi(station("A", 50.1)))
    write("edi/b.edi", edi(station("B", 50.12)))
    write("broken.edi", edi().replace(">ZXXR  //5", ">ZXXR  //5 oops"))


def test_map_then_figure(command, tmp_path):
    options = ["--crs", "gk", "--periods", "1,2", "--arrows", "parkinson"]
    made = command("map", "edi", "-o", "out/s.gpkg", *options, "--layers", "induction_arrows")
    assert (made.status, made.err) == (0, "")
    assert "2 stations in DHDN" in made.out
    arrows = mtgis.read_layers(tmp_path / "out/s.gpkg")["induction_arrows"]
    assert (set(arrows.period_s), set(arrows.convention)) == ({1, 2}, {"parkinson"})
    drawn = command("figure", "out/s.gpkg", "-o", "m.svg", "--period", "1", "--period", "2")
    assert drawn.status == 0
    assert "(b) Period 2 s" in (tmp_path / "m.svg").read_text()


def test_a_geopackage_can_be_mapped_onto_itself(command, tmp_path):
    command("map", "edi", "-o", "s.gpkg")
    assert command("map", "s.gpkg", "-o", "s.gpkg", "--periods", "3").status == 0
    assert_same_values(mtgis.read_survey(tmp_path / "s.gpkg")["A"])


def test_the_last_lines_say_what_was_skipped(command):
    outcome = command("map", "broken.edi", "edi", "-o", "s.gpkg")
    assert outcome.status == 0
    assert outcome.err.splitlines()[-1] == "skipped: broken.edi, line 18: 'oops' is not a number"


@pytest.mark.parametrize("inputs_", [["edi", "broken.edi", "--strict"], ["broken.edi"], ["absent"]])
def test_bad_data_exit_with_1_and_leave_the_output(command, tmp_path, inputs_):
    command("map", "edi", "-o", "s.gpkg")
    before = (tmp_path / "s.gpkg").read_bytes()
    outcome = command("map", *inputs_, "-o", "s.gpkg")
    assert outcome.status == 1
    assert outcome.err.splitlines()[-1].startswith("error: ")
    assert (tmp_path / "s.gpkg").read_bytes() == before


@pytest.mark.parametrize(
    "arguments",
    [
        "",
        "map edi",
        "map edi -o s.txt",
        "map edi -o s.gpkg --periods 1,x",
        "map edi -o s.gpkg --layers none",
        "map edi -o s.gpkg --crs EPSG:4326",
        "map edi -o s.gpkg --declination 400",
        "figure s.gpkg -o m.doc",
        "convert edi --format edi -o one.edi",
    ],
)
def test_bad_usage_exits_with_2(command, tmp_path, arguments):
    outcome = command(*arguments.split())
    assert (outcome.status, outcome.out) == (2, "")
    assert outcome.err.startswith("error: ")
    assert {path.name for path in tmp_path.iterdir()} == {"edi", "broken.edi"}


@pytest.mark.parametrize(("arguments", "named"), [([], "thinsheet"), (["model"], "export")])
def test_without_a_command_they_are_listed(command, arguments, named):
    outcome = command(*arguments)
    assert outcome.status == 2
    assert named in outcome.err


def test_bands_and_a_joint_strike(command, write, tmp_path):
    for name, strike in (("A", 30), ("B", 34)):
        impedance = half_space(10, 100, strike).real + 1j * half_space(10, 20, strike).imag
        site = station(name, 50 + strike / 100, impedance=impedance, impedance_error=1e-3)
        write(f"2d/{name}.edi", edi(site))

    def fit(*options):
        job = ["2d", "-o", "s.gpkg", "--layers", "decomposition", "--bands", "0.05,20"]
        assert command("map", *job, *options).status == 0
        return mtgis.read_layers(tmp_path / "s.gpkg")["decomposition"]

    assert list(fit().strike_deg) == pytest.approx([30, 34], abs=0.01)
    tight, loose = (fit("--joint", "--error-floor", floor) for floor in ("0.01", "0.02"))
    assert list(tight.strike_deg) == pytest.approx([32, 32], abs=0.1)
    assert list(tight.rms) == pytest.approx(list(2 * loose.rms), rel=0.01)


@pytest.mark.parametrize(("metres", "count"), [("2000", 2), ("2500", 1)])
def test_stations_within_a_distance_are_merged(command, tmp_path, metres, count):
    """They lie 0.02° of latitude, or 2225 m, apart."""
    assert command("map", "edi", "-o", "s.gpkg", "--merge-within", metres).status == 0
    assert len(mtgis.read_survey(tmp_path / "s.gpkg")) == count


def test_a_station_without_a_position_asks_for_a_table(command, write):
    write("lost.edi", edi(position=""))
    outcome = command("map", "lost.edi", "-o", "s.gpkg")
    assert outcome.status == 1
    assert "--stations TABLE" in outcome.err
    write("t.csv", "station,lat,lon\nS1,50,11\n")
    assert command("map", "lost.edi", "-o", "s.gpkg", "--stations", "t.csv").status == 0


def test_json_lines(command):
    outcome = command("map", "edi", "broken.edi", "-o", "s.gpkg", "--json")
    assert outcome.err == ""
    last = {event["type"]: event for event in outcome.events}
    assert last["progress"]["done"] == last["progress"]["total"] == 8
    assert (last["result"]["stations"], last["result"]["files"]) == (2, ["s.gpkg"])
    assert (last["skipped"]["file"], last["skipped"]["line"]) == ("broken.edi", 18)


def test_info(command):
    lines = command("info", "edi").out.splitlines()
    assert lines[1].split()[:7] == ["A", "50.10000", "11.80000", "-", "5", "0.1", "10"]
    assert lines[-1] == "2 stations, periods from 0.1 s to 10 s"
    assert command("info", "edi", "--json").events[-1]["stations"][0]["elevation_m"] is None


def test_convert(command, tmp_path):
    assert command("convert", "edi", "--format", "modem", "-o", "d.dat").status == 0
    assert_same_values(mtgis.read_survey(tmp_path / "d.dat")["B"])


@pytest.mark.parametrize(
    ("own", "installed", "is_usable"),
    [
        ("0+unknown", "0+unknown", True),
        ("0+untagged.5.g1a2", "0.0.0", True),
        ("unknown", "2.1", True),
        ("0+unknown", "1.8.5", False),
        ("2.0.1+dfsg9", "2.0.1", False),
    ],
)
def test_only_a_known_version_is_too_old(monkeypatch, own, installed, is_usable):
    monkeypatch.setattr("shapely.__version__", own)
    monkeypatch.setattr("importlib.metadata.version", lambda _: installed)
    monkeypatch.setattr(environment, "REQUIRED", {"shapely": "2.0.4"})
    monkeypatch.setattr(environment, "OPTIONAL", {})
    (found,) = environment.check_packages()
    assert (found.problem is None) == is_usable


def test_doctor(command, monkeypatch):
    assert command("doctor").status == 0
    monkeypatch.setitem(environment.REQUIRED, "shapely", "99")
    outcome = command("doctor")
    assert outcome.status == 1
    assert 'too old; python -m pip install "shapely>=99"' in outcome.out


def test_demo(command, tmp_path):
    outcome = command("demo", "show")
    assert (outcome.status, outcome.err) == (0, "")
    assert len(list((tmp_path / "show").glob("*.png"))) == 6
    assert mtgis.read_layers(tmp_path / "show/survey.gpkg")["stations"].crs.to_epsg() == 31468
    model = tmp_path / "show/model.toml"
    model.write_text(mine := model.read_text().replace("rotation_deg = 50", "rotation_deg = 0"))
    assert "model.toml differs from the sample's, and is kept" in command("demo", "show").err
    assert model.read_text() == mine
    (tmp_path / "show/README.md").write_text("my notes")
    assert command("demo", "show").status == 1
    assert (tmp_path / "show/README.md").read_text() == "my notes"


def test_help_imports_nothing_heavy():
    arguments = [sys.executable, "-X", "importtime", "-m", "mtgis", "--help"]
    process = subprocess.run(arguments, capture_output=True, text=True, check=True)
    assert "figure" in process.stdout
    assert "numpy" not in process.stderr
