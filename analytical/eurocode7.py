"""Eurocode 7 (EN 1997-1:2004, Annex D): bearing resistance on level ground, with no partial factors.

Drained (D.4), with r = H/(V + A c cot φ) and m = (2 + B/L)/(1 + B/L):

    q_u = c Nc s_c i_c + q Nq s_q i_q + ½ γ B′ Nγ s_γ i_γ,   Nγ = 2 (Nq − 1) tan φ
    s_q = 1 + sin φ B/L      s_γ = 1 − 0.3 B/L         s_c = (s_q Nq − 1)/(Nq − 1)
    i_q = (1 − r)^m          i_γ = (1 − r)^(m + 1)     i_c = i_q − (1 − i_q)/(Nc tan φ)

Undrained (D.3):

    q_u = (2 + π) c (1 + 0.2 B/L) · ½ (1 + √(1 − H/Ac)) + q

The annex has no depth or ground factors. Range: a rough base on uniform soil.

>>> print(f"{n_gamma(30):.2f} {capacity(phi=30, gamma=18, width=1, depth=1):.0f}")
20.09 512
"""

import numpy as np
from numpy.typing import ArrayLike

from analytical import prandtl
from analytical._general import Terms
from analytical._inputs import Values, choose, require, tan_friction

__all__ = ["capacity", "n_gamma"]


def n_gamma(phi: ArrayLike) -> Values:
    """Nγ = 2 (Nq − 1) tan φ."""
    return 2 * (prandtl.n_q(phi) - 1) * tan_friction(phi)


def capacity(
    *,
    phi: ArrayLike,
    c: ArrayLike = 0,
    gamma: ArrayLike,
    width: ArrayLike,
    depth: ArrayLike = 0,
    surcharge: ArrayLike = 0,
    aspect: ArrayLike = 0,
    inclination: ArrayLike = 0,
    eccentricity: ArrayLike = 0,
) -> Values:
    """q_u in kPa: the vertical load over the whole base. `aspect` is B/L: 0 for a strip, 1 for a square or circle.

    The load leans and is offset across the width. An eccentric one acts on a rectangle B′ = B − 2e wide.
    """
    terms = Terms.of(
        phi=phi,
        c=c,
        gamma=gamma,
        width=width,
        depth=depth,
        surcharge=surcharge,
        aspect=aspect,
        inclination=inclination,
        eccentricity=eccentricity,
    )
    return terms.capacity(lambda mobilised: _pressure(terms, mobilised))


def strip_resistance(
    *,
    phi: float,
    c: float,
    gamma: float,
    width: float,
    surcharge: float,
    vertical: float,
    horizontal: float,
    moment: float,
) -> float:
    """R in kN/m, as a design check has it: the inclination factors are those of the loads that act, in kN/m.

    `surcharge` is all the pressure beside the base.
    """
    eccentricity = moment / vertical
    terms = Terms.of(
        phi=phi,
        c=c,
        gamma=gamma,
        width=width,
        depth=0,
        surcharge=surcharge,
        aspect=0,
        inclination=0,
        eccentricity=eccentricity,
    )
    effective_width = width * terms.loaded_share
    grip = vertical * terms.tan_phi + effective_width * c
    require(abs(horizontal) <= grip, "the footing slides")
    return float(effective_width * _pressure(terms, abs(horizontal) / grip if horizontal else 0.0))


def pad_resistance(
    *,
    phi: float,
    c: float,
    gamma: float,
    across: float,
    along: float,
    area: float,
    surcharge: float,
    vertical: float,
    horizontal: float,
) -> float:
    """The same in kN, for a base whose effective part has this `area`, and these sizes `across` and `along` the crest.

    The horizontal load acts across it, whichever side is the shorter.
    """
    require(area > 0, "the footing tips")
    breadth, length = sorted([across, along])
    terms = Terms.of(
        phi=phi,
        c=c,
        gamma=gamma,
        width=breadth,
        depth=0,
        surcharge=surcharge,
        aspect=breadth / length,
        inclination=0,
        eccentricity=0,
    )
    grip = vertical * terms.tan_phi + area * c
    require(abs(horizontal) <= grip, "the footing slides")
    return float(area * _pressure(terms, abs(horizontal) / grip if horizontal else 0.0, across / along))


def _pressure(terms: Terms, mobilised: Values, loaded_aspect: float | None = None) -> Values:
    """On the effective width, with this share of the base's resistance to sliding in use.

    `loaded_aspect` is the side along which the load leans over the other, where that may not be B/L.
    """
    friction = np.radians(terms.phi)
    cohesion = terms.c * (terms.n_c + terms.n_q * np.cos(friction) * terms.aspect)
    overburden = terms.overburden * terms.n_q * (1 + np.sin(friction) * terms.aspect)
    weight = terms.weight * n_gamma(terms.phi) * (1 - 0.3 * terms.aspect)
    aspect = terms.aspect if loaded_aspect is None else loaded_aspect
    m = (2 + aspect) / (1 + aspect)
    i_c, i_q = terms.inclination_factors(mobilised, 1, m)
    drained = cohesion * i_c + overburden * i_q + weight * i_q ** (1 + 1 / m)
    undrained = terms.c * terms.n_c * (1 + 0.2 * terms.aspect) * (1 + np.sqrt(1 - mobilised)) / 2
    return choose(terms.undrained, undrained + terms.overburden, drained)
