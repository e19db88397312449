"""Rods and spheres that fly with their matter, against Mie's solution in their own frame."""
from dataclasses import dataclass
from itertools import product

import numpy as np
import pytest
from fizeau.exact import Medium, Packet, PacketAtBody
from measures import CLEARANCE, assert_converges
from setups import body, grid, merged, slow_except, solve

PARTS = "backward", "forward", "inside"
RADIUS = 0.7
BOX = 1.9  # half the side of the total-field box, which holds the body for as long as it is lit
AFTER = 1.5  # how long the run goes on once the pulse's peak has met the body's centre
DISPLACEMENT = 0.03  # in cells: how far off a moving surface may seem to be, which is of first order


@dataclass
class Flight:
    """The pulse goes up the z axis, and its peak meets the body's centre at the origin."""

    medium: Medium
    polarization: str = "s"
    dimensions: int = 2
    order: int = 2

    def __post_init__(self):
        self.axes, self.velocity = "xyz"[-self.dimensions:], np.array(self.medium.velocity)
        self.courant = {2: 0.5, 4: 0.25}[self.order]
        frequency, length, self.window = (0.8, 0.7, 2.8) if self.dimensions == 2 else (0.5, 0.75, 2.1)
        self.meeting = BOX + 3.2 * length
        e = {"s": (1, 0, 0), "p": (0, 1, 0)}[self.polarization]
        self.packet = Packet((0, 0, -self.meeting), (0, 0, 1), e, frequency, length)
        self.start = tuple(-self.meeting * self.velocity)
        self.exact = PacketAtBody(self.packet, self.medium, RADIUS, self.start, self.dimensions)

    def empty_deck(self, resolution):
        """It names the Courant number, since a body would lower the default."""
        side = (np.ceil(self.window * resolution) + 8) / resolution
        k, s, length = 2 * np.pi * self.packet.frequency, f"({self.meeting} - t)", self.packet.length
        carrier = f"cos({k}*{s}) - {2 / (k * length**2)}*{s}*sin({k}*{s})"
        wave = {"type": "plane_wave", "reference": (0, 0, 0), "polarization": self.packet.polarization,
                "waveform": f"exp(-({s}/{length})^2)*({carrier})", **dict.fromkeys(self.axes, (-BOX, BOX))}
        return merged(grid(**dict.fromkeys(self.axes, (-side, side)), resolution=resolution),
                      grid(polarization=self.polarization) if self.dimensions == 2 else {},
                      grid(courant=self.courant), {"solver": {"order": self.order}},
                      {"boundary": {"pml_cells": 8}, "source.wave": wave},
                      {"time": {"end": self.meeting + AFTER},
                       "output.frames": {"type": "fields", "times": (self.meeting, "end")}})

    def body_deck(self):
        """In the laboratory, the body is shorter by gamma along its velocity."""
        along = " + ".join(f"({v})*{axis}" for axis, v in zip("xyz", self.velocity) if v)
        squares = " + ".join(f"{axis}^2" for axis in self.axes)
        level = f"sqrt({squares} + ({along})^2/{1 - self.velocity @ self.velocity}) - {RADIUS}"
        return body("body", self.medium, shape="expression", level=level, center=self.start,
                    velocity=self.medium.velocity)

    def samples(self, field):
        """The indices and places of the samples next to points that are the same on every grid."""
        random = np.random.default_rng(0)
        aims = np.concatenate([random.uniform(-self.window, self.window, (800, 3)),
                               random.normal((float(field.t) - self.meeting) * self.velocity, 0.3, (200, 3))])
        indices, points = [], np.zeros_like(aims)
        for axis in field.dims:
            column, line = "xyz".index(axis), field[axis].values
            indices.append(abs(line - aims[:, column, None]).argmin(axis=1))
            points[:, column] = line[indices[-1]]
        return tuple(indices), points

    def errors(self, simulate, resolution):
        """Of all of E and H in both frames. Outside the body, an empty run takes the incident pulse away."""
        deck = self.empty_deck(resolution)
        lit, empty = solve(simulate, deck, self.body_deck()), solve(simulate, deck)
        wrong, right = np.zeros((2, 3))
        for when in lit.times("frames"):
            for name, field in lit.frame("frames", when).items():
                t, (indices, points) = float(field.t), self.samples(field)
                distance, height = self.exact.distance(t, points), (t - self.meeting) * self.velocity[2]
                outside, beyond = distance > CLEARANCE, points[:, 2] > height
                found = field.values[indices] - outside * empty.frame("frames", when)[name].values[indices]
                fields = self.exact.fields(t, points)
                fields[outside] -= self.exact.incident(t, points[outside])
                expected = fields[:, "EH".index(name[0]), "xyz".index(name[1])]
                parts = np.array([outside & ~beyond, outside & beyond, distance < -CLEARANCE])
                wrong, right = wrong + parts @ (found - expected)**2, right + parts @ expected**2
        return {part: np.sqrt(w / r) for part, w, r in zip(PARTS, wrong, right) if r}

    def bounds(self, resolution):
        """The phase that the grid loses on each part's longest ray, and the error of the surface itself.

        Each is a mean over the pulse's spectrum, and takes the worst direction: along an axis.
        """
        k, h = np.linspace(0, 25, 500), 1 / resolution
        power, index, v = abs(self.packet.spectrum(k))**2, self.medium.index, self.velocity
        speed = np.linalg.norm(v)

        def lag(shift, n, path):
            q, omega = n * shift * k, shift * k
            space = (q * h)**2 / 24 if self.order == 2 else 3 * (q * h)**4 / 640
            return path * q * abs(space - (omega * self.courant * h)**2 / 24)

        def bound(shift, *lags):
            q = index * shift * k
            error = lag(1, 1, BOX) + sum(lags) + (q * h)**2 / 8 + 2 * DISPLACEMENT * q * h
            return np.sqrt(power @ error**2 / power.sum())

        echo, within = (1 - v[2]) / (1 - speed), (1 - v[2]) / np.sqrt(1 - speed**2)
        through = lag(within, index, 2 * RADIUS)
        limits = {"backward": bound(max(echo, 1), lag(echo, 1, AFTER + RADIUS)),
                  "forward": bound(within, through, lag(1, 1, AFTER))}
        return limits if self.medium.perfect_conductor else limits | {"inside": bound(within, through)}

    def check(self, simulate, coarse, fine):
        """The surface's displacement takes a little from order 2, and is most of what is left at order 4."""
        assert_converges([self.errors(simulate, n) for n in (coarse, fine)], self.bounds(fine),
                         order={2: 1.7, 4: 1}[self.order], refinement=fine / coarse)


