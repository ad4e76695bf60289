"""The QGIS plugin of mtgis.

It imports only QGIS and the standard library, keeps to Python 3.9, and leaves all science to the
mtgis package in ``lib``, which runs in a child process.
"""

from typing import Any


def classFactory(iface: Any) -> Any:
    """Return the plugin, as QGIS asks."""
    from .plugin import Plugin

    return Plugin(iface)
