"""The five kinds of boundary."""
import numpy as np
import pytest
from fizeau.exact import VACUUM, Medium, Packet
from measures import assert_below, assert_converges, relative_error
from setups import background, grid, last_frame, merged, packet_source, solve

RING = "(1 - 6*(y^2 + z^2))*exp(-6*(y^2 + z^2))"
MEDIA = {"vacuum": VACUUM, "dense": Medium(12), "magnetic": Medium(2, 5), "thin": Medium(0.25)}


@pytest.mark.parametrize("wall, name, limit", [*(("pml", name, 1e-4) for name in MEDIA),
                                               ("mur", "vacuum", 4e-3), ("mur", "magnetic", 4e-3)])
def test_open_walls_at_normal_incidence(simulate, wall, name, limit):
    """A pulse splits in two, and both ends absorb their half. There are 40 cells in a wavelength."""
    medium = MEDIA[name]
    ex = solve(simulate, grid(z=(-4, 4), resolution=40), background(medium),
               last_frame(8 * medium.index, "Ex"),
               {"boundary": {"z": wall}, "initial": {"Ex": "2*exp(-z^2)*sin(2*pi*z)"}}).frame("frames").Ex
    assert_below("echo", float(abs(ex[10:-10]).max()), limit)


def test_absorbing_layers_in_moving_matter(simulate):
    ex = solve(simulate, grid(z=(-4, 4), resolution=40), background(Medium(2.25, 1, (0, 0, 0.3))),
               last_frame(15, "Ex"),
               {"initial": {"Ex": "2*exp(-z^2)*sin(2*pi*z)"}}).frame("frames").Ex
    assert_below("echo", float(abs(ex[10:-10]).max()), 1e-3)


@pytest.mark.parametrize("wall, name, polarization, order, limit", [
    ("pml", "vacuum", "s", 2, 3e-4), ("pml", "dense", "p", 2, 3e-4), ("pml", "magnetic", "s", 4, 3e-4),
    ("pml", "thin", "p", 4, 3e-4), ("mur", "magnetic", "s", 2, 0.2), ("mur", "vacuum", "p", 2, 0.2)])
def test_open_walls_at_all_angles(simulate, wall, name, polarization, order, limit):
    """A ring wave meets faces and corners. In a domain twice as wide, no echo is back yet."""
    medium, main = MEDIA[name], {"s": "Ex", "p": "Hx"}[polarization]
    deck = merged(grid(resolution=16, polarization=polarization), background(medium),
                  last_frame(4 * medium.index, main),
                  {"solver": {"order": order}, "boundary": dict.fromkeys("yz", wall),
                   "initial": {main: RING}})
    narrow, wide = (solve(simulate, deck, grid(y=(-size, size), z=(-size, size))).frame("frames")[main].values
                    for size in (2.5, 5))
    assert_below("echo", abs(narrow[10:-10, 10:-10] - wide[50:-50, 50:-50]).max() / abs(wide).max(), limit)


@pytest.mark.parametrize("wall, sign", [("pec", -1), ("pmc", 1)])
@pytest.mark.parametrize("way", [1, -1])
def test_closed_walls_mirror_a_pulse(simulate, wall, sign, way):
    packet = Packet(direction=(0, 0, way), length=0.7)
    ex = solve(simulate, grid(z=(-3, 3), resolution=160), {"boundary": {"z": wall}}, packet_source(packet),
               last_frame(6, "Ex")).frame("frames").Ex
    assert_below("error", relative_error(ex, sign * packet.profile(ex.z.values)), 0.004)


@pytest.mark.parametrize("order", [2, 4])
def test_a_cavity_mode_between_all_kinds_of_closed_wall(simulate, order):
    """With a step that falls as the square of the spacing, the order in space shows."""
    kx, ky, kz = np.pi * np.array([2, 1.5, 1])
    shapes = {"Ex": f"{kz}*cos({kx}*x)*sin({ky}*y)*cos({kz}*z)",
              "Ez": f"{kx}*sin({kx}*x)*sin({ky}*y)*sin({kz}*z)"}
    errors = []
    for n in 12, 24:
        ex = solve(simulate, grid(x=(0, 1), y=(0, 1), z=(0, 1), resolution=n, courant=2 / n),
                   last_frame(1.25, "Ex"),
                   {"boundary": {"x": "periodic", "y": ("pec", "pmc"), "z": "pmc"}, "initial": shapes,
                    "solver": {"order": order}}).frame("frames").Ex
        exact = kz * np.cos(kz * ex.z) * np.sin(ky * ex.y) * np.cos(kx * ex.x)
        errors.append({"field": float(abs(ex - exact * np.cos(np.linalg.norm([kx, ky,
                                                                              kz]) * ex.t)).max()) / kz})
    assert_converges(errors, {"field": {2: 0.03, 4: 0.0005}[order]}, order=order - 0.2)
