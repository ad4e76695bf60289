"""Every algorithm: from Python, in its dialog, in a model, and in qgis_process."""

import json
import os
import random
import shutil
import subprocess
import time
from pathlib import Path

import pytest
from driving import layer, settle, wait_until
from looking import children, files_in, open_files, query
from qgis import processing
from qgis.core import (
    QgsApplication,
    QgsCoordinateReferenceSystem,
    QgsProcessingAlgRunnerTask,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeedback,
    QgsProcessingModelAlgorithm,
    QgsProcessingModelChildAlgorithm,
    QgsProcessingModelChildParameterSource,
    QgsRasterLayer,
)
from qgis.PyQt.QtCore import QTimer

REGISTRY = QgsApplication.processingRegistry()
#: Each algorithm's parameters in the sample's folder, and words of its report.
RUNS = {
    "map": ({"INPUT": "./edi", "OUTPUT": "./new.gpkg"}, "23 stations in WGS 84 / UTM zone 32N"),
    "figure": (
        {"INPUT": "./survey.gpkg", "OUTPUT": "./map.png", "PERIOD": "1", "LABELS": "no", "DPI": 50,
         "BASEMAP": ["./geology.geojson"], "TITLE": "--dpi=0 $(x)",
         "EXTENT": "4470000, 5540000, 4500000, 5570000"},
        "map.png",
    ),
    "plot": ({"INPUT": "./edi", "STATION": "A10", "PANELS": "phase", "OUTPUT": "./a.pdf"}, "a.pdf"),
    "section": ({"INPUT": "./edi", "LINE": "./faults.geojson", "WIDTH": 9000, "PANELS": "rho_det",
                 "OUTPUT": "./s.png"}, "s.png"),
    "raster": ({"INPUT": "./survey.gpkg", "LAYER": "stars", "COLUMN": "sigma", "OUTPUT": "./r.tif"},
               "r.tif"),
    "info": ({"INPUT": ["./edi/A01.edi", "./edi/B01.edi"]}, "2 stations, periods from 0.001 s"),
    "convert": ({"FOLDER": "./edi", "FORMAT": "csv", "OUTPUT": "./all.csv"}, "all.csv"),
    "sp": (
        {"INPUT": "./sp/steps.csv", "NODES": "./sp/nodes.csv", "CRS": "gk", "OUTPUT": "./sp.gpkg"},
        "The strike is 32.",
    ),
    "columns": ({"INPUT": "./sp/steps.csv"}, "bearing_deg"),
    "model_new": ({"INPUT": "./survey.gpkg", "OUTPUT": "./m/m.toml", "CELL": 3000}, "bodies.gpkg"),
    "model_edit": (
        {"INPUT": "./model.toml", "SET": "grid.north_m.count=5\ngrid.east_m.count=7"},
        "21 × 23 × 32 cells",
    ),
    "model_export": ({"INPUT": "./model.toml", "FORMAT": "vtk", "OUTPUT": "./m.vtk"}, "Gneiss"),
    "check": ({"INPUT": "./raw", "OUTPUT": "./e.csv"}, "masks at 3 stations"),
    "shift": ({"INPUT": "./raw", "OUTPUT": "./e.csv"}, "e.csv"),
    "update": ({"INPUT": "./survey.gpkg", "OUTPUT": "./anew.gpkg"}, "anew.gpkg"),
    "profile_cut": ({"INPUT": "./model.toml", "LINE": "./faults.geojson", "OUTPUT": "./p.toml"},
                    "p.toml"),
    "demo": ({"OUTPUT": "./again"}, "sample.qgz"),
    "doctor": ({}, "mtgis is ready"),
}  # fmt: skip
TESTED_APART = ("model_import", "model_response", "thinsheet", "compare", "process",
                "profile_invert", "profile_figure", "profile_response",
                "profile_convert", "model_fit", "model_invert", "model_outline",
                "envelopes")  # fmt: skip


def placed(value, folder):
    if isinstance(value, list):
        return [placed(item, folder) for item in value]
    return str(folder / value) if str(value).startswith("./") else value


def run(name, folder, runner=processing.run, **parameters):
    return runner(
        f"mtgis:{name}", {key: placed(value, folder) for key, value in parameters.items()}
    )


class Listener(QgsProcessingFeedback):
    def __init__(self):
        super().__init__()
        self.shares, self.warnings = [], []
        self.progressChanged.connect(self.shares.append)

    def pushWarning(self, text):
        self.warnings.append(text)


def start(project, name, **parameters):
    """Start an algorithm in the background, as its dialog does."""
    context, feedback, ended = QgsProcessingContext(), Listener(), []
    context.setProject(project)
    algorithm = REGISTRY.algorithmById(f"mtgis:{name}")
    task = QgsProcessingAlgRunnerTask(algorithm, parameters, context, feedback)
    task.executed.connect(lambda ok, _, kept=context: ended.append(ok))
    QgsApplication.taskManager().addTask(task)
    return task, feedback, ended


