"""The scaling command, and the arithmetic of its summary and its model."""

import json
from pathlib import Path

import pytest

from fizeau.__main__ import main
from fizeau._timed import Job
from fizeau.scaling import _model, _study

DECK = """\
[grid]
y = 0, 20
z = 0, 20
resolution = 10
[time]
end = 100
[material.glass]
epsilon = 3
[object.front]
shape = halfspace
surface = 10 + 0.03*t
material = glass
[output.final]
type = fields
"""


def timings(ranks, seconds, cells=1000, steps=10, messages=0, size=0, **phases):
    def spread(value):
        return {"min": value, "mean": value, "max": value}

    names = ("setup", "bulk", "exchange", "waiting", "output", "checkpoint", "catalyst")
    return {"ranks": ranks, "nodes": 1, "cells": cells, "split": [1, 1, ranks], "steps_per_sweep": 1,
            "steps": steps, "stepping_seconds": seconds, "messages": spread(messages), "bytes": spread(size),
            "phases": {name: spread(phases.get(name, 0.0)) for name in names}}


def plan(ranks, work, messages=0, size=0):
    return {"ranks": ranks, "cells": 10**6, "split": [1, 1, ranks], "steps_per_sweep": 4, "work": work,
            "shape": [1, 1000, 1000], "ghosts": [0, 5, 5], "messages": messages, "message_bytes": size}


def test_speedup_is_of_medians_and_counts_the_cells():
    runs = [timings(2, seconds) for seconds in (8, 7, 100)]
    runs += [timings(8, seconds, cells=2000, waiting=1) for seconds in (4, 5, 8)]
    base, wide = _study.summarise(runs)
    assert (base["speedup"], base["efficiency"]) == (2, 1)
    assert (wide["speedup"], wide["efficiency"]) == pytest.approx((6.4, 0.8))
    assert wide["speedup_range"] == pytest.approx([4, 8])
    assert wide["shares"]["waiting"] == pytest.approx(0.2)


@pytest.mark.parametrize("shape, factor, resolution", [
    ([1, 1, 100], 3, 30), ([1, 200, 300], 2, 14.1), ([60, 60, 90], 8, 20), ([1, 101, 103], 2, 10 * 2**0.5)])
def test_weak_scaling_keeps_the_cells_per_rank(shape, factor, resolution):
    base = {"dimensions": 3 - shape.count(1), "shape": shape, "courant": 0.5, "dt": 0.05}
    assert _study.refined(base, factor, 0.05) == pytest.approx(resolution)


def test_the_fit_recovers_known_costs_and_the_projection_adds_the_network():
    per_update, per_message, per_byte = 1e-9, 3e-6, 2e-10
    probes = [timings(2, 1, messages=100, size=size, exchange=100 * per_message, waiting=size * per_byte)
              for size in (1e5, 1e7, 1e9)]
    plans = [plan(1, 1e6), plan(2, 5.2e5, 1, 1e5)]
    runs = [(one, timings(one["ranks"], 0.5 + 10 * (one["work"] * per_update + (
        one["messages"] * per_message + one["message_bytes"] * per_byte) / 4), output=0.5)) for one in plans]
    model = _model.fit(runs, probes)
    assert model.seconds_per_update == pytest.approx(per_update, rel=1e-6)
    assert model.seconds_per_message == pytest.approx(per_message, rel=1e-6)
    assert model.seconds_per_byte == pytest.approx(per_byte, rel=1e-6)
    assert model.misfit < 1e-6

    check = _model.validate(model, "slower", plans[0], [timings(1, seconds) for seconds in (0.01, 0.0125, 1)])
    assert check["error"] == pytest.approx(-0.2)

    points = _model.project(model, _model.Network(1e-6, 1e9, 10), [*plans, plan(100, 2e4, 8, 1e4)])
    assert points[1]["shares"]["network"] == 0
    # In microseconds: 10 would be perfect; 20 go to computing, 6.5 to the exchange and 4.5 to the network,
    # which carries the bytes of one rank in ten.
    assert points[2]["efficiency"] == pytest.approx(10 / 31)
    assert points[2]["efficiency_without_network"] == pytest.approx(10 / 26.5)
    assert sum(points[2]["shares"].values()) == pytest.approx(1)


@pytest.mark.parametrize("split, share", [
    ([1, 64, 64], 1 / 8), ([1, 16, 16], 1 / 16), ([1, 1, 256], 1 / 64), ([1, 9, 9], 1)])
def test_only_the_faces_between_nodes_cross_the_network(split, share):
    assert _model.Network(0, 1, 64).leaving(plan(1, 1) | {"split": split}) == pytest.approx(share)


@pytest.fixture
def deck(tmp_path):
    (tmp_path / "deck.ini").write_text(DECK)
    return str(tmp_path / "deck.ini")


def test_a_weak_study_is_measured_and_projected(deck, tmp_path, capsys):
    command = ["scaling", "weak", deck, "--steps=32", "--repeats=1", "--project", "-o", str(tmp_path / "out")]
    assert main(command) == 0
    said = capsys.readouterr().out
    assert "Projection, not a measurement" in said and said.count("Held out from the fit") == 3
    results = json.loads((tmp_path / "out/scaling.json").read_text())
    assert json.loads((tmp_path / "out/ranks_2_run_1/timings.json").read_text())["steps"] == 32
    fitted = results["measured"][-1]
    for check, key in zip(results["projection"]["held_out"], ("cells", "steps_per_sweep", "split")):
        assert check[key] != fitted[key] and check["ranks"] == 2
    points = results["projection"]["points"]
    assert [point["ranks"] for point in points] == [2**n for n in range(13)]
    assert all(point["cells"] / point["ranks"] == pytest.approx(40000, rel=0.01) for point in points)
    assert points[-1]["messages"] >= 2 and 0 < points[-1]["efficiency"] < 1
    assert all((tmp_path / "out" / name).stat().st_size > 10000 for name in ("scaling.png", "projection.png"))

    assert main(command) == 2
    assert "--overwrite" in capsys.readouterr().err


def test_weak_scaling_keeps_a_period_whole(deck):
    thin = Job(Path(deck), {"grid.y": "0, 0.4", "boundary.y": "periodic"})
    assert _study.Study("weak", thin, 10).on(2).plan()["shape"] == [1, 6, 300]


def test_too_many_ranks_are_refused_before_anything_runs(deck, tmp_path, capsys):
    assert main(["scaling", "strong", deck, "--ranks=1,100000", "-o", str(tmp_path / "out")]) == 2
    assert "too finely" in capsys.readouterr().err
    assert not (tmp_path / "out").exists()
