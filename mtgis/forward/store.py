"""The folder of finished solves, from which an interrupted run resumes."""

import re
from contextlib import suppress
from hashlib import sha256
from pathlib import Path
from zipfile import BadZipFile

import numpy as np

from mtgis.base.arrays import Complexes
from mtgis.base.staging import staged
from mtgis.base.version import __version__
from mtgis.forward.fields import Solve


def _path(folder: Path, solve: Solve) -> Path:
    """The name follows from all that the fields depend on, so a changed model finds none."""
    facts = (__version__, solve.mesh.fingerprint, solve.period, solve.polarisation, solve.tolerance)
    return folder / f"{sha256(repr(facts).encode()).hexdigest()[:32]}.npz"


def stored_fields(folder: Path, solve: Solve) -> Complexes | None:
    """Return an earlier result, or None if there is none or it is damaged."""
    with (
        suppress(OSError, ValueError, KeyError, EOFError, BadZipFile),
        _path(folder, solve).open("rb") as file,
        np.load(file) as arrays,
    ):
        return arrays["near_ground"]
    return None


def store_fields(folder: Path, solve: Solve, fields: Complexes) -> None:
    """Keep a result, all or nothing."""
    with staged(folder) as scratch:
        np.savez(scratch / _path(folder, solve).name, near_ground=fields)


def remove_store(folder: Path) -> None:
    """Remove the solves in a folder, and the folder if nothing else is in it."""
    with suppress(OSError):
        for path in list(folder.iterdir()):
            if re.fullmatch(r"[0-9a-f]{32}\.npz", path.name):
                path.unlink()
        folder.rmdir()
