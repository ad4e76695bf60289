"""Numbers and names in text: as Fortran and surveyors write them."""

import math
import re
from collections.abc import Iterable, Sequence

import numpy as np

from mtgis.base.arrays import Floats
from mtgis.errors import DataError

_DECIMAL = r"[-+]?(?:\d+(?:\.\d*)?|\.\d+)"
_NUMBER = re.compile(rf"{_DECIMAL}(?:[ed][-+]?\d+)?", re.IGNORECASE | re.ASCII)
_SHORT_DECIMAL = re.compile(r"[-+]?\d{1,20}(\.\d*)?(e[-+]?\d\d?)?", re.IGNORECASE | re.ASCII)
# Fortran drops the E from a three-digit exponent.
_BARE_EXPONENT = re.compile(r"([-+]?\d*\.\d+)([-+]\d{3})")
_NO_VALUE = re.compile(r"[-+]?(nan|inf|infinity|1\.#[a-z]+0*)(\(ind\))?|\*+", re.IGNORECASE)
_ANGLE = re.compile(
    r"([NSEWO]?)\s*([-+]?)\s*(\d+(?:\.\d*)?(?:E[-+]?\d+)?|\.\d+(?:E[-+]?\d+)?)"
    r"(?:[:°º\s]+(\d+(?:\.\d*)?)(?:[:'′\s]+(\d+(?:\.\d*)?))?)?[°º'′\"″\s]*([NSEWO]?)"
)


def _word_values(word: str) -> list[float]:
    """Return the one number in a word, or the several that fixed columns ran together."""
    if _NUMBER.fullmatch(word):
        return [float(word.lower().replace("d", "e"))]
    if _NO_VALUE.fullmatch(word):
        return [math.nan]
    if bare := _BARE_EXPONENT.fullmatch(word):
        return [float(f"{bare[1]}e{bare[2]}")]
    parts = re.split(r"(?<=[\d.])(?=-)", word)
    if all(_NUMBER.fullmatch(part) and "." in part for part in parts):
        return [value for part in parts for value in _word_values(part)]
    raise ValueError(word)


def numbers(text: str, source: str, line: int) -> Floats:
    """Return the numbers of a text that starts on `line`; NaN and overflow marks give NaN."""
    try:
        if "_" in text:  # Python alone reads 1_000
            raise ValueError(text)
        values = np.array(text.split(), dtype=float)
    except ValueError:
        found: list[float] = []
        for offset, row in enumerate(text.split("\n")):
            for word in row.split():
                try:
                    found += _word_values(word.rstrip(","))
                except ValueError:
                    hint = "; the decimal mark must be a point" if "," in word else ""
                    cause = f"{word[:40]!r} is not a number{hint}"
                    raise DataError(cause, source, line + offset) from None
        values = np.array(found, dtype=float)
    values[np.isinf(values)] = np.nan
    return values


def number(text: str, source: str, line: int) -> float:
    """Return the one number of a text, or NaN if the text is empty."""
    if _SHORT_DECIMAL.fullmatch(text):
        return float(text)
    values = numbers(text, source, line)
    if len(values) > 1:
        raise DataError(f"{text.strip()[:40]!r} is not one number", source, line)
    return float(values[0]) if len(values) else math.nan


def degrees(text: str, source: str, line: int) -> float:
    """Return a latitude or longitude given as a decimal or as D:M:S, or NaN if it is empty.

    The sign is taken from the text, so that ``-0:40:30`` is negative.
    """
    text = text.strip()
    if not text or _NO_VALUE.fullmatch(text):
        return math.nan
    match = _ANGLE.fullmatch(re.sub(r"(?<=\d)D(?=[-+])", "E", text.upper()))
    if not match or max(float(match[4] or 0), float(match[5] or 0)) > 60:
        raise DataError(f"{text[:40]!r} is not an angle in degrees or D:M:S", source, line)
    before, sign, whole, minutes, seconds, after = match.groups()
    size = float(whole) + float(minutes or 0) / 60 + float(seconds or 0) / 3600
    return -size if sign == "-" or {before, after} & {"S", "W"} else size


def year_of(date: str) -> float:
    """Return the year of a date as files spell it, or NaN. Day and month order is not needed."""
    if full := re.search(r"(?<!\d)(19[4-9]\d|20\d\d)(?!\d)", date):
        return float(full[1])
    if short := re.match(r"\s*\d\d?\s*[/.]\s*\d\d?\s*[/.]\s*(\d\d?)(?!\d)", date):
        return int(short[1]) + (1900.0 if int(short[1]) >= 60 else 2000.0)
    return math.nan


def unique_names(names: Iterable[str], ignore_case: bool = False) -> list[str]:
    """Return the names with ``_2``, ``_3`` and so on added to the repeats."""
    names = list(names)
    key = str.casefold if ignore_case else str
    taken = {key(name) for name in names}
    uses: dict[str, int] = {}
    result = []
    for name in names:
        free = name
        if key(name) in uses:
            while key(free) in taken:
                uses[key(name)] += 1
                free = f"{name}_{uses[key(name)]}"
            taken.add(key(free))
        uses.setdefault(key(name), 1)
        result.append(free)
    return result


def last_is_cut(text: str, words: Sequence[str]) -> bool:
    """Return whether a text has no last line end, and its last number is the shortest of its kind.

    `words` are the numbers of that block or column. Signs do not count.
    """
    lengths = [len(word.lstrip("+-")) for word in words]
    return not text[-1:].isspace() and len(words) > 1 and lengths[-1] < min(lengths[:-1])


def check_last_number(text: str, words: Sequence[str], source: str, line: int) -> None:
    """Refuse a program's file that `last_is_cut`."""
    if last_is_cut(text, words):
        cause = f"the file stops in the middle of the number {words[-1]}; it is cut short"
        raise DataError(f"{cause}. If it is whole, add a line end", source, line)
