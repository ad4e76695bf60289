"""A resistivity section as map layers, as a 2D model of ModEM, and as VTK."""

from dataclasses import replace
from pathlib import Path

import geopandas
import numpy as np
import shapely
from pyproj import CRS

from mtgis.base.arrays import Floats
from mtgis.base.files import PathLike
from mtgis.base.staging import check_writable, staged, write_text
from mtgis.errors import DataError, UsageError, listed, notify, warn
from mtgis.forward.profile.blocks import BlockEarth
from mtgis.forward.profile.description import ProfileModel
from mtgis.forward.profile.design import mesh_for
from mtgis.forward.profile.modem_model import modem_model
from mtgis.forward.profile.section import ResistivitySection
from mtgis.forward.strike_surveys import strike_sites
from mtgis.geo.crs import centre_of, centred_crs, choose_crs
from mtgis.geo.placement import Placement
from mtgis.geo.projection import Projection
from mtgis.outputs.layers import write_layers
from mtgis.survey.stations import Survey

#: The layers of one section replace those of an earlier one.
COMMAND = {"command": "profile"}
_LINE_POINTS = 33


def write_section(
    model: ProfileModel, path: PathLike, stations: Survey | None = None, crs: str | CRS = "utm"
) -> Path:
    """Write a 2D model as ``.gpkg``, as ``.vtk``, or under any other ending in ModEM's 2D format.

    Blocks get a mesh for their `stations` and periods, by default the file's. A model of ModEM
    gets its place on the map from the stations of its data file.
    """
    path, earth = Path(path), model.earth
    keep = [*filter(None, [model.source]), *(stations.files if stations else ())]
    check_writable([path], keep)
    if path.suffix.lower() == ".toml":
        raise UsageError(
            "the output must be a .gpkg, a .vtk, or a model file of ModEM such as .rho"
        )
    if isinstance(earth, BlockEarth):
        earth = _meshed(model, earth, stations)
    elif stations and earth.placement is None:
        earth = _under(earth, stations)
    if path.suffix.lower() == ".gpkg":
        return write_layers(section_layers(earth, map_crs(earth, crs)), path)[0]
    if path.suffix.lower() == ".vtk":
        with staged(path.parent, keep) as scratch:
            (scratch / path.name).write_bytes(vtk_bytes(earth, map_crs(earth, crs)))
        return path
    text, ((_, offset, _),) = modem_model(earth, np.zeros(1))
    notify(f"ModEM counts Y from the left edge, so it is the distance + {offset:.1f} m")
    return write_text(path, text, keep)


def _meshed(model: ProfileModel, earth: BlockEarth, stations: Survey | None) -> ResistivitySection:
    sites, periods = strike_sites(model, "profile", model.strike_deg, False, stations, None, None)
    y = sites.positions[:, 1]
    if any(np.ptp(block.resistivity) for block in earth.blocks):
        warn("the file holds no anisotropy, so each cell gets its resistivity along the strike")
    mesh = mesh_for(earth, y, periods.tolist())
    margin = 0.05 * np.ptp(y) or 1000.0
    extent = (float(y.min() - margin), float(y.max() + margin), float(np.ptp(y) + 2 * margin))
    values = earth.isotropic_in(mesh)
    return ResistivitySection(mesh, values, model.placement, model.strike_deg, extent)


def _under(section: ResistivitySection, stations: Survey) -> ResistivitySection:
    """Return ModEM's model with distances from its first station, and on the map if they are."""
    y, strike = (
        stations.column("model_east_m"),
        float(np.median(stations.column("model_azimuth_deg"))),
    )
    if (is_outside := ~np.isfinite(y) | section.is_unfit_for(y)).any():
        names = listed(np.array(stations.names)[is_outside])
        raise DataError(
            f"give the model's own ModEM data file; it has no Y inside the mesh for {names}"
        )
    placement, margin = None, float(np.ptp(y)) / max(len(y) - 1, 1)
    if all(station.located for station in stations):
        places = stations.column("longitude"), stations.column("latitude")
        projection = Projection.at(centred_crs(*centre_of(*places)), *places)
        placement = Placement.to_true_north(projection, projection.to_map(*places).mean(0), strike)
        offsets = placement.from_geographic(*places)[:, 1] - (y - y.min())
        if np.ptp(offsets) > 0.02 * np.ptp(y):
            cause = f"the stations' Y does not run at right angles to their x axis of {strike:g}°"
            raise DataError(f"{cause}; give the strike as --frame")
        origin = placement.to_map(np.array([[0, np.median(offsets)]]))[0]
        placement = replace(placement, origin=origin)
    extent = (-margin, float(np.ptp(y)) + margin, float(np.ptp(y)) + margin)
    return replace(section.moved(-y.min()), placement=placement, strike_deg=strike, extent_m=extent)


