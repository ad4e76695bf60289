"""The sites of an EDI file: their headers, positions and sensors."""

import math
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from mtgis.base.arrays import Floats
from mtgis.base.text import degrees, year_of
from mtgis.errors import DataError
from mtgis.survey.formats.edi_blocks import Block
from mtgis.survey.formats.edi_statements import gather_statements
from mtgis.survey.formats.record import FOOT_M, Record, in_words

_SIGN = re.compile(r"sign_?convention[ \t]*[=:]([^\n]*)", re.IGNORECASE)
#: HEAD and DEFINEMEAS conflict when they are further apart than this many degrees (about 100 m).
_SAME_PLACE = 1e-3


@dataclass
class Site:
    """One data section, with the header blocks that stood before it."""

    head: Block
    info: Block
    layout: Block
    section: Block
    sensors: list[Block] = field(default_factory=list)
    blocks: list[Block] = field(default_factory=list)
    shares_head: bool = False
    #: The spectra of a site that has impedances too.
    spectra: "Site | None" = None

    @cached_property
    def empty(self) -> float:
        """The declared mark of a missing value."""
        return self.head.number("EMPTY")

    @property
    def convention(self) -> str:
        """The time convention as the file words it, if it does."""
        declared = _SIGN.search(self.head.text + self.info.text)
        return declared[1].strip() if declared else ""

    def sensors_of(self, identifier: str) -> list[Block]:
        """Return the sensors with this measurement id, in which 1, 1.0 and 01.00 are equal."""
        wanted = _plain_id(identifier)
        return [sensor for sensor, own, _ in self._listed if own == wanted]

    @cached_property
    def _listed(self) -> list[tuple[Block, str, str]]:
        """Each sensor with its id and its type."""
        return [(s, _plain_id(s.word("ID")), s.word("CHTYPE").upper()) for s in self.sensors]

    def sensor(self, channel: str) -> Block | None:
        """Return the sensor that the section names for a channel, else the first of that type."""
        wanted = (identifier := self.section.word(channel)) and _plain_id(identifier)
        named = [each for each in self._listed if each[1] == wanted]
        typed = [each for each in named + self._listed if each[2] == channel]
        return next((sensor for sensor, *_ in typed + named), None)

    def sensor_axes(self) -> tuple[Floats, Floats]:
        """Return the azimuths of Hx and Hy, and of Ex and Ey."""
        magnetic = _pair(self._azimuth("HX"), self._azimuth("HY"), np.array([0.0, 90.0]))
        return magnetic, _pair(self._azimuth("EX"), self._azimuth("EY"), magnetic)

    def _azimuth(self, channel: str) -> float:
        sensor = self.sensor(channel)
        if sensor is None:
            return math.nan
        if sensor.word("AZM") or channel[0] == "H":
            return sensor.number("AZM")
        north, east = (sensor.number(f"{axis}2") - _or_zero(sensor.number(axis)) for axis in "XY")
        return math.degrees(math.atan2(east, north)) if north or east else math.nan

    def record(self, periods: Floats) -> Record:
        """Return a record with this site's name, position and date, and no values yet."""
        names = [self.head.word("DATAID"), self.section.word("SECTID")]
        name = next(filter(None, names[::-1] if self.shares_head else names), "")
        record = Record(name, self.head.source, periods, year=year_of(self.head.word("ACQDATE")))
        self._locate(record)
        record.check_datum(self.head.word("DATUM"))
        gather_statements(record, self.head, self.info)
        if self.sensors:
            with suppress(DataError):  # it stops the read only where the frame depends on it
                magnetic, electric = self.sensor_axes()
                record.sensor_deg = float(magnetic[0])
                record.says.append(
                    f"sensors: B {in_words(magnetic[None])}, E {in_words(electric[None])}"
                )
        return record

    def _locate(self, record: Record) -> None:
        head = degrees(*self.head.option("LAT")), degrees(*self.head.option("LONG", "LON"))
        reference = (
            degrees(*self.layout.option("REFLAT")),
            degrees(*self.layout.option("REFLONG", "REFLON")),
        )
        heights = [
            _optional(self.head, "ELEV", record) * _metres(self.head, self.layout),
            _optional(self.layout, "REFELEV", record) * _metres(self.layout, self.head),
        ]
        # Programs fill an unknown reference with 0, 0 or with 1:01:01 twice.
        has_reference = math.isfinite(sum(reference)) and reference[0] != reference[1]
        if self.shares_head and has_reference:
            record.set_position(*self._offset_from(*reference), self.layout.line)
            heights.reverse()
        elif math.isfinite(sum(head)) and head != (0, 0):
            record.set_position(*head, self.head.option("LAT")[2])
            apart = max(
                abs(head[0] - reference[0]), abs(math.remainder(head[1] - reference[1], 360))
            )
            if has_reference and apart > _SAME_PLACE:
                record.warnings.append(
                    f"LAT, LONG ({head[0]:.5f}, {head[1]:.5f}) conflict with REFLAT, REFLONG "
                    f"({reference[0]:.5f}, {reference[1]:.5f}); LAT, LONG are used"
                )
        elif has_reference:
            record.set_position(*reference, self.layout.option("REFLAT")[2])
        known = (height for height in heights if abs(height) < 1e5 and height != self.empty)
        record.elevation_m = next(known, math.nan)

    def _offset_from(self, latitude: float, longitude: float) -> tuple[float, float]:
        """Return the magnetometer's position, from its X and Y, on the WGS 84 ellipsoid."""
        sensor = self.sensor("HX")
        if sensor is None:
            return latitude, longitude
        scale = _metres(self.layout, self.head)
        north, east = (_or_zero(sensor.number(axis)) * scale for axis in "XY")
        eccentricity2, angle = 6.69437999e-3, math.radians(latitude)
        flattening = 1 - eccentricity2 * math.sin(angle) ** 2
        normal = 6378137 / math.sqrt(flattening)
        return (
            latitude + math.degrees(north * flattening / (normal * (1 - eccentricity2))),
            longitude + math.degrees(east / (normal * math.cos(angle))),
        )


