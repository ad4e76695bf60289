"""Layered earths over many periods, plain and distorted. No mathematics of mtgis is used."""

import numpy as np

from support.earths import MU0, turned

PERIODS = 10 ** np.linspace(-3, 3, 37)
LAYERED = np.array([[0, 1], [-1, 0]])


def layered(resistivities, thicknesses, periods=PERIODS):
    """Return Zxy by propagating E and H upward with matrices, which is not how mtgis does it."""
    induction = 2j * np.pi / periods * MU0
    e, h = np.sqrt(induction * resistivities[-1]), np.ones(len(periods))
    for resistivity, thickness in zip(resistivities[-2::-1], thicknesses[::-1], strict=True):
        own = np.sqrt(induction * resistivity)
        tanh = np.tanh(own / resistivity * thickness)
        e, h = e + own * h * tanh, h + e * tanh / own
    return e / h / (1000 * MU0)


def distorted_2d(strike, twist, shear, periods=PERIODS[12:30]):
    regional = np.zeros((len(periods), 2, 2), complex)
    regional[:, 0, 1] = layered([100, 3], [2000], periods)
    regional[:, 1, 0] = -layered([30, 1000], [1000], periods)
    t, e = np.tan(np.radians([twist, shear]))
    distortion = np.array([[1, -t], [t, 1]]) @ np.array([[1, e], [e, 1]]) @ np.diag([1.3, 0.8])
    return turned(distortion @ regional, -strike)
