"""Tables as people save them: CSV, TSV, spaced text and xlsx, under any title and spelling."""

import csv
import io
import math
import re
import unicodedata
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, islice
from pathlib import Path

import numpy as np

from mtgis.base import limits
from mtgis.base.archives import ZIP_ERRORS, opened_archive
from mtgis.base.arrays import Floats
from mtgis.base.decoding import composed, decode
from mtgis.base.files import read_input
from mtgis.base.habits import iso_date, units_of
from mtgis.base.text import degrees, last_is_cut, number
from mtgis.errors import DataError, listed, notify, warn

#: Each column's own name, and the other spellings that mean it.
Spellings = Mapping[str, Sequence[str]]
_Rows = Iterator[tuple[int, list[str]]]

_UNIT = re.compile(r"[(\[]\s*([^)\]]*?)\s*[)\]]|[\s_/]+(m|km|ft|deg|degrees|dd|°|gon|mv)\s*$")
_METRES = {"m": 1.0, "km": 1000.0, "ft": 0.3048, "feet": 0.3048}
_BLANKS = ("", "-", "--", "?", "na", "n/a", "#n/a", "nan", "null", "none")
#: The columns that may hold dates.
_DATED = {"date", "time", "start", "end"}
_PLAIN_NUMBER = re.compile(r"[-+]?\d+([.,]\d*)?")
_FRACTION = re.compile(r"[-+]?\d*[.,]\d+([de][-+]?\d+)?", re.IGNORECASE)
_UNUSUAL = re.compile(r"[^-+\d.,eE\n]", re.ASCII)
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}([., '’])\d{3}(\1\d{3})*(?:(?!\1)([.,])\d+)?")


@dataclass(frozen=True)
class Table:
    """The cells of the known columns as text, their headings, and the rows' lines."""

    source: str
    lines: list[int]
    cells: dict[str, list[str]]
    headings: dict[str, str]

    @cached_property
    def units(self) -> dict[str, str]:
        """The units that the headings name, in lower case."""
        found = {column: _UNIT.search(heading.lower()) for column, heading in self.headings.items()}
        return {column: unit[1] or unit[2] or "" for column, unit in found.items() if unit}

    def has_heading(self, column: str, heading: str) -> bool:
        """Return whether a column was found under this heading, however it is spelt."""
        return column in self.headings and heading_key(self.headings[column]) == heading_key(
            heading
        )

    def numbers(self, column: str, faults: dict[int, str] | None = None) -> Floats:
        """Return a column's numbers. Empty cells, and an absent column, give NaN.

        With `faults`, the cause for each bad cell goes there by row, and is not raised.
        """
        return self._parsed(column, number, True, faults)

    def angles(self, column: str) -> Floats:
        """Return a column of decimal degrees or D:M:S."""
        return self._parsed(column, degrees, False, None)

    def metres_per_unit(self, column: str) -> float | None:
        """Return the size of the length unit in a column's heading, or None if it names none."""
        return _METRES.get(self.units.get(column, ""))

    def _parsed(
        self,
        column: str,
        parse: Callable[[str, str, int], float],
        grouped: bool,
        faults: dict[int, str] | None,
    ) -> Floats:
        values, cells = np.full(len(self.lines), np.nan), self.cells.get(column, [])
        text = "\n".join(cell or "nan" for cell in cells)
        # Where the whole table has but one decimal mark, plain numbers need no look at each cell.
        if cells and not _UNUSUAL.search(text.replace("nan", "")) and self._has_one_mark:
            with suppress(ValueError):
                values[:] = text.replace(",", ".").split("\n")
                return np.where(np.isinf(values), np.nan, values)
        for row, (cell, line) in enumerate(zip(cells, self.lines, strict=False)):
            try:
                blank = cell.lower() in _BLANKS
                values[row] = (
                    math.nan
                    if blank
                    else parse(self._plain(cell, line, grouped), self.source, line)
                )
            except DataError as error:
                if faults is None:
                    raise
                faults[row] = error.cause
        return values

    @cached_property
    def _has_one_mark(self) -> bool:
        text = "\n".join(chain.from_iterable(self.cells.values()))
        certain_comma = r"^[-+]?(0,\d+|\d*,(\d\d?|\d{4,}))$"
        return "," not in text or ("." not in text and bool(re.search(certain_comma, text, re.M)))

    def _plain(self, cell: str, line: int, grouped: bool) -> str:
        """Return a number with a decimal point and no thousands marks."""
        groups = _GROUPED.fullmatch(cell) if grouped else None
        if groups and (groups[2] or groups[3] or groups[1] not in ".,"):
            cell = cell.replace(groups[1], "")
        elif groups:  # 1,234 or 1.234: the table's other numbers must show what the mark means
            marks = self._decimal_marks
            if marks and groups[1] not in marks:
                cell = cell.replace(groups[1], "")
            elif groups[1] == "," and marks != {","}:
                cause = f"{cell!r} may have a decimal comma or a thousands mark; use a point"
                raise DataError(cause, self.source, line)
        return cell.replace(",", ".")

    @cached_property
    def _decimal_marks(self) -> set[str]:
        """The marks that are certainly decimal somewhere in the table."""
        marks = set()
        for cell in chain.from_iterable(self.cells.values()):
            if groups := _GROUPED.fullmatch(cell):
                marks.add(groups[3])
            elif plain := re.fullmatch(r"[-+]?\d*([.,])\d+", cell):
                marks.add(plain[1])
        return marks & {".", ","}


def read_table(
    path: Path,
    spellings: Spellings,
    needed: Collection[str],
    own_headings: Mapping[str, str] | None = None,
) -> Table:
    """Return the known columns under the row that names most of them, and all the `needed` ones.

    `own_headings` gives the user's heading for some columns, which comes before any spelling.
    """
    own = {
        heading_key(heading): key
        for key, heading in (own_headings or {}).items()
        if key in spellings
    }
    known = columns_by_key(spellings)
    known = own | {key: column for key, column in known.items() if key not in own}
    table = find_table(path, _text_of(path), known, lambda columns, _: columns >= set(needed))
    if table is None:
        spelt = (" or ".join((name, *spellings[name][:3])) for name in needed)
        wanted = "; ".join(spelt) or ", ".join(spellings)
        cause = f"no row of headings names the columns {wanted}"
        if own_headings is not None:
            cause += "; name bare columns by their numbers, as in --column easting=1"
        raise DataError(cause, path, 1)
    return table


def find_table(
    path: Path,
    text: str | None,
    known: Mapping[str, str],
    is_enough: Callable[[set[str], list[str]], bool],
    key: Callable[[str], str] | None = None,
) -> Table | None:
    """Return the table in a text, or in the workbook at `path`, if any row of headings is enough.

    `known` gives the column for the `key` of a heading; the first spelling of a column counts.
    `is_enough` gets a row's columns, and the cells of the two rows below it.
    """
    most, best, key = 0, None, key or heading_key
    for rows in _readings(text, path):
        with suppress(csv.Error):
            top = list(islice(rows, 100))
            for start, (_, headings) in enumerate(top):
                columns = {known[word] for word in map(key, headings) if word in known}
                below = [cell for _, row in top[start + 1 : start + 3] for cell in row]
                if is_enough(columns, below) and len(columns) > most:
                    most, best = len(columns), chain(top[start:], rows)
    if best is None:
        return None
    try:
        rows_found = list(best)
    except csv.Error as error:
        raise DataError(f"it cannot be split into cells: {error}; is a quote open?", path) from None
    ends = [row[-1] for _, row in rows_found[1:]]
    is_printed = len(ends) > 2 and all(map(_FRACTION.fullmatch, ends[:-1]))
    if is_printed and text is not None and last_is_cut(text, ends):
        cause = f"{ends[-1]!r} is shorter than the numbers above, and has no line end"
        warn(f"{path}, line {rows_found[-1][0]}: {cause}; is the file cut short?")
    return _table(rows_found, known, [*map(key, rows_found[0][1])], str(path))


def table_headings(path: Path, spellings: Spellings) -> dict[str, str | None]:
    """Return a table's headings, each with the column that it is taken for, or None.

    Their row is the one that names most columns, or else the first with most words.
    """
    known, candidates = columns_by_key(spellings), []
    for rows in _readings(_text_of(path), path):
        with suppress(csv.Error):
            candidates += [row for _, row in islice(rows, 100)]
    if not candidates:
        raise DataError("it holds no table", path)

    def worth(row: list[str]) -> tuple[int, int]:
        words = [cell for cell in row if any(map(str.isalpha, cell))]
        return len({known.get(heading_key(word)) for word in words} - {None}), len(words)

    # A title that is split at its spaces has many words too, but no row of numbers is as wide.
    widths = {len(row) for row in candidates if any(map(_PLAIN_NUMBER.fullmatch, row))}
    headings = max(candidates, key=lambda row: (len(row) in widths, worth(row)))
    chosen: dict[str, str] = {}
    for key, column in known.items():
        for heading in headings:
            if heading_key(heading) == key:
                chosen.setdefault(column, heading)
    columns = {heading: column for column, heading in chosen.items()}
    return {heading: columns.get(heading) for heading in headings if heading}


def columns_by_key(spellings: Spellings) -> dict[str, str]:
    """Return the column that each `heading_key` means."""
    return {
        heading_key(name): column
        for column, names in spellings.items()
        for name in (column, *names)
    }


def _text_of(path: Path) -> str | None:
    """Return a table's text, or None for a workbook."""
    content = read_input(path, limits.TABLE_BYTES)
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise DataError("this is an old Excel file; save it as .xlsx or CSV", path)
    return None if content.startswith(b"PK") else decode(content)


def _readings(text: str | None, path: Path) -> Iterator[_Rows]:
    """Return the rows of each sheet, or of each way to split a text."""
    return map(_numbered, _sheets(path) if text is None else _splittings(text))


def _numbered(rows: _Rows) -> _Rows:
    """Give bare columns of numbers the headings #1, #2 and so on."""
    is_bare = True
    for line, row in rows:
        if is_bare and not row[0].startswith("#"):
            is_bare = False
            if len(row) > 1 and all(
                _PLAIN_NUMBER.fullmatch(c) or _FRACTION.fullmatch(c) for c in row
            ):
                yield line, [f"#{count + 1}" for count in range(len(row))]
        yield line, row


def heading_key(heading: str) -> str:
    """Return a heading without its unit, letter case, accents and marks."""
    plain = unicodedata.normalize("NFKD", _UNIT.sub("", heading.lower()))
    return "".join(filter(str.isalnum, plain)).replace("wgs84", "")


def _table(
    rows: list[tuple[int, list[str]]], known: Mapping[str, str], keys: list[str], source: str
) -> Table:
    (header_line, headings), *body = rows
    named = headings
    rank = {key: position for position, key in enumerate(known)}
    places: dict[str, int] = {}
    for key in sorted(set(keys) & known.keys(), key=rank.__getitem__):
        if keys.count(key) > 1:
            raise DataError(f"two columns are called {key!r}; rename one", source, header_line)
        places.setdefault(known[key], keys.index(key))
    if body and len(body[0][1]) == len(headings) and (units := units_of(body[0][1])):
        pairs = zip(headings, units, strict=True)
        named = [
            f"{word} ({unit})" if unit and not _UNIT.search(word.lower()) else word
            for word, unit in pairs
        ]
        body = [(line, row) for line, row in body if row != body[0][1]]
    remarks = [(line, row) for line, row in body if row[0].startswith("#")]
    if silenced := [line for line, row in remarks if len(row) == len(headings) and row[-1]]:
        notify(f"{source}: left out as comments, since they start with #: lines {listed(silenced)}")
    body = [(line, row) for line, row in body if row != headings and not row[0].startswith("#")]
    if not body:
        raise DataError("there is no row under the headings", source, header_line)
    for line, row in body:
        if any(row[len(headings) :]):
            raise DataError(
                f"this row has more cells than the {len(headings)} headings; is there a decimal "
                "comma, or a separator inside a name?",
                source,
                line,
            )
    cells = {
        column: [row[place] if place < len(row) else "" for _, row in body]
        for column, place in places.items()
    }
    for column in cells.keys() & _DATED:
        dates = {cell: iso_date(cell, column == "date") for cell in set(cells[column])}
        cells[column] = [dates[cell] for cell in cells[column]]
    found = {column: named[place] for column, place in places.items()}
    return Table(source, [line for line, _ in body], cells, found)


def _trimmed(rows: _Rows) -> _Rows:
    stripped = (
        (line, [composed(cell.rstrip("\x00").strip()) for cell in row]) for line, row in rows
    )
    return ((line, row) for line, row in stripped if any(row))


def _splittings(text: str) -> Iterator[_Rows]:
    """Yield the rows as each separator would split them."""
    for separator in ";\t,|":
        if separator in text:
            yield _trimmed(_separated(text, separator))
    yield _trimmed((line, _words(row)) for line, row in enumerate(text.split("\n"), 1))


def _separated(text: str, separator: str) -> _Rows:
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    return ((reader.line_num, row) for row in reader)


def _words(row: str) -> list[str]:
    """Split at spaces, but keep quoted text whole, and a unit in brackets with its heading."""
    words = re.findall(r'"[^"]*"|\S+(?:\s+[(\[][^)\]]*[)\]])?', re.sub(r"^#\s+", "#", row))
    return [word.strip('"') for word in words]


def _sheets(path: Path) -> Iterator[_Rows]:
    """Yield the rows of each sheet of a workbook, through GDAL."""
    from mtgis.geo.vectors import layer_names, read_vector

    with suppress(*ZIP_ERRORS), opened_archive(path) as workbook:  # GDAL names a broken one
        limits.TABLE_BYTES.check(sum(part.file_size for part in workbook.infolist()), path)
    for sheet in layer_names(path):
        frame = read_vector(path, sheet, HEADERS="DISABLE", FIELD_TYPES="STRING")
        yield _trimmed(enumerate(frame.fillna("").astype(str).to_numpy().tolist(), 1))
