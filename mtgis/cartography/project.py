"""A QGIS project that needs no plugin, and that finds its files after a move."""

from __future__ import annotations

import io
import zipfile
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple
from xml.etree.ElementTree import Element, SubElement, tostring

from .page import Frame

#: QGIS drops this comment of the archive when it saves the project.
_UNTOUCHED = b"as mtgis wrote it"
#: QGIS uses a file's index only if all of these exist.
VARIABLES = ("period", "depth", "scale", "max_error", "spread", "captions")


class Crs(NamedTuple):
    """A CRS as WKT, and its code if it has one."""

    wkt: str
    code: str = ""

    def add_to(self, parent: Element, tag: str) -> None:
        """Write it into a new child."""
        system = SubElement(SubElement(parent, tag), "spatialrefsys")
        for name, text in (("wkt", self.wkt), ("authid", self.code)):
            SubElement(system, name).text = text


class MapLayer(NamedTuple):
    """A layer of a project. Its `source` is relative to the project, and begins with ``./``.

    QGIS replaces an `id` that has fewer than eleven letters.
    """

    id: str
    name: str
    source: str
    crs: Crs | None
    style: Element | None
    is_raster: bool = False
    is_ticked: bool = True

    @property
    def reference(self) -> dict[str, str]:
        """What a layout or the layer tree knows it by."""
        provider = "gdal" if self.is_raster else "ogr"
        return {"name": self.name, "source": self.source, "provider": provider}

    def add_node(self, group: Element) -> None:
        """Add it to a group of a layer tree."""
        node = SubElement(group, "layer-tree-layer", self.reference, id=self.id, expanded="0")
        node.set("providerKey", node.attrib.pop("provider"))
        node.set("checked", "Qt::Checked" if self.is_ticked else "Qt::Unchecked")


def project_archive(
    title: str,
    crs: Crs,
    frame: Frame,
    layers: Sequence[MapLayer],
    variables: Mapping[str, str],
    layout: Element,
    datum_shift: tuple[Crs, str] | None = None,
) -> bytes:
    """Return a ``.qgz`` file of layers, the topmost first, that opens at an upright frame.

    `datum_shift` is WGS 84 and the PROJ pipeline from it, without which QGIS would ask for one.
    """
    root = Element("qgis", version="3.22.16", projectname=title)
    SubElement(root, "title").text = title
    crs.add_to(root, "projectCrs")
    tree, files = SubElement(root, "layer-tree-group"), SubElement(root, "projectlayers")
    for layer in layers:
        layer.add_node(tree)
        files.append(_map_layer(layer))
    canvas = SubElement(root, "mapcanvas", name="theMapCanvas", annotationsVisible="1")
    extent = SubElement(canvas, "extent")
    for name, value in edges_of(frame).items():
        SubElement(extent, name).text = value
    SubElement(canvas, "rotation").text = "0"
    crs.add_to(canvas, "destinationsrs")
    crs.add_to(
        SubElement(SubElement(root, "ProjectViewSettings"), "DefaultViewExtent", edges_of(frame)),
        "crs",
    )
    if datum_shift:
        step = SubElement(SubElement(root, "transformContext"), "srcDest", allowFallback="1")
        step.set("coordinateOp", datum_shift[1])
        datum_shift[0].add_to(step, "src")
        crs.add_to(step, "dest")
    _add_properties(root, {f"mtgis_{name}": variables.get(name, "") for name in VARIABLES})
    SubElement(root, "Layouts").append(layout)
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        archive.writestr(
            zipfile.ZipInfo("project.qgs"), tostring(root, "utf-8"), zipfile.ZIP_DEFLATED
        )
        archive.comment = _UNTOUCHED
    return content.getvalue()


def is_untouched(path: Path) -> bool:
    """Return whether a project is as mtgis wrote it, so that nothing is lost with it."""
    try:
        with zipfile.ZipFile(path) as archive:
            return archive.comment == _UNTOUCHED
    except (OSError, zipfile.BadZipFile):
        return False


def edges_of(frame: Frame) -> dict[str, str]:
    """Return a frame as QGIS's extent, which is the one before it is turned."""
    half = complex(frame.width, frame.height) / 2
    low, high = complex(frame.centre - half), complex(frame.centre + half)
    edges = {"xmin": low.real, "ymin": low.imag, "xmax": high.real, "ymax": high.imag}
    return {name: repr(value) for name, value in edges.items()}


def _map_layer(layer: MapLayer) -> Element:
    style = Element("qgis") if layer.style is None else layer.style
    element = Element("maplayer", style.attrib, type="raster" if layer.is_raster else "vector")
    element.attrib.pop("version", None)
    texts = {"id": layer.id, "datasource": layer.source, "layername": layer.name}
    for tag, text in {**texts, "provider": layer.reference["provider"]}.items():
        SubElement(element, tag).text = text
    if layer.crs:
        layer.crs.add_to(element, "srs")
    element.extend(style)
    return element


def _add_properties(root: Element, variables: Mapping[str, str]) -> None:
    properties = SubElement(root, "properties")
    for scope, name, kind, text in (
        ("Paths", "Absolute", "bool", "false"),
        ("SpatialRefSys", "ProjectionsEnabled", "int", "1"),
        ("Measure", "Ellipsoid", "QString", "EPSG:7030"),
        ("PAL", "PlacementEngineVersion", "int", "1"),  # the one in which no name covers a symbol
    ):
        SubElement(SubElement(properties, scope), name, type=kind).text = text
    scope_element = SubElement(properties, "Variables")
    for name, texts in (("variableNames", variables), ("variableValues", variables.values())):
        values = SubElement(scope_element, name, type="QStringList")
        for text in texts:
            SubElement(values, "value").text = text
