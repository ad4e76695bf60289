"""Files on disk: reading within a limit, and safe names."""

import os
import re
from pathlib import Path

from mtgis.base.limits import Limit
from mtgis.errors import DataError

PathLike = str | os.PathLike[str]

_WINDOWS_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\.|$)", re.IGNORECASE)
_CHUNK_BYTES = 1 << 20


def read_input(path: Path, limit: Limit) -> bytes:
    """Return a file's content, or raise an error that names the file and the cause."""
    try:
        limit.check(path.stat().st_size, path)
        if path.is_file():
            return path.read_bytes()
        content = bytearray()
        with path.open("rb") as pipe:  # it tells no size, and may have no end
            while chunk := pipe.read(_CHUNK_BYTES):
                content += chunk
                limit.check(len(content), path)
        return bytes(content)
    except OSError as error:
        raise DataError(f"it cannot be read: {error.strerror}", path) from None


def file_stem(name: str) -> str:
    """Return `name` reduced to what every system accepts as a file name."""
    plain = re.sub(r"[^\w.+-]+", "_", name).strip(".")
    stem = plain.encode()[:100].decode(errors="ignore") or "_"  # systems count the bytes
    return f"_{stem}" if _WINDOWS_DEVICE.match(stem) or stem[0] in "+-" else stem
