"""Read SEG EDI files: impedances, spectra, or resistivities and phases."""

import re
from collections import defaultdict
from contextlib import suppress

import numpy as np

from mtgis.base import limits
from mtgis.base.arrays import Floats
from mtgis.base.text import check_last_number
from mtgis.errors import DataError, listed
from mtgis.survey.formats.edi_blocks import Block, split_blocks
from mtgis.survey.formats.edi_site import Site, split_sites
from mtgis.survey.formats.edi_spectra import add_spectra, read_spectra
from mtgis.survey.formats.record import (
    COMPONENTS,
    ELEMENTS,
    THE_STATION,
    Record,
    axes,
    in_words,
    root_of_variance,
)


def recognises(text: str) -> bool:
    """Return whether the text is an EDI file."""
    start = r"^[ \t]*>[ \t]*(HEAD|=[ \t]*(DEFINEMEAS|MTSECT|EMAPSECT|SPECTRASECT))\b"
    return bool(re.search(start, text, re.IGNORECASE | re.MULTILINE))


def read(text: str, source: str) -> list[Record]:
    """Return the sites of an EDI file."""
    blocks = split_blocks(text, source)
    sites = split_sites(blocks) if blocks else []
    if not sites:
        cause = "no >FREQ block and no >=SPECTRASECT section; is the file cut short?"
        raise DataError(cause, source, text.count("\n") + 1)
    limits.STATIONS.check(len(sites), source)
    last = (sites[-1], sites[-1].spectra or sites[-1])
    has_end = any(b.keyword == "END" for b in (blocks[-1], *last[0].blocks, *last[1].blocks))
    records = []
    for site in sites:
        spectral = site.section.keyword == "=SPECTRASECT"
        record = (
            read_spectra(site)
            if spectral
            else _Section(site, None if has_end else blocks[-1]).record
        )
        if site.spectra and not spectral:
            add_spectra(record, site.spectra)
        if convention := site.convention:
            record.state_convention(convention)
        records.append(record)
    if not has_end:
        words = blocks[-1].text.partition("\n")[2].split()
        check_last_number(text, words, source, text.count("\n") + 1)
        records[-1].warnings.append("no >END, so the file may be cut short")
    return records


def _without_dummies(frequencies: Floats) -> Floats:
    """Return NaN for what is not positive, and for a 999 or 9999 a decade above all the others.

    Such a filler can have a real tipper beside it, whose true frequency is lost.
    """
    nines = (frequencies == 999) | (frequencies == 9999)
    others = frequencies[~nines & (frequencies > 0)]
    dummy = nines & (frequencies > 10 * others.max()) if len(others) else False
    return np.where((frequencies > 0) & np.logical_not(dummy), frequencies, np.nan)


def _plain(keyword: str) -> str:
    """Return one spelling for TXR.EXP and TXR, or for TXVAR.EXP and TX.VAR."""
    return keyword.replace(".EXP", "").replace(".", "")


