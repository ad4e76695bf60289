"""ZIP archives, within the limits on their contents."""

import struct
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from mtgis.base import limits
from mtgis.errors import DataError

#: What zipfile raises for an archive that is broken, encrypted, or packed in a way that it lacks.
ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, struct.error, EOFError, RuntimeError, ValueError)


@contextmanager
def opened_archive(path: Path) -> Iterator[zipfile.ZipFile]:
    """Open an archive. zipfile unpacks no member beyond the size that is checked here."""
    with zipfile.ZipFile(path) as archive:
        members = archive.infolist()
        limits.ARCHIVE_MEMBERS.check(len(members), path)
        limits.ARCHIVE_BYTES.check(sum(member.file_size for member in members), path)
        yield archive


def member_start(archive: zipfile.ZipFile, member: zipfile.ZipInfo, size: int) -> bytes:
    """Return the first bytes of a member."""
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        # zipfile unpacks the other kinds without a bound, whatever size is asked for.
        cause = "only a ZIP's usual compression, Deflate, is read; unpack it first"
        raise DataError(cause, f"{archive.filename}/{member.filename}")
    with archive.open(member) as file:
        return file.read(size)
