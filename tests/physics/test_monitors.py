"""Monitors on the real solver, against exact solutions."""

from pathlib import Path

import h5py
import numpy as np
import pytest

import fizeau
from fizeau import exact

SLAB = """
    [grid]
    z = -2, 2
    resolution = 160
    [time]
    end = 30
    [boundary]
    pml_cells = 20
    [material.glass]
    epsilon = 4
    [material.substrate]
    epsilon = 2
    [object.substrate]
    shape = halfspace
    surface = 0.1
    material = substrate
    [object.slab]
    shape = slab
    surface = -0.1
    thickness = 0.4
    material = glass
    [source.in]
    type = plane_wave
    z = -0.8
    frequency = 1
    duration = 1
    [output.reflected]
    type = flux
    z = -0.95
    frequencies = linspace(0.7, 1.3, 13)
    incident = in
    [output.transmitted]
    type = flux
    z = 0.8
    frequencies = linspace(0.7, 1.3, 13)
    incident = in
"""


def slab_errors(simulate, *options):
    """The largest errors of R and T, and of their sum."""
    run = fizeau.open(simulate(SLAB, *options).folder)
    reflected, transmitted = -run["reflected"].normalized, run["transmitted"].normalized
    film = exact.film_response(reflected.frequency.values, [1, 4, 2], [0.4])
    return (np.abs(reflected.values / film.reflectance - 1).max(),
            np.abs(transmitted.values / film.transmittance - 1).max(),
            np.abs(reflected.values + transmitted.values - 1).max())


def test_a_slab_reflects_and_transmits_as_the_transfer_matrix_says(simulate):
    coarse, fine = (slab_errors(simulate, f"--grid.resolution={n}") for n in (160, 320))
    assert max(fine[:2]) < 5e-3 and fine[2] < 1e-3
    assert np.log2(coarse[0] / fine[0]) > 1.8


@pytest.mark.parametrize("order", [2, 4])
def test_power_is_conserved_on_a_coarse_grid(simulate, order):
    error = slab_errors(simulate, "--grid.resolution=20", f"--solver.order={order}")[2]
    assert error < 1e-3


@pytest.mark.parametrize("polarization", ["s", "p"])
def test_an_oblique_wave_between_bloch_walls_is_normalised(simulate, polarization):
    run = fizeau.open(simulate(SLAB, "--grid.y=0, 0.05", "--grid.resolution=80", "--boundary.y=periodic",
                               "--boundary.bloch=2*pi*sin(pi/9), 0", "--source.in.angle=20",
                               "--source.in.duration=2", f"--grid.polarization={polarization}").folder)
    reflected, transmitted = -run["reflected"].normalized, run["transmitted"].normalized
    film = [exact.film_response(f, [1, 4, 2], [0.4], np.arcsin(np.sin(np.pi / 9) / f), polarization)
            for f in transmitted.frequency.values]
    assert transmitted.values == pytest.approx([float(f.transmittance) for f in film], rel=5e-3)
    assert reflected.values + transmitted.values == pytest.approx(1, abs=1e-3)


def test_a_beam_carries_the_power_that_it_is_normalised_to(simulate):
    deck = """
        [grid]
        y = -4, 4
        z = -1.5, 1.5
        resolution = 12
        [time]
        end = 24
        [source.in]
        type = beam
        z = -0.4
        focus = 0, 0
        waist = 1.2
        angle = 10
        frequency = 1
        [output.passed]
        type = flux
        z = 0.4
        frequencies = 0.85, 1, 1.15
        incident = in
    """
    assert fizeau.open(simulate(deck).folder)["passed"].normalized.values == pytest.approx(1, abs=2e-3)


FRONT = """
    [constants]
    v = -0.3
    [grid]
    z = -7, 5
    resolution = 160
    [time]
    end = 16
    [material.glass]
    epsilon = 3
    [object.front]
    shape = halfspace
    surface = 0
    velocity = v
    material = glass
    [initial]
    Ex = exp(-(z + 3)^2/0.64)*cos(2*pi*z)
    Hy = exp(-(z + 3)^2/0.64)*cos(2*pi*z)
    [output.energy]
    type = energy
    z = -6, 4
    every_steps = 16
    [output.rider]
    type = probe
    object = front
    position = -0.5
"""


def incident_pulse(z):
    return np.exp(-(z + 3)**2 / 0.64) * np.cos(2 * np.pi * z)


@pytest.mark.parametrize("speed", [-0.3, 0.2])
def test_a_moving_interface_does_the_exact_work(simulate, speed):
    account = fizeau.open(simulate(FRONT, f"--constants.v={speed}").folder)["energy"]
    energy, work, outflow = account.energy.values, account.work.values, account.outflow.values
    waves = exact.scatter(exact.VACUUM, exact.Medium(3), speed)
    # A pulse's energy is its intensity times its duration.
    gain = (waves.reflected.amplitude**2 / waves.reflected.frequency
            + np.sqrt(3) * waves.transmitted.amplitude**2 / waves.transmitted.frequency - 1).real
    assert energy[0] == pytest.approx(0.4 * np.sqrt(np.pi / 2), rel=2e-3)
    assert work[-1] == pytest.approx(gain * energy[0], rel=1e-2)
    assert outflow[-1] > 0.01 * energy[0]
    assert np.abs(energy - energy[0] - work + outflow).max() < 1e-2 * abs(work[-1])