def test_each_command_has_an_algorithm_with_help_and_a_dialog():
    algorithms = REGISTRY.providerById("mtgis").algorithms()
    assert {algorithm.name() for algorithm in algorithms} == {*RUNS, *TESTED_APART}
    for algorithm in algorithms:
        assert algorithm.shortDescription() in algorithm.shortHelpString().replace("&#x27;", "'")
        dialog = processing.createAlgorithmDialog(algorithm.id())
        assert set(dialog.mainWidget().wrappers) == {
            p.name() for p in algorithm.parameterDefinitions()
        }
        dialog.close()


@pytest.mark.parametrize("name", RUNS)
def test_the_algorithm_runs(name, folder, project):
    parameters, words = RUNS[name]
    result = run(name, folder, **parameters)
    assert words in result["REPORT"]
    if "OUTPUT" in parameters:
        assert Path(result["OUTPUT"]).exists()
    assert not project.mapLayers()


def test_a_grid_is_exported_and_imported(folder):
    run("model_export", folder, INPUT="./model.toml", FORMAT=0, OUTPUT="./run/m.rho")
    files = {"INPUT": "./run/m.rho", "DATA": "./run/m_data.dat", "OUTPUT": "./back.tif"}
    crs = QgsCoordinateReferenceSystem("EPSG:31468")
    run("model_import", folder, processing.runAndLoadResults, CRS=crs, **files)
    slices = layer("Model slices")
    assert isinstance(slices, QgsRasterLayer)
    assert (slices.bandCount(), slices.renderer().type()) == (32, "singlebandpseudocolor")
    # Band 11 reaches from 1298 to 1608 m, which is inside the bowl's floor of 2 ohm m.
    assert slices.dataProvider().sample(slices.extent().center(), 11)[0] == pytest.approx(2, 1e-3)


def test_a_recording_reaches_the_map(folder):
    """Bz = 0.3 Bx at every period, with x to the east: the real arrow points east."""
    noise = random.Random(0)
    fields = [(noise.gauss(0, 1), noise.gauss(0, 1)) for _ in range(3000)]
    (folder / "a b.txt").write_text("".join(f"{x} {y} {-0.3 * x}\n" for x, y in fields))
    layout = {"COLUMNS": "hx,hy,hz", "RATE": 1, "SCALE": "hz=-1", "H_AZIMUTH": 90}
    files = {"INPUT": "./a b.txt", "OUTPUT": "./a.edi", "FIGURE": "./a.png"}
    run("process", folder, POSITION="-20.5,135", **layout, **files)
    assert (folder / "a.png").is_file()
    run("map", folder, INPUT="./a.edi", OUTPUT="./a.gpkg", PERIODS="10")
    columns = "station, magnitude, azimuth_deg"
    (arrow,) = query(
        folder / "a.gpkg", f"SELECT {columns} FROM induction_arrows WHERE part = 'real'"
    )
    assert arrow == ("a b", pytest.approx(0.3, 1e-3), pytest.approx(90, abs=0.1))


def test_the_dialog_loads_styled_layers_into_the_group(folder, project):
    values = {"FOLDER": str(folder / "edi"), "OUTPUT": str(folder / "new.gpkg"), "LAYERS": [2, 6]}
    dialog = processing.createAlgorithmDialog("mtgis:map", {**values, "ARROWS": 1})
    dialog.show()
    dialog.runButton().click()
    wait_until(dialog.results)
    dialog.close()
    settle()
    (group,) = project.layerTreeRoot().children()
    assert [(node.name(), node.isVisible()) for node in group.findLayers()] == [
        ("Stations", True),
        ("Induction arrows", True),
        ("Conductivity stars", True),
    ]
    legend = [item.label() for item in layer("Induction arrows").renderer().legendSymbolItems()]
    assert legend[0] == "Induction arrows (Parkinson)"
    assert {"real", "imaginary"} <= set(legend)


def test_an_error_is_in_the_words_of_the_library(folder):
    with pytest.raises(QgsProcessingException, match="is not a list of positive numbers"):
        run("map", folder, INPUT="./edi", OUTPUT="./new.gpkg", PERIODS="soon")
    with pytest.raises(QgsProcessingException, match="choose the survey files"):
        run("info", folder)


