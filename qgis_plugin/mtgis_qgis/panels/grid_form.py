"""The rows of the Model tab that show and change a model file's grid and background."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from qgis.PyQt.QtWidgets import QAbstractSpinBox, QDoubleSpinBox, QSizePolicy

from ..core.errors import PluginError
from .tab import Tab
from .widgets import Table

#: Each row's label, and for each of its boxes: key, unit, decimals, least value, and default.
_ROWS: dict[str, list[tuple[str, str, int, float, float]]] = {
    "Cells, north": [("north_m.count", "", 0, 1, 0), ("north_m.cell", " m", 1, 0.1, 0)],
    "Cells, east": [("east_m.count", "", 0, 1, 0), ("east_m.cell", " m", 1, 0.1, 0)],
    "Padding, north": [("north_m.padding", "", 0, 0, 0), ("north_m.growth", " ×", 2, 0.1, 1.2)],
    "Padding, east": [("east_m.padding", "", 0, 0, 0), ("east_m.growth", " ×", 2, 0.1, 1.2)],
    "Layers": [
        ("depth_m.count", "", 0, 1, 0),
        ("depth_m.first", " m", 1, 0.1, 0),
        ("depth_m.growth", " ×", 2, 0.1, 1.2),
    ],
    "Centre": [("centre.0", " E", 0, -1e8, 0), ("centre.1", " N", 0, -1e8, 0)],
    "Rotation": [("rotation_deg", "° from grid north", 1, -360, 0)],
}
_TIPS = {
    "count": "The number of cells",
    "cell": "The width of a cell",
    "padding": "The number of growing cells at each end",
    "growth": "Each cell is so many times the one before",
    "first": "The thickness of the top layer",
}


class GridForm:
    """A box is disabled where the file lists widths and has no rule."""

    def __init__(self, tab: Tab) -> None:
        self.boxes: dict[str, tuple[QDoubleSpinBox, float]] = {}
        self._shown: dict[str, float] = {}
        self._layers: list[dict[str, Any]] = []
        for label, row in _ROWS.items():
            for key, unit, decimals, least, default in row:
                box = QDoubleSpinBox(objectName=f"grid.{key}", suffix=unit, decimals=decimals)
                box.setRange(least, 1e8)
                box.setButtonSymbols(QAbstractSpinBox.ButtonSymbols.NoButtons)
                box.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
                box.setToolTip(_TIPS.get(key.rpartition(".")[2], ""))
                self.boxes[key] = box, default
            tab.row(label, *(self.boxes[key][0] for key, *_ in row))
        headings = ("Background from (m)", "Resistivity (Ω m)")
        self.background = Table("grid.background", headings, editable=True)
        self.background.setToolTip("Fill the empty row to add a layer; empty a row to remove it")
        tab.row("", self.background)

    def show(self, values: Mapping[str, Any]) -> None:
        """Show a model file's values."""
        self._shown = {}
        for key, (box, default) in self.boxes.items():
            name, _, part = key.partition(".")
            value = values.get("grid", {}).get(name, None if part else default)
            if name == "centre" and value:
                value = value[int(part)]
            elif part:
                fits = isinstance(value, dict) and ("first" in value) == (name == "depth_m")
                value = value.get(part, default) if fits else None
            box.setEnabled(value is not None)
            box.setValue(value or 0)
            if value is None:
                box.clear()
            else:
                self._shown[key] = box.value()
        layers = values.get("background", [])
        self._layers = layers if isinstance(layers, list) else [layers]
        self.background.show_rows([*self._texts(), ["", ""]])

    def _texts(self) -> list[list[str]]:
        return [
            [f"{row.get(key, 0):.10g}" for key in ("top_m", "resistivity")] for row in self._layers
        ]

    def changes(self) -> list[str]:
        """Return what the user has changed, as KEY=VALUE."""
        changed = [
            f"grid.{key}={self.boxes[key][0].value():.12g}"
            for key, shown in self._shown.items()
            if self.boxes[key][0].value() != shown
        ]
        rows = self.background.rows()
        if [row for row in rows if any(row)] != self._texts():
            # A layer keeps the keys that the table does not show, such as those of lamellae.
            layers = [
                {**layer, "top_m": _number(row[0]), "resistivity": _number(row[1])}
                for layer, row in zip([*self._layers, {}], rows)
                if any(row)
            ]
            layers.sort(key=lambda layer: layer["top_m"])
            tables = (
                ", ".join(f"{key} = {value:.12g}" for key, value in row.items()) for row in layers
            )
            changed.append(f"background=[{', '.join(f'{{{table}}}' for table in tables)}]")
        return changed


def _number(text: str) -> float:
    whole, comma, fraction = text.partition(",")
    try:  # 1,500 may be either of two numbers; any other comma is a decimal one
        return float(
            f"{whole}.{fraction}" if comma and (len(fraction) != 3 or whole == "0") else text
        )
    except ValueError:
        raise PluginError(f"the background needs plain numbers, not {text!r}") from None
