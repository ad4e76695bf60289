"""A survey of points with coordinates, each read against a base electrode."""

import numpy as np
import pandas
from pyproj import CRS

from mtgis.base.arrays import Flags, Floats, Integers
from mtgis.errors import counted, listed, notify, warn
from mtgis.selfpotential.field_book import FieldBook, or_null
from mtgis.selfpotential.lines import taped
from mtgis.selfpotential.network import Network, parts_of
from mtgis.selfpotential.survey import SelfPotential, local_frame, roughness, steps_between
from mtgis.selfpotential.times import reading_times
from mtgis.selfpotential.voltages import adjust_voltages, unanchored

#: A point or a segment of such a name is a reading at the row's own base.
_BASE_WORDS = ("base", "basis")
#: Where no row says so, readings this close to a base's first one are repeats of it.
_SAME_PLACE_M = 0.5


def point_survey(
    book: FieldBook,
    given: pandas.Series,
    crs: str | int | CRS,
    table_crs: str | CRS | None,
    reading_error: float | None,
) -> tuple[SelfPotential, list[str]]:
    """Return the survey, and complaints of gross misclosures. `given` has potentials of bases."""
    book.need("potential_mv")
    readings, (longitudes, latitudes) = (
        book.millivolts("potential_mv"),
        book.positions(table_crs, crs),
    )
    base, bases = pandas.factorize(book.texts("base", carried=True))
    bases = pandas.Index(np.where(bases == "", _BASE_WORDS[0], bases))
    names, labels = book.texts("point"), book.texts("segment" if book.has("segment") else "profile")
    says_base = _is_base_word(names) | _is_base_word(labels)
    at_base = np.where(says_base & (bases.get_indexer(names) < 0), base, bases.get_indexer(names))
    located = np.isfinite(latitudes)
    book.refuse(~located & (at_base < 0), "this reading has no position")
    book.refuse(np.arange(len(book)) < (at_base >= 0).all(), "all readings are at a base")
    times, heights = reading_times(book), book.metres("elevation", needed=False)
    book.stop_on_problems()

    frame = local_frame(crs, longitudes[located], latitudes[located])
    positions = np.full((len(book), 2), np.nan)
    positions[located] = frame.from_geographic(longitudes[located], latitudes[located])
    drift, repeats = _drift(book, readings, times, base, at_base == base, positions)
    readings = readings - drift
    is_tie = (at_base >= 0) & (at_base != base)
    steps = np.hypot(*np.diff(positions, axis=0, prepend=np.nan, append=np.nan).T)
    usual = np.median(steps[steps > 0]) if (steps > 0).any() else 0
    is_aside = repeats & ~(np.fmin(steps[1:], steps[:-1]) < 2 * usual)  # else a line passes there
    on_line = (at_base < 0) & ~is_aside & (labels != "").any()
    labels = pandas.Series(labels).where(on_line & (labels != "")).ffill().where(on_line)
    segment, segments = pandas.factorize(labels)
    sequence = np.argsort(segment, kind="stable")[np.sum(segment < 0) :]
    positions, tape = taped(book, positions, sequence, segment[sequence])

    known = given.reindex(bases).to_numpy(float, copy=True)
    known[0] = known[0] if np.isfinite(known).any() else 0
    start, end, lines = base[is_tie], at_base[is_tie], np.array(book.table.lines)
    _check_ties(book, base, bases, parts_of(start, end, len(bases)), known)
    ties = [f"{a} to {b}" for a, b in zip(bases[start], bases[end], strict=True)]
    places = [f"the tie {tie} (line {line})" for tie, line in zip(ties, lines[is_tie], strict=True)]
    network = Network(start, end, np.ones(len(start)), np.isfinite(known))
    rough = roughness(readings[sequence], segment[sequence])
    voltages = adjust_voltages(network, readings[is_tie], known, ties, places, reading_error, rough)

    labels = labels.astype(object).where(labels.notna(), None)
    columns = {
        "segment": labels,
        "profile": labels,
        "node": or_null(np.where(at_base >= 0, bases[at_base], "")),
        "point": or_null(names),
        "base": bases[base],
        "role": np.select([is_tie, repeats], ["tie", "base"], "reading"),
        "table_line": lines,
        "drift_mv": drift,
        "potential_mv": readings + voltages.potentials[base],
        "potential_error_mv": voltages.reading_error_mv * np.sqrt(1 + voltages.variances[base]),
    }
    for name, values in (("distance_m", tape), ("elevation_m", heights)):
        columns |= {name: values} if np.isfinite(values).any() else {}
    if not located.all():
        notify(f"{counted(np.sum(~located), 'reading')} at a base: used, but without a position")
    survey = SelfPotential(
        frame,
        positions[located],
        pandas.DataFrame(columns)[located].reset_index(drop=True),
        (np.cumsum(located) - 1)[sequence],
        _segment_table(
            segments.to_numpy(object), segment[sequence], positions[sequence], tape[sequence]
        ),
        voltages.loops,
        voltages.reading_error_mv,
        voltages.error_source,
    )
    return survey, voltages.complaints


