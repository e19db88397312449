"""Round bodies at rest in vacuum, by separation of variables."""
import numpy as np
from numpy.typing import ArrayLike
from scipy import optimize, special

from .media import Array


def needed_orders(size: float) -> Array:
    """Those from 0 that count in the series for a body of size parameter `size`."""
    return np.arange(int(size + 4 * size**(1 / 3)) + 6)


def coefficients(orders: Array, size: complex, index: complex, contrast: complex,
                 shift: float = 0.0) -> Array:
    """Minus the scattered over the incident wave of each order, for radial functions r^shift J(kr)
    whose value and whose slope, over `contrast` inside, are continuous."""
    inside = index / contrast * (special.jvp(orders, index * size) / special.jv(orders, index * size)
                                 + shift / (index * size)) - shift / size
    return np.asarray((special.jvp(orders, size) - inside * special.jv(orders, size))
                      / (special.h1vp(orders, size) - inside * special.hankel1(orders, size)))


def cylinder_pattern(frequency: float, radius: float, epsilon: complex, angles: ArrayLike,
                     polarization: str = "s", mu: complex = 1.0) -> Array:
    """The power that a cylinder scatters into each radian, over the incident intensity.

    Angles are from the forward direction. The integral over the circle is the scattering width.
    """
    k = 2 * np.pi * frequency
    orders = needed_orders(k * radius)
    contrast = {"s": mu, "p": epsilon}[polarization]
    terms = coefficients(orders, k * radius, np.sqrt(epsilon * mu + 0j), contrast)
    amplitude = np.cos(np.multiply.outer(angles, orders)) @ (terms * np.where(orders > 0, 2, 1))
    return np.asarray(2 / (np.pi * k) * abs(amplitude)**2)


def sphere_pattern(frequency: float, radius: float, epsilon: complex, angles: ArrayLike,
                   azimuth: ArrayLike = 0.0, mu: complex = 1.0) -> Array:
    """The power that a sphere scatters into each steradian, over the incident intensity.

    Angles are from the forward direction, and `azimuth` is from the incident E.
    """
    k, cosine = 2 * np.pi * frequency, np.cos(angles)
    orders, index = needed_orders(k * radius)[1:], np.sqrt(epsilon * mu + 0j)
    electric, magnetic = (coefficients(orders + 0.5, k * radius, index, c, 0.5) for c in (epsilon, mu))
    across, within = np.zeros_like(cosine, complex), np.zeros_like(cosine, complex)
    previous, pi = np.zeros_like(cosine), np.ones_like(cosine)
    for n, a, b in zip(orders, electric, magnetic):
        tau, weight = n * cosine * pi - (n + 1) * previous, (2 * n + 1) / (n * (n + 1))
        across, within = across + weight * (a * pi + b * tau), within + weight * (a * tau + b * pi)
        previous, pi = pi, ((2 * n + 1) * cosine * pi - (n + 1) * previous) / n
    return np.asarray((abs(within * np.cos(azimuth))**2 + abs(across * np.sin(azimuth))**2) / k**2)


def ring_resonance(index: float, inner: float, outer: float, order: int, near: float,
                   polarization: str = "s") -> tuple[float, float]:
    """(frequency, Q) of the mode of a dielectric ring with `order` periods around it, next to `near`."""
    slope = {"s": index, "p": 1 / index}[polarization]

    def mismatch(frequency: complex) -> complex:
        k = 2 * np.pi * frequency

        def wall(radius: float, value: complex, derivative: complex) -> list[complex]:
            x = index * k * radius
            return [slope * special.jvp(order, x) * value - special.jv(order, x) * derivative,
                    slope * special.yvp(order, x) * value - special.yv(order, x) * derivative]

        a, b = wall(inner, special.jv(order, k * inner), special.jvp(order, k * inner))
        c, d = wall(outer, special.hankel1(order, k * outer), special.h1vp(order, k * outer))
        return a * d - b * c

    root = complex(optimize.newton(mismatch, near + 0j, x1=near * (1 - 1e-3j), tol=1e-13))
    return root.real, -root.real / (2 * root.imag)
