"""Write the QML files of this folder from the layer table and the palette: ``make styles``.

The files are in the dialect of QGIS 3.22, which later versions read too.
"""

from collections.abc import Iterable, Iterator
from pathlib import Path
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from mtgis import palette
from mtgis.catalog import LAYERS, MODEL_LAYERS, Axis, LayerType

WHITE = "#ffffff"
#: The fields of a body in QGIS's form: the title, and what the value must meet.
BODY_FIELDS = {
    "name": ("Name", ""),
    "top_m": ("Top (depth in m)", '"top_m" IS NOT NULL'),
    "bottom_m": ("Bottom (depth in m)", '"bottom_m" > "top_m"'),
    "resistivity": ("Resistivity (Ω m)", '"resistivity" > 0'),
    "priority": ("Priority (higher is embedded later)", ""),
    "lamella_resistivity": ("Lamellae: resistivity (Ω m)", ""),
    "lamella_azimuth_deg": ("Lamellae: azimuth (° from true north)", ""),
    "lamella_width_m": ("Lamellae: width (m)", ""),
    "lamella_spacing_m": ("Lamellae: centre to centre (m)", ""),
    "dip_deg": ("Dip (°; empty is upright)", ""),
    "dip_azimuth_deg": ("Dips towards (° from true north)", ""),
    "width_m": ("Width on the map (m)", '"width_m" > 0'),
}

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


def add_rules(renderer: Element, parent: Element, drawn: Iterable[Rule]) -> None:
    symbols = SubElement(renderer, "symbols")
    for index, (label, test, element) in enumerate(drawn):
        SubElement(parent, "rule", key=f"class{index}", label=label, filter=test, symbol=str(index))
        element.set("name", str(index))
        symbols.append(element)


def add_order(renderer: Element, expression: str) -> None:
    renderer.set("enableorderby", "1")
    SubElement(SubElement(renderer, "orderby"), "orderByClause", asc="1").text = expression


def add_rule_renderer(root: Element, layer: LayerType, axis: Axis) -> None:
    renderer = SubElement(root, "renderer-v2", type="RuleRenderer", symbollevels="0")
    title = layer.colours.title if isinstance(layer.colours, palette.Scale) else layer.title
    top = SubElement(SubElement(renderer, "rules", key="root"), "rule", key="slice", label=title)
    top.set("filter", slice_filter(layer, axis))
    top.set("description", f"Set the project variable {axis.variable}, in {axis.unit}")
    add_rules(renderer, top, rules(layer))
    if layer.name == "induction_arrows":
        add_order(renderer, '"part"')  # "real" sorts last, and so lies on top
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


def add_plain_rules(root: Element, drawn: Iterable[Rule]) -> None:
    renderer = SubElement(root, "renderer-v2", type="RuleRenderer", symbollevels="0")
    add_rules(renderer, SubElement(renderer, "rules", key="root"), drawn)


def add_bodies(root: Element, layer: LayerType, scale: palette.Scale) -> None:
    """Translucent, so that the geology shows through, and in the order of embedding."""

    def drawn(colour: str, dashes: str = "solid") -> Element:
        if layer.name == "faults":
            return symbol("line", line(palette.INK, 1.3, dashes), line(colour, 0.9, dashes))
        element = symbol("fill", fill(colour, palette.INK, 0.4, dashes))
        element.set("alpha", "0.65")
        return element

    classes = zip(scale.labels, class_filters(layer, scale), map(drawn, scale.colours), strict=True)
    add_plain_rules(
        root, [*classes, ("no resistivity yet", "ELSE", drawn(palette.NO_CLASS, "dash"))]
    )
    add_order(root[0], 'coalesce("priority", 0)')
    text = """concat("name", '\n' || "top_m" || ' – ' || "bottom_m" || ' m')"""
    if layer.name == "bodies":
        text = f"""concat({text}, '\\nlamellae at ' || "lamella_azimuth_deg" || '°')"""
    settings = add_labels(root, text, 8, True)
    SubElement(settings, "placement", placement="2" if layer.name == "faults" else "4", dist="1")
    settings[-1].set("placementFlags", "10")  # above a line, not on it
    SubElement(settings, "rendering", drawLabels="1")
    root.set("styleCategories", root.get("styleCategories", "") + "|Fields")
    aliases, constraints = SubElement(root, "aliases"), SubElement(root, "constraints")
    expressions = SubElement(root, "constraintExpressions")
    for field, (alias, condition) in BODY_FIELDS.items():
        SubElement(aliases, "alias", field=field, name=alias)
        if condition:  # 4 is an expression, and the strength 2 warns without forbidding
            SubElement(constraints, "constraint", field=field, constraints="4", exp_strength="2")
            SubElement(expressions, "constraint", field=field, exp=condition, desc=condition)


def add_grid(root: Element) -> None:
    border, inner = (symbol("line", line(palette.INK, width)) for width in (0.5, 0.08))
    add_plain_rules(root, [("border", '"border"', border), ("cells", "ELSE", inner)])


def vector_style(layer: LayerType) -> Element:
    categories = "Symbology|Labeling|CustomProperties|LayerConfiguration|Rendering"
    root = Element("qgis", version="3.22.16", styleCategories=categories)
    # QGIS would otherwise drop vertices of small glyphs, which turns them.
    root.set("simplifyDrawingHints", "0")
    if layer.axis:
        add_rule_renderer(root, layer, layer.axis)
        add_caption(root, layer.axis)
    elif isinstance(layer.colours, palette.Scale):
        add_bodies(root, layer, layer.colours)
    elif layer.name == "model_grid":
        add_grid(root)
    elif layer.geometry:
        add_stations(root)
    title = "station" if layer.name in LAYERS else "name" if layer.colours else "position_m"
    SubElement(root, "previewExpression").text = f'"{title}"'
    return root


def raster_style(scale: palette.Scale) -> Element:
    root = Element("qgis", version="3.22.16", styleCategories="Symbology")
    renderer = SubElement(SubElement(root, "pipe"), "rasterrenderer", type="singlebandpseudocolor")
    renderer.attrib |= {"band": "1", "opacity": "0.75", "alphaBand": "-1"}
    shader = SubElement(SubElement(renderer, "rastershader"), "colorrampshader")
    shader.attrib |= {"colorRampType": "DISCRETE", "classificationMode": "2", "clip": "0"}
    # A QGIS class includes its upper limit; ours include the lower.
    limits = [*(f"{limit * (1 - 1e-6):.8g}" for limit in scale.breaks), "inf"]
    for limit, label, colour in zip(limits, scale.labels, scale.colours, strict=True):
        SubElement(shader, "item", value=limit, label=label, color=colour, alpha="255")
    return root


def all_styles() -> dict[str, str]:
    """Return the text of each file."""
    roots = {name: vector_style(layer) for name, layer in (LAYERS | MODEL_LAYERS).items()}
    roots["resistivity_raster"] = raster_style(palette.RESISTIVITY)
    roots["conductance_raster"] = raster_style(palette.CONDUCTANCE)
    for root in roots.values():
        indent(root, " ")
    return {f"{name}.qml": tostring(root, "unicode") + "\n" for name, root in roots.items()}


if __name__ == "__main__":
    for name, text in all_styles().items():
        Path(__file__).with_name(name).write_text(text, encoding="utf-8")
