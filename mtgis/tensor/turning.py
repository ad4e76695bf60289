"""Turn tensors and tippers of which an element may be missing."""

import numpy as np

from mtgis.base.arrays import MISSING, Complexes, Floats
from mtgis.edit_table.rows import SAME_FRAME_DEG
from mtgis.tensor import algebra


def in_axes(values: Complexes, errors: Floats, turn_deg: Floats) -> tuple[Complexes, Floats]:
    """Return impedances (n, 2, 2) or tippers (n, 2) and their errors, in axes turned clockwise.

    An incomplete value survives only a turn by about a multiple of 90°, which merely swaps its
    elements and their signs.
    """
    is_tensor = values.ndim == 3
    if is_tensor:
        turned = algebra.rotated_impedance(values, turn_deg)
        spread = algebra.rotated_errors(errors, turn_deg)
    else:
        turned = algebra.rotated_tipper(values, turn_deg)
        squares = algebra.rotation_matrix(turn_deg) ** 2
        spread = np.sqrt((squares * errors[:, None] ** 2).sum(axis=2))
    is_whole = np.isfinite(values).all(axis=tuple(range(1, values.ndim)))
    quarters = np.round(turn_deg / 90)
    is_square = np.abs(turn_deg - 90 * quarters) <= np.where(is_whole, 0, SAME_FRAME_DEG)
    for count in range(4):
        rows = is_square & (quarters % 4 == count)
        signs = np.array([(1, 1), (1, -1), (-1, -1), (-1, 1)][count])
        order = (slice(None), *[slice(None, None, -1 if count % 2 else 1)] * (values.ndim - 1))
        turned[rows] = values[rows][order] * (np.outer(signs, signs) if is_tensor else signs)
        spread[rows] = errors[rows][order]
    turned[np.isnan(turned)] = MISSING
    return turned, spread
