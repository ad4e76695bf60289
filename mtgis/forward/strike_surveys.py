"""What thin sheets and profiles share: their place on the map, their stations, and their output."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, Protocol, TypeVar

import numpy as np

from mtgis.base.arrays import Complexes, Flags, Floats
from mtgis.base.files import PathLike
from mtgis.base.progress import Progress
from mtgis.errors import DataError, listed
from mtgis.forward.sites import Sites, response_periods
from mtgis.geo.placement import Placement
from mtgis.model.description import placement_of, survey_overrides, survey_settings
from mtgis.model.settings import Settings
from mtgis.survey.reading import positions_optional, read_survey
from mtgis.survey.stations import Station, Survey
from mtgis.survey.writing import write_responses
from mtgis.tensor.algebra import rotated_impedance, rotated_tipper

DISTANCES = "distances in m, to the right of the strike"


class StrikeModel(Protocol):
    """A model that is the same all along its strike, with the keys of its file's ``[survey]``."""

    @property
    def placement(self) -> Placement | None: ...
    @property
    def profile_m(self) -> Sequence[float]: ...
    @property
    def periods(self) -> Sequence[float] | None: ...
    @property
    def reading(self) -> Mapping[str, Any]: ...
    @property
    def source(self) -> Path | None: ...


Model = TypeVar("Model", bound=StrikeModel)


def strike_settings(
    top: Settings, table: Settings, strike_deg: float, more: Sequence[str] = ()
) -> dict[str, Any]:
    """Return the fields of a `StrikeModel`. The `table` has the origin; `more` keys are allowed."""
    survey, placement = top.table("survey"), None
    if "crs" in top.values or "origin" in table.values:
        placement = placement_of(top, table, "origin", 0)
    profile = survey.items("profile_m", int | float, DISTANCES)
    if not all(abs(place) < 1e7 for place in profile):
        survey.problem("profile_m", "must lie within 10,000 km")
    reading, data = survey_settings(survey, ("periods", "profile_m", *more))
    if profile and reading:
        survey.problem("profile_m", "and inputs both give stations; keep one")
    if placement:
        placement = Placement.to_true_north(placement.projection, placement.origin, strike_deg)
    return {
        "placement": placement,
        "profile_m": profile,
        "periods": data.periods,
        "reading": reading,
        "source": top.path,
    }


def strike_sites(
    model: StrikeModel,
    noun: str,
    strike_deg: float,
    is_layered: bool,
    stations: Survey | None,
    periods: Sequence[float] | None,
    progress: Progress | None,
) -> tuple[Sites, Floats]:
    """Return the given stations and periods, or else the file's. `noun` is the kind of model."""
    periods = model.periods if periods is None else periods
    stations = _own_stations(model, False, progress) if stations is None else stations
    if stations is None:
        if not model.profile_m or periods is None:
            cause = "give --stations, or under [survey] either inputs, or profile_m and periods"
            raise DataError(f"there are no stations or no periods; {cause}", model.source)
        stations = _profile(model.profile_m, strike_deg)
    has_y = np.isfinite(stations.column("model_east_m")).all()
    if model.placement is None and not has_y:
        if not is_layered:
            raise DataError(f"stations of a survey need the {noun}'s crs and origin", model.source)
        count = len(stations)  # layers alone are the same everywhere
        sites = Sites(stations.stations, np.zeros((count, 2)), np.full(count, strike_deg))
    else:
        sites = Sites.of(stations, model.placement)
    is_far = ~(np.abs(sites.positions[:, 1]) < 2e7)
    refuse_sites(model, sites, is_far, f"too far from the {noun}'s origin")
    return sites, response_periods(stations, periods)


def refuse_sites(model: StrikeModel, sites: Sites, is_unfit: Flags, cause: str) -> None:
    """Raise an error that names the unfit stations, if there are any."""
    if is_unfit.any():
        raise DataError(f"{cause}: {listed(sites.names[is_unfit], 50)}", model.source)


def strike_survey(
    model: StrikeModel, sites: Sites, strike_deg: float, periods: Floats, *values: Complexes
) -> Survey:
    """Return the survey of Z and T, which are in the strike's axes."""
    # The strike is a straight line on the map, so its true azimuth differs a little by station.
    turn = 0 if model.placement else sites.azimuths_deg[:, None] - strike_deg
    return sites.survey(
        periods, rotated_impedance(values[0], turn), rotated_tipper(values[1], turn)
    )


def write_strike_response(
    read: Callable[[dict[str, Any]], Model],
    respond: Callable[..., Survey],
    path: PathLike,
    stations: PathLike | Iterable[PathLike] | None,
    periods: Sequence[float] | None,
    overrides: Mapping[str, Any] | None,
    strict: bool,
    progress: Progress | None,
    edits: PathLike | None,
) -> Survey:
    """Read a model with its overrides, write its response as ModEM data, and return that."""
    changes = survey_overrides(stations, periods, edits)
    changes |= {"survey.profile_m": None} if stations else {}
    model = read(changes | dict(overrides or {}))
    survey = _own_stations(model, strict, progress)
    response = respond(model, survey, progress=progress)
    inputs = [*filter(None, [model.source]), *(survey.files if survey else ())]
    write_responses({Path(path): response}, inputs)
    return response


def _own_stations(model: StrikeModel, strict: bool, progress: Progress | None) -> Survey | None:
    if not model.reading:
        return None
    crs = model.placement.crs if model.placement else None
    with positions_optional():
        return read_survey(**model.reading, map_crs=crs, strict=strict, progress=progress)


def _profile(distances: Sequence[float], strike_deg: float) -> Survey:
    digits = max(len(str(len(distances))), 2)
    blank = Station("", math.nan, math.nan, np.ones(1), model_north_m=0.0)
    return Survey(
        tuple(
            replace(blank, name=f"P{n:0{digits}d}", model_east_m=y, model_azimuth_deg=strike_deg)
            for n, y in enumerate(map(float, distances), 1)
        )
    )
