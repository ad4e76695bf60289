"""Find the files behind paths, folders, patterns and ZIP archives, and read their stations."""

import glob
import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack
from dataclasses import dataclass
from functools import partial
from pathlib import Path, PurePath

import numpy as np

from mtgis.base import limits
from mtgis.base.archives import ZIP_ERRORS, member_start, opened_archive
from mtgis.base.decoding import decode
from mtgis.base.files import PathLike
from mtgis.errors import DataError
from mtgis.survey import formats
from mtgis.survey.formats.record import Record

#: A file's format shows within so many bytes, so no more is read of one that has none.
_HEAD_BYTES = 1_000_000
#: A table of soundings has a line with a period or a frequency, and then a value, within these.
_HEADING_BYTES = 10_000
_HEADING = re.compile(
    r"^(?=.{0,2000}?(?<![a-z])(per|freq|[tf](?![a-z]))).{0,2000}?(rho|res|ρ|z\W?[xy]{2}|imag|im\b|t\w?[xy])",
    re.IGNORECASE | re.MULTILINE,
)
_ROW_OF_NUMBERS = re.compile(
    r"(?:^|[\s,;])[-+.\d]*\d(?:[eE][-+]?\d+)?[ \t,;]+[-+.\deE]*\d[ \t\r]*$", re.M
)
_HEADINGS = (
    "period_s or frequency_hz; rho_xy and phase_xy, or zxy_real and zxy_imag, and likewise for the "
    "other elements; and for several stations, station"
)


@dataclass(frozen=True)
class Source:
    """A file or a ZIP member. `named` tells one that the user named from one merely found."""

    label: str
    size: int
    load: Callable[[int], bytes]
    named: bool = False
    path: Path | None = None

    @property
    def is_meant(self) -> bool:
        """Whether the user, or its ending, says that it holds a survey."""
        return self.named or self.label.lower().endswith(formats.ENDINGS)

    def records(self) -> list[Record] | None:
        """Return its stations, or None if it was merely found and is no survey file.

        A GeoPackage that was merely found is passed over: it is usually the last run's output,
        and would double every station.
        """
        start = self._start(_HEAD_BYTES)
        if start.startswith(formats.geopackage.SIGNATURE):
            return formats.read_geopackage(Path(self.label)) if self.named else None
        is_workbook = self.named and start.startswith(b"PK")
        if self.size > _HEAD_BYTES and (
            is_workbook or formats.recognises(start) or _is_table(start)
        ):
            limits.SURVEY_BYTES.check(self.size, self.label)
            start = self._start(self.size)
        records = None if is_workbook else formats.read_records(start, self.label)
        if records is None and (is_workbook or _is_table(start)):
            from mtgis.survey.formats.sounding_table import read_soundings

            with np.errstate(all="ignore"):  # absurd numbers end as missing values
                found = read_soundings(None if is_workbook else decode(start), self.label)
            records = found and formats.labelled(found, formats.TABLE)
        if records is None and self.is_meant:
            limits.SURVEY_BYTES.check(self.size, self.label)
            raise DataError(_why_unread(decode(start[:_HEADING_BYTES])), self.label, 1)
        return records

    def _start(self, size: int) -> bytes:
        try:
            return self.load(size)
        except (OSError, *ZIP_ERRORS) as error:
            raise _unreadable(error, self.label) from None


def _is_table(start: bytes) -> bool:
    return bool(_HEADING.search(decode(start[:_HEADING_BYTES])))


def _why_unread(text: str) -> str:
    if not text:
        return "the file is empty"
    unknown = f"it is in none of the formats {', '.join(formats.FORMAT_NAMES)}"
    if len(_ROW_OF_NUMBERS.findall(text)) < 2:
        return unknown
    return f"{unknown}. Columns of numbers need a row of headings: {_HEADINGS}"


def _unreadable(error: Exception, source: object) -> DataError:
    return DataError(f"it cannot be read: {getattr(error, 'strerror', None) or error}", source)


def find_sources(inputs: Iterable[PathLike], archives: ExitStack) -> list[Source | DataError]:
    """Return each file once, in a stable order, and an error for each input that gives none."""
    found: dict[object, Source | DataError] = {}
    for given in inputs:
        path = Path(given).expanduser()
        exists = path.exists()
        matches = [path] if exists else map(Path, sorted(glob.glob(str(path), recursive=True)))  # noqa: PTH207
        sources = [source for match in matches for source in _sources(match, exists, archives)]
        for source in sources or [DataError("no files here" if exists else "no such file", given)]:
            on_disk = source.path if isinstance(source, Source) else None
            label = source.label if isinstance(source, Source) else str(source)
            found.setdefault(on_disk.resolve() if on_disk else label, source)
    limits.STATIONS.check(sum(isinstance(s, Source) and s.is_meant for s in found.values()))
    return list(found.values())


def _is_hidden(path: PurePath) -> bool:
    return any(part.startswith((".", "__MACOSX")) and part != ".." for part in path.parts)


def _sources(path: Path, named: bool, archives: ExitStack) -> Iterator[Source | DataError]:
    try:
        if path.is_dir():
            for inner in sorted(path.rglob("*")):
                if inner.is_file() and not _is_hidden(inner.relative_to(path)):
                    yield _file(inner, named=False)
        elif not path.is_file():
            yield DataError("it is a device or a pipe; save it as a file first", path)
        elif _start(path, 2) == b"PK" and path.suffix.lower() != ".xlsx":
            archive = archives.enter_context(opened_archive(path))
            for member in sorted(archive.infolist(), key=lambda member: member.filename):
                if not member.is_dir() and not _is_hidden(PurePath(member.filename)):
                    load = partial(member_start, archive, member)
                    yield Source(f"{path}/{member.filename}", member.file_size, load)
        else:
            yield _file(path, named)
    except DataError as error:
        yield error
    except (OSError, *ZIP_ERRORS) as error:
        yield _unreadable(error, path)


def _file(path: Path, named: bool) -> Source:
    return Source(str(path), path.stat().st_size, partial(_start, path), named, path)


def _start(path: Path, size: int) -> bytes:
    with path.open("rb") as file:
        return file.read(min(size, path.stat().st_size))
