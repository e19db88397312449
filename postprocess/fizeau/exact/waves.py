"""Sets of plane waves, and what a uniformly moving plane does to them.

A plane n.r = v t leaves the tangential wave vector and omega - v k.n unchanged, and keeps the tangential
parts of E + v n x B and H - v n x D continuous.
"""
from dataclasses import dataclass, replace

import numpy as np

from .media import Array, Medium


@dataclass(frozen=True)
class Waves:
    """N plane waves: `omega` has shape (N,), `k` (N, 3), and `fields` (N, 4, 3) holds E, H, D and B."""

    omega: Array
    k: Array
    fields: Array

    def scaled(self, factor: Array) -> "Waves":
        return replace(self, fields=self.fields * factor[:, None, None])

    def sum_on(self, component: str, x: Array, y: Array, z: Array, t: float) -> Array:
        """The real part of the sum of one component, such as "Ex", on the grid x * y * z."""
        amplitude = self.fields[:, "EHDB".index(component[0]), "xyz".index(component[1])]
        px, py, pz = (np.exp(1j * np.outer(axis, k)) for axis, k in zip((x, y, z), self.k.T))
        planes = px * amplitude * np.exp(-1j * self.omega * t)
        return np.array([((py * plane) @ pz.T).real for plane in planes])


def _dot(a: Array, b: Array) -> Array:
    return np.asarray(np.sum(a * b, axis=-1))


def _gamma(medium: Medium) -> float:
    return float(1 / np.sqrt(1 - np.dot(medium.velocity, medium.velocity)))


def boosted(fields: Array, velocity: Array) -> Array:
    """E, H, D and B, of shape (N, 4, 3), as seen from where their frame moves at `velocity`."""
    gamma = 1 / np.sqrt(1 - velocity @ velocity)
    partners = fields[:, ::-1] * np.array([-1, 1, -1, 1])[:, None]
    along = (fields @ velocity)[..., None] * velocity
    return np.asarray(gamma * (fields + np.cross(velocity, partners)) - gamma**2 / (gamma + 1) * along)


def modes(medium: Medium, omega: Array, k: Array, across: Array) -> tuple[Waves, Waves]:
    """Two independent waves for each (omega, k): in the matter's frame, E leans to `across` in the first
    and H in the second."""
    u, gamma = np.array(medium.velocity), _gamma(medium)
    squeeze = gamma**2 / (gamma + 1)
    rest_omega = gamma * (omega - k @ u)
    rest_k = k + np.outer(squeeze * (k @ u) - gamma * omega, u)
    slowness = rest_k / rest_omega[:, None]

    def wave(e: Array) -> Waves:
        b = np.cross(slowness, e)
        return Waves(omega, k, boosted(np.stack([e, b / medium.mu, medium.epsilon * e, b], axis=1), u))

    sideways = np.cross(across, slowness)
    return wave(np.cross(slowness, sideways)), wave(sideways)


def frequency_along(medium: Medium, direction: Array) -> float:
    """omega / |k| of the wave whose wave vector points along the unit vector `direction`."""
    excess, drift = (medium.index**2 - 1) * _gamma(medium)**2, float(np.dot(medium.velocity, direction))
    return float((excess * drift + np.sqrt(1 + excess * (1 - drift**2))) / (1 + excess))


def approach_speed(medium: Medium, omega: Array, k: Array, normal: Array, speed: float) -> Array:
    """The group velocity along `normal`, less the plane's speed."""
    u = np.array(medium.velocity)
    drag = (medium.index**2 - 1) * _gamma(medium)**2 * (omega - k @ u)
    return np.asarray(((k @ normal + drag * (u @ normal)) / (omega + drag)).real - speed)


def _normal_wavenumbers(medium: Medium, comoving: Array, tangential: Array, normal: Array,
                        speed: float) -> tuple[Array, Array]:
    """The roots q of omega^2 - k^2 + (n^2 - 1) gamma^2 (omega - u.k)^2 = 0 with k = tangential + q normal."""
    u = np.array(medium.velocity)
    excess = (medium.index**2 - 1) * _gamma(medium)**2
    slip, seen = speed - u @ normal, comoving - tangential @ u
    a = speed**2 - 1 + excess * slip**2
    b = speed * comoving + excess * slip * seen
    c = comoving**2 - _dot(tangential, tangential) + excess * seen**2
    root = np.sqrt(b * b - a * c + 0j)
    return (-b + root) / a, (-b - root) / a


def _outruns(medium: Medium, normal: Array, speed: float) -> bool:
    slip = speed - np.dot(medium.velocity, normal)
    return bool(speed**2 - 1 + (medium.index**2 - 1) * _gamma(medium)**2 * slip**2 >= 0)


def scatter_waves(incident: Waves, first: Medium, second: Medium, normal: Array,
                  speed: float) -> tuple[Waves, Waves, bool]:
    """(backward waves, forward waves, whether the plane outruns light) at the plane normal.r = speed t.

    `normal` points from `first`, which holds the incident waves, into `second`. The backward waves are in
    `first`, unless the plane outruns light.
    """
    outruns = _outruns(first, normal, speed)
    if outruns != (not second.perfect_conductor and _outruns(second, normal, speed)):
        raise ValueError("the plane's speed lies between the two speeds of light; Layers covers this in 1D")
    along = (incident.k @ normal).real
    tangential: Array = incident.k.real - np.outer(along, normal)
    comoving = incident.omega.real - speed * along
    spare = np.cross(normal, np.eye(3)[np.argmin(abs(normal))])
    across = np.cross(normal, np.where(_dot(tangential, tangential)[:, None] > 1e-20, tangential, spare))
    across /= np.linalg.norm(across, axis=1)[:, None]

    def leaving(medium: Medium, way: int) -> tuple[Waves, Waves]:
        roots = _normal_wavenumbers(medium, comoving, tangential, normal, speed)
        ks = [tangential + np.outer(q, normal) for q in roots]
        one, two = (approach_speed(medium, comoving + speed * q, k, normal, speed) for q, k in zip(roots, ks))
        upward = np.where(roots[0].imag != 0, roots[0].imag > 0, one > two)
        q = np.where(upward == (way > 0), *roots)
        return modes(medium, comoving + speed * q, tangential + np.outer(q, normal), across)

    def continuous(waves: Waves) -> Array:
        e, h, d, b = waves.fields.swapaxes(0, 1)
        starred = e + speed * np.cross(normal, b), h - speed * np.cross(normal, d)
        return np.stack([_dot(f, t) for f in starred for t in (across, np.cross(normal, across))], axis=1)

    backward, forward = leaving(second if outruns else first, -1), leaving(second, 1)
    columns = [continuous(w) * (1 if outruns else -1) for w in backward] + [continuous(w) for w in forward]
    count = 2 if second.perfect_conductor else 4
    weights = np.zeros((len(along), 4), complex)
    weights[:, :count] = np.linalg.solve(np.stack(columns, axis=2)[:, :count, :count],
                                         continuous(incident)[:, :count, None])[..., 0]

    def combined(pair: tuple[Waves, Waves], weight: Array) -> Waves:
        return replace(pair[0], fields=sum(wave.scaled(w).fields for wave, w in zip(pair, weight.T)))

    return combined(backward, weights[:, :2]), combined(forward, weights[:, 2:]), outruns