def _is_base_word(names: np.ndarray) -> Flags:
    return pandas.Series(names).str.lower().isin(_BASE_WORDS).to_numpy()


def _drift(
    book: FieldBook, readings: Floats, times: Floats, base: Integers, own: Flags, positions: Floats
) -> tuple[Floats, Flags]:
    """Return what to take off each reading, and which readings that comes from.

    A reading at its own base should be 0, so all of it is the electrodes' offset. Of a place that
    is merely read again, only the change is.
    """
    drift, repeats, beyond = np.zeros(len(base)), own.copy(), np.zeros(len(base), dtype=bool)
    for rows in pandas.Series(base).groupby(base).indices.values():
        rows = rows[np.argsort(times[rows], kind="stable")]
        marks, level = rows[own[rows]], 0.0
        if not len(marks):
            marks = rows[_revisited(positions[rows], book.has("time"))]
            if len(marks) < 2:
                continue
            lines = listed(np.array(book.table.lines)[marks])
            notify(f"{book.table.source}: lines {lines} read one place, which serves as a base")
            level, repeats[marks] = readings[marks[0]], True
        drift[rows] = np.interp(times[rows], times[marks], readings[marks] - level)
        beyond[rows] = (times[rows] < times[marks[0]]) | (times[rows] > times[marks[-1]])
    if repeats.any():
        by = "time" if book.has("time") else "row, as there is no time"
        count, most = counted(repeats.sum(), "base reading"), np.abs(drift).max()
        notify(f"a drift of up to {most:.1f} mV is taken off, from {count}, linear in {by}")
    if beyond.any():
        lines = listed(np.array(book.table.lines)[beyond])
        warn(
            f"{book.table.source}: no base readings enclose lines {lines}; the nearest one is used"
        )
    return drift, repeats


def _revisited(positions: Floats, is_timed: bool) -> Flags:
    """Return the readings of the place that is visited far more than any other, or of the first."""
    cells = np.round(positions / (2 * _SAME_PLACE_M)) @ np.array([1, 1j])
    visits = pandas.Series(cells[np.diff(cells, prepend=np.nan) != 0]).value_counts()
    most, next_most = np.append(visits, [0, 0])[:2]
    if most >= max(3, 2 * next_most):
        return np.hypot(*(positions - positions[cells == visits.index[0]][0]).T) < 2 * _SAME_PLACE_M
    return (np.hypot(*(positions - positions[0]).T) < _SAME_PLACE_M) & is_timed


def _check_ties(
    book: FieldBook, base: Integers, bases: pandas.Index, part: Integers, known: Floats
) -> None:
    for number in unanchored(part, known):
        cause = (
            f"the bases are in disconnected parts: nothing ties {listed(bases[part == number])} to "
            f"{bases[np.isfinite(known)][0]}; add a reading whose point is the other base"
        )
        book.report({int(np.argmax(part[base] == number)): cause})
    book.stop_on_problems()


def _segment_table(
    names: np.ndarray, segment: Integers, positions: Floats, tape: Floats
) -> pandas.DataFrame:
    steps = steps_between(positions, tape, segment)
    columns = {
        "segment": names,
        "profile": names,
        "n_readings": np.bincount(segment),
        "length_m": np.bincount(segment[1:], steps, len(names)),
        "gross": np.zeros(len(names), dtype=bool),
    }
    return pandas.DataFrame(columns)
