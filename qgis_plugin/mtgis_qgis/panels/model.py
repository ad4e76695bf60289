"""The Model tab: draw bodies, set the grid, look at the result, and export it."""

from __future__ import annotations

import os
from pathlib import Path
from typing import Any

from qgis.core import QgsVectorLayer
from qgis.PyQt.QtWidgets import QFileDialog

from ..core.contract import option_of
from ..core.editing.ledger import edits_file
from ..core.errors import PluginError
from ..core.project import view
from ..core.project.bodies import load_bodies
from ..core.project.sources import (
    ARROWS,
    DRAWN,
    band_depths,
    file_of,
    kind_of,
    layers_of,
    survey_stations,
    visible_layers,
)
from ..core.project.tree import set_visible, show_alone
from ..core.running.calls import Call, crs_text
from ..core.running.library import Result
from ..core.shared import numbers
from . import digitising
from .grid_form import GridForm
from .inversion import InversionForm
from .response import ResponseForm
from .session import Session
from .tab import Tab, free_path
from .view import show_glyphs
from .widgets import Stepper, Table

#: Each format's title and usual ending.
_FORMATS = {
    "modem": ("ModEM, with data and covariance", ".rho"),
    "mackie": ("Mackie", ".mod"),
    "mackie-codes": ("Mackie, with codes", ".mod"),
    "winglink": ("WinGLink", ".out"),
    "ubc": ("UBC", ".mod"),
    "vtk": ("VTK", ".vtk"),
    "geotiff": ("GeoTIFF slices", ".tif"),
}
_REPORT = ("Body", "Cells", "Drawn S", "Gridded S", "Drawn km³", "Gridded km³", "Remarks")


