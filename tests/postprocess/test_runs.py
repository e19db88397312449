"""Running decks from Python, and reading what they wrote."""

import json
import shutil
import subprocess
import sys
from pathlib import Path

import h5py
import numpy as np
import pytest
import xarray as xr

import fizeau
from fizeau._scene import sample
from fizeau._study import estimate

DECKS = Path(__file__).parent / "decks"


@pytest.fixture(scope="module")
def line(tmp_path_factory):
    return fizeau.run(DECKS / "line.ini", tmp_path_factory.mktemp("line") / "run")


def incident(z, t):
    s = t - (z + 3) - 4
    return np.exp(-s**2) * np.cos(2 * np.pi * s)


def test_importing_the_package_loads_no_large_library():
    loaded = subprocess.check_output([sys.executable, "-c", "import fizeau, sys; print(*sys.modules)"],
                                     text=True)
    assert not {"numpy", "h5py", "xarray", "matplotlib"} & set(loaded.split())


@pytest.mark.parametrize("component", ["Ex", "Hy"])
def test_each_component_carries_its_own_places_and_times(line, component):
    # Half a cell or half a step would be an error of 4% or more.
    probe = line["ahead"][component].sel(t=slice(0, 7))
    assert abs(probe - incident(-2, probe.t)).max() < 0.012
    for record in (line.frame("frames", 5)[component], line["line"][component].sel(t=5, method="nearest")):
        record = record.sel(z=slice(-2.9, -1))
        assert abs(record - incident(record.z, record.t)).max() < 0.012


def test_frames_stack_over_time(line):
    assert line.state == "finished"
    assert line.times("frames") == pytest.approx([5, 8, 12])
    assert line["frames"].Ex.dims == ("t", "z")
    xr.testing.assert_equal(line["frames"].Ex[-1], line.frame("frames").Ex)


def test_overrides_and_ranks_reach_the_solver(tmp_path):
    overrides = {"constants.v": 0, "grid.z": (-5, 3), "output.back.frequencies": np.array([0.9, 1.1])}
    run = fizeau.run(DECKS / "line.ini", tmp_path / "a run", overrides | {"time.end": 18}, ranks=2)
    assert json.loads((run.folder / "timings.json").read_text())["ranks"] == 2
    assert run.frame("frames").Ex.z[0] == -5
    assert run["back"].normalized.sel(frequency=[0.9, 1.1]).values == pytest.approx(-0.04, rel=0.05)


def test_a_refusal_carries_the_solvers_message_and_keeps_an_earlier_run(line, tmp_path):
    with pytest.raises(fizeau.FizeauError, match="resolution") as refusal:
        fizeau.run(DECKS / "line.ini", tmp_path / "run", {"grid.resolutoin": 10})
    assert refusal.value.status == 2
    with pytest.raises(fizeau.FizeauError, match="overwrite"):
        fizeau.run(DECKS / "line.ini", line.folder)
    assert fizeau.open(line.folder).state == "finished"


def test_the_solvers_warnings_become_pythons(tmp_path):
    with pytest.warns(UserWarning, match="cells"):
        fizeau.run(DECKS / "line.ini", tmp_path / "run", {"grid.resolution": 5, "boundary.pml_cells": 4})


def test_a_growing_file_is_cut_to_its_rows_and_a_newer_one_is_refused(line, tmp_path):
    folder = shutil.copytree(line.folder, tmp_path / "copy")
    with h5py.File(folder / "ahead.h5", "r+") as file:
        file["rows"][()] = 17
    assert fizeau.open(folder)["ahead"].Hy.sizes == {"t": 17}
    with h5py.File(folder / "ahead.h5", "r+") as file:
        file.attrs["format_version"] = 2
    with pytest.raises(fizeau.FizeauError, match="format version 2"):
        fizeau.open(folder)["ahead"]
    (folder / "box.h5").write_bytes(b"damaged")
    with pytest.raises(fizeau.FizeauError, match="Cannot read"):
        fizeau.open(folder)["box"]


def test_wrong_names_get_the_nearest_right_one(line):
    for ask, nearest in [(lambda: line["frame"], "frames"),
                         (lambda: line["back"]["normalised"], "normalized"),
                         (lambda: fizeau.example("paper/wege"), "paper/wedge")]:
        with pytest.raises(fizeau.FizeauError, match=f"Did you mean '{nearest}'"):
            ask()


def test_the_solver_samples_the_geometry_where_and_when_it_is_asked():
    lattice = {"y": np.linspace(-1, 1, 31), "z": np.linspace(-1, 2, 41), "t": np.linspace(0, 7, 3)}
    (found,) = sample(DECKS / "plane.ini", {"object.rod.radius": 0.61}, "epsilon", [lattice])
    assert (found == 1 + (np.hypot(found.y - 0.25, found.z + 0.4 - 0.1 * found.t) < 0.61)).all()


@pytest.mark.parametrize("request_", ["colour:" + "0,0,1," * 3 + "0,0,1", "epsilon:0,1,2", "epsilon",
                                      "epsilon:" + "0,0,1," * 3 + "0,0,0",
                                      "epsilon:" + "0,1,999," * 3 + "0,0,1"])
def test_a_bad_request_for_samples_is_refused(simulate, request_):
    assert "--sample" in simulate(DECKS / "line.ini", "--describe", f"--sample={request_}", expect=2).stderr


@pytest.mark.parametrize("order, resolutions", [(1, [10, 20, 40]), (2, [10, 15, 35]), (4, [10, 20, 40])])
def test_an_estimate_finds_the_order_and_bounds_the_error_on_unlike_grids(order, resolutions):
    grids = [xr.DataArray(z, {"z": z}, "z") for z in (np.linspace(0, 1, 4 * n + 1) for n in resolutions)]
    found = estimate(resolutions,
                     [np.sin(z) + (1 + z) * (3 / n) ** order for z, n in zip(grids, resolutions)])
    assert found.order == pytest.approx(order, abs=0.01)
    margin = found.error / abs(found.value - np.sin(found.z))
    assert margin.min() > 1.2 and (order > 2 or margin.max() < 1.3)


def test_a_point_that_converges_more_slowly_than_the_rest_keeps_a_true_error():
    points = [xr.DataArray([100 / n**2, 0.01 / n**1.2], {"z": [0, 1]}, "z") for n in (10, 20, 40)]
    found = estimate([10, 20, 40], points)
    assert (found.error / found.value).values == pytest.approx(1.25, rel=0.01)


def test_values_that_do_not_converge_get_a_wide_error():
    found = estimate([10, 20, 40], [xr.DataArray(value) for value in (1.0, 1.1, 1.3)])
    assert found.order < 0 and found.error > 0.3
