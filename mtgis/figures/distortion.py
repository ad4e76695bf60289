"""The panels of one station's figure that show how its tensor is distorted."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MultipleLocator

from mtgis.figures.soundings import COLOURS
from mtgis.survey.samples import Samples
from mtgis.tensor.groom_bailey import groom_bailey
from mtgis.tensor.hauck import hauck_distortion, hauck_ratios

#: Of Hauck's ratios, those beyond this are noise, and set no limits.
_FURTHEST = 3.0


def draw_twist_and_shear(axes: Axes, samples: Samples) -> None:
    """Draw Groom and Bailey's angles of each period, for one strike over all periods."""
    samples = samples.select(samples.has_impedance)
    rows, label = np.arange(len(samples)), "Angle (°)"
    data = samples.impedance, samples.impedance_error, rows, 0 * rows
    fit, is_firm = groom_bailey(*data, chance=1), np.isfinite(groom_bailey(*data).strike_deg).any()
    if np.isfinite(fit.strike_deg).any():
        label = f"Angle (°) for a strike of {np.nanmax(fit.strike_deg):.0f}°"
        label += ",\nwhich the data do not fix" * (not is_firm)
        axes.plot(samples.periods, fit.twist_deg, "o", ms=2.6, c=COLOURS["xy"], label="twist")
        axes.plot(samples.periods, fit.shear_deg, "s", ms=2.6, c=COLOURS["yx"], label="shear")
    reach = max(48.0, 1.05 * np.nanmax(np.abs(fit.twist_deg), initial=0))
    axes.yaxis.set_major_locator(MultipleLocator(15 if reach < 60 else 30))
    axes.set(ylim=(-reach, reach), ylabel=label)


def draw_hauck(axes: Axes, samples: Samples) -> None:
    """Draw A0, B0 and C0 in the complex plane. Over a layered earth each is one real number.

    A ring marks the shortest period, and a cross the median.
    """
    ratios = hauck_ratios(samples.impedance)
    ratios = ratios[np.isfinite(ratios).all(axis=1)]
    medians = hauck_distortion(samples.impedance)[:3] if len(ratios) else ()
    for name, values, (median,), colour in zip(
        "ABC", ratios.T, medians, (COLOURS["xy"], COLOURS["yx"], COLOURS["yy"]), strict=False
    ):
        axes.plot(values.real, values.imag, ".-", ms=2.5, lw=0.5, c=colour, label=f"{name}0")
        axes.plot(values[0].real, values[0].imag, "o", ms=6, mfc="none", mec=colour, mew=0.8)
        axes.plot(median.real, median.imag, "P", ms=7, mfc=colour, mec="white", mew=0.6, zorder=3)
    reach = np.clip(1.3 * np.percentile(np.abs(ratios), 95), 0.2, _FURTHEST) if len(ratios) else 1
    axes.axhline(0, c=COLOURS["det"], lw=0.5, zorder=1)
    axes.set(xlim=(-reach, reach), ylim=(-reach, reach), aspect="equal")
    axes.set(xlabel="Real part (○ shortest period, + median)", ylabel="Imaginary part")
