"""Read Zonge's AVG files: MTEdit's tensors, and AMTAVG's scalar lines in both of its layouts."""

import math
import re
from collections import defaultdict
from dataclasses import dataclass, field

import numpy as np

from mtgis.base import limits
from mtgis.base.arrays import Floats
from mtgis.base.text import check_last_number, degrees, number, numbers, year_of
from mtgis.errors import DataError
from mtgis.survey.formats.record import COMPONENTS, ELEMENTS, THE_STATION, Record, axes, in_words

_FLAGS = re.IGNORECASE | re.MULTILINE
_START = re.compile(r"^[ \t]*(\$Rx\.Cmp[ \t]*=|skp[ \t]*station[ \t]+freq[ \t]+comp\b)", _FLAGS)
_SETTING = re.compile(r"\\?\$\s*([\w.:]+)\s*=(.*)")
#: The older layout's headings, as the newer one spells them.
_HEADINGS = {"resistivity": "ares.mag", "phase": "z.phz", "sphz": "z.perr", "%rho": "ares.%err"}
_STATION_KEYS = ("rx.stn", "rx.gdpstn", "stn.name")
_PHASE_UNITS = {"mrad": 1e-3, "rad": 1.0, "deg": math.pi / 180}

#: The last value of each key, with its file and line.
_Settings = dict[str, tuple[str, str, int]]


@dataclass
class _Block:
    """The rows of one component at one station, by heading, and the settings above them."""

    settings: _Settings
    line: int
    rows: list[dict[str, float]] = field(default_factory=list)

    def column(self, heading: str, absent: float = math.nan) -> Floats:
        return np.array([row.get(heading, absent) for row in self.rows])

    def setting(self, *keys: str) -> tuple[str, str, int]:
        return next((self.settings[key] for key in keys if key in self.settings), ("", "", 1))

    def numbers(self, key: str) -> list[float]:
        text, source, line = self.setting(key)
        return numbers(text.replace(",", " "), source, line).tolist()


def recognises(text: str) -> bool:
    """Return whether the text is an AVG file of soundings."""
    return bool(_START.search(text[:200000]))


def read(text: str, source: str) -> list[Record]:
    """Return the stations of an AVG file."""
    stations = _blocks(text, source)
    if not stations:
        raise DataError("it holds no row of an impedance or a tipper", source, 1)
    limits.STATIONS.check(len(stations), source)
    return [_record(name, blocks, source) for name, blocks in stations.items()]


def _blocks(text: str, source: str) -> dict[str, dict[str, _Block]]:
    """Return the blocks by station and by component, as the file spells that."""
    stations: dict[str, dict[str, _Block]] = defaultdict(dict)
    settings: _Settings = {}
    headings: list[str] = []
    ends: list[str] = []
    for line, row in enumerate(map(str.strip, text.replace("\0", " ").split("\n")), 1):
        if setting := _SETTING.match(row):
            settings = settings | {setting[1].lower(): (setting[2].strip('" \t'), source, line)}
            continue
        if not row or row[0] in '\\/!$"':
            continue
        words = re.split(r"\s*,\s*|\s+", row.lower().replace("skpstation", "skp station"))
        if "freq" in words:
            headings = [_HEADINGS.get(word, word) for word in words if word]
            continue
        words = words[:-1] if words[-1] == "" else words
        # Some programs add a last column that has no heading.
        if not headings or not 0 <= len(words) - len(headings) <= ("," not in row):
            cause = f"this row has {len(words)} columns, under {len(headings)} headings"
            raise DataError(cause, source, line)
        cells, ends = dict(zip(headings, words, strict=False)), [*ends[-20:], words[-1]]
        named = (settings[key][0] for key in _STATION_KEYS if key in settings)
        name = re.sub(r"^(\d+)\.0*$", r"\1", cells.pop("station", None) or next(named, ""))
        component = cells.pop("comp", None) or settings.get("rx.cmp", ("",))[0].lower()
        block = stations[name].setdefault(component, _Block(settings, line))
        block.rows.append({key: number(cell, source, line) for key, cell in cells.items()})
    check_last_number(text, ends, source, text.count("\n") + 1)
    return stations


def _component(spelt: str) -> str:
    """Zxyr is Zxy by remote reference, Tzx is Tx, and ExHy is the scalar Zxy."""
    found = re.fullmatch(r"(?:z([xy]{2})|tz([xy]))r?|e([xy])[hb]([xy])", spelt)
    return (
        ("T" if found[2] else "Z") + "".join(filter(None, found.groups())).upper() if found else ""
    )