class ModelTab(Tab):
    """The model file holds the grid; this tab reads and changes it through ``mtgis model``."""

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._read: tuple[Path, int] | None = None
        self._bodies: Path | None = None
        #: The elevation of depth 0, if the model has topography.
        self.datum_m: float | None = None
        #: The survey files that the model file names.
        self._inputs: set[Path] = set()
        self.section("Bodies")
        new = self.button("model.new", "New", self.create, "mActionFileNew")
        new.setToolTip("Propose a grid for the survey, and create the layers to draw in")
        self.source = self.file("model.file", "Model", "Model files (*.toml)", True, new)
        self.source.lineEdit().setPlaceholderText("model.toml")
        self.source.setDialogTitle("An existing model file, or the name of a new one")
        self.source.fileChanged.connect(session.guarded(self.read_if_needed))
        take = self.button("model.take", "Take selected", self.take, "mActionEditPaste")
        take.setToolTip("Make bodies of the polygons that are selected on the geological map")
        self.row(
            "",
            self.button("model.draw", "Body", lambda: self.draw("bodies"), "mActionCapturePolygon"),
            self.button("model.fault", "Fault", lambda: self.draw("faults"), "mActionCaptureLine"),
            take,
        )

        self.section("Grid and background", folded=True)
        self.grid = GridForm(self)
        self.row("", self.button("model.apply", "Apply, and show the lines", self.apply, "grid"))

        self.section("Gridded model")
        self.size = self.hint()
        fills = {
            "": "as in the model file",
            "centre": "by cell centre",
            "average": "by mean conductivity",
        }
        self.fill = self.choice("model.fill", "Fill", fills)
        self.row(
            "", self.button("model.show", "Show it beside the stars", self.preview, "mIconRaster")
        )
        self.layer = Stepper("model.layer", self._layer_label, "820 m to 1.2 km")
        self.layer.moved.connect(session.guarded(self._step))
        self.row("Layer", self.layer)

        load = self.button(
            "model.import", "Load an inversion's result…", self.load_grid, "mActionAddRasterLayer"
        )
        load.setToolTip("Show a ModEM, Mackie or WinGLink grid as depth slices")
        self.row("", load)

        self.section("Response")
        self.response = ResponseForm(self, self.model_file, self.filling_call)

        self.section("Fit and invert")
        self.inversion = InversionForm(self, self)

        self.section("Export")
        formats = option_of("model export", "FORMAT")["choices"]
        self.format = self.choice("model.format", "Format", {f: _FORMATS[f][0] for f in formats})
        self.format.activated.connect(session.guarded(self._change_ending))
        self.target = self.file("model.output", "Save as", "", True)
        self.centred = self.check("model.centred", "ModEM: stations at the centres of their cells")
        self.centred.setToolTip("Beside a step of the ground, ModEM's fields are best at a centre")
        self.row("", self.button("model.export", "Export the grid", self.export, "mActionFileSave"))
        self.report = Table("model.report", _REPORT)
        self.row("", self.report)
        session.restored.connect(session.guarded(self._forget))
        session.changed.connect(session.guarded(self._mirror))

    def model_file(self) -> Path:
        """Return the chosen model file."""
        path = self.path(self.source, ".toml")
        if path is None or not path.is_file():
            raise PluginError("choose a model file first, or press 'New'")
        return path

    def choose(self, path: Path) -> None:
        """Work on another model file."""
        self.source.setFilePath(self.short(path))

    def _forget(self) -> None:
        self._read = self._bodies = None
        self.grid.show({})
        self.size.clear()
        self.report.hide()

    def read_if_needed(self, seen: Tab | None = None) -> None:
        """Read the file when this tab or another is `seen`, and again once it has changed."""
        path = self.path(self.source, ".toml")
        if not ((seen or self).may_read() and path and path.is_file()):
            return
        if self._read != (path, path.stat().st_mtime_ns):
            self._read = path, path.stat().st_mtime_ns
            call = Call("model edit", {"INPUT": path})
            self.session.run("Reading the model", call, lambda r: self._show(path, r), quiet=True)

    def _show(self, path: Path, result: Result) -> None:
        self._read = path, path.stat().st_mtime_ns
        self._bodies = Path(result["bodies"]) if result["bodies"] else None
        self.grid.show(result["values"])
        relief = result["values"].get("topography")
        self.datum_m = relief.get("datum_m", 0.0) if relief else None
        names = result["values"].get("survey", {}).get("inputs") or []
        names = [names] if isinstance(names, str) else names
        self._inputs = {Path(os.path.normpath(path.parent / name)) for name in names}
        kilometres = " × ".join(f"{metres / 1000:.0f}" for metres in result["extent_m"])
        self.size.setText(f"{' × '.join(map(str, result['cells']))} cells over {kilometres} km")

    def create(self) -> None:
        """Propose a model for the survey on the map."""
        stations = survey_stations(self.project)
        survey = file_of(stations)
        path = self.output(self.source, "model.toml", survey)
        self.confirm_replacing(path)
        values = {"INPUT": [survey], "OUTPUT": path, "CRS": crs_text(stations.crs()), "FORCE": True}
        self.session.run("Proposing a grid", Call("model new", values), lambda _: self._edit([]))

    def apply(self) -> None:
        """Store the grid in the model file, and show its lines."""
        self._edit(self.grid.changes())

    def _edit(self, changes: list[str]) -> None:
        path = self.model_file()
        lines = path.with_name(f"{path.stem}_grid.gpkg")
        call = Call("model edit", {"INPUT": path, "SET": changes, "OUTPUT": lines})

        def done(result: Result) -> None:
            self._show(path, result)
            set_visible(self.project, self.session.load(call, result), True)
            if self._bodies:
                load_bodies(self.project, self._bodies, path)
            slices = layers_of(self.project, "slices", "model_conductance")
            stale = [layer for layer in slices if changes and self._is_preview(layer)]
            set_visible(self.project, stale, False)  # they are those of the earlier grid

        self.session.run("Drawing the grid", call, done, quiet=not changes)

    def _is_preview(self, layer: Any) -> bool:
        path = self.model_file().resolve()
        ends = ("", "_conductance")
        return file_of(layer) in [path.with_name(f"{path.stem}{end}.tif") for end in ends]

    def drawn_layer(self, kind: str) -> QgsVectorLayer:
        """Return the model's ``bodies`` or ``faults``."""
        path = self.model_file()
        if self._bodies is None:
            busy = self.session.jobs.is_busy
            raise PluginError(
                "wait until the model is read" if busy else f"{path.name} names no bodies"
            )
        for layer in load_bodies(self.project, self._bodies, path):
            if kind_of(layer) == kind:
                return layer
        raise PluginError(f"{self._bodies.name} has no layer of {kind}")

    def draw(self, kind: str) -> None:
        """Start digitising."""
        digitising.draw(self.session, self.drawn_layer(kind))

    def take(self) -> None:
        """Make bodies of the selected polygons."""
        digitising.take_selected(self.session, self.drawn_layer("bodies"), self.datum_m is not None)

    def _export(self, format_name: str, path: Path | None, **more: Any) -> Call:
        return self.filling_call("model export", {"FORMAT": format_name, "OUTPUT": path, **more})

    def filling_call(self, command: str, values: dict[str, Any]) -> Call:
        """Return a command that fills the grid, after saving the bodies and the grid's form."""
        values = {"INPUT": self.model_file(), "FILL": self.fill.currentData(), **values}
        self.session.offer_to_save(layers_of(self.project, *DRAWN))
        if self.grid.changes():
            self.apply()
        return Call(command, values)

    def preview(self) -> None:
        """Fill the grid, and show its layers with the stars of the same depth."""
        call = self._export("geotiff", self.model_file().with_suffix(".tif"), NO_SURVEY=True)
        is_new = not any(map(self._is_preview, layers_of(self.project, "slices")))

        def done(result: Result) -> None:
            self._show_report(result)
            (slices,) = (
                each for each in self.session.load(call, result) if kind_of(each) == "slices"
            )
            show_alone(self.project, slices)
            # The bodies' fill would falsify the slices' colours.
            set_visible(self.project, layers_of(self.project, *ARROWS, *DRAWN), False)
            show_glyphs(self.session, "stars")
            if is_new:  # it opens at the layer that shows most
                middle = sum(band_depths(slices)[view.shown_band(slices) - 1]) / 2
                view.set_values(self.project, depth=middle)

        self.session.run("Filling the grid", call, done)

    def load_grid(self) -> None:
        """Ask for a grid file, and for the data file that places it if it has no side file."""
        grid, data = QFileDialog.getOpenFileName(self, "The grid file of an inversion")[0], ""
        if grid and not Path(f"{grid}.json").exists():
            title = "Its ModEM data file, whose stations place the grid"
            data = QFileDialog.getOpenFileName(self, title, str(Path(grid).parent))[0]
        if grid:
            self.import_grid(Path(grid), Path(data) if data else None)

    def import_grid(self, grid: Path, data: Path | None) -> None:
        """Write a grid file as slices beside the project or the survey, and show them."""
        survey = next(map(file_of, layers_of(self.project, "stations")), None)
        folder, crs = self.session.folder() or (survey or grid).parent, self.project_crs()
        values = {"INPUT": grid, "DATA": data, "OUTPUT": free_path(folder / f"{grid.stem}.tif")}
        call = Call("model import", {**values, "CRS": crs_text(crs) if crs and survey else None})

        def done(result: Result) -> None:
            layers = self.session.load(call, result)
            self.session.keep("inversion.grid", [grid, data] if data else [grid])
            self.session.announce(result["text"].splitlines()[0])
            if survey is None:
                self.session.zoom_to([each for each in layers if kind_of(each) == "slices"], 1)

        self.session.run("Loading the grid", call, done)

    def export(self) -> None:
        """Write the grid, and show the report."""
        model, chosen = self.model_file(), self.format.currentData()
        path = self.output(self.target, f"{model.stem}{_FORMATS[chosen][1]}", model)
        self.confirm_replacing(path)
        centred = ["survey.centre_stations=true"] * self.centred.isChecked()
        call = self._export(chosen, path, SET=centred, EDITS=self._edits())

        def done(result: Result) -> None:
            self._show_report(result)
            self.session.load(call, result)
            self.session.announce(result["text"].splitlines()[0])

        self.session.run("Exporting", call, done)

    def _edits(self) -> Path | None:
        """Return the mapped survey's edits, if the model reads that survey's own files."""
        made = self.session.state.get("survey.made") or [
            [self.session.state.get("survey.output"), *self.session.state.get("survey.inputs", [])]
        ]
        own = (mapped for mapped, *inputs in made if set(inputs) & self._inputs)
        return edits_file(next(own, None))

    def _change_ending(self) -> None:
        path = self.path(self.target)
        if path:
            self.target.setFilePath(
                self.short(path.with_suffix(_FORMATS[self.format.currentData()][1]))
            )

    def _show_report(self, result: Result) -> None:
        rows = [
            [
                body["name"],
                str(body["cells"]),
                *(_rounded(body[f"{kind}_conductance_s"]) for kind in ("drawn", "gridded")),
                *(_rounded(body[f"{kind}_volume_m3"] / 1e9) for kind in ("drawn", "gridded")),
                body["remarks"],
            ]
            for body in result["bodies"]
        ]
        self.report.show_rows(rows)
        self.report.setVisible(bool(rows))
        if not rows:
            self.session.said.emit("note", "there are no bodies; the grid holds the background")

    def _bands(self) -> list[tuple[float, float]]:
        rasters = layers_of(self.project, "slices")
        shown = [layer for layer in rasters if layer in visible_layers(self.project)]
        return band_depths((shown or rasters)[0]) if rasters else []

    def _layer_label(self, middle: float) -> str:
        top, bottom = next(band for band in self._bands() if sum(band) / 2 == middle)
        return numbers.interval_label(top, bottom)

    def _step(self) -> None:
        view.set_values(self.project, depth=self.layer.values[self.layer.slider.value()])

    def _mirror(self) -> None:
        bands, depth = self._bands(), view.value(self.project, "depth") or 0
        holding = next((band for band in bands if depth < band[1]), bands[-1] if bands else (0, 0))
        self.layer.show_values([sum(band) / 2 for band in bands], sum(holding) / 2)
        self.read_if_needed()


def _rounded(number: float) -> str:
    return f"{number:{'.0f' if number >= 1000 else '.4g'}}"
