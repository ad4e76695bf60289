"""The panel's work in the background: one job at a time, each as a QGIS task."""

from __future__ import annotations

import traceback
from collections import deque
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from qgis.core import QgsApplication, QgsProject, QgsTask
from qgis.PyQt.QtCore import QObject, pyqtSignal

from ..errors import CancelledError, PluginError, log
from ..project.release import Release
from ..shared import MtgisError
from .process import Monitor


class Job(NamedTuple):
    """`work` runs in a thread while the `outputs` are released; `done` then gets its result."""

    title: str
    work: Callable[[Monitor], Any]
    done: Callable[[Any], None]
    outputs: Sequence[Path] = ()


def as_plugin_error(error: Exception) -> PluginError:
    """Return an error that is fit to show. The traceback of an unforeseen one goes to the log."""
    if isinstance(error, PluginError):
        return error
    if isinstance(error, MtgisError):
        return PluginError(str(error))
    if isinstance(error, OSError) and error.filename:
        return PluginError(f"{Path(str(error.filename)).name}: {error.strerror}")
    log("".join(traceback.format_exception(type(error), error, error.__traceback__)))
    return PluginError(f"an unforeseen fault: {error}. The Log Messages panel has the details")


class _Task(QgsTask):
    stepped = pyqtSignal(str, object)
    said = pyqtSignal(str, str)
    news = pyqtSignal(object)

    def __init__(self, job: Job) -> None:
        # QGIS would announce a cancelled or failed task as complete. Silent is from QGIS 3.26.
        flags = QgsTask.Flag.CanCancel
        super().__init__(f"mtgis: {job.title}", flags | getattr(QgsTask.Flag, "Silent", flags))
        self.job, self.result = job, None
        self.error: PluginError | None = CancelledError()  # if it never starts

    def run(self) -> bool:
        try:
            self.result, self.error = self.job.work(_TaskMonitor(self)), None
        except Exception as error:  # noqa: BLE001 (it is shown in the main thread)
            self.error = as_plugin_error(error)
        return self.error is None


class _TaskMonitor(Monitor):
    def __init__(self, task: _Task) -> None:
        self.task = task

    def cancelled(self) -> bool:
        return bool(self.task.isCanceled())

    def progress(self, task: str, share: float | None) -> None:
        self.task.setProgress(100 * (share or 0))
        self.task.stepped.emit(task, share)

    def message(self, kind: str, text: str) -> None:
        self.task.said.emit(kind, text)

    def news(self, event: dict[str, Any]) -> None:
        self.task.news.emit(event)


class Jobs(QObject):
    """A queue of jobs. `stepped` gives a step's name and share, and `idle` follows the last."""

    stepped = pyqtSignal(str, object)
    said = pyqtSignal(str, str)
    news = pyqtSignal(object)
    failed = pyqtSignal(object)
    idle = pyqtSignal()

    def __init__(self, project: QgsProject) -> None:
        super().__init__()
        self.project = project
        self._waiting: deque[Job] = deque()
        self._running: tuple[_Task, Release] | None = None

    @property
    def is_busy(self) -> bool:
        """Whether any job is running or waiting."""
        return bool(self._running or self._waiting)

    def add(self, job: Job) -> None:
        """Start a job, after those before it."""
        self._waiting.append(job)
        self._next()

    def cancel(self) -> None:
        """Stop the running job, and drop the waiting ones."""
        self._waiting.clear()
        if self._running:
            self._running[0].cancel()

    def abandon(self) -> None:
        """Cancel, wait for the end, and ignore any result: the project or the plugin is closing."""
        self._waiting.clear()
        if self._running:
            (task, release), self._running = self._running, None
            task.cancel()
            task.waitForFinished(10_000)
            release.restore()
            self.idle.emit()

    def _next(self) -> None:
        while self._waiting and not self._running:
            job = self._waiting.popleft()
            try:
                self._start(job, Release(self.project, job.outputs))
            except PluginError as error:
                self.failed.emit(error)
        if not self._running:
            self.idle.emit()

    def _start(self, job: Job, release: Release) -> None:
        task = _Task(job)
        self._running = task, release
        task.stepped.connect(self.stepped)
        task.said.connect(self.said)
        task.news.connect(self.news)
        for ended in (task.taskCompleted, task.taskTerminated):
            ended.connect(lambda: self._finish(task))
        self.stepped.emit(job.title, None)
        QgsApplication.taskManager().addTask(task)

    def _finish(self, task: _Task) -> None:
        if not self._running or self._running[0] is not task:
            return
        release, self._running = self._running[1], None
        try:
            release.restore()
            if task.error:
                raise task.error
            task.job.done(task.result)
        except Exception as error:  # noqa: BLE001
            self._waiting.clear()  # they may build on this one
            self.failed.emit(as_plugin_error(error))
        self._next()