def _record(name: str, blocks: dict[str, _Block], source: str) -> Record:
    first = next(iter(blocks.values()))
    frequencies = np.unique(np.concatenate([block.column("freq") for block in blocks.values()]))
    frequencies = frequencies[frequencies > 0]
    record = Record(name, source, 1 / frequencies, year=year_of(first.setting("gdp.date")[0]))
    latitude = first.setting("gps.lat")
    record.set_position(degrees(*latitude), degrees(*first.setting("gps.lon")), latitude[2])
    record.check_datum(first.setting("gps.datum")[0])
    if centre := re.fullmatch(r".*:.*:\s*([-\d.]+)\s*m", first.setting("rx.center")[0], _FLAGS):
        record.elevation_m = number(centre[1], source, first.line) or math.nan

    curves, seen = np.full((3, len(frequencies), 2, 2), np.nan), set()
    for spelt, block in blocks.items():
        if (component := _component(spelt)) not in COMPONENTS:
            record.notices.append(f"the rows of {spelt} are not read")
            continue
        is_kept = (block.column("freq") > 0) & (
            block.column("skp", 1) * block.column("z.mwgt", 1) != 0
        )
        is_kept &= block.column("z.pwgt", 1) != 0
        rows = np.searchsorted(frequencies, block.column("freq")[is_kept])
        if component in seen or len(set(rows)) < len(rows):
            raise DataError(f"{component} of station {name} stands twice", source, block.line)
        seen.add(component)
        radians = _PHASE_UNITS.get(block.setting("unit.phase")[0].lower(), 1e-3)
        phase, relative = (block.column(key)[is_kept] * radians for key in ("z.phz", "z.perr"))
        if spelt[0] == "e":  # its E and H have units of their own, and may lack corrections
            at = (slice(None), rows, *ELEMENTS[component[1:]])
            wrapped = np.angle(np.exp(1j * phase), deg=True)
            curves[at] = block.column("ares.mag")[is_kept], wrapped, relative
        else:
            size, (values, errors) = block.column("z.mag")[is_kept], record.values(component)
            values[rows], errors[rows] = size * np.exp(1j * phase), size * relative
    if np.isfinite(curves).any() and not np.isfinite(record.impedance).any():
        record.set_curves(*curves)
    _set_axes(record, blocks)
    _warn(record, first)
    return record


def _set_axes(record: Record, blocks: dict[str, _Block]) -> None:
    """Take the azimuths from the channels, else the receiver's heading, else the line's azimuth."""
    first = next(iter(blocks.values()))
    given = first.numbers("rx.hpr")[:3]
    heading, _, roll = given + [math.nan, 0, 180][len(given) :]
    heading = _bearing(first.setting("line.azimuth")[0]) if math.isnan(heading) else heading
    record.set_axes(axes(np.nan_to_num(heading)))
    stated = False
    for spelt, block in blocks.items():
        name, azimuths = _component(spelt), block.numbers("ch.azimuth")
        # A block without the key would inherit that of the block before.
        if (
            name
            and len(azimuths) == 2
            and block.setting("ch.azimuth")[2] > block.setting("rx.cmp")[2]
        ):
            stated = True
            inputs = record.magnetic_deg if name[0] == "Z" else record.tipper_deg
            inputs[:, "XY".index(name[-1])] = azimuths[1]
            if name[0] == "Z":
                record.electric_deg[:, "XY".index(name[1])] = azimuths[0]
    if stated or math.isfinite(heading):
        record.says.append(
            f"channels: B {in_words(record.magnetic_deg)}, E {in_words(record.electric_deg)}"
        )
    elif record.curves:
        record.doubts["frame"].append(
            "x runs along the line, whose azimuth the file does not give. It is taken as north; "
            "--frame DEG gives the azimuth"
        )
    if not stated and roll != 180:
        record.warnings.append(
            f"the receiver's roll is {roll:g}°, not 180°; y is taken as 90° clockwise from x"
        )


def _bearing(text: str) -> float:
    """Return the azimuth of ``110`` or of ``S70E``, or NaN."""
    found = re.fullmatch(r"([NS]?)\s*(-?\d+\.?\d*)\s*(?:DEG|°)?\s*([EW]?)", text.upper())
    if not found:
        return math.nan
    angle = float(found[2]) * (-1 if found[3] == "W" else 1)
    return 180 - angle if found[1] == "S" else angle


def _warn(record: Record, first: _Block) -> None:
    kind = first.setting("survey.type")[0].upper()
    has_current = np.any(first.column("amps") > 0) or np.any(first.column("tx.amp") > 0)
    if kind == "CSAMT" or (not kind and has_current):
        record.warnings.append(
            "this is CSAMT: its low frequencies may be in the transmitter's near field, where "
            "resistivities rise and phases fall without any cause in the earth"
        )
    if np.isfinite(record.tipper).any():
        record.warnings.append(
            "Hz is taken as positive down; if it was recorded positive up, the arrows are "
            f'reversed, and --mend "{THE_STATION}=hz" turns them'
        )
