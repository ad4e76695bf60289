"""Merge repeated runs of a station by the smaller error (Schneider 3.4)."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from mtgis.base.arrays import MISSING, Floats, Integers
from mtgis.base.text import unique_names
from mtgis.errors import listed, notify, warn
from mtgis.geo.projection import ELLIPSOID
from mtgis.survey.samples import Samples, distinct_periods, period_index
from mtgis.survey.stations import Station
from mtgis.tensor.uncertainty import impedance_relative_error, tipper_rms_error

#: Runs of one name that lie further apart than this are different stations.
_SAME_SITE_M = 500.0


def merge_runs(runs: Sequence[Station]) -> Station:
    """Return one station with the first run's name, and the first position that a run has.

    At a period that several runs have, the tensor with the smaller relative error is kept whole,
    and likewise the tipper. A complete value comes before any other, and a known error before none.
    """
    samples = Samples.measured(runs)
    index = period_index(distinct_periods(samples.periods), samples.periods)

    def best(gaps: Integers, error: Floats) -> Integers:
        order = np.lexsort((error, gaps, index))
        return order[np.diff(index[order], prepend=-1) > 0]

    relative = impedance_relative_error(samples.impedance, samples.impedance_error)
    z = best(np.isnan(samples.impedance).sum(axis=(1, 2)), relative)
    t = best(np.isnan(samples.tipper).sum(axis=1), tipper_rms_error(samples.tipper_error))
    given = samples.select(best(~samples.has_phase_tensor * 1, relative))
    spectra = [
        np.full((len(run.periods), 4, 4), MISSING) if run.spectra is None else run.spectra
        for run in runs
    ]
    return replace(
        next((run for run in runs if run.located), runs[0]),
        name=runs[0].name,
        says=tuple(dict.fromkeys(text for run in runs for text in run.says)),
        steps=(
            *dict.fromkeys(text for run in runs for text in run.steps),
            f"{len(runs)} runs merged",
        ),
        doubts=tuple(dict.fromkeys(text for run in runs for text in run.doubts)),
        periods=samples.periods[z],
        impedance=samples.impedance[z],
        impedance_error=samples.impedance_error[z],
        frame_deg=samples.frame_deg[z],
        phase_tensor=given.phase_tensor,
        phase_tensor_error=given.phase_tensor_error,
        tipper=samples.tipper[t],
        tipper_error=samples.tipper_error[t],
        spectra=np.concatenate(spectra)[z]
        if any(run.spectra is not None for run in runs)
        else None,
    )


def merge_repeats(
    stations: Sequence[Station], by_name: bool, within_m: float | None
) -> list[Station]:
    """Return the stations with each run merged into the first of its name, or the first nearby."""
    names = np.array([station.name for station in stations], dtype=object)
    longitudes, latitudes = np.array([(each.longitude, each.latitude) for each in stations]).T
    free, sites = np.ones(len(stations), bool), []
    while free.any():
        first = int(free.argmax())
        here = np.full(len(stations), first)
        distance = ELLIPSOID.inv(longitudes[here], latitudes[here], longitudes, latitudes)[2]
        named = by_name & (names == names[first]) & ~(distance > _SAME_SITE_M)
        same = free & (named | (distance <= (within_m or -1)))
        same[first] = True
        sites.append([stations[index] for index in np.flatnonzero(same).tolist()])
        free &= ~same
    if merged := ["+".join(run.name for run in runs) for runs in sites if len(runs) > 1]:
        notify(f"merged by the smaller error: {listed(merged, 10)}")
    result = []
    for runs, name in zip(sites, unique_names(runs[0].name for runs in sites), strict=True):
        if name != runs[0].name:
            warn(f"{runs[0].source}: {runs[0].name} is far from its namesake; kept as {name}")
        result.append(replace(merge_runs(runs) if len(runs) > 1 else runs[0], name=name))
    return result
