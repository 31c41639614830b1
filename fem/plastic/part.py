"""What the soil, the contacts and the reinforcement each offer to the steps."""

from typing import Protocol, TypeVar

import numpy as np

from fem.plastic.assembly import Points

Law = TypeVar("Law")


class Part(Protocol[Law]):
    """Arrays have a row to an integration point. A law is the part's own description of its strength there."""

    points: Points
    elastic: np.ndarray  # (point, component, component)
    water: np.ndarray  # effective less total stress
    associated: Law  # the true strength, with psi = phi

    def update(self, law: Law, trial: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """From the stress that elasticity would reach, the admissible one and its derivative by the strain."""

    def admissible(self, law: Law, trial: np.ndarray) -> np.ndarray:
        """That stress alone."""

    def mean_stress(self, stress: np.ndarray) -> np.ndarray:
        """The stress that sets the strength."""

    def stand_in(self, mean_stress: np.ndarray) -> Law:
        """The associated law, with friction ψ, that has the true strength at this mean stress."""
