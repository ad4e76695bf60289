"""The Survey tab: from files to layers, and the geological map beneath them."""

from __future__ import annotations

import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsMapLayerProxyModel,
)
from qgis.gui import QgsCheckableComboBox, QgsFieldComboBox, QgsMapLayerComboBox
from qgis.PyQt.QtCore import QSignalBlocker
from qgis.PyQt.QtWidgets import QFileDialog, QSizePolicy

from ..core.contract import LAYERS, layer_names, option_of
from ..core.editing.ledger import edits_file
from ..core.project import geology, view
from ..core.project.sources import (
    file_of,
    is_compared,
    kind_of,
    layers_of,
    layers_reading,
    manifest_of,
)
from ..core.reports.layout import extent_of, survey_frame
from ..core.running.calls import Call
from ..core.running.library import Result
from .account import show_account
from .session import Session
from .tab import Tab, free_path
from .widgets import PathList

_NAMED = r"(?:--|“)(?i:frame|unit|mend|declination)\b”?"
_FIELDS = {
    "--frame": "Frame", "--unit": "Unit", "--mend": "Mend", "--declination": "Declination",
    "--e-azimuth": "Electrodes", "--stations": "Station table", "--periods": "Periods",
    "--merge": "Merge runs of one name", "--bands": "Bands", "--crs": "CRS",
}  # fmt: skip
_ADVICE = "The fields that the warnings name are under More options. Fill them in, and map again."
#: Folders of such names say nothing of their survey.
_PLAIN_FOLDERS = ("edi", "edis", "xml", "data", "files", "mt")


