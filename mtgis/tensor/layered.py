"""Layered earths: their response, a fit to many soundings at once, and what conductance implies."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from mtgis.base.arrays import Complexes, Floats, Integers
from mtgis.tensor.algebra import METRES_PER_SECOND, MU0
from mtgis.tensor.sounding import apparent_resistivity, bostick_depth

#: The tops of the layers of every fit, in m: eight a decade, from 3 m to 1000 km.
TOPS_M = np.append(0, 10 ** (np.arange(4, 49) / 8))
LEAST_PERIODS = 4

#: The price of a step in ln ρ, in units of χ², for each iteration: high at first, for stability.
_PRICES = (100, 30, 10, 5, 3, 2, 1, 1, 1, 1, 1, 1)
#: Steps smaller than this in ln ρ are priced by their square, and larger ones by their size.
_SMALL_STEP = 0.1
_LIMITS = np.log([1e-3, 1e6])
#: So many soundings' derivatives fit the processor's cache.
_BLOCK = 48


class LayeredModels(NamedTuple):
    """Each sounding's `resistivity` in the layers below `tops_m`, and its misfit.

    Both are NaN for a sounding with fewer than four usable periods. `reach_m` is the greatest
    Bostick depth of its data; the layers below that merely continue the last.
    """

    tops_m: Floats
    resistivity: Floats
    rms: Floats
    reach_m: Floats
    n_periods: Integers

    def conductance(self, depth_m: ArrayLike) -> Floats:
        """Return Σ σ d in S, from the surface down to a depth, which may differ by sounding."""
        edges = np.minimum(np.append(self.tops_m, np.inf), np.asarray(depth_m)[..., None])
        return (np.diff(edges) / self.resistivity).sum(axis=-1)


def layered_impedance(
    resistivity: ArrayLike, thickness_m: ArrayLike, periods: ArrayLike
) -> Complexes:
    """Return Zxy in (mV/km)/nT by Wait's recursion. The last resistivity is the half-space's."""
    model = np.log(np.atleast_2d(np.asarray(resistivity, float)))
    return np.exp(_response(model, np.asarray(thickness_m, float), np.atleast_2d(periods))[0][0])


def fit_layers(
    element: Complexes, relative_error: Floats, periods: Floats, sounding: Integers, count: int
) -> LayeredModels:
    """Return blocky 1D models for values of Zxy or -Zyx, indexed by their sounding.

    Gauss-Newton steps lower χ² of ln Z plus the total variation of ln ρ, which, unlike a smooth
    model, keeps a conductor from smearing to other depths. Phases outside 0 to 90° are left out.
    """
    usable = (element.real > 0) & (element.imag > 0) & (relative_error > 0)
    sizes = np.bincount(sounding[usable], minlength=count)
    rows = np.flatnonzero(usable & (sizes[sounding] >= LEAST_PERIODS))
    rows = rows[np.argsort(sounding[rows], kind="stable")]
    fitted, row = np.unique(sounding[rows], return_inverse=True)
    place = row, np.arange(len(rows)) - np.searchsorted(row, row)
    shape = len(fitted), int(sizes.max(initial=0))
    data, weight, times = np.zeros(shape, complex), np.zeros(shape), np.ones(shape)
    data[place], weight[place] = np.log(element[rows]), 1 / relative_error[rows]
    times[place] = periods[rows]
    resistivity, (rms, reach) = np.full((count, len(TOPS_M)), np.nan), np.full((2, count), np.nan)
    for start in range(0, len(fitted), _BLOCK):
        block = slice(start, start + _BLOCK)
        model, misfit = _fit(data[block], weight[block], times[block])
        resistivity[fitted[block]] = np.exp(model)
        rms[fitted[block]] = np.sqrt(misfit / (2 * sizes[fitted[block]]))
    depths = bostick_depth(apparent_resistivity(element[rows], periods[rows]), periods[rows])
    np.fmax.at(reach, sounding[rows], depths)
    return LayeredModels(TOPS_M, resistivity, rms, reach, sizes)


def needed_thickness(
    conductance_s: ArrayLike, conductivity: float, fraction: float = 0.01
) -> Floats:
    """Return the thickness in m of rock that gives a conductance with a well-connected phase.

    σ_eff = ⅔ β σ_m (Schneider 6.1), for a small volume `fraction` β of `conductivity` in S/m.
    """
    return np.asarray(conductance_s, float) / (2 / 3 * fraction * conductivity)


def _response(model: Floats, thickness: Floats, periods: Floats) -> tuple[Complexes, Complexes]:
    """Return ln Z (soundings, periods), and its derivatives by ln ρ, with the layers first."""
    root = np.sqrt(2j * np.pi * MU0 / periods)
    halves = np.exp(model.T / 2)[:, :, None]
    own, passed = np.empty((2, model.shape[1], *periods.shape), complex)
    impedance = root * halves[-1]
    own[-1] = impedance / 2
    for layer in range(model.shape[1] - 2, -1, -1):
        intrinsic, argument = root * halves[layer], root * (thickness[layer] / halves[layer])
        decay = np.exp(-2 * argument)
        inverse = 1 / ((intrinsic + impedance) + (intrinsic - impedance) * decay)
        above = intrinsic * ((intrinsic + impedance) - (intrinsic - impedance) * decay) * inverse
        gain = 4 * decay * (intrinsic * inverse) ** 2
        own[layer] = (
            above - gain * (impedance + argument * (intrinsic - impedance**2 / intrinsic))
        ) / 2
        passed[layer + 1], impedance = gain, above
    passed[0] = 1 / impedance
    return np.log(impedance / (MU0 * METRES_PER_SECOND)), own * np.cumprod(passed, axis=0)


def _fit(data: Complexes, weight: Floats, periods: Floats) -> tuple[Floats, Floats]:
    """Return ln ρ and χ². A step that does not help is undone, and damped at the next try."""
    thickness, steps = np.diff(TOPS_M), np.diff(np.eye(len(TOPS_M)), axis=0)
    level = np.average(np.log(0.2 * periods) + 2 * data.real, axis=1, weights=weight > 0)
    model = np.clip(np.repeat(level[:, None], len(TOPS_M), axis=1), *_LIMITS)
    damping = np.full(len(data), 1.0)

    def evaluated(model: Floats) -> tuple[Floats, Floats, Floats]:
        response, slopes = _response(model, thickness, periods)
        residual = np.ascontiguousarray((data - response) * weight).view(float)
        jacobian = np.ascontiguousarray((slopes * weight).swapaxes(0, 1)).view(float)
        return (
            (residual**2).sum(axis=1),
            jacobian @ residual[:, :, None],
            jacobian @ jacobian.swapaxes(1, 2),
        )

    def roughness(model: Floats) -> Floats:
        return np.hypot(np.diff(model), _SMALL_STEP)

    state = evaluated(model)
    for base in _PRICES:
        # Data that no layered earth fits would otherwise buy wild layers.
        price = base * np.clip(state[0] / (2 * (weight > 0).sum(axis=1)), 1, 30)
        stiffness = (steps.T * (price[:, None] / 2 / roughness(model))[:, None, :]) @ steps
        matrix = state[2] + stiffness + damping[:, None, None] * np.eye(len(TOPS_M))
        change = np.linalg.solve(matrix, state[1] - stiffness @ model[:, :, None])[:, :, 0]
        change /= np.maximum(np.abs(change).max(axis=1, keepdims=True) / 2.5, 1)
        trial = np.clip(model + change, *_LIMITS)
        outcome = evaluated(trial)
        better = outcome[0] - state[0] < price * (roughness(model) - roughness(trial)).sum(axis=1)
        model[better] = trial[better]
        for kept, new in zip(state, outcome, strict=True):
            kept[better] = new[better]
        damping = np.where(better, damping / 4, np.maximum(damping * 10, price))
    return model, state[0]
