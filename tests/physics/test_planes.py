"""Packets at oblique and tilted moving planes, in 2D and 3D, against sums of exact plane waves."""
from dataclasses import dataclass
from itertools import product

import numpy as np
import pytest
from fizeau.exact import MIRROR, Medium, Packet, PacketAtPlane
from measures import CLEARANCE, assert_below, assert_converges
from setups import FOURTH_ORDER, body, grid, last_frame, merged, packet_source, slow_except, solve

GLASS = Medium(2.25)
OFFSET = 0.017


def plane(medium, speed, normal):
    nx, ny, nz = normal
    surface = f"({OFFSET} + ({speed})*t" + "".join(f" - ({n})*{axis}"
                                                   for n, axis in ((nx, "x"), (ny, "y")) if n)
    return body("plane", medium, shape="halfspace", surface=f"{surface})/{nz}")


def errors(frame, exact, window, stride):
    """Of the whole vector E on either side of the plane, inside a window."""
    wrong, right = {"reflected": 0, "transmitted": 0}, {"reflected": 0, "transmitted": 0}
    for name, field in frame.items():
        field = field.sel({axis: slice(*window[axis], stride) for axis in field.dims})
        axes, t = [field[axis].values for axis in field.dims], float(field.t)
        reference, distance = exact.field(name, t, *axes).T, exact.distance(t, *axes).T
        for part, where in ("reflected", distance < -CLEARANCE), ("transmitted", distance > CLEARANCE):
            wrong[part] += np.sum((field.values - reference)[where]**2)
            right[part] += np.sum(reference[where]**2)
    return {part: np.sqrt(wrong[part] / right[part]) for part in wrong if right[part]}


