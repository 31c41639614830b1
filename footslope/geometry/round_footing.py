"""Whether all is the same on every side of a round footing."""

from footslope.keys.description import Description


def lopsided_ground(case: Description) -> list[str]:
    """The keys in use that tell one direction from another, whatever the footing's load."""
    water = case.water
    keys = {
        "[slope]": case.slope,
        "site coordinates": case.site_coordinates,
        "[[surcharges]]": case.surcharges,
        "[[reinforcement]]": case.reinforcement,
        "[[structures]]": case.structures,
        "[[voids]]": case.voids,
        "water.table": water and water.table,
        "water.left": water and water.left is not None,
        "water.right": water and water.right is not None,
        "[crack]": case.crack and case.crack.depth,
    }
    return [key for key, is_given in keys.items() if is_given]


def lopsided(case: Description) -> list[str]:
    """The keys in use that an axisymmetric analysis cannot have."""
    keys = {
        "load.inclination": case.load.inclination,
        "load.eccentricity": case.load.eccentricity,
        "H and M in [[actions]]": any(action.H or action.M for action in case.actions),
        "load.kh": case.load.kh,
        "domain.length": case.domain.length,
    }
    return [*lopsided_ground(case), *(key for key, is_given in keys.items() if is_given)]


def is_centred(case: Description) -> bool:
    """Whether the footing is round, and has its axis at x = 0 since the ground has nothing else to count from."""
    return case.footing is not None and case.footing.shape in ("circle", "ring") and not lopsided_ground(case)
