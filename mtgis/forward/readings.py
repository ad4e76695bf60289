"""Transfer functions at stations, from the fields of two polarisations."""

from collections.abc import Sequence

import numpy as np
from scipy.interpolate import RegularGridInterpolator

from mtgis.base.arrays import Complexes, Floats, Integers
from mtgis.forward.fields import SurfaceFields
from mtgis.forward.mesh import Mesh
from mtgis.tensor.algebra import METRES_PER_SECOND, MU0, inverse, product


def transfer_functions(fields: Complexes) -> tuple[Complexes, Complexes]:
    """Return Z in (mV/km)/nT and the tipper, from (..., 5, 2).

    The rows are Ex and Ey in V/m, and Hx, Hy and Hz in A/m; the columns are two polarisations.
    """
    ratios = product(fields, inverse(fields[..., 2:4, :]))
    return ratios[..., :2, :] / (MU0 * METRES_PER_SECOND), ratios[..., 4, :]


def station_fields(mesh: Mesh, solved: Sequence[SurfaceFields], positions: Floats) -> Complexes:
    """Return the fields at X and Y, as (stations, 5, polarisations)."""
    x, y = mesh.edges
    middle_x, middle_y = (x[1:] + x[:-1]) / 2, (y[1:] + y[:-1]) / 2
    sigma = mesh.conductivity[:, :, mesh.air_layers]
    ex, ey, hx, hy, hz = (np.stack(parts, axis=-1) for parts in zip(*solved, strict=True))
    magnetic = (
        RegularGridInterpolator(axes, values, bounds_error=False, fill_value=None)(positions)
        for axes, values in (((x, middle_y), hx), ((middle_x, y), hy), ((middle_x, middle_y), hz))
    )
    return np.stack(
        [
            _electric(ex, sigma, x, y, positions),
            _electric(ey.swapaxes(0, 1), sigma.T, y, x, positions[:, ::-1]),
            *magnetic,
        ],
        axis=1,
    )


def _electric(
    field: Complexes, sigma: Floats, along: Floats, across: Floats, positions: Floats
) -> Complexes:
    """Interpolate what is continuous at a contact: E across its own direction, and σE along it."""
    j, beside = _between(across, positions[:, 1])
    i, ahead = _between((along[1:] + along[:-1]) / 2, positions[:, 0])
    behind_current, ahead_current = (
        sigma[row, j, None] * (field[row, j] * (1 - beside) + field[row, j + 1] * beside)
        for row in (i, i + 1)
    )
    own = sigma[_between(along, positions[:, 0])[0], j, None]
    return (behind_current * (1 - ahead) + ahead_current * ahead) / own


def _between(points: Floats, wanted: Floats) -> tuple[Integers, Floats]:
    """Return the interval of each wanted place, and as a column how far along it that is."""
    index = np.clip(np.searchsorted(points, wanted, "right") - 1, 0, len(points) - 2)
    return index, np.clip((wanted - points[index]) / np.diff(points)[index], 0, 1)[:, None]
