"""The field behind a curved interface in uniform motion, by the method of fundamental solutions.

In the coordinate zeta = z - v t the interface stands still, so each Omega = omega - v kz scatters on its own.
The vector potential A along x (Ex = -dA/dt) on each side is a sum of line sources that ride just beyond the
interface. Each solves the wave equation exactly, and their strengths are fitted to the jump conditions:
A and dA/dn + epsilon v_n dA/dt are continuous. Nothing here is a grid, and the misfit is checked.
"""

from collections.abc import Callable

import numpy as np
from scipy.linalg import lstsq
from scipy.special import j0, j1, y0, y1

from ..exact import Packet

_SPACING, _DEPTH = 0.13, 0.6  # of the sources along the interface and beyond it, in vacuum wavelengths


def _line_sources(points: np.ndarray, sources: np.ndarray, rate: float, index: float,
                  speed: float) -> np.ndarray:
    """[A, dA/dy, dA/dzeta][point, source], for rows (y, zeta): Hankel waves, boosted in the medium."""
    gamma = 1 / np.sqrt(1 - (index * speed)**2)
    y, zeta = (np.subtract.outer(points[:, axis], sources[:, axis]) for axis in (0, 1))
    distance, k, drift = np.hypot(y, gamma * zeta), index * rate * gamma, rate * speed * (index * gamma)**2
    phase = np.outer(np.exp(1j * drift * points[:, 1]), np.exp(-1j * drift * sources[:, 1]))
    value = phase * (j0(k * distance) + 1j * y0(k * distance))
    slope = -phase * k * (j1(k * distance) + 1j * y1(k * distance)) / distance
    return np.array([value, slope * y, slope * gamma**2 * zeta + 1j * drift * value])


def _incident(packet: Packet, points: np.ndarray, rate: float, speed: float) -> np.ndarray:
    """[A, dA/dy, dA/dzeta][point] per unit of Omega, for a packet that goes up the z axis in vacuum."""
    width, carrier = packet.width or np.inf, 2 * np.pi * packet.frequency
    ky, step = np.linspace(-7 / width, 7 / width, 101, retstep=True)
    kz = (rate * speed + np.sqrt(rate**2 - (1 - speed**2) * ky**2)) / (1 - speed**2)
    omega = rate + speed * kz
    envelope = np.exp(-((kz - carrier) * packet.length / 2)**2 - (ky * width / 2)**2
                      - 1j * kz * packet.center[2])
    field = packet.amplitude * packet.length * width / (4 * np.pi) * envelope * (kz + omega) / (2 * carrier)
    potential = field / (1j * omega) * step / (kz / omega - speed)
    waves = potential * np.exp(1j * (np.outer(points[:, 0], ky) + np.outer(points[:, 1], kz)))
    return np.array([waves.sum(axis=1), waves @ (1j * ky), waves @ (1j * kz)])


class CurvedFront:
    """A medium of `index` fills z > surface(y) + speed t; the packet misses all of it past |y| = `reach`.

    The sum over frequencies repeats every `period` in time. `misfit` is the relative residual of the fit.
    """

    def __init__(self, packet: Packet, index: float, surface: Callable[[np.ndarray], np.ndarray],
                 speed: float,
                 reach: float, period: float) -> None:
        self._index, self._speed = index, speed
        y = np.linspace(-reach, reach, 4001)
        slope = np.gradient(surface(y), y)
        arc = np.cumsum(np.hypot(1, slope)) * (y[1] - y[0])
        chosen = np.searchsorted(arc, np.arange(0, arc[-1], _SPACING / 2 / packet.frequency))
        points = np.c_[y, surface(y)][chosen]
        normal = np.c_[-slope, np.ones_like(y)][chosen] / np.hypot(1, slope)[chosen, None]
        self._outside, inside = ((points + side * _DEPTH / packet.frequency * normal)[::2]
                                 for side in (-1, 1))

        def continuous(fields: np.ndarray, epsilon: float, rate: float) -> np.ndarray:
            value, along_y, along_z = (part.T for part in fields)
            flux = (normal[:, 0] * along_y + normal[:, 1] * along_z
                    + epsilon * speed * normal[:, 1] * (-1j * rate * value - speed * along_z))
            return np.concatenate([value.T, flux.T / rate])

        self._step, half_band = 2 * np.pi / period, 6 / packet.length
        low, high = (1 - speed) * (2 * np.pi * packet.frequency + np.array([-half_band, half_band]))
        self._rates = np.arange(low, high, self._step)
        self._strengths, misses, sizes = [], [], []
        for rate in self._rates:
            transmitted = continuous(_line_sources(points, self._outside, rate, index, speed), index**2, rate)
            reflected = continuous(_line_sources(points, inside, rate, 1, speed), 1, rate)
            matrix = np.hstack([transmitted, -reflected])
            target = continuous(_incident(packet, points, rate, speed), 1, rate)
            solution = lstsq(matrix, target, cond=1e-10, lapack_driver="gelsy")[0]
            self._strengths.append(solution[:len(self._outside)])
            misses.append(np.linalg.norm(matrix @ solution - target))
            sizes.append(np.linalg.norm(target))
        self.misfit = float(np.linalg.norm(misses) / np.linalg.norm(sizes))

    def transmitted(self, y: np.ndarray, zeta: np.ndarray, t: np.ndarray) -> np.ndarray:
        """Ex[point, time] at points inside the medium, as a complex signal whose real part is the field."""
        points = np.column_stack(np.broadcast_arrays(y, zeta))
        spectrum = []
        for rate, strengths in zip(self._rates, self._strengths):
            sources = _line_sources(points, self._outside, rate, self._index, self._speed)
            value, _, along_z = sources @ strengths
            spectrum.append(self._step * (1j * rate * value + self._speed * along_z))
        return np.transpose(spectrum) @ np.exp(-1j * np.outer(self._rates, t))
