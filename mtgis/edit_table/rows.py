"""One edit, and which values it concerns."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from ..base.habits import name_key
from ..errors import DataError

COLUMNS = ("station", "action", "component", "period_min_s", "period_max_s", "value",
           "azimuth_deg", "note")  # fmt: skip
NUMBERS = COLUMNS[3:7]
ALL_STATIONS = "*"
MASK, SHIFT, DROP, KEEP = ACTIONS = ("mask", "shift", "drop", "keep")
IMPEDANCE, TIPPER = ("xx", "xy", "yx", "yy"), ("tx", "ty")
ELEMENTS = (*IMPEDANCE, *TIPPER)
#: The components that stand for several elements.
GROUPS = {"": ELEMENTS, "z": IMPEDANCE, "t": TIPPER}
CHANNELS = ("ex", "ey")
#: A note begins with one of these while its row is mtgis's proposal, and after a verdict on that.
PROPOSED, ACCEPTED, REJECTED = "proposed: ", "accepted: ", "rejected: "
VERDICTS = (ACCEPTED, REJECTED)
#: An incomplete value cannot be turned, but serves in axes within so many degrees of its own.
SAME_FRAME_DEG = 3.0
#: The ends of a range of periods count within this share, so that three digits are enough.
PERIOD_SLACK = 0.005
_WIDEST_SHIFT = 1e6
_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?", re.ASCII)
_QUARTER_TURN = str.maketrans("xy", "yx")


@dataclass(frozen=True)
class Edit:
    """A row of a table of edits.

    Attributes
    ----------
    station
        Its name, or ``"*"`` for all.
    action
        ``"mask"``, ``"shift"`` or ``"drop"``. ``"keep"`` changes nothing, but stops proposals.
    component
        For a mask xx, xy, yx, yy, tx, ty, z, t, or empty for all. For a shift ex or ey.
    period_min_s, period_max_s
        Both ends count, and None is open.
    value
        A shift's factor on the apparent resistivity.
    azimuth_deg
        Of the x axis that the component is meant in, from true north.
    source, line
        Where it was read.
    """

    station: str
    action: str
    component: str = ""
    period_min_s: float | None = None
    period_max_s: float | None = None
    value: float | None = None
    azimuth_deg: float = 0.0
    note: str = ""
    source: str | None = field(default=None, compare=False, repr=False)
    line: int | None = field(default=None, compare=False, repr=False)

    def __post_init__(self) -> None:
        if cause := self._problem():
            raise self.error(cause)

    def _problem(self) -> str:
        ends = [end for end in (self.period_min_s, self.period_max_s) if end is not None]
        if not self.station:
            return "the station is empty; write * for all stations"
        if self.action not in ACTIONS:
            return f"the action {self.action!r} is unknown; use {', '.join(ACTIONS)}"
        if not all(0 <= end < math.inf for end in ends) or ends != sorted(ends):
            return "the periods must be positive, with the shorter one first"
        if not abs(self.azimuth_deg) <= 360:
            return "the azimuth must be from -360 to 360"
        if self.action == DROP and (self.component or ends):
            return "drop removes a whole station; use mask for a component or some periods"
        if self.action != SHIFT:
            if self.component not in (*ELEMENTS, *GROUPS):
                known = ", ".join((*ELEMENTS, "z", "t"))
                return f"the component {self.component!r} is unknown; use {known}, or nothing"
            return "" if self.value is None else "only a shift has a value"
        if self.component not in CHANNELS:
            return f"a shift's component is ex or ey, not {self.component!r}"
        if not 1 / _WIDEST_SHIFT <= (self.value or 0) <= _WIDEST_SHIFT:
            return "a shift needs a positive value: the factor on the apparent resistivity"
        return ""

    def error(self, cause: str) -> DataError:
        """Return an error that names this row's file and line."""
        return DataError(cause, self.source, self.line)

    @property
    def is_proposal(self) -> bool:
        """Whether mtgis has proposed it, and nobody has judged it."""
        return self.note.startswith(PROPOSED)

    @property
    def changes_level(self) -> bool:
        """Whether it is a shift by another factor than 1."""
        return self.action == SHIFT and self.value != 1

    @property
    def elements(self) -> tuple[str, ...]:
        """The elements that a mask names, in its own axes."""
        return GROUPS.get(self.component, (self.component,))

    def concerns(self, station: str) -> bool:
        """Return whether it is for a station."""
        return self.station in (station, ALL_STATIONS)

    def covers(self, periods: Any) -> Any:
        """Return whether its range holds a period, or which of an array of periods."""
        low, high = self.period_min_s or 0, self.period_max_s
        return (periods >= low * (1 - PERIOD_SLACK)) & (
            periods <= (math.inf if high is None else high) * (1 + PERIOD_SLACK)
        )

    def hides(self, azimuth_deg: float) -> tuple[str, ...]:
        """Return the elements that a mask takes away in axes of an azimuth.

        In oblique axes, every element of the tensor or of the tipper depends on the masked one.
        """
        if self.component in GROUPS:
            return self.elements
        own = same_component(self.component, azimuth_deg - self.azimuth_deg)
        return (own,) if own else IMPEDANCE if self.component in IMPEDANCE else TIPPER


