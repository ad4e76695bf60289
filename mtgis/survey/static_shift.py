"""Propose static shifts, from the neighbours or from known shallow resistivities."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from mtgis.base.arrays import Flags, Floats, Integers
from mtgis.base.files import PathLike
from mtgis.edit_table.rows import (
    ACCEPTED,
    CHANNELS,
    PROPOSED,
    SHIFT,
    Edit,
    name_among,
    rounded,
)
from mtgis.errors import DataError, UsageError, listed, notify, warn
from mtgis.geo.tables import read_table
from mtgis.survey.editing import edited_survey
from mtgis.survey.formats.record import STATION_SPELLINGS
from mtgis.survey.neighbours import median, nearest_stations, of_neighbours
from mtgis.survey.samples import Samples
from mtgis.survey.stations import Survey
from mtgis.tensor.sounding import apparent_resistivity, bostick_depth, unfolded_phase

#: Of these numbers of neighbours, the one is taken whose median predicts the stations best.
_COUNTS = (4, 8, 16, 32, 64)
#: A smaller factor than this is not worth a row.
_LEAST_FACTOR = 1.1
#: Static shift leaves the phase alone. A curve whose phase is further off, in the band or at
#: its short end, differs by induction.
_FURTHEST_PHASE_DEG = 10.0
_STEPS = 7
_KNOWN = {
    "station": STATION_SPELLINGS,
    "resistivity": ("rho", "resistivity_ohm_m", "rho_ohm_m", "res", "widerstand"),
    "depth_m": ("depth", "tiefe"),
}


def propose_shifts(
    survey: Survey,
    *,
    known: PathLike | None = None,
    band: Sequence[float] | None = None,
    radius_m: float | None = None,
    rotation_deg: float = 0.0,
) -> list[Edit]:
    """Return shifts that bring the curves of xy and yx to a common level at short periods.

    A station that has a shift among the survey's edits gets no other.

    Parameters
    ----------
    known
        A table of ``station`` and ``resistivity``, as from TEM or DC soundings, and perhaps the
        ``depth_m`` down to which that holds. Without it, the level is the neighbours' median.
    band
        The shortest and the longest period to compare. By default it is the shortest decade that
        most stations have; with `known`, the shortest half decade of each station.
    radius_m
        The neighbours lie within this distance. By default their number follows from the data.
    rotation_deg
        The azimuth of the x axis in which Ex and Ey are shifted.
    """
    if band is not None and not (len(band) == 2 and 0 < band[0] <= band[1] < np.inf):
        raise UsageError("the band needs a period and a longer one")
    if radius_m is not None and (known or not 0 < radius_m < np.inf):
        raise UsageError("the radius is a positive number of metres, and not for known values")
    if not abs(rotation_deg) <= 360:
        raise UsageError("the rotation must be from -360 to 360")
    shifts = [edit for edit in survey.edits if edit.action == SHIFT]
    # Without its own earlier shifts, so that a second run finds what the first one did.
    earlier = {edit for edit in shifts if edit.note.startswith((PROPOSED, ACCEPTED))}
    if earlier:
        survey = edited_survey(survey, (edit for edit in survey.edits if edit not in earlier))
    samples = Samples.measured(survey)
    azimuths = np.full(len(survey), float(rotation_deg))
    if not rotation_deg:  # a station without a complete tensor stays in its own axes
        azimuths = np.array(
            [station.frame_deg.max() or station.frame_deg.min() for station in survey]
        )
    if known is None:
        factors, reasons = _from_neighbours(survey, samples, azimuths, band, radius_m)
    else:
        turned = samples.in_frame(azimuths[samples.station])
        factors, reasons = _from_table(survey, turned, Path(known), band)
    is_taken = np.array([any(edit.concerns(name) for edit in shifts) for name in survey.names])
    is_needed = _is_needed(factors)
    if (is_spared := is_taken & is_needed.any(axis=1)).any():
        notify(f"these have a shift already: {listed(np.array(survey.names)[is_spared])}")
    return [
        Edit(
            survey[index].name,
            SHIFT,
            CHANNELS[row],
            value=rounded(factors[index, row], 3),
            azimuth_deg=float(azimuths[index]),
            note=PROPOSED + reasons[index],
        )
        for index, row in np.argwhere(is_needed & ~is_taken[:, None]).tolist()
    ]


def _is_needed(factors: Floats) -> Flags:
    return np.abs(np.log(factors)) > np.log(_LEAST_FACTOR)


def _modes(samples: Samples) -> tuple[Floats, Floats]:
    """Return the logarithm of ρa and the phase of xy and yx, (n, 2)."""
    elements = samples.impedance[:, [0, 1], [1, 0]] * [1, -1]
    elements = np.where(elements == 0, np.nan, elements)
    return np.log(apparent_resistivity(elements, samples.periods[:, None])), unfolded_phase(
        elements
    )


def _shortest(samples: Samples, count: int) -> Floats:
    """Return each station's shortest period with xy or yx, or infinity."""
    shortest, is_known = np.full(count, np.inf), np.isfinite(_modes(samples)[0]).any(axis=1)
    np.minimum.at(shortest, samples.station[is_known], samples.periods[is_known])
    return shortest


