"""A print layout of QGIS's own items, so that it can be edited, and opens without the plugin."""

from __future__ import annotations

import base64
import math
import uuid
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple
from xml.etree.ElementTree import Element, SubElement

from .drawing import Drawing, Shape, Text, wrapped
from .keys import Key
from .numbers import degree_step, round_below
from .page import BORDER, FOOT, KEY_GAP, KEY_WIDTH, Frame, Plan, plan_page
from .palette import INK, WHITE
from .project import Crs, MapLayer, edges_of
from .qml.parts import add_expressions, add_variables, fill, line, rgba, symbol

#: The property by which the picture of a key names its map.
KEY_OF = "mtgis/key_of"
_A4, _MARGIN, _PAGE_GAP = (210.0, 297.0), 12.0, 10.0
_HEADING, _CAPTION = 7.0, 10.0
_KINDS = {"page": 65638, "map": 65639, "picture": 65640, "label": 65641, "legend": 65642}
_KINDS["scale bar"] = 65646
_WGS84 = (
    'GEOGCS["WGS 84",DATUM["WGS_1984",SPHEROID["WGS 84",6378137,298.257223563]],'
    'PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433],AUTHORITY["EPSG","4326"]]'
)


class Ground(NamedTuple):
    """What a layout's maps show, with the metres of one unit and the latitude in their middle.

    `nominal_m` is what the CRS calls its unit, by which QGIS states a scale; 0 for degrees.
    """

    crs: Crs
    frame: Frame
    unit_m: float
    latitude: float
    nominal_m: float


class Page(NamedTuple):
    """One map.

    Attributes
    ----------
    variables, styles
        Its own values, such as the period, and its own styles of some layers, by their ids.
    key
        Returns its key for the mm that a metre has on the map.
    """

    heading: str
    variables: Mapping[str, str]
    styles: Mapping[str, Element]
    key: Callable[[float], Key]


