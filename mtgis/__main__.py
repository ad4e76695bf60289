"""The process behind ``mtgis`` and ``python -m mtgis``."""

import gc
import os
import signal
import sys
from typing import NoReturn

from mtgis.cli import main


def run() -> NoReturn:
    """Run the command line with the settings that suit a process of its own.

    Most of a short run is the import of geopandas. A third of that would go on searching the new
    modules for garbage, and on starting BLAS threads that 2×2 matrices have no use for.
    """
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that its scratch is cleared
    gc.set_threshold(500_000)
    status = main()
    gc.freeze()
    sys.exit(status)


if __name__ == "__main__":
    run()
