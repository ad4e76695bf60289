"""The plugin's errors. Each carries a message that is fit to show to the user."""

from qgis.core import Qgis, QgsMessageLog


class PluginError(Exception):
    """Base of every error that the plugin raises on purpose."""


class SetupError(PluginError):
    """No Python that can run mtgis was found."""


class CancelledError(PluginError):
    """The user has stopped the work. No file is left half written."""

    def __init__(self) -> None:
        super().__init__("cancelled")


def log(text: str) -> None:
    """Keep details, such as a traceback, in QGIS's Log Messages panel."""
    QgsMessageLog.logMessage(text, "mtgis", Qgis.MessageLevel.Warning, False)
