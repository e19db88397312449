"""Known results of the physics of moving and modulated media, measured from the fields."""
import fizeau
import numpy as np
import pytest
from fizeau.exact import MIRROR, Grating, Medium
from measures import amplitude, assert_below, assert_converges, assert_near, relative_error
from scipy.integrate import solve_ivp
from setups import background, body, frames, grid, last_frame, merged, periodic, solve

START = "exp(-((z + 3)/0.8)^2)*cos(2*pi*(z + 3))"
PULSE = {"initial": {"Ex": START, "Hy": START}}


def copies(ex, place, time, speed, frequency):
    """How many times the field holds the pulse that left `place` at `time` at this speed and frequency."""
    delay = frequency * (float(ex.t) - time - (ex.z.values - place) / speed)
    return amplitude(ex, np.exp(-(delay / 0.8)**2) * np.cos(2 * np.pi * delay))


@pytest.mark.parametrize("second, v, waves, tolerance", [
    (Medium(4), 0.2, {-1: -2 / 9, 0.5: 8 / 9}, 0.01),
    (Medium(4, velocity=(0, 0, 0.2)), 0.2, {-1: -2 / 9, 7 / 11: 7 / 9}, 0.01),
    (MIRROR, 0.2, {-1: -0.8 / 1.2}, 0.01),
    (Medium(4), -0.7, {-1: -1, 0.5: 0.5, -0.5: -0.5}, 0.03),
    (Medium(4), 0.7, {-1: -(0.3 / 1.7)**2}, 0.03),
], ids=["modulation front", "moving matter", "moving mirror", "between, approaching", "between, receding"])
def test_scattering_coefficients(simulate, second, v, waves, tolerance):
    """`waves` gives the amplitude of each scattered wave by its velocity."""
    meets = 3 / (1 - v)
    end = meets + 2.5 / (1 - v) + 0.5
    ex = solve(simulate, grid(z=(-6 - 9 * (v > 0), 6 + 9 * (v > 0)), resolution=900 if v < 0 else 200), PULSE,
               last_frame(end, "Ex"), body("front", second, shape="halfspace", surface=f"{v}*t")
               ).frame("frames").Ex
    for speed, expected in waves.items():
        side = ex.where((ex.z < v * ex.t) == (speed == -1), 0)
        found = copies(side, v * meets, meets, speed, (1 - v) / (1 - v / speed))
        assert_near(f"wave at speed {speed:.2f}", found, expected, tolerance)


@pytest.mark.parametrize("key, forward, backward", [("epsilon", 0.375, -0.125), ("mu", 0.75, 0.25)])
def test_a_switch_in_time_between_two_steps(simulate, key, forward, backward):
    when, errors = 1.0043, []
    for resolution in 80, 160:
        ex = solve(simulate, grid(z=(-8, 4), resolution=resolution, background="all"), PULSE,
                   last_frame(6, "Ex"),
                   {"material.all": {key: f"t < {when} ? 1 : 4"}}).frame("frames").Ex
        shapes = [np.exp(-(s / 0.8)**2) * np.cos(2 * np.pi * s)
                  for s in (ex.z.values + 3 - when - way * (float(ex.t) - when) / 2 for way in (1, -1))]
        errors.append({"field": relative_error(ex, forward * shapes[0] + backward * shapes[1])})
    assert_near("forward", amplitude(ex, shapes[0]), forward, 0.01)
    assert_near("backward", amplitude(ex, shapes[1]), backward, 0.01)
    assert_converges(errors, {"field": 0.003})


# The modulated media are scaled by 2 pi, so that their periods are whole numbers of cells and steps.
def harmonic(record, k):
    return 2 * (record * np.exp(-1j * k * record.z)).mean("z")


def test_a_time_crystal(simulate):
    def rates(t, state):
        d, b = state
        return [-1j * np.pi * b, -1j * np.pi * d / (1 + 0.2 * np.cos(2 * np.pi * t))]

    exact = solve_ivp(rates, (0, 40), [1.2 + 0j, 1], method="DOP853", rtol=1e-10, atol=1e-10).y[0, -1]
    errors = []
    for resolution in 40, 80:
        run = solve(simulate, grid(z=(0, 2), resolution=resolution, background="all"), periodic("z"),
                    frames(40, 5, "Dx"), {"material.all": {"epsilon": "1 + 0.2*cos(2*pi*t)"},
                                          "initial": {"Ex": "cos(pi*z)", "Hy": "cos(pi*z)"}})
        d = harmonic(run["frames"].Dx, np.pi).values
        errors.append({"amplitude after 40 periods": abs(d[-1] / exact - 1)})
    assert_near("growth rate", np.log(abs(d[-1] / d[-2])) / (2 * np.pi * 10), 0.0250953, 0.01)
    assert_converges(errors, {"amplitude after 40 periods": 0.005})


GRATING = "1 + 0.2*cos(2*pi*(z - 0.3*t))"


