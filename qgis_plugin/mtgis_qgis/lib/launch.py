"""Run the mtgis beside this file for the plugin: ``python launch.py JOB.json``.

The file holds the arguments, which may be more than a command line can. Standard input is a pipe
from QGIS. Its end cancels the run as Ctrl+C would, on every system, also if QGIS has crashed.
"""

import _thread
import json
import os
import signal
import stat
import sys
import threading
from pathlib import Path


def watch(lifeline: int) -> None:
    os.read(lifeline, 1)
    _thread.interrupt_main()


def main() -> None:
    if sys.version_info < (3, 11):
        sys.exit(f"it is Python {sys.version.split()[0]}, and mtgis needs 3.11 or newer")
    sys.argv[1:] = json.loads(Path(sys.argv[1]).read_text(encoding="utf-8"))
    print(json.dumps({"type": "started", "process": os.getpid()}), flush=True)
    signal.signal(signal.SIGINT, signal.default_int_handler)  # QGIS may have passed on "ignore"
    if stat.S_ISFIFO(os.fstat(0).st_mode):
        lifeline = os.dup(0)
        # On Windows, a library that merely looks at standard input would wait for our read.
        os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
        threading.Thread(target=watch, args=(lifeline,), daemon=True).start()
    from mtgis.__main__ import run

    run()


if __name__ == "__main__":
    main()