def map_crs(section: ResistivitySection, choice: str | CRS) -> CRS | None:
    """Return the CRS of a section's map, or None if it has no place."""
    if section.placement is None:
        return None
    ends = np.column_stack([(0, 0), section.extent_m[:2]])
    return choose_crs(choice, *section.placement.to_geographic(ends))


def on_map(section: ResistivitySection, positions: Floats, crs: CRS | None) -> Floats:
    """Return the map's coordinates of X and Y. Without a place, they are Y and X themselves."""
    return section.placement.to_map(positions, crs) if section.placement else positions[:, ::-1]


def section_layers(
    section: ResistivitySection, crs: CRS | None, length_m: float | None = None
) -> dict[str, geopandas.GeoDataFrame]:
    """Return `section_cells` without the padding, and `section_line`.

    The cells' ``attrs`` keep the whole section.
    """
    mesh, core = section.mesh, section.core
    seen = np.full(mesh.shape, np.nan) if section.sensitivity is None else section.sensitivity
    columns = {
        "distance_m": mesh.centres[..., 0],
        "depth_m": mesh.below_ground,
        "elevation_m": -mesh.centres[..., 1],
        "resistivity": section.resistivity,
        "sensitivity": seen,
        "constrained": mesh.below_ground <= section.reach_m,
    }
    cells = geopandas.GeoDataFrame(
        {name: values[core].ravel() for name, values in columns.items()},
        geometry=shapely.polygons(mesh.corners[core].reshape(-1, 4, 2) * (1, -1)),
    )
    entry = section.entry()
    colours = {"column": "resistivity", "limits": entry["limits"]}
    cells.attrs = COMMAND | {"section": entry, "colours": colours}
    distances = np.linspace(0, length_m or section.extent_m[1], _LINE_POINTS)
    course = on_map(section, np.column_stack([0 * distances, distances]), crs)
    facts = {"strike_deg": [section.strike_deg % 180], "length_m": distances[-1], "rms": np.nan}
    line = geopandas.GeoDataFrame(facts, geometry=[shapely.LineString(course)], crs=crs)
    line.attrs = dict(COMMAND)
    return {"section_line": line, "section_cells": cells}


def vtk_bytes(section: ResistivitySection, crs: CRS | None) -> bytes:
    """Return legacy VTK of an upright sheet in the map's coordinates, without the padding."""
    rows, columns = section.core
    nodes = slice(rows.stop + 1), slice(columns.start, columns.stop + 1)
    depths, distances = section.mesh.depths[nodes], section.mesh.distances[nodes[1]]
    plan = on_map(section, np.column_stack([0 * distances, distances]), crs)
    unit_m = crs.axis_info[0].unit_conversion_factor if crs else 1
    points = np.dstack([np.broadcast_to(plan, (*depths.shape, 2)), -depths / unit_m])
    parts = [
        "# vtk DataFile Version 3.0\nResistivity in ohm m\nBINARY\nDATASET STRUCTURED_GRID",
        f"DIMENSIONS {depths.shape[1]} {len(depths)} 1\nPOINTS {depths.size} double",
        points,
        f"CELL_DATA {section.resistivity[rows, columns].size}",
    ]
    for name in ("resistivity", "sensitivity"):
        if (values := getattr(section, name)) is not None:
            parts += [f"SCALARS {name} double 1\nLOOKUP_TABLE default", values[rows, columns]]
    return b"".join(
        (part.astype(">f8").tobytes() if isinstance(part, np.ndarray) else str(part).encode())
        + b"\n"
        for part in parts
    )
