"""What the HEAD and INFO of an EDI file say of its north and its unit, in each writer's words."""

import re

from mtgis.survey.formats.edi_blocks import Block
from mtgis.survey.formats.record import Record, unit_named
from mtgis.survey.stations import GEOGRAPHIC, MAGNETIC

#: mtgis writes this into the INFO block.
IN_TRUE_NORTH = "Angles are from true north."
#: And this for a recording whose magnetometer may have pointed to magnetic north.
NO_DECLINATION = "Declination allowed for: none"

_FLAGS = re.IGNORECASE | re.MULTILINE
_INFO_LINE = re.compile(
    r"^[ \t]*(?:transfer_function\.(coordinate_system|units)|"
    r"(?:station\.location\.|magnetic )?(declination)(?:\.value| for this location)?)"
    r"[ \t]*[=:]([^\n]*)",
    _FLAGS,
)
_ANGLE = re.compile(r"\s*([-+]?\d*\.?\d+(?:e[-+]?\d+)?)\s*(?:°|deg\w*)?\s*(w?)", _FLAGS)


def gather_statements(record: Record, head: Block, info: Block) -> None:
    """Give the record each statement, the header's first."""
    keys = ("COORDINATE_SYSTEM", "COORDSYS", "DECLINATION", "DECLINATION.VALUE", "DECL", "UNITS")
    statements = [(key, head.word(key), "") for key in keys if head.word(key)]
    statements += [
        ((found[1] or found[2]).upper(), found[3].strip(), "INFO's ")
        for found in _INFO_LINE.finditer(info.text)
    ]
    declinations = []
    for key, value, place in statements:
        words, plain = f"{place}{key}={value}", value.lower()
        if key.startswith("COORD") and ("magnetic" in plain or re.search("geogr|true", plain)):
            record.norths[words] = MAGNETIC if "magnetic" in plain else GEOGRAPHIC
        elif key.startswith("COORD"):
            record.says.append(words)
        elif key == "UNITS" and (unit := unit_named(value)):  # else it is the elevation's
            record.units[words] = unit
        elif key.startswith("DECL") and (angle := _ANGLE.match(value)):
            declinations.append(float(angle[1]) * (-1 if angle[2] else 1))
    record.stated_declination_deg = next(filter(None, declinations), record.stated_declination_deg)
    record.may_lack_angle = head.word("PROGNAME").lower() == "mt_metadata"
    if IN_TRUE_NORTH in info.text and NO_DECLINATION not in info.text:
        record.norths["mtgis wrote it in true north"] = GEOGRAPHIC
