"""The Model tab's part that fits the bodies, or inverts the survey on the model's grid."""

from __future__ import annotations

from pathlib import Path
from typing import Any, Protocol

from qgis.core import QgsVectorLayer
from qgis.gui import QgsCheckableComboBox
from qgis.PyQt.QtCore import Qt

from ..core.errors import PluginError
from ..core.project.bodies import copy_bodies, load_bodies
from ..core.project.sources import DRAWN, file_of, layers_of, survey_stations
from ..core.project.tree import Source, load, remove, set_visible, show_comparison, sources_in
from ..core.running.calls import Call
from ..core.running.library import Result
from .response import ResponseForm
from .rms_curve import RmsCurve
from .tab import Tab, free_path
from .widgets import Table

_FREE = {
    "resistivity": "resistivity",
    "top_m": "top",
    "bottom_m": "bottom",
    "dip_deg": "dip",
    "position": "position",
    "width_m": "width",
    "background": "background",
}
_FIELDS = {"--free": "Free", "--error-floor": "Least error", "--periods": "Periods"}
_COLUMNS = ("Body", "Number", "Before", "After", "Error", "Trades with", "Remark")


class _Model(Protocol):
    datum_m: float | None
    response: ResponseForm

    def model_file(self) -> Path: ...
    def choose(self, path: Path) -> None: ...
    def drawn_layer(self, kind: str) -> QgsVectorLayer: ...
    def filling_call(self, command: str, values: dict[str, Any]) -> Call: ...


