"""The syntax of SEG EDI: blocks that start with ``>``, their options, and their numbers."""

import re
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from mtgis.base import limits
from mtgis.base.arrays import Floats
from mtgis.base.text import number, numbers
from mtgis.errors import DataError

_COMMENT = re.compile(r">![^\n]*")
_BARE_COMMENT = re.compile(r"\n[ \t]*![^\n]*")
#: What programs print for an option that has no value.
_UNSET = ("", "none", "null", "n/a", "unknown")
_KEYWORD = re.compile(r"\n[ \t]*>[ \t]*(=?)[ \t]*([A-Za-z][\w.]*)")
_OPTION = re.compile(r"""\b([A-Za-z][\w.]*+)[ \t]*=[ \t]*("[^"\n]*"?)?""")
_COUNT = re.compile(r"//[ \t]*(\d+)(?![\d.])")


def _options_in(text: str) -> dict[str, tuple[str, int]]:
    """Return each option's text, and how many lines lie before it."""
    found: dict[str, tuple[str, int]] = {}
    first, *parts = _OPTION.split(text)
    line = first.count("\n")
    for name, quoted, rest in zip(parts[::3], parts[1::3], parts[2::3], strict=True):
        value = quoted.strip('"') if quoted else rest.partition("\n")[0].partition("//")[0]
        found.setdefault(name.upper(), (value.strip(" \t\0"), line))
        line += rest.count("\n")
    return found


#: The files of a survey repeat their short blocks, such as the sensors.
_known_options = lru_cache(maxsize=200)(_options_in)


@dataclass
class Block:
    """A keyword in capitals, and all the text up to the next one."""

    keyword: str
    text: str
    source: str
    line: int

    def error(self, cause: str) -> DataError:
        """Return an error that points at this block."""
        return DataError(f">{self.keyword} {cause}", self.source, self.line)

    @cached_property
    def _options(self) -> dict[str, tuple[str, int]]:
        header = self.keyword in ("HEAD", "INFO") or self.keyword.startswith("=")
        text = self.text if header or "MEAS" in self.keyword else self._parts[0]
        return _known_options(text) if len(text) < 500 else _options_in(text)

    def option(self, *names: str) -> tuple[str, str, int]:
        """Return the first of these options that has a value: its text, file and line."""
        for name in names:
            value, line = self._options.get(name, ("", 0))
            if value.lower() not in _UNSET or (value and name in ("ROT", "DATAID", "SECTID")):
                return value, self.source, self.line + line
        return "", self.source, self.line

    def word(self, *names: str) -> str:
        """Return an option's text, which is empty if the option is absent."""
        return self.option(*names)[0]

    def number(self, *names: str) -> float:
        """Return an option's number, or NaN."""
        return number(*self.option(*names))

    @property
    def _parts(self) -> tuple[str, int | None, int]:
        """The options' text, the declared count, and where the numbers start."""
        if count := _COUNT.search(self.text):
            return self.text[: count.start()], int(count[1]), count.end()
        head = self.text[: self.text.find("\n", max(self.text.rfind("="), 0)) + 1] or self.text
        return head, None, len(head)

    def values(self, empty: float, expected: int | None = None, any_count: bool = False) -> Floats:
        """Return the block's numbers, with NaN for the file's `empty` mark."""
        head, declared, start = self._parts
        values = numbers(self.text[start:], self.source, self.line + head.count("\n"))
        wanted = declared if expected is None else expected
        if wanted is not None and len(values) != wanted and not any_count:
            raise self.error(f"has {len(values)} values where {wanted} are expected")
        values[np.abs(values) >= 1e30] = np.nan
        if 0 < abs(empty) < 1.1e30:
            values[np.abs(values - empty) <= 1e-6 * abs(empty)] = np.nan
        return values


def split_blocks(text: str, source: str) -> list[Block]:
    """Return the blocks of a file. A ``>`` counts only as the first mark on its line."""
    limits.EDI_BLOCKS.check(text.count(">"), source)
    text = _COMMENT.sub("", text)
    first, *parts = _KEYWORD.split("\n" + (_BARE_COMMENT.sub("\n", text) if "!" in text else text))
    blocks, line = [], 1 + first.count("\n")
    for place in range(0, len(parts), 3):
        equals, keyword, rest = parts[place : place + 3]
        end = "\n" * (place + 3 < len(parts))
        blocks.append(Block((equals + keyword).upper(), rest + end, source, line))
        line += rest.count("\n") + 1
    return blocks
