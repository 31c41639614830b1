"""Prandtl's footing in OpenSeesPy, on half the ground, under displacement control."""

import math
from itertools import product

import openseespy.opensees as ops

from benchmarks.peers.problems import Answer, NoAnswer, Prandtl

FOOTING = 1  # the node on the centre line, which the rest of the base follows
# SSPquad resists hourglassing with the material's first stiffness, and that part never yields: the load would rise for
# ever. So the elements are made with this share of the stiffness, and given the true one afterwards.
HOURGLASS = 1e-3


def run(problem: Prandtl, cells: int, steps: int) -> Answer:
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 2)
    bulk, shear = problem.E / (3 - 6 * problem.nu), problem.E / (2 + 2 * problem.nu)
    share = HOURGLASS if problem.phi else 1
    _material(problem, share * bulk, share * shear)
    elements = _mesh(problem, cells)
    if problem.phi:
        for name, modulus in (("bulkModulus", bulk), ("shearModulus", shear)):
            ops.setParameter("-val", modulus, "-ele", *ops.getEleTags(), name)
    return Answer(problem.plateau(_push(problem, steps)), elements)


def _material(problem: Prandtl, bulk: float, shear: float) -> None:
    """There is no Mohr-Coulomb material, so a cone is matched to it for collapse in plane strain."""
    friction = math.tan(math.radians(problem.phi))
    match = math.sqrt(9 + 12 * friction**2)
    strength, rho = 3 * math.sqrt(3) * problem.c / match, math.sqrt(2) * friction / match
    if problem.phi:
        ops.nDMaterial("DruckerPrager", 1, bulk, shear, strength, rho, rho, 0.0, 0.0, 0.0, 0.0, 0.0, 1.0, 0.0)
    else:
        ops.nDMaterial("J2Plasticity", 1, bulk, shear, strength, strength, 0.0, 0.0)


def _mesh(problem: Prandtl, cells: int) -> int:
    xs, ys = problem.grid(cells)
    columns, rows = len(xs) - 1, len(ys) - 1

    def tag(column: int, row: int) -> int:
        return FOOTING + column * len(ys) + row

    for column, row in product(range(columns + 1), range(rows + 1)):
        ops.node(tag(column, row), xs[column], ys[row])
        under_footing = row == 0 and column <= cells
        if under_footing or row == rows or column in (0, columns):
            ops.fix(tag(column, row), 1, int(row == rows))
        if under_footing and column:
            ops.equalDOF(FOOTING, tag(column, row), 2)
    for column, row in product(range(columns), range(rows)):
        corners = tag(column, row + 1), tag(column + 1, row + 1), tag(column + 1, row), tag(column, row)
        if problem.phi:  # bbarQuad, the more accurate, does not take DruckerPrager
            ops.element("SSPquad", tag(column, row), *corners, 1, "PlaneStrain", 1.0)
        else:
            ops.element("bbarQuad", tag(column, row), *corners, 1.0, 1)
    return columns * rows


def _push(problem: Prandtl, steps: int) -> list[tuple[float, float]]:
    """Newton's method with a line search, then Krylov's acceleration of the elastic stiffness, then half the step.

    DruckerPrager's tangent is right only for small strains, so with friction it is plain Newton in very short steps.
    """
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    ops.load(FOOTING, 0.0, -problem.width / 2)  # so that the load factor is the pressure
    ops.constraints("Plain")
    ops.numberer("RCM")
    ops.system("ProfileSPD")  # quicker here than BandSPD, SparseSYM and UmfPack
    longest = problem.settlement / steps
    step = longest / 8

    tolerance = (1e-2 if problem.phi else 1e-3) * problem.c * problem.width / 2

    def converges(iterations: int, *algorithm: str | int) -> bool:
        ops.test("NormUnbalance", tolerance, iterations)
        ops.algorithm(*algorithm)
        ops.integrator("DisplacementControl", FOOTING, 2, -step)
        ops.analysis("Static")
        return bool(ops.analyze(1) == 0)

    def advance() -> bool:
        if problem.phi:
            return converges(6, "Newton")
        return converges(30, "NewtonLineSearch") or converges(
            300, "KrylovNewton", "-iterate", "initial", "-increment", "initial"
        )

    curve = [(0.0, 0.0)]
    while curve[-1][0] < problem.settlement:
        if advance():
            curve.append((-ops.nodeDisp(FOOTING, 2), ops.getLoadFactor(1)))
            step = min((1.1 if problem.phi else 2) * step, longest)
        elif (step := step / 2) < longest / 100:
            raise NoAnswer(f"no convergence beyond {curve[-1][1]:.1f} kPa")
    return curve
