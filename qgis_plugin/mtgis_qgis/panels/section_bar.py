"""The controls above the Section panel's picture."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

from qgis.core import QgsApplication
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import QCheckBox, QComboBox, QLabel, QSizePolicy, QSpinBox, QToolButton

from .session import Session
from .tab import Tab, combo_box, select
from .widgets import add_bar

SECTION, CUT = "section", "cut"
_VIEWS = {
    "rho_xy": "TE: resistivity",
    "phase_xy": "TE: phase",
    "rho_yx": "TM: resistivity",
    "phase_yx": "TM: phase",
    CUT: "Cut of the 3D model",
    SECTION: "2D inversion",
}
_MODES = {"": "All modes", "te,tm": "TE and TM", "tm": "TM alone", "te,tipper": "TE and tipper"}
_BUTTONS = {
    "draw": ("", "Draw a line; or select any line on the map", "mActionCaptureLine"),
    "invert": ("Invert", "Invert the stations along the line", "mActionStart"),
    "stop": ("Stop", "End the inversion with its best model so far", "mActionStop"),
    "outline": ("Outline", "Outline a conductor, and add it to the 3D model", ""),
    "figure": ("Figure…", "Draw the section for a report", ""),
}
#: The flags that have a control here.
FIELDS = {
    "--width": "Within",
    "--strike": "Strike",
    "--error-floor": "Floor",
    "--static-shift": "Static shift",
    "--line": "line",
    "--modes": "TM alone",
}


class SectionBar(Tab):
    """Each button runs the action of its name; a change of any other control runs ``look``."""

    def __init__(self, session: Session, actions: Mapping[str, Callable[[], Any]]) -> None:
        super().__init__(session)
        self.buttons = {}
        for name, (text, tip, icon) in _BUTTONS.items():
            button = QToolButton(objectName=f"section.{name}", text=text, toolTip=tip)
            if icon:
                button.setIcon(QgsApplication.getThemeIcon(f"/{icon}.svg"))
            if icon and text:
                button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
            button.clicked.connect(session.guarded(actions[name]))
            self.buttons[name] = button
        self.buttons["outline"].setCheckable(True)
        self._look = session.guarded(actions["look"])
        self.view, self.modes = self._list("show", _VIEWS, 14), self._list("modes", _MODES, 8)
        self.modes.setToolTip("What the inversion fits")
        self.width_m = self._number("width", "Within ", " m", 0, 10**6, 0, "Within: auto")
        self.width_m.setSingleStep(500)
        self.width_m.setToolTip(
            "The stations' greatest distance; auto is 1/20 of the line's length"
        )
        self.strike = self._number("strike", "Strike ", "°", -1, 179, -1, "Strike: auto")
        self.strike.setToolTip("From true north; auto takes it from phase tensors and arrows")
        self.floor = self._number("floor", "Floor ", " %", 1, 50, 5)
        self.floor.setToolTip("The least error of an impedance")
        self.shift = self._check("shift", "Static shift", "Give each station free factors")
        self.start = self._check("start", "From the bodies", "Start from the Model tab's 3D model")
        self.summary = QLabel(objectName="section.summary", textFormat=Qt.TextFormat.PlainText)
        self.summary.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        draw, *others = self.buttons.values()
        numbers = [self.width_m, self.strike, self.floor, self.shift, self.start]
        add_bar(
            self.column,
            [draw, self.view, self.modes, *others, QLabel()],
            [*numbers, QLabel()],
            [self.summary],
        )

    def _list(self, name: str, choices: Mapping[str, str], letters: int) -> QComboBox:
        box = combo_box(choices)
        box.setMinimumContentsLength(letters)
        changed = box.currentIndexChanged
        self.bind(
            box, f"section.{name}", changed, box.currentData, lambda value: select(box, value)
        )
        changed.connect(self._look)
        return box

    def _number(
        self, name: str, prefix: str, unit: str, least: int, most: int, usual: int, auto: str = ""
    ) -> QSpinBox:
        box = QSpinBox(prefix=prefix, suffix=unit, minimum=least, maximum=most, value=usual)
        box.setSpecialValueText(auto)
        box.setKeyboardTracking(False)
        box.valueChanged.connect(self._look)
        return self.bind(box, f"section.{name}", box.valueChanged, box.value, box.setValue, usual)

    def _check(self, name: str, text: str, tip: str) -> QCheckBox:
        box = QCheckBox(text, toolTip=tip)
        return self.bind(box, f"section.{name}", box.toggled, box.isChecked, box.setChecked, False)

    @property
    def strike_deg(self) -> int | None:
        """The given strike."""
        return self.strike.value() if self.strike.value() >= 0 else None

    def values(self) -> dict[str, Any]:
        """Return the options of ``mtgis profile invert``."""
        return {
            "WIDTH": self.width_m.value() or None,
            "MODES": self.modes.currentData(),
            "STRIKE": self.strike_deg,
            "ERROR_FLOOR": self.floor.value() / 100,
            "STATIC_SHIFT": self.shift.isChecked(),
        }
