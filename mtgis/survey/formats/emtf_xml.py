"""Read EMTF XML.

Only the elements that are needed are cut out and parsed. Broken metadata elsewhere cannot stop
a read, and a document type, with its entities, never reaches the parser.
"""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from xml.parsers import expat

import numpy as np

from mtgis.base import limits
from mtgis.base.arrays import Floats
from mtgis.base.text import degrees, number, numbers, year_of
from mtgis.errors import DataError
from mtgis.survey.formats.record import (
    COMPONENTS,
    FOOT_M,
    THE_STATION,
    UNITS,
    Record,
    axes,
    declared_unit,
    in_words,
    root_of_variance,
)
from mtgis.survey.stations import GEOGRAPHIC

_CUT_SHORT = "the file ends before </EM_TF>, so it is cut short"
_BARE_AMPERSAND = re.compile(r"&(?!(?:amp|lt|gt|quot|apos|#\d+|#x[0-9a-fA-F]+);)")


@dataclass
class _Element:
    """An element with its line. Tags and attribute names are in lower case."""

    tag: str
    source: str
    line: int
    attributes: dict[str, str] = field(default_factory=dict)
    text: str = ""
    children: list["_Element"] = field(default_factory=list)

    def all(self, tag: str) -> Iterator["_Element"]:
        return (child for child in self.children if child.tag == tag)

    def child(self, tag: str) -> "_Element":
        return next(self.all(tag), _Element(tag, self.source, self.line))

    def get(self, name: str) -> str:
        return self.attributes.get(name, "").strip()

    def number(self, attribute: str | None = None) -> float:
        return number(self.get(attribute) if attribute else self.text, self.source, self.line)

    def error(self, cause: str) -> DataError:
        return DataError(cause, self.source, self.line)


def recognises(text: str) -> bool:
    """Return whether the text is EMTF XML."""
    return "<" in text and bool(re.search(r"<EM_TF[\s>]", text[:20000], re.IGNORECASE))


def read(text: str, source: str) -> list[Record]:
    """Return the station of an EMTF XML file."""
    limits.XML_ELEMENTS.check(text.count("<") - text.count("</"), source)
    text = _blanked(_blanked(text, "<!--", "-->"), r"<RemoteInfo(\s[^<>]*)?(?<!/)>", "</RemoteInfo")
    has_end, last_line = bool(re.search(r"</EM_TF\s*>", text, re.I)), text.count("\n") + 1
    site = _span(text, "Site", source, (0, len(text))) or (0, 0)

    def element(tag: str, within: tuple[int, int] = (0, len(text))) -> _Element:
        return _parsed(text, _span(text, tag, source, within), source)

    periods = list(element("Data").all("period"))
    if not periods:
        cause = "no <Period> in a <Data> element" if has_end else _CUT_SHORT
        raise DataError(cause, source, last_line)
    record = Record(
        element("Id", site).text.strip(),
        source,
        np.array([_seconds(period) for period in periods]),
        year=year_of(element("Start", site).text),
    )
    for row, period in enumerate(periods):
        _read_period(record, row, period)
    if not has_end:
        record.warnings.append(f"line {last_line}: {_CUT_SHORT}; its <Data> are whole")
    if convention := element("SignConvention").text.strip():
        record.state_convention(convention)

    location = element("Location", site)
    _locate(record, location)
    orientation = element("Orientation", site)
    angle = orientation.number("angle_to_geographic_north")
    if orientation.text.strip().lower() == "orthogonal":
        record.set_axes(axes(np.nan_to_num(angle)))
        record.norths[f"orthogonal, at {np.nan_to_num(angle):g}° to geographic north"] = GEOGRAPHIC
        record.is_angle_explicit = True
    else:
        magnetic = _channel_axes(element("InputChannels"), "h", axes(0))
        electric = _channel_axes(element("OutputChannels"), "e", magnetic)
        record.set_axes(magnetic, electric)
        channels = f"B {in_words(magnetic[None])}, E {in_words(electric[None])}"
        record.norths[f"channels from geographic north: {channels}"] = GEOGRAPHIC
        if abs(math.remainder(np.nan_to_num(angle), 360)) > 0 and not np.isclose(
            angle, magnetic[0]
        ):
            record.doubts["frame"].append(
                f"angle_to_geographic_north is {angle:g}°, but the data are not called orthogonal, "
                f'so the channels\' angles are used; --frame "{THE_STATION}={angle:g}" takes it'
            )
    if stated := re.fullmatch(r"[-+]?\d+\.?\d*", location.child("declination").text.strip()):
        record.stated_declination_deg = float(stated[0]) or math.nan
    return [record]


