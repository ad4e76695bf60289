"""The Report tab: a GeoPackage to hand over, and a print layout."""

from __future__ import annotations

from ..core.errors import PluginError
from ..core.handover import Handover
from ..core.layout import make_layout
from ..core.sources import file_of, layers_of
from .session import Session
from .tab import Tab


class ReportTab(Tab):
    """Both take the layers that are ticked."""

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.section("GeoPackage")
        self.hint("The visible layers with their styles, as they are seen now.")
        scopes = {"current": "this period and depth", "all": "all periods and depths"}
        self.scope = self.choice("report.scope", "With", scopes)
        self.target = self.file("report.output", "Save as", "GeoPackage (*.gpkg)", True)
        self.target.lineEdit().setPlaceholderText("report.gpkg")
        self.row("", self.button("report.export", "Export the layers", self.export, "mGeoPackage"))

        self.section("Print layout")
        self.hint("The canvas's extent on A4, with legend, keys, grid and scale bar.")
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

    def export(self) -> None:
        """Write the visible layers into one file."""
        survey = next(map(file_of, layers_of(self.project, "stations", "sp_points")), None)
        path = self.output(self.target, "report.gpkg", survey)
        if path is None:
            raise PluginError("choose the output first")
        self.session.offer_to_save(self.project.mapLayers().values())
        handover = Handover(self.project, path, self.scope.currentData() == "current")
        self.confirm_replacing(path)
        text = f"Wrote {path}: {', '.join(handover.parts)}"
        self.session.start("Exporting", handover.write, lambda _: self.session.announce(text))

    def lay_out(self) -> None:
        """Make a layout, and open it."""
        iface = self.session.iface
        axis, title = self.pages.currentData() or None, self.title.text().strip()
        iface.openLayoutDesigner(make_layout(self.project, iface.mapCanvas().extent(), axis, title))
