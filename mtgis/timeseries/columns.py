"""Which column of a series holds which channel."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from mtgis.base.arrays import Floats, Integers
from mtgis.errors import DataError, UsageError, listed
from mtgis.timeseries.recording import CHANNELS

TIME, SKIP = "time", "skip"
#: So many columns of time are year, month, day, hour, minute and second.
CALENDAR_COLUMNS = (5, 6)
_TIMES = ("time", "t", "times", "timestamp", "datetime", "date", "utc", "timeutc", "seconds")
_MEANINGS = (
    {name: name for name in CHANNELS}
    | {f"b{axis}": f"h{axis}" for axis in "xyz"}
    | dict.fromkeys((*_TIMES, "zeit", "datum", "uhrzeit"), TIME)
    | dict.fromkeys(("year", "month", "day", "hour", "minute", "second"), TIME)
)
_UNIT = re.compile(
    r"[(\[]\s*([^)\]]*?)\s*[)\]]|[\s_/]+([npµμu]?t|[mµμu]?v(?:[_/]k?m)?|m?s|counts)$"
)
_OWN_UNITS = {"h": ("nt", "gamma"), "e": ("mvkm", "µvm", "μvm", "uvm"), "t": ("s", "sec", "utc")}


class Naming(NamedTuple):
    """The user's list of the columns, and a list for a file that has neither that nor headings."""

    given: Sequence[str]
    otherwise: Sequence[str]


class Columns(NamedTuple):
    """A file's channels and times by row; what each column is; and the rows' lines."""

    values: dict[str, Floats]
    names: list[str]
    headings: list[str]
    lines: Integers | None


def meaning(heading: str) -> str:
    """Return the channel that a heading names, or `TIME`, or `SKIP`."""
    return _MEANINGS.get("".join(filter(str.isalnum, _UNIT.sub("", heading.lower()))), SKIP)


def has_unit(heading: str) -> bool:
    """Return whether a heading names any unit."""
    return bool(_UNIT.search(heading.lower()))


def foreign_unit(heading: str) -> str | None:
    """Return the unit in a heading, unless it is that of the channel or of the time."""
    found = _UNIT.search(heading.lower())
    unit = (found[1] or found[2]) if found else None
    own = _OWN_UNITS.get(meaning(heading)[0], ())
    return None if not unit or "".join(filter(str.isalnum, unit)) in own else unit


def parse_columns(columns: str | Sequence[str] | None) -> list[str]:
    """Return the meanings of a list such as ``time,hx,hy,skip,ex,ey``."""
    if isinstance(columns, str):
        columns = re.split(r"\s*[,;]\s*|\s+", columns.strip(" \t,;"))
    for word in columns or ():
        if meaning(word) == SKIP and word.lower() not in (SKIP, "-", "_", ""):
            raise UsageError(f"--columns knows {', '.join(CHANNELS)}, time and skip; not {word!r}")
    names = [meaning(word) for word in columns or ()]
    if twice := [name for name in CHANNELS if names.count(name) > 1]:
        raise UsageError(f"--columns names {listed(twice)} twice")
    return names


def parse_scales(scales: Mapping[str, float] | str | Sequence[str]) -> dict[str, float]:
    """Return the factors of ``CHANNEL=FACTOR``, of which a text may hold several."""
    if isinstance(scales, Mapping):
        scales = [f"{name}={factor}" for name, factor in scales.items()]
    text = scales if isinstance(scales, str) else " ".join(scales)
    text = re.sub(r"\s*=\s*", "=", text.replace("\u2212", "-").strip(" ,;"))
    factors: dict[str, float] = {}
    for word in filter(None, re.split(r"[\s,;]+(?=[A-Za-z])", text)):
        name, _, value = word.partition("=")
        try:
            factor = float(value.lower().replace(",", ".").replace("d", "e"))
        except ValueError:
            factor = 0.0
        if meaning(name) not in CHANNELS or not 1e-30 < abs(factor) < 1e30:
            raise UsageError(f"--scale needs CHANNEL=FACTOR, such as ex=-1, not {word!r}")
        if meaning(name) in factors:
            raise UsageError(f"--scale names {meaning(name)} twice")
        factors[meaning(name)] = factor
    return factors


def spread(names: Sequence[str], width: int, stamps: Sequence[int]) -> list[str] | None:
    """Return a name for each of `width` cells, or None if they do not fit.

    The cells that hold a time stamp need no name, and a date and a time may share one.
    """
    names = list(names)
    if stamps and len(names) == width - len(stamps) + 1 and meaning(names[stamps[0]]) == TIME:
        del names[stamps[0]]
    if len(names) == width - len(stamps) and not (stamps and TIME in map(meaning, names)):
        for place in stamps:
            names.insert(place, TIME)
    return names if len(names) == width else None


def column_names(
    naming: Naming,
    headings: list[str],
    width: int,
    stamps: Sequence[int],
    source: str,
    line: int | None,
) -> list[str]:
    """Return the channel, `TIME` or `SKIP` for each of `width` cells.

    `headings` are the file's, one for each cell, or none. The user must not contradict them.
    """
    own = [meaning(heading) for heading in headings]
    given = naming.given or (() if own else naming.otherwise)
    option = "--remote-columns" if naming.otherwise else "--columns"
    names = spread(given, width, stamps) if given else own
    if names is None and set(given) - {SKIP} <= set(own):
        names = [name if name in (*given, TIME) else SKIP for name in own]
    if names is None:
        cause = f"there are {width} columns, but {len(given)} names"
        raise DataError(f"{cause}; give all in {option}, with 'skip' for the unused", source, line)
    if not set(names) & set(CHANNELS):
        cause = "no headings name the channels; give their order, such as --columns hx,hy,hz,ex,ey"
        raise DataError(cause, source, line)
    for place, (name, heading) in enumerate(zip(names, own, strict=False)):
        if SKIP not in (name, heading) and name != heading:
            cause = f"column {place + 1} is headed {headings[place]!r}, but {option} says {name}"
            raise DataError(f"{cause}; leave out {option}, or correct the heading", source, line)
    is_calendar = names.count(TIME) in CALENDAR_COLUMNS
    for place, name in enumerate(names):
        if place in stamps and name in CHANNELS:
            raise DataError(f"column {place + 1} holds a time stamp, not {name}", source, line)
        if (
            name in names[:place]
            and name != SKIP
            and not (name == TIME and (stamps or is_calendar))
        ):
            raise DataError(f"two columns are {name}; choose one with {option}", source, line)
    if stamps:  # they outrank a time in numbers, and are used unless the user skips them
        used = [place for place in stamps if names[place] == TIME or not given]
        names = [SKIP if name == TIME else name for name in names]
        names = [TIME if place in used else name for place, name in enumerate(names)]
    return names
