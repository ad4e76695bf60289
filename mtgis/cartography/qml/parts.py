"""The parts of a QML file: symbols, rules and labels."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple
from xml.etree.ElementTree import Element, SubElement

from .. import palette
from ..looks import Test
from ..palette import WHITE


class Rule(NamedTuple):
    """A rule of a renderer, with a symbol or with rules of its own."""

    label: str
    test: str
    symbol: Element | None
    children: Sequence[Rule] = ()
    is_ticked: bool = True


def condition(tests: Iterable[Test]) -> str:
    """Return the expression that features pass if they pass all tests."""

    def spelt(test: Test) -> str:
        value = f"'{test.value}'" if isinstance(test.value, str) else f"{test.value:.10g}"
        text = f'"{test.column}"' + (f" {test.sign} {value}" if test.value is not True else "")
        if test.sign == "IS NULL":
            return f"{text} IS {'NOT ' * test.is_negated}NULL"
        if not test.is_negated:
            return text
        return f"NOT {text}" if test.value is True else f'("{test.column}" IS NULL OR NOT {text})'

    return " AND ".join(map(spelt, tests))


def number(variable: str) -> str:
    """Return an expression for a variable that users type, perhaps with a decimal comma."""
    typed = f"try(to_real(replace(@{variable}, ',', '.')))"
    return f"coalesce({typed}, to_real(@{variable}_default))"


def add_variables(parent: Element, variables: Mapping[str, str]) -> Element:
    """Give a layer or a layout's item its variables, and return all its properties."""
    properties = SubElement(SubElement(parent, "customproperties"), "Option", type="Map")
    for name, texts in (("variableNames", variables), ("variableValues", variables.values())):
        values = SubElement(properties, "Option", name=name, type="StringList")
        values.extend(Element("Option", type="QString", value=text) for text in texts)
    return properties


def rgba(colour: str, alpha: int = 255) -> str:
    return ",".join(str(part) for part in (*bytes.fromhex(colour[1:]), alpha))


def symbol_layer(kind: str, *children: Element, **properties: object) -> Element:
    layer = Element("layer", {"class": kind, "enabled": "1", "locked": "0", "pass": "0"})
    options = SubElement(layer, "Option", type="Map")
    for name, value in properties.items():
        SubElement(options, "Option", name=name, type="QString", value=str(value))
    layer.extend(children)
    return layer


def add_expressions(
    owner: Element, expressions: Mapping[str, str], tag: str = "data_defined_properties"
) -> None:
    """Let expressions set some properties of a symbol layer, a label or a layout's item."""
    collection = SubElement(SubElement(owner, tag), "Option", type="Map")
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


def add_rules(root: Element, rules: Iterable[Rule]) -> Element:
    """Give a style its renderer, and return that."""
    renderer = SubElement(root, "renderer-v2", type="RuleRenderer", symbollevels="0")
    top, symbols = SubElement(renderer, "rules", key="root"), SubElement(renderer, "symbols")

    def add(parent: Element, rule: Rule, key: str) -> None:
        element = SubElement(parent, "rule", key=key, label=rule.label, filter=rule.test)
        if not rule.is_ticked:
            element.set("checkstate", "0")
        if rule.symbol is not None:
            for each, name in ((element, "symbol"), (rule.symbol, "name")):
                each.set(name, str(len(symbols)))
            symbols.append(rule.symbol)
        for index, child in enumerate(rule.children):
            add(element, child, f"{key}.{index}")

    for index, rule in enumerate(rules):
        add(top, rule, f"rule{index}")
    return renderer


def add_order(renderer: Element, expression: str) -> None:
    renderer.set("enableorderby", "1")
    SubElement(SubElement(renderer, "orderby"), "orderByClause", asc="1").text = expression


def add_labels(root: Element, text: str, size: float, test: str = "") -> Element:
    """Add a rule of labels, whose `text` is an expression, and return its settings."""
    root.set("labelsEnabled", "1")
    rules = root.find("labeling/rules")
    if rules is None:
        rules = SubElement(SubElement(root, "labeling", type="rule-based"), "rules", key="labels")
    settings = SubElement(
        SubElement(rules, "rule", key=f"label{len(rules)}", filter=test), "settings"
    )
    style = SubElement(settings, "text-style", fieldName=text, isExpression="1")
    style.attrib |= {"fontSize": str(size), "fontSizeUnit": "Point", "fontWeight": "50"}
    style.attrib |= {"textColor": rgba(palette.INK), "textOpacity": "1", "allowHtml": "0"}
    buffer = {"bufferDraw": "1", "bufferSize": f"{size / 14:.2f}", "bufferSizeUnits": "MM"}
    SubElement(style, "text-buffer", buffer, bufferColor=rgba(WHITE), bufferOpacity="0.9")
    return settings


def marker(shape: str, size: float, colour: str, outline: str, **more: object) -> Element:
    looks = {"color": rgba(colour), "outline_color": rgba(outline), "outline_width": 0.12}
    return symbol("marker", symbol_layer("SimpleMarker", name=shape, size=size, **looks, **more))


def generated(drawn: Element, geometry: str) -> Element:
    """Return a symbol layer that draws a symbol on the geometry of an expression."""
    kind = drawn.get("type", "").title()
    return symbol_layer("GeometryGenerator", drawn, SymbolType=kind, geometryModifier=geometry)
