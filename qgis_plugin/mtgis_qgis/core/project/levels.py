"""Bring the stars to the level of the model's slice that the map shows."""

from __future__ import annotations

import json
import math
from functools import lru_cache

from qgis.core import (
    QgsCoordinateTransform,
    QgsCsException,
    QgsExpressionContextUtils,
    QgsMapLayer,
    QgsProject,
    QgsRasterLayer,
)

from ..contract import MODELLED
from ..shared import levels
from .sources import band_depths, band_tags, file_of, kind_of, layers_of, stamp_of, visible_layers


def shown_slices(project: QgsProject) -> QgsRasterLayer | None:
    """Return the topmost slices on the map."""
    return next((layer for layer in visible_layers(project) if kind_of(layer) == "slices"), None)


def datum_of(project: QgsProject) -> float | None:
    """Return the elevation that the map's depth counts from, or None if that is the ground."""
    slices = shown_slices(project)
    if slices is None:
        return None
    has_relief = any(_grounds(project, slices, each) for each in layers_of(project, "stations"))
    return band_tags(slices)[0].get("datum_m", 0.0 if has_relief else None)


def level_stars(project: QgsProject) -> None:
    """Tell each layer of stars how far below the shown model's datum its stations stand."""
    slices = shown_slices(project)
    stations = {file_of(layer): layer for layer in layers_of(project, "stations")}
    for stars in layers_of(project, "stars", MODELLED + "stars"):
        own = stations.get(file_of(stars))
        text = _grounds(project, slices, own) if slices and own else ""
        if text != (QgsExpressionContextUtils.layerScope(stars).variable("mtgis_ground") or ""):
            QgsExpressionContextUtils.setLayerVariable(stars, "mtgis_ground", text)
            stars.triggerRepaint()


def _grounds(project: QgsProject, slices: QgsRasterLayer, stations: QgsMapLayer) -> str:
    stamps = tuple(stamp_of(path) for path in map(file_of, (slices, stations)) if path)
    return _sampled(slices.id(), stations.id(), stamps)


@lru_cache(maxsize=16)
def _sampled(slices_id: str, stations_id: str, stamps: object) -> str:
    """Return the depths by station as JSON; nothing for a flat model."""
    project = QgsProject.instance()
    slices, stations = project.mapLayer(slices_id), project.mapLayer(stations_id)
    transform = QgsCoordinateTransform(stations.crs(), slices.crs(), project)
    bands, provider, depths = band_depths(slices), slices.dataProvider(), {}
    for station in stations.getFeatures():
        try:
            point = transform.transform(station.geometry().asPoint())
        except QgsCsException:
            continue
        column: list[float] = []
        while len(column) < len(bands) and all(map(math.isnan, column[-1:])):
            column.append(provider.sample(point, len(column) + 1)[0])
        height = station["elevation_m"] if isinstance(station["elevation_m"], float) else None
        depths[station["station"]] = levels.ground_depth(bands, column, height)
    return json.dumps(depths) if any(depths.values()) or "datum_m" in band_tags(slices)[0] else ""
