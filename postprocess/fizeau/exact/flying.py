"""A plane pulse that meets a rod or a sphere in uniform flight: Mie's solution in the body's own frame."""
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from .media import Array, Medium, Vector
from .near_field import rod_fields, sphere_fields
from .packet import Packet, unit
from .waves import boosted

_TAIL = 4.5  # a Gaussian is cut off this many 1/e half-widths from its peak
_DAMPING = 14.0  # the sum over frequencies repeats in time, and its repeats are exp(-_DAMPING) as strong


class PacketAtBody:
    """A body that is round in its own frame flies through vacuum with its matter, at `medium.velocity`.

    It is a rod along x in 2D and a sphere in 3D, and lies at `center` at t = 0. The laboratory sees it
    contracted. The packet is a plane pulse. Points have shape (N, 3), and fields (N, 4, 3): E, H, D and B.
    """

    def __init__(self, packet: Packet, medium: Medium, radius: float, center: Vector = (0.0, 0.0, 0.0),
                 dimensions: int = 2) -> None:
        if packet.width is not None:
            raise ValueError("the packet must be a plane pulse, without a width")
        if dimensions not in (2, 3):
            raise ValueError("a round body needs 2 or 3 dimensions")
        if dimensions == 2 and (packet.direction[0] or medium.velocity[0]):
            raise ValueError("in 2D, the pulse and the rod must travel across x")
        self._packet, self._medium, self._radius, self._dimensions = packet, medium, radius, dimensions
        self._center, self._velocity = np.array(center, float), np.array(medium.velocity, float)
        self._gamma = float(1 / np.sqrt(1 - self._velocity @ self._velocity))
        self._direction, e = unit(packet.direction), unit(packet.polarization)
        self._wave = np.array([e, np.cross(self._direction, e)] * 2)

        # In the body's frame the pulse is a plane pulse still, with E and all its frequencies times _doppler.
        self._doppler = float(self._gamma * (1 - self._velocity @ self._direction))
        own_e, own_h = boosted(self._wave[None], -self._velocity)[0, :2] / self._doppler
        forward = np.cross(own_e, own_h)
        first = own_e if dimensions == 3 else np.array([1.0, 0.0, 0.0])
        self._axes = np.array([first, np.cross(forward, first), forward])
        self._polarization = self._axes[:2] @ own_e

    def distance(self, t: float, points: ArrayLike) -> Array:
        """From the surface in the body's frame, negative inside."""
        return np.asarray(np.linalg.norm(self._events(t, points)[1], axis=1) - self._radius)

    def incident(self, t: float, points: ArrayLike) -> Array:
        """The fields that there would be without the body."""
        ahead = (np.asarray(points) - self._packet.center) @ self._direction - t
        return np.multiply.outer(replace(self._packet, center=(0, 0, 0)).profile(ahead), self._wave)

    def fields(self, t: float, points: ArrayLike) -> Array:
        """The total fields."""
        times, places = self._events(t, points)
        inside = self.distance(t, points) < 0
        own = np.zeros((len(times), 4, 3))
        own[~inside] = np.tile(self._response(times[~inside], places[~inside], False), (1, 2, 1))
        if not self._medium.perfect_conductor:
            own[inside] = (np.tile(self._response(times[inside], places[inside], True), (1, 2, 1))
                           * np.array([1, 1, self._medium.epsilon, self._medium.mu])[:, None])
        return np.asarray(boosted(own @ self._axes, self._velocity)
                          + self.incident(t, points) * ~inside[:, None, None])

    def _events(self, t: float, points: ArrayLike) -> tuple[Array, Array]:
        """In the body's frame: the time since the pulse's peak passed the centre, and the place on _axes."""
        gamma, offsets = self._gamma, np.asarray(points) - self._center
        along = offsets @ self._velocity
        stretch = np.outer(gamma**2 / (gamma + 1) * along - gamma * t, self._velocity)
        places = (offsets + stretch) @ self._axes.T
        places[:, :3 - self._dimensions] = 0
        arrival = (self._center - self._packet.center) @ self._direction / self._doppler
        return gamma * (t - along) - arrival, places

    def _harmonic(self, omega: complex, places: Array, inside: bool) -> Array:
        if self._dimensions == 3:
            return sphere_fields(self._medium, self._radius, omega, places, inside)
        return np.asarray(sum(share * rod_fields(self._medium, self._radius, omega, places, inside, name)
                              for name, share in zip("sp", self._polarization) if abs(share) > 1e-12))

    def _response(self, times: Array, places: Array, inside: bool) -> Array:
        """E and H in the body's frame, less the incident pulse outside.

        The frequencies lie above the real axis, so the sum holds however long the body rings.
        """
        total = np.zeros((len(times), 2, 3))
        if not len(times):
            return total
        length = self._packet.length / self._doppler
        retarded = times if inside else times - np.linalg.norm(places, axis=1)
        period = 2 * (max(retarded.max(), 0) + 2 * self._radius + _TAIL * length)
        step = 2 * np.pi / period
        highest = 2 * np.pi * self._packet.frequency * self._doppler + 2 * _TAIL / length
        for omega in np.arange(step / 2, highest, step) + 1j * _DAMPING / period:
            weights = self._packet.spectrum(omega / self._doppler) * np.exp(-1j * omega * retarded)
            total += (weights[:, None, None] * self._harmonic(omega, places, inside)).real
        return total * step / np.pi
