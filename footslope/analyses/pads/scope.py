"""What can be analysed in three dimensions, and what to do about the rest."""

from footslope.case import Case
from footslope.model.accepts import WITHOUT_INCLUSIONS

# Where none is given. Sand beside a slope takes minutes.
TOLERANCE, TIME_LIMIT = 0.05, 300.0

_AS_A_STRIP = 'Leave {} out, or give footing.shape = "strip", whose analysis in plane strain takes {}.'
_ACCEPTS = WITHOUT_INCLUSIONS.plus(
    {
        "crack": _AS_A_STRIP.format("the cracks", "them"),
        "reinforcement": _AS_A_STRIP.format("the reinforcement", "it"),
        "structures": _AS_A_STRIP.format("the structures", "them"),
        "voids": _AS_A_STRIP.format("the voids", "them"),
    },
    crack="depth=0 flooded",
)


def check_pad(case: Case, analysis: str) -> None:
    assert case.footing
    _ACCEPTS.require(case, f'{analysis} with footing.shape = "{case.footing.shape}", which is in three dimensions')
