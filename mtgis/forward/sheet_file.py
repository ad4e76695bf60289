"""The file of a thin sheet: its layers and strips, its place on the map, and its stations."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np

from mtgis.base.files import PathLike
from mtgis.base.progress import Progress
from mtgis.errors import CombinedError, DataError, UsageError, listed
from mtgis.forward.anisotropic import AnisotropicLayer
from mtgis.forward.sites import Sites, response_periods
from mtgis.forward.thin_sheet import ThinSheet, thin_sheet_response
from mtgis.geo.placement import Placement
from mtgis.model.description import layer_tables, placement_of, survey_overrides, survey_settings
from mtgis.model.settings import Settings
from mtgis.survey.reading import positions_optional, read_survey
from mtgis.survey.stations import Station, Survey
from mtgis.survey.writing import write_responses
from mtgis.tensor.algebra import rotated_impedance, rotated_tipper, rotation_matrix

_LAYER_KEYS = ("top_m", "resistivity", "resistivity_across", "azimuth_deg", "resistivity_vertical")


@dataclass(frozen=True, eq=False)
class SheetModel:
    """A checked sheet file. The `placement` has X along the strike, and Y to its right.

    `profile_m` are stations on the Y axis, and `reading` holds the arguments of `read_survey`.
    """

    sheet: ThinSheet
    placement: Placement | None = None
    profile_m: Sequence[float] = ()
    periods: Sequence[float] | None = None
    reading: Mapping[str, Any] = field(default_factory=dict)
    source: Path | None = None


def read_sheet(path: PathLike, overrides: Mapping[str, Any] | None = None) -> SheetModel:
    """Read a sheet file; `overrides` are by dotted key, as for `read_model`."""
    top = Settings.read(Path(path), overrides or {})
    top.allow(("format", "crs", "background", "sheet", "survey"))
    table, survey = top.table("sheet"), top.table("survey")
    table.allow(("origin", "strike_deg", "edges_m", "conductance_s", "cells"))
    strike = table.number("strike_deg", 0)
    placement = None
    if "crs" in top.values or "origin" in table.values:
        placement = placement_of(top, table, "origin", 0)
    layers = [_layer(layer, depth) for layer, depth in layer_tables(top, _LAYER_KEYS)]
    if any(depth == 0 for depth, *_ in layers[1:]):
        top.problem("background", "has a layer that ends above the sheet, which is at 0 m")
    edges = table.items("edges_m", int | float, "distances in m, to the right of the strike")
    strips = table.items("conductance_s", int | float, "conductances in S", needed=bool(edges))
    cells = table.count("cells", ThinSheet.cells)
    profile = survey.items("profile_m", int | float, "distances in m, to the right of the strike")
    if not all(abs(place) < 1e7 for place in profile):
        survey.problem("profile_m", "must lie within 10,000 km")
    reading, data = survey_settings(survey, ("periods", "profile_m"))
    if profile and reading:
        survey.problem("profile_m", "and inputs both give stations; keep one")
    if not top.problems:
        try:
            sheet = ThinSheet(
                [AnisotropicLayer(*each) for each in layers], edges, strips or [0], strike, cells
            )
        except UsageError as error:
            table.problem(None, f"is unfit: {error}")
    if top.problems:
        raise CombinedError(top.problems)
    if placement:
        level = Placement.to_true_north(placement.projection, placement.origin)
        placement = replace(level, steps=rotation_matrix(strike) @ level.steps)
    return SheetModel(sheet, placement, profile, data.periods, reading, top.path)


def _layer(table: Settings, top_m: float) -> tuple[float, float, float, float, float]:
    along = table.number("resistivity", above=0)
    across = table.number("resistivity_across", along, above=0)
    azimuth = table.number("azimuth_deg", None if "resistivity_across" in table.values else 0)
    return (
        max(top_m, 0),
        along,
        across,
        azimuth,
        table.number("resistivity_vertical", across, above=0),
    )


def sheet_response(
    model: SheetModel,
    stations: Survey | None = None,
    periods: Sequence[float] | None = None,
    progress: Progress | None = None,
) -> Survey:
    """Return a thin sheet's response as a survey in true north.

    Stations and periods are by default the file's; without periods, as for a map of the stations.
    """
    periods = model.periods if periods is None else periods
    stations = _own_stations(model, False, progress) if stations is None else stations
    if stations is None:
        if not model.profile_m or periods is None:
            cause = "give --stations, or under [survey] either inputs, or profile_m and periods"
            raise DataError(f"there are no stations or no periods; {cause}", model.source)
        stations = _profile(model)
    elif model.placement is None and model.sheet.edges_m:
        raise DataError("stations of a survey need the sheet's crs and origin", model.source)
    sheet, times = model.sheet, response_periods(stations, periods)
    if model.placement is None and not np.isfinite(stations.column("model_east_m")).all():
        count = len(stations)  # layers alone are the same everywhere
        sites = Sites(stations.stations, np.zeros((count, 2)), np.full(count, sheet.strike_deg))
    else:
        sites = Sites.of(stations, model.placement)
    across = sites.positions[:, 1]
    for cause, is_unfit in (
        ("too far from the sheet's origin", ~(np.abs(across) < 2e7)),
        ("on an edge of the sheet, where the fields jump", sheet.on_edge(across)),
    ):
        if is_unfit.any():
            raise DataError(f"{cause}: {listed(sites.names[is_unfit], 50)}", model.source)
    impedance, tipper = thin_sheet_response(sheet, across, times, progress)
    # The strike is a straight line on the map, so its true azimuth differs a little by station.
    turn = sheet.strike_deg if model.placement else sites.azimuths_deg[:, None]
    return sites.survey(times, rotated_impedance(impedance, turn), rotated_tipper(tipper, turn))


def write_sheet_response(
    sheet: PathLike,
    path: PathLike,
    *,
    stations: PathLike | Iterable[PathLike] | None = None,
    periods: Sequence[float] | None = None,
    overrides: Mapping[str, Any] | None = None,
    strict: bool = False,
    progress: Progress | None = None,
    edits: PathLike | None = None,
) -> Survey:
    """Read a sheet file, write its response as ModEM data, and return that.

    `stations`, `periods` and `edits` are survey files, periods and edits in place of the file's.
    """
    changes = survey_overrides(stations, periods, edits) | (
        {"survey.profile_m": None} if stations else {}
    )
    model = read_sheet(sheet, changes | dict(overrides or {}))
    survey = _own_stations(model, strict, progress)
    response = sheet_response(model, survey, progress=progress)
    write_responses({Path(path): response}, [Path(sheet), *(survey.files if survey else ())])
    return response


def _own_stations(model: SheetModel, strict: bool, progress: Progress | None) -> Survey | None:
    if not model.reading:
        return None
    crs = model.placement.crs if model.placement else None
    with positions_optional():
        return read_survey(**model.reading, map_crs=crs, strict=strict, progress=progress)


def _profile(model: SheetModel) -> Survey:
    digits = max(len(str(len(model.profile_m))), 2)
    return Survey(
        tuple(
            Station(
                *(f"P{number:0{digits}d}", math.nan, math.nan, np.ones(1)),
                model_north_m=0.0,
                model_east_m=float(place),
                model_azimuth_deg=model.sheet.strike_deg,
            )
            for number, place in enumerate(model.profile_m, 1)
        )
    )
