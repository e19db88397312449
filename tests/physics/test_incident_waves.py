"""Plane waves, beams and packets against the exact waves that they stand for."""
import numpy as np
import pytest

import fizeau
from measures import relative_error, shown
from pulses import PULSE, probe, pulse, transform


def peaks(frames, inside):
    """The largest field of any component and frame, in the region and outside it."""
    within = beyond = 0.0
    for name in frames:
        field = abs(frames[name])
        within = max(within, float(field.where(inside(field, -1e-6), 0).max()))
        beyond = max(beyond, float(field.where(~inside(field, 1e-6), 0).max()))
    return within, beyond


def box_deck(dimensions, source, resolution=20, half=1.0, end=14):
    axes = "xyz"[3 - dimensions:]
    edge = half + 1
    return ("[grid]\n" + "".join(f"{axis} = {-edge}, {edge}\n" for axis in axes)
            + f"resolution = {resolution}\n[time]\nend = {end}\n[boundary]\npml_cells = 6\n"
            + "[output.frames]\ntype = fields\ninterval = 0.85\n"
            + f"[source.wave]\ntype = plane_wave\n{source}\n"
            + "".join(f"{axis} = {-half}, {half}\n" for axis in axes))


def box_leak(simulate, deck, *options, half=1.0, **how):
    def inside(field, slack):
        mask = abs(field.z) <= half + slack
        for axis in set(field.dims) & {"x", "y"}:
            mask = mask & (abs(field[axis]) <= half + slack)
        return mask

    within, beyond = peaks(fizeau.open(simulate(deck, *options, **how).folder)["frames"], inside)
    assert within > 0.6
    return shown("leak", beyond)


@pytest.mark.parametrize("angle, polarization, order", [
    (0, "s", 2), (20, "s", 2), (45, "s", 2), (20, "p", 2), (0, "p", 4), (20, "s", 4), (225, "p", 4)])
def test_an_empty_box_does_not_leak(simulate, angle, polarization, order):
    deck = box_deck(2, PULSE + f"angle = {angle}")
    assert box_leak(simulate, deck, f"--grid.polarization={polarization}", f"--solver.order={order}") < 1e-4


@pytest.mark.parametrize("order", [2, 4])
def test_an_empty_box_does_not_leak_in_3d(simulate, order):
    deck = box_deck(3, PULSE + "angle = 20\nazimuth = 35\npolarization = 30", 12, 0.5, 9)
    options = f"--solver.order={order}", "--output.frames.interval=1.5"
    assert box_leak(simulate, deck, *options, half=0.5) < 1e-3


@pytest.mark.parametrize("waveform", ["frequency = 1\nwaveform = continuous", "frequency = 0\nduration = 0.5",
                                      "waveform = exp(-(t - 16)^2/16)*sin(0.2*t^2)"])
def test_a_long_box_in_glass_does_not_leak_for_any_waveform(simulate, waveform):
    deck = box_deck(1, waveform, 40, 20, 100) + "[material.glass]\nepsilon = 2\nmu = 1.5\n"
    options = "--grid.background=glass", "--output.frames.interval=7.3"
    assert box_leak(simulate, deck, *options, half=20) < 1e-4


@pytest.mark.parametrize("order", [2, 4])
def test_faces_that_run_into_an_absorbing_layer_leak_little(simulate, order):
    deck = box_deck(2, PULSE).replace("z = -1.0, 1.0", "z = -1")
    run = fizeau.open(simulate(deck, "--boundary.pml_cells=10", f"--solver.order={order}").folder)
    frames = {name: field.sel(z=slice(None, 1.5)) for name, field in run["frames"].items()}
    within, beyond = peaks(frames, lambda field, slack: (abs(field.y) <= 1 + slack) & (field.z >= -1 - slack))
    assert within > 0.9 and shown("leak", beyond) < 3e-3


