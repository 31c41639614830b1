import itertools
import math

import numpy as np
import pytest
from scipy.optimize import nnls

from fem.plastic.mohr_coulomb import Law, admissible, elasticity, update, yield_function

E, COUNT = 1000.0, 3000
# phi, psi, c, tensile strength, nu
SOILS = [
    *[(30, psi, 10, cutoff, 0.3) for psi in (0, 12, 30) for cutoff in (math.inf, 4, 0)],
    (30, 0, 10, 25, 0.3),  # the cut-off lies beyond the apex
    (40, 0, 0, math.inf, 0.3),
    (40, 40, 0, 0, 0.0),
    (60, 0, 10, 2, 0.0),
    (60, 60, 10, 2, 0.49),
    (0, 0, 10, math.inf, 0.499),
    (0, 0, 10, 4, 0.3),
    (1e-9, 0, 10, math.inf, 0.3),
]
every_soil = pytest.mark.parametrize("soil", SOILS, ids=str)


def law_of(phi, psi, c, cutoff=math.inf, nu=0.3, count=COUNT):
    shear = E / (2 * (1 + nu))
    phi, psi = math.radians(phi), math.radians(psi)
    values = 2 * shear * nu / (1 - 2 * nu), shear, c * math.cos(phi), math.sin(phi), math.sin(psi), cutoff
    return Law(*(np.full(count, float(value)) for value in values))


def trials(seed=0):
    random = np.random.default_rng(seed)
    spread = random.normal(size=(COUNT, 4)) * random.choice([3, 15, 60], (COUNT, 1))
    return spread + random.normal(0, 30, (COUNT, 1)) * (1, 1, 0, 1)


def tensors(stress):
    xx, yy, xy, zz = stress.T
    return np.array([[xx, xy, 0 * xx], [xy, yy, 0 * xx], [0 * xx, 0 * xx, zz]]).transpose(2, 0, 1)


def principal(stress):
    return np.linalg.eigvalsh(tensors(stress))[:, ::-1]


def shear_excess(law, s):
    return (s[:, 0] - s[:, 2]) / 2 + (s[:, 0] + s[:, 2]) / 2 * law.sin_phi - law.strength


def regions(law, stress):
    """For each stress, the surfaces that it lies on and the principal stresses that are equal."""
    s = principal(stress)
    marks = {
        "shear": shear_excess(law, s),
        "cut": s[:, 0] - law.tensile_strength,
        "12": s[:, 0] - s[:, 1],
        "23": s[:, 1] - s[:, 2],
    }
    return np.array([" ".join(name for name, v in marks.items() if abs(v[k]) < 1e-8) for k in range(len(s))])


def tangent_errors(law, trial):
    """Against central differences, at the points where the differences do not straddle two regions."""
    stress, tangent = update(law, trial)
    step, differences, smooth = 1e-9, np.empty_like(tangent), np.ones(COUNT, dtype=bool)
    for j in range(4):
        ahead, behind = (update(law, trial + sign * step * elasticity(law)[:, :, j])[0] for sign in (1, -1))
        differences[:, :, j] = (ahead - behind) / (2 * step)
        smooth &= np.abs(ahead + behind - 2 * stress).max(axis=1) < 1e-4 * step * E
    return np.abs(differences - tangent).max(axis=(1, 2))[smooth] / E, regions(law, stress)[smooth]


@every_soil
def test_tangent_matches_finite_differences(soil):
    errors, _ = tangent_errors(law_of(*soil), trials())
    assert len(errors) > 0.99 * COUNT
    assert errors.max() < 1e-4


@pytest.mark.parametrize("psi", [0, 12, 30])
@pytest.mark.parametrize(
    ("cutoff", "expected"),
    [
        (math.inf, {"", "shear", "shear 12", "shear 23", "shear 12 23"}),
        (
            4,
            {
                "",
                "shear",
                "shear 12",
                "shear 23",
                "cut",
                "cut 12",
                "cut 12 23",
                "shear cut",
                "shear cut 12",
                "shear cut 23",
            },
        ),
    ],
)
def test_those_differences_visit_every_return_region(psi, cutoff, expected):
    assert set(tangent_errors(law_of(30, psi, 10, cutoff), trials())[1]) == expected


@pytest.mark.parametrize("zz", [-200, -25, 30])
@pytest.mark.parametrize("psi", [0, 30])
def test_tangent_holds_where_the_two_stresses_in_the_plane_are_equal(psi, zz):
    trial = np.tile([-20.0, -20, 0, zz], (COUNT, 1))
    errors, _ = tangent_errors(law_of(30, psi, 10), trial)
    assert errors.max() < 1e-4


