"""The mesh of a 2D inversion, its ground, and the model that it starts from."""

from collections.abc import Callable
from pathlib import Path

import numpy as np

from mtgis.base.arrays import Floats
from mtgis.cartography.numbers import distance_label, spoken
from mtgis.errors import DataError, listed, notify, warn
from mtgis.forward.profile.blocks import BlockEarth
from mtgis.forward.profile.cutting import read_across
from mtgis.forward.profile.description import ProfileModel
from mtgis.forward.profile.mesh import ProfileMesh, graded, skin_depth
from mtgis.forward.profile.section import ResistivitySection
from mtgis.inversion.profile.data import ProfileData
from mtgis.inversion.profile.line import ProfileLine
from mtgis.inversion.profile.options import ProfileOptions
from mtgis.model.topography import ground_along
from mtgis.survey.stations import Survey
from mtgis.tensor.angles import centred

#: The cells between two neighbours, and the share by which each row is thicker than the last.
_CELLS_A_GAP, _ROW_GROWTH = 3, 0.18
#: The ground is nowhere steeper, as stations beside the line may stand on other hills.
_STEEPEST = 0.6


def starting_section(
    line: ProfileLine, data: ProfileData, options: ProfileOptions
) -> ResistivitySection:
    """Return the first model on the inversion's mesh, and say what has been chosen."""
    resistivities, periods = data.apparent
    skins, model = skin_depth(resistivities, periods), options.start
    if model is not None and not isinstance(model, ProfileModel):
        model = read_across(Path(model), line.placement, line.strike_deg, line.length_m)
    depth, margin = float(np.percentile(skins, 99)), line.spacing_m
    ends = min(line.distances[0] - margin, 0), max(line.distances[-1] + margin, line.length_m)
    extent = (float(ends[0]), float(ends[1]), depth)
    if model and isinstance(model.earth, ResistivitySection) and model.placement is None:
        section = model.earth.moved(-_along(model, line)(np.zeros(1))[0]).deepened(periods.max())
        if (is_outside := section.is_unfit_for(line.distances)).any():
            cause = f"outside the start's mesh: {listed(line.sites.names[is_outside])}"
            raise DataError(cause, model.source)
        mesh, values, words = section.mesh, section.resistivity, "the given model, on its own mesh"
    else:
        mesh = _mesh(line, skins, depth, _ground(line, model, options))
        middle = float(np.exp(np.log(resistivities).mean()))
        values = _sampled(model, line, mesh) if model else np.full(mesh.shape, middle)
        words = "the given model" if model else f"{spoken(float(f'{middle:.2g}'))} Ω m"
    relief, top = np.ptp(mesh.depths[0]), np.diff(mesh.depths[:2], axis=0).max()
    ground = f"{distance_label(relief)} of relief" if relief else "level ground"
    notify(
        f"the mesh has {mesh.shape[1]} × {mesh.shape[0]} cells, the top ones "
        f"{distance_label(top)} thick, under {ground}; the start is {words}"
    )
    return ResistivitySection(mesh, values, line.placement, line.strike_deg, extent)


def _mesh(
    line: ProfileLine, skins: Floats, depth_m: float, ground: Callable[[Floats], Floats]
) -> ProfileMesh:
    """Each station has a node, unless it crowds the one before."""
    width, y = line.spacing_m / _CELLS_A_GAP, line.distances
    reach = max(8 * depth_m, 2 * np.ptp(y))
    y = y[np.diff(y, prepend=-np.inf) > width / 3]
    sizes, core = np.full(len(y), width), (y[0] - 2 * width, y[-1] + 2 * width)
    distances = graded([y[0] - reach, *y, y[-1] + reach], y, sizes, 0.12, core)
    first = min(float(np.percentile(skins, 1)) / 4, width / 4)
    depths = ground(np.clip(distances, *core))
    bottom = reach + 3 * np.ptp(depths)
    levels = graded([0, bottom], [0], [first], _ROW_GROWTH, (0, depth_m))
    return ProfileMesh.draped(distances, depths, levels)


def _ground(
    line: ProfileLine, model: ProfileModel | None, options: ProfileOptions
) -> Callable[[Floats], Floats]:
    """Return what gives the ground's depth: a raster, a start with relief, or the stations."""
    placement, y = line.placement, line.distances
    if options.elevation:
        if placement is None:
            raise DataError("a raster of elevations needs stations that have positions")
        return lambda at: -ground_along(Path(options.elevation or ""), at, placement)
    if model:
        along = _along(model, line)
        if np.ptp(model.earth.ground_at(along(y))):
            return lambda at: model.earth.ground_at(along(at))
    heights = Survey(line.sites.stations).column("elevation_m")
    is_known = np.isfinite(heights)
    if is_known.any() and np.median(np.abs(heights[is_known])) > 100:
        is_known &= heights != 0  # files write 0 for an elevation that was not measured
    if not is_known.any():
        return np.zeros_like
    if not is_known.all():
        warn(f"the ground is interpolated at {listed(line.sites.names[~is_known])}: no elevation")
    y, heights = y[is_known], heights[is_known]
    room = _STEEPEST * np.abs(y - y[:, None])
    gentle = ((heights + room).min(axis=1) + (heights - room).max(axis=1)) / 2
    if (is_moved := np.abs(gentle - heights) > 10).any():
        names = listed(line.sites.names[is_known][is_moved])
        warn(f"the ground is smoothed at {names}, whose elevations differ too much along the line")
    y, first = np.unique(y, return_index=True)
    if len(y) < 2:
        return lambda at: np.full(len(at), -gentle[0])
    from scipy.interpolate import PchipInterpolator  # slow to import

    curve = PchipInterpolator(y, -gentle[first])
    return lambda at: curve(np.clip(at, y[0], y[-1]))


def _along(model: ProfileModel, line: ProfileLine) -> Callable[[Floats], Floats]:
    """Return what gives a model's distances at the line's.

    A model without a place goes by the Y of a ModEM data file, or else begins where the line does.
    """
    ours, theirs = line.placement, model.placement
    if ours and theirs:
        turn = centred(np.array(ours.true_azimuth_deg - theirs.true_azimuth_deg), 180)
        if abs(turn) > 20:
            warn(f"the start's strike is {abs(turn):.0f}° from the section's")
        ends = ours.to_geographic(np.array([(0, 0), (0, line.length_m)]))
        first, last = theirs.from_geographic(*ends)[:, 1]
        return lambda at: first + at * (last - first) / line.length_m
    offsets = Survey(line.sites.stations).column("model_east_m") - line.distances
    if np.ptp(offsets) < 0.01 * line.length_m:
        return lambda at: at + np.median(offsets)
    if isinstance(model.earth, ResistivitySection):
        notify("the start has no place on the map, so the line is put in its middle")
        middle = (sum(model.earth.extent_m[:2]) - line.length_m) / 2
        return lambda at: at + middle
    return lambda at: at


def _sampled(model: ProfileModel, line: ProfileLine, mesh: ProfileMesh) -> Floats:
    """Return a model's values in the cells. Under other ground, depths count from the ground."""
    across, earth = _along(model, line)(mesh.distances), model.earth
    depths = mesh.depths - mesh.depths[0] + earth.ground_at(across)
    order = slice(None, None, 1 if across[0] < across[-1] else -1)
    own = ProfileMesh(across[order], depths[:, order])
    if isinstance(earth, BlockEarth):
        return earth.isotropic_in(own)[:, order]
    return earth.resistivity_at(*np.moveaxis(own.centres, 2, 0))[:, order]
