"""Get work done in the main thread, which alone may touch the project."""

from __future__ import annotations

from collections.abc import Callable
from concurrent.futures import Future
from typing import TypeVar

from qgis.core import QgsApplication
from qgis.PyQt.QtCore import QObject, Qt, QThread, pyqtSignal, pyqtSlot

Result = TypeVar("Result")


class _Postbox(QObject):
    posted = pyqtSignal(object)

    def __init__(self) -> None:
        super().__init__()
        self.moveToThread(QgsApplication.instance().thread())
        self.posted.connect(self._deliver, Qt.ConnectionType.QueuedConnection)

    @pyqtSlot(object)
    def _deliver(self, call: Callable[[], None]) -> None:
        call()


_POSTBOX = _Postbox()


def is_main_thread() -> bool:
    """Return whether this is the application's own thread."""
    return bool(QThread.currentThread() == QgsApplication.instance().thread())


def in_main_thread(work: Callable[[], Result]) -> Future[Result]:
    """Do the work at once if this is the main thread, and else as soon as that is idle."""
    future: Future[Result] = Future()

    def call() -> None:
        try:
            future.set_result(work())
        except Exception as error:  # noqa: BLE001 (the future raises it again)
            future.set_exception(error)

    if is_main_thread():
        call()
    else:
        _POSTBOX.posted.emit(call)
    return future
