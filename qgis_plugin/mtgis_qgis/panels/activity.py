"""The foot of the dock: the running job, and the messages in plain view."""

from __future__ import annotations

import html

from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import (
    QHBoxLayout,
    QProgressBar,
    QPushButton,
    QTextBrowser,
    QVBoxLayout,
    QWidget,
)

from .session import Session

#: Each kind with its word and colour, the gravest first. The colours suit dark themes too.
_KINDS = {
    "error": ("Error", "#e03131"),
    "warning": ("Warning", "#d9730d"),
    "note": ("Note", "#808080"),
}


class Activity(QWidget):
    """Each part shows only while it has something to say."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.messages: list[tuple[str, str]] = []
        self.bar, self.list = QProgressBar(), QTextBrowser(objectName="messages", openLinks=False)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.stop = QPushButton("Cancel", objectName="cancel")
        line, column = QHBoxLayout(), QVBoxLayout(self)
        line.addWidget(self.bar)
        line.addWidget(self.stop)
        column.setContentsMargins(0, 0, 0, 0)
        column.addLayout(line)
        column.addWidget(self.list)
        self.stop.clicked.connect(session.guarded(session.jobs.cancel))
        session.jobs.stepped.connect(self._step)
        session.jobs.idle.connect(self._rest)
        session.said.connect(self._add)
        session.began.connect(self._clear)
        self._rest()
        self._clear()

    def _step(self, task: str, share: float | None) -> None:
        self.bar.setValue(round(100 * (share or 0)))
        self.bar.setFormat(task if share is None else f"{task}: %p %")
        self.bar.show()
        self.stop.show()

    def _rest(self) -> None:
        self.bar.hide()
        self.stop.hide()

    def _clear(self) -> None:
        self.messages = []
        self.list.hide()

    def _add(self, kind: str, text: str) -> None:
        if (kind, text) not in self.messages:
            self.messages.append((kind, text))
        paragraphs = [
            f'<p style="margin: 0 0 3px; white-space: pre-wrap"><b style="color: {colour}">'
            f"{word}:</b> {html.escape(text)}</p>"
            for wanted, (word, colour) in _KINDS.items()
            for kind, text in self.messages
            if kind == wanted
        ]
        self.list.setHtml("".join(paragraphs))
        trial = self.list.document().clone()
        trial.setTextWidth(self.width() - 10)
        wanted_height = trial.size().height() + 8
        self.list.setFixedHeight(round(min(wanted_height, 8 * self.fontMetrics().height())))
        self.list.show()
