"""Stopping, killing and resuming a run changes nothing in its output."""

import random
import shutil
import signal
import time

import pytest
from runs import (ENDLESS, FRONT, LINE, SPHERE, assert_same_results, checkpoints, datasets, record, snapshot,
                  wait_for_line, wait_until)

FRONT_STEP = 0.4 / 12
EVERY_30 = "--checkpoint.every_steps=30"
FIXED_FRAMES = "--output.final.every_steps=20"

SMALL_PLANE = """
[grid]
y = -2, 2
z = -2.5, 2.5
resolution = 12
courant = 0.4
[time]
end = 4
[output.final]
type = fields
[output.spot]
type = probe
position = 0, -0.9
"""

EVERYTHING_ELSE = {
    "plane wave, turning box, far field": """
[material.lossy]
epsilon = 2
mu = 1.3
conductivity = 0.2
debye = 1, 0.3
[object.box]
shape = box
size = 0.5, 0.7
angle = 20*t
material = lossy
[source.wave]
type = plane_wave
y = -0.9, 0.9
z = -1, 1
angle = 20
frequency = 0.8
duration = 0.5
[output.rider]
type = probe
object = box
position = 0.2, 0.3
[output.far]
type = farfield
frequencies = 0.8
""",
    "beam, moving mirror": """
[object.mirror]
shape = halfspace
surface = 0.8 - 0.1*t
material = pec
[source.beam]
type = beam
z = -1.3
focus = 0, 0
waist = 0.8
frequency = 1
duration = 0.5
""",
    "Bloch walls, moving matter": """
[boundary]
y = periodic
bloch = 0.7, 0
[material.stream]
epsilon = 2
velocity = 0.2, 0.1
[object.jet]
shape = slab
surface = -0.3
thickness = 0.8
material = stream
[source.lamp]
type = dipole
position = 0.3, -0.7
frequency = 0.8
duration = 0.5
""",
}


@pytest.mark.parametrize("stop, before, after", [
    (signal.SIGUSR1, 2, 3), (signal.SIGTERM, 1, 2), (signal.SIGINT, 1, 1)])
def test_a_run_stopped_by_a_signal_resumes_on_other_ranks(simulate, stop, before, after):
    run = simulate.start(FRONT, ENDLESS, ranks=before, folder="out")
    wait_until((run.folder / "movie/movie_00000050.h5").exists, run)
    run.send_signal(stop)
    stopped = simulate.wait(run, expect=75)
    step = record(run.folder)["step"]
    assert record(run.folder)["state"] == "stopped"
    assert checkpoints(run.folder)[-1].stem.endswith(f"{step:08}")
    assert "--restart" in stopped.stdout and stop.name in stopped.stdout

    end = f"--time.end={(step + 77) * FRONT_STEP}"
    assert f"resuming at step {step}" in simulate(FRONT, end, "--restart", ranks=after, folder="out").stdout
    assert_same_results(run.folder, simulate(FRONT, end).folder)


@pytest.mark.parametrize("deck, options, middle", [
    (SPHERE, [], 0.2),
    (FRONT, ["--solver.precision=single", "--solver.order=4"], 2.3),
    (FRONT, ["--solver.scheme=hybrid", "--boundary.z=mur", "--grid.polarization=p"], 2.3),
], ids=["dispersive modulated 3D", "single order 4", "hybrid mur"])
def test_a_later_end_extends_a_finished_run_on_other_ranks(simulate, deck, options, middle):
    simulate(deck, *options, EVERY_30, f"--time.end={middle}", ranks=2, folder="out")
    extended = simulate(deck, *options, "--restart", ranks=3, folder="out")
    assert "resuming" in extended.stdout
    assert_same_results(extended.folder, simulate(deck, *options).folder)


@pytest.mark.parametrize("parts", EVERYTHING_ELSE.values(), ids=EVERYTHING_ELSE)
def test_every_source_and_medium_resumes_on_other_ranks(simulate, parts):
    whole = simulate(SMALL_PLANE + parts, "--checkpoint.every_steps=70").folder
    folder = shutil.copytree(whole, simulate.directory / "out")
    for path in [checkpoints(folder)[-1], folder / "run.json", *folder.glob("final/*")]:
        path.unlink()
    assert "at step 70" in simulate(SMALL_PLANE + parts, "--restart", ranks=3, folder="out").stdout
    assert_same_results(folder, whole)


def test_kills_at_random_moments_lose_nothing(simulate):
    """In turn, a kill waits for a new checkpoint, a half-written one, and a half-written frame."""
    options = ["--restart", "--checkpoint.every_steps=25", "--output.movie.every_steps=10"]
    chance = random.Random(1)
    folder = simulate.directory / "out"
    frames, caught = {}, set()
    for kill in range(60):
        if kill >= 20 and caught == {"checkpoint", "movie"}:
            break
        left_over = set(folder.glob("*/*.part"))
        run = simulate.start(FRONT, ENDLESS, *options, ranks=2 if kill % 5 == 4 else 1, folder="out")
        wait_for_line(run, "fizeau")
        if kill % 3 == 0:
            known = checkpoints(folder)
            wait_until(lambda: checkpoints(folder)[-1:] > known[-1:], run)
        time.sleep(chance.uniform(0, 0.03))
        if target := [None, "checkpoint", "movie"][kill % 3]:
            wait_until(lambda: set(folder.glob(f"{target}/*.part")) - left_over, run, pause=0)
        run.kill()
        simulate.kill(run)
        assert "damaged" not in run.communicate()[1]
        caught |= {path.parent.name for path in set(folder.glob("*/*.part")) - left_over}
        assert set(frames) <= set(folder.glob("movie/*.h5"))
        frames |= {path: datasets(path) for path in folder.glob("movie/*.h5") if path not in frames}
    assert caught == {"checkpoint", "movie"} and checkpoints(folder)

    end = f"--time.end={(10 * len(frames) + 40) * FRONT_STEP}"
    simulate(FRONT, end, *options, folder="out")
    reference = simulate(FRONT, end, options[-1]).folder
    assert_same_results(folder, reference)
    assert not list(folder.rglob("*.part"))
    for path, arrays in frames.items():
        unbroken = datasets(reference / "movie" / path.name)
        assert all((values == unbroken[name]).all() for name, values in arrays.items())


