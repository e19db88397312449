"""Decks and comparisons that the whole-program tests share."""

import json
import time

import h5py
import numpy as np

LINE = """
[grid]
z = -4, 4
resolution = 20
courant = 0.5
[time]
end = 2
[initial]
Ex = exp(-4*z^2)
Hy = exp(-4*z^2)
[output.final]
type = fields
[output.spot]
type = probe
position = 1
"""

# A curved, accelerating front that crosses the absorbing layers, with one monitor of each kind.
FRONT = """
[grid]
y = -3, 3
z = -4, 4
resolution = 12
courant = 0.4
[time]
end = 5
[material.glass]
epsilon = 3
[object.front]
shape = halfspace
surface = 1 + 0.1*y^2 - 0.05*y - 1.5*(1 - cos(0.2*t))
material = glass
[source.pulse]
type = packet
center = 0.2, -1
angle = 20
frequency = 0.7
length = 0.8
width = 1
[source.lamp]
type = dipole
position = 0.5*sin(0.3*t), -2
frequency = 0.6
waveform = continuous
[output.movie]
type = fields
every_steps = 50
[output.spot]
type = probe
position = 0.03, 0.02
[output.line]
type = spacetime
every_steps = 3
[output.energy]
type = energy
every_steps = 5
[output.mode]
type = fourier
z = 0.3
frequencies = 0.6, 0.7
[output.flux]
type = flux
z = -1.5
frequencies = 0.6, 0.7
"""

# A dispersive sphere that moves through a modulated medium.
SPHERE = """
[grid]
x = -1.1, 1.1
y = -1.1, 1.2
z = -2.8, 2.8
resolution = 10
courant = 0.4
background = grating
[time]
end = 0.48
[boundary]
x = periodic
pml_cells = 4
[material.grating]
epsilon = 1.5 + 0.2*cos(2*z - 1.3*t)
[material.metal]
epsilon = 2
drude = 0.8, 0.1
lorentz = 0.5, 1.1, 0.05
[object.ball]
shape = sphere
radius = 0.4
velocity = 0.1, -0.15, 0.2
material = metal
[initial]
Ex = exp(-4*(x^2 + y^2 + (z + 0.5)^2))
Hy = exp(-4*((x - 0.1)^2 + y^2 + (z + 0.5)^2))
[output.movie]
type = fields
every_steps = 6
[output.spot]
type = probe
position = 0.03, 0.02, 0.01
"""

ENDLESS = "--time.end=1e6"


def record(folder):
    return json.loads((folder / "run.json").read_text())


def datasets(path):
    """Every dataset of an HDF5 file, by its path."""
    found = {}
    with h5py.File(path) as file:
        file.visititems(lambda name, item: found.update({name: item[()]} if hasattr(item, "shape") else {}))
    return found


def results(folder):
    """The bits of everything that the monitors of a run wrote, by file and dataset."""
    found = {(path.name, ""): path.read_bytes() for path in folder.glob("*.xmf")}
    for path in folder.rglob("*.h5"):
        if path.parent.name != "checkpoint":
            for name, values in datasets(path).items():
                assert np.isfinite(values).all(), f"{path}: {name}"
                found[path.name, name] = values.shape, values.dtype.str, values.tobytes()
    return found


def assert_same_results(folder, reference):
    ours, theirs = results(folder), results(reference)
    assert sorted(ours) == sorted(theirs)
    assert [key for key in ours if ours[key] != theirs[key]] == []
    spot = datasets(reference / "spot.h5")
    assert any(np.abs(spot[name]).max() > 1e-3 for name in spot if name[0] in "EH"), "nothing to compare"


def snapshot(folder):
    """The contents of every file, to show that a refusal changed nothing."""
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def checkpoints(folder):
    return sorted(folder.glob("checkpoint/*.h5"))


def wait_until(condition, process, pause=0.005):
    deadline = time.monotonic() + 120
    while not condition():
        assert process.poll() is None, process.communicate()
        assert time.monotonic() < deadline, "the run never got there"
        time.sleep(pause)


def wait_for_line(process, start):
    for line in process.stdout:
        if line.startswith(start):
            return
    raise AssertionError(f"no line starts with {start!r}: {process.communicate()}")
