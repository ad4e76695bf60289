"""The strike of a profile's data, and how far they are from two-dimensional."""

import numpy as np

from mtgis.base.arrays import Flags, Floats
from mtgis.errors import notify, warn
from mtgis.survey.samples import Samples
from mtgis.tensor.algebra import ratio
from mtgis.tensor.angles import centred
from mtgis.tensor.uncertainty import impedance_relative_error, tipper_rms_error

#: A strike so near to the line's normal, in degrees, is taken for that.
_SQUARE_DEG = 3.0
#: The arrows settle a strike if this share of them points across it.
_MOST_ARROWS = 0.65
#: Strikes that scatter by more, in degrees, turn.
_STEADY_DEG = 15.0
#: A direction needs so many values, and this share of all.
_FEWEST, _LEAST_SHARE = 3, 0.03


class Directions:
    """What the phase tensors and the real arrows say. Static shift changes neither."""

    def __init__(self, samples: Samples) -> None:
        self.samples = samples
        (xx, xy), (yx, yy) = np.moveaxis(samples.phase_tensors, 0, -1)
        trace = np.hypot(xx + yy, xy - yx)
        noise = np.fmax(impedance_relative_error(samples.impedance, samples.impedance_error), 0.005)
        self._skews = np.abs(centred(np.degrees(np.arctan2(xy - yx, xx + yy)), 180)) / 2
        self._skews -= np.degrees(noise)  # about two standard errors
        split = ratio(xx - yy, trace) + 1j * ratio(xy + yx, trace)
        is_split = np.abs(split) > np.maximum(4 * noise, 0.03)
        #: Weighted, and at four times the strike's angle.
        self._strikes = _enough(np.where(is_split, split, 0), 0.3, np.isfinite(split)) ** 2
        arrow = samples.tipper.real @ np.array([1, 1j])
        least = np.fmax(3 * tipper_rms_error(samples.tipper_error), 0.05)
        is_clear = (np.abs(arrow) > least) & (np.abs(arrow) < 1.5)
        #: Weighted, and at twice the arrow's azimuth.
        self._arrows = _enough(np.where(is_clear, arrow, 0), 0.3, np.isfinite(arrow)) ** 2

    def is_skew(self, limit_deg: float) -> Flags:
        """Return where the phase tensor's skew β is over a limit, by more than its errors."""
        return self._skews > limit_deg

    def _across(self, strike_deg: float) -> float:
        """Return the arrows' share that points across a strike; a half if there are none."""
        mean = self._arrows.sum() / (np.abs(self._arrows).sum() or 1)
        return float(1 - (mean * np.exp(-2j * np.radians(strike_deg))).real) / 2

    def choose(self, normal_deg: float) -> float:
        """Return the strike, and say why. In doubt it is the one nearer to the line's normal."""
        has_element = np.isfinite(self.samples.impedance).any(axis=(1, 2))
        if has_element.any() and not self.samples.has_impedance.any():
            strike = normal_deg + float(
                centred(self.samples.frame_deg[has_element][0] - normal_deg, 90)
            )
            notify(f"incomplete tensors keep their axes, so the strike is {round(strike) % 180}°")
            return strike
        if self._strikes.any():
            axis, source = np.angle(self._strikes.sum(), deg=True) / 4, "the phase tensors"
        elif self._arrows.any():
            axis, source = np.angle(self._arrows.sum(), deg=True) / 2, "the arrows"
        else:
            notify(
                f"the data show no strike, so it is taken across the line: {normal_deg % 180:.0f}°"
            )
            return normal_deg
        offset = float(centred(axis - normal_deg, 90))
        strike = normal_deg + offset * (abs(offset) >= _SQUARE_DEG)
        share = self._across(strike)
        strike += 90 * (share < 1 - _MOST_ARROWS)
        said = f"the strike is {round(strike) % 180}°, from {source}"
        if max(share, 1 - share) > _MOST_ARROWS:
            notify(f"{said}; the real arrows point across it")
        else:
            warn(
                f"{said}. No arrows tell it from {round(strike + 90) % 180}°, which would swap TE "
                "and TM; the one across the line is taken. If the geology says otherwise, give "
                "--strike"
            )
        return strike

    def check(self, strike_deg: float) -> None:
        """Warn if the data contradict a given strike."""
        axis = np.angle(self._strikes.sum(), deg=True) / 4
        if self._strikes.any() and abs(off := float(centred(axis - strike_deg, 90))) > _STEADY_DEG:
            warn(f"the phase tensors' strike is {round(strike_deg + off) % 180}°, or 90° from that")
        if self._across(strike_deg) < 1 - _MOST_ARROWS:
            warn("the real arrows point along the given strike, so TE and TM may be swapped")

    def warn_if_turning(self, strike_deg: float) -> None:
        """Warn if the strikes scatter, and give that of each decade."""
        agreement = abs(self._strikes.sum()) / (np.abs(self._strikes).sum() or np.nan)
        if not agreement < np.exp(-0.5 * np.radians(4 * _STEADY_DEG) ** 2):
            return
        has_strike = self._strikes != 0
        decades, index = np.unique(
            np.log10(self.samples.periods[has_strike]) // 1, return_inverse=True
        )
        sums = np.zeros(len(decades), complex)
        np.add.at(sums, index, self._strikes[has_strike])
        angles = strike_deg + centred(np.angle(sums, deg=True) / 4 - strike_deg, 90)
        words = (
            f"{round(a) % 180}° from {10**d:g} s" for a, d in zip(angles, decades, strict=True)
        )
        warn(
            f"the strike turns with place or period ({', '.join(words)}), so the earth is not 2D; "
            "try a shorter --line, or fewer --periods"
        )


def _enough(vectors: Floats, longest: float, is_known: Flags) -> Floats:
    """Return the vectors cut to a length; or zeros, if too few of them have any."""
    lengths = np.abs(vectors)
    is_enough = np.count_nonzero(lengths) >= max(_FEWEST, _LEAST_SHARE * is_known.sum())
    return vectors * longest / np.maximum(lengths, longest) * is_enough
