"""Several interfaces in 1D: slabs, wedges, stacks and crystals that move."""
import fizeau
import numpy as np
import pytest
from fizeau.exact import VACUUM, Grating, Layers, Medium, Packet
from measures import CLEARANCE, assert_below, assert_converges, assert_near, error_in_1d, relative_error
from setups import body, frames, grid, last_frame, merged, of_time, packet_source, periodic, solve

PULSE = Packet(center=(0, 0, -3), length=0.8)


WEDGE = merged(body("first", Medium(3), shape="halfspace", surface="0.2*t"),
               body("second", Medium(6), shape="halfspace", surface="7 - 0.3*t"), packet_source(PULSE))


def test_a_wedge(simulate):
    paths, end, errors = [of_time("0.2*t"), of_time("7 - 0.3*t")], 11.5, []
    exact = Layers([VACUUM, Medium(3), Medium(6)], paths, PULSE.profile, end + 0.1)
    for resolution in 160, 320:
        ex = solve(simulate, WEDGE, grid(z=(-11, 7.5), resolution=resolution),
                   last_frame(end, "Ex")).frame("frames").Ex
        z, (low, high) = ex.z.values, (path(end) for path in paths)
        parts = {"reflected": z < low - CLEARANCE, "inside": (z > low + CLEARANCE) & (z < high - CLEARANCE),
                 "transmitted": z > high + CLEARANCE}
        errors.append({name: error_in_1d(ex, exact.field(z, ex.t), part) for name, part in parts.items()})
    assert_converges(errors, {"reflected": 0.005, "inside": 0.06, "transmitted": 0.02})


def test_a_wedge_runs_through_its_tip(simulate):
    """The tip is at t = 14. A second pulse comes later, and finds one clean interface."""
    late = Packet(center=(0, 0, -19), length=0.8)
    run = solve(simulate, WEDGE, packet_source(late, "late"), grid(z=(-23, 11), resolution=160),
                frames(23, 47, "Ex"))
    assert_below("largest field", float(abs(run["frames"].Ex).max()), 2)
    ex = run.frame("frames").Ex
    z, t = ex.z.values, float(ex.t)
    exact = Layers([VACUUM, Medium(6)], [of_time("7 - 0.3*t")], late.profile, t).field(z, t)
    assert_below("error of the late reflection", relative_error(ex, exact, (z > -3.5) & (z < -0.5)), 0.02)


def beyond_a_stack(layers, speed, z, t):
    """The reflected and the transmitted pulse of (medium, thickness) layers from z = speed t up.

    In z - speed t nothing moves, and E - vB and H - vD go through each layer by a transfer matrix.
    """
    line = np.arange(-100, 100, 0.05)
    k = 2 * np.pi * np.fft.rfftfreq(len(line), 0.05)
    spectrum = 2 / len(line) * np.fft.rfft(PULSE.profile(line)) * np.exp(-1j * k * line[0])
    k, spectrum = k[k < 20], spectrum[k < 20]
    beat = k * (1 - speed)
    e, h = np.ones((2, len(k)), complex)
    for medium, thickness in reversed(layers):
        up, down = ((e + way * h / medium.admittance) / 2
                    * np.exp(-1j * beat * thickness / (medium.wave_speed(way) - speed)) for way in (1, -1))
        e, h = up + down, medium.admittance * (up - down)
    behind, total = z - speed * t, sum(thickness for _, thickness in layers)
    reflected = np.exp(-1j * np.outer(behind / (1 + speed) + t, beat)) @ (spectrum * (e - h) / (e + h))
    transmitted = np.exp(1j * np.outer((behind - total) / (1 - speed) - t, beat)) @ (spectrum * 2 / (e + h))
    return {"reflected": (reflected.real * (1 - speed) / (1 + speed), behind < -CLEARANCE),
            "transmitted": (transmitted.real, behind > total + CLEARANCE)}


@pytest.mark.parametrize("medium, speed, thickness, period, count, coarse, limit, order", [
    (Medium(4), 0.2, 0.37, 1, 1, 80, 0.015, 1.8),
    (Medium(4), -0.2, 0.005, 1, 1, 80, 0.02, 1.6),
    (Medium(3), -0.2, 0.15, 0.3, 4, 80, 0.015, 1.7),
    (Medium(4), 0, 0.004, 0.011, 8, 80, 0.007, 1.8),
    (Medium(4), 0.2, 0.002, 0.005, 40, 40, 0.025, 1.8),
    (Medium(4), 0.2, 0.012, 0.031, 8, 160, 0.007, 1),
    (Medium(3, 1.5), -0.2, 0.012, 0.031, 8, 160, 0.02, 1),
], ids=["slab", "film", "Bragg", "thin, at rest", "below a cell", "few cells", "few cells, magnetic"])
def test_moving_stacks(simulate, medium, speed, thickness, period, count, coarse, limit, order):
    """Moving layers of a few cells, whose ramps overlap in part, converge at first order only."""
    deck = merged(grid(z=(-9, 9)), last_frame(8, "Ex"), packet_source(PULSE),
                  body("stack", medium, shape="slab", surface=0, thickness=thickness, velocity=speed,
                       period=period, count=count))
    layers, errors = ([(medium, thickness), (VACUUM, period - thickness)] * count)[:-1], []
    for resolution in coarse, 2 * coarse:
        ex = solve(simulate, deck, grid(resolution=resolution)).frame("frames").Ex
        parts = beyond_a_stack(layers, speed, ex.z.values, float(ex.t))
        errors.append({name: error_in_1d(ex, *part) for name, part in parts.items()})
    assert_converges(errors, {"reflected": limit, "transmitted": limit}, order)


@pytest.mark.parametrize("resolution", [40, 160])
def test_a_crystal_that_fills_the_cell_drags_long_waves(simulate, resolution):
    """Layers of one cell and of four cells both give the effective medium, which is not reciprocal."""
    run = solve(simulate, grid(z=(0, 1), resolution=resolution), periodic("z"), {"time": {"end": 6}},
                body("crystal", Medium(2, 2), shape="slab", surface=0, thickness=0.025, period=0.05,
                     velocity=0.3),
                {"initial": {"Ex": "cos(2*pi*z)"}, "output.line": {"type": "spacetime", "components": "Dx",
                                                                   "interval": 0.1}})
    record = run["line"].Dx
    modes = fizeau.resonances((record * np.exp(-2j * np.pi * record.z)).mean("z"), -1, 1, threshold=0.1)

    def profile(s):
        return np.where(s < 0.025, 2, 1)

    up, down = Grating(0.05, 0.3, profile, profile).mean_speeds()
    assert_near("speed up", float(modes.frequency.max()), up, 0.005)
    assert_near("speed down", float(modes.frequency.min()), down, 0.005)
