"""What people write into any table: a row of units, dates in words, and a name in several ways."""

from __future__ import annotations

import re
from collections.abc import Sequence
from datetime import date, timedelta

_UNITS = re.compile(
    r"[ck]?m|ft|feet|[mµμu]?v|deg(rees)?|°|gon|m?s|sec|min|h|hz|%|(ohm|ω)[ .-]?m|"
    r"samples?|hh:mm(:ss)?",
    re.IGNORECASE,
)
_MONTHS = ("jan|jän", "feb", "mar|mär|mrz", "apr", "ma[yi]", "jun", "jul", "aug", "sep", "o[ck]t",
           "nov", "de[cz]")  # fmt: skip
_WORDED = (
    re.compile(r"(?P<day>\d\d?)[-./ ]*(?P<month>[^\W\d]{3,9})[-./, ]+(?P<year>\d{4}|\d\d)\b"),
    re.compile(r"(?P<month>[^\W\d]{3,9})[. ]+(?P<day>\d\d?)[, ]+(?P<year>\d{4})\b"),
)
#: A spreadsheet counts days from here. Those of the years 1954 to 2119 are taken for dates.
_DAY_ZERO, _SERIAL = date(1899, 12, 30), re.compile(r"([2-7]\d{4})([.,]0*)?")


def units_of(row: Sequence[str]) -> list[str] | None:
    """Return a row's units without their brackets, if it holds units and nothing else."""
    units = [cell.strip("()[] ").strip("-") for cell in row]
    given = list(filter(None, units))
    return units if given and all(map(_UNITS.fullmatch, given)) else None


def iso_date(cell: str, may_be_serial: bool = False) -> str:
    """Return a cell with a leading 31-May-2024 or May 31, 2024 written as 2024-05-31."""
    if may_be_serial and (serial := _SERIAL.fullmatch(cell)):
        return str(_DAY_ZERO + timedelta(int(serial[1])))
    for found in filter(None, (pattern.match(cell) for pattern in _WORDED)):
        for month, spelling in enumerate(_MONTHS, 1):
            if re.match(spelling, found["month"].lower()):
                year = int(found["year"])
                year += (1900 if year >= 60 else 2000) * (year < 100)
                return f"{year}-{month:02}-{int(found['day']):02}{cell[found.end() :]}"
    return cell


def name_key(name: str) -> str:
    """Return a name without its letter case, and without a full stop after it."""
    return name.casefold().rstrip(". ")
