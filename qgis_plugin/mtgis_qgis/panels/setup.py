"""The banner that offers to install the Python packages, where QGIS lacks them."""

from __future__ import annotations

from qgis.core import QgsSettings
from qgis.PyQt.QtWidgets import QFileDialog

from ..core.errors import PluginError, SetupError, log
from ..core.running.library import find_python, forget_python
from ..core.running.process import Monitor
from ..core.running.pythons import SETTING, Python
from ..core.running.setup import set_up
from .session import Session
from .tab import Tab


class SetupBanner(Tab):
    """It is hidden until no Python is found."""

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.section("One step is left")
        self.hint(
            "QGIS's Python lacks packages that mtgis needs. 'Set up' downloads them from PyPI, "
            "about 200 MB, into a folder of the plugin's own. QGIS itself is not changed."
        )
        self.row(
            "",
            self.button("set_up", "Set up", self.set_up, "mActionRefresh"),
            self.button("choose_python", "Choose a Python…", self.choose),
        )
        session.jobs.failed.connect(self._show_if_needed)
        self.hide()

    def _show_if_needed(self, error: PluginError) -> None:
        if isinstance(error, SetupError):
            self.show()

    def look(self) -> None:
        """Find out in the background whether the banner is needed."""

        def is_ready(monitor: Monitor) -> bool:
            try:
                find_python(monitor)
            except SetupError as error:
                log(str(error))
                return False
            return True

        self.session.start("Looking for Python", is_ready, self.setHidden, quiet=True)

    def set_up(self) -> None:
        """Build the private environment."""
        self.session.start("Setting up", set_up, self._ready)

    def choose(self) -> None:
        """Use an interpreter that has the packages already."""
        path = QFileDialog.getOpenFileName(
            self,
            "A Python 3.11 or newer with geopandas",
            options=QFileDialog.Option.DontResolveSymlinks,
        )[0]
        if path:
            QgsSettings().setValue(SETTING, path)
            forget_python()
            self.session.start("Looking for Python", find_python, self._ready)

    def _ready(self, python: Python) -> None:
        self.hide()
        self.session.announce(f"Ready, with {python.origin}: {python.path}")
