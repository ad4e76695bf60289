"""A survey's table of edits, which is saved at each change, and its steps to undo."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from ..project.sources import manifest_of, rows_in, stamp_of
from ..shared import Edit, sheets
from ..shared import edits as table
from .soundings import places_in


def table_beside(geopackage: Path) -> Path:
    """Return where the plugin keeps a survey's edits."""
    return geopackage.with_name(f"{geopackage.stem}_edits.csv")


def edits_file(geopackage: Path | None) -> Path | None:
    """Return the file that has a survey's newest edits, if it has any."""
    if geopackage is None or table_beside(geopackage).exists():
        return geopackage and table_beside(geopackage)
    return geopackage if "edits" in manifest_of(geopackage) else None


class Ledger:
    """The table counts, once it exists. Until then, the edits are those in the GeoPackage."""

    def __init__(self, geopackage: Path) -> None:
        self.geopackage, self.path = geopackage, table_beside(geopackage)
        self.edits: list[Edit] = []
        self._sheet = sheets.Sheet()
        self._stamps: object = None
        self._content: bytes | None = None
        self.undone: list[bytes] = []
        self.done: list[bytes] = []

    def refresh(self) -> None:
        """Take in what another program has written, as a step that can be undone."""
        stamps = stamp_of(self.path), stamp_of(self.geopackage)
        if stamps == self._stamps:
            return
        content = sheets.content_of(self.path) or sheets.Sheet().content_with(self.stored())
        before = self._content
        self._take(content)
        self._stamps = stamps
        if before not in (None, content):
            self.done, self.undone = [*self.done, before or b""], []

    def _take(self, content: bytes) -> None:
        self._sheet, names = sheets.Sheet(content, self.path.name), places_in(self.geopackage)
        self._content, self.edits = content, []
        for edit in self._sheet.edits:
            name = edit.station if edit.station in names else table.name_among(edit.station, names)
            self.edits.append(edit if name in (None, edit.station) else replace(edit, station=name))

    def stored(self) -> list[Edit]:
        """Return the edits with which the GeoPackage's layers were made."""
        if "edits" not in manifest_of(self.geopackage):
            return []
        rows = rows_in(self.geopackage, f"SELECT fid, {', '.join(table.COLUMNS)} FROM edits")
        return [
            table.parse_edit(dict(zip(table.COLUMNS, row)), self.geopackage.name, fid)
            for fid, *row in rows or ()
        ]

    @property
    def is_ahead(self) -> bool:
        """Whether the layers lack some change to the table."""
        return self.path.exists() and self.edits != self.stored()

    def of(self, station: str) -> list[Edit]:
        """Return the edits that concern a station."""
        return [edit for edit in self.edits if edit.concerns(station)]

    def change(self, edits: Sequence[Edit]) -> None:
        """Save other edits in place of the present ones."""
        if list(edits) != self.edits:
            typed = dict(zip(self.edits, self._sheet.edits))
            self._save(self._sheet.content_with([typed.get(e, e) for e in edits]), self.done)
            self.undone = []

    def step(self, is_back: bool) -> set[str]:
        """Undo or redo one change, and return the stations that it concerns."""
        source, target = (self.done, self.undone) if is_back else (self.undone, self.done)
        before = set(self.edits)
        if source:
            self._save(source[-1], target)
            source.pop()
        return {edit.station for edit in before ^ set(self.edits)}

    def _save(self, content: bytes, steps: list[bytes]) -> None:
        sheets.save(self.path, content)
        steps.append(self._content or b"")
        self._take(content)