def print_layout(
    name: str,
    ground: Ground,
    layers: Sequence[MapLayer],
    pages: Sequence[Page],
    caption: str,
    legend: Sequence[MapLayer] = (),
    legend_rows: int = 0,
) -> Element:
    """Return a layout on A4, upright or on its side, whichever gives the larger map.

    The layers of the `legend` are those that the keys do not explain.
    """
    frame, usual = ground.frame, 170 / ground.frame.width / ground.unit_m
    heights = max((page.key(usual).heights for page in pages[:: len(pages) // 4 + 1]), key=sum)
    legend_mm = [4.2 * min(legend_rows, 24) + 2] * bool(legend)
    plans = {
        paper: plan_page(
            frame,
            heights + legend_mm,
            (paper[0] - 2 * _MARGIN, paper[1] - 2 * _MARGIN - _HEADING - _CAPTION),
        )
        for paper in (_A4, _A4[::-1])
    }
    paper = max(plans, key=lambda paper: plans[paper].width * (1.1 if paper == _A4 else 1))
    root = Element("Layout", name=name, units="mm", printResolution="300")
    sheets = SubElement(root, "PageCollection")
    sheets.append(symbol("fill", fill(WHITE, WHITE, 0, "no")))
    for number, page in enumerate(pages):
        sheet = _Sheet(root, number, paper, plans[paper], ground)
        sheet.item("page", "page", 0, paper, sheets).append(
            symbol("fill", fill(WHITE, WHITE, 0, "no"))
        )
        sheet.fill(page, layers, caption, legend, legend_mm)
    return root


def embedded(drawing: Drawing) -> str:
    """Return a drawing as the path of a picture."""
    return f"base64:{base64.b64encode(drawing.svg()).decode()}"


def key_size_rules(drawing: Drawing, map_id: str, scale: float) -> tuple[str, str]:
    """Return a key's width and height, so that its samples stay true if the map leaves `scale`."""
    growth = f"{scale!r} / map_get(item_variables('{map_id}'), 'map_scale')"
    return f"{drawing.width} * {growth}", f"{drawing.height} * {growth}"


def _font(parent: Element, tag: str, points: float, bold: bool = False) -> None:
    SubElement(
        parent, tag, description=f"Arial,{points},-1,5,{75 if bold else 50},0,0,0,0,0", style=""
    )


def _text_style(parent: Element, points: float) -> None:
    style = SubElement(
        parent, "text-style", fontFamily="Arial", fontSize=str(points), fontWeight="50"
    )
    style.attrib |= {"fontSizeUnit": "Point", "textColor": rgba(INK), "textOpacity": "1"}


class _Sheet:
    def __init__(
        self, root: Element, number: int, paper: Sequence[float], plan: Plan, ground: Ground
    ) -> None:
        self.root, self.number, self.paper, self.plan, self.ground = (
            root,
            number,
            paper,
            plan,
            ground,
        )
        self.map_uuid = ""

    def item(
        self,
        kind: str,
        name: str,
        place: complex,
        size: Sequence[float],
        parent: Element | None = None,
        **more: Any,
    ) -> Element:
        top = self.number * (self.paper[1] + _PAGE_GAP)
        item = SubElement(
            self.root if parent is None else parent,
            "LayoutItem",
            {k: str(v) for k, v in more.items()},
        )
        item.attrib |= {
            "type": str(_KINDS[kind]),
            "id": f"{name} {self.number + 1}",
            "uuid": f"{{{uuid.uuid4()}}}",
            "position": f"{place.real:.3f},{place.imag + top:.3f},mm",
            "size": f"{size[0]:.4f},{size[1]:.4f},mm",
            "background": str(kind in ("map", "page")).lower(),
            "zValue": "0" if kind == "page" else str(len(self.root)),
        }
        SubElement(item, "BackgroundColor", red="255", green="255", blue="255", alpha="255")
        SubElement(item, "LayoutObject")
        return item

    def fill(
        self,
        page: Page,
        layers: Sequence[MapLayer],
        caption: str,
        legend: Sequence[MapLayer],
        legend_mm: list[float],
    ) -> None:
        plan, frame = self.plan, self.ground.frame
        width = plan.width + 2 * BORDER + (KEY_GAP + KEY_WIDTH) * plan.is_key_beside
        width = width if plan.is_key_beside else self.paper[0] - 2 * _MARGIN
        corner = complex((self.paper[0] - width) / 2 + BORDER, _MARGIN + _HEADING + BORDER)
        self._label(
            "title",
            page.heading,
            complex(corner.real, _MARGIN),
            self.paper[0] - _MARGIN - corner.real,
            11,
            True,
        )
        self._map(page, layers, corner)
        below = corner + 1j * (plan.height + BORDER)
        place = corner + plan.width + BORDER + KEY_GAP / 2 if plan.is_key_beside else below
        self._furniture(place, KEY_WIDTH if plan.is_key_beside else plan.width)
        place += 1j * (FOOT + 1)
        key = page.key(plan.width / frame.width / self.ground.unit_m)
        places = key.places(plan.key_columns, legend_mm)
        drawing = key.drawing(plan.key_columns, legend_mm)
        picture = self._picture("key", drawing, place)
        own = add_variables(picture[-1], {})
        SubElement(own, "Option", name=KEY_OF, type="QString", value=f"map {self.number + 1}")
        SubElement(
            own,
            "Option",
            name=f"{KEY_OF}_room",
            type="QString",
            value=repr([plan.key_columns, legend_mm]),
        )
        scale = 1000 * self.ground.nominal_m * frame.width / plan.width
        rules = key_size_rules(drawing, f"map {self.number + 1}", scale) if scale else ()
        add_expressions(
            picture[-1],
            dict(zip(("dataDefinedWidth", "dataDefinedHeight"), rules)),
            "dataDefinedProperties",
        )
        self._legend(legend, place + (places[-1] if legend else 0))
        bottom = max(below.imag, place.imag + drawing.height)
        self._label("caption", caption, complex(corner.real, bottom), width - BORDER, 6.5)

    def _label(
        self, name: str, text: str, place: complex, width: float, points: float, bold: bool = False
    ) -> None:
        height = 0.5 * points * len(wrapped(text, width, 0.353 * points))
        text = text.replace("[%", "[\u200b%")  # QGIS would evaluate [% ... %]
        label = self.item(
            "label", name, place, (width, height), labelText=text, halign=1, valign=32
        )
        label.attrib |= {"htmlState": "0", "marginX": "0", "marginY": "0"}
        _font(label, "LabelFont", points, bold)

    def _picture(self, name: str, drawing: Drawing, place: complex, **more: Any) -> Element:
        size = max(drawing.width, 1), max(drawing.height, 1)
        return self.item(
            "picture", name, place, size, file=embedded(drawing), mode=0, resizeMode=0, **more
        )

    def _map(self, page: Page, layers: Sequence[MapLayer], corner: complex) -> None:
        frame, size = self.ground.frame, (self.plan.width, self.plan.height)
        item = self.item("map", "map", corner, size, frame="true", outlineWidthM="0.2,mm")
        item.attrib |= {"keepLayerSet": "true", "mapRotation": str(frame.turn_deg)}
        self.map_uuid = item.attrib["uuid"]
        add_variables(item[-1], {**page.variables, "mtgis_captions": "0"})
        SubElement(item, "Extent", edges_of(frame))
        self.ground.crs.add_to(item, "crs")
        shown = SubElement(item, "LayerSet")
        styles = SubElement(item, "LayerStyles") if page.styles else item
        for layer in layers:
            SubElement(shown, "Layer", layer.reference).text = layer.id
            if layer.id in page.styles:
                own = SubElement(styles, "LayerStyle", layer.reference, layerid=layer.id)
                own.append(page.styles[layer.id])
        self._grids(item)

    def _grids(self, item: Element) -> None:
        """As on a figure, degrees are at the top and the right if the CRS has a grid."""
        ground, units_per_mm = self.ground, self.ground.frame.width / self.plan.width
        has_grid = bool(ground.crs.code) and ground.nominal_m > 0
        span = (
            min(115, max(self.plan.width, self.plan.height)) * units_per_mm * ground.unit_m / 111e3
        )
        steps = (
            degree_step(span / max(math.cos(math.radians(ground.latitude)), 0.05)),
            degree_step(span),
        )
        sides = {"top": 2, "right": 1} if has_grid else {"bottom": 2, "left": 1}
        if ground.frame.turn_deg:
            sides = (
                {"top": 0, "right": 0}
                if has_grid
                else {"top": 2, "right": 2, "left": 1, "bottom": 1}
            )
        least = min(steps)
        degrees = self._grid(
            item, "Degrees", steps, sides, 3 if least >= 1 else 1 if least > 0.01 else 2
        )
        degrees.set("gridStyle", "0")
        SubElement(degrees, "lineStyle").append(symbol("line", line(INK, 0.1)))
        degrees[-1][0].set("alpha", "0.3")
        SubElement(SubElement(degrees, "spatialrefsys"), "wkt").text = _WGS84
        if has_grid:
            step = round_below(min(42, max(self.plan.width, self.plan.height) / 2) * units_per_mm)
            sides = {"bottom": 0, "left": 0} if ground.frame.turn_deg else {"bottom": 2, "left": 1}
            number = "(@grid_number / 1000) || ' km'" if step >= 500 else "@grid_number || ' m'"
            number = number if abs(math.log(ground.unit_m)) < 0.7 else "@grid_number"
            text = f"{number} || if(@grid_axis = 'x', ' E', ' N')"
            if not ground.frame.turn_deg:  # near a corner it would run into the degrees
                ends = "if(@grid_axis = 'x', x_{0}(@map_extent), y_{0}(@map_extent))".format
                away = f"min(@grid_number - {ends('min')}, {ends('max')} - @grid_number)"
                text = f"if({away} < {5 * units_per_mm!r}, '', {text})"
            self._grid(item, "Grid", (step, step), sides, 8).set("annotationExpression", text)

    def _grid(
        self, item: Element, name: str, steps: Sequence[float], sides: Mapping[str, int], form: int
    ) -> Element:
        """`sides` have both coordinates (0), the northward one (1) or the eastward one (2)."""
        grid = SubElement(item, "ComposerMapGrid", name=name, uuid=f"{{{uuid.uuid4()}}}", show="1")
        grid.attrib |= {"intervalX": repr(steps[0]), "intervalY": repr(steps[1]), "gridStyle": "3"}
        grid.attrib |= {
            "gridFrameStyle": "3",
            "gridFrameWidth": "0.8",
            "gridFramePenThickness": "0.15",
        }
        grid.attrib |= {
            "showAnnotation": "1",
            "annotationFormat": str(form),
            "annotationPrecision": "0",
        }
        grid.attrib |= {
            "frameAnnotationDistance": "0.5",
            "position": "3",
            "gridFrameSideFlags": "15",
        }
        for side in ("left", "right", "top", "bottom"):
            grid.set(f"{side}AnnotationPosition", "1")
            grid.set(f"{side}AnnotationDirection", str(int(side in ("left", "right"))))
            for part in ("AnnotationDisplay", "FrameDivisions"):
                grid.set(side + part, str(sides.get(side, 3)))
        _text_style(grid, 6.5)
        return grid

    def _furniture(self, place: complex, width: float) -> None:
        ground = self.ground
        metres = round_below(
            min(42, 0.68 * width) * ground.frame.width / self.plan.width * ground.unit_m
        )
        unit, label, size = ("km", "km", 1000) if metres >= 1000 else ("meters", "m", 1)
        bar = self.item(
            "scale bar", "scale bar", place - 1 + 1j, (45, 7), style="Single Box", unitType=unit
        )
        bar.attrib |= {
            "unitLabel": label,
            "numUnitsPerSegment": repr(metres / size / 2),
            "height": "1.1",
        }
        bar.attrib |= {"numSegments": "2", "numSegmentsLeft": "0", "labelBarSpace": "0.8"}
        bar.attrib |= {"mapUuid": self.map_uuid, "outlineWidth": "0.15", "boxContentSpace": "0"}
        _text_style(bar, 7)
        north = Drawing(FOOT, FOOT)
        needle = Shape([-1.4j, 1.2 + 4j, 2.9j, -1.2 + 4j], None, fill=INK)
        north.add([needle], [Text(-3j, "N", 2.9, 0.5, True)], FOOT * (0.5 + 0.5j))
        self._picture("north", north, place + width - FOOT, mapUuid=self.map_uuid, northMode=1)

    def _legend(self, layers: Sequence[MapLayer], place: complex) -> None:
        legend = self.item(
            "legend",
            "legend",
            place,
            (KEY_WIDTH if layers else 1, 1),
            title="",
            map_uuid=self.map_uuid,
        )
        legend.attrib |= {
            "legendFilterByMap": "1",
            "symbolWidth": "7",
            "symbolHeight": "2.4",
            "boxSpace": "0",
        }
        styles = SubElement(legend, "styles")
        for part in ("group", "subgroup", "symbol", "symbolLabel"):
            style = SubElement(styles, "style", name=part, marginTop="0.8")
            style.set("marginLeft", "2" if part == "symbolLabel" else "0")
            _font(style, "styleFont", 7, "group" in part)
        tree = SubElement(legend, "layer-tree-group")
        for layer in layers:
            layer.add_node(tree)