@dataclass
class Plane2d:
    """The packet heads for the origin at `angle` degrees from z; the plane's normal leans by `tilt`."""

    medium: Medium
    speed: float
    angle: float
    tilt: float
    limits: tuple  # of the reflected and the transmitted field's error
    end: float = 4.5

    def bounds(self):
        return {part: limit for part, limit in zip(("reflected", "transmitted"), self.limits) if limit}

    def convergence(self, simulate, polarization, *more, resolutions=(16, 32)):
        direction, normal = ((0, np.sin(a), np.cos(a)) for a in np.radians([self.angle, self.tilt]))
        e = (1, 0, 0) if polarization == "s" else (0, direction[2], -direction[1])
        packet = Packet(tuple(-2.6 * np.array(direction)), direction, e, frequency=0.9, length=0.85,
                        width=1.1)
        deck = merged(grid(y=(-4.5, 4.5), z=(-6, 4), polarization=polarization), packet_source(packet),
                      plane(self.medium, self.speed, normal),
                      last_frame(self.end, *{"s": ["Ex"], "p": ["Ey", "Ez"]}[polarization]))
        exact = PacketAtPlane(packet, self.medium, self.speed, normal, OFFSET, period=24, tolerance=1e-5)
        window = {"y": (-3.6, 3.6), "z": (-5.1, 3.1)}
        return [errors(solve(simulate, deck, grid(resolution=n), *more).frame("frames"), exact, window,
                       n // 6)
                for n in resolutions]


PLANES = {
    "oblique": Plane2d(GLASS, -0.25, 25, 0, (0.11, 0.06)),
    "tilted, at rest": Plane2d(GLASS, 0, 0, 25, (0.04, 0.09), 5),
    "tilted, approaching": Plane2d(GLASS, -0.2, 0, 25, (0.06, 0.07)),
    "tilted, receding": Plane2d(GLASS, 0.15, 5, -20, (0.04, 0.12), 5.5),
    "tilted, magnetic": Plane2d(Medium(1.3, 2), -0.2, 0, 25, (0.06, 0.08)),
    "tilted, superluminal": Plane2d(GLASS, -1.6, 0, 20, (None, 0.09), 3),
    "matter sliding along its surface": Plane2d(Medium(2.25, 1, (0, 0.3, 0)), 0, 20, 0, (0.04, 0.08), 5),
    "matter moving obliquely": Plane2d(Medium(2.25, 1, (0, 0.2, -0.2)), -0.11, 0, 20, (0.05, 0.08)),
    "tilted mirror at rest": Plane2d(MIRROR, 0, 0, 25, (0.05,), 5),
    "tilted mirror, approaching": Plane2d(MIRROR, -0.2, 0, 25, (0.07,)),
}
QUICK = [*product(["oblique", "tilted, approaching", "tilted mirror at rest"], "sp"),
         ("tilted, at rest", "p"),
         ("tilted, receding", "s"), ("matter sliding along its surface", "p"),
         ("matter moving obliquely", "s"),
         ("tilted mirror, approaching", "p")]


@pytest.mark.parametrize("case", slow_except(list(product(PLANES, "sp")), *QUICK))
def test_second_order(simulate, case):
    name, polarization = case
    assert_converges(PLANES[name].convergence(simulate, polarization), PLANES[name].bounds())


@pytest.mark.parametrize("name, polarization", [("oblique", "s"), ("tilted, approaching", "p")])
def test_fourth_order_curls_in_single_precision(simulate, name, polarization):
    found = PLANES[name].convergence(simulate, polarization, FOURTH_ORDER,
                                     {"solver": {"precision": "single"}},
                                     resolutions=(12, 24))
    assert_converges(found, {"reflected": 0.06}, order=2.5)
    # The errors in space and in time nearly cancel here on the coarse grid, so there is no order to measure.
    assert_below("transmitted", found[1]["transmitted"], 0.008)


@pytest.mark.parametrize("polarization", "sp")
def test_a_band_runs_through_the_absorbing_layers(simulate, polarization):
    """A tilted, moving surface guides a pulse into the layers. A wider domain shows what they should give."""
    main = {"s": "Ex", "p": "Hx"}[polarization]
    deck = merged(grid(resolution=16, polarization=polarization), last_frame(5, main),
                  plane(GLASS, -0.2, (0, 0.28, 0.96)), {"source.flash": {
                      "type": "dipole", "position": (0, -0.9), "frequency": 0.8, "duration": 0.7,
                      "delay": 2}})
    narrow, wide = (solve(simulate, deck,
                          grid(y=(-size, size), z=(-size - 0.5, size - 0.5))).frame("frames")[main]
                    for size in (2, 4.5))
    narrow = narrow[10:-10, 10:-10]
    echo = narrow.values - wide.sel(y=narrow.y, z=narrow.z, method="nearest").values
    assert_below("echo", abs(echo).max() / float(abs(wide).max()), 0.008)


def errors_in_3d(simulate, *resolutions):
    normal, speed = tuple(np.array([2, -3, 9]) / np.sqrt(94)), -0.15
    packet = Packet((0, 0, -2.2), polarization=(0.8, 0.6, 0), frequency=0.75, length=0.8, width=1.05)
    deck = merged(grid(x=(-2.5, 2.5), y=(-2.5, 2.5), z=(-4.5, 2.25), courant=0.55), packet_source(packet),
                  plane(GLASS, speed, normal), last_frame(3.3, "Ex", "Ey", "Ez"),
                  {"boundary": {"pml_cells": 6}})
    exact = PacketAtPlane(packet, GLASS, speed, normal, OFFSET, dimensions=3, period=12, tolerance=3e-4)
    window = {"x": (-2, 2), "y": (-2, 2), "z": (-4, 1.75)}
    return [errors(solve(simulate, deck, grid(resolution=n)).frame("frames"), exact, window, n // 4)
            for n in resolutions]


def test_a_plane_tilted_against_all_three_axes(simulate):
    for part, error in errors_in_3d(simulate, 12)[0].items():
        assert_below(part, error, 0.25)


@pytest.mark.slow
def test_second_order_in_3d(simulate):
    assert_converges(errors_in_3d(simulate, 16, 24), {"reflected": 0.06, "transmitted": 0.07}, refinement=1.5)
