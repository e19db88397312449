"""Currents and dipoles, at rest and moving, against the exact fields that they radiate."""
import numpy as np
import pytest
from scipy.optimize import curve_fit
from scipy.special import hankel1

import fizeau
from measures import relative_error, shown
from pulses import PULSE, probe, pulse, transform


@pytest.mark.parametrize("polarization, component", [("s", "Ex"), ("p", "Hx")])
def test_a_line_current_has_its_amplitude_at_any_resolution(simulate, polarization, component):
    deck = (f"[grid]\ny = -2, 2\nz = -2, 2\nresolution = 20\npolarization = {polarization}\n"
            "[time]\nend = 12\n"
            f"[source.line]\ntype = dipole\nposition = 0.013, -0.031\n{PULSE}" + probe("far", "0.6, 0.8"))
    errors = []
    for resolution in (20, 40):
        record = fizeau.open(simulate(deck, f"--grid.resolution={resolution}").folder)["far"][component]
        found = transform(record, [1]) / transform(record.copy(data=pulse(record.t.values)), [1])
        errors.append(relative_error(found, -np.pi / 2 * hankel1(0, 2 * np.pi * np.hypot(0.587, 0.831))))
    assert shown("errors", errors)[1] < 0.006 and np.log2(errors[0] / errors[1]) > 1.8


@pytest.mark.parametrize("wall, sign", [("pec", -1), ("pmc", 1)])
def test_a_sheet_at_a_wall_meets_its_image(simulate, wall, sign):
    deck = (f"[grid]\nz = 0, 2\nresolution = 100\n[time]\nend = 10\n[boundary]\nz = {wall}, pml\n"
            f"[source.sheet]\ntype = dipole\nposition = 0.004\n{PULSE}" + probe("far", 1))
    record = fizeau.open(simulate(deck).folder)["far"].Ex
    t = record.t.values
    assert relative_error(record, -(pulse(t - 0.996) + sign * pulse(t - 1.004)) / 2) < 0.002


def test_a_volume_current_adds_up_its_sheets(simulate):
    deck = ("[grid]\nz = -2, 2\nresolution = 100\n[time]\nend = 10\n"
            f"[source.slab]\ntype = current\nz = -0.123, 0.2\nprofile = 1 + 3*z\n{PULSE}" + probe("far", 1))
    record = fizeau.open(simulate(deck).folder)["far"].Ex
    z = np.linspace(-0.123, 0.2, 400)
    exact = -np.trapz((1 + 3 * z) * pulse(record.t.values[:, None] - 1 + z), z) / 2
    assert relative_error(record, exact) < 0.002


def test_a_moving_sheet_shows_the_exact_doppler_shifts_and_no_other_tone(simulate):
    v = 0.3
    deck = ("[grid]\nz = -3, 12\nresolution = 40\n[time]\nend = 31\n[boundary]\npml_cells = 60\n"
            f"[source.sheet]\ntype = dipole\nvelocity = {v}\nwaveform = continuous\nfrequency = 1\n"
            + probe("behind", -1) + probe("ahead", 10))
    runs = [fizeau.open(simulate(deck, f"--grid.resolution={n}").folder) for n in (40, 80)]
    for name, factor in (("behind", 1 / (1 + v)), ("ahead", 1 / (1 - v))):
        errors = []
        for run in runs:
            record = run[name].Ex.sel(t=slice(19, 30))
            t = record.t.values

            def tone(t, frequency, a, b):
                return a * np.cos(2 * np.pi * frequency * t) + b * np.sin(2 * np.pi * frequency * t)

            fit = curve_fit(tone, t - t.mean(), record.values, (factor, 0.1, 0.1))[0]
            errors.append(abs(np.array([fit[0], 2 * np.hypot(*fit[1:])]) / factor - 1))
            assert shown("other tones", relative_error(record, tone(t - t.mean(), *fit))) < 3e-4
        assert all(shown(f"frequency and amplitude errors {name}", errors[1]) < [3e-4, 3e-3])
        assert all(np.log2(errors[0] / errors[1]) > 1.8)


def moving_dipole_field(point, t, start, velocity, direction, moment):
    """E of a point dipole in uniform motion, from its Lienard-Wiechert potentials."""
    h = 1e-3

    def potential(strength):
        def at(r, t):
            offset = r - start - np.outer(t, velocity)
            ahead, slow = offset @ velocity, 1 - velocity @ velocity
            distance = np.sqrt(ahead ** 2 + slow * (offset ** 2).sum(axis=1))
            return strength(t - (ahead + distance) / slow) / (4 * np.pi * distance)
        return at

    def slope(f, along):
        return lambda r, t: (f(r + h * along, t) - f(r - h * along, t)) / (2 * h)

    def rate(f):
        return lambda r, t: (f(r, t + h) - f(r, t - h)) / (2 * h)

    current = potential(lambda t: (moment(t + h) - moment(t - h)) / (2 * h))
    minus_phi = slope(potential(moment), direction)
    return [slope(minus_phi, axis)(point, t) + (velocity @ axis) * rate(minus_phi)(point, t)
            - (direction @ axis) * rate(current)(point, t) for axis in np.eye(3)]


@pytest.mark.parametrize("kind", "EH")
def test_a_moving_dipole_in_3d(simulate, kind):
    deck = f"""
        [grid]
        x = -1.25, 1.75
        y = -1.25, 1.25
        z = -2.25, 2.25
        resolution = 16
        courant = 0.25
        [boundary]
        pml_cells = 6
        [solver]
        order = 4
        [time]
        end = 7.5
        [source.dipole]
        type = dipole
        component = {kind}
        direction = 0.6, 0.48, 0.64
        position = 0, -0.3, -0.9
        velocity = 0, 0.1, 0.3
        waveform = exp(-(t - 3)^2/0.81)*(pi*cos(pi*t) - 2*(t - 3)/0.81*sin(pi*t))
        [output.side]
        type = probe
        position = 1.1, 0.2, 0.3
    """
    side = fizeau.open(simulate(deck).folder)["side"]
    found = [side[kind + axis] for axis in "xyz"]
    exact = moving_dipole_field(np.array([1.1, 0.2, 0.3]), found[0].t.values, np.array([0, -0.3, -0.9]),
                                np.array([0, 0.1, 0.3]), np.array([0.6, 0.48, 0.64]),
                                lambda t: np.exp(-(t - 3) ** 2 / 0.81) * np.sin(np.pi * t))
    assert shown("error", relative_error(found, np.array(exact))) < 0.01
