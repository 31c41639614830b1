"""The ground as each combination sees it: in one term, with design strengths, and shaken one way or not at all."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product
from typing import Any, Literal, NamedTuple

from footslope.analyses.design.codes import combinations_of
from footslope.case import Action, Case, Combination, Design, Footing, Soil
from footslope.errors import InputError
from footslope.geometry.resolve import section_of
from footslope.geometry.section import leftwards
from footslope.geometry.standing_water import side_levels
from footslope.keys.actions import own_weight
from footslope.keys.design import SEISMIC
from footslope.keys.soils import given_soils, soil_title

Term = Literal["long", "short"]


class Shaking(NamedTuple):
    kh: float = 0.0
    kv: float = 0.0
    sense: int = 1  # of the H and M of seismic actions: −1 reverses them


@dataclass(frozen=True, eq=False)
class Situation:
    combination: Combination
    design: Design
    term: Term
    ground: Case  # with design strengths and this earthquake, and with no actions
    characteristic: Case  # the same, with the strengths that were given
    divisor: float | None  # of every strength, if they all have the same one
    actions: dict[str, Action]  # by name: those that take part, and the footing's weight
    working: tuple[str, ...]  # its design strengths and its earthquake, to be followed by hand

    @property
    def footing(self) -> Footing:
        assert self.ground.footing
        return self.ground.footing

    @property
    def seismic(self) -> bool:
        return self.combination.name == SEISMIC


def situations_of(case: Case) -> Iterator[Situation]:
    for combination, term in product(combinations_of(case), terms_of(case)):
        for shaking in _shakings(case) if combination.name == SEISMIC else [Shaking()]:
            try:
                yield _situation(case, combination, term, shaking)
            except InputError as error:
                raise InputError(
                    f"In {combination.name}, with the design strengths of the {term} term: {error}"
                ) from None


def terms_of(case: Case) -> tuple[Term, ...]:
    """Both, if any soil has two strengths. Otherwise there is one analysis, which is short if any soil is undrained."""
    soils = given_soils(case).values()
    if any(soil.phi and soil.su is not None for soil in soils):
        return "long", "short"
    return ("long",) if all(soil.phi for soil in soils) else ("short",)


def _shakings(case: Case) -> list[Shaking]:
    """An earthquake acts both ways, so it is reversed too wherever that might be worse."""
    load = case.load
    inertia = [part for action in case.actions if action.kind == "seismic" for part in (action.H, action.M) if part]
    senses = (1, -1) if (load.kh or inertia) and _either_way_may_govern(case) else (1,)
    ways = [(sense * load.kh + 0.0, sense) for sense in senses]
    if any(load.kh * part < 0 for part in inertia):  # as it is given, the footing is shaken against its ground
        ways += [(kh, -sense) for kh, sense in ways]
    return [Shaking(kh, kv, sense) for kh, sense in ways for kv in ([load.kv, -load.kv] if load.kv else [0.0])]


def _either_way_may_govern(case: Case) -> bool:
    """It is false only if every sideways load points one way, on plain ground that is level or falls that way."""
    section = section_of(case)
    sideways = [case.load.kh, *(part for action in case.actions for part in (action.H, action.M))]
    ways = {-1 if leftwards(case.load, part) > 0 else 1 for part in sideways if part}
    left_open = case.site_coordinates and case.load.towards is None
    uneven_water = case.water and (case.water.table or side_levels(section))
    lopsided = case.regions or case.surcharges or section.inclusions or section.base or uneven_water
    return bool(left_open or lopsided or len(ways | {face.falls for face in section.faces}) > 1)


def _situation(case: Case, combination: Combination, term: Term, shaking: Shaking) -> Situation:
    assert case.design and case.footing
    kh, kv, sense = shaking
    values: dict[str, Any] = {"actions": None, "design": None, "term": None, "footing.gamma": None}
    values |= {"load.kh": kh, "load.kv": kv}
    if kh and case.site_coordinates:
        values["load.towards"] = case.load.towards or "left"

    soils = {name: soil.in_term(term) for name, soil in given_soils(case).items()}
    given, factored, divisors, working = dict(values), dict(values), set[float](), []
    for name, soil in soils.items():
        given |= _keys_of(name, soil)
        factored |= _keys_of(name, weakened := _weakened(soil, combination))
        divisors |= _divisors(soil, combination)
        working.append(_strength_words(soil_title(name, soil), soil, weakened, combination))
    for number, bar in enumerate(case.reinforcement):
        if bar.bond:  # a bar may cross any soil, so its grip takes the greatest of their factors
            factored[f"reinforcement.{number}.bond"] = bond = bar.bond / max(divisors)
            working.append(
                f"{bar.name or f'reinforcement.{number}'}: bond = {bar.bond:g} / {max(divisors):g} = {bond:.4g}"
            )
    ground = case.with_values(factored)
    if kh or kv:
        way = f" towards the {'left' if section_of(ground).kh > 0 else 'right'}" if kh else ""
        working.append(f"Earthquake: kh = {abs(kh):g}{way}, kv = {kv:g}")
    if sense < 0 and any(action.kind == "seismic" for action in case.actions):
        working.append("The H and M of seismic actions are reversed")
    return Situation(
        combination=combination,
        design=case.design,
        term=term,
        ground=ground,
        characteristic=case.with_values(given),
        divisor=divisors.pop() if len(divisors) == 1 else None,
        actions=_actions(case, combination, shaking),
        working=tuple(working),
    )


def _actions(case: Case, combination: Combination, shaking: Shaking) -> dict[str, Action]:
    assert case.footing
    actions = {}
    for number, action in enumerate(case.actions):
        if action.kind == "seismic" and shaking.sense < 0:
            action = action.model_copy(update={"H": -action.H, "M": -action.M})
        if action.kind != "seismic" or combination.name == SEISMIC:
            actions[action.name or f"actions.{number}"] = action
    weight = own_weight(case.footing, shaking.kh, shaking.kv)
    return actions | ({"footing": weight} if weight else {})


def _weakened(soil: Soil, combination: Combination) -> Soil:
    on_c = combination.c if soil.phi else combination.su
    phi = soil.phi if combination.tan_phi == 1 else design_friction(soil.phi, combination)
    strength = {
        "phi": phi,
        "psi": soil.psi if soil.psi == "associated" else min(soil.psi, phi),
        "c": soil.c / on_c,
        "c_gradient": soil.c_gradient / on_c,
        "tensile_strength": soil.tensile_strength and soil.tensile_strength / on_c,
    }
    return soil.model_copy(update=strength)


def design_friction(phi: float, combination: Combination) -> float:
    return math.degrees(math.atan(math.tan(math.radians(phi)) / combination.tan_phi))


def _divisors(soil: Soil, combination: Combination) -> set[float]:
    if not soil.phi:
        return {combination.su}
    return {combination.tan_phi, combination.c} if soil.c or soil.c_gradient else {combination.tan_phi}


def _keys_of(name: str, soil: Soil) -> dict[str, Any]:
    keys = ("phi", "psi", "c", "c_gradient", "tensile_strength", "su", "su_gradient")
    return {f"{name}.{key}": getattr(soil, key) for key in keys}


def _strength_words(name: str, soil: Soil, weakened: Soil, combination: Combination) -> str:
    symbol, on_c = ("c", combination.c) if soil.phi else ("su", combination.su)
    parts = []
    if soil.phi:
        divided = f"atan(tan {soil.phi:g}° / {combination.tan_phi:g}) = " * (combination.tan_phi != 1)
        parts.append(f"φ = {divided}{weakened.phi:.4g}°")
    if soil.c or not soil.phi:
        parts.append(f"{symbol} = {f'{soil.c:g} / {on_c:g} = ' * (on_c != 1)}{weakened.c:.4g} kPa")
    if soil.c_gradient:
        parts.append(f"{symbol} gains {weakened.c_gradient:.4g} kPa/m")
    return f"{name}: {', '.join(parts)}"
