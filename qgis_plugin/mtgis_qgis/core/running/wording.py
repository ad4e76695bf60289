"""The library's messages, in the words of the panel and the dialogs."""

from __future__ import annotations

import os
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ..contract import COMMANDS
from .process import Monitor


class Wording:
    """Names files without their folders, and options by their fields.

    `fields` are the panel's own names for some flags. Any other is named as in the dialog.
    """

    def __init__(
        self, command: str, values: Mapping[str, Any], fields: Mapping[str, str] | None
    ) -> None:
        row = COMMANDS[command]
        place = "" if fields is None else f" (in Processing, “{row['title']}”)"
        self._fields = {
            option["flag"]: f"“{re.split(r'[,(:]', option['label'])[0].strip()}”{place}"
            for option in row["options"]
        }
        self._fields.update({flag: f"“{name}”" for flag, name in (fields or {}).items()})
        items = (
            item
            for value in values.values()
            for item in (value if isinstance(value, list) else [value])
        )
        paths = [Path(item) for item in items if isinstance(item, (str, Path))]
        paths = [path for path in paths if path.is_absolute()]
        folders = {*(path.parent for path in paths), *(path for path in paths if not path.suffix)}
        self._folders = sorted(
            (f"{folder}{os.sep}" for folder in folders if folder.name), key=len, reverse=True
        )

    def __call__(self, text: str) -> str:
        for folder in self._folders:
            text = text.replace(folder, "")
        text = re.sub(
            r"(?<![\w-])--[a-z][a-z-]*", lambda flag: self._fields.get(flag[0], flag[0]), text
        )
        return re.sub(r"'mtgis ([a-z]+(?: [a-z]+)?)( --[a-z]+| “[^”]*”)?'", _title, text)


def _title(words: re.Match[str]) -> str:
    return f"“{COMMANDS[words[1]]['title']}”" if words[1] in COMMANDS else words[0]


class Reworded(Monitor):
    """Passes all on to another monitor, with the messages in a wording."""

    def __init__(self, monitor: Monitor, wording: Wording, with_notes: bool) -> None:
        self.monitor, self.wording, self.with_notes = monitor, wording, with_notes

    def cancelled(self) -> bool:
        return self.monitor.cancelled()

    def progress(self, task: str, share: float | None) -> None:
        self.monitor.progress(task, share)

    def message(self, kind: str, text: str) -> None:
        if self.with_notes or kind != "note":
            self.monitor.message(kind, self.wording(text))

    def news(self, event: dict[str, Any]) -> None:
        self.monitor.news(event)
