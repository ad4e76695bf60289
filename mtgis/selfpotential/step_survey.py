"""A survey of compass-and-tape steps between nodes."""

from collections.abc import Callable

import numpy as np
import pandas
from pyproj import CRS
from scipy.spatial import KDTree

from mtgis.base.arrays import Floats, Integers
from mtgis.errors import DataError, listed, notify, warn
from mtgis.selfpotential.field_book import FieldBook, or_null
from mtgis.selfpotential.network import Network, parts_of
from mtgis.selfpotential.profiles import join_segments
from mtgis.selfpotential.reckoning import Reckoning, reckon
from mtgis.selfpotential.survey import SelfPotential, local_frame, roughness
from mtgis.selfpotential.voltages import Voltages, adjust_voltages, unanchored
from mtgis.selfpotential.walks import Walks

#: A gap is gross beyond this share of its segment's length, and these metres more.
_GROSS_SHARE, _GROSS_M = 0.1, 5.0
#: A larger constant error is no compass's own.
_LARGE_COMPASS_DEG = 3.0

#: Takes the survey's longitude and latitude, and returns the bearings' north as a true azimuth.
North = Callable[[float, float], float]


def step_survey(
    book: FieldBook,
    walks: Walks,
    nodes: pandas.DataFrame,
    crs: str | int | CRS,
    north: North | None,
    reading_error: float | None,
) -> tuple[SelfPotential, list[str]]:
    """Return the survey, and complaints of gross misclosures. Without `north`, it is the grid's."""
    table = nodes.reindex(walks.nodes)
    longitudes, latitudes, given, heights = (table[column].to_numpy(copy=True) for column in nodes)
    located = np.isfinite(latitudes)
    if not located.any():
        raise DataError(
            "no node of the steps has coordinates; give them with --nodes", book.table.source
        )
    if np.isnan(given).all():
        given[walks.nodes == nodes.index[nodes.index.isin(walks.nodes)][0]] = 0
    _check_connection(book, walks, latitudes, given)

    frame = local_frame(crs, longitudes[located], latitudes[located])
    known = np.full(len(located), complex(np.nan))
    known[located] = frame.from_geographic(longitudes[located], latitudes[located]) @ [1, 1j]
    centre = frame.geographic_origin
    offset = (
        north(centre[0][0], centre[1][0]) if north else frame.projection.convergence_deg(*centre)[0]
    )
    reckoned = reckon(walks, walks.bearing_deg + offset, known, frame if north else None)
    _check_unlisted(book, walks, reckoned, ~table.index.isin([*nodes.index, ""]))
    if turn := reckoned.compass_error_deg:
        hint = "; are --north and --declination right?" if abs(turn) > _LARGE_COMPASS_DEG else ""
        (warn if hint else notify)(
            f"the closures show a constant compass error: {turn:+.1f}° added{hint}"
        )

    counts = walks.totals(np.ones(len(walks.row)))
    lines = np.array(book.table.lines)[walks.row]
    spans = zip(
        walks.names, lines[walks.first], np.maximum.reduceat(lines, walks.first), strict=True
    )
    places = [f"segment {name} (lines {first} to {last})" for name, first, last in spans]
    network = Network(walks.start, walks.end, counts, np.isfinite(given))
    rough = roughness(walks.dv_mv, walks.segment)
    voltages = adjust_voltages(
        network,
        walks.totals(walks.dv_mv),
        given,
        walks.names.tolist(),
        places,
        reading_error,
        rough,
    )
    profiles, sequence = join_segments(walks, reckoned.nodes)
    lengths = walks.totals(walks.distance_m)
    gross = reckoned.remaining_m > _GROSS_SHARE * lengths + _GROSS_M
    complaints = [
        f"{places[n]} misses its end by {reckoned.remaining_m[n]:.0f} m in {lengths[n]:.0f} m; "
        "check its nodes, distances and bearings"
        for n in np.flatnonzero(gross)
    ]
    closed = np.bincount(np.append(walks.start, walks.end)) > 1 - located
    segments = {
        "segment": walks.names,
        "profile": profiles,
        "from_node": or_null(walks.nodes[walks.start]),
        "to_node": or_null(walks.nodes[walks.end]),
        "n_readings": counts.astype(int),
        "length_m": lengths,
        "misclosure_m": np.where(
            closed[walks.start] & closed[walks.end], reckoned.misclosure_m, np.nan
        ),
        "correction_mv": voltages.corrections,
        "gross": gross,
    }
    survey = SelfPotential(
        frame,
        np.column_stack([reckoned.points.real, reckoned.points.imag]),
        _points(walks, voltages, counts, profiles, lines).assign(
            **_elevations(book, walks, heights)
        ),
        sequence,
        pandas.DataFrame(segments),
        voltages.loops,
        voltages.reading_error_mv,
        voltages.error_source,
        reckoned.compass_error_deg,
        summed=True,
    )
    return survey, complaints + voltages.complaints


