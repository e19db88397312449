"""Files of format 1 keep opening, and today's files keep their layout."""

import shutil
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

import h5py
import numpy as np
import pytest
from scipy import constants

import fizeau

HERE = Path(__file__).parent
RELEASED = HERE / "format_1"


@pytest.fixture(scope="module")
def fresh(simulate_once):
    return simulate_once(HERE / "every_monitor.ini").folder


@pytest.fixture(params=["released", "fresh"])
def run(request):
    return fizeau.open(RELEASED if request.param == "released" else request.getfixturevalue("fresh"))


def layout(path):
    """Each object in a file with its type and shape, and each attribute."""
    found = set()

    def note(name, item):
        found.add((name, getattr(item, "dtype", None), getattr(item, "shape", None)))
        found.update((name, key, np.asarray(value).dtype.kind) for key, value in item.attrs.items())

    with h5py.File(path) as file:
        note("/", file)
        file.visititems(note)
    return found


def test_nothing_of_format_1_is_dropped(fresh):
    files = sorted(RELEASED.rglob("*.h5"))
    assert len(files) == 9
    for path in files:
        assert layout(path) <= layout(fresh / path.relative_to(RELEASED)), path.name


@pytest.mark.parametrize("ranks", [1, 3])
def test_every_monitor_goes_on_from_a_checkpoint_of_format_1(simulate, ranks):
    """Never write format_1_unfinished/ anew: it stands for the folders that users have."""
    folder = shutil.copytree(HERE / "format_1_unfinished", simulate.directory / "out")
    deck = folder / "deck.ini"
    resumed = simulate(deck, "--restart", "--time.end=5", folder="out", ranks=ranks)
    assert "resuming at step 20" in resumed.stdout
    unbroken = simulate(deck, "--time.end=5").folder
    names = [path.name for path in unbroken.glob("*.h5")]
    assert len(names) == 6
    for name in names:
        with h5py.File(folder / name) as found, h5py.File(unbroken / name) as expected:
            for key in expected:
                values = expected[key][()]
                assert found[key][()] == pytest.approx(values, abs=1e-12 * np.abs(values).max()), (name, key)
    account = fizeau.open(folder)["energy"]
    assert min(abs(account.work[10]), account.outflow[10]) > 0.01 * account.energy[0]


def test_values_lie_at_their_coordinates(run):
    for epsilon in run["frames"].epsilon.sel(y=0), run["spacetime"].epsilon:
        assert epsilon.sel(z=0).values == pytest.approx(2 + 0.2 * np.cos(3 * epsilon.t.values))
        assert (epsilon.sel(z=1) == 1).all()
    probe = run["probe"]
    assert probe.position_y.values == pytest.approx(1.4 + 0.2 * np.sin(probe.Ex.t.values))
    assert probe.Hy.t.values - probe.Ex.t.values == pytest.approx(1 / 48)
    assert run["fourier"].Hy.z.values - run["fourier"].Ex.z.values == pytest.approx(1 / 24)
    far = run["farfield"]
    # The spectrum of the source's pulse, at its own frequency.
    assert far.incident.sel(frequency=0.5).item() == pytest.approx(np.pi * 1.5**2 / 4, rel=1e-4)
    assert far.intensity.values == pytest.approx(np.abs(far.E_x.values)**2)


@pytest.mark.parametrize("name, quantity, factor", [
    ("frames", "Bz", 1 / constants.c),
    ("probe", "Hy", 1 / (constants.mu_0 * constants.c)),
    ("fourier", "Ex", 1e-6 / constants.c),
    ("flux", "flux", constants.epsilon_0 * 1e-18 / constants.c),
    ("energy", "work", constants.epsilon_0 * 1e-12),
    ("farfield", "cross_section", 1e-6)])
def test_si_factors(run, name, quantity, factor):
    assert run[name][quantity].attrs["unitSI"] / factor == pytest.approx(1, rel=1e-8)


# In a process of its own, since these readers abort on a file that they do not understand.
PARAVIEW = """
import sys
from vtkmodules.vtkIOXdmf2 import vtkXdmfReader
from vtkmodules.vtkIOXdmf3 import vtkXdmf3Reader
for reader in vtkXdmfReader(), vtkXdmf3Reader():
    reader.SetFileName(sys.argv[1])
    reader.UpdateTimeStep(7)
    mesh = reader.GetOutputDataObject(0)
    while mesh.IsA("vtkMultiBlockDataSet"):
        mesh = mesh.GetBlock(0)
    print(mesh.GetPointData().GetArray("Ex").GetValue(mesh.FindPoint(0, -0.25, 0.5)))
"""


@pytest.mark.skipif(not find_spec("vtkmodules"), reason="ParaView's Python is not installed")
def test_paraview_reads_the_same_values(fresh):
    shown = subprocess.run([sys.executable, "-c", PARAVIEW, fresh / "frames.xmf"], check=True, text=True,
                           capture_output=True, timeout=120).stdout
    value = fizeau.open(fresh).frame("frames", t=7).Ex.sel(y=-0.25, z=0.5).item()
    assert value != 0 and [float(line) for line in shown.split()] == [value, value]
