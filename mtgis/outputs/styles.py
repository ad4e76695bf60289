"""How written layers look: their QGIS styles, and each feature's colour."""

import operator
import re
from collections.abc import Iterable, Mapping
from functools import partial
from xml.etree import ElementTree

import numpy as np
import pandas
from numpy.typing import NDArray

from mtgis.base.arrays import Flags
from mtgis.cartography import palette
from mtgis.cartography.captions import strike_label
from mtgis.cartography.catalog import ALL_LAYERS, LayerType
from mtgis.cartography.keys import Key, Shown
from mtgis.cartography.looks import Look, Test
from mtgis.cartography.qml.rasters import classed_style
from mtgis.cartography.qml.styles import vector_style

_SIGNS = {
    "=": operator.eq,
    "<>": operator.ne,
    "<": operator.lt,
    ">": operator.gt,
    ">=": operator.ge,
}


def look_of(layer: LayerType, frame: pandas.DataFrame) -> Look:
    """Return how a layer is drawn. One that has lost a column of its look gets the plain one."""
    entry = dict(frame.attrs)
    needed = ["drawn_scale"] * layer.is_glyph + ["drawn_dx"] * entry.get("drawn", {}).get(
        "moved", 0
    )
    if not set(needed) <= set(frame.columns):
        entry["drawn"] = None
    if (entry.get("colours") or {}).get("column") not in (None, "", *frame.columns):
        entry["colours"] = None
    return Look.of(layer, entry)


def style_of(
    name: str, frame: pandas.DataFrame, columns: Mapping[str, str] | None = None
) -> str | None:
    """Return a layer's QML, or None if it has no style. `columns` renames its fields."""
    if name not in ALL_LAYERS:
        return None
    layer, first = ALL_LAYERS[name], frame.attrs.get("default_slice")
    variables = {f"{layer.axis.variable}_default": repr(first)} if layer.axis and first else {}
    text = ElementTree.tostring(vector_style(look_of(layer, frame), variables), encoding="unicode")
    quoted = r"(?<=&quot;)\w+(?=&quot;)|(?<=>\")\w+(?=\"<)"
    return re.sub(quoted, lambda word: columns.get(word[0], word[0]), text) if columns else text


def raster_style(scale: palette.Scale, band: int = 1) -> str:
    """Return the QML that shows one band of a raster in classes."""
    return ElementTree.tostring(classed_style(scale, band), encoding="unicode")


def passes(frame: pandas.DataFrame, tests: Iterable[Test]) -> Flags:
    """Return which features pass all tests. None passes a test of a column that is lacking."""
    result = np.ones(len(frame), bool)
    for test in tests:
        values = frame[test.column] if test.column in frame else pandas.Series(np.nan, frame.index)
        is_missing = values.isna().to_numpy()
        passed = is_missing
        if test.sign != "IS NULL":
            passed = _SIGNS[test.sign](values, test.value).to_numpy(bool) & ~is_missing
        result &= passed != test.is_negated
    return result


def class_colours(look: Look, frame: pandas.DataFrame) -> NDArray[np.str_]:
    """Return the colour of each feature's class."""
    if look.scale is None:
        return np.full(len(frame), palette.NO_CLASS)
    values = frame[look.column].to_numpy(float)
    colours = np.array(look.scale.colours)[np.digitize(values, look.scale.breaks)]
    return np.where(np.isnan(values), palette.NO_CLASS, colours)


def feature_colours(layer: LayerType, frame: pandas.DataFrame) -> NDArray[np.str_]:
    """Return one colour for each feature: that of its class, or else of its first mark."""
    look = look_of(layer, frame)
    if look.scale:
        has_class = np.any([passes(frame, mark.tests) for mark in look.marks if not mark.colour], 0)
        return np.where(has_class, class_colours(look, frame), palette.NO_CLASS)
    marks = [mark for mark in look.marks if mark.colour and mark.shape != "leader"]
    passed, colours = [passes(frame, mark.tests) for mark in marks], [mark.colour for mark in marks]
    return np.select(passed, np.array(colours, str), palette.NO_CLASS)


def explain_layers(
    key: Key, looks: Mapping[str, Look], frames: Mapping[str, pandas.DataFrame]
) -> None:
    """Add layers to a key, as far as these rows of theirs are on the map."""

    def has(name: str, tests: Iterable[Test]) -> bool:
        return bool((passes(frames[name], tests) & frames[name]["geometry"].notna()).any())

    strikes = frames.get("sp_strike", pandas.DataFrame())
    angles = strikes[["azimuth_deg", "azimuth_error_deg"]].iloc[0] if len(strikes) else None
    shown = [
        Shown(look, look.marks, partial(has, name))
        for name, look in looks.items()
        if len(frames[name])
    ]
    key.add_layers(shown, "" if angles is None else strike_label(*angles))