RODS = {
    "approaching": Medium(2.25, 1, (0, 0, -0.25)),
    "receding": Medium(2.25, 1, (0, 0, 0.2)),
    "crossing, magnetic": Medium(1.5, 1.5, (0, 0.2, -0.1)),
    "conducting": Medium(1, 1, (0, 0.1, -0.2), perfect_conductor=True),
}
SPHERES = {
    "glass": Medium(2.25, 1, (0.05, 0.1, -0.2)),
    "conducting": Medium(1, 1, (0.1, 0.05, -0.2), perfect_conductor=True),
}
QUICK = ("approaching", "s"), ("receding", "p"), ("conducting", "p")


@pytest.mark.parametrize("case", slow_except(list(product(RODS, "sp")), *QUICK))
def test_a_flying_rod(simulate, case):
    Flight(RODS[case[0]], case[1]).check(simulate, 20, 40)


@pytest.mark.slow
@pytest.mark.parametrize("polarization", "sp")
def test_a_flying_rod_at_order_4(simulate, polarization):
    Flight(RODS["approaching"], polarization, order=4).check(simulate, 16, 32)


@pytest.mark.parametrize("case", slow_except([("glass", 10), ("glass", 12), ("conducting", 10)],
                                             ("glass", 10)))
def test_a_flying_sphere(simulate, case):
    """On a coarser grid than these, the surface's ramp would reach well past the clearance."""
    name, coarse = case
    Flight(SPHERES[name], dimensions=3).check(simulate, coarse, coarse * 3 // 2)
