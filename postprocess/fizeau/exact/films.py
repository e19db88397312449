"""Dispersive layers at rest, by the transfer matrix."""
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .media import Array


@dataclass(frozen=True)
class Pole:
    """inertia P'' + friction P' + stiffness P = strength E, in radians per unit time."""

    inertia: float
    friction: float
    stiffness: float
    strength: float


def permittivity(frequency: ArrayLike, epsilon: float = 1.0, poles: Sequence[Pole] = (),
                 conductivity: float = 0.0) -> Array:
    """The complex permittivity; loss is a positive imaginary part."""
    omega = 2 * np.pi * np.asarray(frequency, float)
    terms = (p.strength / (p.stiffness - 1j * omega * p.friction - omega**2 * p.inertia) for p in poles)
    return np.asarray(epsilon + 1j * conductivity / omega + sum(terms))


@dataclass(frozen=True)
class FilmResponse:
    """`r` and `t` are of Ex (s) or Hx (p), at the first and the last face."""

    r: Array
    t: Array
    reflectance: Array
    transmittance: Array


def film_response(frequency: ArrayLike, epsilons: Sequence[ArrayLike], thicknesses: Sequence[float],
                  angle: float = 0.0, polarization: str = "s",
                  mus: Sequence[ArrayLike] | None = None) -> FilmResponse:
    """`epsilons` lists the lossless entry medium, each film and the exit medium: numbers, or one value for
    each frequency."""
    if len(epsilons) != len(thicknesses) + 2:
        raise ValueError("give a permittivity for each film and for the two media around them")
    omega = 2 * np.pi * np.asarray(frequency, float)
    media = [(np.asarray(e, complex), np.asarray(m, complex))
             for e, m in zip(epsilons, [1] * len(epsilons) if mus is None else mus)]
    sideways = media[0][0] * media[0][1] * np.sin(angle)**2
    roots = [np.sqrt(epsilon * mu - sideways) for epsilon, mu in media]
    slowness = [np.where(root.imag < 0, -root, root) for root in roots]
    admittance = [q / {"s": mu, "p": epsilon}[polarization] for q, (epsilon, mu) in zip(slowness, media)]
    # Carry the two tangential fields of a unit transmitted wave back to the first face.
    main, partner = np.ones_like(omega, complex), admittance[-1]
    for q, y, thickness in reversed(list(zip(slowness[1:], admittance[1:], thicknesses))):
        cos, sin = np.cos(omega * q * thickness), np.sin(omega * q * thickness)
        main, partner = cos * main - 1j * sin * partner / y, cos * partner - 1j * sin * y * main
    t = 2 / (main + partner / admittance[0])
    r = t * main - 1
    return FilmResponse(r, t, abs(r)**2, abs(t)**2 * admittance[-1].real / admittance[0].real)
