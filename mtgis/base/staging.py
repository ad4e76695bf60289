"""All-or-nothing writing: files are made in a scratch folder beside their place, and then moved."""

import os
import platform
import shutil
import sys
import time
import zlib
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from mtgis.base.files import PathLike
from mtgis.errors import OutputError

#: A shared disk may show one machine's locks to no other, so each clears only its own scratch.
_MACHINE = f"{zlib.crc32(platform.node().encode()):08x}"
#: A folder is locked for moments only. A lock that lasts so many seconds is another program's.
_PATIENCE_S = 10.0


@contextmanager
def staged(
    folder: Path, keep: Iterable[Path] = (), last_check: Callable[[], None] | None = None
) -> Iterator[Path]:
    """Yield a scratch folder whose files move into `folder` only if the block succeeds.

    The scratch folder lies on the same disk, so each move is atomic, and runs take turns at moving.
    Its name holds the process's number, so that whoever kills the process can clear it away; else
    the next run does.

    Parameters
    ----------
    keep
        Files that must not be replaced.
    last_check
        Is called in this run's turn, just before the moves, and may raise an error to stop them.
    """
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with ExitStack() as stack:
            with _locked(folder, _PATIENCE_S):
                _clear_abandoned(folder)
                # Not mkdtemp: on Windows, files would keep the private rights of its folder.
                own = folder / f".mtgis-{os.getpid()}-{_MACHINE}-{os.urandom(6).hex()}"
                own.mkdir()
                stack.callback(shutil.rmtree, own, ignore_errors=True)
                stack.enter_context(_locked(own))
            scratch = own / "new"  # not locked itself, as a writer may stage its file in there
            scratch.mkdir()
            yield scratch
            moves = {path: (folder / path.name).resolve() for path in sorted(scratch.iterdir())}
            check_writable(moves.values(), keep)
            for path, target in moves.items():
                with path.open("rb+") as written:
                    os.fsync(written.fileno())
                if target.exists():
                    shutil.copymode(target, path)
            with _locked(folder, _PATIENCE_S):
                if last_check:
                    last_check()
                _move_all(moves, scratch)
    except OSError as error:
        locked = isinstance(error, PermissionError)
        hint = "; close the file if another program has it open" if locked else ""
        raise OutputError(f"cannot write in {folder}: {error.strerror or error}{hint}") from error


def check_writable(targets: Iterable[Path], keep: Iterable[Path] = ()) -> None:
    """Refuse a target that is a folder, or one of the files to `keep`."""
    inputs = {stamp_of(path) for path in set(keep) if path.is_file()}
    for target in targets:
        if stamp_of(target) in inputs:
            raise OutputError(f"{target} is one of the inputs; choose another name")
        if target.is_dir():
            raise OutputError(f"{target} is a folder; choose another name")
        if target.exists() and not target.is_file():
            raise OutputError(f"{target} is a device or a pipe; choose the name of a file")


def stamp_of(path: Path) -> tuple[int, ...] | None:
    """Return what tells a file from all others, and from its own later states; None if absent."""
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_dev, status.st_ino, status.st_mtime_ns, status.st_size


def write_text(path: PathLike, text: str, keep: Iterable[Path] = ()) -> Path:
    """Write a UTF-8 text file, all or nothing."""
    path = Path(path)
    with staged(path.parent, keep) as scratch:
        (scratch / path.name).write_text(text, encoding="utf-8", newline="\n")
    return path


def _move_all(moves: dict[Path, Path], scratch: Path) -> None:
    """Move the files. If one cannot be, those before it are put back, where the disk has links."""
    earlier: dict[Path, Path] = {}
    for index, target in enumerate(moves.values() if len(moves) > 1 else ()):
        with suppress(OSError):
            os.link(target, scratch / f".earlier-{index}")
            earlier[target] = scratch / f".earlier-{index}"
    with ExitStack() as undo:
        for path, target in moves.items():
            is_new = not target.exists()
            path.replace(target)
            if is_new:
                undo.callback(target.unlink)
            elif target in earlier:
                undo.callback(earlier[target].replace, target)
        undo.pop_all()


def _clear_abandoned(folder: Path) -> None:
    """Remove the scratch of runs that were killed: a living one holds the lock on its own."""
    for scratch in folder.glob(f".mtgis-*-{_MACHINE}-*"):
        with _locked(scratch) as is_free:
            if is_free:
                shutil.rmtree(scratch, ignore_errors=True)


@contextmanager
def _locked(folder: Path, patience_s: float = 0) -> Iterator[bool]:
    """Hold a folder's lock, and yield whether it could be had. It ends with the process."""
    with ExitStack() as stack:
        is_held = False
        if sys.platform != "win32":  # which has no locks on folders
            with suppress(OSError):
                handle = os.open(folder, os.O_RDONLY | os.O_DIRECTORY)
                stack.callback(os.close, handle)
                deadline = time.monotonic() + patience_s
                while not (is_held := _try_lock(handle)) and time.monotonic() < deadline:
                    time.sleep(0.01)
        yield is_held


def _try_lock(handle: int) -> bool:
    import fcntl

    with suppress(BlockingIOError):
        fcntl.flock(handle, fcntl.LOCK_EX | fcntl.LOCK_NB)
        return True
    return False
