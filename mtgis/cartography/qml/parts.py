"""The parts of a QML file: symbols, rules and labels."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from xml.etree.ElementTree import Element, SubElement

from .. import palette
from ..catalog import LayerType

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


def add_expressions(layer: Element, expressions: dict[str, str]) -> None:
    """Let expressions set some of a symbol layer's properties."""
    collection = SubElement(SubElement(layer, "data_defined_properties"), "Option", type="Map")
    SubElement(collection, "Option", name="type", type="QString", value="collection")
    properties = SubElement(collection, "Option", name="properties", type="Map")
    for key, expression in expressions.items():
        entry = SubElement(properties, "Option", name=key, type="Map")
        SubElement(entry, "Option", name="active", type="bool", value="true")
        SubElement(entry, "Option", name="expression", type="QString", value=expression)
        SubElement(entry, "Option", name="type", type="int", value="3")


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


def class_filters(layer: LayerType, scale: palette.Scale) -> Iterator[str]:
    for low, high in zip((None, *scale.breaks), (*scale.breaks, None)):
        bounds = [(">=", low), ("<", high)]
        tests = [f'"{layer.colour_by}" {sign} {edge:g}' for sign, edge in bounds if edge]
        yield " AND ".join(tests + ['NOT "negative"'] * layer.signed)


def add_rules(renderer: Element, parent: Element, drawn: Iterable[Rule]) -> None:
    symbols = SubElement(renderer, "symbols")
    for index, (label, test, element) in enumerate(drawn):
        SubElement(parent, "rule", key=f"class{index}", label=label, filter=test, symbol=str(index))
        element.set("name", str(index))
        symbols.append(element)


def add_order(renderer: Element, expression: str) -> None:
    renderer.set("enableorderby", "1")
    SubElement(SubElement(renderer, "orderby"), "orderByClause", asc="1").text = expression


def add_labels(root: Element, text: str, size: float, is_expression: bool) -> Element:
    root.set("labelsEnabled", "1")
    settings = SubElement(SubElement(root, "labeling", type="simple"), "settings")
    style = SubElement(settings, "text-style", fieldName=text, isExpression=f"{is_expression:d}")
    style.attrib |= {"fontSize": str(size), "fontSizeUnit": "Point", "fontWeight": "50"}
    style.attrib |= {"textColor": rgba(palette.INK), "textOpacity": "1", "allowHtml": "0"}
    buffer = {"bufferDraw": "1", "bufferSize": str(size / 14), "bufferSizeUnits": "MM"}
    SubElement(style, "text-buffer", buffer, bufferColor=rgba(WHITE), bufferOpacity="0.9")
    return settings


def add_plain_rules(root: Element, drawn: Iterable[Rule]) -> None:
    renderer = SubElement(root, "renderer-v2", type="RuleRenderer", symbollevels="0")
    add_rules(renderer, SubElement(renderer, "rules", key="root"), drawn)


def marker(shape: str, size: float, colour: str, outline: str, **more: object) -> Element:
    looks = {"color": rgba(colour), "outline_color": rgba(outline), "outline_width": 0.2}
    return symbol("marker", symbol_layer("SimpleMarker", name=shape, size=size, **looks, **more))
