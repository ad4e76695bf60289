"""The Self-potential tab: from field books to layers."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from ..core.contract import option_of
from ..core.errors import PluginError
from ..core.project.sources import file_of, is_glyph, kind_of, layers_of
from ..core.project.sp_faults import add_fault
from ..core.project.tree import set_visible
from ..core.running.calls import Call
from ..core.running.library import Result
from ..core.shared import captions
from .model import ModelTab
from .session import Session
from .tab import Tab, combo_box, fill, select
from .widgets import Table

_NORTHS = {"": "true north", "magnetic": "magnetic north", "grid": "grid north"}
_MODELS = {
    "": "as the data prefer",
    "sheet": "a dipping sheet",
    "two": "two sheets",
    "joint": "one sheet for all profiles",
    "cylinder": "a cylinder",
    "sphere": "a sphere",
}
_TABLES = {"table": "Readings", "nodes": "Nodes"}


class SelfPotentialTab(Tab):
    """Runs ``mtgis columns`` when a table is picked, and then ``mtgis sp``."""

    def __init__(self, session: Session, model: ModelTab, open_figure: Callable[..., None]) -> None:
        super().__init__(session)
        self.model, self.open_figure = model, open_figure
        self._read: Any = None
        self.section("Tables")
        files = option_of("sp", "INPUT")["files"]
        self.readings = self.file("sp.table", "Readings", files)
        self.readings.lineEdit().setPlaceholderText("steps, or points")
        self.nodes = self.file("sp.nodes", "Nodes", files)
        self.nodes.lineEdit().setPlaceholderText("for steps: the known points")
        self.columns = Table("sp.columns", ("Table", "Heading", "Is the column"))
        self.row("", self.columns)
        for widget in (self.readings, self.nodes):
            widget.fileChanged.connect(session.guarded(self._read_if_needed))

        self.section("Layers")
        self.crs_choice = self.crs("sp.crs")
        self.crs_choice.setToolTip("Of the map, and of the tables' eastings and northings")
        self.target = self.file("sp.output", "Save in", "GeoPackage (*.gpkg)", True)
        self.target.lineEdit().setPlaceholderText("the survey's GeoPackage")
        self.sources = self.check("sp.sources", "Fit the depth and dip of the sources")
        self.row(
            "",
            self.button("sp.run", "Map the readings", self.run, "mActionStart"),
            self.button("sp.zoom", "Show", self.zoom, "mActionZoomToLayer"),
        )
        self.summary = self.hint()

        self.found = self.section("Sources")
        self.source = combo_box({}, "sp.source")
        self.source.currentIndexChanged.connect(session.guarded(self._describe))
        self.row("Under", self.source)
        self.description = self.hint()
        fault = self.button("sp.fault", "Make a fault", self.make_fault, "mActionCaptureLine")
        fault.setToolTip("Add this sheet to the 3D model, as a dipping conductor")
        self.row("", self.button("sp.figure", "Figure…", self.figure), fault)

        self.section("More options", folded=True)
        self.north = self.choice("sp.north", "Bearings from", _NORTHS)
        self.declination = self.text("sp.declination", "Declination", "° east, for magnetic north")
        self.strike = self.text("sp.strike", "Strike", "through the minima, or °")
        self.stretch = self.text("sp.stretch", "Stretch", "of the raster along the strike")
        wiggles = {"across": "across the profiles", "strike": "along the strike"}
        self.wiggles = self.choice("sp.wiggles", "Wiggles", wiggles)
        self.leapfrog = self.check("sp.leapfrog", "Leapfrogging electrodes")
        self.source_model = self.choice("sp.model", "Sources", _MODELS)
        self.gradient = self.text("sp.gradient", "Elevation", "take off mV for 1 m, or fit")
        session.restored.connect(self._forget)
        session.changed.connect(session.guarded(self._list_sources))
        session.changed.connect(session.guarded(self._read_if_needed))

    def _forget(self) -> None:
        self._read = None
        self.columns.show_rows([])
        self.columns.hide()
        self.summary.clear()

    def _read_if_needed(self) -> None:
        paths = [self.path(widget) for widget in (self.readings, self.nodes)]
        table, nodes = (path if path and path.is_file() else None for path in paths)
        stamps = [path and (path, path.stat().st_mtime_ns) for path in (table, nodes)]
        if table and self.may_read() and stamps != self._read:
            self._read = stamps
            call = Call("columns", {"INPUT": table, "NODES": nodes})
            self.session.run("Reading the headings", call, self._show_columns, quiet=True)

    def _show_columns(self, result: Result) -> None:
        """List each heading with its column. The user's own matches stay, where they still fit."""
        found = [
            (t, h, c) for t in _TABLES if t in result for h, c in result[t]["headings"].items()
        ]
        headings = {heading for _, heading, _ in found}
        own = {c: h for c, h in self.session.state.get("sp.columns", {}).items() if h in headings}
        if own != self.session.state.get("sp.columns", {}):
            self.session.keep("sp.columns", own)
        self.columns.show_rows([(_TABLES[table], heading, "") for table, heading, _ in found])
        for row, (table, heading, column) in enumerate(found):
            names = result[table]["columns"]
            # A heading that mtgis knows is used unless another takes its column.
            box = combo_box({**({} if column else {"": "not used"}), **{n: n for n in names}})
            matched = next((c for c, h in own.items() if h == heading and c in names), None)
            replaced = column and own.get(column, heading) in result[table]["headings"].keys() - {
                heading
            }
            if replaced and not matched:
                box.insertItem(0, "not used", "")
            select(box, matched or ("" if replaced else column or ""))

            def match(box: Any = box, heading: str = heading) -> None:
                kept = {c: h for c, h in own.items() if h != heading}
                chosen = {box.currentData(): heading} if box.currentData() else {}
                self.session.keep("sp.columns", {**kept, **chosen})
                self._show_columns(result)

            box.activated.connect(self.session.guarded(match))
            self.columns.setCellWidget(row, 2, box)
        self.columns.show()

    def run(self) -> None:
        """Adjust the survey, and load its layers."""
        stations, table = layers_of(self.project, "stations"), self.path(self.readings)
        survey = file_of(stations[0]) if stations else None
        if survey and self.path(self.target) is None:
            self.target.setFilePath(self.short(survey))
        values = {
            "INPUT": table,
            "NODES": self.path(self.nodes),
            "OUTPUT": self.output(self.target, "self_potential.gpkg", table),
            "CRS": self.chosen_crs(self.crs_choice),
            "COLUMN": [f"{c}={h}" for c, h in self.session.state.get("sp.columns", {}).items()],
            "NORTH": self.north.currentData(),
            "DECLINATION": self.declination.text().strip(),
            "STRIKE": self.strike.text().strip(),
            "STRETCH": self.stretch.text().strip(),
            "WIGGLES": self.wiggles.currentData(),
            "LEAPFROG": self.leapfrog.isChecked(),
            "SOURCES": self.sources.isChecked(),
            "SOURCE_MODEL": self.source_model.currentData() * self.sources.isChecked(),
            "ELEVATION_GRADIENT": self.gradient.text().strip(),
        }
        call = Call("sp", values)

        def done(result: Result) -> None:
            self.session.load(call, result)
            first, *others = result["text"].splitlines()
            facts = (line for line in others if line.endswith(".") and "; rms" not in line)
            self.summary.setText(" ".join(facts))
            self.session.announce(first)
            self.zoom()

        self.session.run("Mapping", call, done)

    def _features(self) -> list[Any]:
        layers = layers_of(self.project, "sp_sources")
        return list(layers[0].getFeatures()) if layers else []

    def _list_sources(self) -> None:
        titles = [
            f"{each['profile']}, at {round(each['distance_m'])} m" for each in self._features()
        ]
        if titles != [self.source.itemText(row) for row in range(self.source.count())]:
            fill(self.source, dict(enumerate(titles)))
        self.found.setVisible(bool(titles))
        if titles:
            self._describe()
            self.model.read_if_needed(self)

    def _describe(self) -> None:
        source = self._features()[self.source.currentIndex()]
        words = captions.source_label(dict(zip(source.fields().names(), source.attributes())))
        self.description.setText(f"{words[0].upper()}{words[1:]}; rms {source['rms_mv']:.2g} mV.")

    def figure(self) -> None:
        """Offer the figure of the readings, their fits and the sections."""
        source = file_of(layers_of(self.project, "sp_sources")[0])
        self.open_figure(source, "sources.pdf", SOURCES=True)

    def make_fault(self) -> None:
        """Add the chosen source to the model's faults."""
        faults, readings = self.model.drawn_layer("faults"), layers_of(self.project, "sp_points")
        if not readings:
            raise PluginError("the layer of the readings is gone; press 'Map the readings'")
        source = self._features()[self.source.currentIndex()]
        values = add_fault(faults, source, readings[0], self.model.datum_m is not None)
        set_visible(self.project, [faults], True)
        self.session.iface.setActiveLayer(faults)
        self.session.announce(
            f"Added the fault '{values['name']}'. Self-potential does not tell its width and "
            "resistivity: set them in its form, and save the layer."
        )

    def zoom(self) -> None:
        """Show the self-potential survey."""
        layers = layers_of(self.project, "sp_points", "sp_profiles", "sp_key", "potential")
        shown = [layer for layer in layers if kind_of(layer) == "sp_profiles"]
        set_visible(self.project, shown, True)
        self.session.zoom_to(layers, 1.1)
        symbols = filter(is_glyph, self.project.mapLayers().values())
        set_visible(self.project, symbols, False)  # at this scale, one would fill the map
