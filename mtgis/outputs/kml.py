"""KML for Google Earth: a folder for each layer, in which one period or depth shows at a time.

GDAL's KML drivers cannot write such folders, so the text is put together here.
"""

import re
from collections.abc import Mapping
from pathlib import Path
from xml.sax.saxutils import escape, quoteattr

import geopandas
import numpy as np
import pandas
import shapely

from mtgis.base.csv_table import write_table
from mtgis.base.files import file_stem
from mtgis.base.progress import Progress, tracked
from mtgis.base.staging import staged
from mtgis.cartography import palette
from mtgis.cartography.catalog import ALL_LAYERS, LayerType
from mtgis.geo.vectors import in_wgs84
from mtgis.outputs.styles import feature_colours

_RADIO = "<Style><ListStyle><listItemType>radioFolder</listItemType></ListStyle></Style>"
_LINE = r"<LineString><tessellate>1</tessellate><coordinates>\1</coordinates></LineString>"
_RING = r"<LinearRing><coordinates>\1</coordinates></LinearRing>"
#: From well-known text, once its pairs are spelt as in KML.
_GEOMETRY_RULES = (
    (r"^POINT\((.*)\)$", r"<Point><coordinates>\1</coordinates></Point>"),
    (
        r"^POLYGON\(\(([^()]*)\).*$",
        rf"<Polygon><outerBoundaryIs>{_RING}</outerBoundaryIs></Polygon>",
    ),
    (r"^MULTIPOLYGON\((.*)\)$", r"<MultiGeometry>\1</MultiGeometry>"),
    (
        r"(?<=[> ])\(\(([^()]*)\)\)",
        rf"<Polygon><outerBoundaryIs>{_RING}</outerBoundaryIs></Polygon>",
    ),
    (r"^MULTILINESTRING\((.*)\)$", r"<MultiGeometry>\1</MultiGeometry>"),
    (r"(?:^LINESTRING)?\(([^()]*)\)", _LINE),
)


def write_kml(
    layers: Mapping[str, geopandas.GeoDataFrame], path: Path, progress: Progress | None = None
) -> list[Path]:
    """Write one KML file, and a CSV file beside it for a layer without geometry."""
    written, schemas, folders, colours = [path], [], [], set()
    shown = [name for name in layers if ALL_LAYERS[name].geometry == "Polygon"][:1]
    with staged(path.parent) as scratch:
        for name in tracked(list(layers), "Writing", progress):
            layer = ALL_LAYERS[name]
            if layer.geometry is None:
                written.append(path.with_name(f"{path.stem}_{file_stem(name)}.csv"))
                write_table(layers[name], scratch / written[-1].name)
                continue
            frame = in_wgs84(layers[name])
            visible = name in ("stations", "induction_arrows", *shown) or len(layers) <= 2
            colours |= set(feature_colours(layer, frame))
            schemas.append(_schema(frame, name))
            folders.append(_folder(frame, layer, visible))
        document = [
            '<?xml version="1.0" encoding="UTF-8"?>',
            '<kml xmlns="http://www.opengis.net/kml/2.2"><Document>',
            f"<name>{_text(path.stem)}</name>",
            *(_style(colour, filled) for colour in sorted(colours) for filled in (False, True)),
            *schemas,
            *folders,
            "</Document></kml>\n",
        ]
        (scratch / path.name).write_text("\n".join(document), encoding="utf-8")
    return written


def _text(value: str) -> str:
    return escape(re.sub(r"[\x00-\x08\x0b-\x1f]", "\ufffd", value))


def _style(colour: str, filled: bool) -> str:
    def opaque(rgb: str) -> str:
        return f"<color>ff{rgb[5:7]}{rgb[3:5]}{rgb[1:3]}</color>"

    hollow = colour == palette.NO_CLASS
    outline = palette.INK if filled and not hollow else colour
    return (
        f'<Style id="{"fill" if filled else "line"}{colour[1:]}">'
        f"<LineStyle>{opaque(outline)}<width>{1 if filled else 2}</width></LineStyle>"
        f"<PolyStyle>{opaque(colour)}<fill>{int(filled and not hollow)}</fill></PolyStyle></Style>"
    )


def _schema(frame: geopandas.GeoDataFrame, name: str) -> str:
    kinds = {"f": "double", "i": "int", "b": "int"}
    fields = "".join(
        f'<SimpleField name={quoteattr(column)} type="{kinds.get(kind.kind, "string")}"/>'
        for column, kind in frame.dtypes.drop("geometry").items()
    )
    return f'<Schema name="{name}" id="{name}_fields">{fields}</Schema>'


def _folder(frame: geopandas.GeoDataFrame, layer: LayerType, visible: bool) -> str:
    def folder(name: str, shown: bool, content: str) -> str:
        return f"<Folder><name>{name}</name><visibility>{shown:d}</visibility>{content}</Folder>"

    if layer.axis is None or frame.empty:
        return folder(layer.name, visible, "\n".join(_placemarks(frame, layer, visible)))
    slices = []
    for value, part in frame.groupby(layer.axis.column):
        start, end = part[list(layer.axis.range_columns)].iloc[0]
        shown = visible and start <= (frame.attrs.get("default_slice") or 0) < end
        content = "\n".join(_placemarks(part, layer, bool(shown)))
        slices.append(folder(f"{layer.name} {layer.axis.label(value)}", bool(shown), content))
    return folder(layer.title, visible, _RADIO + "\n".join(slices))


def _placemarks(frame: geopandas.GeoDataFrame, layer: LayerType, shown: bool) -> pandas.Series:
    def strings(values: object) -> pandas.Series:
        return pandas.Series(np.asarray(values), index=frame.index, dtype=object).map(str)

    if frame.empty:
        return pandas.Series([], dtype=object)
    data = strings([""] * len(frame))
    for name, column in frame.drop(columns="geometry").items():
        text = strings(column.astype(int) if column.dtype == bool else column)
        text = text if column.dtype.kind in "fib" else text.map(_text)
        data += (f"<SimpleData name={quoteattr(name)}>" + text + "</SimpleData>").where(
            column.notna(), ""
        )
    geometry = strings(shapely.to_wkt(frame.geometry.to_numpy(), rounding_precision=8))
    for pattern, replacement in ((r"(\d) (?=[-\d])", r"\1,"), (", ", " "), (r"(?<=[A-Z]) ", "")):
        geometry = geometry.str.replace(pattern, replacement, regex=True)
    for pattern, replacement in _GEOMETRY_RULES:
        geometry = geometry.str.replace(pattern, replacement, regex=True)
    kind = "fill" if layer.geometry == "Polygon" and not layer.categories else "line"
    return (
        "<Placemark><name>"
        + strings(frame["station"]).map(_text)
        + f"</name><visibility>{int(shown)}</visibility><styleUrl>#{kind}"
        + strings(feature_colours(layer, frame)).str[1:]
        + f'</styleUrl><ExtendedData><SchemaData schemaUrl="#{layer.name}_fields">'
        + data
        + "</SchemaData></ExtendedData>"
        + geometry.where(frame.geometry.notna(), "")
        + "</Placemark>"
    )
