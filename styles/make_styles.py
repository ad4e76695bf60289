"""Write the QML files of this folder from the layer table and the palette: ``make styles``.

The files are in the dialect of QGIS 3.22, which later versions read too.
"""

from collections.abc import Iterator
from pathlib import Path
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from mtgis import palette
from mtgis.catalog import LAYERS, Axis, LayerType

WHITE = "#ffffff"

Rule = tuple[str, str, Element]  # label, filter, symbol


def rgba(colour: str, alpha: int = 255) -> str:
    return ",".join(str(part) for part in (*bytes.fromhex(colour[1:]), alpha))


def symbol_layer(kind: str, *children: Element, **properties: object) -> Element:
    layer = Element("layer", {"class": kind, "enabled": "1", "locked": "0", "pass": "0"})
    options = SubElement(layer, "Option", type="Map")
    for name, value in properties.items():
        SubElement(options, "Option", name=name, type="QString", value=str(value))
    layer.extend(children)
    return layer


def symbol(kind: str, *layers: Element) -> Element:
    element = Element("symbol", type=kind, name="@part", alpha="1", clip_to_extent="0")
    element.extend(layers)
    return element


def fill(colour: str | None, outline: str, width: float, dashes: str = "solid") -> Element:
    return symbol_layer(
        "SimpleFill",
        color=rgba(colour or WHITE),
        style="solid" if colour else "no",
        outline_color=rgba(outline),
        outline_width=width,
        outline_style=dashes,
        joinstyle="round",
    )


def line(colour: str, width: float, dashes: str = "solid") -> Element:
    return symbol_layer(
        "SimpleLine", line_color=rgba(colour), line_width=width, line_style=dashes, capstyle="flat"
    )


def arrow(colour: str, width: float) -> Element:
    head = symbol_layer(
        "ArrowLine",
        symbol("fill", fill(WHITE, WHITE, 0.3), fill(colour, colour, 0, "no")),
        arrow_width=width,
        arrow_start_width=width,
        head_length=2.2,
        head_thickness=0.85,
        is_curved=0,
        is_repeated=0,
    )
    return symbol("line", head)


def class_filters(layer: LayerType, scale: palette.Scale) -> Iterator[str]:
    for low, high in zip((None, *scale.breaks), (*scale.breaks, None), strict=True):
        bounds = [(">=", low), ("<", high)]
        tests = [f'"{layer.colour_by}" {sign} {edge:g}' for sign, edge in bounds if edge]
        yield " AND ".join(tests + ['NOT "negative"'] * layer.signed)


def rules(layer: LayerType) -> Iterator[Rule]:
    if isinstance(layer.colours, palette.Scale):
        classes = zip(layer.colours.labels, layer.colours.colours, strict=True)
        for (label, colour), test in zip(classes, class_filters(layer, layer.colours), strict=True):
            if layer.geometry == "Polygon":
                yield label, test, symbol("fill", fill(colour, palette.INK, 0.2))
            else:
                yield label, test, symbol("line", line(palette.INK, 0.62), line(colour, 0.42))
        if layer.signed:
            hollow = symbol("fill", fill(None, WHITE, 0.6), fill(None, palette.INK, 0.25, "dash"))
            yield "a negative axis", '"negative"', hollow
        return
    for value, category in (layer.colours or {}).items():
        test = f"\"{layer.colour_by}\" = '{value}'"
        if layer.name == "induction_arrows":
            yield category.label, test, arrow(category.colour, 0.45 if value == "real" else 0.35)
            continue
        error = f'coalesce("azimuth_error_deg", 0) {{}} {palette.UNCERTAIN_STRIKE_DEG}'
        firm = symbol("line", line(WHITE, 0.8), line(category.colour, 0.45))
        yield category.label, f"{test} AND {error.format('<=')}", firm
        label = f"{category.label}, error over {palette.UNCERTAIN_STRIKE_DEG}°"
        weak = symbol("line", line(category.colour, 0.3, "dot"))
        yield label, f"{test} AND {error.format('>')}", weak


def number(variable: str, otherwise: str) -> str:
    """Return an expression for a variable that users type, perhaps with a decimal comma."""
    return f"coalesce(try(to_real(replace(@{variable}, ',', '.'))), {otherwise})"


def slice_filter(layer: LayerType, axis: Axis) -> str:
    wanted = number(axis.variable, f"to_real(@{axis.variable}_default)")
    start, end = axis.range_columns
    error = "tipper_error" if layer.name == "induction_arrows" else "relative_error"
    return (
        f'"{start}" <= {wanted} AND "{end}" > {wanted} AND '
        f'("{error}" IS NULL OR "{error}" <= {number("mtgis_max_error", "1e30")})'
    )


