"""Load a file's layers in real QGIS, render them, and print what was drawn as JSON.

This runs in QGIS's own Python: ``python3 qgis_render.py JOB.json``. The job has ``layers`` (data
sources, the lowest first, or one project) and ``scenes``, each with ``image`` and optionally
``variables``, ``show`` (indices of layers), ``extent``, ``crs`` and ``size``.
"""

import json
import sys
from pathlib import Path

from qgis.core import (
    Qgis,
    QgsApplication,
    QgsCoordinateReferenceSystem,
    QgsExpressionContext,
    QgsExpressionContextUtils,
    QgsMapRendererSequentialJob,
    QgsMapSettings,
    QgsProject,
    QgsRasterLayer,
    QgsRectangle,
    QgsRenderContext,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QSize


def load(source):
    if source.endswith((".tif", ".tiff", ".jpg", ".png")):
        return QgsRasterLayer(source, Path(source).stem)
    return QgsVectorLayer(source, source.rpartition("layername=")[2])


def describe(layer):
    facts = {"valid": layer.isValid(), "crs": layer.crs().authid()}
    if isinstance(layer, QgsVectorLayer):
        renderer = layer.renderer()
        facts["features"] = layer.featureCount()
        facts["renderer"] = renderer and renderer.type()
        facts["legend"] = renderer and [item.label() for item in renderer.legendSymbolItems()]
    return facts


def describe_layout(layout):
    frame = layout.itemById("map 1")
    return {
        "layers": [layer.name() for layer in frame.layers()],
        "extent": frame.extent().toRectF().getCoords(),
        "title": layout.itemById("title 1").currentText(),
        "bar_mm": layout.itemById("scale bar 1").rect().width(),
    }


def drawn_features(layer, settings):
    """Return the attributes and legend entries of the features that the style draws."""
    if not isinstance(layer, QgsVectorLayer) or not layer.isSpatial():
        return []
    context = QgsRenderContext.fromMapSettings(settings)
    context.expressionContext().appendScope(QgsExpressionContextUtils.layerScope(layer))
    renderer = layer.renderer().clone()
    labels = {
        item.ruleKey(): item.label() for item in renderer.legendSymbolItems() if item.symbol()
    }
    renderer.startRender(context, layer.fields())
    drawn = []
    for feature in layer.getFeatures():
        context.expressionContext().setFeature(feature)
        if feature.hasGeometry() and renderer.symbolsForFeature(feature, context):
            row = dict(zip(layer.fields().names(), feature.attributes()))  # noqa: B905 (Python 3.9)
            keys = renderer.legendKeysForFeature(feature, context) & labels.keys()
            drawn.append({**row, "legend": sorted(labels.get(key, "") for key in keys)})
    renderer.stopRender(context)
    return drawn


def render(layers, scene):
    project = QgsProject.instance()
    project.setCustomVariables(scene.get("variables", {}))
    shown = [layers[index] for index in scene.get("show", range(len(layers)))]
    settings = QgsMapSettings()
    settings.setLayers([layer for layer in reversed(shown) if layer.isSpatial()])
    crs = QgsCoordinateReferenceSystem(scene["crs"]) if "crs" in scene else shown[-1].crs()
    settings.setDestinationCrs(crs)
    settings.setOutputSize(QSize(*scene.get("size", (1000, 800))))
    settings.setOutputDpi(96)
    extent = settings.layerExtentToOutputExtent(shown[-1], shown[-1].extent()).scaled(1.25)
    settings.setExtent(QgsRectangle(*scene["extent"]) if "extent" in scene else extent)
    context = QgsExpressionContext()
    context.appendScope(QgsExpressionContextUtils.globalScope())
    context.appendScope(QgsExpressionContextUtils.projectScope(project))
    context.appendScope(QgsExpressionContextUtils.mapSettingsScope(settings))
    settings.setExpressionContext(context)
    job = QgsMapRendererSequentialJob(settings)
    job.start()
    job.waitForFinished()
    job.renderedImage().save(scene["image"])
    results = job.takeLabelingResults()
    labels = results.labelsWithinRect(settings.visibleExtent())
    return {
        "errors": [error.message for error in job.errors()],
        "labels": [label.labelText for label in labels],
        "boxes": [label.labelRect.toRectF().getCoords() for label in labels],
        "drawn": [drawn_features(layer, settings) for layer in shown],
    }


def main():
    job = json.loads(Path(sys.argv[1]).read_text(encoding="utf-8"))
    application = QgsApplication([], False)
    application.initQgis()
    log = []
    application.messageLog().messageReceived.connect(lambda text, *_: log.append(text))
    project, layers = (
        QgsProject.instance(),
        [load(source) for source in job["layers"] if not source.endswith(".qgz")],
    )
    project.addMapLayers(layers)
    if not layers:
        project.read(job["layers"][0])
        layers = project.layerTreeRoot().checkedLayers()[::-1]
    report = {
        "version": Qgis.QGIS_VERSION,
        "layers": [describe(layer) for layer in layers],
        "scenes": [render(layers, scene) for scene in job["scenes"]],
        "layouts": list(map(describe_layout, project.layoutManager().printLayouts())),
        "log": log,
    }
    print(json.dumps(report, default=lambda null: None))
    QgsProject.instance().clear()
    application.exitQgis()


if __name__ == "__main__":
    main()
