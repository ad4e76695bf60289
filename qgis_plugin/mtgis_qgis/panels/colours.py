"""The View tab's rows that choose the column and the range of the colours."""

from __future__ import annotations

import math
import re
from collections.abc import Callable

from qgis.core import QgsMapLayer, QgsRasterLayer
from qgis.PyQt.QtWidgets import QLineEdit, QToolButton

from ..core.contract import LAYERS
from ..core.errors import PluginError
from ..core.project import colours
from ..core.project.sources import facts_of, kind_of
from ..core.shared import palette, scales
from .tab import Tab, combo_box, fill, select


class ColourForm:
    """It acts on the layers that `shown` returns, and mirrors the first of them."""

    def __init__(self, tab: Tab, shown: Callable[[], list[QgsMapLayer]]) -> None:
        self.project, self._shown, guarded = tab.project, shown, tab.session.guarded
        self.column = combo_box({}, "view.colour")
        self.range = QLineEdit(objectName="view.range", placeholderText="as shown, or 1 1000")
        self.fit = QToolButton(objectName="view.hold", text="All")
        self.fit.setToolTip("Hold one range that suits all periods or depths")
        tab.row("Colour by", self.column)
        tab.row("Range", self.range, self.fit)
        self.column.activated.connect(guarded(self._choose_column))
        self.range.editingFinished.connect(guarded(self._choose_range))
        self.fit.clicked.connect(guarded(self._fit))
        tab.session.changed.connect(guarded(self._mirror))

    def _layers(self) -> list[QgsMapLayer]:
        return [
            each for each in self._shown() if facts_of(each) or isinstance(each, QgsRasterLayer)
        ]

    def _choose_column(self) -> None:
        column = self.column.currentData()
        layers = [each for each in self._layers() if hasattr(each, "fields")]
        able = [each for each in layers if not column or column in colours.columns_of(each)]
        colours.choose(self.project, able, column=column, range=None)

    def _choose_range(self) -> None:
        if not self.range.isModified():
            return
        self.range.setModified(False)
        words = re.split(r",?\s+(?:to\s+)?|;\s*", self.range.text().strip().replace("−", "-"))
        words = words[0].split(",") if len(words) == 1 else words
        try:
            ends = [float(word.replace(",", ".")) for word in words if word]
        except ValueError:
            ends = [math.nan]
        if ends and not (len(ends) == 2 and -math.inf < ends[0] < ends[1] < math.inf):
            raise PluginError("the range needs a low and a higher number, such as 1 1000")
        colours.choose(self.project, self._layers(), range=ends or None)

    def _fit(self) -> None:
        first = self._layers()[0]
        limits = colours.limits_of(first)
        if limits:
            quantity = scales.quantity_of(colours.choice_of(first)["column"], kind_of(first))
            breaks = scales.fitted_scale(quantity, limits).breaks
            colours.choose(self.project, self._layers(), range=[breaks[0], breaks[-1]])

    def _mirror(self) -> None:
        first = next(iter(self._layers()), None)
        choice = colours.choice_of(first) if first else {"column": "", "range": None}
        titles = {}
        if first is not None and hasattr(first, "fields"):
            if not isinstance(LAYERS[kind_of(first)].colours, palette.Scale):
                titles[""] = "its own colours"
            titles |= {name: scales.quantity_of(name).title for name in colours.columns_of(first)}
        if list(titles) != list(map(self.column.itemData, range(self.column.count()))):
            fill(self.column, titles)
        select(self.column, choice["column"])
        self.column.setEnabled(bool(titles))
        for widget in (self.range, self.fit):
            widget.setEnabled(bool(choice["column"]))
        if not self.range.isModified():
            self.range.setText(" ".join(f"{end:g}" for end in choice["range"] or ()))
