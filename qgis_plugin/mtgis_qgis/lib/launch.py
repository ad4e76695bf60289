"""Run the mtgis beside this file for the plugin: ``python launch.py JOB.json``.

The file holds the arguments, which may be more than a command line can. Removing it cancels the
run as Ctrl+C would, on every system, and so does the end of the parent process.
"""

import _thread
import json
import os
import signal
import sys
import threading
import time
from pathlib import Path


def watch(job: Path, parent: int) -> None:
    while job.exists() and os.getppid() == parent:
        time.sleep(0.05)
    _thread.interrupt_main()


def main() -> None:
    if sys.version_info < (3, 11):
        sys.exit(f"it is Python {sys.version.split()[0]}, and mtgis needs 3.11 or newer")
    job = Path(sys.argv[1])
    sys.argv[1:] = json.loads(job.read_text(encoding="utf-8"))
    print(json.dumps({"type": "started", "process": os.getpid()}), flush=True)
    signal.signal(signal.SIGINT, signal.default_int_handler)  # QGIS may have passed on "ignore"
    threading.Thread(target=watch, args=(job, os.getppid()), daemon=True).start()
    from mtgis.__main__ import run

    run()


if __name__ == "__main__":
    main()