def test_the_energy_account_closes_to_rounding_in_a_modulated_medium(simulate):
    deck = """
        [grid]
        x = 0, 1
        y = -1, 1
        z = -1, 1
        resolution = 10
        background = crystal
        [time]
        end = 2
        [boundary]
        x = periodic
        y = pmc, pec
        z = pec
        [material.crystal]
        epsilon = 2 + 0.5*cos(5*t - 3*z)
        mu = 1.5 + 0.2*sin(7*t + y)
        [initial]
        Ex = exp(-4*(y + 0.5)^2 - 9*z^2)*(2 + sin(2*pi*x))
        Hx = exp(-9*y^2 - 4*z^2)*cos(2*pi*x)
        [output.energy]
        type = energy
        y = -1, 0.4
        z = -0.3, 1
    """
    account = fizeau.open(simulate(deck).folder)["energy"]
    energy, work, outflow = account.energy.values, account.work.values, account.outflow.values
    assert np.abs(work).max() > 0.05 * energy[0] and outflow[-1] > 0.05 * energy[0]
    assert np.abs(energy - energy[0] - work + outflow).max() < 1e-13 * energy[0]


def test_a_probe_rides_ahead_of_a_moving_interface(simulate):
    layers = exact.Layers([exact.VACUUM, exact.Medium(3)], [lambda t: -0.3 * t], incident_pulse, 6)

    def error(resolution):
        folder = simulate(FRONT, f"--grid.resolution={resolution}", "--time.end=5").folder
        rider = fizeau.open(folder)["rider"]
        assert rider.position_z.values == pytest.approx(-0.5 - 0.3 * rider.position_z.t.values)
        return max(np.abs(read.values - layers.field(-0.5 - 0.3 * read.t.values, read.t.values, name)).max()
                   for name, read in (("E", rider.Ex), ("H", rider.Hy)))

    coarse, fine = error(60), error(120)
    assert fine < 1e-2 and np.log2(coarse / fine) > 1.7


CYLINDER = """
    [grid]
    y = -1, 1
    z = -1, 1
    resolution = 40
    [time]
    end = 20
    [material.glass]
    epsilon = 2.25
    [object.scatterer]
    shape = disc
    radius = 0.3
    material = glass
    [source.in]
    type = plane_wave
    y = -0.4, 0.4
    z = -0.4, 0.4
    frequency = 1
    duration = 1
    [output.far]
    type = farfield
    y = -0.5, 0.5
    z = -0.5, 0.5
    frequencies = 0.8, 1
    every_steps = 4
    angles = 36
    incident = in
    [output.scattered]
    type = flux
    y = -0.5, 0.5
    z = -0.5, 0.5
    frequencies = 0.8, 1
    every_steps = 4
    incident = in
"""


@pytest.mark.parametrize("polarization", ["s", "p"])
def test_a_cylinder_scatters_as_the_mie_series_says(simulate, polarization):
    def errors(resolution):
        run = fizeau.open(simulate(CYLINDER, f"--grid.resolution={resolution}", "--source.in.angle=30",
                                   f"--grid.polarization={polarization}").folder)
        pattern = run["far"].differential_cross_section
        mie = np.array([exact.cylinder_pattern(f, 0.3, 2.25, pattern.theta.values - np.pi / 6, polarization)
                        for f in pattern.frequency.values])
        width = 2 * np.pi * mie.mean(axis=1)
        return np.array([np.abs(pattern.values / mie - 1).max(),
                         np.abs(run["far"].cross_section.values / width - 1).max(),
                         np.abs(run["scattered"].normalized.values / width - 1).max()])

    coarse, fine = errors(40), errors(80)
    assert fine.max() < 0.02
    assert np.log2(coarse / fine).min() > 1.7


def test_a_sphere_scatters_as_the_mie_series_says(simulate):
    boxes = ["--source.in.x=-0.4,0.4", "--output.far.x=-0.5,0.5", "--output.scattered.x=-0.5,0.5"]
    run = fizeau.open(simulate(CYLINDER, "--grid.x=-1,1", "--grid.resolution=20", "--boundary.pml_cells=7",
                               "--object.scatterer.shape=sphere", "--time.end=12",
                               "--solver.order=4", "--grid.courant=0.25", *boxes).folder)
    far = run["far"]
    pattern = far.differential_cross_section.sel(frequency=0.8)
    mie = exact.sphere_pattern(0.8, 0.3, 2.25, pattern.theta.values[:, None], pattern.phi.values)
    assert np.abs(pattern.values - mie).max() < 0.02 * mie.max()
    assert far.cross_section.values == pytest.approx(run["scattered"].normalized.values, rel=0.02)


EVERY_MONITOR = Path(__file__).parents[1] / "output/every_monitor.ini"


def recorded(folder):
    """The bytes of every monitor's datasets and of the XDMF file."""
    found = {"frames.xmf": (folder / "frames.xmf").read_bytes()}
    for path in [*folder.glob("*.h5"), *folder.glob("frames/*")]:
        with h5py.File(path) as file:
            names = []
            file.visit(names.append)
            for name in filter(lambda name: isinstance(file[name], h5py.Dataset), names):
                values = file[name][...]
                assert np.isfinite(values).all(), (path, name)
                found[f"{path.name}:{name}"] = values.tobytes()
    return found


@pytest.mark.parametrize("order", [2, 4])
def test_no_monitor_depends_on_ranks_sweeps_or_restarts(simulate, order):
    method = f"--solver.order={order}"
    plain = recorded(simulate(EVERY_MONITOR, method, "--solver.steps_per_sweep=1").folder)
    simulate(EVERY_MONITOR, method, "--time.end=6.3", "--checkpoint.every_steps=100",
             "--solver.process_grid=2,2", ranks=4, folder="broken")
    broken = recorded(simulate(EVERY_MONITOR, method, "--restart", ranks=3, folder="broken").folder)
    assert len(plain) > 40 and plain.keys() == broken.keys()
    assert [name for name in plain if plain[name] != broken[name]] == []
