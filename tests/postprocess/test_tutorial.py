"""The tutorial's commands, word for word, from an installed copy; and its numbers against exact ones."""

import os
import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
import xarray as xr

import fizeau
from fizeau import exact


@pytest.fixture(scope="module")
def session(root, tmp_path_factory):
    """The folder in which the tutorial was followed, and all that it printed."""
    prefix, folder = tmp_path_factory.mktemp("prefix"), tmp_path_factory.mktemp("tutorial")
    build = Path(os.environ["FIZEAU"]).parent.parent
    subprocess.run(["cmake", "--install", build, "--prefix", prefix], check=True, capture_output=True)
    environment = {name: value for name, value in os.environ.items() if name != "FIZEAU"}
    environment["PATH"] = os.pathsep.join([f"{prefix}/bin", os.path.dirname(sys.executable),
                                           os.environ["PATH"]])
    environment["PYTHONPATH"] = str(next(prefix.rglob("fizeau/__main__.py")).parent.parent)
    blocks = re.findall(r"^```sh\n(.*?)^```", (root / "docs/tutorial.md").read_text(), re.M | re.S)
    done = subprocess.run(["bash", "-ec", "".join(blocks)], cwd=folder, env=environment, text=True,
                          capture_output=True, timeout=900)
    assert done.returncode == 0, done.stdout + done.stderr
    return folder, done


def table(session, name):
    return np.genfromtxt(session[0] / name, delimiter=",", names=True, skip_header=1)


def test_it_warns_of_nothing_and_makes_its_pictures(session):
    folder, done = session
    assert done.stderr == ""
    pictures = re.findall(r"^\S+\.(?:png|gif)$", done.stdout, re.M)
    assert len(pictures) == 10
    assert all((folder / picture).stat().st_size > 5000 for picture in pictures)


def test_the_reflectance_lies_within_its_error_bars_of_airys_formula(session):
    found = table(session, "reflection.csv")
    v, n, thickness, r = 0.1, 2, 0.5, -1 / 3
    round_trip = np.exp(2j * np.pi * found["frequency"] * (1 - v) * thickness * 2 * n / (1 - (n * v) ** 2))
    miss = abs(found["reflected"] - abs(r * (1 - round_trip) / (1 - r**2 * round_trip)) ** 2)
    assert len(miss) > 90
    assert np.mean(miss <= found["reflected_error"]) > 0.95
    assert miss.max() < found["reflected_error"].max() < 3 * miss.max() < 0.02


def exact_sidebands(swing):
    layers = exact.Layers([exact.VACUUM, exact.Medium(4)], [lambda t: swing * np.sin(0.2 * np.pi * t)],
                          lambda z: np.cos(2 * np.pi * z), 30, samples=100000)
    t = np.linspace(10, 30, 1000)
    echo = layers.field(-1, t) - np.cos(2 * np.pi * (1 + t))
    return fizeau.sidebands(xr.DataArray(echo, {"t": t}, "t"), 1, 0.1).amplitude


def test_the_sidebands_lie_within_their_error_bars(session):
    found = table(session, "sidebands.csv")
    assert np.all(abs(found["amplitude"] - exact_sidebands(0.05).values) <= found["amplitude_error"] + 1e-6)
    assert found["amplitude_error"].max() < 1e-3


def test_the_sweep_lies_within_its_error_bars(session):
    rows = np.array(re.findall(r"swing (\S+): (\S+) \+- (\S+)", session[1].stdout), dtype=float)
    assert len(rows) == 2
    for swing, value, error in rows:
        assert abs(value - exact_sidebands(swing).sel(order=1)) <= error + 1e-5 < 0.02 * value


@pytest.mark.parametrize("k, omega", [(0.2, 0.1997745), (-0.2, 0.1993567)])
def test_the_bands_lie_within_their_error_bars_of_cassedy_and_oliners(session, k, omega):
    found = table(session, "bands.csv")
    rows = found[np.isclose(found["k"], 2 * np.pi * k)]
    strongest = rows[np.argmax(rows["amplitude"])]
    assert abs(strongest["omega"] - 2 * np.pi * omega) <= strongest["omega_error"] + 4e-7 < 1e-4
