"""One plane wave at the interface z = v t."""
from dataclasses import dataclass

import numpy as np

from .media import Medium
from .waves import Waves, approach_speed, frequency_along, modes, scatter_waves


@dataclass(frozen=True)
class Wave:
    """A scattered wave. `amplitude` (of Ex for s, of Hx for p) and `frequency` are ratios to the incident
    wave's, and the wave vector is in units of the incident omega. `angle` is from the z axis, up or down."""

    amplitude: complex
    frequency: float
    angle: float
    ky: float
    kz: complex


@dataclass(frozen=True)
class Scattering:
    """Behind a front that outruns light, `reflected` is the backward wave in the second medium."""

    reflected: Wave
    transmitted: Wave


def scatter(first: Medium, second: Medium, speed: float = 0.0, angle: float = 0.0,
            polarization: str = "s") -> Scattering:
    """A wave in `first`, at `angle` from z towards y, meets `second`, which fills z > speed t."""
    if polarization not in ("s", "p"):
        raise ValueError(f"polarization is 's' or 'p', not {polarization!r}")
    if first.velocity[0] or second.velocity[0]:
        raise ValueError("matter that moves along x couples s and p; use PacketAtPlane")
    kind, normal = "sp".index(polarization), np.array([0.0, 0.0, 1.0])
    direction = np.array([0, np.sin(angle), np.cos(angle)])
    omega, k = np.ones(1), direction[None] / frequency_along(first, direction)
    if approach_speed(first, omega, k, normal, speed)[0] <= 0:
        raise ValueError("the wave never reaches the interface")
    incident = modes(first, omega, k, np.array([1.0, 0.0, 0.0]))[kind]

    def described(waves: Waves) -> Wave:
        _, ky, kz = waves.k[0]
        amplitude = complex(waves.fields[0, kind, 0] / incident.fields[0, kind, 0])
        return Wave(amplitude, float(waves.omega[0].real), float(np.arctan2(ky.real, abs(kz.real))),
                    float(ky.real), complex(kz))

    backward, forward, _ = scatter_waves(incident, first, second, normal, speed)
    return Scattering(described(backward), described(forward))
