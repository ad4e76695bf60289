"""What each action of the editor makes of a list of edits. Rows that it need not touch stay."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from ..shared import Edit
from ..shared import edits as table

#: A range ends this far from a period that it is not to hold.
_BESIDE = 1 + 3 * table.PERIOD_SLACK


class Pick(NamedTuple):
    """Some points of a station: rows of its `periods`, by element, in axes of an azimuth."""

    station: str
    periods: Sequence[float]
    rows: dict[str, Collection[int]]
    azimuth_deg: float

    def runs(self) -> dict[tuple[int, int], list[str]]:
        """Return the elements of each run of rows."""
        found: dict[tuple[int, int], list[str]] = {}
        for element, rows in self.rows.items():
            for run in table.runs_of(rows):
                found.setdefault(run, []).append(element)
        return found


def masks_by_point(
    edits: Iterable[Edit], periods: Sequence[float], azimuth_deg: float
) -> dict[tuple[int, str], Edit]:
    """Return the mask of each masked row and element of a station; a person's before a proposal."""
    found = {}
    for edit in sorted(edits, key=lambda edit: not edit.is_proposal):
        if edit.action == table.MASK:
            rows = [row for row, period in enumerate(periods) if edit.covers(period)]
            found.update({(row, name): edit for name in edit.hides(azimuth_deg) for row in rows})
    return found


def masked(edits: Sequence[Edit], pick: Pick) -> list[Edit]:
    """Return the edits with masks for those of the points that have none."""
    own = (edit for edit in edits if edit.concerns(pick.station))
    taken = masks_by_point(own, pick.periods, pick.azimuth_deg)
    rows = {
        element: [row for row in rows if (row, element) not in taken]
        for element, rows in pick.rows.items()
    }
    result = list(edits)
    for (first, last), elements in sorted(pick._replace(rows=dict(rows)).runs().items()):
        low, high = (table.rounded(pick.periods[row]) for row in (first, last))
        for component in table.components_of(elements):
            azimuth = pick.azimuth_deg * (component not in table.GROUPS)
            result.append(Edit(pick.station, table.MASK, component, low, high, None, azimuth))
    return result


def unmasked(edits: Sequence[Edit], pick: Pick, stations: Collection[str]) -> list[Edit]:
    """Return the edits with their masks cut away from the points. No proposal comes back there."""
    result = list(edits)
    for run, elements in pick.runs().items():
        result = [rest for edit in result for rest in _without(edit, pick, run, elements, stations)]
    return result


def _without(
    edit: Edit, pick: Pick, run: tuple[int, int], elements: list[str], stations: Collection[str]
) -> Iterator[Edit]:
    is_hit = edit.action == table.MASK and edit.concerns(pick.station)
    covered = [row for row, period in enumerate(pick.periods) if is_hit and edit.covers(period)]
    inside = [row for row in covered if run[0] <= row <= run[1]]
    if not (inside and set(elements) & set(edit.hides(pick.azimuth_deg))):
        yield edit
        return
    low, high = (table.rounded(pick.periods[row]) for row in (inside[0], inside[-1]))
    middle = replace(edit, station=pick.station, period_min_s=low, period_max_s=high)
    if edit.station == table.ALL_STATIONS:  # the others have periods of their own
        start, end = (table.rounded(period) for period in (low / _BESIDE, high * _BESIDE))
        if (edit.period_min_s or 0) < start:
            yield replace(edit, period_max_s=start)
        if (edit.period_max_s or math.inf) > end:
            yield replace(edit, period_min_s=end)
        start, end = max(start, edit.period_min_s or 0), min(end, edit.period_max_s or end)
        for other in (name for name in stations if name != pick.station):
            yield replace(edit, station=other, period_min_s=start, period_max_s=end)
    else:
        if covered[0] < inside[0]:
            yield replace(edit, period_max_s=table.rounded(pick.periods[inside[0] - 1]))
        if covered[-1] > inside[-1]:
            yield replace(edit, period_min_s=table.rounded(pick.periods[inside[-1] + 1]))
    parts = [middle]
    if edit.component in table.GROUPS:  # the other elements stay masked, in the editor's axes
        for component in table.components_of(set(edit.elements) - set(elements)):
            yield replace(middle, component=component, azimuth_deg=pick.azimuth_deg)
        freed = table.components_of(set(edit.elements) & set(elements))
        parts = [replace(middle, component=each, azimuth_deg=pick.azimuth_deg) for each in freed]
    if edit.note.startswith((table.PROPOSED, table.ACCEPTED)):
        yield from map(_rejected, parts)


def shifted(
    edits: Sequence[Edit], station: str, channel: str, azimuth_deg: float, factor: float
) -> list[Edit]:
    """Return the edits with a further factor on a channel, in its earlier row if it can be."""
    own = [edit for edit in edits if edit.action == table.SHIFT and edit.concerns(station)]
    turns = {(edit.azimuth_deg - azimuth_deg) % 90 for edit in own}
    for edit in own if turns == {0} else ():  # shifts in oblique axes depend on their order
        is_same = table.same_component(edit.component, azimuth_deg - edit.azimuth_deg) == channel
        if is_same and edit.station == station and not (edit.period_min_s or edit.period_max_s):
            note = "" if edit.note.startswith((table.PROPOSED, *table.VERDICTS)) else edit.note
            new = replace(edit, value=table.rounded(factor * (edit.value or 1), 3), note=note)
            return [new if each is edit else each for each in edits]
    value = table.rounded(factor, 3)
    return [*edits, Edit(station, table.SHIFT, channel, None, None, value, azimuth_deg)]


def judged(edits: Iterable[Edit], stations: Collection[str], accept: bool) -> list[Edit]:
    """Return the edits with the proposals for some stations accepted, or else rejected."""

    def verdict(edit: Edit) -> Edit:
        note = table.ACCEPTED + edit.note.removeprefix(table.PROPOSED)
        return replace(edit, note=note) if accept else _rejected(edit)

    return [
        verdict(edit) if edit.is_proposal and edit.station in stations else edit for edit in edits
    ]


def _rejected(edit: Edit) -> Edit:
    """The row stays, without any effect, so that the same is not proposed again."""
    note = table.REJECTED + edit.note.partition(": ")[2]
    if edit.action == table.SHIFT:
        return replace(edit, value=1.0, note=note)
    return replace(edit, action=table.KEEP, note=note)


def dropped(edits: Iterable[Edit], stations: Collection[str], drop: bool) -> list[Edit]:
    """Return the edits with some stations dropped, or brought back."""
    edits = list(edits)
    gone = {edit.station for edit in edits if edit.action == table.DROP}
    if drop:
        return edits + [Edit(name, table.DROP) for name in stations if name not in gone]
    return [edit for edit in edits if edit.action != table.DROP or edit.station not in stations]