class _Section:
    """The data blocks of one MTSECT, read into `record`. The file may be cut in its `open_end`."""

    def __init__(self, site: Site, open_end: Block | None) -> None:
        self.site, self.open_end = site, open_end
        self.empty = site.empty
        self.blocks: dict[str, list[Block]] = {}
        self.faults: dict[bool, list[tuple[Block, DataError]]] = defaultdict(list)
        for block in site.blocks:
            self.blocks.setdefault(_plain(block.keyword), []).append(block)
        frequency_block = self._block("FREQ")
        if frequency_block is None:
            raise site.section.error("is followed by no >FREQ block")
        self.record = site.record(1 / _without_dummies(frequency_block.values(self.empty)))

        for component in COMPONENTS:
            self._read_component(component)
        if np.any(np.abs(self.record.impedance) > 0):
            frame = self._frame([f"Z{element}R" for element in ELEMENTS], ["ZROT"])
            self._keep_resistivities()
        else:
            self._read_curves()
            frame = self._frame([f"RHO{element}" for element in ELEMENTS], ["RHOROT", "ZROT"])
        self.record.set_axes(*frame)
        self.record.tipper_deg[:] = self._frame(["TXR", "TYR"], ["TROT", "ZROT"], frame[0])[0]
        self._read_coherences()
        self._report_faults()

    def _block(self, name: str) -> Block | None:
        found = self.blocks.get(name, [])
        if len(found) > 1:
            raise found[1].error("stands twice in one section")
        return found[0] if found else None

    def _values(self, name: str) -> Floats:
        block, count = self._block(name), len(self.record.periods)
        return np.full(count, np.nan) if block is None else block.values(self.empty, count)

    def _errors(self, name: str) -> Floats:
        """Return a block of errors. A fault in it costs these errors, and not the station."""
        block, count = self._block(name), len(self.record.periods)
        try:
            return self._values(name)
        except DataError as error:
            if block is None or block is self.open_end:
                raise
            found = np.array([])
            with suppress(DataError):
                found = np.unique(block.values(self.empty, any_count=True))
            self.faults[len(found) == 1].append((block, error))
            return np.full(count, found[0] if len(found) == 1 else np.nan)

    def _report_faults(self) -> None:
        for is_constant, faults in self.faults.items():
            if faults:
                (_, first), *others = faults
                more = f", and {listed(f'>{block.keyword}' for block, _ in others)} are faulty too"
                fate = (
                    "each holds one constant, which is kept, but is hardly a measured error"
                    if is_constant
                    else "these errors are left out"
                )
                cause = f"line {first.line}: {first.cause}{more * bool(others)}; {fate}"
                self.record.warnings.append(cause)

    def _has_pair(self, first: str, second: str) -> bool:
        for present, absent in ((first, second), (second, first)):
            if present in self.blocks and absent not in self.blocks:
                raise self.blocks[present][0].error(f"has no >{absent} to go with it")
        return first in self.blocks

    def _read_component(self, component: str) -> None:
        if self._has_pair(f"{component}R", f"{component}I"):
            values, errors = self.record.values(component)
            values.real, values.imag = self._values(f"{component}R"), self._values(f"{component}I")
            errors[:] = root_of_variance(self._variance(component))

    def _variance(self, component: str) -> Floats:
        """Return the complex number's variance: its own block, or the sum of its parts'."""
        parts = [name for part in "RI" if (name := f"{component}{part}VAR") in self.blocks]
        if f"{component}VAR" in self.blocks or not parts:
            return self._errors(f"{component}VAR")
        return 2 * np.mean([self._errors(name) for name in parts], axis=0)

    def _read_curves(self) -> None:
        resistivity, phase, relative = np.full((3, len(self.record.periods), 2, 2), np.nan)
        for element, (row, column) in ELEMENTS.items():
            if self._has_pair(f"RHO{element}", f"PHS{element}"):
                at = (slice(None), row, column)
                resistivity[at] = self._values(f"RHO{element}")
                phase[at] = self._values(f"PHS{element}")
                # RHO.ERR is in ohm m in some files and in decades in others; PHS.ERR is certain.
                if f"PHS{element}ERR" in self.blocks:
                    relative[at] = np.radians(self._errors(f"PHS{element}ERR"))
                else:
                    relative[at] = self._errors(f"RHO{element}ERR") / (2 * resistivity[at])
        if np.isfinite(resistivity).any():
            self.record.set_curves(resistivity, phase, relative)

    def _read_coherences(self) -> None:
        """Keep the coherences that are whole. Nothing is derived from them, so none is an error."""
        for name in ("COH", "EPREDCOH", "HPREDCOH"):
            for block in self.blocks.get(name, []):
                words = filter(None, (block.word("MEAS1"), block.word("MEAS2")))
                with suppress(DataError, IndexError):
                    kinds = (self.site.sensors_of(word)[0].word("CHTYPE") for word in words)
                    key = tuple(kind.lower().replace("rrh", "r") for kind in kinds)
                    self.record.coherences[key] = block.values(self.empty, len(self.record.periods))

    def _keep_resistivities(self) -> None:
        with suppress(DataError):  # a derived block does not stop the impedances from being read
            xy = self._values("RHOXY")
            yx = np.full(len(xy), np.nan) if np.isfinite(xy).any() else self._values("RHOYX")
            self.record.stated_resistivity = np.column_stack([xy, yx])

    def _frame(
        self, data: list[str], angles: list[str], otherwise: Floats | None = None
    ) -> tuple[Floats, Floats]:
        """Return the magnetic and electric axes of these data blocks.

        Their ROT option decides; then the first of the blocks of `angles`; then the axes given
        as `otherwise`; then the sensors.
        """
        block = next((self.blocks[name][0] for name in data if name in self.blocks), None)
        declared = block.word("ROT").upper() if block else ""
        if block and declared and _plain(declared) not in self.blocks:
            self.record.says.append(f"ROT={declared}")
        if declared == "NONE":
            return self.site.sensor_axes()
        if block and (declared == "NORTH" or declared[:1] in tuple("+-.0123456789")):
            angle = 0.0 if declared == "NORTH" else block.number("ROT")
            if np.any(np.abs(np.sin(np.radians(self._values(angles[0]) - angle) / 2)) > 1e-4):
                self.record.doubts["frame"].append(
                    f"line {block.line}: ROT={declared} conflicts with the >{angles[0]} block; "
                    f'ROT={declared} is used, unless --frame "{THE_STATION}=DEG" gives the angle'
                )
            return axes(angle), axes(angle)
        for name in (_plain(declared), *angles):
            if name in self.blocks and np.isfinite(turned := axes(self._values(name))).any():
                self.record.says.append(f"{name} {in_words(turned)}")
                return turned, turned
        return self.site.sensor_axes() if otherwise is None else (otherwise, otherwise)
