"""The last iterate of an unfinished inversion, from which the next run goes on."""

from contextlib import suppress
from hashlib import sha256
from pathlib import Path
from typing import NamedTuple, TypeVar
from zipfile import BadZipFile

import numpy as np
from numpy.typing import ArrayLike

from mtgis.base.staging import staged
from mtgis.base.version import __version__
from mtgis.errors import notify

_State = TypeVar("_State", bound=NamedTuple)


class Checkpoint:
    """A file, if one is named, that serves only a run with the same `facts`: data, mesh, prior."""

    def __init__(self, path: Path | None, *facts: ArrayLike) -> None:
        self.path, digest = path, sha256(__version__.encode())
        for fact in facts:
            digest.update(np.ascontiguousarray(fact).tobytes())
        self.key = digest.hexdigest()

    def read(self, kind: type[_State]) -> _State | None:
        """Return the iterate, and say so; or None if it is absent, damaged or of another run."""
        if self.path is None:
            return None
        with (
            suppress(OSError, ValueError, KeyError, EOFError, BadZipFile),
            self.path.open("rb") as file,
            np.load(file) as arrays,
        ):
            if arrays["key"] == self.key:
                state = kind._make(arrays[name][()] for name in kind._fields)
                notify(f"going on from step {len(arrays['history']) - 1} of an earlier run")
                return state
        return None

    def write(self, iterate: NamedTuple) -> None:
        """Keep an iterate, all or nothing."""
        if self.path:
            with staged(self.path.parent) as scratch, (scratch / self.path.name).open("wb") as file:
                np.savez(file, key=self.key, **iterate._asdict())

    def remove(self) -> None:
        """Forget a run that has ended."""
        if self.path:
            with suppress(OSError):
                self.path.unlink()
