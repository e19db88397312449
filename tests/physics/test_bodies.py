"""Curved bodies that move, turn and grow, where no exact solution is known: three grids give the order."""
from itertools import product

import numpy as np
import pytest
from fizeau.exact import MIRROR, Medium
from measures import CLEARANCE, assert_below, assert_converges, relative_error, resampled
from setups import body, frames, grid, last_frame, merged, noise, periodic, slow_except, solve

GLASS = Medium(2.25)
BUMP = "(z + 1.9)/0.2*exp(-((z + 1.9)/0.4)^2)"  # a single cycle
ELLIPSE = {"shape": "expression", "level": "(y/0.8)^2 + (z/0.55)^2 - 1"}


def self_convergence(simulate, deck, resolutions, points, clear):
    """The relative differences between successive grids, at the points where `clear(**points)`."""
    where = clear(**dict(zip(points, np.ix_(*points.values()))))
    fields = [np.array([resampled(field, **points)[where] for field in
                        solve(simulate, deck, grid(resolution=n)).frame("frames").values()])
              for n in resolutions]
    return [{"change": relative_error(coarse, fine)} for coarse, fine in zip(fields, fields[1:])]


# The medium, the object's keys, and the distance of a point from its surface at t = 3.
BODIES = {
    "moving disc": (GLASS, {"shape": "disc", "radius": 0.7, "velocity": (0.1, -0.2), "center": (-0.3, 0.3)},
                    lambda y, z: np.hypot(y, z + 0.3) - 0.7),
    "disc of moving matter": (Medium(2.25, 1, (0, 0.1, -0.2)),
                              {"shape": "disc", "radius": 0.7, "velocity": (0.1, -0.2),
                               "center": (-0.3, 0.3)},
                              lambda y, z: np.hypot(y, z + 0.3) - 0.7),
    "moving conducting disc": (MIRROR, {"shape": "disc", "radius": 0.7, "velocity": (0.1, -0.1)},
                               lambda y, z: np.hypot(y - 0.3, z + 0.3) - 0.7),
    "growing disc": (GLASS, {"shape": "disc", "radius": "0.45 + 0.15*t"}, lambda y, z: np.hypot(y, z) - 0.9),
    "rotating ellipse": (GLASS, ELLIPSE | {"angle": "30*t"}, lambda y,
                         z: 0.55 * (np.hypot(y / 0.55, z / 0.8) - 1)),
}


def plane_pulse(polarization):
    fields = {"s": {"Ex": BUMP, "Hy": BUMP}, "p": {"Ey": BUMP, "Hx": f"-{BUMP}"}}[polarization]
    return merged(grid(y=(-1.5, 1.5), z=(-3.5, 2.5), polarization=polarization), periodic("yz"),
                  {"initial": fields}, last_frame(3, *{"s": ["Ex"], "p": ["Ey", "Ez"]}[polarization]))


QUICK = ("moving disc", "p"), ("growing disc", "s"), ("moving conducting disc", "p")


@pytest.mark.parametrize("case", slow_except(list(product(BODIES, "sp")), *QUICK))
def test_second_order_in_2d(simulate, case):
    name, polarization = case
    medium, keys, distance = BODIES[name]
    points = {"z": np.arange(-3, 2.2, 0.07), "y": np.arange(-1.4, 1.4, 0.07)}
    deck = merged(plane_pulse(polarization), body("body", medium, **keys))
    found = self_convergence(simulate, deck, (16, 32, 64), points, lambda y,
                             z: abs(distance(y, z)) > CLEARANCE)
    assert_converges(found, {"change": 0.025})


@pytest.mark.parametrize("polarization", "sp")
def test_a_moving_conductor_does_not_magnify_the_tail_of_a_pulse(simulate, polarization):
    """At first 7e-4 of the pulse lies on the disc. By the end, all that it met has come out behind it."""
    medium, keys, _ = BODIES["moving conducting disc"]
    name = {"s": "Ex", "p": "Ey"}[polarization]
    field = solve(simulate, plane_pulse(polarization), body("body", medium, **keys), grid(resolution=24),
                  last_frame(12, name)).frame("frames")[name].values
    assert 0.05 < field.std() < 0.4
    assert_below("shortest waves over the field", np.diff(field, 4, axis=0).std() / 16 / field.std(), 0.005)


