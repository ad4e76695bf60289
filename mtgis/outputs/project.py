"""Write a QGIS project beside a GeoPackage: its layers over base maps, with a print layout."""

import json
from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from pathlib import Path
from xml.etree.ElementTree import Element

import geopandas
import numpy as np
import shapely

from mtgis.base.files import PathLike
from mtgis.base.manifest import Entry, read_manifest
from mtgis.base.staging import staged
from mtgis.cartography import order
from mtgis.cartography.captions import caption, view_title
from mtgis.cartography.catalog import ALL_LAYERS, DEPTH, PERIOD, Axis
from mtgis.cartography.keys import Key
from mtgis.cartography.layout import Ground, Page, print_layout
from mtgis.cartography.looks import Look
from mtgis.cartography.page import MARGIN, frame_around, without_strays
from mtgis.cartography.project import Crs, MapLayer, is_untouched, project_archive
from mtgis.cartography.qml.styles import vector_style
from mtgis.cartography.scales import joint_scale
from mtgis.errors import DataError, UsageError, notify
from mtgis.geo.crs import WGS84, crs_label
from mtgis.geo.vectors import projection_of, read_layers, read_vector
from mtgis.layers.fitting import fit_colours
from mtgis.outputs.basemaps import check_basemap
from mtgis.outputs.project_maps import Classes, ProjectMaps, qgis_crs
from mtgis.outputs.styles import explain_layers

_ID = "mtgis_layer_"


def write_project(
    geopackage: PathLike, basemaps: Iterable[PathLike] = (), title: str | None = None
) -> list[Path]:
    """Write ``<stem>.qgz`` beside a GeoPackage of mtgis, and return the files.

    The project needs no plugin. Base maps, the lowest first, that lie outside of its folder are
    copied into ``<stem>_maps``, so that the folder can be moved. A project of that name that has
    been saved in QGIS is kept.
    """
    path, files = Path(geopackage), list(map(Path, basemaps))
    check_project(path, files)
    target, entries = path.with_suffix(".qgz"), read_manifest(path)
    if target.exists() and not is_untouched(target):
        notify(f"{target} has been saved in QGIS, and is kept; remove it to get a new one")
        return []
    entries = {name: entries[name] for name in order.ORDER if name in entries}
    main = next((name for name in ("stations", "sp_points") if name in entries), None)
    if main is None:
        raise DataError("it has no layers from 'mtgis map' or 'mtgis sp'", path)
    places = read_layers(path, [main])[main]
    ground = _ground(places)
    maps = ProjectMaps(target, [*files, *_potential(path, entries)], places, ground)
    view = _FirstView(path, entries, maps)
    layers, name = view.layers(ground.crs), title or path.stem
    arrows = view.rows.get(order.ARROWS[0])
    convention = None if arrows is None else arrows.attrs["key"]["convention"]
    words = caption(
        crs_label(places.crs), ground.frame.turn_deg, entries.get("stations"), convention
    )
    on_map = [layer for layer in layers if layer.is_ticked]
    layout = print_layout(name, ground, on_map, [view.page(title)], words)
    pipeline = " ".join(f"+{word}" for word in places.attrs["transformation"]["pipeline"].split())
    shift = (qgis_crs(WGS84), pipeline) if "helmert" in pipeline else None
    upright = frame_around(_places(places), MARGIN * _room(places), 0)
    content = project_archive(name, ground.crs, upright, layers, view.variables, layout, shift)
    copies = maps.copy()
    with staged(target.parent) as scratch:
        (scratch / target.name).write_bytes(content)
    return [target, *copies]


