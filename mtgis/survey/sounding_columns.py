"""The columns in which soundings are tabled, in the layer and in CSV alike."""

import numpy as np

from mtgis.base.arrays import Floats
from mtgis.survey.samples import Samples
from mtgis.tensor.algebra import ratio
from mtgis.tensor.sounding import apparent_resistivity, determinant_impedance, phase, phase_error
from mtgis.tensor.uncertainty import impedance_relative_error


def sounding_columns(samples: Samples) -> dict[str, Floats]:
    """Return resistivities and phases with their errors, then Z, T and any given Φ in full."""
    z, z_error = samples.impedance, samples.impedance_error
    mean = determinant_impedance(z)
    spread = np.sqrt(((np.abs(z) * z_error[:, ::-1, ::-1]) ** 2).sum(axis=(1, 2)))
    columns = {"period_s": samples.periods}
    for name, element, error in (
        ("xy", z[:, 0, 1], z_error[:, 0, 1]),
        ("yx", z[:, 1, 0], z_error[:, 1, 0]),
        ("det", mean, ratio(spread, 2 * np.abs(mean))),
    ):
        resistivity = apparent_resistivity(element, samples.periods)
        columns[f"rho_{name}"] = resistivity
        columns[f"rho_{name}_error"] = 2 * resistivity * ratio(error, np.abs(element))
        columns[f"phase_{name}_deg"] = phase(element)
        columns[f"phase_{name}_error_deg"] = phase_error(element, error)
    columns["relative_error"] = impedance_relative_error(z, z_error)
    columns["frame_deg"] = samples.frame_deg
    values = samples.elements.T
    errors = samples.element_errors.T
    names = ("zxx", "zxy", "zyx", "zyy", "tx", "ty")
    for name, value, error in zip(names, values, errors, strict=True):
        columns |= {f"{name}_real": value.real, f"{name}_imag": value.imag, f"{name}_error": error}
    if samples.phase_tensor is not None and samples.phase_tensor_error is not None:
        for name, at in zip(("ptxx", "ptxy", "ptyx", "ptyy"), np.ndindex(2, 2), strict=True):
            columns[name] = samples.phase_tensor[:, *at]
            columns[f"{name}_error"] = samples.phase_tensor_error[:, *at]
    return columns