def test_a_turning_body_is_its_expression_in_time(simulate):
    """Right-handed about x, so the body's own y axis turns towards z."""
    own_y, own_z = "(y*cos(pi*t/6) + z*sin(pi*t/6))", "(z*cos(pi*t/6) - y*sin(pi*t/6))"
    written_out = {"shape": "expression", "level": f"({own_y}/0.8)^2 + ({own_z}/0.55)^2 - 1"}
    turned, written = (solve(simulate, plane_pulse("s"), grid(resolution=20), body("body", GLASS, **keys))
                       .frame("frames").Ex for keys in (ELLIPSE | {"angle": "30*t"}, written_out))
    assert_below("difference", relative_error(turned, written), 1e-4)


@pytest.mark.slow
def test_a_moving_sphere(simulate):
    deck = merged(grid(x=(-1, 1), y=(-1, 1), z=(-3, 2)), periodic("xyz"), last_frame(2, "Ex", "Ey", "Ez"),
                  {"initial": dict.fromkeys(("Ex", "Hy"), BUMP.replace("1.9", "1.6"))},
                  body("ball", GLASS, shape="sphere", radius=0.6, center=(-0.1, -0.2, 0.2),
                       velocity=(0.05, 0.1, -0.2)))
    points = {"z": np.arange(-2.5, 1.8, 0.11), "y": np.arange(-0.9, 0.9, 0.11),
              "x": np.arange(-0.9, 0.9, 0.11)}
    found = self_convergence(simulate, deck, (12, 18, 27), points,
                             lambda x, y, z: abs(np.sqrt(x**2 + y**2 + (z + 0.2)**2) - 0.6) > CLEARANCE)
    assert_converges(found, {"change": 0.025}, refinement=1.5)


@pytest.mark.parametrize("steps", slow_except([300, 10000], 300))
def test_a_moving_sphere_makes_no_charges(simulate, steps):
    """In a closed box, the differences of D and B across each cell keep their first values."""
    orbit = ("7 + 1.5*cos(0.15*t)", "7 + 1.5*sin(0.15*t)", "7 + sin(0.11*t)")
    run = solve(simulate, grid(x=(0, 14), y=(0, 14), z=(0, 14), resolution=1),
                {"boundary": dict.fromkeys("xyz", "pec")}, noise("Ex", "Ey", "Ez", "Hx", "Hy", "Hz"),
                frames(steps / 2, 3, "Dx", "Dy", "Dz", "Bx", "By", "Bz"),
                body("ball", Medium(3), shape="sphere", radius=4, center=orbit))
    for kind, shift in ("D", 1), ("B", -1):
        parts = [run["frames"][kind + axis].values for axis in "zyx"]
        divergence = sum(part - np.roll(part, shift, axis + 1) for axis, part in enumerate(parts))
        assert abs(parts[0][-1]).max() > 0.01
        assert_below(f"change of div {kind}", abs(divergence - divergence[0])[:, 1:-1, 1:-1, 1:-1].max(),
                     1e-11)


def test_a_moving_sphere_leaves_no_static_field(simulate):
    """A flash without a net charge lights it. The last frames are averaged, which leaves what is static."""
    flash = {"type": "dipole", "position": (0, 0, -1), "frequency": 0.5, "duration": 1, "phase": 90}
    run = solve(simulate, grid(x=(-2.5, 2.5), y=(-2.5, 2.5), z=(-3, 3), resolution=6),
                frames(20, 61, "Ex", "Ey", "Ez", "Hy"), {"boundary": {"pml_cells": 6}, "source.flash": flash},
                body("ball", GLASS, shape="sphere", radius=0.7, center=(0, 0, 1), velocity=(0, 0.03, -0.12)))
    inside = [field[:, 6:-6, 6:-6, 6:-6] for field in run["frames"].values()]
    lit = float(abs(inside[0].sel(x=0, y=0, z=0.5, method="nearest")).max())
    assert_below("static field over that in the sphere",
                 max(float(abs(field[-12:].mean("t")).max()) for field in inside) / lit, 1e-3)