def test_a_plane_wave_converges_to_its_waveform(simulate):
    deck = box_deck(2, PULSE + "angle = 20\namplitude = 3\nreference = -1, -1") + probe("inside", "0.5, 0.5")
    errors = []
    for resolution in (20, 40):
        run = fizeau.open(simulate(deck, f"--grid.resolution={resolution}").folder)
        delay = 1.5 * (np.sin(np.radians(20)) + np.cos(np.radians(20)))
        record = run["inside"].Ex
        errors.append(relative_error(record, 3 * pulse(record.t.values - delay)))
    assert shown("errors", errors)[1] < 0.01 and np.log2(errors[0] / errors[1]) > 1.9


BLOCH = """
[constants]
k = 2*pi*sin(pi/6)
[grid]
y = 0, 0.5
z = -2, 3
resolution = 40
[time]
end = 40
[boundary]
y = periodic
bloch = k, 0
pml_cells = 30
[source.wave]
type = plane_wave
frequency = 1
angle = 30
z = -1
reference = 0, -1
[output.behind]
type = probe
position = 0.2, -1.15
[output.ahead]
type = probe
position = 0.2, 1
"""


@pytest.mark.parametrize("polarization, component, order", [("s", "Ex", 2), ("p", "Hx", 4)])
def test_a_plane_wave_between_bloch_walls(simulate, polarization, component, order):
    options = f"--grid.polarization={polarization}", f"--solver.order={order}"
    run = fizeau.open(simulate(BLOCH, *options).folder)
    frequencies = np.array([0.85, 1, 1.15])
    record = run["ahead"][component]
    incident = transform(record.copy(data=pulse(record.t.values, 2)), frequencies)
    exact = np.exp(1j * (0.2 * np.pi + 2 * np.sqrt((2 * np.pi * frequencies) ** 2 - np.pi ** 2)))
    found = transform(record, frequencies) / incident
    assert abs(found) == pytest.approx(1, abs=3e-3 if order == 4 else 3e-4)
    assert found == pytest.approx(exact, abs=0.015)
    assert shown("leak", abs(run["behind"][component]).max()) < 1e-4


def test_a_sheet_between_bloch_walls_radiates_one_order(simulate):
    deck = BLOCH.replace("plane_wave", "current").replace("angle = 30\n", "")
    deck = deck.replace("reference = 0, -1\n", "")
    record = fizeau.open(simulate(deck).folder)["ahead"].Ex
    found = transform(record, [1]) / transform(record.copy(data=pulse(record.t.values, 2)), [1])
    cosine = np.cos(np.pi / 6)
    exact = -np.cos(0.2 * np.pi) * np.exp(4j * np.pi * cosine) / (2 * cosine)
    assert found == pytest.approx(exact, abs=0.005)


def beam_field(y, z, angle, waist, frequency, polarization):
    """Ex or Hx of the plane waves whose E across the beam is exp(-(rho/waist)^2) at the origin."""
    k = 2 * np.pi * frequency
    across, along = y * np.cos(angle) - z * np.sin(angle), y * np.sin(angle) + z * np.cos(angle)
    turn = np.linspace(-np.pi / 2, np.pi / 2, 401)
    q, forward = k * np.sin(turn), k * np.cos(turn)
    waves = np.exp(-(q * waist / 2) ** 2 + 1j * (np.outer(across, q) + np.outer(along, forward)))
    weights = (forward if polarization == "s" else k) * (turn[1] - turn[0])
    return (waves * weights).sum(axis=1) * waist / (2 * np.sqrt(np.pi))


