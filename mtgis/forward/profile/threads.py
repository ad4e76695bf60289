"""Keep scipy's OpenBLAS to one thread during sparse solves.

Their many small products gain nothing from threads. On a busy machine the threads wait for each
other, and a solve takes a hundred times as long.
"""

import ctypes
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from typing import Any

from scipy.linalg import cython_blas


@cache
def _controls() -> tuple[Any, Any] | None:
    """Return what gets and sets the number of threads, where the system lets us reach it."""
    for name in ("scipy_openblas_{}_num_threads", "openblas_{}_num_threads"):
        with suppress(OSError, AttributeError):
            library = ctypes.CDLL(cython_blas.__file__)
            return library[name.format("get")], library[name.format("set")]
    return None


@contextmanager
def one_thread() -> Iterator[None]:
    """Use one thread within the block."""
    get, put = _controls() or (int, int)
    before = get()
    put(1)
    try:
        yield
    finally:
        put(before)
