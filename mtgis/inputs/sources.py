"""Find the files behind paths, folders, patterns and ZIP archives, and read their stations."""

import glob
import zipfile
import zlib
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack
from dataclasses import dataclass
from functools import partial
from pathlib import Path, PurePath

from mtgis import formats
from mtgis.errors import DataError
from mtgis.files import PathLike
from mtgis.formats.record import Record

#: No single text file or ZIP member may be larger. Real ones are a thousand times smaller.
LARGEST_FILE = 500_000_000
#: A file with such an ending is meant as data, so it is reported if no reader takes it.
_DATA_ENDINGS = (".edi", ".zss", ".zrr", ".zmm", ".j", ".avg")
_ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, NotImplementedError)


@dataclass(frozen=True)
class Source:
    """A file or a ZIP member. `named` tells one that the user named from one merely found."""

    label: str
    size: int
    load: Callable[[int], bytes]
    named: bool = False
    path: Path | None = None

    def records(self) -> list[Record] | None:
        """Return its stations, or None if it was merely found and is no survey file.

        A GeoPackage that was merely found is passed over: it is usually the last run's output,
        and would double every station.
        """
        try:
            start = self.load(16)
            if start == formats.geopackage.SIGNATURE:
                return formats.read_geopackage(Path(self.label)) if self.named else None
            meant = self.named or self.label.lower().endswith(_DATA_ENDINGS)
            if self.size > LARGEST_FILE:
                if not meant:
                    return None
                raise DataError(f"it is larger than {LARGEST_FILE // 10**6} MB", self.label)
            records = formats.read_records(self.load(LARGEST_FILE), self.label)
        except (OSError, *_ZIP_ERRORS) as error:
            cause = getattr(error, "strerror", None) or error
            raise DataError(f"it cannot be read: {cause}", self.label) from None
        if records is None and meant:
            known = ", ".join(formats.FORMAT_NAMES)
            cause = f"it is in none of the formats {known}" if start else "the file is empty"
            raise DataError(cause, self.label, 1)
        return records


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
    return list(found.values())


def _is_hidden(path: PurePath) -> bool:
    return any(part.startswith((".", "__MACOSX")) and part != ".." for part in path.parts)


def _sources(path: Path, named: bool, archives: ExitStack) -> Iterator[Source | DataError]:
    try:
        if path.is_dir():
            for inner in sorted(path.rglob("*")):
                if inner.is_file() and not _is_hidden(inner.relative_to(path)):
                    yield _file(inner, named=False)
        elif _start(path, 2) == b"PK" and path.suffix.lower() != ".xlsx":
            archive = archives.enter_context(zipfile.ZipFile(path))
            for member in sorted(archive.infolist(), key=lambda member: member.filename):
                if not member.is_dir() and not _is_hidden(PurePath(member.filename)):
                    load = partial(_member_start, archive, member)
                    yield Source(f"{path}/{member.filename}", member.file_size, load)
        else:
            yield _file(path, named)
    except (OSError, *_ZIP_ERRORS) as error:
        yield DataError(f"it cannot be read: {getattr(error, 'strerror', None) or error}", path)


def _file(path: Path, named: bool) -> Source:
    return Source(str(path), path.stat().st_size, partial(_start, path), named, path)


def _start(path: Path, size: int) -> bytes:
    with path.open("rb") as file:
        return file.read(min(size, path.stat().st_size))


def _member_start(archive: zipfile.ZipFile, member: zipfile.ZipInfo, size: int) -> bytes:
    with archive.open(member) as file:
        return file.read(size)
