"""Misfit, smoothing and optimiser, on problems whose answers are known."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from mtgis.inversion.checkpoint import Checkpoint
from mtgis.inversion.gauss_newton import GaussNewton, Iterate
from mtgis.inversion.misfit import DataMisfit, robust_weights
from mtgis.inversion.smoothing import Smoothing

RANDOM = np.random.default_rng(0)
SMOOTHING = Smoothing(np.ones(5), [np.ones(8)], 1)
KERNEL = RANDOM.normal(size=(30, 40, 2)) @ [1, 1j]
SHIFT = np.arange(30) % 3 - 1
TRUTH = np.sin(np.arange(40) / 4)


def roughness(model):
    squares = (np.diff(model, axis=axis) ** 2 for axis in range(model.ndim))
    return sum(part.sum() for part in squares) + 0.001 * np.sum(model**2)


def linear_problem(target_rms=1):
    noise = np.random.default_rng(1).normal(size=(30, 2)) @ [0.3, 0.3j]
    observed = KERNEL @ TRUTH + np.array([0.2, -0.1, 0])[SHIFT] + noise
    misfit = DataMisfit(observed, np.full(30, 0.3), np.zeros(30, bool), SHIFT)
    return GaussNewton(lambda m: (KERNEL @ m, KERNEL), misfit, SMOOTHING, np.zeros(40), target_rms)


@pytest.mark.parametrize("shape", [(5, 8), (3, 4, 5)])
def test_the_coefficients_length_is_the_roughness(shape):
    smoothing = Smoothing(np.ones(shape[0]), [np.ones(count) for count in shape[1:]], 1)
    coefficients, rows = RANDOM.normal(size=np.prod(shape)), RANDOM.normal(size=(2, np.prod(shape)))
    model = smoothing.model(coefficients)
    assert roughness(model.reshape(shape)) == pytest.approx(coefficients @ coefficients)
    assert_allclose(smoothing.whitened(rows) @ coefficients, rows @ model)


def test_a_phase_repeats_and_a_tipper_does_not():
    misfit = DataMisfit(np.full(2, 3j), np.full(2, 0.5), np.array([True, False]), np.full(2, -1))
    assert_allclose(misfit.residuals(np.full(2, -3j)), [0, 0, (6 - 2 * np.pi) / 0.5, 12])


def test_a_linear_problem_ends_at_the_least_of_its_objective():
    problem = linear_problem()
    *_, before, last = problem.iterates()
    trust = robust_weights(problem.misfit.residuals(before.predicted))
    assert 0.85 < last.rms <= 1

    def objective(values):
        model, shifts = values[:40], values[40:]
        residuals = trust * problem.misfit.residuals(KERNEL @ model + np.append(shifts, 0)[SHIFT])
        return (
            residuals @ residuals
            + last.weight * roughness(model.reshape(5, 8))
            + shifts @ shifts / 0.04
        )

    found = np.append(last.model, last.shifts)
    slopes = [
        (objective(found + step) - objective(found - step)) / 2e-4 for step in 1e-4 * np.eye(42)
    ]
    assert np.abs(slopes).max() < 0.01  # at the prior they are about 1000


def test_an_unreachable_target_ends_too():
    *_, last = linear_problem(0.01).iterates()
    assert last.rms > 0.3  # 60 noisy numbers, and 42 unknowns
    assert len(last.history) < 15


def test_a_checkpoint_serves_only_its_own_run(tmp_path):
    whole = list(linear_problem().iterates())
    Checkpoint(tmp_path / "c", [1, 2]).write(whole[1])
    *_, resumed = linear_problem().iterates(Checkpoint(tmp_path / "c", [1, 2]).read(Iterate))
    assert_allclose(resumed.history, whole[-1].history)
    assert Checkpoint(tmp_path / "c", [1, 3]).read(Iterate) is None
    (tmp_path / "c").write_bytes((tmp_path / "c").read_bytes()[:200])
    assert Checkpoint(tmp_path / "c", [1, 2]).read(Iterate) is None
