"""The keys that go into a meshed problem, and so those that both engines take."""

from footslope.keys.accepts import SOIL_SECTION

INCLUSIONS = {
    "reinforcement": "name line strength interaction bond spacing free_length stiffness length count offset wrapped "
    "reduced",
    "structures": "name polygon gamma friction V H M at kind",
    "voids": "name polygon centre diameter",
}
# `keys.in_effect` turns these into older keys, or they are for design alone.
OF_DESIGN = {
    "top": "term",
    "soil": "su su_gradient",
    "footing": "gamma",
    "load": "surcharge_kind",
    "surcharges": "kind",
    "actions": "name kind V H M combination_factor seismic_factor",
    "design": "code combinations bearing sliding slope flow sliding_phi passive",
}
OF_PADS = {"domain": "length", "ground": "length"}
WITHOUT_INCLUSIONS = SOIL_SECTION.plus(None, **OF_DESIGN, **OF_PADS).plus(soil="c_datum", footing="base", load="kv")
MODELLED = WITHOUT_INCLUSIONS.plus(None, **INCLUSIONS)