def test_walltime_stops_in_good_order(simulate):
    done = simulate(FRONT, ENDLESS, "--output.movie.every_steps=1000", "--walltime", "00:00:01", expect=75)
    assert "--walltime" in done.stdout and len(checkpoints(done.folder)) == 1
    assert record(simulate(LINE, "--walltime", "1:00:00").folder)["state"] == "finished"


def test_checkpoints_come_by_elapsed_time(simulate):
    run = simulate.start(FRONT, ENDLESS, "--checkpoint.every_seconds=0.05", ranks=2)
    wait_until(lambda: len(checkpoints(run.folder)) == 2, run)


def flip_a_bit(path):
    contents = bytearray(path.read_bytes())
    contents[len(contents) // 2] ^= 1
    path.write_bytes(contents)


@pytest.mark.parametrize("damage", [
    flip_a_bit, lambda path: path.write_bytes(path.read_bytes()[:2000]), lambda path: path.write_bytes(b"")])
def test_a_damaged_checkpoint_is_named_and_passed_over(simulate, damage):
    folder = simulate(LINE, FIXED_FRAMES, EVERY_30, folder="out").folder
    older, newer = checkpoints(folder)
    assert (older.name, newer.name) == ("checkpoint_00000060.h5", "checkpoint_00000081.h5")
    damage(newer)
    done = simulate(LINE, FIXED_FRAMES, "--restart", "--time.end=3", folder="out")
    assert newer.name in done.stderr and "resuming at step 60" in done.stdout
    assert_same_results(folder, simulate(LINE, FIXED_FRAMES, "--time.end=3").folder)


def test_without_a_whole_checkpoint_a_restart_begins_anew(simulate):
    folder = simulate(LINE, FIXED_FRAMES, "--restart", folder="out").folder
    flip_a_bit(*checkpoints(folder))
    assert "t = 0" in simulate(LINE, FIXED_FRAMES, "--restart", "--time.end=3", folder="out").stdout
    assert_same_results(folder, simulate(LINE, FIXED_FRAMES, "--time.end=3").folder)


@pytest.mark.parametrize("options", [[], [EVERY_30]])
def test_a_finished_run_is_left_as_it_is_and_other_physics_is_refused(simulate, options):
    folder = simulate(LINE, *options, folder="out").folder
    before = snapshot(folder)
    assert "already finished" in simulate(LINE, *options, "--restart", folder="out").stdout
    refusal = simulate(LINE, "--restart", "--time.end=3", "--initial.Hy=0", "--grid.courant=0.4",
                       "--boundary.z=pec", folder="out", expect=2).stderr
    assert all(key in refusal for key in ["initial.Hy", "grid.courant", "boundary.z"])
    assert "time.end" not in refusal and "initial.Ex" not in refusal
    assert snapshot(folder) == before


def test_a_checkpoint_knows_its_physics_and_time_without_the_record(simulate):
    folder = simulate(LINE, EVERY_30, folder="out").folder
    (folder / "run.json").unlink()
    simulate(LINE, folder="out", expect=2)
    assert "boundary.z" in simulate(LINE, "--restart", "--boundary.z=pec", folder="out", expect=2).stderr
    assert "time.end" in simulate(LINE, "--restart", "--time.end=1", folder="out", expect=2).stderr
    shutil.copytree(folder, simulate.directory / "copy")
    assert "resuming at step 81" in simulate(LINE, "--restart", folder="out").stdout
    assert_same_results(folder, simulate.directory / "copy")


def test_an_extended_run_keeps_its_automatic_time_step(simulate):
    # The index falls to 0.6 by t = 4, for which a fresh run chooses a step shorter than 0.5.
    deck = LINE.replace("courant = 0.5", "background = fading") + "[material.fading]\nepsilon = 1 - 0.16*t\n"
    assert record(simulate(deck, "--time.end=4").folder)["courant"] < 0.5
    simulate(deck, FIXED_FRAMES, EVERY_30, folder="out")
    extended = simulate(deck, FIXED_FRAMES, "--restart", "--time.end=4", folder="out").folder
    assert_same_results(extended, simulate(deck, FIXED_FRAMES, "--time.end=4", "--grid.courant=0.5").folder)
    too_long = simulate(deck, FIXED_FRAMES, "--restart", "--time.end=5", folder="out", expect=2)
    assert "its time step, courant = 0.5" in too_long.stderr


def test_a_run_of_format_1_still_resumes(simulate, root):
    """Never write format_1/ anew: it stands for the folders that users have."""
    folder = shutil.copytree(root / "tests/program/format_1", simulate.directory / "out")
    deck = folder / "deck.ini"
    assert "resuming at step 81" in simulate(deck, "--restart", "--time.end=8", folder="out").stdout
    unbroken = simulate(deck, "--time.end=8").folder
    for name in ["spot.h5", "mode.h5", "energy.h5"]:
        resumed = datasets(folder / name)
        for key, values in datasets(unbroken / name).items():
            # The method may be refined after the checkpoint was written.
            assert resumed[key] == pytest.approx(values, abs=0.02 * abs(values).max()), (name, key)
