"""Tie measured voltages into one network, and judge its loops."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas

from mtgis.base.arrays import Floats, Integers
from mtgis.errors import listed
from mtgis.selfpotential.network import Network

#: With so many loops, their misclosures alone tell the readings' error.
_ENOUGH_LOOPS = 8
#: A misclosure is gross beyond so many standard errors, if it is also beyond so many mV.
_GROSS, _LEAST_GROSS_MV = 5.0, 10.0


@dataclass(frozen=True, eq=False)
class Voltages:
    """An adjusted network. Variances and covariances are in units of a reading's variance."""

    potentials: Floats
    corrections: Floats
    variances: Floats
    covariances: Floats
    loops: pandas.DataFrame
    reading_error_mv: float
    error_source: str
    complaints: list[str]


def adjust_voltages(
    network: Network,
    differences: Floats,
    known: Floats,
    names: Sequence[str],
    places: Sequence[str],
    given_error: float | None,
    rough_error: float,
) -> Voltages:
    """Return the potentials. Each edge has a name, and a place in its table for complaints.

    The network's `spread` is the number of readings in each edge.
    """
    potentials, corrections = network.adjust(differences, known)
    members = list(network.loops())
    loop = np.repeat(np.arange(len(members)), [len(edges) for edges in members])
    edge, sign = np.array([step for edges in members for step in edges], np.intp).reshape(-1, 2).T
    misclosures = -np.bincount(loop, sign * corrections[edge], len(members)) + 0.0
    readings = np.bincount(loop, network.spread[edge], len(members))

    error, source = given_error, "given"
    if error is None:
        closing = math.sqrt(np.sum(corrections**2 / network.spread) / max(len(members), 1))
        error, source = closing if members else math.nan, "from the loops"
        if len(members) < _ENOUGH_LOOPS and not rough_error < error:
            error, source = rough_error, "from the scatter of neighbouring readings"
    # The judge must be an error that a blunder has not swollen.
    typical = 1.4826 * np.median(abs(misclosures) / np.sqrt(readings)) if len(members) > 2 else 0
    expected = (given_error or np.fmax(rough_error, typical)) * np.sqrt(readings)
    gross = np.abs(misclosures) > np.maximum(_GROSS * expected, _LEAST_GROSS_MV)
    loops = pandas.DataFrame(
        {
            "loop": np.arange(1, len(members) + 1),
            "segments": pandas.Series(
                [", ".join(names[e] for e, _ in m) for m in members], dtype=object
            ),
            "n_readings": readings.astype(int),
            "misclosure_mv": misclosures,
            "expected_mv": expected,
            "gross": gross,
        }
    )
    complaints = []
    for index in np.flatnonzero(gross)[np.argsort(-np.abs(misclosures[gross]))]:
        edges = edge[loop == index]
        suspects = edges[
            np.argsort(-abs(corrections[edges]) / network.spread[edges], kind="stable")
        ]
        complaints.append(
            f"loop {index + 1} misses by {misclosures[index]:.1f} mV, where about "
            f"{expected[index]:.1f} are expected; look for a wrong sign or reading in "
            f"{listed((places[e] for e in suspects), 8)}"
        )
    return Voltages(
        potentials, corrections, *network.covariances(), loops, error, source, complaints
    )


def unanchored(part: Integers, known: Floats) -> Integers:
    """Return the connected parts in which no node has a known value."""
    return np.setdiff1d(part, part[np.isfinite(known)])
