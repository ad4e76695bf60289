"""The Model tab's part that computes the response, and lays it beside the data."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import Any

from ..core.errors import PluginError
from ..core.project import view
from ..core.project.sources import (
    DRAWN,
    file_of,
    is_compared,
    layers_of,
    shows_comparison,
    survey_stations,
)
from ..core.project.tree import set_visible, show_comparison
from ..core.running.calls import Call, crs_text
from ..core.running.library import Result
from .tab import Tab


class ResponseForm:
    """Runs ``mtgis model response`` at the mapped stations, and then ``mtgis compare``."""

    def __init__(
        self,
        tab: Tab,
        model_file: Callable[[], Path],
        filling_call: Callable[[str, dict[str, Any]], Call],
    ) -> None:
        self.session, self.project = tab.session, tab.project
        self.model_file, self.filling_call = model_file, filling_call
        self.periods = tab.text("response.periods", "Periods (s)", "the model file's, or 1, 10")
        self.shift = tab.check("response.shift", "Allow for static shift")
        again = tab.button("response.compare", "Compare again", self.compare)
        again.setToolTip("Compare the last response with the survey, without solving")
        tab.row("", tab.button("response.run", "Compute response", self.run, "mActionStart"), again)
        self.summary = tab.hint()
        self.shown = tab.mirror("response.shown", "Show the comparison, not the survey", self._show)
        self.session.restored.connect(self.summary.clear)
        self.session.changed.connect(self.session.guarded(self._mirror))

    def values(self) -> dict[str, Any]:
        """Return the choices that a fit and an inversion share with the response."""
        return {"PERIODS": self.periods.text().strip(), "STATIC_SHIFT": self.shift.isChecked()}

    def _file(self, ending: str) -> Path:
        model = self.model_file()
        return model.with_name(f"{model.stem}_{ending}")

    def run(self) -> None:
        """Solve the model as it is drawn. After a cancel, the next run goes on where it was."""
        values = {
            "STATIONS": [file_of(survey_stations(self.project))],
            "PERIODS": self.periods.text().strip(),
            "OUTPUT": self._file("response.dat"),
        }
        call = self.filling_call("model response", values)
        self.session.run("Computing the response", call, lambda _: self.compare(quiet=True))

    def compare(self, quiet: bool = False) -> None:
        """Map the data and the response on one scale."""
        if not self._file("response.dat").is_file():
            raise PluginError("compute the response first")
        stations = survey_stations(self.project)
        values = {
            "INPUT": [file_of(stations)],
            "MODELLED": self._file("response.dat"),
            "OUTPUT": self._file("comparison.gpkg"),
            "CRS": crs_text(stations.crs()),
            "ARROWS": view.shown_convention(self.project),
            "STATIC_SHIFT": self.shift.isChecked(),
        }
        call = Call("compare", values)

        def done(result: Result) -> None:
            self.session.load(call, result)
            show_comparison(self.project, True)
            set_visible(self.project, layers_of(self.project, *DRAWN), False)  # they hide glyphs
            self.summary.setText(result["text"].splitlines()[-1])
            self.session.announce(". ".join(result["text"].splitlines()))

        self.session.run("Comparing", call, done, quiet)

    def _show(self) -> None:
        show_comparison(self.project, self.shown.isChecked())

    def _mirror(self) -> None:
        self.shown.setEnabled(any(map(is_compared, self.project.mapLayers().values())))
        self.shown.setChecked(shows_comparison(self.project))
