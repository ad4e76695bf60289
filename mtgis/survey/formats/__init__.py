"""The survey file formats, a module each. A file's content, not its name, chooses the reader."""

from pathlib import Path, PurePath

import numpy as np

from mtgis.base.decoding import composed, decode
from mtgis.survey.formats import edi, emtf_xml, geopackage, jfile, modem, zfile, zonge_avg
from mtgis.survey.formats.record import Record

#: XML comes first, because it may quote the EDI file that it was made from.
_TEXT_FORMATS = {
    "EMTF XML": emtf_xml,
    "EDI": edi,
    "ModEM": modem,
    "Z-file": zfile,
    "Zonge AVG": zonge_avg,
    "J-file": jfile,
}
#: A file with such an ending is meant as data, so it is reported if no reader takes it.
ENDINGS = (".edi", ".zss", ".zrr", ".zmm", ".j", ".avg")
TABLE = "table"
FORMAT_NAMES = (*_TEXT_FORMATS, "GeoPackage", TABLE)


def recognises(start: bytes) -> bool:
    """Return whether a file that starts so is in a known format."""
    text = decode(start)
    return any(module.recognises(text) for module in _TEXT_FORMATS.values())


def read_records(content: bytes, source: str) -> list[Record] | None:
    """Return the stations in a text file, or None if it is in no known format."""
    text = decode(content)
    for name, module in _TEXT_FORMATS.items():
        if module.recognises(text):
            with np.errstate(all="ignore"):  # absurd numbers end as missing values
                return labelled(module.read(text, source), name)
    return None


def read_geopackage(path: Path) -> list[Record]:
    """Return the stations of a GeoPackage on disk."""
    return labelled(geopackage.read(path, str(path)), "GeoPackage")


def labelled(records: list[Record], name: str) -> list[Record]:
    """Return a reader's records with their format, a name each, and no negative error."""
    for record in records:
        record.format = name
        record.name = composed(record.name or PurePath(record.source).stem)
        _drop_negative_errors(record)
    return records


def _drop_negative_errors(record: Record) -> None:
    for errors in (record.impedance_error, record.tipper_error):
        if (negative := errors < 0).any():
            errors[negative] = np.nan
            record.warnings.append("some variances or errors are negative, and are left out")