def _points(
    walks: Walks, voltages: Voltages, counts: Floats, profiles: np.ndarray, lines: Integers
) -> pandas.DataFrame:
    """Return the points. A segment's correction is shared equally among its readings."""
    segment = walks.at_points(walks.segment)
    start, end = walks.start[segment], walks.end[segment]
    share = walks.running(np.ones(len(walks.row))) / counts[segment]
    potential = walks.running(walks.dv_mv) + share * voltages.corrections[segment]
    variance = (1 - share) ** 2 * voltages.variances[start] + share**2 * voltages.variances[end]
    variance += share * (1 - share) * (2 * voltages.covariances + counts)[segment]
    node = np.select([share == 0, share == 1], [walks.nodes[start], walks.nodes[end]], "")
    columns = {
        "segment": walks.names[segment],
        "profile": profiles[segment],
        "node": or_null(node),
        "table_line": walks.at_points(lines),
        "distance_m": walks.running(walks.distance_m),
        "potential_mv": voltages.potentials[start] + potential,
        "potential_error_mv": voltages.reading_error_mv * np.sqrt(variance),
    }
    return pandas.DataFrame(columns)


def _elevations(book: FieldBook, walks: Walks, nodes: Floats) -> dict[str, Floats]:
    """Return those of the front electrodes where the steps have them, else between the nodes'."""
    segment, own = walks.at_points(walks.segment), book.metres("elevation", needed=False)[walks.row]
    book.stop_on_problems()
    last = np.append(walks.first[1:], len(own)) - 1
    reached = pandas.Series(own[last]).groupby(walks.end).mean().reindex(range(len(nodes)))
    nodes = np.where(np.isnan(nodes), reached, nodes)
    share = walks.running(walks.distance_m) / walks.totals(walks.distance_m)[segment]
    start, end = nodes[walks.start][segment], nodes[walks.end][segment]
    between = np.where(share == 0, start, start + share * (end - start))
    heights = np.insert(own, walks.first, np.nan)
    heights = np.where(np.isnan(heights), between, heights)
    heights = pandas.Series(heights).groupby(segment).bfill(limit=1).to_numpy()
    return {"elevation_m": heights} if np.isfinite(heights).any() else {}


def _check_connection(book: FieldBook, walks: Walks, latitudes: Floats, given: Floats) -> None:
    part = parts_of(walks.start, walks.end, len(walks.nodes))
    lacks = dict.fromkeys(unanchored(part, latitudes).tolist(), "a node with coordinates")
    lacks |= dict.fromkeys(unanchored(part, given).tolist(), "the reference node")
    for number, lacking in lacks.items():
        members = np.flatnonzero(part[walks.start] == number)
        cause = (
            f"the network is in disconnected parts: nothing ties {listed(walks.names[members])} to "
            f"{lacking}; check the node names, or add a segment between the parts"
        )
        book.report({int(walks.row[walks.first[members[0]]]): cause})
    book.stop_on_problems()


def _check_unlisted(
    book: FieldBook, walks: Walks, reckoned: Reckoning, unlisted: np.ndarray
) -> None:
    """A name that only one segment has is a free end, or a slip if it lies on another node."""
    ends, count = np.append(walks.start, walks.end), len(walks.names)
    lone = np.flatnonzero(unlisted[ends] & (np.bincount(ends)[ends] == 1))
    if len(junctions := np.setdiff1d(np.flatnonzero(unlisted), ends[lone])):
        notify(f"not in the node table, and placed by the steps: {listed(walks.nodes[junctions])}")
    points = np.column_stack([reckoned.nodes.real, reckoned.nodes.imag])
    distances, nearest = KDTree(points).query(points[ends[lone]], 2)
    lengths, free = walks.totals(walks.distance_m), []
    for end, distance, pair in zip(lone.tolist(), distances[:, 1], nearest, strict=True):
        segment, name = end % count, walks.nodes[ends[end]]
        other, row = pair[pair != ends[end]][0], int(walks.row[walks.first[segment]])
        if distance < _GROSS_SHARE * lengths[segment] and walks.nodes[other]:
            cause = (
                f"node {name} is unknown, and lies {distance:.0f} m from node {walks.nodes[other]}"
            )
            book.report({row: f"{cause}; correct it, or add it to the node table"})
        free.append(f"{name} (segment {walks.names[segment]}, line {book.table.lines[row]})")
    book.stop_on_problems()
    if free:
        warn(f"{book.table.source}: unknown nodes, taken for free ends: {listed(free)}")
