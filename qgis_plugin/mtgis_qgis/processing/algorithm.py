"""One algorithm class that serves every command."""

from __future__ import annotations

import html
from collections import deque
from functools import partial
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsMapLayer,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeedback,
    QgsProcessingLayerPostProcessorInterface,
    QgsProcessingOutputRasterLayer,
    QgsProcessingOutputString,
    QgsProcessingOutputVectorLayer,
    QgsProcessingParameterBoolean,
    QgsProject,
)
from qgis.PyQt.QtCore import QTimer
from qgis.PyQt.QtGui import QIcon
from qgis.utils import iface

from ..core.contract import COMMANDS, ICON
from ..core.errors import CancelledError, PluginError
from ..core.project import view
from ..core.project.release import Release, refuse_unsaved
from ..core.project.sources import DRAWN, file_of, layers_of, layers_reading
from ..core.project.tree import Source, place, sources_in
from ..core.reports.layout import extent_of, survey_frame
from ..core.running.calls import Call
from ..core.running.process import Monitor
from ..core.running.threads import in_main_thread
from .parameters import FOLDER, parameter, value_of


class _Feedback(Monitor):
    def __init__(self, feedback: QgsProcessingFeedback) -> None:
        self.feedback, self.task = feedback, ""

    def cancelled(self) -> bool:
        return self.feedback.isCanceled()

    def progress(self, task: str, share: float | None) -> None:
        if task != self.task:
            self.task = task
            self.feedback.setProgressText(task)
        self.feedback.setProgress(100 * (share or 0))

    def message(self, kind: str, text: str) -> None:
        (self.feedback.pushInfo if kind == "note" else self.feedback.pushWarning)(text)


class _Placer(QgsProcessingLayerPostProcessorInterface):
    """Styles a layer that Processing has loaded, and moves it into the group."""

    #: Python must hold them until Processing has called them.
    waiting: deque[_Placer] = deque(maxlen=1000)  # noqa: RUF012

    def __init__(self, project: QgsProject, kind: str) -> None:
        super().__init__()
        self.project, self.kind = project, kind
        self.waiting.append(self)

    def postProcessLayer(self, layer: QgsMapLayer, context: Any, feedback: Any) -> None:
        layer.loadDefaultStyle()
        place(self.project, layer, self.kind)
        if self.kind == "stations" and iface:
            QTimer.singleShot(0, partial(self._show, layer.id()))

    def _show(self, layer_id: str) -> None:
        """This follows QGIS's own zoom to all layers, which the longest arrow would set."""
        stations = self.project.mapLayer(layer_id)
        if stations is None:
            return
        if {file_of(each) for each in self.project.mapLayers().values()} == {file_of(stations)}:
            self.project.setCrs(stations.crs())
        if frame := survey_frame(self.project, [stations], 0):
            iface.mapCanvas().setExtent(extent_of(frame))
            iface.mapCanvas().refresh()


