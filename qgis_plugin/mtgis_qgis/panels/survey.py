"""The Survey tab: from files to layers, and the geological map beneath them."""

from __future__ import annotations

import re
from typing import Any

from qgis.core import QgsMapLayerProxyModel
from qgis.gui import QgsCheckableComboBox, QgsFieldComboBox, QgsMapLayerComboBox
from qgis.PyQt.QtCore import QSignalBlocker
from qgis.PyQt.QtWidgets import QFileDialog, QSizePolicy

from ..core.contract import LAYERS, layer_names, option_of
from ..core.project import geology, view
from ..core.project.sources import kind_of, layers_reading
from ..core.running.calls import Call
from ..core.running.library import Result
from .account import show_account
from .session import Session
from .tab import Tab
from .widgets import PathList

_FLAGS = r"--(frame|unit|mend|declination)\b"
_FIELDS = (
    "What the warnings call --frame, --unit, --mend and --declination are the fields of these "
    "names under More options. Fill them in, and map the survey again."
)


class SurveyTab(Tab):
    """Runs ``mtgis map``."""

    def __init__(self, session: Session) -> None:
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
        self.crs_choice = self.crs("survey.crs")
        self.target = self.file("survey.output", "Save as", "GeoPackage (*.gpkg)", True)
        self.target.lineEdit().setPlaceholderText("survey.gpkg")
        explain = self.button("survey.explain", "Explain", self.explain, "mActionPropertiesWidget")
        explain.setToolTip("What each file says of its north and its unit, and what is done to it")
        self.row("", self.button("survey.run", "Map the survey", self.run, "mActionStart"), explain)
        self.summary = self.hint()
        session.restored.connect(self.summary.clear)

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
        """The library's warnings name the command line's options."""
        if kind == "warning" and self.isVisible() and re.search(_FLAGS, text):
            self.more.setCollapsed(False)
            self.session.said.emit("note", _FIELDS)

    def explain(self) -> None:
        """Show, for each station, what its file says and what is done to reach true north."""
        call = Call("info", {**self._reading(), "EXPLAIN": True})
        self.session.run("Reading", call, lambda result: show_account(self, result["stations"]))

    def run(self) -> None:
        """Map the survey. A rerun keeps the arrows' convention."""
        values = {
            **self._reading(),
            "OUTPUT": self.output(self.target, "survey.gpkg", next(iter(self.inputs.paths), None)),
            "CRS": self.chosen_crs(self.crs_choice),
            "ARROWS": view.shown_convention(self.project),
            "PERIODS": self.periods.text().strip(),
            "LAYERS": self.layers.checkedItemsData(),
            "BANDS": self.bands.text().strip(),
            "JOINT": self.joint.isChecked(),
        }
        call = Call("map", values)
        is_new = not layers_reading(self.project, call.outputs)

        def done(result: Result) -> None:
            layers = self.session.load(call, result)
            self.summary.setText(
                f"{result['stations']} stations at {len(result['periods_s'])} periods, in "
                f"{layers[0].crs().description() or 'a projection of their own'}."
            )
            self.session.announce(result["text"].splitlines()[0])
            if is_new and self.project.crs().isGeographic():
                self.project.setCrs(layers[0].crs())
                text = "the project now has the survey's CRS, as a map in degrees distorts angles"
                self.session.said.emit("note", text)
            if is_new:
                self.session.zoom_to(layer for layer in layers if kind_of(layer) == "stations")

        self.session.run("Mapping", call, done)

    def add_map(self) -> None:
        """Add the geological map beneath the results."""
        place = self.place.filePath()
        place = place if "://" in place else str(self.path(self.place) or "")
        layers = geology.add_map(self.project, place, self.wms_layers.text())
        self._offer_maps()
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


def _items(text: str) -> list[str]:
    """Return the items between semicolons. They may be pasted from a warning, flag and all."""
    items = (re.sub(rf"^\s*{_FLAGS}[\s=]*", "", item).strip('" \t') for item in text.split(";"))
    return [item for item in items if item]
