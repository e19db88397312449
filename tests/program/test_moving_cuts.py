"""The cuts follow a body that travels, and no result shows it."""

import json

import numpy as np
import pytest
from runs import FRONT, SPHERE, assert_same_results, checkpoints, datasets

# A dispersive disc that crosses most of the domain, watched by one monitor of each kind.
DISC = FRONT.replace("shape = halfspace", "shape = disc\nradius = 0.6\ncenter = -1.2 + 0.25*t, -2 + 0.4*t")
DISC = DISC.replace("surface = 1 + 0.1*y^2 - 0.05*y - 1.5*(1 - cos(0.2*t))\n", "")
DISC = DISC.replace("epsilon = 3", "epsilon = 2\ndrude = 0.3, 0.1").replace("end = 5", "end = 8")
SAVING = "--checkpoint.every_steps=100"
ALWAYS = "--rebalance=always"


def timings(run):
    return json.loads((run.folder / "timings.json").read_text())


def assert_same_checkpoint(folder, reference):
    ours, theirs = (datasets(checkpoints(one)[-1]) for one in (folder, reference))
    assert sorted(ours) == sorted(theirs)
    assert np.abs(theirs["state/Dx"]).max() > 1e-3
    del ours["record"]
    assert [name for name in ours if ours[name].tobytes() != theirs[name].tobytes()] == []


@pytest.fixture(scope="module")
def alone(simulate_once):
    return simulate_once(DISC, SAVING, ALWAYS).folder


@pytest.mark.parametrize("blocks", [(1, 2), (3, 1), (1, 7), (2, 2)])
def test_the_cuts_follow_the_disc_and_change_no_bit(simulate, alone, blocks):
    options = [SAVING, "--solver.process_grid={}, {}".format(*blocks)]
    ranks = blocks[0] * blocks[1]
    first = json.loads(simulate(DISC, *options, "--check", "--json", f"--ranks={ranks}").stdout)["cuts"]
    run = simulate(DISC, *options, ALWAYS, ranks=ranks)
    report = timings(run)
    assert report["moves"] >= 3 and report["split"] == [1, *blocks]
    for before, after in zip(first, report["cuts"]):
        assert len(before) == 2 or sum(after) > sum(before)
    assert_same_results(run.folder, alone)
    assert_same_checkpoint(run.folder, alone)


def test_a_run_whose_cuts_have_moved_resumes_on_other_ranks(simulate, alone):
    run = simulate(DISC, SAVING, ALWAYS, ranks=2)
    assert timings(run)["moves"] > 0
    checkpoints(run.folder)[-1].unlink()
    (run.folder / "run.json").write_text((run.folder / "run.json").read_text().replace("finished", "running"))
    resumed = timings(simulate(DISC, SAVING, ALWAYS, "--restart", ranks=3, folder=run.folder))
    assert resumed["first_step"] == 200 and resumed["moves"] > 0
    assert_same_results(run.folder, alone)
    assert_same_checkpoint(run.folder, alone)


@pytest.mark.parametrize("deck, options", [
    (SPHERE, ["--time.end=1.6", "--object.ball.center=0, 0, -1.2", "--solver.precision=single"]),
    (DISC, ["--boundary.y=periodic", "--boundary.bloch=0.1, 0", "--time.end=3"])], ids=["3D", "Bloch"])
def test_every_kind_of_state_moves(simulate, deck, options):
    blocks = "1, 1, 2" if deck == SPHERE else "1, 2"
    run = simulate(deck, *options, ALWAYS, f"--solver.process_grid={blocks}", ranks=2)
    assert timings(run)["moves"] > 0
    assert_same_results(run.folder, simulate(deck, *options).folder)


def test_the_clock_may_decide_and_changes_no_bit(simulate, alone):
    assert_same_results(simulate(DISC, SAVING, ranks=2).folder, alone)


def test_the_cuts_stay_if_asked_to(simulate):
    report = timings(simulate(DISC, "--rebalance=never", ranks=2))
    assert report["moves"] == 0
    assert report["cuts"] == json.loads(simulate(DISC, "--check", "--json", "--ranks=2").stdout)["cuts"]
    assert "auto, never or always" in simulate(DISC, "--rebalance=often", expect=2).stderr
