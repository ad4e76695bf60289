"""Read the tables of sensors' responses, as their makers write them."""

import json
import re
import unicodedata
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from mtgis.base import limits
from mtgis.base.arrays import Complexes, Floats
from mtgis.base.decoding import decode
from mtgis.base.files import read_input
from mtgis.errors import DataError
from mtgis.timeseries.sensors import Response

_NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[ed][-+]?\d+)?"
_UNIT = re.compile(
    r"\b(m|milli|[µμu]|micro)?v(?:olts?)?\s*(?:/|per)\s*\(?\s*(?:nt|nanotesla|gamma)"
)
_COLUMNS = ("freq|period|f$", "ampl|magn|betrag|gain|real", "pha|phs|imag")
#: Under a heading, a line that ends in two numbers is meant as a row.
_ROW = re.compile(rf"[\s,;]{_NUMBER}[\s,;]+{_NUMBER}[\s,;]*$")
_MILLIVOLTS = {None: 1e3, "m": 1.0, "milli": 1.0}
#: A receiver's table has a tag for each of its inputs.
PHOENIX_TAGS = {"h1": "hx", "h2": "hy", "h3": "hz", "e1": "ex", "e2": "ey"}
_FEWEST_ROWS = 3


class Table(NamedTuple):
    """A response. If it `has_unit` it is in mV/nT; else it is as its file has it.

    A table of a `receiver` is for the channel that it names, and comes after the sensor's.
    """

    response: Response
    path: Path
    has_unit: bool
    serial: str = ""
    setting: str = ""
    receiver: str = ""


def read_tables(path: Path) -> list[Table]:
    """Return the responses in a text file, or in the JSON of Metronix or Phoenix."""
    text = decode(read_input(path, limits.SETTINGS_BYTES))
    try:
        found = list(
            _of_json(json.loads(text), path) if text.lstrip()[:1] == "{" else _of_text(text, path)
        )
    except (ValueError, KeyError, TypeError, AttributeError) as error:
        raise DataError(f"this is no calibration that mtgis knows: {error}", path) from None
    if not found:
        raise DataError("it has no rows of frequency, amplitude and phase", path)
    return found


def _of_json(facts: dict[str, Any], path: Path) -> Iterator[Table]:
    if own := facts.get("sensor_calibration"):
        yield from metronix_tables(own, path)
    for channel in facts.get("cal_data", ()):
        for each in channel["chan_data"]:
            values = np.array(each["magnitude"]) * np.exp(1j * np.radians(each["phs_deg"]))
            response = _checked(np.array(each["freq_Hz"], float), values, path)
            if "sensor" in facts["file_type"]:
                yield Table(response, path, True, str(facts["sensor_serial"]))
            elif name := PHOENIX_TAGS.get(channel["tag"].lower()):
                low_pass = f"{10 ** int(np.log10(response.frequencies[-1]))}"
                yield Table(response, path, False, "", low_pass, name)


def metronix_tables(facts: dict[str, Any], path: Path) -> Iterator[Table]:
    """Yield the table in a channel's header. Early ones say mV/nT, but hold V/(nT Hz)."""
    if len(frequencies := np.array(facts["f"], float)):
        phases = np.array(facts["p"], float)
        phases = phases if facts.get("units_phase", "deg").startswith("rad") else np.radians(phases)
        response = _checked(frequencies, np.array(facts["a"]) * np.exp(1j * phases), path)
        if _is_normalised(response):
            response = _times_frequency(response, 1e3)
        setting = "on" if facts.get("chopper") else "off"
        yield Table(response, path, True, str(facts.get("serial", "")), setting)


