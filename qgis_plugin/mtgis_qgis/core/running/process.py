"""Child processes that can be watched and stopped. These functions block: call them in a task."""

from __future__ import annotations

import os
import queue
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from typing import IO, Any

from qgis.core import QgsApplication

from ..errors import CancelledError, PluginError
from .threads import is_main_thread

_POLL_S = 0.05


class Monitor:
    """Receives the news of some work, and says whether to go on. This one ignores all."""

    def cancelled(self) -> bool:
        """Return whether the user wants the work stopped."""
        return False

    def progress(self, task: str, share: float | None) -> None:
        """Take the current step's name, and how much of it is done if that is known."""

    def message(self, kind: str, text: str) -> None:
        """Take a ``note`` or a ``warning``."""

    def news(self, event: dict[str, Any]) -> None:
        """Take an interim result."""


def run_process(
    arguments: Sequence[str],
    environment: Mapping[str, str],
    monitor: Monitor,
    on_line: Callable[[str], None],
    grace_s: float = 0.0,
) -> int:
    """Run a program, pass on each line that it prints, and return its exit status.

    Whatever happens, the process and its children have ended when this returns or raises. With
    a `grace_s`, it is one that tidies up when its standard input closes, and gets that time.
    """
    apart: dict[str, Any] = {"start_new_session": True}
    if sys.platform == "win32":
        apart = {"creationflags": subprocess.CREATE_NO_WINDOW}
    try:
        process = subprocess.Popen(
            list(arguments),
            env=dict(environment),
            stdin=subprocess.PIPE if grace_s else subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            errors="replace",
            **apart,
        )
    except OSError as error:
        raise PluginError(f"{arguments[0]} cannot be started: {error.strerror}") from None
    lines: queue.Queue[str | None] = queue.Queue()
    threading.Thread(target=_pass_on, args=(process.stdout, lines), daemon=True).start()
    deadline = None
    try:
        while deadline is None or time.monotonic() < deadline:
            if deadline is None and monitor.cancelled():
                deadline = time.monotonic() + grace_s
                if process.stdin:
                    process.stdin.close()
            if is_main_thread():  # as in a batch or a script
                QgsApplication.processEvents()
            with suppress(queue.Empty):
                line = lines.get(timeout=_POLL_S)
                if line is None:
                    process.wait()
                    break
                on_line(line)
    finally:
        _kill(process)
    if deadline is not None and process.returncode:  # else it was done before it could be stopped
        raise CancelledError
    return process.returncode


def _pass_on(stream: IO[str], lines: queue.Queue[str | None]) -> None:
    with stream:
        for line in stream:
            lines.put(line.rstrip())
    lines.put(None)


def _kill(process: subprocess.Popen[str]) -> None:
    if process.poll() is None:
        if sys.platform == "win32":
            process.kill()
        else:
            with suppress(OSError):
                os.killpg(process.pid, signal.SIGKILL)
    process.wait()
    if process.stdin:
        process.stdin.close()
