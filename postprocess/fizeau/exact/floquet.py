"""Media that change in time: sudden switches, time crystals and travelling gratings."""
from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike
from scipy.linalg import expm

from .media import Array, Medium

Profile = Callable[[Array], ArrayLike]


def _sampled(profile: Profile | None, where: Array) -> Array:
    return np.ones(len(where)) * (1 if profile is None else np.asarray(profile(where)))


def time_switch(before: Medium, after: Medium) -> tuple[float, float, float]:
    """(forward E, backward E, frequency) as ratios, when all of space switches and D and B do not jump."""
    keeps_d, keeps_b = before.epsilon / after.epsilon, before.index / after.index
    return (keeps_d + keeps_b) / 2, (keeps_d - keeps_b) / 2, before.index / after.index


def time_crystal_omega(k: float, period: float, epsilon: Profile, mu: Profile | None = None) -> complex:
    """The Floquet omega of a uniform medium with epsilon(t) and mu(t), folded into 0..pi/period.

    In a momentum gap its imaginary part is the rate at which the amplitude grows.
    """
    slices = 4096
    middles = (np.arange(slices) + 0.5) * period / slices
    epsilons, mus = _sampled(epsilon, middles), _sampled(mu, middles)
    monodromy = np.eye(2)
    for turn, y in zip(k * period / slices / np.sqrt(epsilons * mus), np.sqrt(epsilons / mus)):
        cos, sin = np.cos(turn), np.sin(turn)
        monodromy = np.array([[cos, y * sin], [-sin / y, cos]]) @ monodromy
    omega = np.arccos(np.trace(monodromy) / 2 + 0j) / period
    return complex(omega.real, abs(omega.imag))


class Grating:
    """epsilon and mu as functions, with the given period, of z - speed t.

    In that coordinate nothing depends on time, so the space harmonics of D and B obey a linear system with
    constant coefficients. Smooth profiles converge exponentially with `harmonics`.
    """

    def __init__(self, period: float, speed: float, epsilon: Profile, mu: Profile | None = None,
                 harmonics: int = 24) -> None:
        self._speed = speed
        self._orders = np.arange(-harmonics, harmonics + 1)
        self._shifts = 2 * np.pi / period * self._orders
        cell = (np.arange(4096) + 0.5) * period / 4096
        self._epsilon, self._mu = _sampled(epsilon, cell), _sampled(mu, cell)
        self._basis = np.exp(1j * np.outer(cell, self._shifts))

    def omegas(self, k: float) -> Array:
        """The omega of the harmonic exp(ikz) in each Bloch mode, the modes richest in that harmonic first."""
        values, vectors = np.linalg.eig(self._system(k))
        share = np.linalg.norm(vectors[np.tile(self._orders == 0, 2)], axis=0)
        return np.asarray(values[np.argsort(-share)] + k * self._speed)

    def mean_speeds(self) -> tuple[float, float]:
        """The velocities of long waves up and down the z axis, for a grating that is nowhere luminal."""
        v = self._speed
        # E - vB and H - vD are nearly uniform over a period; average the D and B that they give.
        weight = 1 / (1 - self._epsilon * self._mu * v**2)
        drag = v * np.mean(self._epsilon * self._mu * weight)
        index = np.sqrt(np.mean(self._epsilon * weight) * np.mean(self._mu * weight))
        down, up = sorted((v + 1 / (drag + index), v + 1 / (drag - index)))
        return float(up), float(down)

    def field(self, k: float, e: complex, h: complex, z: ArrayLike, t: float) -> Array:
        """The complex Ex(z, t) that starts as Ex = e exp(ikz) with Hy = h exp(ikz)."""
        single = self._orders == 0
        start = np.concatenate([e * self._times(self._epsilon) @ single, h * self._times(self._mu) @ single])
        d = (expm(-1j * t * self._system(k)) @ start)[:len(single)]
        waves = np.exp(1j * np.multiply.outer(np.asarray(z) - self._speed * t, k + self._shifts))
        return np.asarray(waves @ self._times(1 / self._epsilon) @ d)

    def _times(self, profile: Array) -> Array:
        """Multiplication by a profile, as a matrix on the harmonics."""
        return np.asarray((self._basis.conj().T * profile) @ self._basis / len(profile))

    def _system(self, k: float) -> Array:
        """i d/dt (D, B) = -i d/dz (H - vD, E - vB)."""
        drift = -self._speed * np.eye(len(self._orders))
        fluxes = np.block([[drift, self._times(1 / self._mu)], [self._times(1 / self._epsilon), drift]])
        return np.asarray(np.tile(k + self._shifts, 2)[:, None] * fluxes)
