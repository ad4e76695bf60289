"""What a 3D fit or inversion has reached."""

from dataclasses import dataclass

import numpy as np

from mtgis.base.arrays import Floats
from mtgis.errors import counted, warn
from mtgis.forward.misfit import Comparison
from mtgis.model.grid import GridModel

CONVERGED, STALLED, UNFINISHED, STOPPED = "converged", "stalled", "unfinished", "stopped"
_ENDS = {
    STALLED: ("has stalled", "check their data, allow for static shift, or use finer cells"),
    UNFINISHED: ("has taken its most steps", "run it again with more --iterations to go on"),
    STOPPED: ("was stopped", "run it again to go on"),
}


@dataclass(frozen=True, eq=False)
class ModelInversion:
    """The best model so far, and its `comparison` with the data.

    Attributes
    ----------
    history
        The rms of the start and of each step.
    status
        ``converged`` at the target, ``stalled`` above it, ``unfinished`` after the most steps, or
        ``stopped``.
    """

    model: GridModel
    comparison: Comparison
    history: Floats
    status: str = UNFINISHED

    @property
    def rms(self) -> float:
        """Its own."""
        return self.comparison.rms

    @property
    def has_ended(self) -> bool:
        """Whether another run would add nothing."""
        return self.status in (CONVERGED, STALLED)

    def report(self, target_rms: float, stalled: str = "") -> None:
        """Warn unless it has converged. `stalled` is what else may help then."""
        if self.status != CONVERGED:
            worst = self.comparison.station_misfit.dropna(subset="rms").nlargest(3, "rms")
            names = ", ".join(f"{a} {b:.2f}" for a, b in np.array(worst[["station", "rms"]]))
            (what, advice), steps = _ENDS[self.status], counted(len(self.history) - 1, "step")
            warn(
                f"the run {what} at rms {self.rms:.2f}, after {steps}; "
                f"its target is {target_rms:g}. The largest are at {names}; "
                f"{stalled * (self.status == STALLED)}{advice}"
            )
