"""The controls above the editor's plots."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from qgis.core import QgsApplication
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import (
    QCheckBox,
    QLabel,
    QMenu,
    QSizePolicy,
    QSpinBox,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from ..core.editing.ledger import Ledger
from ..core.shared import Edit
from ..core.shared import edits as table
from .tab import combo_box, fill, select
from .widgets import add_bar

_PROPOSALS = {
    "masks": "Masks",
    "shifts": "Static shifts, from the neighbours",
    "known": "Static shifts, from known resistivities…",
    "import": "Add the rows of another table…",
}
_HINT = "Click, or drag a box, to mask. The wheel zooms."


class EditorBar(QWidget):
    """Each control runs the action of its name; one that changes only the picture runs ``look``."""

    def __init__(
        self, guarded: Callable[[Callable[[], Any]], Any], actions: Mapping[str, Callable[[], Any]]
    ) -> None:
        super().__init__()
        self._slots = {name: guarded(action) for name, action in actions.items()}
        self.previous = self._button("previous", "", "Previous station (←)", "mActionAtlasPrev")
        self.next = self._button("next", "", "Next station (→)", "mActionAtlasNext")
        self.station = combo_box({}, "editor.station")
        self.station.setToolTip("• marks a station with proposals, and ✕ a dropped one")
        self.station.activated.connect(self._slots["station"])
        self.undo = self._button("undo", "", "Undo (Ctrl+Z)", "mActionUndo")
        self.redo = self._button("redo", "", "Redo (Ctrl+Y)", "mActionRedo")
        self.shift = self._button("shift", "Shift", "Drag a resistivity curve; or hold Shift")
        self.drop = self._button("drop", "Drop", "Leave this station out of the survey")
        self.shift.setCheckable(True)
        self.drop.setCheckable(True)
        propose = QToolButton(objectName="editor.propose", text="Propose ")
        propose.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        propose.setMenu(QMenu(propose))
        for name, text in _PROPOSALS.items():
            action = propose.menu().addAction(text)
            action.setObjectName(f"editor.{name}")
            action.triggered.connect(self._slots[name])
        self.accept = self._button("accept", "Accept", "Accept this station's proposals")
        self.reject = self._button("reject", "Reject", "Reject this station's proposals")
        self.together = self._check("together", "All selected", False)
        self.together.setToolTip("Do the same to all stations that are selected on the map")

        self.azimuth = QSpinBox(objectName="editor.azimuth", prefix="x at ", suffix="°")
        self.azimuth.setRange(-180, 180)
        self.azimuth.setSingleStep(5)
        self.azimuth.setToolTip("The x axis from true north, for the curves and for new edits")
        self.azimuth.valueChanged.connect(self._slots["look"])
        self.diagonal = self._check("diagonal", "xx, yy", False)
        self.neighbours = self._check("neighbours", "Neighbours", True)
        self.summary = QLabel(objectName="editor.summary", textFormat=Qt.TextFormat.PlainText)
        self.summary.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        first = [self.previous, self.station, self.next, self.undo, self.redo, self.shift]
        first += [self.drop, propose, self.accept, self.reject, self.together, QWidget()]
        second = [self.azimuth, self.diagonal, self.neighbours, self.summary]
        add_bar(QVBoxLayout(self), first, second)
        self._titles: dict[str, str] = {}

    def _button(self, name: str, text: str, tip: str, icon: str = "") -> QToolButton:
        button = QToolButton(objectName=f"editor.{name}", text=text, toolTip=tip)
        if icon:
            button.setIcon(QgsApplication.getThemeIcon(f"/{icon}.svg"))
        button.clicked.connect(self._slots.get(name, self._slots["look"]))
        return button

    def _check(self, name: str, text: str, is_checked: bool) -> QCheckBox:
        box = QCheckBox(text, objectName=f"editor.{name}", checked=is_checked)
        box.clicked.connect(self._slots["look"])
        return box

    def button_for(self, event: Any) -> QToolButton | None:
        """Return the button that a key stands for."""
        keys, modifiers = Qt.Key, Qt.KeyboardModifier
        if event.modifiers() & modifiers.ControlModifier:
            again = self.redo if event.modifiers() & modifiers.ShiftModifier else self.undo
            return {keys.Key_Z: again, keys.Key_Y: self.redo}.get(event.key())
        steps = dict.fromkeys((keys.Key_Left, keys.Key_PageUp), self.previous)
        steps.update(dict.fromkeys((keys.Key_Right, keys.Key_PageDown), self.next))
        return steps.get(event.key())

    def mirror(
        self,
        names: Sequence[str],
        name: str,
        selected: int,
        ledger: Ledger,
        targets: Sequence[str],
        azimuth_deg: float,
    ) -> None:
        """Show the state of a station among all `names`, of which some are `selected`."""
        proposed = {edit.station for edit in ledger.edits if edit.is_proposal}
        gone = {edit.station for edit in ledger.edits if edit.action == table.DROP}
        titles = {each: each + " •" * (each in proposed) + " ✕" * (each in gone) for each in names}
        if titles != self._titles:
            self._titles = titles
            fill(self.station, titles)
        select(self.station, name)
        self.undo.setEnabled(bool(ledger.done))
        self.redo.setEnabled(bool(ledger.undone))
        self.drop.setChecked(name in gone)
        for button in (self.accept, self.reject):
            button.setEnabled(bool(proposed.intersection(targets)))
        self.together.setEnabled(selected > 1)
        self.together.setText(f"All {selected}" if selected > 1 else "All selected")
        words = ["dropped"] * (name in gone)
        for start, is_proposal in (("", False), ("proposed: ", True)):
            own = _in_words([edit for edit in ledger.of(name) if edit.is_proposal == is_proposal])
            words += [start + own] * bool(own)
        if azimuth_deg != self.azimuth.value():
            words.append(f"in its own axes, x at {azimuth_deg:g}°")
        self.summary.setText("  " + ("; ".join(words) or _HINT))
        self.summary.setToolTip(self.summary.text())


def _in_words(edits: Sequence[Edit]) -> str:
    shifts = [
        f"{edit.component.title()} × {edit.value:g}"
        + f" at {edit.azimuth_deg:g}°" * bool(edit.azimuth_deg)
        for edit in edits
        if edit.changes_level
    ]
    masks = [edit.component for edit in edits if edit.action == table.MASK]
    diagonal = masks.count("xx") + masks.count("yy")  # these may be out of sight
    text = f"{len(masks)} mask{'s' * (len(masks) > 1)}" + f" ({diagonal} on xx, yy)" * bool(
        diagonal
    )
    return ", ".join([text] * bool(masks) + shifts)