class CommandAlgorithm(QgsProcessingAlgorithm):
    """Runs a command of mtgis in a child process."""

    def __init__(self, command: str) -> None:
        super().__init__()
        self.command, self.row = command, COMMANDS[command]
        self.options = list(self.row["options"])
        kinds = [option["kind"] for option in self.options]
        if "inputs" in kinds:  # the command line has it last
            self.options.insert(0, self.options.pop(kinds.index("inputs")))
            self.options.insert(1, FOLDER)
        self._new: list[Source] = []
        self._refusal: PluginError | None = None

    def createInstance(self) -> CommandAlgorithm:
        return CommandAlgorithm(self.command)

    def name(self) -> str:
        return self.command.replace(" ", "_")

    def displayName(self) -> str:
        return self.row["title"]

    def group(self) -> str:
        return self.row["group"]

    def groupId(self) -> str:
        return self.row["group"].lower().replace("-", "_")

    def icon(self) -> QIcon:
        return QIcon(ICON)

    def shortDescription(self) -> str:
        return self.row["summary"]

    def shortHelpString(self) -> str:
        lines = [html.escape(f"{self.row['summary']} {self.row['about']}")]
        lines += [
            f"<b>{html.escape(option['label'])}</b>: {html.escape(option['help'])}"
            for option in self.options
            if option["help"]
        ]
        return "\n".join([*lines, f"On the command line this is <i>mtgis {self.command}</i>."])

    def initAlgorithm(self, configuration: Any = None) -> None:
        for option in self.options:
            self.addParameter(parameter(option))
        self.addOutput(QgsProcessingOutputString("REPORT", "Report"))
        for kind in self.row["layers"]:
            source = Source(Path(), "", kind)
            output = (
                QgsProcessingOutputRasterLayer
                if source.is_raster
                else QgsProcessingOutputVectorLayer
            )
            self.addOutput(output(kind.upper(), source.title))
        if self.row["layers"]:
            label = "Add the layers to the project"
            self.addParameter(QgsProcessingParameterBoolean("LOAD", label, True))

    def prepareAlgorithm(
        self, parameters: dict[str, Any], context: QgsProcessingContext, feedback: Any
    ) -> bool:
        try:
            values = {
                option["name"]: value_of(
                    option, self.parameterDefinition(option["name"]), parameters, context
                )
                for option in self.options
            }
            if values.get("FOLDER"):
                values["INPUT"] = [*(values["INPUT"] or ()), values["FOLDER"]]
            self._call = Call(self.command, _with_ending(values))
            self._call.check()
            self._is_open = in_main_thread(lambda: self._check(context.project())).result()
        except PluginError as error:
            self._refusal = error  # raised here, its words would not reach a script
        return True

    def _check(self, project: QgsProject | None) -> bool:
        """Refuse to leave digitising behind, and return whether the project has an output open."""
        if project is not None and (self.row["reads_bodies"] or self._call.values.get("MODEL")):
            refuse_unsaved(layers_of(project, *DRAWN))
        return project is not None and bool(layers_reading(project, self._call.outputs))

    def processAlgorithm(
        self,
        parameters: dict[str, Any],
        context: QgsProcessingContext,
        feedback: QgsProcessingFeedback,
    ) -> dict[str, Any]:
        if self._refusal:
            raise QgsProcessingException(str(self._refusal))
        call, project, release = self._call, context.project(), None
        try:
            if self._is_open:
                release = in_main_thread(lambda: Release(project, call.outputs)).result()
            result = call.run(_Feedback(feedback))
        except CancelledError as error:
            feedback.pushInfo(str(error))
            return {}
        except PluginError as error:
            raise QgsProcessingException(str(error)) from None
        finally:
            if release:
                in_main_thread(release.restore)
        if release and "ARROWS" in call.values:
            in_main_thread(lambda: view.set_convention(project, call.values["ARROWS"] or "wiese"))
        if release and self.command == "raster":  # the earlier classes may be of another quantity
            in_main_thread(
                lambda: [each.loadDefaultStyle() for each in layers_reading(project, call.outputs)]
            )
        feedback.pushConsoleInfo(result["text"])
        outputs = {"REPORT": result["text"]}
        if call.outputs:
            outputs["OUTPUT"] = call.values["OUTPUT"]
        if self.row["layers"]:
            sources = list(sources_in(result["files"], self.row["subject"]))
            if self.command == "raster":
                sources = [Source(Path(result["files"][0]), "", "interpolated")]
            outputs.update({source.kind.upper(): source.uri for source in sources})
            self._new = sources if self.parameterAsBoolean(parameters, "LOAD", context) else []
        return outputs

    def postProcessAlgorithm(self, context: QgsProcessingContext, feedback: Any) -> dict[str, Any]:
        project = context.project()
        for source in self._new if project is not None else ():
            if in_main_thread(partial(source.layer_in, project)).result() is None:
                details = QgsProcessingContext.LayerDetails(
                    source.title, project, source.kind.upper()
                )
                details.forceName = True
                details.setPostProcessor(_Placer(project, source.kind))
                context.addLayerToLoadOnCompletion(source.uri, details)
        return {}


def _with_ending(values: dict[str, Any]) -> dict[str, Any]:
    """Give a temporary output the ending of its format, which Processing cannot know."""
    endings = {"geotiff": ".tif", "vtk": ".vtk", "csv": ".csv", "edi": ""}
    path = Path(values.get("OUTPUT") or "")
    if path.stem != "OUTPUT" or values.get("FORMAT") not in endings:
        return values
    return {**values, "OUTPUT": str(path.with_suffix(endings[values["FORMAT"]]))}
