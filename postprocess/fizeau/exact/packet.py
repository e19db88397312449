"""A wave packet in 2D or 3D that meets a uniformly moving plane, as a sum of plane waves."""
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .media import VACUUM, Array, Medium, Vector
from .waves import Waves, approach_speed, scatter_waves


def unit(vector: ArrayLike) -> Array:
    return np.asarray(np.asarray(vector, float) / np.linalg.norm(vector))


@dataclass(frozen=True)
class Packet:
    """The deck's packet at t = 0. `polarization` is that of E. Without a width it is a plane pulse."""

    center: Vector = (0.0, 0.0, 0.0)
    direction: Vector = (0.0, 0.0, 1.0)
    polarization: Vector = (1.0, 0.0, 0.0)
    frequency: float = 1.0
    length: float = 1.0
    width: float | None = None
    amplitude: float = 1.0
    phase: float = 0.0

    def profile(self, z: Array, index: float = 1.0) -> Array:
        """E on the axis of a packet that goes up the z axis: the `pulse` of the 1D solutions."""
        s, k = z - self.center[2], 2 * np.pi * self.frequency * index
        carrier = np.cos(k * s + self.phase) - 2 * s / (k * self.length**2) * np.sin(k * s + self.phase)
        return np.asarray(self.amplitude * np.exp(-(s / self.length)**2) * carrier)

    def spectrum(self, omega: Array) -> Array:
        """The integral of E exp(i omega t) dt at the centre of a plane pulse in vacuum."""
        carrier = 2 * np.pi * self.frequency
        up, down = (np.exp(1j * way * self.phase - ((omega - way * carrier) * self.length / 2)**2)
                    for way in (1, -1))
        return np.asarray(self.amplitude * self.length * np.sqrt(np.pi) * omega / carrier * (up - down) / 2)

    def waves(self, medium: Medium, dimensions: int, period: float, tolerance: float) -> Waves:
        """The plane waves that sum to the packet, and to copies of it `period` apart."""
        d, p = unit(self.direction), unit(self.polarization)
        q = np.cross(d, p)
        axes, lengths = [d], [self.length]
        if self.width is not None and dimensions > 1:
            axes += [p, q] if dimensions == 3 else [np.cross(d, [1.0, 0.0, 0.0])]
            lengths += [self.width] * (dimensions - 1)
        sizes: Array = np.array(lengths)
        carrier, step = 2 * np.pi * self.frequency * medium.index, 2 * np.pi / period
        counts = np.ceil(2 * np.sqrt(-np.log(tolerance)) / sizes / step)
        # Half steps keep clear of k = 0, which has no direction.
        mesh = np.meshgrid(*(step * (np.arange(-n, n) + 0.5) for n in counts), indexing="ij")
        offsets = np.stack([axis.ravel() for axis in mesh], axis=1)
        envelope = np.exp(-np.sum((offsets * sizes / 2)**2, axis=1))
        offsets, envelope = offsets[envelope > tolerance], envelope[envelope > tolerance]
        k = carrier * d + offsets @ np.array(axes)
        potential = (self.amplitude / carrier * envelope * np.prod(sizes * np.sqrt(np.pi) / period)
                     * np.exp(1j * (self.phase - k @ self.center)))[:, None]
        e, h = -potential * np.cross(k, q), potential * np.cross(k, p)
        # Each k holds a wave of either sign of omega. The faint one matters for short or narrow packets.
        size = np.linalg.norm(k, axis=1)
        partner = np.cross(k / size[:, None], h)
        k, e = np.concatenate([k, -k]), np.concatenate([e - partner, np.conj(e + partner)]) / 2
        keep = np.linalg.norm(e, axis=1) > tolerance * np.linalg.norm(e, axis=1).max()
        k, e, omega = k[keep], e[keep], np.tile(size, 2)[keep] / medium.index
        b = np.cross(k, e) / omega[:, None]
        return Waves(omega, k, np.stack([e, b / medium.mu, medium.epsilon * e, b], axis=1))


class PacketAtPlane:
    """`second` fills normal.r > offset + speed t, and the packet starts in `first`, clear of the plane.

    The sum of plane waves repeats every `period`, which must exceed the extent of all that is compared.
    Waves weaker than `tolerance` times the strongest are left out.
    """

    def __init__(self, packet: Packet, second: Medium, speed: float = 0.0, normal: Vector = (0.0, 0.0, 1.0),
                 offset: float = 0.0, first: Medium = VACUUM, dimensions: int = 2, period: float = 40.0,
                 tolerance: float = 1e-6) -> None:
        if any(first.velocity):
            raise ValueError("the packet must start in matter at rest")
        self._normal, self._offset, self._speed = unit(normal), offset, speed
        incident = packet.waves(first, dimensions, period, tolerance)
        arrives = approach_speed(first, incident.omega, incident.k, self._normal, speed) > 1e-9
        arriving = Waves(incident.omega[arrives], incident.k[arrives], incident.fields[arrives])
        backward, forward, outruns = scatter_waves(arriving, first, second, self._normal, speed)

        def placed(waves: Waves) -> Waves:
            return waves.scaled(np.exp(1j * offset * (arriving.k - waves.k) @ self._normal))

        self._parts = {"incident": (incident, False), "reflected": (placed(backward), outruns),
                       "transmitted": (placed(forward), True)}

    def distance(self, t: float, z: ArrayLike, y: ArrayLike | None = None,
                 x: ArrayLike | None = None) -> Array:
        """The signed distance from the plane, positive in `second`, with the shape of `field`."""
        given = [(axis, n) for axis, n in zip((x, y, z), self._normal) if axis is not None]
        mesh = np.ix_(*(np.atleast_1d(axis) for axis, _ in given))
        return np.asarray(sum(n * axis for axis, (_, n) in zip(mesh, given)) - self._offset - self._speed * t)

    def field(self, component: str, t: float, z: ArrayLike, y: ArrayLike | None = None,
              x: ArrayLike | None = None, part: str | None = None) -> Array:
        """A component, "Ex" to "Bz", on the grid of the given 1D axes, indexed [x, y, z] without absent ones.

        `part` picks the "incident", "reflected" or "transmitted" packet alone.
        """
        beyond = self.distance(t, z, y, x) > 0
        axes = [np.atleast_1d(0.0 if axis is None else axis) for axis in (x, y, z)]
        total = np.zeros(beyond.shape)
        for waves, side in self._parts.values() if part is None else [self._parts[part]]:
            # An evanescent wave is huge on the wrong side of the plane, where the sum is not used.
            with np.errstate(over="ignore", invalid="ignore"):
                values = waves.sum_on(component, axes[0], axes[1], axes[2], t).reshape(beyond.shape)
            total += np.where(beyond == side, values, 0)
        return total
