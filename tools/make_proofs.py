"""Draw the five maps by which the defaults are judged, on real surveys: ``make proofs``.

Each is made in three ways, with no option but its period or depth: as a figure, on QGIS's canvas in
a window of 1366 × 768, and as the plugin's layout. The script runs in QGIS, through `in_qgis.py`.
"""

from __future__ import annotations

import os
import shutil
import sys
from pathlib import Path

from driving import choose, close_project, dock, press, settle, slide, widget
from qgis import processing
from qgis.core import QgsCoordinateReferenceSystem, QgsLayoutExporter, QgsProject
from qgis.PyQt.QtWidgets import QDockWidget
from qgis.utils import iface

ROOT = Path(__file__).resolve().parents[1]
DATA = Path(os.environ.get("MTGIS_SHARED", ROOT.parent / "shared")) / "data"
FOLDER = ROOT / "proofs"


def start(name: str, survey: Path | None = None) -> Path:
    """Begin a project, and map a survey in it."""
    close_project()
    (FOLDER / name).mkdir()
    QgsProject.instance().setFileName(str(FOLDER / name / "project.qgz"))
    if survey:
        widget("survey.inputs").add([str(survey)])
        press("survey.run")
    return FOLDER / name


def prove(name: str, source: Path, **options: object) -> None:
    """Keep the canvas and the layout of the present view, and the figure of the same."""
    widget("view.period")
    iface.messageBar().clearWidgets()
    settle()
    iface.mainWindow().grab().save(str(FOLDER / f"{name}_canvas.png"))
    press("report.layout")
    manager = QgsProject.instance().layoutManager()
    (layout,) = manager.printLayouts()
    QgsLayoutExporter(layout).renderPageToImage(0, dpi=150).save(str(FOLDER / f"{name}_layout.png"))
    for designer in iface.openLayoutDesigners():
        designer.close()
    manager.removeLayout(layout)
    output = str(FOLDER / f"{name}_figure.png")
    processing.run("mtgis:figure", {"INPUT": str(source), "OUTPUT": output, "DPI": 150, **options})
    for kind, text in dock().activity.messages:
        if kind == "error":
            sys.exit(f"{name}: {text}")


def main() -> None:
    """Draw all."""
    if not DATA.is_dir():
        sys.exit(f"the real surveys are not in {DATA}; set MTGIS_SHARED")
    shutil.rmtree(FOLDER, ignore_errors=True)
    FOLDER.mkdir()
    iface.mainWindow().resize(1366, 768)
    iface.mainWindow().findChild(QDockWidget, "Browser").hide()
    dock().setUserVisible(True)

    survey = start("east_tennant", DATA / "east_tennant/edi") / "survey.gpkg"
    choose("view.glyphs", "stars")
    widget("view.arrows").click()
    slide("view.depth", 5000)
    prove("2_stars", survey, DEPTH="5000")
    choose("view.glyphs", "resistivity_ellipses")
    widget("view.arrows").click()
    names = ("ET_gravity.tif", "NT_Fault_2500K_polyline.shp")
    maps = [str(DATA / "east_tennant/maps" / name) for name in names]
    for path in maps:
        widget("geology.place").setFilePath(path)
        press("geology.add")
    slide("view.period", 1)
    prove("1_ellipses", survey, PERIOD="1", BASEMAP=maps)

    survey = start("kaapvaal", DATA / "kaapvaal") / "survey.gpkg"
    choose("view.glyphs", "phase_tensors")
    slide("view.period", 500)
    prove("3_phase_tensors", survey, PERIOD="500", LAYERS="phase_tensors,induction_arrows")

    data, grid = (
        DATA / "cascadia" / name for name in ("cascad_errfl5.dat", "cascad_half_inverse.ws")
    )
    folder = start("cascadia", data)
    dock().model.import_grid(grid, data)
    slide("view.period", 100)
    slide("view.depth", 30000)
    slices = [str(folder / f"{grid.stem}.tif")]
    prove("4_inversion", folder / "survey.gpkg", PERIOD="100", DEPTH="30000", BASEMAP=slices)

    folder = start("tongariro")
    widget("sp.table").setFilePath(str(DATA / "tongariro/walked.csv"))
    widget("sp.crs").setCrs(QgsCoordinateReferenceSystem("EPSG:2193"))
    press("sp.run")
    prove("5_self_potential", folder / "self_potential.gpkg")


if __name__ == "__main__":
    main()
