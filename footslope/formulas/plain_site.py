"""A case as the formulas see it: a few plain numbers, and an account of everything that those numbers leave out."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from analytical import OutOfRange, chen1975, prandtl
from footslope.case import Case, Domain, Footing, Soil
from footslope.case.rules import check_carried
from footslope.case.water_rules import beyond_a_table
from footslope.errors import InputError
from footslope.geometry.resolve import section_of
from footslope.keys.accepts import SOIL_SECTION
from footslope.keys.in_effect import in_effect
from footslope.keys.soils import WATER_UNIT_WEIGHT, all_soils, dilates_less, saturated_weight

# The keys that become a number, a feature or an assumption here. With any other in use, no formula applies.
ACCEPTS = SOIL_SECTION.plus(
    crack="depth flooded", footing="base", soil="c_datum", load="surcharge_kind", surcharges="kind"
).plus(domain="length", ground="length")

# Parts of a case that matter too much to assume away. A method either covers each one present, or does not apply.
FEATURES = {
    "layers": "layers of different soil",
    "c_gradient": "strength that rises with depth (c_gradient)",
    "profile": "a ground profile",
    "kh": "an earthquake load (kh)",
    "water": "a water table",
    "complex_water": "the water table of this site",
    "beyond_a_table": "seepage, drawdown, ru or tension cracks",
    "circle": "a circular footing",
    "ring": "a ring footing",
    "square": "a square footing",
    "rectangle": "a rectangular footing",
    "end_on": "a rectangle whose longer side points at the slope",
    "lengthwise": "a load that leans or is offset along a rectangle's longer side",
    "inclination": "an inclined load",
    "eccentricity": "an eccentric load",
    "surcharge": "a surcharge",
    "crest_surcharge": "a surcharge beside a slope",
    "surcharge_setback": "a surcharge that starts behind the crest",
    "toe": "a footing at or past the toe",
    "slope": "a slope",
    "setback": "a setback from the crest",
    "face": "a footing on the face",
    "depth": "an embedded footing",
    "cohesion": "cohesion",
    "friction": "friction",
    "weight": "the soil's weight",
}

_OF_THE_SLOPE = {"slope", "setback", "face", "toe", "end_on", "crest_surcharge", "surcharge_setback"}

# The setback, in widths, beyond which even the most cautious slope factor (NF P94-261) finds no effect.
_FAR = 8


@dataclass(frozen=True)
class PlainSite:
    """With water, `gamma` and `surcharge` give the effective stresses, and `pore_pressure` acts on the base."""

    case: Case
    footing: Footing
    phi: float
    c: float
    gamma: float
    width: float  # of a rectangle, its shorter side
    aspect: float  # B/L
    depth: float
    setback: float
    angle: float
    height: float | None
    surcharge: float
    pore_pressure: float
    inclination: float
    eccentricity: float
    features: frozenset[str]
    approximations: tuple[str, ...] = ()  # by which a surveyed section became this plain case
    exact: bool = True  # whether the two are the same problem
    obstacle: str = ""  # why it could not

    @classmethod
    def of(cls, case: Case) -> "PlainSite":
        if not isinstance(case, Case):
            raise InputError(f"Give a Case, not a {type(case).__name__}. footslope.load reads one from a file.")
        given, case = case, in_effect(case)
        footing, soil, load = case.footing, all_soils(case)[-1], case.load
        if footing is None:
            raise InputError("[footing] is missing: the analytical methods need at least footing.width.")
        angle = (case.slope and case.slope.angle) or 0.0
        height = _height(case, angle)
        run = math.inf if height is None else height / math.tan(math.radians(angle))
        length = footing.length or (math.inf if footing.shape in ("strip", "ring") else footing.width)
        present = {
            "layers": any(_strength_and_weight(layer) != _strength_and_weight(soil) for layer in case.layers),
            "c_gradient": any(each.c_gradient for each in all_soils(case)),
            "profile": case.site_coordinates or case.surcharges or (case.slope and case.slope.profile),
            "kh": load.kh,
            "circle": footing.shape == "circle",
            "ring": footing.shape == "ring",
            "square": footing.shape in ("square", "rectangle") and length == footing.width,
            "rectangle": footing.shape == "rectangle" and length != footing.width,
            "end_on": length < footing.width and angle,
            "lengthwise": length < footing.width and (load.inclination or load.eccentricity),
            "inclination": load.inclination,
            "eccentricity": load.eccentricity,
            "crest_surcharge" if angle else "surcharge": load.surcharge,
            "surcharge_setback": angle and load.surcharge and load.surcharge_setback,
            "toe": footing.setback < -run * (1 + 1e-9) - 1e-9,
            "slope": angle,
            "setback": angle and footing.setback > 0,
            "face": angle and footing.setback < 0,
            "depth": footing.depth,
            "cohesion": soil.c,
            "friction": soil.phi > 1e-6,
            "weight": soil.gamma,
        }
        site = cls(
            case=case,
            footing=footing,
            phi=soil.phi,
            c=soil.c,
            gamma=soil.gamma,
            width=min(footing.width, length),
            aspect=min(footing.width / length, length / footing.width),
            depth=footing.depth,
            setback=footing.setback if angle else 0.0,
            angle=angle,
            height=height,
            surcharge=load.surcharge,
            pore_pressure=0.0,
            inclination=load.inclination,
            eccentricity=load.eccentricity,
            features=frozenset(name for name, value in present.items() if value),
        )
        if unknown := ACCEPTS.refused(case):
            return replace(site, obstacle=f"the formulas cannot represent {' or '.join(unknown)}")
        try:
            check_carried(given)
        except InputError:
            return replace(site, obstacle="the sum of the [[actions]] slides or overturns the footing")
        return _with_water(site)

    @classmethod
    def nearest(cls, case: Case, *, moving: bool = False) -> "PlainSite":
        """The site of the nearest plain case, if this one is in site coordinates or has [[surcharges]]."""
        given = cls.of(case)
        if given.obstacle or not (case.site_coordinates or case.surcharges) or "beyond_a_table" in given.features:
            return given
        from footslope.formulas.plain_case import plain_case  # and with it shapely

        try:
            plain = plain_case(given.case, moving=moving)
        except OutOfRange as reason:
            return replace(given, obstacle=str(reason))
        site = replace(cls.of(plain.case), approximations=plain.assumed, exact=plain.exact)
        if site.instability and not plain.exact:  # which proves nothing about the real ground
            return replace(site, obstacle=f"{plain.assumed[0]}, and then {site.instability}")
        return site

    def at(self, setback: float) -> "PlainSite":
        """With the footing moved, and the same room behind it."""
        right = self.case.domain.right
        values = {"footing.setback": setback, "domain.right": right and right + setback - self.footing.setback}
        moved = PlainSite.of(self.case.with_values(values))
        return replace(moved, approximations=self.approximations, exact=self.exact, obstacle=self.obstacle)

    def numbers(self, names: str) -> dict[str, Any]:
        """Keyword arguments for a method, from their names with spaces between."""
        return {name: getattr(self, name) for name in names.split()}

    @property
    def shape(self) -> str:
        return "square" if "square" in self.features else self.footing.shape

    @property
    def restraint(self) -> str:
        return self.footing.restraint

    @property
    def unconfined(self) -> bool:
        """Whether no boundary, side friction or bond adds strength that a mechanism in open ground would miss."""
        gripped = self.depth > 0 and (self.footing.sides != "smooth" or self.footing.tension)
        return self.case.domain == Domain() and not gripped

    @cached_property
    def level(self) -> "PlainSite":
        """The same footing with the slope taken away."""
        features = self.features - _OF_THE_SLOPE
        features |= {"surcharge"} if self.case.load.surcharge else set()
        return replace(self, angle=0.0, setback=0.0, height=None, features=features)

    @cached_property
    def far_from_crest(self) -> bool:
        """Whether the ground and its surcharge are level as far as any method looks."""
        if "setback" not in self.features:
            return False
        cover = self.depth * math.tan(math.radians(45 + self.phi / 2))
        across = self.footing.width
        reach = max(prandtl.mechanism_length(self.phi) * across + cover, _FAR * across)
        return self.setback >= reach + (self.case.load.surcharge_setback if self.surcharge else 0)

    @cached_property
    def share_of_critical_height(self) -> float:
        """The slope's height over one at which it certainly fails; 0 if friction alone holds it."""
        if self.angle <= self.phi or not (self.c and self.gamma and self.height):
            return 0.0
        base_depth = (self.case.domain.depth or math.inf) / self.height
        limit = chen1975.stability_number(phi=self.phi, angle=self.angle, base_depth=base_depth)
        if self.phi == 0 and self.case.domain == Domain():
            limit = min(limit, chen1975.DEEP_CLAY)
        return self.gamma * self.height / self.c / limit

    @cached_property
    def instability(self) -> str:
        """Why the ground certainly cannot stand; empty if it may."""
        if (
            self.obstacle
            or self.features & {"layers", "c_gradient", "kh", "complex_water", "beyond_a_table"}
            or not self.angle
        ):
            return ""
        if self.c == 0 and self.angle > self.phi:
            return "the slope is unstable: with no cohesion it cannot stand steeper than φ"
        edge_is_covered = -self.width < self.setback <= 0
        if self.c == 0 and self.surcharge and self.case.load.surcharge_setback == 0 and not edge_is_covered:
            return "the slope is unstable: with no cohesion it cannot carry a surcharge at its very edge"
        if self.share_of_critical_height > 1:
            return (
                f"the slope is unstable: it is {self.share_of_critical_height:.2f} times the height at which it "
                "fails under its own weight"
            )
        return ""

    def assumptions(self, covers: frozenset[str]) -> Iterator[str]:
        """What a method assumes away, given the features and keys of the case that it covers."""
        case, footing = self.case, self.footing
        yield from self.approximations
        if self.share_of_critical_height:
            yield (
                f"failure of the whole slope is not checked, and it has at least "
                f"{math.floor(100 * self.share_of_critical_height)}% of its critical height"
            )
        if footing.base_share < 1 and "footing.base" not in covers and self.phi and self.gamma:
            excess = "up to twice the Nγ of this one" if footing.base_share else "about twice the Nγ of this smooth one"
            yield f"assumes a rough base, with {excess}"
        if self.depth > 2 * self.width:
            yield "meant for shallow footings"
        if case.water and "water" not in self.features:
            yield "the water table is taken to have no effect"
        if "water" in self.features:
            yield "water by total stress" if self.phi == 0 else "water by effective stress, to one width below the base"
        ignored = {
            "soil.psi": dilates_less(case),
            "soil.tensile_strength": any(soil.tensile_strength is not None for soil in all_soils(case)),
            "slope.height": self.angle and case.slope and case.slope.height,
            "footing.base": footing.base_share < 1,
            "footing.sides": self.depth,
            "footing.restraint": self.angle or self.inclination or footing.restraint != "free",
            "footing.tension": footing.tension,
            "domain.left": case.domain.left is not None,
            "domain.right": case.domain.right,
            "domain.length": case.domain.length and footing.is_pad,
            "domain.depth (the rigid base)": case.domain.depth,
        }
        if keys := [key for key, given in ignored.items() if given and key not in covers]:
            yield f"ignores {', '.join(keys)}"


