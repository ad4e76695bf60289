"""The panels' entries, kept in the QGIS project with paths relative to it."""

from __future__ import annotations

import json
import os
from pathlib import Path
from typing import Any

from qgis.core import QgsProject

from ..errors import PluginError

FORMAT = 1
_ENTRY = ("mtgis", "state")


class State:
    """Values by name. A `Path`, alone or in a list, follows the project when that moves."""

    def __init__(self, project: QgsProject) -> None:
        self.project = project
        self._values: dict[str, Any] = {}
        self._is_newer = False

    def get(self, name: str, default: Any = None) -> Any:
        """Return a value."""
        return self._values.get(name, default)

    def set(self, name: str, value: Any) -> None:
        """Keep a value, which marks the project as changed."""
        if self._values.get(name) != value:
            self._values[name] = value
            self.write()

    def write(self) -> None:
        """Store all in the project. It is done again on saving, when its folder is certain."""
        if self._values and not self._is_newer:
            stored = {"format": FORMAT, "values": self._values}
            self.project.writeEntry(*_ENTRY, json.dumps(stored, default=self._stored_path))

    def read(self) -> None:
        """Take the project's values in place of the present ones."""
        self._values, self._is_newer = {}, False
        text = self.project.readEntry(*_ENTRY)[0]
        if not text:
            return
        try:
            stored = json.loads(text, object_hook=self._found_path)
            self._is_newer = stored["format"] > FORMAT
            self._values = {} if self._is_newer else dict(stored["values"])
        except (ValueError, KeyError, TypeError):
            raise PluginError("the project's entries for the panel are damaged") from None
        if self._is_newer:
            raise PluginError("a newer mtgis saved this project's panel; update the plugin")

    def _stored_path(self, path: Path) -> dict[str, str]:
        """A file outside the project's folder may move with it or stay, so it gets both forms."""
        folder = self.project.absolutePath()
        try:
            relative = Path(os.path.relpath(path, folder)).as_posix() if folder else ""
        except ValueError:  # on another drive
            relative = ""
        outside = not relative or relative.startswith("../")
        return {"relative_path": relative, **({"absolute_path": str(path)} if outside else {})}

    def _found_path(self, stored: dict[str, Any]) -> Any:
        if "relative_path" not in stored:
            return stored
        near = Path(os.path.normpath(Path(self.project.absolutePath(), stored["relative_path"])))
        if "absolute_path" in stored and not (stored["relative_path"] and near.exists()):
            return Path(stored["absolute_path"])
        return near