class SurveyTab(Tab):
    """Runs ``mtgis map``."""

    def __init__(
        self,
        session: Session,
        edit: Callable[[], None],
        section: Callable[[], None],
        recordings: Callable[[], None],
    ) -> None:
        super().__init__(session)
        self.section("Transfer functions")
        self.inputs = inputs = PathList()
        self.bind(
            inputs, "survey.inputs", inputs.edited, lambda: inputs.paths, inputs.show_paths, []
        )
        self.row("", inputs)
        self.row(
            "",
            self.button("survey.add_files", "Files…", self._add_files, "mIconFile"),
            self.button("survey.add_folder", "Folder…", self._add_folder, "mIconFolder"),
            self.button("survey.remove", "Remove", inputs.remove, "symbologyRemove"),
        )
        self.crs_choice = self.crs("survey.crs", lambda: self._is_further(self.path(self.target)))
        self.target = self.file("survey.output", "Save as", "GeoPackage (*.gpkg)", True)
        self.target.lineEdit().setPlaceholderText("survey.gpkg")
        explain = self.button("survey.explain", "Explain", self.explain, "mActionPropertiesWidget")
        explain.setToolTip("What each file says of its north and its unit, and what is done to it")
        self.row("", self.button("survey.run", "Map the survey", self.run, "mActionStart"), explain)
        clean = self.button("survey.edit", "Edit the curves", edit, "mActionToggleEditing")
        clean.setToolTip("Step through the stations, mask bad points and correct static shift")
        line = self.button("survey.section", "Section", section, "mActionCaptureLine")
        line.setToolTip("Pseudosections, a cut through a model, or a 2D inversion along a line")
        series = self.button("survey.recordings", "Recordings", recordings, "histogram")
        series.setToolTip("From a logger's files to transfer functions: view, mark and process")
        self.row("", clean, line)
        self.row("", series)
        self.summary = self.hint()
        session.restored.connect(self.summary.clear)
        #: The inputs that the project was opened with, which made its output.
        self._restored: set[Path] = set()
        self._kept = ""
        session.restored.connect(self._note_inputs)

        self.more = self.section("More options", folded=True)
        self.periods = self.text("survey.periods", "Periods (s)", "automatic, or 0.1, 1, 10")
        self.layers = self._layer_choice()
        tables = option_of("map", "STATIONS")["files"]
        self.stations = self.file("survey.stations", "Station table", tables)
        self.declination = self.text("survey.declination", "Declination", "° east, or igrf")
        self.frame = self.text("survey.frame", "Frame", "magnetic, or STATION=30; …")
        self.unit = self.text("survey.unit", "Unit", "auto, or STATION=ohm; …")
        self.mend = self.text("survey.mend", "Mend", "auto, junk, or STATION=ex; …")
        for box, name in ((self.frame, "FRAME"), (self.unit, "UNIT"), (self.mend, "MEND")):
            box.setToolTip(f"<p>{option_of('map', name)['help'].partition('; may be')[0]}</p>")
        session.said.connect(self._point_to_fields)
        self.electrodes = self.text("survey.electrodes", "Electrodes", "° from B, or STATION=45; …")
        self.merge = self.check("survey.merge", "Merge runs of one name")
        self.bands = self.text("survey.bands", "Bands (s)", "decades, or 0.1, 10, 1000")
        self.joint = self.check("survey.joint", "One Groom-Bailey strike for all")

        self.section("Geological map")
        self.place = self.file("geology.place", "Source")
        self.place.lineEdit().setPlaceholderText("a file, or a WMS or XYZ address")
        self.wms_layers = self.text("geology.wms_layers", "WMS layer", "unless the address has it")
        self.row("", self.button("geology.add", "Add the map", self.add_map, "mActionAddLayer"))
        self.map_layer = QgsMapLayerComboBox(objectName="geology.layer")
        self.map_layer.setFilters(QgsMapLayerProxyModel.Filter.HasGeometry)
        self.field = QgsFieldComboBox(objectName="geology.field")
        self.field.setAllowEmptyFieldName(True)
        for box in (self.map_layer, self.field):
            box.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.row("Colour", self.map_layer)
        self.row("by field", self.field)
        self.map_layer.layerChanged.connect(session.guarded(self._show_fields))
        self.field.activated.connect(session.guarded(self._colour))
        session.changed.connect(session.guarded(self._offer_maps))
        session.restored.connect(session.guarded(self._choose_coloured_map))

    def _layer_choice(self) -> QgsCheckableComboBox:
        box = QgsCheckableComboBox()
        box.setDefaultText("the usual ones")
        box.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        titles = {"default": "The usual ones", "all": "All"}
        titles.update({name: LAYERS[name].title for name in layer_names("survey")})
        for name, title in titles.items():
            box.addItem(title, name)

        def show(names: list[str]) -> None:
            box.deselectAllOptions()
            box.setCheckedItems([titles[name] for name in names if name in titles])

        self.row("Layers", box)
        return self.bind(
            box, "survey.layers", box.checkedItemsChanged, box.checkedItemsData, show, []
        )

    def _add_files(self) -> None:
        self.inputs.add(QFileDialog.getOpenFileNames(self, "Survey files")[0])

    def _add_folder(self) -> None:
        self.inputs.add([QFileDialog.getExistingDirectory(self, "A folder of survey files")])

    def _reading(self) -> dict[str, Any]:
        """Return the files, and the ways to read them."""
        return {
            "INPUT": self.inputs.paths,
            "STATIONS": self.path(self.stations),
            "DECLINATION": self.declination.text().strip(),
            "FRAME": _items(self.frame.text()),
            "UNIT": _items(self.unit.text()),
            "MEND": _items(self.mend.text()),
            "E_AZIMUTH": _items(self.electrodes.text()),
            "MERGE": self.merge.isChecked(),
        }

    def _point_to_fields(self, kind: str, text: str) -> None:
        if kind == "warning" and self.isVisible() and re.search(_NAMED, text):
            self.more.setCollapsed(False)
            self.session.said.emit("note", _ADVICE)

    def explain(self) -> None:
        """Show, for each station, what its file says and what is done to reach true north."""
        call = Call("info", {**self._reading(), "EXPLAIN": True}, _FIELDS)
        self.session.run("Reading", call, lambda result: show_account(self, result["stations"]))

    def run(self, quiet: bool = False) -> None:
        """Map the survey. A rerun keeps the edits, and the arrows' convention."""
        target = self._own_output()
        values = {
            **self._reading(),
            "OUTPUT": target,
            "EDITS": edits_file(target),
            "CRS": self._crs(target),
            "ARROWS": view.shown_convention(self.project),
            "PERIODS": self.periods.text().strip(),
            "LAYERS": self.layers.checkedItemsData(),
            "BANDS": self.bands.text().strip(),
            "JOINT": self.joint.isChecked(),
        }
        call = Call("map", values, _FIELDS)
        is_new = not layers_reading(self.project, call.outputs)

        def done(result: Result) -> None:
            layers = self.session.load(call, result)
            self._remember(target, values["INPUT"])
            self.summary.setText(
                f"{result['stations']} stations at {len(result['periods_s'])} periods, in "
                f"{layers[0].crs().description() or 'a projection of their own'}."
            )
            self.session.announce(result["text"].splitlines()[0])
            if self._kept:
                self.session.said.emit("note", self._kept)
                self._kept = ""
            if is_new:
                self._turn_to(next(layer for layer in layers if kind_of(layer) == "stations"))

        self.session.run("Mapping", call, done, quiet)

    def include(self, files: list[Path]) -> None:
        """Map the survey again, with some more files."""
        known = {path.resolve() for path in self.inputs.paths}
        new = [path for path in files if not known & {path.resolve(), *path.resolve().parents}]
        self.inputs.add(map(str, new))
        self.run(quiet=True)

    def _turn_to(self, stations: Any) -> None:
        """Show a new survey, in its own CRS if the project's would distort its angles."""
        others = [each for each in layers_of(self.project, "stations") if each is not stations]
        is_far = others and all(_is_far(self.project, stations, other) for other in others)
        if self.project.crs() != stations.crs() and (is_far or self.project.crs().isGeographic()):
            self.project.setCrs(stations.crs())
            cause = "the other lies far away" if is_far else "a map in degrees distorts angles"
            self.session.said.emit("note", f"the project now has the survey's CRS, as {cause}")
        self.session.zoom_to_survey(stations)

    def _is_further(self, target: Path | None) -> bool:
        stations = (each for each in layers_of(self.project, "stations") if not is_compared(each))
        return bool(target and set(map(file_of, stations)) - {target.resolve()})

    def _crs(self, target: Path | None) -> str:
        """A further survey may lie anywhere, so it gets its own zone unless one is chosen."""
        is_own = self._is_further(target) and not self.crs_choice.crs().isValid()
        return "utm" if is_own else self.chosen_crs(self.crs_choice)

    def _made(self) -> list[list[Path]]:
        """Return each GeoPackage that this tab has written, followed by its inputs."""
        return list(self.session.state.get("survey.made", []))

    def _remember(self, target: Path | None, inputs: list[Path]) -> None:
        if target and inputs:
            others = [row for row in self._made() if row[0] != target]
            self.session.keep("survey.made", [*others, [target, *inputs]])

    def _own_output(self) -> Path | None:
        """Return the chosen output; or, if that holds another survey, enter one for this survey."""
        inputs = self.inputs.paths
        target = self.output(self.target, "survey.gpkg", next(iter(inputs), None))
        if not (target and inputs and "stations" in manifest_of(target)):
            return target
        own = [made for made, *used in self._made() if set(used) & set(inputs)]
        if target in own or target in inputs or (not self._made() and set(inputs) & self._restored):
            return target
        folder = inputs[0] if len(inputs) == 1 else inputs[0].parent
        name = next(
            (p.stem for p in (folder, folder.parent) if p.stem.lower() not in _PLAIN_FOLDERS),
            "survey",
        )
        new = own[-1] if own else free_path(target.with_name(f"{name}.gpkg"))
        if not self._made():
            self._remember(target, list(self._restored))
        self.target.setFilePath(self.short(new))
        self._kept = f"{target.name} holds another survey, and is kept; this one is in {new.name}"
        return new

    def _note_inputs(self) -> None:
        self._restored = set(self.session.state.get("survey.inputs", []))

    def add_map(self) -> None:
        """Add the geological map beneath the results."""
        place = self.place.filePath()
        place = place if "://" in place else str(self.path(self.place) or "")
        layers = geology.add_map(self.project, place, self.wms_layers.text())
        self._offer_maps()
        frame = survey_frame(self.project, layers_of(self.project, "stations", "sp_points"), 0)
        area = frame and extent_of(frame)
        self.session.began.emit()
        if area and all(geology.misses(self.project, layer, area) for layer in layers):
            text = (
                f"{layers[0].name()} has nothing where the survey is; if it should, check its CRS"
            )
            self.session.said.emit("warning", text)
        for layer in filter(lambda layer: hasattr(layer, "fields"), layers):
            self.map_layer.setLayer(layer)

    def _choose_coloured_map(self) -> None:
        self._offer_maps()
        for layer in map(self.map_layer.layer, range(self.map_layer.count())):
            if hasattr(layer.renderer(), "classAttribute"):
                self.map_layer.setLayer(layer)

    def _offer_maps(self) -> None:
        own = [
            layer
            for layer in self.project.mapLayers().values()
            if kind_of(layer) or not layer.isValid()
        ]
        self.map_layer.setExceptedLayerList(own)
        self._show_fields()

    def _show_fields(self) -> None:
        layer = self.map_layer.currentLayer()
        with QSignalBlocker(self.field):
            self.field.setLayer(layer)
            self.field.setField(getattr(layer and layer.renderer(), "classAttribute", str)())

    def _colour(self) -> None:
        if self.field.currentField():
            geology.colour_by(self.map_layer.currentLayer(), self.field.currentField())


def _is_far(project: Any, first: Any, second: Any) -> bool:
    """Return whether two layers are more than a zone apart."""
    degrees = QgsCoordinateReferenceSystem("EPSG:4326")
    one, other = (
        QgsCoordinateTransform(layer.crs(), degrees, project).transform(layer.extent().center())
        for layer in (first, second)
    )
    return bool(one.distance(other) > 9)


def _items(text: str) -> list[str]:
    """Return the items between semicolons. They may be pasted from a warning, name and all."""
    items = (re.sub(rf"^\s*{_NAMED}[\s=]*", "", item).strip('" \t') for item in text.split(";"))
    return [item for item in items if item]
