"""Make ``sample.qgz`` in QGIS 3.22 with the plugin, as a user would: ``make sample``."""

import re
import tempfile
import zipfile
from pathlib import Path
from shutil import copytree, ignore_patterns

from driving import choose, layer, press, settle, slide, widget
from mtgis_qgis.core.project.tree import load, set_visible, sources_in
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsDatumTransform,
    QgsProject,
    QgsRectangle,
    QgsReferencedRectangle,
)
from qgis.utils import iface

SAMPLE = Path(__file__).resolve().parents[2] / "sample_project"
EXTENT = QgsRectangle(4462000, 5531000, 4516000, 5581000)


def arrange(folder: Path) -> None:
    """Load the layers, and fill in the panel."""
    project = QgsProject.instance()
    project.setFileName(str(folder / "sample.qgz"))
    project.setTitle("mtgis: a synthetic survey over synthetic geology")
    files = ("survey.gpkg", "survey_sp.tif", "model.tif", "model_conductance.tif")
    load(project, sources_in(folder / name for name in files))
    settle()
    # The datum shift that placed the stations. Without one, QGIS would ask at each opening.
    wgs84, context = QgsCoordinateReferenceSystem("EPSG:4326"), project.transformContext()
    shifts = QgsDatumTransform.operations(wgs84, project.crs())
    (shift,) = (each for each in shifts if "DHDN to WGS 84 (2)" in each.name)
    context.addCoordinateOperation(wgs84, project.crs(), shift.proj)
    project.setTransformContext(context)
    widget("survey.inputs").add([str(folder / "edi")])
    for name, file in {
        "survey.output": "survey.gpkg",
        "sp.table": "sp/steps.csv",
        "sp.nodes": "sp/nodes.csv",
        "sp.output": "survey.gpkg",
        "model.file": "model.toml",
    }.items():
        widget(name).setFilePath(str(folder / file))
    widget("survey.periods").setText(", ".join(f"{p:g}" for p in widget("view.period").values))
    widget("sp.stretch").setText("3")
    widget("sp.sources").setChecked(True)
    choose("sp.wiggles", "strike")
    widget("report.title").setText("Synthetic survey over synthetic geology")
    press("model.apply")
    for name in ("faults", "geology"):
        widget("geology.place").setFilePath(str(folder / f"{name}.geojson"))
        press("geology.add")
        layer(name).setName(f"Synthetic {name}")
    choose("geology.field", "unit")
    widget("geology.place").setFilePath("")
    set_visible(project, [layer("Model grid")], False)
    top = project.layerTreeRoot().children()[0]
    top.insertChildNode(2, top.children()[0].clone())  # QGIS would unfold the topmost group
    top.removeChildNode(top.children()[0])
    for group in top.children()[1:]:
        group.setItemVisibilityChecked(False)
        group.setExpanded(False)
    top.setName("mtgis (synthetic data)")
    set_visible(project, [layer("Model slices")], False)
    slide("view.period", 1)
    slide("view.depth", 1000)
    iface.mapCanvas().setExtent(EXTENT)
    project.viewSettings().setPresetFullExtent(QgsReferencedRectangle(EXTENT, project.crs()))
    settle()
    project.write()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        copy = copytree(SAMPLE, Path(scratch, "sample"), ignore=ignore_patterns("*.qgz"))
        arrange(copy)
        QgsProject.instance().clear()
        with zipfile.ZipFile(copy / "sample.qgz") as archive:
            text = archive.read("sample.qgs").decode()
    text = re.sub(r' saveUser(Full)?="[^"]*"|(?<=<author>)[^<]*', "", text)
    with zipfile.ZipFile(SAMPLE / "sample.qgz", "w") as archive:
        archive.writestr(zipfile.ZipInfo("sample.qgs"), text, zipfile.ZIP_DEFLATED)