def add_rule_renderer(root: Element, layer: LayerType, axis: Axis) -> None:
    renderer = SubElement(root, "renderer-v2", type="RuleRenderer", symbollevels="0")
    title = layer.colours.title if isinstance(layer.colours, palette.Scale) else layer.title
    top = SubElement(SubElement(renderer, "rules", key="root"), "rule", key="slice", label=title)
    top.set("filter", slice_filter(layer, axis))
    top.set("description", f"Set the project variable {axis.variable}, in {axis.unit}")
    symbols = SubElement(renderer, "symbols")
    for index, (label, test, drawn) in enumerate(rules(layer)):
        SubElement(top, "rule", key=f"class{index}", label=label, filter=test, symbol=str(index))
        drawn.set("name", str(index))
        symbols.append(drawn)
    if layer.name == "induction_arrows":  # "real" sorts last, and so lies on top
        renderer.set("enableorderby", "1")
        SubElement(SubElement(renderer, "orderby"), "orderByClause", asc="1").text = '"part"'
    properties = SubElement(SubElement(root, "customproperties"), "Option", type="Map")
    first = "1" if axis.name == "period" else "1000"
    for name, value in (("variableNames", f"{axis.variable}_default"), ("variableValues", first)):
        values = SubElement(properties, "Option", name=name, type="StringList")
        SubElement(values, "Option", type="QString", value=value)


def add_labels(root: Element, text: str, size: float, is_expression: bool) -> Element:
    root.set("labelsEnabled", "1")
    settings = SubElement(SubElement(root, "labeling", type="simple"), "settings")
    style = SubElement(settings, "text-style", fieldName=text, isExpression=f"{is_expression:d}")
    style.attrib |= {"fontSize": str(size), "fontSizeUnit": "Point", "fontWeight": "50"}
    style.attrib |= {"textColor": rgba(palette.INK), "textOpacity": "1", "allowHtml": "0"}
    buffer = {"bufferDraw": "1", "bufferSize": str(size / 14), "bufferSizeUnits": "MM"}
    SubElement(style, "text-buffer", buffer, bufferColor=rgba(WHITE), bufferOpacity="0.9")
    return settings


def add_caption(root: Element, axis: Axis) -> None:
    """Name the slice that shows, once, in the map's upper left corner."""
    value = f'"{axis.column}"'
    rounded = f"round({value}, max(0, 3 - floor(log10({value}))))"
    settings = add_labels(root, f"'{axis.name.title()} ' || {rounded} || ' {axis.unit}'", 11, True)
    inset = "0.01 * @map_extent_height"
    corner = f"make_point(x_min(@map_extent) + {inset}, y_max(@map_extent) - {inset})"
    # Expressions can transform only between CRSs with a code; else the layer's own corner serves.
    extent = "layer_property(@layer, 'extent')"
    in_layer = (
        f"CASE WHEN @map_crs_definition = layer_property(@layer, 'crs_definition') THEN {corner} "
        f"WHEN @map_crs LIKE 'E%' AND @layer_crs LIKE 'E%' "
        f"THEN transform({corner}, @map_crs, @layer_crs) "
        f"ELSE make_point(x_min({extent}), y_max({extent})) END"
    )
    placement = SubElement(settings, "placement", placement="1", quadOffset="8", priority="10")
    placement.attrib |= {"offsetUnits": "MM", "yOffset": "0" if axis.name == "period" else "6"}
    placement.attrib |= {"geometryGeneratorEnabled": "1", "geometryGenerator": in_layer}
    placement.set("geometryGeneratorType", "PointGeometry")
    limit = {"limitNumLabels": "1", "maxNumLabels": "1"}
    SubElement(settings, "rendering", limit, drawLabels="1", obstacle="0")


def add_stations(root: Element) -> None:
    dot = symbol_layer(
        "SimpleMarker",
        name="circle",
        size=1.3,
        color=rgba(palette.INK),
        outline_color=rgba(WHITE),
        outline_width=0.2,
    )
    renderer = SubElement(root, "renderer-v2", type="singleSymbol")
    SubElement(renderer, "symbols").append(symbol("marker", dot))
    renderer[0][0].set("name", "0")
    settings = add_labels(root, "station", 7, False)
    # mtgis sets the distance to clear the glyphs; on the screen it stays within 1.2 to 12 mm.
    placement = SubElement(settings, "placement", placement="6", priority="5", dist="0")
    placement.set("distUnits", "RenderMetersInMapUnits")
    placement.set("distMapUnitScale", "3x:0,0,1,1.2,1,12")
    SubElement(settings, "rendering", drawLabels="1", obstacle="1")


def qml(layer: LayerType) -> str:
    """Return the style of a layer."""
    categories = "Symbology|Labeling|CustomProperties|LayerConfiguration|Rendering"
    root = Element("qgis", version="3.22.16", styleCategories=categories)
    # QGIS would otherwise drop vertices of small glyphs, which turns them.
    root.set("simplifyDrawingHints", "0")
    if layer.axis:
        add_rule_renderer(root, layer, layer.axis)
        add_caption(root, layer.axis)
    elif layer.geometry:
        add_stations(root)
    SubElement(root, "previewExpression").text = '"station"'
    indent(root, " ")
    return tostring(root, encoding="unicode") + "\n"


if __name__ == "__main__":
    for name, layer_type in LAYERS.items():
        Path(__file__).with_name(f"{name}.qml").write_text(qml(layer_type), encoding="utf-8")
