"""An ionisation front: vacuum below z = v t, and above it a collisionless plasma whose electrons are set
free at rest.

E and H are continuous at the front and the current starts from zero. Meeting all three conditions takes a
third wave, a static magnetic field that steady currents hold in the plasma.
"""
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .media import Array


@dataclass(frozen=True)
class FrontWave:
    """Ex and Hy for a unit incident Ex. `frequency` is complex for an evanescent wave; `k` is in radians."""

    frequency: Array
    k: Array
    e: Array
    h: Array


def plasma_front(frequency: ArrayLike, plasma_frequency: float,
                 speed: float) -> tuple[FrontWave, FrontWave, FrontWave]:
    """The backward, forward and static waves from a wave that goes up the z axis and meets the front.

    `speed` is negative. The backward wave is in the vacuum if speed > -1, and in the plasma otherwise.
    """
    if speed >= 0 or speed == -1:
        raise ValueError("the front must move into the vacuum, and not exactly at c")
    omega, cutoff = 2 * np.pi * np.asarray(frequency, complex), 2 * np.pi * plasma_frequency
    comoving, contraction = omega * (1 - speed), 1 - speed**2
    root = np.sqrt(comoving**2 - contraction * cutoff**2)
    outruns = speed < -1
    backward = (speed * comoving - (root if outruns else comoving)) / contraction
    forward = (speed * comoving + root) / contraction
    one, zero = np.ones_like(omega), np.zeros_like(omega)

    def travelling(k: Array, in_plasma: bool) -> Array:
        w = comoving + speed * k
        return np.array([one, k / w, 1j * cutoff**2 / w] if in_plasma else [-one, -k / w, zero])

    static = -comoving / speed
    columns = [travelling(backward, outruns), travelling(forward, True), np.array([zero, one, -1j * static])]
    system = np.moveaxis(np.array(columns), (0, 1), (-1, -2))
    a, b, c = np.moveaxis(np.linalg.inv(system) @ np.array([1, 1, 0]), -1, 0)

    def wave(k: Array, e: Array) -> FrontWave:
        return FrontWave((comoving + speed * k) / (2 * np.pi), k, e, e * k / (comoving + speed * k))

    return wave(backward, a), wave(forward, b), FrontWave(zero, static, zero, c)


def plasma_front_pulse(pulse: Callable[[Array], ArrayLike], plasma_frequency: float, speed: float, z: Array,
                       t: float, component: str = "E") -> Array:
    """Ex ("E") or Hy ("H") at evenly spaced z, from Ex = Hy = pulse(z) at t = 0."""
    length = 3 * (np.ptp(z) + abs(z).max() + t)
    line = np.arange(-length / 2, length / 2, z[1] - z[0])
    # The plasma rings for ever at its cut-off. Complex frequencies fade the sum's periodic images.
    fading = 12 / length
    frequency = np.fft.rfftfreq(len(line), z[1] - z[0]) + 1j * fading / (2 * np.pi)
    spectrum = 2 / len(line) * np.fft.rfft(pulse(line) * np.exp(fading * line))
    spectrum *= np.exp(-2j * np.pi * frequency.real * line[0]) * np.where(frequency.real > 0, 1, 0.5)
    keep = abs(spectrum) > 1e-8 * abs(spectrum).max()
    total = np.where(z < speed * t, pulse(z - t), 0.0)
    for number, wave in enumerate(plasma_front(frequency[keep], plasma_frequency, speed)):
        here = (z < speed * t) == (number == 0 and speed > -1)
        phases = np.exp(1j * (np.outer(z[here], wave.k) - 2 * np.pi * wave.frequency * t))
        total[here] += (phases @ (spectrum[keep] * {"E": wave.e, "H": wave.h}[component[0]])).real
    return total
