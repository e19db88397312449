"""That the benchmark works, and reckons rightly. Nothing here depends on how fast anything is."""

import json
import os
import subprocess
import sys

import fizeau
import numpy as np
import pytest
from scipy import ndimage

from fizeau.__main__ import main
from fizeau._timed import Job
from fizeau.benchmark import _accuracy, _everyday, _meep, _openems, _report, _rows

GROUPS = _rows.groups()
ROWS = {row.name: row for rows in GROUPS.values() for row in rows}


def benchmark(folder, *rows):
    assert main(["benchmark", "--quick", "-o", str(folder), *rows]) == 0
    return json.loads((folder / "benchmark.json").read_text())


def python_that_says(path, answer):
    """Stands in for another Python. It says whether it has Meep, and as Meep takes 4 steps in 2 seconds."""
    reply = json.dumps({"version": "9.9", "steps": 4, "seconds": 2})
    path.write_text(f'#!/bin/sh\n[ "$1" = -c ] && exec echo {answer}\n'
                    f"while read -r _; do echo 'reply {reply}'; done\n")
    path.chmod(0o755)
    return str(path)


@pytest.fixture
def meep_python():
    return _meep.find_python(os.environ.get("MEEP_PYTHON")) or pytest.skip("./bootstrap peers installs Meep")


def test_each_ratio_points_the_right_way():
    def run(case):
        problem = case.problem
        rate = {"Fizeau": 12, "Meep": 3, "openEMS": 2}[case.solver] * case.ranks
        rate /= {"moving": 1.25, "grating": 1.5, "energy": 1.75, "order 4": 2}.get(problem.variant, 1)
        return {"rate": rate / (7 if problem.name == "materials-300" else 1), "cells": problem.cells,
                "seconds": problem.cells, "memory": 4e8 if problem.name == "empty" else 5e8}

    values = {name: row.value(*map(run, row.cases)) for name, row in ROWS.items() if row.cases}
    expected = {"2d-double": 3.2, "3d-double-rest": 4, "3d-single-rest": 6, "motion-3d": 25, "grating": 1.5,
                "ranks-2d": 2, "memory-2d-double": 500, "tenfold-3d-time": 10, "disc": 4, "disc-order-4": 2,
                "ranks-crossing": 2, "energy": 1.75, "tenfold-materials": 7, "memory-sphere": 1.25}
    assert {name: values[name] for name in expected} == pytest.approx(expected)
    assert ROWS["memory-3d-double"].target == pytest.approx(1.5 * 6 * 8 * 192**3 / 1e6 + 100)


def test_a_row_is_judged_by_its_median():
    assert _report.judge(ROWS["2d-double"], [3, 4.1, 4.2])["met"] is True
    assert _report.judge(ROWS["2d-double"], [3, 3.9, 9])["met"] is False
    assert _report.judge(ROWS["motion-2d"], [16, 17, 2])["met"] is False
    assert _report.judge(ROWS["order"], [np.nan])["met"] is None


def test_the_headline_spans_the_everyday_rows_that_were_measured():
    medians = [("everyday", 3), ("everyday", 0.5), ("everyday", None), ("everyday", 1.25), ("front", 9)]
    line = _report.headline({"rows": [{"group": group, "median": median} for group, median in medians],
                             "cases": [{"solver": "Meep", "settings": {"version": "1.34.0"}}]})
    assert all(part in line for part in ("On 3 ", "0.50 to 3.00", "Meep 1.34.0", "median is 1.25"))


def test_rows_are_chosen_by_group_name_or_pattern():
    chosen = _rows.select(GROUPS, ["monitors", "guide-?", "grating"])
    assert {group: [row.name for row in rows] for group, rows in chosen.items()} == {
        "everyday": ["guide-y", "guide-z"], "front": ["grating"], "monitors": ["energy", "energy-every-step"]}
    assert _rows.select(GROUPS, []) == GROUPS


def test_the_solver_takes_every_deck_with_the_cells_that_meep_is_given(tmp_path):
    for problem in {case.problem for row in ROWS.values() for case in row.cases}:
        assert Job(problem.write(tmp_path)).plan()["cells"] == problem.cells, problem.name


