"""Uniform, lossless media, whose matter may move."""
import math
from dataclasses import dataclass
from typing import Any

from numpy.typing import NDArray

Array = NDArray[Any]
Vector = tuple[float, float, float]


@dataclass(frozen=True)
class Medium:
    """`epsilon` and `mu` hold in the frame of the matter, which moves at `velocity` (x, y, z)."""

    epsilon: float = 1.0
    mu: float = 1.0
    velocity: Vector = (0.0, 0.0, 0.0)
    perfect_conductor: bool = False

    @property
    def index(self) -> float:
        return math.sqrt(self.epsilon * self.mu)

    @property
    def admittance(self) -> float:
        return math.sqrt(self.epsilon / self.mu)

    def wave_speed(self, way: int) -> float:
        """The velocity of light that goes up (+1) or down (-1) the z axis in the matter's frame."""
        if self.velocity[0] or self.velocity[1]:
            raise ValueError("wave_speed needs matter that moves along z; use scatter or PacketAtPlane")
        drift = self.velocity[2]
        return (self.index * drift + way) / (self.index + way * drift)


VACUUM = Medium()
MIRROR = Medium(perfect_conductor=True)