def _optional(block: Block, name: str, record: Record) -> float:
    """Return a number that the station can do without."""
    try:
        return block.number(name)
    except DataError as error:
        record.warnings.append(f"line {error.line}: {error.cause}, so {name} is passed over")
        return math.nan


def _or_zero(value: float) -> float:
    return 0.0 if math.isnan(value) else value


def _plain_id(identifier: str) -> str:
    whole, _, fraction = identifier.strip().partition(".")
    return f"{whole.lstrip('0')}.{fraction.rstrip('0')}"


def _metres(block: Block, fallback: Block) -> float:
    unit = (block.word("UNITS") or fallback.word("UNITS")).upper()
    return FOOT_M if unit in ("FT", "FEET", "FOOT") else 1.0


def _pair(x_deg: float, y_deg: float, default: Floats) -> Floats:
    """Complete two azimuths, of which files leave one or both out, or set both to 0."""
    if math.isnan(x_deg):
        return default if math.isnan(y_deg) else np.array([y_deg - 90, y_deg])
    if x_deg == y_deg == 0:
        return default
    return np.array([x_deg, x_deg + 90 if math.isnan(y_deg) or y_deg == x_deg else y_deg])


def split_sites(blocks: list[Block]) -> list[Site]:
    """Return the sites of a file: several headers, several sections under one header, or one."""
    blank = Block("HEAD", "", blocks[0].source, 1)
    current = Site(blank, blank, blank, blank)
    sites: list[Site] = []
    for block in _with_sections(blocks):
        if block.keyword == "HEAD":
            current = Site(block, blank, blank, blank)
        elif block.keyword == "INFO":
            current = replace(current, info=block, blocks=[])
        elif block.keyword == "=DEFINEMEAS":
            current = replace(current, layout=block, sensors=[], blocks=[])
        elif block.keyword in ("HMEAS", "EMEAS"):
            current.sensors.append(block)
        elif block.keyword.startswith("="):
            current = replace(current, section=block, blocks=[])
            if block.keyword in ("=MTSECT", "=SPECTRASECT"):
                sites.append(current)
        else:
            current.blocks.append(block)
    groups: dict[int, list[Site]] = {}
    for site in sites:
        groups.setdefault(site.head.line, []).append(site)
    return [site for group in groups.values() for site in _distinct(group)]


def _with_sections(blocks: list[Block]) -> Iterator[Block]:
    """Yield the blocks, with a >=MTSECT wherever impedances follow another heading, or none."""
    section = ""
    for block in blocks:
        if block.keyword == "=EMAPSECT":
            block = replace(block, keyword="=MTSECT")
        elif block.keyword == "FREQ" and section in ("", "HEAD", "=DEFINEMEAS"):
            yield Block(section := "=MTSECT", "", block.source, block.line)
        if block.keyword == "HEAD" or block.keyword.startswith("="):
            section = block.keyword
        yield block


def _distinct(sites: list[Site]) -> list[Site]:
    """Join a site's spectra to its impedances, among sites under one header."""

    def identity(site: Site) -> tuple[int, str]:
        return site.layout.line, site.section.word("SECTID").upper()

    if len(sites) == 1:
        return sites
    derived = {identity(site) for site in sites if site.section.keyword == "=MTSECT"}
    kept = [s for s in sites if s.section.keyword == "=MTSECT" or identity(s) not in derived]
    spectra = {identity(site): site for site in sites if site.section.keyword != "=MTSECT"}
    return [
        replace(site, shares_head=len(kept) > 1, spectra=spectra.get(identity(site)))
        for site in kept
    ]
