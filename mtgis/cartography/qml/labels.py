"""The labels of the MT layers: the stations' names, and the caption and scales in the corner."""

from __future__ import annotations

import base64
from xml.etree.ElementTree import Element, SubElement

from ..catalog import Axis
from ..drawing import Drawing, Shape
from ..keys import ray_share, reference_arrow, reference_rays
from ..looks import Look
from ..numbers import plain
from ..page import ROOMY_MM
from ..palette import INK
from .parts import add_expressions, add_labels, number
from .symbols import SIZE, shifts

#: Whether the stars are at the level of a model's slice, and not at one depth below ground.
IS_LEVELLED = "coalesce(@mtgis_ground, '') <> ''"
_IS_WANTED = f"{number('mtgis_captions')} <> 0"
#: How far below the map's top each line of the corner is, in mm.
_LINES = {"period": 0, "depth": 5, "band": 10, "arrow": 16, "ray": 24}


def add_names(root: Element, look: Look) -> None:
    """Name the stations beside their symbols, or on them once they are large."""
    settings, room = add_labels(root, '"station"', 6.5), look.sizes.get("room")
    if not room:
        SubElement(settings, "placement", placement="6", priority="5", dist="2", distUnits="MM")
        SubElement(settings, "rendering", drawLabels="1", obstacle="1")
        return
    dx, dy = shifts(look)
    placement = SubElement(settings, "placement", placement="8", priority="5", dist="0.2")
    placement.attrib |= {"distUnits": "MM", "layerType": "PolygonGeometry"}
    size, mm = f"{room:.6g} * {SIZE}", f"@map_scale / {1000 * look.sizes['crs_unit_m']:.6g}"
    radius = f"if({size} >= {ROOMY_MM} * {mm}, {mm}, 0.52 * {size})"
    disc = f"buffer(translate($geometry, {dx}, {dy}), {radius}, 4)"
    _generate(placement, disc, "PolygonGeometry")
    rendering = SubElement(settings, "rendering", drawLabels="1", obstacle="1", obstacleType="2")
    rendering.attrib |= {"obstacleFactor": "2", "scaleVisibility": "1", "scaleMin": "0"}
    rendering.set("scaleMax", f"{look.sizes['names_scale']:.0f}")


def add_obstacles(root: Element) -> None:
    """Keep names off a layer's features. QGIS knows only their stored shapes for that."""
    settings = add_labels(root, "''", 6)
    SubElement(settings, "placement", placement="2")
    SubElement(settings, "rendering", drawLabels="0", obstacle="1", obstacleFactor="2")


def add_caption(root: Element, axis: Axis, banded: bool) -> None:
    """Name the slice or band that shows."""
    text = "'Period ' || {} || ' s'".format(_spoken('"period_s"'))
    if banded:
        ends = (_spoken(f'"period_{end}_s"') for end in ("min", "max"))
        text = "'Band ' || {} || ' – ' || {} || ' s'".format(*ends)
    elif axis.name == "depth":
        depth = f"""if({IS_LEVELLED}, {number(axis.variable)}, "depth_m")"""
        words = f"if(abs(@d) < 999.5, {_spoken('@d')} || ' m', {_spoken('@d / 1000')} || ' km')"
        level = f"if({IS_LEVELLED}, 'the model''s datum', 'ground')"
        text = f"'Depth ' || with_variable('d', {depth}, {words}) || ' below ' || {level}"
    _in_corner(add_labels(root, text, 10, _IS_WANTED), _LINES["band" if banded else axis.name])


def add_reference(root: Element, look: Look) -> None:
    """Draw an arrow or a ray of a known size, which follows the map's scale.

    A project keeps a style while its file is written anew. So only a feature whose own length
    agrees with the scale draws it, and an outdated scale never shows.
    """
    sizes = look.sizes
    if look.layer.is_arrow:
        magnitude, unit = reference_arrow(sizes), sizes["unit_length_m"]
        named = "title(coalesce(nullif(@mtgis_arrows, ''), \"convention\"))"
        text, length_m = f"'arrow of {plain(magnitude)} (' || {named} || ')'", magnitude * unit
        expected, outline = f'"magnitude" * {unit:.8g}', [0.2j, 13 + 0.2j, 13 + 0.8j, 15]
    else:
        sigma, full = reference_rays(sizes)[0], sizes["length_m"]
        text, length_m = f"'ray of {plain(sigma)} S/m'", ray_share(sizes, sigma) * full
        base = ray_share(sizes, 1)
        slope = ray_share(sizes, 10) - base
        share = f'{base:.8g} + {slope:.8g} * log10("sigma")'
        share = share if sizes["scale"] == "log" else f'{base:.8g} * "sigma"'
        expected, outline = f"({share}) * {full:.8g}", [0, 15 + 1.5j]
    drawn = f'length($geometry) * "drawn_scale" * {sizes["crs_unit_m"]:.8g}'
    settings = add_labels(root, text, 8, f"{_IS_WANTED} AND abs({drawn} / ({expected}) - 1) < 0.03")
    sample = Drawing(15, 3)
    sample.add(
        [Shape([*outline, *(z.conjugate() for z in outline[::-1])], None, fill=INK)], at=1.5j
    )
    background = SubElement(settings[0], "background", shapeDraw="1", shapeType="4")
    background.set("shapeSVGFile", f"base64:{base64.b64encode(sample.svg()).decode()}")
    background.attrib |= {"shapeSizeType": "1", "shapeSizeUnit": "RenderMetersInMapUnits"}
    background.attrib |= {"shapeOffsetY": "3.2", "shapeOffsetUnit": "MM", "shapeOpacity": "1"}
    line_mm, length = _LINES["arrow" if look.layer.is_arrow else "ray"], f"{length_m:.8g} * {SIZE}"
    _in_corner(settings, line_mm).set("quadOffset", "7")
    middle = f"max(500 * {length} / @map_scale, 18)"
    properties = {"ShapeSizeX": length, "OffsetXY": f"{middle} || ',{line_mm}'"}
    add_expressions(settings, properties, "dd_properties")


def _spoken(value: str) -> str:
    """As `numbers.spoken`."""
    three, two = (f"round(@v, {digits} - floor(log10(abs(@v) + 1e-30)))" for digits in (2, 1))
    return f"with_variable('v', {value}, if(abs({three} - @v) <= 1e-6 * abs(@v), {three}, {two}))"


def _in_corner(settings: Element, line_mm: float) -> Element:
    """Put one of a rule's labels into the map's upper left corner, and return its placement."""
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
    placement.attrib |= {"offsetUnits": "MM", "yOffset": str(line_mm)}
    _generate(placement, in_layer, "PointGeometry")
    limit = {"limitNumLabels": "1", "maxNumLabels": "1"}
    SubElement(settings, "rendering", limit, drawLabels="1", obstacle="0")
    return placement


def _generate(placement: Element, geometry: str, kind: str) -> None:
    placement.attrib |= {"geometryGeneratorEnabled": "1", "geometryGenerator": geometry}
    placement.set("geometryGeneratorType", kind)