def _of_text(text: str, path: Path) -> Iterator[Table]:
    """A line of words after some rows begins another table, such as ``Chopper Off``."""
    blocks: list[tuple[str, list[list[float]]]] = [("", [])]
    text, places = unicodedata.normalize("NFKC", text).replace('"', ""), list[int]()
    for line, row in enumerate(text.lower().split("\n"), 1):
        places = _places(row) or places
        if numbers := _numbers(row, places):
            blocks[-1][1].append(numbers)
        elif (blocks[-1][1] and re.match(r"\s*[-+]?\.?\d", row)) or (places and _ROW.search(row)):
            raise DataError(f"{row.strip()[:60]!r} is not three numbers", path, line)
        elif row.strip():
            words = "" if blocks[-1][1] else blocks.pop()[0]
            blocks.append((f"{words}\n{row}", []))
    unit = _UNIT.search(text.lower())
    for words, rows in blocks:
        if len(rows) >= _FEWEST_ROWS:
            frequencies, first, second = np.array(rows).T
            frequencies = 1 / frequencies if "period" in words.rpartition("\n")[2] else frequencies
            response = _likeliest(frequencies, first, second, words, path)
            factor = _MILLIVOLTS.get(unit[1], 1e-3) if unit else 1.0
            if re.search(r"nt\s*[*·/ ]\s*hz", text.lower()) or _is_normalised(response):
                response = _times_frequency(response, factor)
            else:
                response = response * Response.constant(factor)
            chopper = re.findall(r"chopper\s+(on|off)", words)
            yield Table(response, path, bool(unit), setting=chopper[-1] if chopper else "")


def _places(heading: str) -> list[int]:
    """Return where a heading has the three columns, and then how many it has; or nothing."""
    cells = _cells(re.sub(r"\((?:[^()]|\([^()]*\))*\)|\[[^]]*\]", "", heading))
    found = [[n for n, cell in enumerate(cells) if re.match(word, cell)] for word in _COLUMNS]
    return [*(own[0] for own in found), len(cells)] if all(found) else []


def _cells(row: str) -> list[str]:
    mark = next((each for each in ";\t," if each in row.strip()), None)
    return [cell.strip() for cell in row.strip().rstrip(";,").split(mark)]


def _numbers(row: str, places: list[int]) -> list[float]:
    """Return a row's three numbers. EMI's stand in fields of six letters, which may touch."""
    if re.search(r"[;\t]|\d,\d+ +[-+\d]", row) and "." not in row:
        row = row.replace(",", ".")
    ways = [re.split(r"[\s,;]+", row.strip(" \t,;")), [row[n : n + 6].strip() for n in (0, 6, 12)]]
    if places:
        fitting = (cells for cells in (_cells(row), *ways) if len(cells) == places[3])
        ways = [[cells[n] for n in places[:3]] for cells in fitting]
    for cells in ways:
        if len(cells) == 3 and all(re.fullmatch(_NUMBER, cell) for cell in cells):
            return [float(cell.replace("d", "e")) for cell in cells]
    return []


def _likeliest(
    frequencies: Floats, first: Floats, second: Floats, words: str, path: Path
) -> Response:
    """Where no heading tells, the phase must suit the amplitude's slope, as a sensor's does."""
    ways = {
        r"deg|°": first * np.exp(1j * np.radians(second)),
        r"\brad": first * np.exp(1j * second),
        r"mrad": first * np.exp(1e-3j * second),
        r"imag": first + 1j * second,
    }
    named = [sign for sign in ways if re.search(sign, "\n".join(words.split("\n")[-3:]))]
    signs = named or (["imag"] if (first <= 0).any() else list(ways))
    responses = [_checked(frequencies, ways[sign], path) for sign in signs]

    def misfit(response: Response) -> float:
        slope = np.gradient(np.log(np.abs(response.values)), np.log(response.frequencies))
        turns = [response.values / 1j ** (slope + more) for more in (0, 1)]
        return min(float(np.mean(np.abs(np.angle(each)))) for each in turns)

    return min(responses, key=misfit)


def _checked(frequencies: Floats, values: Complexes, path: Path) -> Response:
    frequencies, first = np.unique(frequencies, return_index=True)
    values = values[first]
    with suppress(ValueError):
        if (
            frequencies.min() > 0
            and len(values) > 1
            and np.abs(values).min() > 0
            and np.isfinite(values).all()
        ):
            return Response(frequencies, values, path.name)
    raise DataError("its frequencies and amplitudes must be positive", path)


def _is_normalised(response: Response) -> bool:
    """A coil that leads by 90° rises with the frequency, unless its table was divided by that."""
    low, high = response.at(response.frequencies[0] * np.array([1, 2]))
    return bool(abs(np.angle(low / 1j, deg=True)) < 15 and abs(high / low) < 1.2)


def _times_frequency(response: Response, factor: float) -> Response:
    return Response(
        response.frequencies, response.values * response.frequencies * factor, response.source
    )
