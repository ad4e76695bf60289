"""The Report tab: a GeoPackage to hand over, a print layout, and the way to the figures."""

from __future__ import annotations

import html
from pathlib import Path
from typing import Any

from qgis.core import QgsProcessingFeatureSourceDefinition, QgsVectorLayer

from ..core.contract import option_of
from ..core.errors import PluginError
from ..core.project import view
from ..core.project.levels import shown_slices
from ..core.project.section_lines import section_lines
from ..core.project.sources import DRAWN, file_of, layers_of, survey_stations
from ..core.reports.handover import Handover
from ..core.reports.layout import make_layout
from . import digitising
from .session import Session
from .tab import Tab, free_path


class ReportTab(Tab):
    """The GeoPackage and the layout take the layers that are ticked."""

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.section("GeoPackage and project")
        self.hint("The visible layers as they are seen now, for a QGIS without the plugin.")
        scopes = {"current": "this period and depth", "all": "all periods and depths"}
        self.scope = self.choice("report.scope", "With", scopes)
        self.target = self.file("report.output", "Save as", "GeoPackage (*.gpkg)", True)
        self.target.lineEdit().setPlaceholderText("report.gpkg")
        self.row("", self.button("report.export", "Export the layers", self.export, "mGeoPackage"))

        self.section("Print layout")
        self.hint("The map on A4, with key, coordinates and scale bar.")
        self.title = self.text("report.title", "Title")
        pages = {
            "": "this view alone",
            "period": "one for each period",
            "depth": "one for each depth",
        }
        self.pages = self.choice("report.pages", "Pages", pages)
        self.row(
            "", self.button("report.layout", "Make the layout", self.lay_out, "mActionNewLayout")
        )

        self.section("Figures and rasters")
        self.row(
            "",
            self.button("report.line", "Draw a line", self.draw_line, "mActionCaptureLine"),
            self.button("report.section", "Section…", self.section_dialog),
        )
        self.row(
            "",
            self.button("report.plot", "Curves…", self.plot_dialog),
            self.button("report.raster", "Interpolate…", self.raster_dialog),
        )
        self.dialog: Any = None
        self._chosen_line: list[int] = []

    def _stations(self) -> QgsVectorLayer:
        return survey_stations(self.project)

    def _free(self, name: str) -> str:
        """Return a new file beside the project or the survey."""
        folder = self.session.folder() or (file_of(self._stations()) or Path.home()).parent
        return str(free_path(folder / name))

    def open_dialog(self, name: str, **values: Any) -> None:
        """Open an algorithm's dialog, filled in from the map."""
        from qgis import processing

        given = {key: value for key, value in values.items() if value is not None}
        self.dialog = processing.createAlgorithmDialog(f"mtgis:{name}", given)
        self.dialog.algorithmFinished.connect(self._offer_figure)
        self.dialog.show()

    def open_figure(self, source: Path, name: str, **values: Any) -> None:
        """Offer a figure of a GeoPackage, in a new file of that name."""
        output = free_path((self.session.folder() or source.parent) / name)
        self.open_dialog("figure", INPUT=str(source), OUTPUT=str(output), **values)

    def _offer_figure(self, is_done: bool, results: dict[str, Any]) -> None:
        path = Path(str(results.get("OUTPUT") or ""))
        if is_done and path.suffix.lower() in (".pdf", ".png", ".svg"):
            link = f'<a href="{html.escape(path.resolve().as_uri())}">{html.escape(path.name)}</a>'
            self.session.iface.messageBar().pushSuccess("mtgis", f"Wrote {link}")

    def draw_line(self) -> None:
        """Start digitising the line of a section."""
        digitising.draw(self.session, section_lines(self.project, self._stations(), create=True))

    def section_dialog(self) -> None:
        """Offer a section along the selected line, or else the one drawn last."""
        lines, line = section_lines(self.project, self._stations(), create=False), None
        if lines is not None and lines.featureCount():
            self.session.offer_to_save([lines, *layers_of(self.project, *DRAWN)])
            if lines.selectedFeatureIds() in ([], self._chosen_line):  # the user has chosen none
                self._chosen_line = [max(lines.allFeatureIds())]
                lines.selectByIds(self._chosen_line)
            line = QgsProcessingFeatureSourceDefinition(lines.id(), True)
        model = self.session.state.get("model.file")
        model = str(model) if isinstance(model, Path) and model.is_file() else None
        slices = shown_slices(self.project)
        model = str(file_of(slices)) if slices else model
        survey = [str(file_of(self._stations()))]
        self.open_dialog(
            "section", INPUT=survey, LINE=line, MODEL=model, OUTPUT=self._free("section.pdf")
        )

    def plot_dialog(self) -> None:
        """Offer the figure of the station that was clicked last."""
        survey = str(file_of(self._stations()))
        self.open_dialog(
            "plot", INPUT=[survey], STATION=self.session.station, OUTPUT=self._free("curves.pdf")
        )

    def raster_dialog(self) -> None:
        """Offer to interpolate the mean resistivity at the present period."""
        layer = option_of("raster", "LAYER")["choices"].index("resistivity_ellipses")
        survey, period = str(file_of(self._stations())), view.value(self.project, "period")
        self.open_dialog(
            "raster",
            INPUT=survey,
            LAYER=layer,
            COLUMN="rho_mean",
            PERIOD=period,
            OUTPUT=self._free("interpolated.tif"),
        )

    def export(self) -> None:
        """Write the visible layers into one file."""
        survey = next(map(file_of, layers_of(self.project, "stations", "sp_points")), None)
        path = self.output(self.target, "report.gpkg", survey)
        if path is None:
            raise PluginError("choose the output first")
        self.session.offer_to_save(self.project.mapLayers().values())
        own = layers_of(self.project, "stations", "sp_points")
        if own and self.project.crs().isGeographic():
            self.project.setCrs(own[0].crs())  # a map in degrees distorts angles
        extent, is_current = (
            self.session.iface.mapCanvas().extent(),
            self.scope.currentData() == "current",
        )
        handover = Handover(self.project, path, is_current, extent, self.title.text().strip())
        self.confirm_replacing(path if path.exists() else path.with_suffix(".qgz"))
        text = f"Wrote {path.name} and {path.stem}.qgz: {', '.join(handover.parts)}"
        self.session.start("Exporting", handover.write, lambda _: self.session.announce(text))

    def lay_out(self) -> None:
        """Make a layout, and open it."""
        iface = self.session.iface
        axis, title = self.pages.currentData() or None, self.title.text().strip()
        iface.openLayoutDesigner(make_layout(self.project, iface.mapCanvas().extent(), axis, title))