def test_the_time_to_an_error_follows_the_power_law():
    rungs = [{"error": 16 / n**2, "seconds": [1e-6 * n**3]} for n in (10, 28, 56)]
    assert _accuracy.time_to(0.01, rungs, 0) == pytest.approx(1e-6 * 40**3)
    assert _accuracy.time_to(0.001, rungs, 0) == np.inf


def test_a_missing_peer_leaves_its_row_unmeasured(tmp_path, monkeypatch, capsys):
    monkeypatch.delenv("MEEP_PYTHON", raising=False)
    monkeypatch.setattr(sys, "executable", python_that_says(tmp_path / "python", False))
    rows = benchmark(tmp_path, "slab", "2d-double", "grating", "ranks-2d")["rows"]
    assert [row["median"] is None for row in rows] == [True, True, False, False]
    assert "Meep is not installed" in capsys.readouterr().out


def test_another_python_can_run_meep(tmp_path, monkeypatch, capsys):
    monkeypatch.setenv("MEEP_PYTHON", python_that_says(tmp_path / "python", True))
    theirs, ours = benchmark(tmp_path, "slab", "guide-y")["cases"][:2]
    assert theirs["rounds"][0]["rate"] == 2 * ours["rounds"][0]["cells"]
    report = (tmp_path / "benchmark.md").read_text()
    assert "as fast as Meep 9.9" in report.splitlines()[-1] and capsys.readouterr().out.endswith(report)


def test_a_named_python_without_meep_is_refused(tmp_path, capsys):
    python = python_that_says(tmp_path / "python", False)
    assert main(["benchmark", "-o", str(tmp_path), "--meep-python", python, "disc"]) == 2
    assert "cannot import Meep" in capsys.readouterr().err


def test_an_unknown_row_is_refused(tmp_path, capsys):
    assert main(["benchmark", "-o", str(tmp_path), "2d-dubble"]) == 2
    assert "2d-double" in capsys.readouterr().err


MEEPS_OBJECTS = """
import json, sys, numpy
from _meep_worker import Scene
for name, keys in json.load(sys.stdin).items():
    scene = Scene(keys)
    scene.simulation.init_sim()
    epsilon = scene.simulation.get_epsilon()
    numpy.save(f"{sys.argv[1]}/{name}.npy", epsilon.transpose(numpy.argsort(scene.axes)))
"""


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore:.*poorly resolved")
def test_meep_is_given_the_objects_as_they_stand_at_the_start(tmp_path, meep_python):
    """The two may differ in slivers up to two cells thick. Poles and conductors do not show in epsilon."""
    problems = {name: problem for name, problem in _everyday.everyday(_everyday.Scale(12, 10**6)).items()
                if name not in ("metal", "conductor")}
    subprocess.run([meep_python, "-B", "-c", MEEPS_OBJECTS, tmp_path], cwd=_meep.WORKER.parent, check=True,
                   input=json.dumps({name: problem.scene() for name, problem in problems.items()}), text=True)
    for name, problem in problems.items():
        frame = {"time.end": 0, "output.map.type": "fields", "output.map.components": "epsilon"}
        ours = fizeau.run(problem.write(tmp_path), tmp_path / name, frame).frame("map")["epsilon"].values.T
        theirs = np.load(tmp_path / f"{name}.npy")
        cells, half = tuple(map(slice, problem.shape)), (1 + theirs.max()) / 2
        ours, theirs = ours[cells] > half, theirs[cells] > half
        assert ndimage.binary_erosion(ours).any(), name
        assert not ndimage.binary_erosion(ours ^ theirs).any(), name


@pytest.mark.slow
def test_every_row_in_quick_mode(tmp_path, meep_python):
    if not _openems.installed():
        pytest.skip("./bootstrap peers installs openEMS")
    results = benchmark(tmp_path)
    assert [row["name"] for row in results["rows"] if row["median"] is not None] == list(ROWS)
    for ladder in results["accuracy"]["ladders"]:
        errors = [rung["error"] for rung in ladder["rungs"]]
        assert errors[-1] <= results["accuracy"]["goal"]
        assert (errors[0] > 0.3) == (ladder["order"] == 2)
    assert (tmp_path / "error_against_time.png").is_file()
