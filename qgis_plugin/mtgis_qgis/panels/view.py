"""The View tab: the sliders, and what else changes the picture without a new run."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from qgis.core import QgsMapLayer
from qgis.PyQt.QtCore import QSignalBlocker
from qgis.PyQt.QtWidgets import QCheckBox

from ..core.contract import LAYERS, MODELLED, maps_of, slice_label
from ..core.errors import PluginError
from ..core.project import view
from ..core.project.levels import datum_of
from ..core.project.sources import ARROWS, in_use, is_glyph, kind_of, layers_of, visible_layers
from ..core.project.tree import set_visible
from ..core.shared import captions, order
from .colours import ColourForm
from .editor import Editor
from .map_key import KeyDock
from .session import Session
from .station_tool import StationTool
from .tab import Tab, combo_box, fill, select
from .widgets import Stepper

#: The layers that lie on the stations and hide each other.
_GLYPHS = [
    name
    for name in (*maps_of("survey"), *maps_of("comparison"))
    if name not in ("stations", *ARROWS)
]
_SIZES = (0.25, 0.35, 0.5, 0.7, 0.85, 1.0, 1.2, 1.5, 2.0, 3.0, 4.0, 6.0)
_NO_LIMIT = 1e30
_ERRORS = (0.01, 0.02, 0.03, 0.05, 0.07, 0.1, 0.15, 0.2, 0.3, 0.5, 1.0, _NO_LIMIT)


def show_glyphs(session: Session, kind: str | None) -> None:
    """Tick one kind of glyph with its modelled twin, and untick the others."""
    for layer in in_use(session.project, layers_of(session.project, *_GLYPHS)):
        set_visible(
            session.project, [layer], _observed_kind(layer) in (kind, order.BENEATH.get(kind or ""))
        )


def _observed_kind(layer: QgsMapLayer) -> str:
    return kind_of(layer).removeprefix(MODELLED)


class ViewTab(Tab):
    """Its values live in the project's variables and layers, and it only mirrors them."""

    def __init__(self, session: Session, editor: Editor) -> None:
        super().__init__(session)
        self.section("Period and depth")
        self.period = self._stepper("period", "Period", partial(slice_label, "period"))
        self.depth = self._stepper("depth", "Depth", partial(slice_label, "depth"))
        self.remark = self.hint()

        self.section("Symbols")
        self.glyphs = combo_box({}, "view.glyphs")
        self.glyphs.activated.connect(
            session.guarded(lambda: show_glyphs(session, self.glyphs.currentData()))
        )
        self.row("Show", self.glyphs)
        self.arrows = QCheckBox("Arrows", objectName="view.arrows")
        self.arrows.clicked.connect(
            session.guarded(
                lambda: set_visible(self.project, self._arrows(), self.arrows.isChecked())
            )
        )
        conventions = {"wiese": "Wiese: from conductors", "parkinson": "Parkinson: to conductors"}
        self.convention = combo_box(conventions, "view.convention")
        self.convention.activated.connect(session.guarded(self._set_convention))
        self.form.addRow(self.arrows, self.convention)
        parts = {"real imag": "real and imaginary", "real": "real", "imag": "imaginary"}
        self.parts = combo_box(parts, "view.parts")
        self.parts.activated.connect(
            session.guarded(lambda: view.set_parts(self.project, self.parts.currentData().split()))
        )
        self.row(" ", self.parts)
        self.colours = ColourForm(self, self._coloured)
        self.size = self._stepper("scale", "Size", lambda factor: f"{100 * factor:g} %")
        self.error = self._stepper(
            "max_error", "Error up to", lambda limit: "any" if limit == _NO_LIMIT else f"{limit:g}"
        )
        self.error.setToolTip(
            "Hides tensors and rays with a larger relative error, and arrows with a larger "
            "absolute one"
        )
        self.spread = self.mirror(
            "view.spread",
            "Move crowded symbols apart",
            lambda: view.set_values(self.project, spread=None if self.spread.isChecked() else 0),
        )
        self.key = KeyDock(session)
        self.check("view.key", "Key beside the map", True).toggled.connect(self.key.set_wanted)
        self.tool = StationTool(session, editor)
        pick = self.button(
            "view.pick", "Click a station for its curves", self.tool.start, "mActionIdentify"
        )
        pick.setCheckable(True)
        self.tool.activated.connect(lambda: pick.setChecked(True))
        self.tool.deactivated.connect(lambda: pick.setChecked(False))
        self.row("", pick)
        session.changed.connect(session.guarded(self._mirror))

    def _stepper(self, variable: str, label: str, label_of: Callable[[float], str]) -> Stepper:
        stepper = Stepper(f"view.{variable}", label_of, "0.00001 s ")

        def move() -> None:
            value = stepper.values[stepper.slider.value()]
            view.set_values(self.project, **{variable: None if value == _NO_LIMIT else value})

        stepper.moved.connect(self.session.guarded(move))
        self.row(label, stepper)
        return stepper

    def _arrows(self) -> list[QgsMapLayer]:
        return in_use(self.project, layers_of(self.project, *ARROWS))

    def _coloured(self) -> list[QgsMapLayer]:
        """Return the symbols on the map; else the arrows, or else a model's slices."""
        shown = visible_layers(self.project)
        groups = (_GLYPHS, ARROWS, ["slices"])
        found = ([layer for layer in shown if kind_of(layer) in kinds] for kinds in groups)
        return next(filter(None, found), [])

    def _set_convention(self) -> None:
        fixed = view.set_convention(self.project, self.convention.currentData())
        self.project.setDirty(True)
        self.session.touch()
        for layer in fixed:
            raise PluginError(
                f"the symbols of '{layer.name()}' cannot be reversed: they are your own, or from "
                "an older mtgis. Map the survey again, and restore the layer's default style"
            )

    def _mirror(self) -> None:
        project, shown = self.project, visible_layers(self.project)
        glyphs = filter(is_glyph, project.mapLayers().values())
        layers = in_use(project, glyphs) + layers_of(project, "slices")
        deep = view.slices(shown, "depth") + view.layer_depths(shown)
        depths = sorted(set(deep or view.slices(layers, "depth") + view.layer_depths(layers)))
        self.period.show_values(view.slices(layers, "period"), view.value(project, "period"))
        self.depth.show_values(depths, view.value(project, "depth"))
        self.size.show_values(_SIZES, view.glyph_scale(project))
        self.error.show_values(_ERRORS, view.value(project, "max_error") or _NO_LIMIT)
        self.spread.setChecked(view.value(project, "spread") != 0)
        remark = f"Depths count {captions.level_label(datum_of(project))}."
        remark = remark if deep else "The depth moves stars and model slices, which are hidden."
        self.remark.setText(remark if depths or self.period.values else "Map a survey first.")

        kinds, ticked = (
            set(map(_observed_kind, layers)),
            set(map(_observed_kind, shown)) & {*_GLYPHS},
        )
        ticked -= {order.BENEATH.get(kind) for kind in ticked}
        choices = {"": "several" if len(ticked) > 1 else "none"}
        fill(self.glyphs, {**choices, **{k: LAYERS[k].title for k in _GLYPHS if k in kinds}})
        select(self.glyphs, ticked.pop() if len(ticked) == 1 else "")
        arrows = self._arrows()
        self.arrows.setChecked(any(layer in shown for layer in arrows))
        for widget in (self.arrows, self.convention, self.parts):
            widget.setEnabled(bool(arrows))
        with QSignalBlocker(self.convention):
            select(self.convention, view.convention(arrows[0]) if arrows else None)
        select(
            self.parts,
            " ".join(sorted(view.shown_parts(arrows[0]), reverse=True)) if arrows else "",
        )

    def shut_down(self) -> None:
        """Take the key and the tool out of the window."""
        self.tool.shut_down()
        self.session.iface.removeDockWidget(self.key)
        self.key.setParent(None)
        self.key.deleteLater()
