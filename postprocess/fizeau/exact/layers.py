"""A pulse among 1D layers whose interfaces follow any trajectories.

In each layer the field is two waves that keep their shape. So the whole solution is known from what each
interface emits, as a function of time. That is tabulated, and improved one bounce at a time until it stops
changing.
"""
from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import ArrayLike

from .media import Array, Medium

Function = Callable[[Array], ArrayLike]

# The four waves at an interface: (0 below it or 1 above it, direction along z).
WAVES = ((0, 1), (0, -1), (1, 1), (1, -1))


def _sonic_admittance(below: Medium, above: Medium, speed: Array) -> Array:
    """The admittance at the depth in a linearly graded front where light is as fast as the front."""
    if any(below.velocity) or any(above.velocity):
        raise ValueError("a front between the two speeds of light needs matter at rest")
    epsilon, mu = np.linspace(below.epsilon, above.epsilon, 4001), np.linspace(below.mu, above.mu, 4001)
    order = np.argsort(epsilon * mu)
    return np.asarray(1 / (abs(speed) * np.interp(1 / speed**2, (epsilon * mu)[order], mu[order])))


def _junction(media: Sequence[Medium], speed: Array) -> tuple[Array, Array]:
    """(which of WAVES leave the interface, the matrix from the arriving waves to all four) at each speed."""
    light = np.array([media[side].wave_speed(way) for side, way in WAVES])
    sign = np.array([2 * side - 1 for side, _ in WAVES])
    solid = np.array([media[side].perfect_conductor for side, _ in WAVES])
    leaves = (sign * (light - speed[:, None]) > 0) & ~solid
    count = leaves.sum(axis=1)
    # The jumps of E - vB and H - vD that each wave of unit E makes.
    e_jump = sign * (1 - speed[:, None] / light)
    h_jump = e_jump * [way * media[side].admittance for side, way in WAVES]
    conditions = np.stack([e_jump, h_jump, np.zeros_like(e_jump)], axis=1)
    between = (count != 2) & ~solid.any()
    if between.any():
        # One wave stands still inside the front. Where waves run away from that depth it must be finite, so
        # it carries nothing; where they pile up there, only the other wave's flux is continuous.
        turn = (np.sign(speed[between]) / _sonic_admittance(media[0], media[1], speed[between]))[:, None]
        e, h = e_jump[between], h_jump[between]
        conditions[between, 0], conditions[between, 1] = e - turn * h, e + turn * h
        conditions[between, 2] = (e + turn * h) * (sign < 0)
    rank = np.maximum(np.cumsum(leaves, axis=1) - 1, 0)
    system = np.where(leaves[..., None], np.take_along_axis(conditions, rank[..., None], axis=1), np.eye(4))
    return leaves, np.linalg.inv(system) * ~leaves[:, None, :]


class Layers:
    """Ex and Hy for 0 <= t <= end, where media[j] and media[j + 1] meet at z = paths[j](t).

    At t = 0 the only field is Ex = pulse(z), going up the z axis in media[0]. Interfaces may move at any
    speed but must not cross. One between the two speeds of light counts as a thin graded front. For p
    polarization, read Ey for Ex and -Hx for Hy. The error falls as 1 / samples^2, and the time
    taken grows with the number of bounces.
    """

    def __init__(self, media: Sequence[Medium], paths: Sequence[Function], pulse: Function, end: float,
                 samples: int = 20000) -> None:
        if len(media) != len(paths) + 1:
            raise ValueError("there must be one more medium than there are interfaces")
        self._media, self._pulse = list(media), pulse
        self._times = np.linspace(0, end, samples)
        self._places = [np.asarray(path(self._times)) + np.zeros(samples) for path in paths]
        if np.any(np.diff(self._places, axis=0) < 0):
            raise ValueError("two interfaces cross before the end")
        junctions = [_junction(self._media[j:j + 2], np.gradient(place, self._times, edge_order=2))
                     for j, place in enumerate(self._places)]
        self._leaves = [leaves for leaves, _ in junctions]
        self._emitted = np.zeros((len(paths), 4, samples))
        arrivals = [[self._trace(j + side, way, place, self._times) for side, way in WAVES]
                    for j, place in enumerate(self._places)]
        for _ in range(10000):
            before = self._emitted.copy()
            for j, (_, matrix) in enumerate(junctions):
                self._emitted[j] = np.einsum("tij,jt->it", matrix, [wave() for wave in arrivals[j]])
            if abs(self._emitted - before).max(initial=0) <= 1e-7 * abs(before).max(initial=0):
                return
        raise RuntimeError("the multiple reflections do not settle")

    def field(self, z: ArrayLike, t: ArrayLike, component: str = "E") -> Array:
        """"E", "H", "D" or "B" at z and t, which are broadcast against each other."""
        z, t = np.broadcast_arrays(np.asarray(z, float), np.asarray(t, float))
        if t.max() > self._times[-1] * (1 + 1e-12) or t.min() < 0:
            raise ValueError(f"times must lie between 0 and {self._times[-1]}")
        layers = sum((z > np.interp(t, self._times, place) for place in self._places), np.zeros(z.shape, int))
        total = np.zeros(z.shape)
        for layer, medium in enumerate(self._media):
            here = layers == layer
            for way in (1, -1):
                h, c = way * medium.admittance, medium.wave_speed(way)
                weight = {"E": 1, "H": h, "D": h / c, "B": 1 / c}[component[0]]
                total[here] += weight * self._trace(layer, way, z[here], t[here])()
        return total

    def _trace(self, layer: int, way: int, z: Array, t: Array) -> Callable[[], Array]:
        """Follows rays back to where they began. The result looks up their E in the current tables."""
        light = self._media[layer].wave_speed(way)
        ray = z - light * t
        start = np.asarray(self._pulse(ray)) if (layer, way) == (0, 1) else np.zeros(len(z))
        born, parent = np.full(len(z), -np.inf), np.full(len(z), -1)
        for j, side in ((layer - 1, 1), (layer, 0)):
            if not 0 <= j < len(self._places):
                continue
            wave = WAVES.index((side, way))
            edges = np.flatnonzero(np.diff(self._leaves[j][:, wave], prepend=False, append=False))
            for low, high in edges.reshape(-1, 2):
                # While the interface emits this wave, the label of the ray that leaves it is monotonic.
                times, rising = self._times[low:high], 1 - 2 * side
                labels = rising * (self._places[j][low:high] - light * times)
                when = np.interp(rising * ray, labels, times, left=-np.inf, right=-np.inf)
                later = (when > born) & (when <= t + 1e-9)
                born[later], parent[later] = when[later], 4 * j + wave
        groups = [(divmod(number, 4), np.flatnonzero(parent == number)) for number in set(parent) - {-1}]

        def look_up() -> Array:
            value = np.array(start, float)
            for table, rays in groups:
                value[rays] = np.interp(born[rays], self._times, self._emitted[table])
            return value

        return look_up
