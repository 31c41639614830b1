import numpy as np
import pytest

from fem.plastic import pointwise


@pytest.mark.parametrize("count", [1, 2, 4])
def test_loops_match_their_formulas(count):
    random = np.random.default_rng(count)
    start, trial, estimate, stress = random.normal(size=(4, 7, count))
    tangent, elastic = random.normal(size=(2, 7, count, count))
    weight = random.uniform(size=7)

    def size(vectors):
        return np.linalg.norm(vectors, axis=1)

    assert pointwise.times(tangent, trial) == pytest.approx(np.einsum("kij,kj->ki", tangent, trial))
    assert pointwise.scaled(weight, trial) == pytest.approx(weight[:, None] * trial)

    theta, blend = pointwise.blended(estimate, trial, 0.5, 0.1)
    assert 1 / theta == pytest.approx(1 + size(trial - estimate) / (0.5 * (size(estimate) + 0.1)))
    assert blend == pytest.approx(estimate + theta[:, None] * (trial - estimate))

    by_stress = weight * (size(stress) + 0.1)
    works = by_stress @ (size(stress - estimate) * (1 / theta - 1)), by_stress @ size(trial - start)
    assert pointwise.flow_work(start, trial, estimate, stress, theta, weight, 0.1) == pytest.approx(works)

    damped = theta[:, None, None] * (0.8 * tangent + 0.2 * elastic)
    pointwise.damp(tangent, elastic, theta, 0.2)
    assert tangent == pytest.approx(damped)