def in_words(features: frozenset[str]) -> str:
    *others, last = (words for name, words in FEATURES.items() if name in features)
    return f"{', '.join(others)} or {last}" if others else last


def _strength_and_weight(soil: Soil) -> tuple[float, ...]:
    return soil.phi, soil.c, soil.gamma, saturated_weight(soil)


def _height(case: Case, angle: float) -> float | None:
    """Of the face, as far as the toe, the domain's left side or its base."""
    if not (angle and case.slope):
        return None
    at_left_side = case.domain.left and case.domain.left * math.tan(math.radians(angle))
    return min(filter(None, (case.slope.height, at_left_side, case.domain.depth)), default=None)


def _with_water(site: PlainSite) -> PlainSite:
    """A level table under level ground becomes effective stresses, in the way of the textbooks."""
    water, saturated = site.case.water, saturated_weight(all_soils(site.case)[-1])
    if beyond_a_table(section_of(site.case)):
        return replace(site, features=site.features | {"beyond_a_table"})
    if water is None:
        return site
    table = water.depth if water.depth is not None else -max(y for _, y in water.table or ())
    lowest_ground = (site.height or math.inf) if site.angle else 0.0
    base = site.depth + (lowest_ground if "face" in site.features else 0.0)
    out_of_reach = table >= max(lowest_ground, base + max(prandtl.mechanism_depth(site.phi), 1) * site.width)
    if out_of_reach or (site.phi == 0 and saturated == site.gamma and not water.ponded):
        return site

    submerged = saturated - (WATER_UNIT_WEIGHT if site.phi else 0)
    if water.table or site.angle or (site.phi and not 0 < submerged <= site.gamma):
        return replace(site, features=site.features | {"complex_water"})
    dry = min(max(table, 0), site.depth)
    pond = max(-table, 0) if water.ponded else 0
    overburden = site.gamma * dry + submerged * (site.depth - dry)
    if site.phi:
        gamma = submerged + (site.gamma - submerged) * min(max((table - site.depth) / site.width, 0), 1)
        head = pond + site.depth - dry
    else:
        gamma, head = min(site.gamma, saturated), pond
    return replace(
        site,
        gamma=gamma,
        surcharge=site.surcharge + max(overburden - gamma * site.depth, 0),
        pore_pressure=WATER_UNIT_WEIGHT * head,
        features=site.features | {"water"},
    )
