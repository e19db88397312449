"""That the benchmark works, and reckons rightly. Nothing here depends on how fast anything is."""

import json

import numpy as np
import pytest

from fizeau.__main__ import main
from fizeau.benchmark import _accuracy, _peers, _problems, _report, _rows

ROWS = {row.name: row for row in _rows.rows(_problems.FULL)}


def benchmark(folder, *rows):
    assert main(["benchmark", "--quick", "-o", str(folder), *rows]) == 0
    return json.loads((folder / "benchmark.json").read_text())


def test_each_ratio_points_the_right_way():
    def run(case):
        rate = {"Fizeau": 12, "Meep": 3, "openEMS": 2}[case.solver] * case.ranks
        rate /= {"moving": 1.25, "grating": 1.5}.get(case.structure, 1)
        return {"rate": rate, "cells": case.size.cells, "seconds": case.size.cells, "memory": 5e8}

    values = {name: row.value(*map(run, row.cases)) for name, row in ROWS.items() if row.cases}
    expected = {"2d-double": 3.2, "3d-double-rest": 4, "3d-single-rest": 6, "motion-3d": 25, "grating": 1.5,
                "ranks-2d": 2, "memory-2d-double": 500, "tenfold-3d-time": 10}
    assert {name: values[name] for name in expected} == pytest.approx(expected)
    assert ROWS["memory-3d-double"].target == pytest.approx(1.5 * 6 * 8 * 192**3 / 1e6 + 100)


def test_a_row_is_judged_by_its_median():
    assert _report.judge(ROWS["2d-double"], [3, 4.1, 4.2])["met"] is True
    assert _report.judge(ROWS["2d-double"], [3, 3.9, 9])["met"] is False
    assert _report.judge(ROWS["motion-2d"], [16, 17, 2])["met"] is False
    assert _report.judge(ROWS["order"], [np.nan])["met"] is None


def test_the_time_to_an_error_follows_the_power_law():
    rungs = [{"error": 16 / n**2, "seconds": [1e-6 * n**3]} for n in (10, 28, 56)]
    assert _accuracy.time_to(0.01, rungs, 0) == pytest.approx(1e-6 * 40**3)
    assert _accuracy.time_to(0.001, rungs, 0) == np.inf


def test_a_missing_peer_leaves_its_row_unmeasured(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(_peers, "installed", lambda peer: False)
    rows = benchmark(tmp_path, "2d-double", "grating", "ranks-2d")["rows"]
    assert [row["median"] is None for row in rows] == [True, False, False]
    assert "Meep is not installed" in capsys.readouterr().out


def test_an_unknown_row_is_refused(tmp_path, capsys):
    assert main(["benchmark", "-o", str(tmp_path), "2d-dubble"]) == 2
    assert "2d-double" in capsys.readouterr().err


@pytest.mark.slow
def test_every_row_in_quick_mode(tmp_path):
    if not all(map(_peers.installed, ("Meep", "openEMS"))):
        pytest.skip("./bootstrap peers installs Meep and openEMS")
    results = benchmark(tmp_path)
    assert [row["name"] for row in results["rows"] if row["median"] is not None] == list(ROWS)
    for ladder in results["accuracy"]["ladders"]:
        errors = [rung["error"] for rung in ladder["rungs"]]
        assert errors[-1] <= results["accuracy"]["goal"]
        assert (errors[0] > 0.3) == (ladder["order"] == 2)
    assert (tmp_path / "error_against_time.png").is_file()
