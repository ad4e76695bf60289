"""Run a command of mtgis in the first Python that can. These functions block."""

from __future__ import annotations

import json
import shutil
import tempfile
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from ..contract import COMMANDS, FOLDER, INSTALLED_BY_SETUP
from ..errors import CancelledError, PluginError, SetupError, log
from .process import Monitor, run_process
from .pythons import Python, candidates

Result = dict[str, Any]

_REMEDY = "Press 'Set up' in the mtgis panel, or choose Plugins > mtgis > Set up"
#: A cancelled command gets so many seconds to tidy up, or to write what it has.
_GRACE_S, _TO_END_EARLY_S = 3.0, 120.0
#: The choice among each list of candidates, as checking one takes a second or two.
_chosen: dict[tuple[Python, ...], tuple[Python, list[str]]] = {}


def run_command(arguments: Sequence[str], monitor: Monitor, outputs: Iterable[Path] = ()) -> Result:
    """Return a command's result, or raise its error in the library's words."""
    return _run(find_python(monitor), arguments, monitor, outputs)


def find_python(monitor: Monitor) -> Python:
    """Return the first candidate that passes ``mtgis doctor``."""
    pythons = tuple(candidates())
    if pythons not in _chosen:
        monitor.progress("Looking for Python", None)
        _chosen[pythons] = _first_fit(pythons, monitor)
    python, reasons = _chosen[pythons]
    for reason in reasons:
        monitor.message("warning", f"{python.origin} is used, because {reason}")
    return python


def _first_fit(pythons: Iterable[Python], monitor: Monitor) -> tuple[Python, list[str]]:
    """Return the choice, and why those before it were passed over."""
    reasons: list[str] = []
    for python in pythons:
        problem = problem_of(python, monitor)
        if problem is None:
            return python, reasons
        reasons.append(f"{python.origin} ({python.path}) will not do: {problem}")
    raise SetupError(f"mtgis needs some Python packages. {_REMEDY}. {'; '.join(reasons)}")


def forget_python() -> None:
    """Have the candidates checked again."""
    _chosen.clear()


def problem_of(python: Python, monitor: Monitor) -> str | None:
    """Return why an interpreter cannot run mtgis, or None if it can."""
    try:
        report = _run(python, ["doctor"], monitor, ())
    except CancelledError:
        raise
    except PluginError as error:
        return str(error)
    unfit = [p["name"] for p in report["packages"] if p["required"] and p["problem"]]
    return f"it has no usable {', '.join(unfit)}" if unfit else None


class _Transcript:
    """Sorts the lines of a run: JSON events, and whatever else Python or GDAL printed."""

    def __init__(self, monitor: Monitor) -> None:
        self.monitor = monitor
        self.last: dict[str, Result] = {}
        self.stray: list[str] = []

    def take(self, line: str) -> None:
        try:
            event = json.loads(line)
            kind = event["type"]
        except (ValueError, KeyError, TypeError):
            self.stray += [line] if line else []
            return
        self.last[kind] = event
        if kind == "progress":
            self.monitor.progress(event["task"], event["done"] / max(event["total"], 1))
        elif kind == "news":
            self.monitor.news(event)
        elif kind in ("note", "warning"):  # a skipped file has been a warning already
            self.monitor.message(kind, event["message"])


def _run(
    python: Python, arguments: Sequence[str], monitor: Monitor, outputs: Iterable[Path]
) -> Result:
    transcript, command_row = _Transcript(monitor), COMMANDS.get(" ".join(arguments[:2]), {})
    grace_s = _TO_END_EARLY_S if command_row.get("ends_early") else _GRACE_S
    with tempfile.TemporaryDirectory(prefix="mtgis-") as folder:
        job = Path(folder, "job.json")
        job.write_text(json.dumps(["--json", *arguments]), encoding="utf-8")
        command = [python.path, str(FOLDER / "lib/launch.py"), str(job)]
        try:
            status = run_process(command, python.environment, monitor, transcript.take, grace_s)
        except CancelledError:
            if not (command_row.get("ends_early") and "result" in transcript.last):
                raise
        finally:
            if "started" in transcript.last:
                _sweep(outputs, transcript.last["started"]["process"])
    if transcript.stray:
        log("\n".join(transcript.stray))
    if "result" in transcript.last:
        return transcript.last["result"]
    if (missing := transcript.last.get("error", {}).get("missing")) in INSTALLED_BY_SETUP:
        raise SetupError(
            f"this needs the package {missing}, which {python.origin} lacks. {_REMEDY}. To keep "
            f"that Python, run: {python.path} -m pip install {missing}"
        )
    if "error" in transcript.last:
        raise PluginError(transcript.last["error"]["message"])
    cause = transcript.stray[-1] if transcript.stray else f"it ended with the status {status}"
    if "started" in transcript.last:
        cause = f"mtgis stopped unexpectedly: {cause}. The Log Messages panel has the details"
    raise PluginError(cause)


def _sweep(outputs: Iterable[Path], process: int) -> None:
    """Remove the scratch folders of a process that was killed."""
    for folder in {folder for path in outputs for folder in (path, path.parent)}:
        for scratch in folder.glob(f".mtgis-{process}-*"):
            shutil.rmtree(scratch, ignore_errors=True)
