"""The layers and files of a 2D inversion."""

import warnings
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import geopandas
import numpy as np
import pandas
import shapely
from pyproj import CRS

from mtgis.base.arrays import MISSING, Floats
from mtgis.base.files import PathLike
from mtgis.base.progress import Progress
from mtgis.base.staging import check_writable, staged
from mtgis.cartography.catalog import PERIOD, SECTION_FILES, SECTION_LAYERS
from mtgis.errors import MtgisNotice, UsageError
from mtgis.forward.profile.modem_model import modem_model
from mtgis.forward.profile.section_files import COMMAND, map_crs, on_map, section_layers, vtk_bytes
from mtgis.geo.crs import parse_crs
from mtgis.inversion.profile.options import ProfileOptions
from mtgis.inversion.profile.result import ProfileInversion
from mtgis.inversion.profile.running import invert_profile
from mtgis.layers.context import sliced
from mtgis.outputs.layers import check_output, write_layers
from mtgis.survey.formats.modem_writer import modem_text
from mtgis.survey.samples import Samples
from mtgis.survey.stations import Survey
from mtgis.survey.writing import write_responses

#: The radius of a disc of misfit, in spacings of the stations.
_RADIUS = 0.3


def profile_layers(
    inversion: ProfileInversion, crs: str | CRS = "utm"
) -> dict[str, geopandas.GeoDataFrame]:
    """Return `section_cells`, `section_line`, `section_data`, `misfit` and `station_misfit`."""
    section, line, chosen = inversion.section, inversion.line, map_crs(inversion.section, crs)
    layers = section_layers(section, chosen, line.length_m)
    facts = {"rms": inversion.rms, "target_rms": inversion.options.target_rms}
    facts_too = {"status": inversion.status, "iterations": len(inversion.history) - 1}
    for name, value in (facts | facts_too).items():
        layers["section_line"][name] = value
    layers["section_cells"].attrs |= {"section": inversion.entry(), "origin_m": line.origin_m}
    positions = line.sites.positions - (0, line.origin_m)
    points = on_map(section, positions, chosen)
    radius = (
        _RADIUS * line.spacing_m / (chosen.axis_info[0].unit_conversion_factor if chosen else 1)
    )
    discs = shapely.buffer(shapely.points(points), radius, quad_segs=6)

    def on_stations(table: pandas.DataFrame) -> geopandas.GeoDataFrame:
        station = pandas.Index(line.sites.names).get_indexer(table["station"])
        return geopandas.GeoDataFrame(table.copy(), geometry=discs[station], crs=chosen)

    misfit = on_stations(inversion.misfit.assign(relative_error=np.nan))
    layers["misfit"] = sliced(misfit, PERIOD, misfit[PERIOD.column].to_numpy())
    layers["station_misfit"] = on_stations(inversion.station_misfit)
    layers["section_data"] = inversion.table.copy()
    for frame in layers.values():
        frame.attrs |= COMMAND
    return layers


def write_profile_inversion(
    inversion: ProfileInversion, path: PathLike, crs: str | CRS = "utm"
) -> list[Path]:
    """Write the `profile_layers` to a GeoPackage, all or nothing, and return the files.

    Beside it go the response, the section as VTK, and the model and the data for ModEM 2D.
    """
    path, *others = files = _checked_files(Path(path), inversion.sources)
    section = inversion.section
    with staged(path.parent, inversion.sources) as scratch:
        response, model, data, vtk = (scratch / each.name for each in others)
        text, places = modem_model(section, inversion.line.distances)
        with warnings.catch_warnings(action="ignore", category=MtgisNotice):
            write_responses({response: inversion.response}, ())
            vtk.write_bytes(vtk_bytes(section, map_crs(section, crs)))
        model.write_text(text, newline="\n")
        data.write_text(_modem_data(inversion, places), "utf-8", newline="\n")
        write_layers(profile_layers(inversion, crs), path)
    return files


def run_profile_inversion(
    survey: Survey,
    path: PathLike,
    options: ProfileOptions | None = None,
    progress: Progress | None = None,
    *,
    crs: str | CRS = "utm",
    watch: Callable[[ProfileInversion], None] | None = None,
) -> tuple[ProfileInversion, list[Path]]:
    """Invert a profile and write it, as ``mtgis profile invert`` does.

    Until it has converged or stalled, ``OUT.gpkg.resume`` keeps its last step for the next run.
    """
    options, path = options or ProfileOptions(), Path(path)
    _checked_files(path, survey.files | options.files)
    if str(crs).lower() not in ("utm", "gk") and not parse_crs(crs).is_projected:
        raise UsageError("the CRS must be utm, gk, or a projected one")
    checkpoint = path.with_name(f"{path.name}.resume")
    inversion = invert_profile(survey, options, progress, checkpoint=checkpoint, watch=watch)
    files = write_profile_inversion(inversion, path, crs)
    if inversion.status in ("converged", "stalled"):
        with suppress(OSError):
            checkpoint.unlink()
    return inversion, files


def _checked_files(path: Path, keep: frozenset[Path] | set[Path]) -> list[Path]:
    if path.suffix.lower() != ".gpkg":
        raise UsageError(f"{path} must end in .gpkg")
    files = [path, *(path.with_name(name.format(stem=path.stem)) for name in SECTION_FILES)]
    check_writable(files, keep)
    check_output(path, [*SECTION_LAYERS, "misfit", "station_misfit"])
    return files


def _modem_data(inversion: ProfileInversion, places: Floats) -> str:
    """Return the fitted values with their floored errors, and without the static shifts."""
    data, line = inversion.data, inversion.line
    values = np.where(
        data.is_used, data.values - np.pad(inversion.shifts.T, ((0, 1), (0, 0))), MISSING
    )
    (te, tm, ty), errors = (
        each.transpose(1, 2, 0).reshape(3, -1) for each in (values, data.errors)
    )
    gap, count = np.full(len(te), MISSING), len(line.distances)
    z = np.column_stack([gap, np.exp(te), -np.exp(tm), gap]).reshape(-1, 2, 2)
    samples = Samples(
        np.repeat(np.arange(count), len(data.periods)),
        np.tile(data.periods, count),
        z,
        np.abs(z) * errors[:2].T[:, :, None],
        np.column_stack([gap, ty]),
        errors[[2, 2]].T,
        np.zeros(len(te)),
    )
    places[:, 0], origin = line.sites.positions[:, 0], (0.0, 0.0)
    survey = Survey(tuple(replace(station, format="") for station in line.sites.stations))
    return modem_text(survey, samples, places, origin, line.strike_deg, is_2d=True)
