"""Messages, progress and results: as text for people, or as JSON lines for programs."""

import io
import json
import math
import sys
import time
import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from mtgis.errors import DataError, MtgisNotice, MtgisWarning, SkippedWarning, listed

#: Seconds between progress reports on a terminal or as JSON, and in a log.
_LIVE_INTERVAL, _LOG_INTERVAL = 0.1, 5.0


class Reporter:
    """Text goes to stderr, except for results. JSON lines all go to stdout."""

    def __init__(self, as_json: bool) -> None:
        self.as_json = as_json
        self.skipped: list[DataError] = []
        self._live = sys.stderr.isatty() and not as_json
        self._last_progress = time.monotonic()
        self._last_step = ("", 0)
        self._line_length = 0
        self._said: set[str] = set()
        if isinstance(sys.stdout, io.TextIOWrapper):
            sys.stdout.reconfigure(errors="backslashreplace")

    def capture_warnings(self) -> None:
        """Show warnings as messages. Call this inside `warnings.catch_warnings`."""

        def show(message: Warning | str, category: type[Warning], *_: Any, **__: Any) -> None:
            if str(message) in self._said:
                return
            self._said.add(str(message))
            if isinstance(message, SkippedWarning) and message.error:
                self.skipped.append(message.error)
                if not self.as_json:  # people get these once, in the last lines
                    return
            self.message("note" if issubclass(category, MtgisNotice) else "warning", str(message))

        warnings.simplefilter("ignore", DeprecationWarning)  # between our dependencies
        warnings.simplefilter("always", MtgisWarning)
        warnings.showwarning = show

    def message(self, kind: str, text: str, **details: Any) -> None:
        """Report a note, warning or error."""
        if self.as_json:
            self._emit(kind, message=text, **details)
        else:
            self._rewrite_line("")
            print(f"{kind}: {text}", file=sys.stderr)

    def progress(self, task: str, done: int, total: int) -> None:
        """Report progress, but not too often."""
        now = time.monotonic()
        interval = _LIVE_INTERVAL if self._live or self.as_json else _LOG_INTERVAL
        if now - self._last_progress < interval and not (self.as_json and done in (0, total)):
            return
        if (task, done) == self._last_step:
            return
        self._last_progress, self._last_step = now, (task, done)
        if self.as_json:
            self._emit("progress", task=task, done=done, total=total)
        elif self._live:
            self._rewrite_line(f"{task} [{'#' * (20 * done // max(total, 1)):<20}] {done}/{total}")
        else:
            print(f"{task}: {done} of {total}", file=sys.stderr)

    def news(self, **details: Any) -> None:
        """Report an interim result, which only a program can use."""
        if self.as_json:
            self._emit("news", **details)

    def result(self, text: str, **details: Any) -> None:
        """Report what a command produced."""
        if self.as_json:
            self._emit("result", text=text, **details)
        else:
            self._rewrite_line("")
            print(text, flush=True)

    def wrote(self, files: Sequence[Path]) -> None:
        """Report a result that is no more than its files."""
        self.result(f"Wrote {listed(files, 3)}", files=files)

    def finish(self, error: str | None = None, **details: Any) -> None:
        """End the run with what was skipped, and with the error that stopped it."""
        if self.skipped and not self.as_json:
            self.message("warning", f"{len(self.skipped)} skipped (--strict makes this an error):")
        for skipped in self.skipped:
            place = {"file": skipped.source, "line": skipped.line}
            self.message("skipped", str(skipped), **place)
        if error:
            self.message("error", error, **details)
        self._rewrite_line("")

    def _rewrite_line(self, text: str) -> None:
        if text or self._line_length:
            print(f"\r{'':<{self._line_length}}\r{text}", end="", file=sys.stderr, flush=True)
        self._line_length = len(text)

    def _emit(self, kind: str, **fields: Any) -> None:
        print(json.dumps(_plain({"type": kind, **fields}), default=str), flush=True)


def _plain(value: Any) -> Any:
    """Return the value with null for NaN, which JSON lacks."""
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_plain(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
