"""The choices of a 3D fit or inversion."""

import math
from dataclasses import dataclass

from mtgis.errors import UsageError
from mtgis.forward.misfit import MisfitOptions


@dataclass(frozen=True)
class InversionOptions(MisfitOptions):
    """How a 3D model is fitted. With `static_shift`, each station's two factors are unknowns too.

    Attributes
    ----------
    target_rms
        A smooth inversion ends here. A fit of bodies goes on to the least misfit.
    iterations
        The most steps, those of an earlier run included.
    """

    target_rms: float = 1.05
    iterations: int = 100

    def __post_init__(self) -> None:
        super().__post_init__()
        if not 0 < self.target_rms < math.inf or self.iterations < 1:
            raise UsageError("the target rms and the number of steps must be positive")
