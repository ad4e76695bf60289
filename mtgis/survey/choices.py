"""Options of the form ``[STATION=]VALUE``, which hold for one station or for all others."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import TypeVar

from mtgis.base.decoding import composed
from mtgis.errors import UsageError, listed
from mtgis.survey.formats.record import Record

Value = TypeVar("Value")
Given = float | str | Sequence[float | str] | None


def pairs_of(given: Given) -> Iterator[tuple[str | None, str]]:
    """Yield each station, or None for all others, with the text of its value."""
    for item in [given] if isinstance(given, str | int | float) else given or ():
        station, equals, text = str(item).rpartition("=")
        yield composed(station) if equals else None, text.strip()


def parse_choices(
    given: Given, parse: Callable[[str], Value | None], option: str, described: str
) -> dict[str | None, Value]:
    """Return the values by station. `parse` gives None for a text that is not as `described`."""
    plan = {}
    for station, text in pairs_of(given):
        if (value := parse(text)) is None:
            raise UsageError(f"{option} needs {described}, not {text!r}")
        plan[station] = value
    return plan


def chosen(
    records: Sequence[Record],
    plan: Mapping[str | None, Value],
    option: str,
    tabled: Mapping[Record, Value] | None = None,
) -> dict[Record, Value | None]:
    """Return each record with its own value, else the station table's, else that for all."""
    names = {record.name for record in records}
    if unknown := [name for name in plan if name is not None and name not in names]:
        raise UsageError(f"{option} names stations that were not read: {listed(unknown)}")
    return {r: plan.get(r.name, (tabled or {}).get(r, plan.get(None))) for r in records}
