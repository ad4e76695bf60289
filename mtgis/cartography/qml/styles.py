"""The whole style of each vector layer."""

from __future__ import annotations

from collections.abc import Mapping
from xml.etree.ElementTree import Element, SubElement

from ..catalog import COMPARISON_LAYERS, LAYERS, SP_LAYERS, Axis
from ..looks import Look
from .labels import IS_LEVELLED, add_caption, add_names, add_obstacles, add_reference
from .models import add_bodies, add_cells, add_grid
from .parts import Rule, add_order, add_rules, add_variables, number
from .self_potential import add_self_potential
from .symbols import rules_of

#: What the project's variables are while it has none. Those of period and depth come with a layer.
DEFAULTS = {
    "mtgis_scale_default": "1",
    "mtgis_max_error_default": "1e30",
    "mtgis_spread_default": "1",
    "mtgis_captions_default": "1",
}


def vector_style(look: Look, variables: Mapping[str, str] | None = None) -> Element:
    """Return a layer's style. `variables` become its own, such as the period to show first."""
    categories = "Symbology|Labeling|CustomProperties|LayerConfiguration|Rendering"
    root, layer = Element("qgis", version="3.22.16", styleCategories=categories), look.layer
    # QGIS would otherwise drop vertices of small symbols, which turns them.
    root.set("simplifyDrawingHints", "0")
    if layer.is_glyph:
        _add_symbols(root, look, variables or {})
    elif layer.name == "stations":
        add_rules(root, rules_of(look))
        add_names(root, look)
        add_variables(root, DEFAULTS)
    elif layer.name in SP_LAYERS and layer.geometry:
        add_self_potential(root, look)
    elif layer.name == "section_cells" and look.scale:
        add_cells(root, look, look.scale)
    elif layer.name == "section_line":
        add_rules(root, rules_of(look))
    elif look.scale:
        add_bodies(root, look, look.scale)
    elif layer.name == "model_grid":
        add_grid(root)
    if layer.name in LAYERS | COMPARISON_LAYERS:
        SubElement(root, "previewExpression").text = '"station"'
    return root


def _add_symbols(root: Element, look: Look, given: Mapping[str, str]) -> None:
    layer, rules, variables = look.layer, list(rules_of(look)), dict(DEFAULTS)
    if layer.is_arrow:
        rules.sort(key=lambda rule: not rule.label.startswith("real"))
        variables["mtgis_arrows"] = look.sizes.get("convention", "")
    if axis := layer.axis:
        title = look.scale.title if look.scale and not layer.is_arrow else layer.title
        if convention := variables.get("mtgis_arrows"):
            title += f" ({convention.capitalize()})"
        rules = [Rule(title, _slice_filter(axis, layer.is_arrow), None, rules)]
        variables[f"{axis.variable}_default"] = "1" if axis.name == "period" else "1000"
        variables |= {"mtgis_ground": ""} if axis.name == "depth" else {}
        add_caption(root, axis, layer.banded)
    renderer = add_rules(root, rules)
    if layer.is_arrow:
        add_order(renderer, '"part"')  # "real" sorts last, and so lies on top
        add_obstacles(root)
    if look.is_fitted and layer.geometry == "LineString" and not layer.is_modelled:
        add_reference(root, look)
    add_variables(root, {**variables, **given})


def _slice_filter(axis: Axis, is_arrow: bool) -> str:
    def holds(value: str) -> str:
        start, end = axis.range_columns
        return f'"{start}" <= {value} AND "{end}" > {value}'

    wanted, error = number(axis.variable), "tipper_error" if is_arrow else "relative_error"
    test = holds(wanted)
    if axis.name == "depth":
        ground = """coalesce(map_get(json_to_map(@mtgis_ground), "station"), 0)"""
        levelled = holds(f"{wanted} - {ground}")
        test = f"((NOT ({IS_LEVELLED}) AND {test}) OR ({IS_LEVELLED} AND {levelled}))"
    return f'{test} AND ("{error}" IS NULL OR "{error}" <= {number("mtgis_max_error")})'
