"""Decide the unit of a station's numbers, from all that its file and the user say."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping

import numpy as np

from mtgis.base.arrays import Floats
from mtgis.survey.formats.record import FIELD, THE_STATION, UNITS, Record, unit_named

CHOICES = "ohm, field for (mV/km)/nT, m/s, auto; or ohm-m, ln or log10 for resistivities"
#: No station's median resistivity lies outside of these, in ohm m.
LEAST_MEDIAN, MOST_MEDIAN = 0.01, 1e6

_OHM_M = "ohm m"
_LOGARITHMS = {"ln": math.e, "log10": 10.0}
#: A median below this is the sign of impedances in ohm. Faulty stations come close to it.
_AS_IF_OHM = 1e-3
_TYPICAL_OHM_M = 100.0
_AS_OPTION = {FIELD: "field", "ohm": "ohm", "m/s": "m/s"}


def parse_unit(text: str) -> str | None:
    """Return the unit that a user means, or None."""
    plain = "".join(filter(str.isalnum, text.lower()))
    others = {"auto": "auto", "ln": "ln", "log10": "log10", "ohmm": _OHM_M, "ωm": _OHM_M}
    return others.get(plain) or unit_named(text)


def settle_units(choices: Mapping[Record, str | None]) -> list[Record]:
    """Convert each record to (mV/km)/nT, and return those whose unit stays in doubt."""
    medians = {}
    for record, given in choices.items():
        record.says += record.units
        if record.curves:
            _settle_curves(record, given)
        elif np.isfinite(record.impedance).any():
            _convert(record, _unit_of(record, given))
            if given not in UNITS:
                medians[record] = median_resistivity(record)
    # Resistive ground in ohm looks like a faulty station, but a whole survey is not faulty.
    is_all_low = len(medians) > 2 and np.median(list(medians.values())) < LEAST_MEDIAN
    suspects = defaultdict(list)
    for record, median in medians.items():
        if median < (10 * LEAST_MEDIAN if is_all_low else _AS_IF_OHM) or median > MOST_MEDIAN:
            as_field = median / UNITS[record.unit] ** 2
            unit = _likeliest(UNITS, as_field)
            if 10 * LEAST_MEDIAN < as_field * UNITS[unit] ** 2 < MOST_MEDIAN:
                suspects[record.unit, unit, choices[record] == "auto"].append(record)
    for (_, unit, mend), group in suspects.items():
        _question(group, unit, mend)
    for record in choices:
        record.warnings += record.doubts.pop("unit", [])
    return [record for (*_, mend), group in suspects.items() if not mend for record in group]


def median_resistivity(record: Record) -> float:
    """Return the median of ρxy and ρyx over all periods, or NaN."""
    return _median(_resistivities(record))


def _median(values: Floats) -> float:
    values = np.sort(values[values > 0])
    return float(values[len(values) // 2]) if len(values) else math.nan


def _resistivities(record: Record) -> Floats:
    with np.errstate(over="ignore", invalid="ignore"):
        return 0.2 * record.periods[:, None] * np.abs(record.impedance[:, [0, 1], [1, 0]]) ** 2


def _unit_of(record: Record, given: str | None) -> str:
    if given in UNITS:
        record.note(f"the impedances are taken to be in {given}, as given")
        return given
    claims, doubts = dict(record.units), record.doubts["unit"]
    if implied := _implied_unit(record):
        record.says.append(words := f"its resistivities fit impedances in {implied}")
        claims[words] = implied
    if not claims:
        unit, reason = record.likely_unit or (FIELD, "")
        if record.likely_unit and not reason and given is None:
            record.notices.append(f"no unit is named, so {unit} is assumed; --unit gives another")
        elif reason:
            doubts.append(
                f"no R block settles the unit of the impedances: taken as {unit}, as {reason}. "
                f'--unit "{THE_STATION}={"ohm" if unit == FIELD else "field"}" changes that'
            )
        return unit
    if len(set(claims.values())) > 1:
        unit = _likeliest(claims.values(), median_resistivity(record))
        other = next(each for each in claims.values() if each != unit)
        doubts.append(
            f"the file names several units ({'; '.join(claims)}). {unit} gives the likelier "
            f'resistivities, and is used; --unit "{THE_STATION}={_AS_OPTION[other]}" changes that'
        )
        return unit
    unit = next(iter(claims.values()))
    if unit != FIELD and record.format == "EDI":
        record.notices.append(f"the impedances are in {unit}: converted to {FIELD}")
    return unit


def _likeliest(units: Iterable[str], median_as_field: float) -> str:
    return min(units, key=lambda u: abs(math.log(median_as_field * UNITS[u] ** 2 / _TYPICAL_OHM_M)))


def _implied_unit(record: Record) -> str | None:
    """Return the unit in which the impedances give the file's own resistivities."""
    if record.stated_resistivity is None:
        return None
    stated, computed = record.stated_resistivity, _resistivities(record)
    known = (stated > 0) & (computed > 0) & np.isfinite(computed)
    if not known.any():
        return None
    ratios = np.sort(np.log(stated[known]) - np.log(computed[known]))
    apart = {unit: ratios[len(ratios) // 2] - 2 * math.log(size) for unit, size in UNITS.items()}
    nearest = min(apart, key=lambda unit: abs(apart[unit]))
    if abs(apart[nearest]) > 1:
        record.warnings.append(
            "the file's impedances and its own resistivities disagree; the impedances are used"
        )
    return nearest if abs(apart[nearest]) < math.log(100) else None


def _convert(record: Record, unit: str) -> None:
    factor = UNITS[unit] / UNITS[record.unit or FIELD]
    record.unit = unit
    if factor != 1:
        record.impedance *= factor
        record.impedance_error *= factor
        if record.spectra is not None:
            gains = np.array([1, 1, factor, factor])
            record.spectra *= np.outer(gains, gains)
        record.steps.append(f"converted from {unit} to {FIELD}")


def _question(records: list[Record], unit: str, mend: bool) -> None:
    """Name the unit in which these stations would give an earth."""
    taken, values = records[0].unit, np.concatenate([_resistivities(r) for r in records])
    medians = np.array([_median(column) for column in values.T])
    now, then = (
        " and ".join(f"{float(f'{value:.3g}'):g}" for value in each[np.isfinite(medians)])
        for each in (medians, medians * (UNITS[unit] / UNITS[taken]) ** 2)
    )
    cause = (
        f"no earth gives a median resistivity of {now} Ω m. The impedances seem to be in {unit}, "
        f"not in {taken}; read so, they give {then} Ω m"
    )
    way = f'. They are not converted until you give --unit "{THE_STATION}={_AS_OPTION[unit]}"'
    for record in records:
        record.doubts["unit"] = [cause + (", and are converted" if mend else way)]
        if mend:
            _convert(record, unit)


def _settle_curves(record: Record, given: str | None) -> None:
    """Resistivities are in ohm m, unless the user or a heading calls them logarithms."""
    if given in (*_LOGARITHMS, _OHM_M):
        record.doubts.pop("unit", None)
        record.note(f"the resistivities are taken as {given} values, as given")
        record.unit = given
    record.unit = record.unit or _OHM_M
    if record.curves and record.unit in _LOGARITHMS:
        record.take_resistivity(
            _LOGARITHMS[record.unit] ** np.clip(record.curves.resistivity, -99, 99)
        )
    elif record.curves and np.any(record.curves.resistivity < 0):
        record.warnings.append(
            "negative resistivities, which no earth gives, are left out. If they are logarithms, "
            f'give --unit "{THE_STATION}=ln" or log10'
        )
    record.steps.append("the impedances are made from resistivities and phases")
