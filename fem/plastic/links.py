"""The tension in reinforcement: elastic and perfectly plastic links between the nodes of each line.

A link also spans a free length or any other gap, and joins a tied end to its body. An end that is not tied has no link
beyond it, and so no force.
"""

from typing import NamedTuple

import numpy as np

from fem.plastic.assembly import Points
from fem.plastic.space import Chain, Space
from fem.problem import FOOTING

# EA of a line that is given none, over the soil's E times the footing's width. Such a line takes up its strength before
# the soil has moved much, and ten times as much changes neither the curve nor its peak by 1%.
VERY_STIFF = 100
_TIE = 0.01  # of the footing's width: the length for a link from a body's face, which truly has none


class ForceLimits(NamedTuple):
    least: np.ndarray
    greatest: np.ndarray


class Sliders:
    """Points with one stress, which is elastic between two limits that no pressure changes."""

    def __init__(self, points: Points, stiffness: np.ndarray, limits: ForceLimits) -> None:
        self.points, self.associated = points, limits
        self.elastic = stiffness.reshape(-1, 1, 1)
        self.water = np.zeros((len(stiffness), 1))

    def update(self, law: ForceLimits, trial: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        least, greatest = law.least[:, None], law.greatest[:, None]
        elastic = (least < trial) & (trial < greatest)
        return self.admissible(law, trial), self.elastic * elastic[:, None]

    def admissible(self, law: ForceLimits, trial: np.ndarray) -> np.ndarray:
        return np.clip(trial, law.least[:, None], law.greatest[:, None])

    def mean_stress(self, stress: np.ndarray) -> np.ndarray:
        return np.zeros(len(stress))

    def stand_in(self, mean_stress: np.ndarray) -> ForceLimits:
        return self.associated


class Links(Sliders):
    """Those of all the lines. The stress is the force over the footing's width, to be of one size with the soil's."""

    def __init__(self, space: Space, chains: list[Chain]) -> None:
        self._width = width = space.bodies[FOOTING].width
        self.distances: dict[str, np.ndarray] = {}  # of the ends of each line's links, from its head
        unknowns, stretches, stiffnesses, strengths = [], [], [], []
        for chain in chains:
            line = chain.meshed.line
            distance, numbers, movement = _stations(space, chain)
            self.distances[chain.meshed.name] = distance
            unknowns.append(np.hstack([numbers[:-1], numbers[1:]]))
            stretches.append(np.hstack([-movement[:-1], movement[1:]]))
            count = len(distance) - 1
            stiffnesses.append(np.full(count, line.stiffness or VERY_STIFF * space.ground.E.max() * width))
            strengths.append(np.full(count, line.strength))

        length = np.concatenate([np.diff(distance) for distance in self.distances.values()])
        length = np.where(length > 1e-9 * width, length, _TIE * width)
        strain = np.concatenate(stretches) / length[:, None]
        points = Points(np.concatenate(unknowns), strain[:, :, None, None], width * length[:, None])
        strength = np.concatenate(strengths) / width
        super().__init__(points, np.concatenate(stiffnesses) / width, ForceLimits(np.zeros_like(strength), strength))

    def forces(self, stress: np.ndarray) -> dict[str, np.ndarray]:
        """In each link of each line, from its head."""
        counts = [len(distance) - 1 for distance in self.distances.values()]
        return dict(zip(self.distances, np.split(self._width * stress[:, 0], np.cumsum(counts)[:-1]), strict=True))


def links(space: Space) -> Links | None:
    chains = [chain for chain in space.chains if _can_stretch(chain)]
    return Links(space, chains) if chains else None


def _can_stretch(chain: Chain) -> bool:
    """It must grip the soil, or join two different bodies."""
    line = chain.meshed.line
    return len(chain.nodes) > 0 or len({line.head_body, line.tail_body} - {None}) == 2


def _stations(space: Space, chain: Chain) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The places that links join: their distances, and three unknowns for each with its movement along the line."""
    line, count = chain.meshed.line, len(chain.distance)
    distance = list(chain.distance)
    numbers = list(np.column_stack([chain.along, np.full((count, 2), space.held)]))
    movement = [np.array([1.0, 0.0, 0.0])] * count

    def tie(place: int, body: str, end: tuple[float, float], at: float) -> None:
        distance.insert(place, at)
        numbers.insert(place, space.modes[body])
        movement.insert(place, chain.meshed.direction @ space.bodies[body].modes(np.array(end, dtype=float)))

    if line.head_body is not None:
        tie(0, line.head_body, line.head, min([0.0, *distance]))
    if line.tail_body is not None:
        tie(len(distance), line.tail_body, line.tail, max([line.length, *distance]))
    return np.array(distance), np.array(numbers), np.array(movement)