def grating_record(simulate, mu, start, end):
    return solve(simulate, grid(z=(0, 5), resolution=160, courant=0.7, background="all"), periodic("z"),
                 {"material.all": {"epsilon": GRATING, "mu": mu}, "initial": {"Ex": start},
                  "time": {"end": end},
                  "output.line": {"type": "spacetime", "components": "Ex", "every_steps": 40, "stride": 8}}
                 )["line"].Ex


def two_frequencies(record):
    """Of the waves with k = 0.2 that go up and down."""
    found = fizeau.resonances(harmonic(record, 0.4 * np.pi), -0.3, 0.3, threshold=0.3).frequency
    return float(found.max()), -float(found.min())


def test_a_travelling_grating(simulate):
    """The grating moves each frequency by only 0.1% to 0.3%, so the shift itself must be right within 1%."""
    record = grating_record(simulate, 1, "cos(0.4*pi*z)", 100)
    expected = (0.1997745, 0.1993567)
    for found, value in zip(two_frequencies(record), expected):
        assert_near("shift from 0.2", 0.2 - found, 0.2 - value, 0.01)
    diagram = fizeau.omega_k(record, periodic=True)
    for k, value in zip((0.2, -0.2), expected):
        line = diagram.sel(k=2 * np.pi * k, method="nearest")
        peak = int(np.argmax(line.values))
        a, b, _ = np.polyfit(line.omega[peak - 1:peak + 2], np.log(line[peak - 1:peak + 2]), 2)
        assert_near(f"peak of the omega-k diagram at k = {k}", -b / (4 * np.pi * a), value, 1e-4)


def test_fresnel_drag(simulate):
    up, down = two_frequencies(grating_record(simulate, GRATING, "cos(0.4*pi*z)", 40))
    assert_near("drag with the grating", up / 0.2 - 1, 0.9914859 - 1, 0.01)
    assert_near("drag against it", down / 0.2 - 1, 1.0046393 - 1, 0.01)


@pytest.mark.parametrize("speed", [0.3, 2.0])
def test_the_field_in_a_deep_grating(simulate, speed):
    grating = Grating(1, speed, lambda s: 2 + 0.6 * np.cos(2 * np.pi * s),
                      lambda s: 1.2 + 0.2 * np.sin(2 * np.pi * s))
    deck = merged(periodic("z"), last_frame(4, "Ex"), {
        "material.all": {"epsilon": f"2 + 0.6*cos(2*pi*(z - {speed}*t))",
                         "mu": f"1.2 + 0.2*sin(2*pi*(z - {speed}*t))"},
        "initial": {"Ex": "cos(pi*z)", "Hy": "0.5*cos(pi*z)"}})
    errors = []
    for resolution in 50, 100:
        ex = solve(simulate, deck, grid(z=(0, 2), resolution=resolution, background="all")).frame("frames").Ex
        errors.append({"field": relative_error(ex,
                                               grating.field(np.pi, 1, 0.5, ex.z.values, float(ex.t)).real)})
    assert_converges(errors, {"field": 0.003})


def test_fizeau_drag(simulate):
    ex = solve(simulate, grid(z=(-6, 8), resolution=60), background(Medium(2.25, velocity=(0, 0, 0.3))),
               {"initial": {"Ex": "exp(-4*z^2)"}}, last_frame(7, "Ex")).frame("frames").Ex
    z, t = ex.z.values, float(ex.t)
    speeds = (0.805556, -0.458333)
    for speed, half in zip(speeds, (z > 1, z <= 1)):
        assert_near("speed", np.average(z[half], weights=ex.values[half]) / t, speed, 0.001)
    assert_below("error of the field",
                 relative_error(ex, sum(np.exp(-4 * (z - c * t)**2) / 2 for c in speeds)), 0.005)


def test_a_ring_resonator(simulate):
    run = solve(simulate, grid(y=(-6, 6), z=(-6, 6), resolution=16), {"boundary": {"pml_cells": 24}},
                body("ring", Medium(3.4**2), shape="disc", radius=2),
                body("hole", Medium(), shape="disc", radius=1),
                {"time": {"end": 300},
                 "source.kick": {"type": "dipole", "position": (0, 1.3), "frequency": 0.15, "duration": 7},
                 "output.probe": {"type": "probe", "position": (0, 1.3), "components": "Ex",
                                  "every_steps": 16}})
    modes = fizeau.resonances(run["probe"].Ex.sel(t=slice(80, None)), 0.1, 0.2, threshold=0.01)
    for frequency, quality in (0.1181917, 77.26), (0.1474310, 343.92), (0.1757794, 1634.21):
        nearest = int(np.argmin(abs(modes.frequency.values - frequency)))
        assert_near("frequency", float(modes.frequency[nearest]), frequency, 0.002)
        assert_near("Q", float(modes.Q[nearest]), quality, 0.05)
