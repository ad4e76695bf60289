"""The response of a 2D earth, as a survey."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from mtgis.base.files import PathLike
from mtgis.base.progress import Progress, tracked
from mtgis.errors import UsageError
from mtgis.forward.profile.blocks import BlockEarth
from mtgis.forward.profile.description import ProfileModel, read_profile
from mtgis.forward.profile.solving import period_response
from mtgis.forward.strike_surveys import (
    refuse_sites,
    strike_sites,
    strike_survey,
    write_strike_response,
)
from mtgis.forward.workers import core_count, parallel_map
from mtgis.survey.stations import Survey

#: A process pays for its start after about so many periods.
_PERIODS_A_WORKER = 4


def profile_response(
    model: ProfileModel,
    stations: Survey | None = None,
    periods: Sequence[float] | None = None,
    progress: Progress | None = None,
    refine: int = 1,
) -> Survey:
    """Return a 2D earth's response as a survey in true north. The stations stand on its ground.

    Stations and periods are by default the file's; without periods, as for a map of the stations.
    `refine` makes the cells of the blocks' mesh that many times smaller.
    """
    earth, strike = model.earth, model.strike_deg
    if refine < 1 or (refine > 1 and not isinstance(earth, BlockEarth)):
        raise UsageError("refine must be at least 1; a gridded model is solved on its own cells")
    is_layered = isinstance(earth, BlockEarth) and earth.is_layered
    sites, times = strike_sites(model, "profile", strike, is_layered, stations, periods, progress)
    distances, cause = sites.positions[:, 1], "on a contact, where Ey jumps; move them a little"
    if not isinstance(earth, BlockEarth):
        cause = "outside the model's mesh"
        strike = strike if model.placement else float(sites.azimuths_deg[0])  # that of the data
    refuse_sites(model, sites, earth.is_unfit_for(distances), cause)
    solve = partial(period_response, earth, distances, model.e_along_slope, refine)
    with parallel_map(min(core_count(), len(times) // _PERIODS_A_WORKER)) as mapped:
        solved = zip(
            tracked(times.tolist(), "Solving", progress), mapped(solve, times), strict=True
        )
        values = [
            np.stack(part, axis=1) for part in zip(*(each for _, each in solved), strict=True)
        ]
    heights = zip(sites.stations, 0 - earth.ground_at(distances), strict=True)
    standing = tuple(replace(station, elevation_m=height) for station, height in heights)
    return strike_survey(model, replace(sites, stations=standing), strike, times, *values)


def write_profile_response(
    profile: PathLike,
    path: PathLike,
    *,
    stations: PathLike | Iterable[PathLike] | None = None,
    periods: Sequence[float] | None = None,
    overrides: Mapping[str, Any] | None = None,
    strict: bool = False,
    progress: Progress | None = None,
    edits: PathLike | None = None,
    refine: int = 1,
) -> Survey:
    """Read a file as `read_profile` does, write its response as ModEM data, and return that.

    `stations`, `periods` and `edits` are survey files, periods and edits in place of the file's.
    """
    read, respond = partial(read_profile, profile), partial(profile_response, refine=refine)
    return write_strike_response(
        read, respond, path, stations, periods, overrides, strict, progress, edits
    )