def _from_neighbours(
    survey: Survey,
    samples: Samples,
    azimuths: Floats,
    band: Sequence[float] | None,
    radius_m: float | None,
) -> tuple[Floats, list[str]]:
    shortest = _shortest(samples.in_frame(azimuths[samples.station]), len(survey))
    if np.sum(np.isfinite(shortest + survey.column("latitude"))) < 3:
        raise DataError("a median needs three stations with positions and impedances; give --known")
    start = np.percentile(shortest[np.isfinite(shortest)], 75, method="higher")
    low, high = band or (start, 10 * start)
    common = samples.interpolated(np.unique(np.geomspace(low, high, _STEPS)))
    common = common.in_frame(azimuths[common.station])
    levels, phases = (each.reshape(len(survey), -1, 2) for each in _modes(common))

    indices, distances = nearest_stations(survey, min(_COUNTS[-1], len(survey) - 1))
    counts = [count for count in _COUNTS if count < indices.shape[1]] + [indices.shape[1]]
    choices = [indices[:, :count] for count in counts]
    if radius_m:
        choices = [np.where(distances <= radius_m, indices, len(survey))]

    def excess(values: Floats, neighbours: Integers) -> Floats:
        return median(values - median(of_neighbours(values, neighbours), (1, 3))[..., None], 1)

    # A wider median is steadier, so it is taken unless a narrower one predicts clearly better.
    misses = np.array([np.nanmean(np.abs(excess(levels, each))) for each in choices])
    chosen = choices[np.flatnonzero(~(misses > 1.1 * misses.min()))[-1]]
    factors, names = np.exp(-excess(levels, chosen)), np.array(survey.names)
    apart = (np.abs(excess(each, chosen)) for each in (phases, phases[:, :3]))
    is_other: Flags = (np.fmax(*apart) > _FURTHEST_PHASE_DEG) & _is_needed(factors)
    if (is_lacking := np.isnan(factors).all(axis=1)).any():
        cause = f"no data from {low:.3g} to {high:.3g} s, or no neighbour with any"
        warn(f"no shift for {listed(names[is_lacking], 10)}: {cause}")
    if is_other.any():
        notify(
            f"no shift for a curve whose phase is over {_FURTHEST_PHASE_DEG:g}° from its "
            f"neighbours', as that is no static shift: {listed(names[is_other.any(axis=1)], 10)}"
        )
    reasons = [
        f"to the median of {count} neighbours from {low:.3g} to {high:.3g} s"
        for count in (chosen < len(survey)).sum(axis=1).tolist()
    ]
    return np.where(is_other, np.nan, factors), reasons


def _from_table(
    survey: Survey, samples: Samples, path: Path, band: Sequence[float] | None
) -> tuple[Floats, list[str]]:
    resistivity, depth = _known_values(survey, path)
    own = _shortest(samples, len(survey))[samples.station]
    low, high = band or (own, 10**0.5 * own)
    is_used = (samples.periods >= low) & (samples.periods <= high)
    reach = bostick_depth(resistivity[samples.station], samples.periods)
    is_used &= ~(reach > depth[samples.station])
    levels = np.where(is_used[:, None], _modes(samples)[0], np.nan)
    ends = np.searchsorted(samples.station, np.arange(1, len(survey)))
    factors = resistivity[:, None] / np.exp([median(own, 0) for own in np.split(levels, ends)])
    if (is_lacking := np.isfinite(resistivity) & np.isnan(factors).all(axis=1)).any():
        names = listed(np.array(survey.names)[is_lacking], 10)
        warn(
            f"no shift for {names}: no period is in the band, or sees as little as the known depth"
        )
    return factors, [f"to the known {value:g} ohm m" for value in resistivity.tolist()]


def _known_values(survey: Survey, path: Path) -> Floats:
    """Return each station's resistivity and depth, or NaN."""
    table = read_table(path, _KNOWN, ("station", "resistivity"))
    depths = table.numbers("depth_m") * (table.metres_per_unit("depth_m") or 1)
    rows = zip(
        table.cells["station"], table.numbers("resistivity"), depths, table.lines, strict=True
    )
    names = [*survey.names, *(station.name for station in survey.dropped)]
    values = np.full((len(names), 2), np.nan)
    for typed, resistivity, depth, line in rows:
        name = name_among(typed, names)
        if name not in names:
            raise DataError(f"there is no station {typed!r}, but {listed(names)}", path, line)
        if resistivity <= 0 or depth <= 0:
            raise DataError("the resistivity and the depth must be positive", path, line)
        if np.isfinite(values[names.index(str(name)), 0]):
            raise DataError(f"{name} has a row already", path, line)
        values[names.index(str(name))] = resistivity, depth
    return values[: len(survey)].T