def test_a_model_passes_a_layer_on(folder):
    source, model = QgsProcessingModelChildParameterSource, QgsProcessingModelAlgorithm("m", "g")
    steps = {
        "mtgis:map": {
            "INPUT": source.fromStaticValue([str(folder / "edi")]),
            "OUTPUT": source.fromStaticValue(str(folder / "new.gpkg")),
            "PERIODS": source.fromStaticValue("1"),
        },
        "native:savefeatures": {
            "INPUT": source.fromChildOutput("mtgis:map", "PHASE_TENSORS"),
            "OUTPUT": source.fromStaticValue(str(folder / "part.gpkg")),
        },
    }
    for name, sources in steps.items():
        child = QgsProcessingModelChildAlgorithm(name)
        child.setChildId(name)
        for parameter, given in sources.items():
            child.addParameterSources(parameter, [given])
        model.addChildAlgorithm(child)
    assert model.toFile(str(folder / "m.model3"))
    reread = QgsProcessingModelAlgorithm()
    assert reread.fromFile(str(folder / "m.model3"))
    processing.run(reread, {})
    assert query(folder / "part.gpkg", "SELECT count(phi_min_deg) FROM part") == [(23,)]


def test_qgis_process(folder):
    program = shutil.which("qgis_process.bin") or "qgis_process"
    profiles = Path(QgsApplication.qgisSettingsDirPath()).parents[1]
    environment = {
        **os.environ,
        "QGIS_CUSTOM_CONFIG_PATH": str(profiles),
        "QT_QPA_PLATFORM": "offscreen",
    }
    subprocess.run(
        [program, "plugins", "enable", "mtgis_qgis"], env=environment, capture_output=True
    )
    values = [
        "INPUT=edi",
        "OUTPUT=new.gpkg",
        "ARROWS=parkinson",
        "LAYERS=induction_arrows",
        "CRS=EPSG:31468",
    ]
    printed = subprocess.check_output(
        [program, "--json", "run", "mtgis:map", "--", *values], env=environment, cwd=folder
    )
    assert "Gauss-Kruger zone 4" in json.loads(printed)["results"]["REPORT"]
    stored = query(folder / "new.gpkg", "SELECT DISTINCT convention FROM induction_arrows")
    assert stored == [("parkinson",)]


def test_a_background_run_releases_the_file_and_keeps_the_window_alive(sample, project):
    (sample / "edi/bad.edi").write_text(">HEAD\n>FREQ //3\n1 2")
    target, beats = sample / "survey.gpkg", []
    pulse = QTimer(interval=10)
    pulse.timeout.connect(lambda: beats.append(target in open_files()))
    _, feedback, ended = start(project, "map", INPUT=str(sample / "edi"), OUTPUT=str(target))
    pulse.start()
    wait_until(lambda: any(feedback.shares))
    assert target not in open_files()
    project.write(str(sample / "meanwhile.qgz"))
    wait_until(lambda: ended)
    pulse.stop()
    assert ended == [True]
    assert False in beats
    assert "bad.edi" in feedback.warnings[0]
    assert layer("Phase tensors").featureCount() == 23 * 37
    project.read(str(sample / "meanwhile.qgz"))
    assert all(each.isValid() for each in project.mapLayers().values())
    assert layer("Phase tensors").renderer().type() == "RuleRenderer"


def test_cancelling_leaves_no_file_and_no_process(sample, project):
    values = {
        "INPUT": str(sample / "model.toml"),
        "FORMAT": "geotiff",
        "NO_SURVEY": True,
        "PIXEL": 30,
    }
    before = files_in(sample)
    task, _, ended = start(project, "model_export", OUTPUT=str(sample / "model.tif"), **values)
    while not list(sample.glob(".mtgis-*")):  # it stands while all the bands are computed
        QgsApplication.processEvents()
        time.sleep(0.005)
        assert not ended
    assert children()
    task.cancel()
    wait_until(lambda: ended)
    settle()
    assert (ended, children()) == ([False], [])
    assert files_in(sample) == before
    assert not list(sample.glob(".mtgis-*"))
    assert layer("Model slices").isValid()


def test_temporary_outputs_get_the_ending_of_their_format(folder):
    temporary = {"OUTPUT": "TEMPORARY_OUTPUT"}
    edi = run("convert", folder, INPUT="./survey.gpkg", FORMAT="edi", **temporary)["OUTPUT"]
    assert len(list(Path(edi).glob("*.edi"))) == 23
    result = run("model_export", folder, INPUT="./model.toml", FORMAT="geotiff", **temporary)
    assert QgsRasterLayer(result["SLICES"]).bandCount() == 32


def test_shapefiles_load_with_their_styles_and_can_be_written_again(folder, project):
    values = {"INPUT": "./edi", "OUTPUT": "./shapes/s.shp", "LAYERS": "phase_tensors"}
    for periods, count in (("1", 23), ("1,10", 46)):
        run("map", folder, processing.runAndLoadResults, PERIODS=periods, **values)
        assert layer("Phase tensors").featureCount() == count
        assert layer("Phase tensors").renderer().type() == "RuleRenderer"
    assert len(project.mapLayers()) == 2
