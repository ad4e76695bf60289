"""Round numbers for keys, scales and proposals."""

import math
from collections.abc import Sequence


def round_below(value: float, steps: Sequence[float] = (1, 2, 5)) -> float:
    """Return the largest of the steps, times a power of ten, that does not exceed the value."""
    decade = 10.0 ** math.floor(math.log10(value * (1 + 1e-9)))
    return max(step * decade for step in steps if step * decade <= value * (1 + 2e-9))