@every_soil
def test_result_is_admissible_and_is_left_alone_by_a_second_update(soil):
    law, trial = law_of(*soil), trials()
    stress, _ = update(law, trial)
    s, t = principal(stress), principal(trial)
    assert max(shear_excess(law, s).max(), (s[:, 0] - law.tensile_strength).max()) < 1e-9
    inside = (shear_excess(law, t) < 0) & (t[:, 0] < law.tensile_strength)
    assert stress[inside] == pytest.approx(trial[inside], abs=1e-10)
    assert np.abs(yield_function(law, stress)[~inside]).max() < 1e-9
    assert np.abs(update(law, stress)[0] - stress).max() < 1e-8
    assert admissible(law, trial) == pytest.approx(stress, abs=1e-10)


@every_soil
def test_plastic_strain_is_a_positive_sum_of_the_flows_of_the_active_planes(soil):
    law, trial = law_of(*soil, count=400), trials()[:400]
    sin_phi, sin_psi, unit = law.sin_phi[0], law.sin_psi[0], np.eye(3)
    stiffness = law.lame[0] + 2 * law.shear_modulus[0] * unit
    for s, t in zip(principal(update(law, trial)[0]), principal(trial), strict=True):
        if sin_psi < sin_phi and np.ptp(s) < 1e-8 and s[0] < law.tensile_strength[0] - 1e-8:
            continue  # past the apex no such flow exists, and the stress is projected
        flows = [np.zeros(3), *unit[s > law.tensile_strength[0] - 1e-8]]
        for i, j in itertools.permutations(range(3), 2):
            if (s[i] - s[j]) / 2 + (s[i] + s[j]) / 2 * sin_phi > law.strength[0] - 1e-8:
                flows.append((1 + sin_psi) * unit[i] - (1 - sin_psi) * unit[j])
        assert nnls(stiffness @ np.transpose(flows), t - s)[1] < 1e-6


@every_soil
def test_turning_the_axes_turns_the_result(soil):
    def turned(stress):
        cos, sin = math.cos(0.7), math.sin(0.7)
        turn = np.array([[cos, -sin, 0], [sin, cos, 0], [0, 0, 1]])
        return (turn @ tensors(stress) @ turn.T)[:, [0, 1, 0, 2], [0, 1, 1, 2]].copy()

    law, trial = law_of(*soil), trials()
    assert np.abs(update(law, turned(trial))[0] - turned(update(law, trial)[0])).max() < 1e-8


@every_soil
def test_stress_has_no_jump_between_regions(soil):
    path = np.linspace(0, 1, COUNT)[:, None]
    for start, end in trials(1)[:80].reshape(-1, 2, 4):
        stress, _ = update(law_of(*soil), start + path * (end - start))
        assert np.abs(np.diff(stress, axis=0)).max() < 20 * np.abs(end - start).max() / COUNT


@pytest.mark.parametrize("soil", [soil for soil in SOILS if soil[0] == soil[1]], ids=str)
def test_associated_tangent_is_symmetric_and_never_negative(soil):
    _, tangent = update(law_of(*soil), trials())
    assert np.abs(tangent - tangent.swapaxes(1, 2)).max() < 1e-8 * E
    assert np.linalg.eigvalsh(tangent).min() > -1e-8 * E


@pytest.mark.parametrize("mean", [-1e6, -50.0, 0.0, 50.0])
def test_equal_stresses_in_clay_are_elastic(mean):
    law, trial = law_of(0, 0, 1, count=1), np.array([[mean, mean, 0, mean]])
    stress, tangent = update(law, trial)
    assert stress == pytest.approx(trial)
    assert tangent == pytest.approx(elasticity(law))


@pytest.mark.parametrize("mean", [0, -10])
def test_round_off_does_not_choose_the_return_in_pure_shear(mean):
    trial = np.array([mean, mean, 8, mean]) + np.random.default_rng(0).normal(0, 1e-15, (COUNT, 4))
    stress, _ = update(law_of(30, 0, 0), trial)
    assert np.abs(stress - [mean, mean, -mean / 2, mean]).max() < 1e-12


def test_cut_off_relieves_the_other_stresses_by_poissons_ratio():
    stress, _ = update(law_of(30, 0, 1000, 10, count=1), np.array([[18.0, 8, 0, -2]]))
    fall = 8 * 0.3 / 0.7
    assert stress[0] == pytest.approx([10, 8 - fall, 0, -2 - fall])
