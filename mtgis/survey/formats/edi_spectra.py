"""Transfer functions from the spectral matrices of an EDI file."""

import re

import numpy as np

from mtgis.base.arrays import MISSING, Complexes, Floats
from mtgis.errors import DataError
from mtgis.survey.formats.edi_site import Site
from mtgis.survey.formats.record import Record, axes, in_words, root_of_variance
from mtgis.tensor.algebra import inverse as inverse_of
from mtgis.tensor.angles import unit_vectors

_LOCAL = ("HX", "HY", "HZ", "EX", "EY")


def read_spectra(site: Site) -> Record:
    """Return the record of a SPECTRASECT, by remote reference if it has a remote pair."""
    blocks = [block for block in site.blocks if block.keyword == "SPECTRA"]
    if not blocks:
        raise site.section.error("is followed by no >SPECTRA block")
    if site.section.number("NFREQ") > len(blocks):
        raise site.section.error(
            f"declares {site.section.word('NFREQ')} frequencies, but {len(blocks)} follow; "
            "is the file cut short?"
        )
    local, remote, size = _channels(site)
    frequencies = np.array([block.number("FREQ") for block in blocks])
    if not np.all(frequencies > 0):
        raise blocks[int(np.argmin(frequencies > 0))].error("has no positive FREQ")
    packed = np.array([block.values(site.empty, size**2) for block in blocks])
    averages = np.array([block.number("AVGT") for block in blocks])
    spectra = _unpacked(packed.reshape(-1, size, size))
    values, errors = _solve(
        spectra, [local["HX"], local["HY"]], remote, np.where(averages > 0, averages, np.nan)
    )

    record = site.record(1 / frequencies)
    for row, channel in enumerate(("EX", "EY")):
        if channel in local:
            record.impedance[:, row] = values[:, local[channel]]
            record.impedance_error[:, row] = errors[:, local[channel]]
    if "EX" in local and "EY" in local:
        horizontal = [local[channel] for channel in ("HX", "HY", "EX", "EY")]
        record.spectra = spectra[:, horizontal][:, :, horizontal]
    if "HZ" in local:
        record.tipper[:], record.tipper_error[:] = values[:, local["HZ"]], errors[:, local["HZ"]]
    turned = axes(np.array([block.number("ROTSPEC") for block in blocks]))
    magnetic, electric = site.sensor_axes() if np.isnan(turned).any() else (turned, turned)
    record.set_axes(*(np.where(np.isnan(turned), own, turned) for own in (magnetic, electric)))
    record.says.append(
        "spectra in the sensors' axes" if np.isnan(turned).all() else f"ROTSPEC {in_words(turned)}"
    )
    return record


def add_spectra(record: Record, site: Site) -> None:
    """Give a record the spectra that its file holds beside it, at its periods and in its axes."""
    try:
        measured = read_spectra(site)
    except DataError as error:
        record.warnings.append(f"line {error.line}: {error.cause}; the spectra are left out")
        return
    if measured.spectra is None or not len(record.periods):
        return
    apart = np.abs(np.log(record.periods[:, None] / measured.periods))
    rows = np.argmin(apart, axis=1)
    turn = np.zeros((len(rows), 4, 4))
    for pair, own, theirs in (
        (slice(0, 2), record.magnetic_deg, measured.magnetic_deg),
        (slice(2, 4), record.electric_deg, measured.electric_deg),
    ):
        turn[:, pair, pair] = unit_vectors(own) @ inverse_of(unit_vectors(theirs[rows]))
    record.spectra = turn @ measured.spectra[rows] @ turn.swapaxes(1, 2)
    record.spectra[~(apart.min(axis=1) < 1e-3)] = MISSING


def _channels(site: Site) -> tuple[dict[str, int], list[int], int]:
    """Return the matrix index of each local channel, those of the reference, and the size."""
    text = re.sub(
        r'\w+[ \t]*=[ \t]*("[^"\n]*"|[^\n=]*?(?=\s\w+[ \t]*=|//|\n))', " ", site.section.text
    )
    identifiers = re.sub(r"//[ \t]*(\d+(?![\d.]))?", " ", text).split()
    local: dict[str, int] = {}
    others: list[tuple[str, int]] = []
    for index, identifier in enumerate(identifiers):
        sensors = site.sensors_of(identifier)
        if not sensors:
            raise site.section.error(f"lists channel {identifier}, which no >HMEAS or >EMEAS has")
        kind = sensors[0].word("CHTYPE").upper()
        if kind in _LOCAL and kind not in local:
            local[kind] = index
        elif not kind.endswith("Z"):
            others.append((kind, index))
    if "HX" not in local or "HY" not in local:
        raise site.section.error("lists no HX and HY channels")
    remote = [index for kind, index in sorted(others, key=lambda other: "E" in other[0])][:2]
    return local, remote if len(remote) == 2 else [local["HX"], local["HY"]], len(identifiers)


def _unpacked(packed: Floats) -> Complexes:
    """Return ⟨a b*⟩ for exp(+iωt). Real parts lie below the diagonal, imaginary parts above."""
    below, above = np.tril(packed, -1), np.triu(packed, 1)
    return np.tril(packed) + below.swapaxes(1, 2) + 1j * (above.swapaxes(1, 2) - above)


def _adjoint(matrices: Complexes) -> Complexes:
    return matrices.conj().swapaxes(1, 2)


def _solve(
    spectra: Complexes, inputs: list[int], reference: list[int], averages: Floats
) -> tuple[Complexes, Floats]:
    """Return every channel's response ⟨o Rᴴ⟩ ⟨H Rᴴ⟩⁻¹ to the inputs, and Gamble's error."""
    with_inputs, with_reference = spectra[:, :, inputs], spectra[:, :, reference]
    cross = with_reference[:, inputs]
    solvable = np.asarray(np.isfinite(cross).all(axis=(1, 2)))
    solvable[solvable] = np.linalg.det(cross[solvable]) != 0
    inverse = np.full(cross.shape, MISSING)
    inverse[solvable] = np.linalg.inv(cross[solvable])
    response = with_reference @ inverse
    residual = (
        spectra.diagonal(axis1=1, axis2=2).real
        - 2 * (response * with_inputs.conj()).real.sum(axis=2)
        + ((response @ with_inputs[:, inputs]) * response.conj()).real.sum(axis=2)
    )
    signal = _adjoint(inverse) @ with_reference[:, reference] @ inverse
    variance = residual[:, :, None] * signal.diagonal(axis1=1, axis2=2).real[:, None, :]
    return response, root_of_variance(np.maximum(variance, 0) / averages[:, None, None])