class _FirstView:
    """What a project shows as it opens: the `rows` of the ticked layers at the `first` slices."""

    def __init__(self, path: Path, entries: dict[str, Entry], maps: ProjectMaps) -> None:
        self.path, self.entries, self.maps = path, entries, maps
        filled = [name for name in entries if len(read_vector(path, name, max_features=1))]
        symbols = order.first_symbols(filled)
        ticked = [n for n in filled if order.is_ticked(n, symbols) and ALL_LAYERS[n].geometry]
        self.first: dict[Axis | None, float | None] = {DEPTH: maps.usual_depth}
        for name in reversed([*ticked, *filled]):
            self.first[ALL_LAYERS[name].axis] = entries[name].get("default_slice")
        self.rows = {name: self._rows(name) for name in ticked}
        self.variables = {
            axis.name: repr(value) for axis, value in self.first.items() if axis and value
        }

    def _rows(self, name: str) -> geopandas.GeoDataFrame:
        layer, where = ALL_LAYERS[name], None
        if layer.axis and (first := self.first[layer.axis]):
            where = "{0} <= {2!r} AND {1} > {2!r}".format(*layer.axis.range_columns, first)
        frame = read_vector(self.path, name, where=where)
        frame.attrs = dict(self.entries[name])
        if chosen := frame.attrs.get("colours"):
            fit_colours(frame, layer, chosen["column"], chosen["range"], chosen["hidden"])
        return frame

    def _classes(self, entries: Iterable[Entry]) -> Classes:
        chosen = [entry["colours"] for entry in entries if entry.get("colours")]
        limits = [(each["column"], each["limits"]) for each in chosen]
        limits += self.maps.limits(self.first[DEPTH])
        ranges = {each["column"]: each["range"] for each in chosen if each["range"]}
        return partial(joint_scale, limits=limits, ranges=ranges)

    def _look(self, name: str, scale_of: Classes) -> Look:
        look = Look.of(ALL_LAYERS[name], self.entries[name])
        is_fitted = look.column and name in self.rows and "colours" in self.entries[name]
        return replace(look, scale=scale_of(look.column, name)) if is_fitted else look

    def _style(self, look: Look) -> Element:
        axis, variables = look.layer.axis, {}
        if axis and self.first.get(axis):
            variables[f"{axis.variable}_default"] = repr(self.first[axis])
        if axis == DEPTH and self.maps.grounds:
            variables["mtgis_ground"] = json.dumps(self.maps.grounds)
        return vector_style(look, variables)

    def layers(self, crs: Crs) -> list[MapLayer]:
        """Return all layers, the topmost first, with colours that fit all periods."""
        scale_of, layers = self._classes(self.entries[name] for name in self.rows), []
        for name in self.entries:
            look, source = self._look(name, scale_of), f"./{self.path.name}|layername={name}"
            place, style = crs if look.layer.geometry else None, self._style(look)
            layers.append(
                MapLayer(
                    _ID + name, look.layer.title, source, place, style, False, name in self.rows
                )
            )
        return layers + self.maps.layers(self.first[DEPTH], scale_of)

    def page(self, title: str | None) -> Page:
        """Return the layout's page, with colours that fit it alone."""
        scale_of, depth = (
            self._classes(rows.attrs for rows in self.rows.values()),
            self.first[DEPTH],
        )
        looks = {name: self._look(name, scale_of) for name in self.rows}
        styles = {_ID + name: self._style(look) for name, look in looks.items() if look.scale}
        beneath = self.maps.layers(depth, scale_of)
        styles |= {
            each.id: each.style for each in beneath if each.is_raster and each.style is not None
        }

        def key(mm_per_metre: float) -> Key:
            result = Key(mm_per_metre)
            explain_layers(result, looks, self.rows)
            self.maps.explain(result, depth, scale_of)
            return result

        axes = {ALL_LAYERS[name].axis for name in self.rows} | {DEPTH if self.maps.slices else None}
        period, depth = (self.first.get(axis) if axis in axes else None for axis in (PERIOD, DEPTH))
        heading = ". ".join(filter(None, (title, view_title(period, depth, self.maps.datum_m))))
        return Page(
            heading, {f"mtgis_{k}": value for k, value in self.variables.items()}, styles, key
        )


def check_project(path: Path, basemaps: Iterable[Path]) -> None:
    """Raise the errors that `write_project` would for its arguments, before any long work."""
    if path.suffix.lower() != ".gpkg":
        raise UsageError(f"a project needs a GeoPackage, so {path} must end in .gpkg")
    for basemap in basemaps:
        check_basemap(basemap)


def _places(points: geopandas.GeoDataFrame) -> list[complex]:
    places = shapely.get_coordinates(points.geometry.to_numpy()) @ [1, 1j]
    return without_strays(places.tolist()) if "station" in points else places.tolist()


def _room(points: geopandas.GeoDataFrame) -> float:
    return float(points.attrs.get("drawn", {}).get("room") or points.attrs["key"].get("size_m", 1))


def _ground(points: geopandas.GeoDataFrame) -> Ground:
    frame, projection = frame_around(_places(points), MARGIN * _room(points)), projection_of(points)
    longitude, latitude = projection.to_geographic(
        *np.array([[frame.centre.real], [frame.centre.imag]])
    )
    unit_m = 1 / float(np.hypot(*projection.derivatives(longitude, latitude)[0, 0]))
    nominal_m = points.crs.axis_info[0].unit_conversion_factor
    return Ground(qgis_crs(points.crs), frame, unit_m, float(latitude[0]), nominal_m)


def _potential(path: Path, entries: dict[str, Entry]) -> list[Path]:
    raster = path.with_name(f"{path.stem}_sp.tif")
    return [raster] * ("sp_points" in entries and raster.is_file())