class InversionForm:
    """Runs ``mtgis model fit``, ``invert`` and ``outline``, at the response's periods."""

    def __init__(self, tab: Tab, model: _Model) -> None:
        self.session, self.project, self.model = tab.session, tab.project, model
        self.free = QgsCheckableComboBox(toolTip="For bodies that name nothing in their own form")
        self.free.addItems(list(_FREE.values()))
        self.free.setMinimumContentsLength(8)
        self.free.setSizeAdjustPolicy(
            self.free.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        fit = tab.button("inversion.fit", "Fit", self.fit, "mActionStart")
        fit.setToolTip("Fit what is free to the data. The result is a new model; yours stays")
        tab.row("Free", self.free, fit)
        changed, usual = self.free.checkedItemsChanged, ["resistivity", "top", "bottom"]
        tab.bind(self.free, "inversion.free", changed, self.free.checkedItems, self._tick, usual)
        starts = {
            "": "the bodies",
            "hold": "the bodies; hold the selected",
            "none": "the background",
        }
        invert = tab.button("inversion.invert", "Invert", self.invert, "mActionStart")
        invert.setToolTip("Find a smooth model on this grid. Cancel keeps the best one so far")
        self.start = tab.choice("inversion.start", "Start", starts, invert)
        self.floor = tab.text("inversion.floor", "Least error", "the model file's, such as 0.05")
        self.curve, self.table = RmsCurve(), Table("inversion.table", _COLUMNS)
        self.adopt = tab.button("inversion.adopt", "Go on with the fitted model", self._go_on)
        for widget in (self.curve, self.table, self.adopt):
            tab.row("", widget)
        take = tab.button("inversion.take", "As bodies", self.take, "mActionEditPaste")
        self.level = tab.text("inversion.level", "Isosurface", "Ω m, of the last result", take)
        self._output: Path | None = None
        self._live = ""
        session = self.session
        session.jobs.news.connect(lambda news: session.guarded(lambda: self._follow(news))())
        session.jobs.idle.connect(session.guarded(self._rest))
        session.restored.connect(self._clear)

    def _tick(self, titles: list[str]) -> None:
        for row in range(self.free.count()):
            is_free = self.free.itemText(row) in titles
            self.free.setItemCheckState(
                row, Qt.CheckState.Checked if is_free else Qt.CheckState.Unchecked
            )

    def _clear(self) -> None:
        self.curve.show_history(())
        self.table.hide()
        self.adopt.hide()

    def _run(self, command: str, ending: str, done: Any, **values: Any) -> None:
        """A stopped run goes on in its files; any other gets new ones."""
        model = self.model.model_file()
        first, last = (
            model.with_name(model.stem + ending),
            self.session.state.get(f"inversion.{command}"),
        )
        is_open = last and last.name.startswith(first.stem) and Path(f"{last}.resume").exists()
        path = last if is_open else free_path(first)
        values |= {"STATIONS": [file_of(survey_stations(self.project))], "OUTPUT": path}
        values |= {"ERROR_FLOOR": self.floor.text().strip(), **self.model.response.values()}
        call = self.model.filling_call(f"model {command}", values)._replace(fields=_FIELDS)

        def ended(result: Result) -> None:
            self._rest()
            self.curve.show_history(result["history"])
            misfit = [name for name in result["files"] if name.endswith("_misfit.gpkg")]
            load(self.project, sources_in(misfit))
            show_comparison(self.project, True)
            done(call, result)
            self.session.announce(f"Wrote {path.name}: {result['text'].splitlines()[-1]}")

        self.session.run("Starting", call, ended)
        self.session.keep(f"inversion.{command}", path)
        self._clear()
        self._output = path

    def fit(self) -> None:
        """Fit the bodies, and show the fitted ones with their table."""

        def done(call: Call, result: Result) -> None:
            fitted, bodies = map(Path, result["files"][:2])
            set_visible(self.project, layers_of(self.project, *DRAWN, "slices"), False)
            set_visible(self.project, load_bodies(self.project, bodies, fitted), True)
            self.table.show_rows([_row(row) for row in result["table"]])
            self.table.show()
            self.adopt.show()

        free = [name for name, title in _FREE.items() if title in self.free.checkedItems()]
        self._run("fit", "_fitted.toml", done, FREE=",".join(free))

    def _go_on(self) -> None:
        self.model.choose(self.session.state.get("inversion.fit"))
        self.adopt.hide()

    def invert(self) -> None:
        """Invert, with slices that follow the steps."""
        start, held = self.start.currentData(), []
        if start == "hold":
            layers = layers_of(self.project, *DRAWN)
            held = [each["name"] for layer in layers for each in layer.getSelectedFeatures()]
            if not held or not all(held):
                raise PluginError("select the bodies to hold on the map first; they need names")

        def done(call: Call, result: Result) -> None:
            self.session.keep("inversion.grid", [Path(result["files"][0])])
            set_visible(self.project, layers_of(self.project, *DRAWN), False)
            self.session.load(call, result)

        choices = {"HOLD": ",".join(held), "NO_BODIES": start == "none", "SLICES": True}
        self._run("invert", "_inverted.rho", done, **choices)

    def _follow(self, news: dict[str, Any]) -> None:
        if self._output is None or "history" not in news:
            return
        self.curve.show_history(news["history"])
        if not news.get("slices"):
            return
        if (layer := self.project.mapLayer(self._live)) is None:
            set_visible(self.project, layers_of(self.project, *DRAWN), False)
            (layer,) = load(
                self.project, [Source(Path(news["slices"]), "", "slices")], self._output
            )
            self._live = layer.id()
        else:
            layer.setDataSource(news["slices"], layer.name(), "gdal")
            layer.loadDefaultStyle()
        layer.setName(f"Slices of step {len(news['history']) - 1}")
        self.session.touch()

    def _rest(self) -> None:
        if layer := self.project.mapLayer(self._live):
            remove(self.project, layer)
        self._output, self._live = None, ""

    def take(self) -> None:
        """Add the regions beyond a resistivity to the bodies."""
        grid, *data = self.session.state.get("inversion.grid") or [None]
        if grid is None:
            raise PluginError("invert first, or load an inversion's result")
        bodies = self.model.drawn_layer("bodies")
        path = free_path(self.model.model_file().with_name(f"{grid.stem}_isosurface.gpkg"))
        values = {"INPUT": grid, "DATA": next(iter(data), None), "OUTPUT": path}
        call = Call(
            "model outline", {**values, "RESISTIVITY": self.level.text().strip().replace(",", ".")}
        )

        def done(result: Result) -> None:
            lower = 0 if self.model.datum_m is None else self.model.datum_m - result["datum_m"]
            count = copy_bodies(self.project, path, bodies, lower)
            set_visible(self.project, [bodies], True)
            self.session.iface.setActiveLayer(bodies)
            self.session.announce(f"{count} added to '{bodies.name()}', and not yet saved.")

        self.session.run("Outlining", call, done)


def _row(row: dict[str, Any]) -> list[str]:
    numbers = (
        "" if row[name] is None else f"{float(f'{row[name]:.{digits}g}'):g}"
        for name, digits in (("before", 4), ("after", 4), ("error", 2))
    )
    return [row["body"], row["parameter"], *numbers, row["trades_with"] or "", row["remark"] or ""]
