"""Divergence, real gain, decay, and memory over many steps."""

import json
import re

import numpy as np
import pytest
from runs import LINE, assert_same_results, checkpoints, datasets, record

# Modulation at twice the wave's frequency amplifies it at the rate omega * depth / 4.
TIME_CRYSTAL = """
[grid]
z = 0, 1
resolution = 40
courant = 0.5
background = pumped
[time]
end = 100
[boundary]
z = periodic
[material.pumped]
epsilon = 1/(1 + 0.2*sin(4*pi*t))
[initial]
Ex = cos(2*pi*z)
[output.spot]
type = probe
position = 0
components = Dx
"""

SHAKEN_SLAB = """
[material.glass]
epsilon = 3
[object.slab]
shape = slab
surface = 0.2 + 0.1*sin(0.1*t)
thickness = 0.4
material = glass
"""

RINGING = """
[grid]
z = -3, 3
resolution = 20
[time]
end = 2000
decay = 1e-4
[material.glass]
epsilon = 16
[object.slab]
shape = slab
surface = 0
thickness = 1
material = glass
[source.late]
type = dipole
position = -1
frequency = 0.5
delay = 40
[output.final]
type = fields
[output.spot]
type = probe
position = 0.3
"""


def test_a_time_crystal_may_grow_by_many_orders(simulate):
    done = simulate(TIME_CRYSTAL)
    field = np.abs(datasets(done.folder / "spot.h5")["Dx"])
    rate = np.log(field[-80:].max() / field[-4080:-4000].max()) / 50
    assert field.max() > 1e12 and rate == pytest.approx(2 * np.pi * 0.2 / 4, rel=0.01)
    assert done.stderr.count("real gain") == 1


def test_gain_beyond_the_precision_fails_and_keeps_a_sound_checkpoint(simulate):
    done = simulate(TIME_CRYSTAL, "--time.end=400", "--solver.precision=single",
                    "--checkpoint.every_steps=5000", expect=1)
    assert "not finite" in done.stderr and "pumped" in done.stderr
    assert record(done.folder)["state"] == "failed"
    assert all(np.isfinite(values).all() for values in datasets(checkpoints(done.folder)[-1]).values())


@pytest.mark.parametrize("ranks, end, step", [(1, 3, 241), (2, 30, 256)])
def test_growth_at_the_grid_scale_is_reported_while_it_is_still_finite(simulate, ranks, end, step):
    # The pump is tuned to what the grid makes of a wave with 40/15 cells a wavelength.
    omega = 160 * np.arcsin(0.5 * np.sin(np.pi * 15 / 40))
    done = simulate(TIME_CRYSTAL, f"--material.pumped.epsilon=1/(1 + 0.3*sin({2 * omega}*t))",
                    "--initial.Ex=cos(30*pi*z)", f"--time.end={end}", ranks=ranks, expect=1)
    assert re.findall(r"diverged by step (\d+) \(t = \S+\): at z = ", done.stderr) == [str(step)]
    assert "cell to cell" in done.stderr and "pumped" in done.stderr
    assert datasets(done.folder / "spot.h5")["Dx"].size == step


def test_strong_sources_are_not_mistaken_for_divergence(simulate):
    done = simulate(LINE, "--time.end=20", "--initial.Ex=1e-20", "--initial.Hy=0", "--source.s.type=dipole",
                    "--source.s.position=0", "--source.s.waveform=1e15*exp(-(t - 12.7)^2*400)")
    assert np.abs(datasets(done.folder / "spot.h5")["Ex"]).max() > 1e14


def test_decay_ends_a_run_at_one_step_on_any_ranks_and_across_restarts(simulate):
    whole = simulate(RINGING)
    field = np.abs(datasets(whole.folder / "spot.h5")["Ex"])
    assert "decayed" in whole.stdout and record(whole.folder)["step"] == field.size
    # The field in the slab falls by 0.6 at each reflection, that is in every 4 units of time.
    assert 1e-5 < field[-200:].max() / field.max() < 1e-3

    first_part = simulate(RINGING, "--restart", "--time.end=55", folder="out")
    (first_part.folder / "final/final_00002200.h5").unlink()
    assert "resuming" in simulate(RINGING, "--restart", ranks=3, folder="out").stdout
    assert_same_results(simulate.directory / "out", whole.folder)
    assert "already" in simulate(RINGING, "--restart", "--time.end=3000", folder="out").stdout
    simulate(RINGING, "--restart", "--time.decay=1e-5", folder="out")
    assert record(simulate.directory / "out")["step"] > field.size


@pytest.mark.parametrize("objects", ["", pytest.param(SHAKEN_SLAB, marks=pytest.mark.slow)],
                         ids=["grating", "grating and moving slab"])
def test_memory_does_not_grow_with_the_steps(simulate, objects):
    deck = TIME_CRYSTAL.replace("1/(1 + 0.2*sin(4*pi*t))", "2 + 0.1*sin(2*pi*z - 0.3*t)") + objects

    def peak(steps):
        folder = simulate(deck, f"--time.end={steps / 80}").folder
        return json.loads((folder / "timings.json").read_text())["peak_memory_bytes"]["max"]

    assert peak(10**5) < peak(10**3) + 1e6