def _blanked(text: str, opening: str, closing: str) -> str:
    """Return the text without what lies between two marks, keeping the line numbers."""
    kept, position = [], 0
    opener, closer = re.compile(opening, re.IGNORECASE), re.compile(closing, re.IGNORECASE)
    while (start := opener.search(text, position)) and (end := closer.search(text, start.end())):
        kept += [text[position : start.start()], "\n" * text.count("\n", start.start(), end.end())]
        position = end.end()
    return "".join(kept) + text[position:]


def _span(text: str, tag: str, source: str, within: tuple[int, int]) -> tuple[int, int] | None:
    """Return where the first element with this tag starts and ends."""
    start = re.compile(rf"<{tag}(\s[^<>]*)?/?>", re.IGNORECASE).search(text, *within)
    if start is None:
        return None
    if start[0].endswith("/>"):
        return start.span()
    end = re.compile(rf"</{tag}\s*>", re.IGNORECASE).search(text, start.end(), within[1])
    if end is None:
        line = text.count("\n", 0, start.start()) + 1
        raise DataError(f"<{tag}> is never closed; is the file cut short?", source, line)
    return start.start(), end.end()


def _parsed(text: str, span: tuple[int, int] | None, source: str) -> _Element:
    """Return the element in a span of the text, or an empty one if there is no span."""
    if span is None:
        return _Element("", source, 1)
    lines_before = text.count("\n", 0, span[0])
    stack = [_Element("", source, 1)]
    parser = expat.ParserCreate()

    def start(tag: str, attributes: dict[str, str]) -> None:
        lowered = {name.lower(): value for name, value in attributes.items()}
        element = _Element(tag.lower(), source, lines_before + parser.CurrentLineNumber, lowered)
        limits.XML_DEPTH.check(len(stack), source, element.line)
        stack[-1].children.append(element)
        stack.append(element)

    def characters(content: str) -> None:
        stack[-1].text += content

    parser.buffer_text = True
    parser.StartElementHandler = start
    parser.EndElementHandler = lambda tag: stack.pop()
    parser.CharacterDataHandler = characters
    try:
        parser.Parse(_BARE_AMPERSAND.sub("&amp;", text[slice(*span)]), True)
    except expat.ExpatError as error:
        cause = f"broken XML: {expat.ErrorString(error.code)}"
        raise DataError(cause, source, lines_before + error.lineno) from None
    return stack[0].children[0]


def _seconds(period: _Element) -> float:
    value = period.number("value")
    if not value > 0:
        raise period.error("a <Period> needs a positive value")
    return 1 / value if period.get("units").lower() in ("hz", "hertz") else value


def _read_period(record: Record, row: int, period: _Element) -> None:
    for letter in "zt":
        block = period.child(letter)
        factor = 1.0
        if letter == "z" and (named := block.get("units")):
            unit = declared_unit(named, block.source, block.line)
            record.units = record.units or {f"units {named}": unit}
            factor = UNITS[unit] / UNITS[next(iter(record.units.values()))]
        for component, (real, imag) in _entries(block, 2):
            record.values(component)[0][row] = complex(real, imag) * factor
        for component, variance in _entries(period.child(f"{letter}.var"), 1):
            record.values(component)[1][row] = root_of_variance(variance)[0] * factor


def _entries(block: _Element, size: int) -> Iterator[tuple[str, Floats]]:
    """Yield the component and the numbers of each <value>."""
    letter = block.tag[0].upper()
    for value in block.all("value"):
        channels = (value.get("output")[-1:] if letter == "Z" else "") + value.get("input")[-1:]
        component = (letter + channels).upper()
        if component not in COMPONENTS:
            component = value.get("name").upper()
        parts = numbers(value.text, value.source, value.line)
        if component not in COMPONENTS or component[0] != letter:
            raise value.error(f"a <value> of <{block.tag.upper()}> names no known component")
        if len(parts) != size and np.isfinite(parts).any():
            raise value.error(f"{component} has {len(parts)} numbers where {size} are expected")
        if len(parts) == size and np.all(np.abs(parts) < 1e30):
            yield component, parts


def _locate(record: Record, location: _Element) -> None:
    latitude, longitude, elevation = map(location.child, ("latitude", "longitude", "elevation"))
    record.set_position(
        degrees(latitude.text, record.source, latitude.line),
        degrees(longitude.text, record.source, longitude.line),
        latitude.line,
    )
    in_feet = elevation.get("units").lower() in ("ft", "feet")
    record.elevation_m = elevation.number() * (FOOT_M if in_feet else 1)
    record.check_datum(location.get("datum"))


def _channel_axes(channels: _Element, letter: str, default: Floats) -> Floats:
    named = {child.get("name").lower(): child for child in channels.children}
    absent = channels.child("")
    found = np.array([named.get(letter + axis, absent).number("orientation") for axis in "xy"])
    return np.where(np.isnan(found), default if np.isnan(found[0]) else axes(found[0]), found)
