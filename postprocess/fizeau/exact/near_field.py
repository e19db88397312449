"""Mie's fields in and around a rod or a sphere at rest, for the incident wave exp(i omega z).

Each function takes points of shape (N, 3) that lie all inside or all outside, and returns E and H with shape
(N, 2, 3): the whole field inside, and outside the scattered field over exp(i omega r), which would
overflow far away since `omega` may be complex.
"""
import numpy as np
from scipy import special

from .media import Array, Medium
from .mie import coefficients, needed_orders

_OFF_CENTRE = 1e-9  # the series divide by the distance from the centre


def _amplitudes(medium: Medium, orders: Array, size: complex, electric: bool, shift: float,
                inside: bool) -> Array:
    """Of each order's H(kr) outside or J(nkr) inside, over that of the incident J(kr).

    The radial function is that of H for an `electric` wave, and that of E for a magnetic one.
    """
    regular, outgoing = special.jv(orders, size), special.hankel1(orders, size)
    if not medium.perfect_conductor:
        contrast = medium.epsilon if electric else medium.mu
        scattered = -coefficients(orders, size, medium.index, contrast, shift)
    elif electric:
        scattered = -((special.jvp(orders, size) + shift / size * regular)
                      / (special.h1vp(orders, size) + shift / size * outgoing))
    else:
        scattered = -regular / outgoing
    if not inside:
        return np.asarray(scattered)
    return np.asarray((regular + scattered * outgoing) / special.jv(orders, medium.index * size)
                      * medium.index**shift)


def _radial(orders: Array, phase: Array, inside: bool) -> tuple[Array, Array]:
    """J and its slope inside, or H and its slope over exp(ikr) outside, indexed [order, point]."""
    if inside:
        table = special.jv(np.append(orders[0] - 1, orders)[:, None], phase)
    else:
        # The recurrence is stable upwards for H, and far cheaper than a call for each order.
        rows = [special.hankel1e(orders[0] - 1, phase), special.hankel1e(orders[0], phase)]
        for order in orders[:-1]:
            rows.append(2 * order / phase * rows[-1] - rows[-2])
        table = np.array(rows)
    return table[1:], table[:-1] - orders[:, None] / phase * table[1:]


def rod_fields(medium: Medium, radius: float, omega: complex, points: Array, inside: bool,
               polarization: str) -> Array:
    """The rod lies along x. The incident E is along x for "s", and along y for "p"."""
    index, admittance = (medium.index, medium.admittance) if inside else (1.0, 1.0)
    y, z = points.T[1:]
    phase, angle = index * omega * np.maximum(np.hypot(y, z), _OFF_CENTRE), np.arctan2(y, z)
    orders = needed_orders(abs(omega) * radius)
    weights = (np.where(orders > 0, 2, 1) * 1j**orders
               * _amplitudes(medium, orders, omega * radius, polarization == "p", 0.0, inside))
    value, slope = _radial(orders, phase, inside)
    cosines, sines = np.cos(np.outer(orders, angle)), np.sin(np.outer(orders, angle))
    outwards, around = weights @ (slope * cosines), -(weights * orders) @ (value * sines) / phase
    axial = np.outer(weights @ (value * cosines), (1, 0, 0))
    # The curl of the axial field, over ik.
    transverse = -1j * np.stack([0 * phase, outwards * np.cos(angle) - around * np.sin(angle),
                                 -outwards * np.sin(angle) - around * np.cos(angle)], axis=1)
    if polarization == "s":
        return np.stack([axial, admittance * transverse], axis=1)
    return np.stack([transverse / admittance, -axial], axis=1)


def _angular(count: int, cosine: Array) -> tuple[Array, Array]:
    """Mie's functions pi and tau of the orders 1 to `count`, indexed [order, point]."""
    rows = [np.zeros_like(cosine), np.ones_like(cosine)]
    for n in range(1, count):
        rows.append(((2 * n + 1) * cosine * rows[-1] - (n + 1) * rows[-2]) / n)
    pi, orders = np.array(rows), np.arange(1, count + 1)[:, None]
    return pi[1:], orders * cosine * pi[1:] - (orders + 1) * pi[:-1]


def sphere_fields(medium: Medium, radius: float, omega: complex, points: Array, inside: bool) -> Array:
    """The incident E is along x."""
    index, admittance = (medium.index, medium.admittance) if inside else (1.0, 1.0)
    x, y, z = points.T
    phase = index * omega * np.maximum(np.linalg.norm(points, axis=1), _OFF_CENTRE)
    polar, azimuth = np.arctan2(np.hypot(x, y), z), np.arctan2(y, x)
    outwards = np.stack([np.sin(polar) * np.cos(azimuth), np.sin(polar) * np.sin(azimuth), np.cos(polar)], 1)
    east = np.stack([-np.sin(azimuth), np.cos(azimuth), 0 * azimuth], 1)
    directions = np.stack([outwards, np.cross(east, outwards), east])

    orders = needed_orders(abs(omega) * radius)[1:]
    electric, magnetic = (1j**orders * (2 * orders + 1) / (orders * (orders + 1))
                          * _amplitudes(medium, orders + 0.5, omega * radius, kind, 0.5, inside)
                          for kind in (True, False))
    electric = electric / admittance
    value, slope = np.sqrt(np.pi / (2 * phase)) * np.array(_radial(orders + 0.5, phase, inside))
    slope = slope + value / (2 * phase)  # now that of r j(r), over r
    pi, tau = _angular(len(orders), np.cos(polar))

    def harmonics(of_m: Array, of_n: Array, turn: Array) -> Array:
        """The sum of M - iN, the vector spherical harmonics of a wave polarized where `turn` is 0."""
        radial = -1j * (of_n * orders * (orders + 1)) @ (pi * value) * np.sin(polar) / phase
        parts = [np.cos(turn) * radial,
                 np.cos(turn) * (of_m @ (pi * value) - 1j * of_n @ (tau * slope)),
                 -np.sin(turn) * (of_m @ (tau * value) - 1j * of_n @ (pi * slope))]
        return np.asarray(np.einsum("dn,dnc->nc", parts, directions))

    # H is E's dual, a quarter turn on.
    return np.stack([harmonics(magnetic, electric, azimuth),
                     admittance * harmonics(electric, magnetic, azimuth - np.pi / 2)], axis=1)
