"""The provider ``mtgis``."""

from qgis.core import QgsProcessingProvider
from qgis.PyQt.QtGui import QIcon

from ..core.contract import COMMANDS, ICON
from .algorithm import CommandAlgorithm


class Provider(QgsProcessingProvider):
    """Offers each command as an algorithm of its name: ``mtgis:map``, ``mtgis:model_export``."""

    def id(self) -> str:
        return "mtgis"

    def name(self) -> str:
        return "mtgis"

    def icon(self) -> QIcon:
        return QIcon(ICON)

    def loadAlgorithms(self) -> None:
        for command in COMMANDS:
            self.addAlgorithm(CommandAlgorithm(command))
