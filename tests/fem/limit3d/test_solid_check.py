"""The check must see each kind of fault, and the optimiser must agree with another."""

import math

import clarabel
import numpy as np
import pytest
from scipy import sparse

from fem.limit3d import bernstein, check, interior_point, schemes
from fem.limit3d.formulation import SolidFormulation
from fem.limit3d.ground import SolidGround
from fem.limit3d.normal_equations import SolidEquations
from fem.limit3d.program import UNKNOWNS
from fem.limit3d.section import DrawnSection
from fem.problem import Contact
from meshes.solid.cutting import cut_off
from meshes.solid.sweep import Fan, swept
from meshes.solid.tetrahedra import SolidMesh

SOIL = {"phi": 20, "c": 10, "gamma": 18}


def solved(ground, scheme):
    form = SolidFormulation(ground, scheme, stress=100)
    *_, last = (point for point in interior_point.iterates(SolidEquations(form.program)) if point.gap > 1e-4)
    return form, last.solution


@pytest.fixture(scope="module")
def ground(pad_problem):
    """A few dozen tetrahedra."""
    problem = pad_problem({-1: SOIL}, [(-2, 0), (2, 0)], length=4, sides=16, copies=32, tractions={"surface": (0, -5)})
    mesh = swept(problem.pad.footprint, Fan(sectors=2, rings=(0.35,)), reach=2, copies=32, rises=False)
    mesh = cut_off(mesh, -1 - mesh.points[:, 1], 1e-9)
    return SolidGround(problem, DrawnSection(problem.section), cut_off(mesh, mesh.points[:, 0] - 2, 1e-9))


@pytest.fixture(scope="module")
def stresses(ground):
    form, solution = solved(ground, schemes.static(ground, 2))
    return form.unknowns(solution.x)[..., :6], solution.multiplier


@pytest.fixture(scope="module")
def mechanism(ground):
    form, solution = solved(ground, schemes.kinematic(ground, 3))
    return *form.mechanism(solution.v), solution.multiplier


def on_other(ground, pad_problem, soils, **more):
    more = {"tractions": {"surface": (0, -5)}} | more
    problem = pad_problem(soils, [(-2, 0), (2, 0)], length=4, sides=16, copies=32, **more)
    return SolidGround(problem, DrawnSection(problem.section), ground.mesh)


def test_the_optimum_is_clarabels(ground, stresses):
    program = SolidFormulation(ground, schemes.static(ground, 2), stress=100).program

    def matrix(blocks, rows, points, height):
        block, i, j = np.nonzero(blocks)
        shape = height + 1, UNKNOWNS * len(program.A)
        return sparse.csr_array((blocks[block, i, j], (rows[block, i], UNKNOWNS * points[block] + j)), shape)[:-1]

    order = [0, 3, 1, 5, 4, 2]  # Clarabel packs the upper triangle by columns
    A = matrix(program.A, program.rows, np.arange(len(program.A)), len(program.b))
    G = matrix(program.G[:, order], np.arange(program.h.size).reshape(-1, 6), program.owner, program.h.size)
    whole = sparse.csc_matrix(sparse.block_array([[A, program.a[:, None]], [G, None]]))
    size, settings = whole.shape[1], clarabel.DefaultSettings()
    settings.verbose = False
    cones = [clarabel.ZeroConeT(len(program.b)), *[clarabel.PSDTriangleConeT(3)] * len(program.h)]
    right_side, objective = np.r_[program.b, program.h[:, order].ravel()], np.r_[np.zeros(size - 1), -1]
    found = clarabel.DefaultSolver(
        sparse.csc_matrix((size, size)), objective, whole, right_side, cones, settings
    ).solve()
    assert stresses[1] == pytest.approx(found.x[-1], rel=1e-4)


def test_a_sound_field_passes_and_each_fault_shows(ground, stresses, pad_problem):
    stress, pressure = stresses

    def faults(on=ground, field=stress, claimed=pressure):
        return {name for name, error in check.stress_residuals(on, field, 2, claimed, pressure).items() if error > 1e-6}

    assert not faults()
    assert faults(claimed=1.001 * pressure) == {"equilibrium"}
    assert faults(on_other(ground, pad_problem, {-1: SOIL | {"gamma": 18.1}})) == {"equilibrium"}
    assert faults(on_other(ground, pad_problem, {-1: SOIL}, tractions={"surface": (0, -5.1)})) == {"traction"}
    assert faults(on_other(ground, pad_problem, {-1: SOIL | {"phi": 19}})) == {"yield"}
    assert faults(on_other(ground, pad_problem, {-1: SOIL}, base=Contact(rough=False))) == {"yield"}
    # A weak layer that the mesh does not follow.
    assert "yield" in faults(on_other(ground, pad_problem, {-0.02: SOIL | {"c": 1}, -1: SOIL}))
    jumping = stress.copy()
    jumping[len(stress) // 2, :, :3] -= 0.1
    assert "traction" in faults(field=jumping)


def test_a_mesh_with_a_hole_or_a_fold_is_no_mesh_of_the_ground(ground):
    def misfit(mesh):
        return check.misfit(SolidGround(ground.problem, ground.section, mesh))

    mesh = ground.mesh
    assert misfit(mesh) < 1e-9
    assert misfit(mesh.part(np.arange(len(mesh.volumes)) != mesh.volumes.argmax())) > 1e-3
    points = mesh.points.copy()
    points[np.linalg.norm(points - (0.5, -0.35, 0), axis=1).argmin()] = 1.9, -0.1, 0
    assert misfit(SolidMesh(points, mesh.tetrahedra)) > 1


def test_the_yield_condition_has_sharp_corners():
    """In triaxial compression and extension alike, σ₃ = Kp σ₁ − 2c √Kp is at the limit."""
    kp = math.tan(math.radians(45 + 30 / 2)) ** 2
    greatest, least = -10, -10 * kp - 2 * 5 * kp**0.5
    stress = np.array([(greatest, middle, least, 0, 0, 0) for middle in (greatest, -30, least)])
    shear, strength = check.shear_and_strength(stress, math.radians(30), 5, math.inf, 0)
    assert shear == pytest.approx(strength)


def test_a_mechanisms_own_balance_is_the_programs_value(ground, mechanism):
    velocity, speeds, value = mechanism
    balance, broken = check.mechanism_balance(ground, velocity, speeds, 3, value)
    assert balance / ground.base_area / speeds[0] == pytest.approx(value, rel=1e-4)
    assert broken < 1e-6


def test_each_broken_rule_of_flow_shows(ground, mechanism, pad_problem):
    velocity, speeds, value = mechanism

    def broken(on=ground, field=velocity, of_pad=speeds):
        return check.mechanism_balance(on, field, of_pad, 3, value)[1] > 1e-4

    assert broken(on_other(ground, pad_problem, {-1: SOIL | {"phi": 22}}))
    assert broken(of_pad=1.01 * speeds)
    assert broken(field=velocity + np.array([0, -0.01, 0]), of_pad=speeds + np.array([0.01, 0, 0]))
    torn = velocity.copy()
    torn[ground.mesh.volumes.argmax()] += 0.01
    assert broken(field=torn)


@pytest.mark.parametrize("corners", [3, 4])
def test_gauss_rules_integrate_each_polynomial_to_its_equal_share(corners):
    points, weights = check.gauss_rule(2, corners)
    shares = weights @ bernstein.basis(3, points)
    assert shares == pytest.approx(1 / len(shares))
