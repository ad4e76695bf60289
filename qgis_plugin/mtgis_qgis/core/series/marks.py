"""A station's marks, with undo. Each change is saved at once."""

from __future__ import annotations

from collections.abc import Iterable
from datetime import datetime, timedelta
from pathlib import Path
from typing import NamedTuple

from ..errors import PluginError
from ..shared import sheets

_HEADINGS = {True: "start,end,kind", False: "start_s,end_s,kind"}


class Mark(NamedTuple):
    """A peak or a disturbance, in seconds on the recording's clock."""

    first_s: float
    last_s: float
    is_peak: bool


def moment(seconds: float) -> datetime:
    """Return a time in UTC."""
    return datetime(1970, 1, 1) + timedelta(seconds=seconds)


class Marks:
    """The marks in a table. One that mtgis did not write is first copied to ``.bak``."""

    def __init__(self, path: Path, marks: Iterable[Iterable[float]], is_dated: bool) -> None:
        self.path, self.is_dated, self._content = path, is_dated, sheets.content_of(path)
        self.all = [Mark._make(each) for each in marks]
        self.earlier: list[list[Mark]] = []
        self.later: list[list[Mark]] = []

    def change(self, marks: list[Mark]) -> None:
        """Take other marks."""
        before = self.all
        self._save(sorted(marks))
        self.earlier, self.later = [*self.earlier, before], []

    def undo(self, is_back: bool) -> None:
        """Take back the last change, or do it again."""
        source, target = (self.earlier, self.later) if is_back else (self.later, self.earlier)
        if source:
            before = self.all
            self._save(source[-1])
            source.pop()
            target.append(before)

    def _text(self, marks: list[Mark]) -> bytes:
        def cell(seconds: float) -> str:
            return (
                moment(seconds).isoformat(" ", "microseconds")
                if self.is_dated
                else f"{seconds:.6f}"
            )

        rows = (
            f"{cell(a)},{cell(b)},{'peak' if is_peak else 'disturbance'}" for a, b, is_peak in marks
        )
        return "\n".join([_HEADINGS[self.is_dated], *rows, ""]).encode()

    def _save(self, marks: list[Mark]) -> None:
        if sheets.content_of(self.path) != self._content:
            raise PluginError(f"{self.path.name} has been changed elsewhere; press 'Open' again")
        self.path.parent.mkdir(parents=True, exist_ok=True)
        if self._content and self._content != self._text(self.all):
            copy = self.path.with_name(f"{self.path.name}.bak")
            while copy.exists():
                copy = copy.with_name(f"{copy.name}.bak")
            sheets.save(copy, self._content)
        if marks:
            sheets.save(self.path, self._text(marks))
        else:  # a table without rows is no table
            self.path.unlink(missing_ok=True)
        self.all, self._content = marks, sheets.content_of(self.path)
