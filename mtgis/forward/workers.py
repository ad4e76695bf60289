"""Where solves run: local processes or a Dask cluster, both as a `concurrent.futures.Executor`."""

import ctypes
import multiprocessing
import os
import signal
import sys
import threading
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager, suppress
from types import ModuleType
from typing import Any

from mtgis.errors import MissingExtraError, WorkerError, warn

#: A scheduler must answer within so many seconds.
_PATIENCE_S = 10


def core_count() -> int:
    """Return how many cores this process may use."""
    allowed = getattr(os, "sched_getaffinity", None)
    return len(allowed(0)) if allowed else os.cpu_count() or 1


def most_processes() -> float:
    """Return the size of the largest pool. Windows cannot wait for more processes at once."""
    return 61 if sys.platform == "win32" else float("inf")


def memory_bytes() -> float:
    """Return the machine's memory, or infinity where the system does not tell."""
    with suppress(AttributeError, ValueError, OSError):
        if sys.platform == "win32":
            # MEMORYSTATUSEX has 64 bytes. It starts with that size, and the total is in 8 to 15.
            status = (ctypes.c_uint64 * 8)(64)
            if ctypes.windll.kernel32.GlobalMemoryStatusEx(status):
                return status[1]
        return os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")
    return float("inf")


class _Pool(ProcessPoolExecutor):
    def submit(self, *arguments: Any, **keywords: Any) -> Future[Any]:
        """A worker starts here. It is shown no main module, or it would run the user's script."""
        script, sys.modules["__main__"] = sys.modules["__main__"], ModuleType("__main__")
        is_ours = "OPENBLAS_NUM_THREADS" not in os.environ
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
        try:
            return super().submit(*arguments, **keywords)
        finally:
            sys.modules["__main__"] = script
            if is_ours:
                del os.environ["OPENBLAS_NUM_THREADS"]


def _end_with(lifeline: Any) -> None:
    """End this worker at once when the other end of a pipe closes, as it does on a kill too."""

    def watch() -> None:
        with suppress(EOFError, OSError):
            lifeline.recv()
        os._exit(0)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=watch, daemon=True).start()


@contextmanager
def local_workers(count: int) -> Iterator[Executor]:
    """Yield processes on this machine. None outlives the block, or this process."""
    context = multiprocessing.get_context("spawn")
    lifeline, held = context.Pipe(duplex=False)
    pool = _Pool(count, context, _end_with, (lifeline,))
    try:
        yield pool
    except BaseException as error:
        held.close()
        if isinstance(error, BrokenProcessPool):
            raise WorkerError("a worker died, most likely of memory; use fewer --workers") from None
        raise
    finally:
        pool.shutdown(cancel_futures=True)
        held.close()
        lifeline.close()


@contextmanager
def parallel_map(count: int) -> Iterator[Callable[..., Iterator[Any]]]:
    """Yield a ``map`` that shares its items among so many processes, of which this is the first."""
    count = int(min(count, most_processes()))
    if count < 2:
        yield map
        return

    def shared(work: Callable[..., Any], *lists: Any) -> Iterator[Any]:
        items = list(zip(*lists, strict=True))
        others = {n: pool.submit(work, *item) for n, item in enumerate(items) if n % count}
        for n, item in enumerate(items):
            yield others.pop(n).result() if n in others else work(*item)

    with local_workers(count - 1) as pool:
        yield shared


@contextmanager
def cluster_workers(scheduler: str) -> Iterator[tuple[Executor, int]]:
    """Yield a Dask cluster and its number of threads. A lost worker's task goes to another."""
    try:
        import distributed
    except ImportError:
        raise MissingExtraError("--scheduler", "distributed", "cluster") from None
    try:
        client = distributed.Client(scheduler, timeout=_PATIENCE_S, set_as_default=False)
    except (OSError, ValueError) as error:
        raise WorkerError(f"no Dask scheduler answers at {scheduler}: {error}") from None
    with client, warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Sending large graph")
        threads = sum(client.nthreads().values())
        if not threads:
            warn(f"the cluster at {scheduler} has no worker yet; waiting for one")
        executor = client.get_executor(pure=False)
        try:
            yield executor, max(threads, 1)
        except distributed.KilledWorker:
            raise WorkerError("one solve has killed several workers; give them memory") from None
        except ModuleNotFoundError as error:
            raise WorkerError(
                f"the cluster's workers lack {error.name}; they need mtgis with its extra 'forward'"
            ) from None
        finally:
            executor.shutdown(wait=False)
