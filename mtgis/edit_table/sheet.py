"""A table of edits as text. Rewriting it keeps each line that has not changed as it was typed."""

from __future__ import annotations

import codecs
import csv
import io
import os
import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from ..base.decoding import composed, decode
from ..base.habits import units_of
from ..errors import CombinedError, DataError, OutputError
from .rows import COLUMNS, MASK, NUMBERS, Edit, parse_edit

#: Other headings that people use, without marks or units.
SPELLINGS = {
    "station": ("site", "name"),
    "action": (),
    "component": ("element",),
    "period_min_s": ("period_min", "min_period", "period_from"),
    "period_max_s": ("period_max", "max_period", "period_to"),
    "value": ("factor",),
    "azimuth_deg": ("azimuth",),
    "note": ("notes", "comment", "remark", "reason"),
}
#: A spreadsheet would run such text as a formula, and mtgis would take it for a comment.
_RISKY = r"(?=\s*[=+\-@#])"
_GROUPED = r"[1-9]\d{0,2}[.,]\d{3}"


def _key(heading: str) -> str:
    return "".join(filter(str.isalnum, re.sub(r"[(\[].*", "", heading.lower())))


_KNOWN = {_key(name): column for column, names in SPELLINGS.items() for name in (column, *names)}


class Sheet:
    """The `edits` in a file's content, which may be empty."""

    def __init__(self, content: bytes = b"", source: str = "the edits") -> None:
        if content.startswith((b"PK", b"\xd0\xcf\x11\xe0")):
            raise DataError("mtgis cannot write into a workbook; save it as CSV", source)
        self._source, text = source, decode(content)
        self._line_end = "\r\n" if b"\r" in content else "\n"
        self._is_unmarked = not content.isascii() and text.encode() in content.replace(b"\r", b"")
        self._has_mark = content.startswith(codecs.BOM_UTF8)
        lines = (text if text.strip() else ",".join(COLUMNS)).rstrip("\n").split("\n")
        start, self._separator = self._find_headings(lines)
        self._above, self._heading = lines[:start], lines[start]
        (headings,) = csv.reader([lines[start]], delimiter=self._separator, skipinitialspace=True)
        self._columns = [_KNOWN.get(_key(heading), heading.strip()) for heading in headings]
        self._check_columns(start + 1)
        #: Each row's text, with its edit unless it is blank or a comment.
        self._rows: list[tuple[str, Edit | None]] = []
        records, problems = list(self._records(lines, start + 1)), []
        numbers = [
            cell
            for *_, cells in records
            for column, cell in zip(self._columns, cells)
            if column in NUMBERS and not re.fullmatch(_GROUPED, cell)
        ]
        #: The marks that are certainly decimal somewhere in the table.
        self._marks = set("".join(numbers)) & {".", ","}
        for line, typed, cells in records:
            try:
                self._rows.append((typed, self._parse(cells, line)))
            except DataError as error:
                problems.append(error)
        if problems:
            raise problems[0] if len(problems) == 1 else CombinedError(problems)
        self.edits = [edit for _, edit in self._rows if edit]
        self._has_commas = self._marks == {","} or (self._separator == ";" and not self._marks)
        #: Whether its last row may have lost its end, so that it would mask too much.
        self.is_cut = any(
            edit and edit.action == MASK and len(cells) < len(self._columns) and text[-1] != "\n"
            for (*_, cells), (_, edit) in zip(records[-1:], self._rows[-1:])
        )

    def _find_headings(self, lines: Sequence[str]) -> tuple[int, str]:
        for number, line in enumerate(lines[:100]):
            for separator in ",;\t|":
                named = {_KNOWN.get(_key(word)) for word in line.split(separator)}
                if named >= {"station", "action"}:
                    return number, separator
        raise DataError("no row of headings names the columns station and action", self._source, 1)

    def _check_columns(self, line: int) -> None:
        """A mistyped heading would leave a range open, and so mask a whole station."""
        for column in filter(None, self._columns):
            if self._columns.count(column) > 1:
                raise DataError(f"two columns are called {column!r}", self._source, line)
            if column not in COLUMNS and re.search("per|freq|azim|comp", column.lower()):
                cause = f"the heading {column!r} is unknown; the columns are {', '.join(COLUMNS)}"
                raise DataError(cause, self._source, line)

    def _records(self, lines: Sequence[str], start: int) -> Iterator[tuple[int, str, list[str]]]:
        """Yield each row's first line, its text and its cells. A quoted cell may span lines."""
        ended = (f"{line}\n" for line in lines[start:])
        reader = csv.reader(ended, delimiter=self._separator, skipinitialspace=True)
        first = start
        try:
            for cells in reader:
                last = start + reader.line_num
                typed = "\n".join(lines[first:last])
                if last - first > 1 and typed.count('"') % 2:
                    raise csv.Error("a quote is open")
                yield first + 1, typed, [composed(cell.strip()) for cell in cells]
                first = last
        except csv.Error as error:
            cause = f"it cannot be split into cells: {error}"
            raise DataError(cause, self._source, first + 1) from None

    def _parse(self, cells: list[str], line: int) -> Edit | None:
        if not any(cells) or cells[0].startswith("#") or self._is_heading(cells):
            return None
        if (units := units_of(cells)) and not self._rows:
            if {unit.lower() for unit in units} <= {"", "s", "sec", "deg", "degrees", "°"}:
                return None
            raise DataError("periods must be in s, and azimuths in degrees", self._source, line)
        if any(cells[len(self._columns) :]):
            cause = "this row has more cells than there are headings; is there a decimal comma?"
            raise DataError(cause, self._source, line)
        for column, cell in zip(self._columns, cells):
            marks = self._marks or ({".", ","} if self._separator == ";" else {"."})
            if column in NUMBERS and re.fullmatch(_GROUPED, cell) and cell[-4] not in marks:
                cause = f"{cell!r} may have a thousands mark; write it without one"
                raise DataError(cause, self._source, line)
        texts = (re.sub(f"^'{_RISKY}", "", cell) for cell in cells)
        return parse_edit(dict(zip(self._columns, texts)), self._source, line)

    def _is_heading(self, cells: list[str]) -> bool:
        return [_KNOWN.get(_key(cell), cell) for cell in cells] == self._columns

    def content_with(self, edits: Sequence[Edit]) -> bytes:
        """Return the table with these edits. New rows come last, in the table's own style."""
        waiting: dict[Edit, int] = {}
        for edit in edits:
            waiting[edit] = waiting.get(edit, 0) + 1

        def take(edit: Edit) -> bool:
            waiting[edit] = waiting.get(edit, 0) - 1
            return waiting[edit] >= 0

        kept = [typed for typed, edit in self._rows if edit is None or take(edit)]
        new = [edit for edit in edits if take(edit)]
        lacking = [name for name in COLUMNS if name not in self._columns and new]
        heading = self._separator.join([self._heading, *lacking])
        rows = (self._typed(edit, [*self._columns, *lacking]) for edit in new)
        text = "\n".join([*self._above, heading, *kept, *rows, ""]).replace("\n", self._line_end)
        # Without the mark, Excel takes UTF-8 for Windows-1252.
        is_marked = self._has_mark or not (text.isascii() or self._is_unmarked)
        return text.encode("utf-8-sig" if is_marked else "utf-8")

    def _typed(self, edit: Edit, columns: Sequence[str]) -> str:
        cells = []
        for column in columns:
            value = getattr(edit, column) if column in COLUMNS else None
            if isinstance(value, str):
                cells.append(re.sub(f"^{_RISKY}", "'", value))
            elif value is None or (column == "azimuth_deg" and not value):
                cells.append("")
            else:
                cells.append(f"{value:.15g}".replace(".", "," if self._has_commas else "."))
        text = io.StringIO()
        csv.writer(text, delimiter=self._separator, lineterminator="\n").writerow(cells)
        return text.getvalue()[:-1]


def content_of(path: Path) -> bytes:
    """Return a table's bytes, which are none if it does not exist yet."""
    try:
        return path.read_bytes() if path.exists() else b""
    except OSError as error:
        raise DataError(f"it cannot be read: {error.strerror}", path) from None


def save(path: Path, content: bytes) -> None:
    """Put a table on the disk in one step, so that a crash leaves the old one or the new one."""
    target = path.resolve()
    scratch = target.with_name(f".mtgis-{os.getpid()}-{target.name}")
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        with scratch.open("wb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        scratch.replace(target)
    except OSError as error:
        advice = "; is it open in a spreadsheet?" * isinstance(error, PermissionError)
        raise OutputError(f"cannot write {path}: {error.strerror}{advice}") from None
    finally:
        if scratch.exists():
            scratch.unlink()
