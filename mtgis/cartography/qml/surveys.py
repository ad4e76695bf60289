"""The styles of the MT layers."""

from __future__ import annotations

from collections.abc import Iterator
from xml.etree.ElementTree import Element, SubElement

from .. import palette
from ..catalog import Axis, LayerType
from .parts import (
    WHITE,
    Rule,
    add_expressions,
    add_labels,
    add_order,
    add_rules,
    class_filters,
    fill,
    line,
    marker,
    symbol,
    symbol_layer,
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


def hollow_arrow(colour: str) -> Element:
    """It is wider than an observed arrow, and lies beneath it. A short one would be all head."""
    sizes = {"arrow_width": 1, "arrow_start_width": 1, "head_length": 2.8, "head_thickness": 1.3}
    outline = symbol("fill", fill(WHITE, colour, 0.18))
    shape = symbol_layer("ArrowLine", outline, is_curved=0, is_repeated=0, **sizes)
    keys = ("arrowWidth", "arrowStartWidth", "arrowHeadLength", "arrowHeadThickness")
    share = 'clamp(0.3, coalesce(try("magnitude"), 1) / 0.1, 1)'
    add_expressions(shape, {k: f"{v} * {share}" for k, v in zip(keys, sizes.values())})
    return symbol("line", shape)


def modelled_symbol(layer: LayerType, colour: str) -> Element:
    """Return a ring, or a dot at a ray's tip: the observed glyph shows through both."""
    if layer.geometry == "Polygon":
        return symbol("fill", fill(None, palette.INK, 0.85), fill(None, colour, 0.55))
    dot = marker("circle", 1, colour, palette.INK)
    return symbol("line", symbol_layer("MarkerLine", dot, placement="lastvertex"))


def category_symbol(layer: LayerType, category: palette.Category) -> Element:
    dashes = "dash" if category.dashed else "solid"
    if layer.geometry == "MultiPolygon":
        wedge = symbol("fill", fill(category.colour, category.colour, 0.15))
        wedge.set("alpha", "0.6")
        return wedge
    if layer.geometry == "Polygon":
        return symbol("fill", fill(None, WHITE, 0.65), fill(None, category.colour, 0.35, dashes))
    width = 0.18 if layer.name == "ellipse_errors" else 0.45
    return symbol("line", line(WHITE, width + 0.25), line(category.colour, width, dashes))


def rules(layer: LayerType) -> Iterator[Rule]:
    for value, category in layer.categories.items():
        test = f"\"{layer.colour_by}\" = '{value}'" if layer.colour_by else ""
        yield category.label, test, category_symbol(layer, category)
    if layer.categories:
        return
    if isinstance(layer.colours, palette.Scale):
        classes = zip(layer.colours.labels, layer.colours.colours)
        for (label, colour), test in zip(classes, class_filters(layer, layer.colours)):
            if layer.is_modelled:
                yield label, test, modelled_symbol(layer, colour)
            elif layer.geometry == "Polygon":
                yield label, test, symbol("fill", fill(colour, palette.INK, 0.2))
            elif layer.axis:
                yield label, test, symbol("line", line(palette.INK, 0.62), line(colour, 0.42))
            else:
                thick = symbol("line", line(palette.INK, 1.3), line(colour, 1))
                yield label, f'{test} AND NOT "poor_fit"', thick
        if layer.name == "conductance":
            yield "poor fit", '"poor_fit"', symbol("line", line(palette.NO_CLASS, 0.4, "dot"))
        if layer.signed:
            hollow = symbol("fill", fill(None, WHITE, 0.6), fill(None, palette.INK, 0.25, "dash"))
            drawn = modelled_symbol(layer, palette.NO_CLASS) if layer.is_modelled else hollow
            yield "a negative axis", '"negative"', drawn
        return
    for value, category in (layer.colours or {}).items():
        test = f"\"{layer.colour_by}\" = '{value}'"
        if layer.is_arrow:
            solid = arrow(category.colour, 0.45 if value == "real" else 0.35)
            yield (
                category.label,
                test,
                hollow_arrow(category.colour) if layer.is_modelled else solid,
            )
            continue
        error = f'coalesce("azimuth_error_deg", 0) {{}} {palette.UNCERTAIN_STRIKE_DEG}'
        firm = symbol("line", line(WHITE, 0.8), line(category.colour, 0.45))
        yield category.label, f"{test} AND {error.format('<=')}", firm
        label = f"{category.label}, error over {palette.UNCERTAIN_STRIKE_DEG}°"
        weak = symbol("line", line(category.colour, 0.3, "dot"))
        yield label, f"{test} AND {error.format('>')}", weak


def number(variable: str) -> str:
    """Return an expression for a variable that users type, perhaps with a decimal comma."""
    typed = f"try(to_real(replace(@{variable}, ',', '.')))"
    return f"coalesce({typed}, to_real(@{variable}_default))"


def resized(layer: LayerType, drawn: Element, parts: tuple[int, ...] = ()) -> Element:
    """Return a symbol that draws the glyph enlarged about its station; arrows perhaps reversed.

    The convention is a variable of the layer, not of the project, as the legend must change too.
    """
    factor = f"abs({number('mtgis_scale')})"
    if layer.is_arrow:
        factor += """ * if(nullif(@mtgis_arrows, '') <> try("convention"), -1, 1)"""
    centre = f"{'start_point' if layer.geometry == 'LineString' else 'centroid'}($geometry)"
    shifts = ", ".join(f"{axis}({centre}) * (1 - @k)" for axis in "xy")
    moved = f"with_variable('k', {factor}, affine_transform($geometry, {shifts}, 0, @k, @k))"
    # The sample in a legend has no station, and stays as it is.
    shape = f"""CASE WHEN {factor} <> 1 AND try("station") <> '' THEN {moved} ELSE $geometry END"""
    if parts:
        chosen = ", ".join(f"geometry_n(@whole, {part + 1})" for part in parts)
        picked = f"with_variable('whole', {shape}, collect_geometries({chosen}))"
        shape = f"""CASE WHEN try("station") <> '' THEN {picked} ELSE $geometry END"""
    kind = drawn.get("type", "")
    generator = symbol_layer(
        "GeometryGenerator", drawn, SymbolType=kind.title(), geometryModifier=shape
    )
    return symbol(kind, generator)


def slice_filter(layer: LayerType, axis: Axis) -> str:
    wanted = number(axis.variable)
    start, end = axis.range_columns
    error = "tipper_error" if layer.is_arrow else "relative_error"
    return (
        f'"{start}" <= {wanted} AND "{end}" > {wanted} AND '
        f'("{error}" IS NULL OR "{error}" <= {number("mtgis_max_error")})'
    )


def add_rule_renderer(root: Element, layer: LayerType) -> None:
    renderer = SubElement(root, "renderer-v2", type="RuleRenderer", symbollevels="0")
    top, axis, variables = SubElement(renderer, "rules", key="root"), layer.axis, {}
    if axis:
        title = layer.colours.title if isinstance(layer.colours, palette.Scale) else layer.title
        top = SubElement(top, "rule", key="slice", label=title, filter=slice_filter(layer, axis))
        top.set("description", f"Set the project variable {axis.variable}, in {axis.unit}")
        variables[f"{axis.variable}_default"] = "1" if axis.name == "period" else "1000"
    looks = {category.label: category for category in layer.categories.values()}
    parts = {label: category.parts for label, category in looks.items()}
    add_rules(
        renderer,
        top,
        (
            (name, test, resized(layer, drawn, parts.get(name, ())))
            for name, test, drawn in rules(layer)
        ),
    )
    for rule in top:
        if rule.get("label") in looks and not looks[rule.get("label", "")].shown:
            rule.set("checkstate", "0")
    variables |= {"mtgis_scale_default": "1", "mtgis_max_error_default": "1e30"}
    if layer.is_arrow:
        add_order(renderer, '"part"')  # "real" sorts last, and so lies on top
        variables["mtgis_arrows"] = ""
    properties = SubElement(SubElement(root, "customproperties"), "Option", type="Map")
    for name, texts in (("variableNames", variables), ("variableValues", variables.values())):
        values = SubElement(properties, "Option", name=name, type="StringList")
        values.extend(Element("Option", type="QString", value=text) for text in texts)


def add_caption(root: Element, axis: Axis, banded: bool) -> None:
    """Name the slice or band that shows, once, in the map's upper left corner."""

    def rounded(column: str) -> str:
        return f'round("{column}", max(0, 3 - floor(log10("{column}"))))'

    text = f"'{axis.name.title()} ' || {rounded(axis.column)}"
    if banded:
        text = f"'Band ' || {rounded('period_min_s')} || ' – ' || {rounded('period_max_s')}"
    settings = add_labels(root, f"{text} || ' {axis.unit}'", 11, True)
    line_mm = "12" if banded else "0" if axis.name == "period" else "6"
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
    placement.attrib |= {"offsetUnits": "MM", "yOffset": line_mm}
    placement.attrib |= {"geometryGeneratorEnabled": "1", "geometryGenerator": in_layer}
    placement.set("geometryGeneratorType", "PointGeometry")
    limit = {"limitNumLabels": "1", "maxNumLabels": "1"}
    SubElement(settings, "rendering", limit, drawLabels="1", obstacle="0")


def add_stations(root: Element) -> None:
    renderer = SubElement(root, "renderer-v2", type="singleSymbol")
    SubElement(renderer, "symbols").append(marker("circle", 1.3, palette.INK, WHITE))
    renderer[0][0].set("name", "0")
    settings = add_labels(root, "station", 7, False)
    # mtgis sets the distance to clear the glyphs; on the screen it stays within 1.2 to 12 mm.
    placement = SubElement(settings, "placement", placement="6", priority="5", dist="0")
    placement.set("distUnits", "RenderMetersInMapUnits")
    placement.set("distMapUnitScale", "3x:0,0,1,1.2,1,12")
    SubElement(settings, "rendering", drawLabels="1", obstacle="1")
