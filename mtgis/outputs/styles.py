"""How layers look: the QGIS styles of `styles/` fitted to the data, and each feature's colour."""

import re
from collections.abc import Mapping
from xml.etree import ElementTree

import geopandas
import numpy as np
from numpy.typing import NDArray

from mtgis.cartography import palette
from mtgis.cartography.catalog import ALL_LAYERS, LayerType
from mtgis.cartography.qml.rasters import classed_style
from mtgis.cartography.qml.styles import vector_style

#: From a station to its name, in glyph sizes.
_LABEL_DISTANCE = 0.42
#: The names show once the stations are so many metres apart on the screen or on paper.
_ROOM_FOR_NAMES = 0.009


def style_of(
    name: str, frame: geopandas.GeoDataFrame, columns: Mapping[str, str] | None = None
) -> str | None:
    """Return a layer's QML, or None if it has no style.

    The period or depth to show first goes in as a layer variable, and the glyph size places the
    stations' names. `columns` renames fields, for formats that shorten them.
    """
    if name not in ALL_LAYERS:
        return None
    text = ElementTree.tostring(vector_style(ALL_LAYERS[name]), encoding="unicode")
    if columns:
        quoted = r'(?<=")\w+(?=")|(?<=&quot;)\w+(?=&quot;)'
        text = re.sub(quoted, lambda word: columns.get(word[0], word[0]), text)
    root = ElementTree.fromstring(text)
    key, axis = frame.attrs.get("key", {}), ALL_LAYERS[name].axis
    if axis and frame.attrs.get("default_slice"):
        _set_variable(root, f"{axis.variable}_default", repr(frame.attrs["default_slice"]))
    if "size_m" in key:
        for placement in root.iterfind("labeling/settings/placement"):
            placement.set("dist", f"{_LABEL_DISTANCE * key['size_m']:.6g}")
        for rendering in root.iterfind("labeling/settings/rendering"):
            rendering.attrib |= {"scaleVisibility": "1", "scaleMin": "0"}
            rendering.set("scaleMax", f"{key['size_m'] / _ROOM_FOR_NAMES:.0f}")
    if convention := key.get("convention"):
        _set_variable(root, "mtgis_arrows", convention)
        for rule in root.iterfind("renderer-v2/rules/rule"):
            rule.set("label", f"{rule.get('label')} ({convention.capitalize()})")
    return ElementTree.tostring(root, encoding="unicode")


def _set_variable(style: ElementTree.Element, variable: str, value: str) -> None:
    names, values = (
        style.findall(f"customproperties/Option/Option[@name='variable{part}']/Option")
        for part in ("Names", "Values")
    )
    values[[name.get("value") for name in names].index(variable)].set("value", value)


def raster_style(scale: palette.Scale, band: int = 1) -> str:
    """Return the QML that shows one band of a raster in classes."""
    return ElementTree.tostring(classed_style(scale, band), encoding="unicode")


def feature_colours(layer: LayerType, frame: geopandas.GeoDataFrame) -> NDArray[np.str_]:
    """Return the colour that the layer's QGIS style gives each feature."""
    if layer.colours is None:
        return np.full(len(frame), palette.INK)
    if not layer.colour_by:
        return np.full(len(frame), next(iter(layer.categories.values())).colour)
    values = frame[layer.colour_by]
    if isinstance(layer.colours, palette.Scale):
        classes = np.digitize(values.to_numpy(float), layer.colours.breaks)
        unclassed = values.isna() | frame.get("negative", frame.get("poor_fit", False))
        return np.where(unclassed, palette.NO_CLASS, np.array(layer.colours.colours)[classes])
    colours = {value: category.colour for value, category in layer.colours.items()}
    return values.map(colours).fillna(palette.NO_CLASS).to_numpy(str)