def same_component(component: str, turn_deg: float) -> str:
    """Return an element's or a channel's name in turned axes, or nothing if they are oblique."""
    if abs(math.remainder(turn_deg, 90)) > SAME_FRAME_DEG:
        return ""
    return component.translate(_QUARTER_TURN) if round(turn_deg / 90) % 2 else component


def components_of(elements: Iterable[str]) -> list[str]:
    """Return the fewest components that name these elements."""
    left, components = set(elements), []
    for name, group in (*GROUPS.items(), *((element, (element,)) for element in ELEMENTS)):
        if left >= set(group):
            left -= set(group)
            components.append(name)
    return components


def runs_of(indices: Iterable[int]) -> list[tuple[int, int]]:
    """Return the first and the last of each run of consecutive numbers."""
    chosen = set(indices)
    starts = sorted(index for index in chosen if index - 1 not in chosen)
    return list(zip(starts, sorted(index for index in chosen if index + 1 not in chosen)))


def rounded(number: float, digits: int = 5) -> float:
    """Return a number with as many digits as a table needs."""
    return float(f"{number:.{digits}g}")


def parse_edit(cells: Mapping[str, Any], source: str, line: int | None) -> Edit:
    """Return the edit in a row's cells, which may be texts or numbers, in any letter case."""
    texts = {name: "" if cells.get(name) is None else str(cells[name]).strip() for name in COLUMNS}
    numbers = {}
    for name in NUMBERS:
        text = texts[name].lower().replace(",", ".").replace("d", "e").removesuffix("°")
        is_blank = text in ("", "-", "na", "nan", "null") or (name, text) == ("period_max_s", "inf")
        if not (is_blank or _NUMBER.fullmatch(text)):
            raise DataError(f"{name} is {texts[name]!r}, not a number", source, line)
        numbers[name] = None if is_blank else float(text)
    component = texts["component"].lower()
    return Edit(
        texts["station"],
        texts["action"].lower(),
        component[1:] if component[:1] == "z" and component[1:] in IMPEDANCE else component,
        numbers["period_min_s"],
        numbers["period_max_s"],
        numbers["value"],
        numbers["azimuth_deg"] or 0.0,
        texts["note"],
        source,
        line,
    )


def name_among(name: str, names: Iterable[str]) -> str | None:
    """Return the station that a table means: a spreadsheet makes 7 of 007, and people mix cases."""

    def plain(text: str) -> str:
        return name_key(text).lstrip("0") if name_key(text).isdecimal() else name_key(text)

    alike = [other for other in names if plain(other) == plain(name)]
    return name if name in (*alike, ALL_STATIONS) else alike[0] if len(alike) == 1 else None
