"""How much mtgis takes on. Each limit is far above any real survey, and is checked before the work.

The manual's page on limits lists them all.
"""

from typing import NamedTuple

from mtgis.errors import DataError


class Limit(NamedTuple):
    """At most so many of some things, which are named in the plural."""

    most: int
    things: str
    remedy: str = ""

    def problem(self, count: float) -> str | None:
        """Return why this many are refused, or None."""
        if count <= self.most:
            return None
        cause = f"{round(count):,} {self.things} are more than the limit of {self.most:,}"
        return f"{cause}; {self.remedy}" if self.remedy else cause

    def check(self, count: float, source: object = None, line: int | None = None) -> None:
        """Refuse more than the limit."""
        if cause := self.problem(count):
            raise DataError(cause, source, line)


_IN_PARTS = "take the survey in parts"

SURVEY_BYTES = Limit(500_000_000, "bytes in a survey file")
TABLE_BYTES = Limit(200_000_000, "bytes in a table")
SETTINGS_BYTES = Limit(2_000_000, "bytes in a file of settings")
GRID_BYTES = Limit(2_000_000_000, "bytes in a grid file")
ARCHIVE_BYTES = Limit(5_000_000_000, "bytes unpacked from a ZIP", "unpack what you need of it")
ARCHIVE_MEMBERS = Limit(100_000, "files in a ZIP", "unpack what you need of it")
XML_DEPTH = Limit(50, "levels of nested XML")
XML_ELEMENTS = Limit(1_000_000, "XML elements")
EDI_BLOCKS = Limit(1_000_000, "EDI blocks")

STATIONS = Limit(50_000, "stations", _IN_PARTS)
STATION_PERIODS = Limit(10_000, "periods at one station")
CHOSEN_PERIODS = Limit(1000, "chosen periods")
SOUNDINGS = Limit(5_000_000, "stations times periods", f"choose fewer periods, or {_IN_PARTS}")
STAR_CELLS = Limit(25_000_000, "cells of stars", f"choose fewer rays or depths, or {_IN_PARTS}")
GAP_SAMPLES = Limit(30_000_000, "samples in the gaps of a series that is read into memory")

GRID_CELLS = Limit(50_000_000, "cells in a grid")
AXIS_CELLS = Limit(5000, "cells along an axis")
PROFILE_STATIONS = Limit(500, "stations on a 2D profile", "take a shorter or a narrower line")
PROFILE_CELLS = Limit(600_000, "cells in a 2D mesh", "take fewer stations or simpler outlines")
SENSITIVITIES = Limit(
    150_000_000, "values times cells in a 2D inversion", "choose fewer periods, or a shorter line"
)