@pytest.mark.parametrize("angle, polarization", [(0, "s"), (25, "s"), (25, "p")])
def test_a_beam_goes_one_way_through_its_focus(simulate, angle, polarization):
    deck = f"""
        [grid]
        y = -7, 7
        z = -3, 2
        resolution = 20
        courant = 0.25
        polarization = {polarization}
        [solver]
        order = 4
        [time]
        end = 24
        [source.beam]
        type = beam
        frequency = 1
        duration = 1.5
        angle = {angle}
        z = -2
        focus = 0, 0
        waist = 1.2
        [output.behind]
        type = spacetime
        axis = y
        z = -2.25
        every_steps = 8
        [output.ahead]
        type = spacetime
        axis = y
        z = 1
        every_steps = 8
        [output.power]
        type = flux
        z = 0
        frequencies = 0.8, 1, 1.2
        incident = beam
    """
    run = fizeau.open(simulate(deck).folder)
    name = "Ex" if polarization == "s" else "Hx"
    record = run["ahead"][name].sel(y=slice(-5, 5))
    assert shown("leak", abs(run["behind"][name]).max()) < 1e-3
    assert shown("power error", abs(run["power"].normalized.values - 1).max()) < 2e-3
    for frequency in (0.8, 1, 1.2):
        found = transform(record.transpose("t", "y"), [frequency])[0]
        found /= abs(transform(record[:, 0].copy(data=pulse(record.t.values, 1.5)), [frequency]))
        exact = beam_field(record.y.values, 1, np.radians(angle), 1.2, frequency, polarization)
        found *= np.exp(1j * np.angle(np.vdot(found, exact)))
        assert shown("error", relative_error(found, exact)) < 0.01


def test_a_beam_in_3d_has_its_waist_and_power(simulate):
    deck = """
        [grid]
        x = -1.6, 1.4
        y = -3.6, 3.6
        z = -3.6, 3.6
        resolution = 10
        courant = 0.4
        [boundary]
        pml_cells = 6
        [solver]
        order = 4
        [time]
        end = 13
        [source.beam]
        type = beam
        frequency = 1
        duration = 1.5
        direction = -1, 0, 0
        polarization = 0, 1, 0
        x = 0.4
        focus = -0.5, 0.05, 0
        waist = 1
        [output.power]
        type = flux
        x = -0.5
        frequencies = 1
        incident = beam
        [output.focus]
        type = probe
        position = -0.5, 0.05, 0
        [output.edge]
        type = probe
        position = -0.5, 0.05, 1
        [output.behind]
        type = probe
        position = 0.7, 0.05, 0
    """
    run = fizeau.open(simulate(deck).folder)
    incident = abs(transform(run["focus"].Ey.copy(data=pulse(run["focus"].Ey.t.values, 1.5)), [1]))
    assert abs(transform(run["focus"].Ey, [1])) / incident == pytest.approx(1, abs=2e-3)
    assert abs(transform(run["edge"].Ey, [1])) / incident == pytest.approx(np.exp(-1), abs=2e-3)
    assert shown("power error", abs(run["power"].normalized.values + 1)) < 5e-3
    assert shown("leak", abs(run["behind"].Ey).max()) < 1e-3


def test_a_packet_goes_one_way_and_leaves_nothing(simulate):
    deck = """
        [grid]
        y = -6, 6
        z = -4, 7
        resolution = 20
        polarization = p
        [time]
        end = 7
        [source.pulse]
        type = packet
        frequency = 1
        angle = 20
        center = 0, 0
        length = 1
        width = 1.5
        [output.frames]
        type = fields
    """
    frames = fizeau.open(simulate(deck).folder)["frames"]
    behind = max(float(abs(field.sel(z=slice(None, 1), y=slice(-3, 2))).max()) for field in frames.values())
    assert abs(frames["Hx"].sel(z=slice(5, 6.4))).max() > 0.5 and behind < 3e-3


def test_sources_give_the_same_bits_on_any_ranks(simulate):
    deck = (box_deck(2, PULSE + "angle = 20", end=6)
            + f"[source.beam]\ntype = beam\n{PULSE}angle = 80\ny = -1.2\nfocus = 0, 0\nwaist = 1\n"
            + f"[source.dipole]\ntype = dipole\n{PULSE}component = Hy\nposition = sin(t/3), t/4 - 1\n")
    one, three = (fizeau.open(simulate(deck, ranks=ranks).folder)["frames"] for ranks in (1, 3))
    assert abs(one.Ex).max() > 1
    for name in one:
        assert np.array_equal(one[name], three[name])
