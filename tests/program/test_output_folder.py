"""Earlier runs, the user's own files, the lock, and disks that fail."""

import signal
import subprocess

import pytest
from runs import (ENDLESS, FRONT, LINE, assert_same_results, checkpoints, datasets, record, snapshot,
                  wait_for_line)

TABLE = """
[source.kick]
type = dipole
position = -1
samples = kick.csv
"""


def test_an_earlier_run_is_refused_and_left_alone(simulate):
    folder = simulate(LINE, folder="out").folder
    before = snapshot(folder)
    assert "--overwrite" in simulate(LINE, folder="out", expect=2).stderr
    simulate(LINE, "--overwrite", "--grid.courant=2", folder="out", expect=2)
    assert snapshot(folder) == before


def test_overwrite_removes_what_the_earlier_run_wrote_and_nothing_else(simulate):
    (simulate.directory / "kick.csv").write_text("0, 0\n0.5, 1\n1, 0\n")
    folder = simulate(LINE + TABLE, "--checkpoint.every_steps=30", "--output.old.type=fields",
                      folder="out").folder
    mine = [folder / name for name in ["notes.txt", "fit.h5", "final/plot.png", "checkpoint/keep.h5"]]
    for path in mine:
        path.write_text("mine")
    simulate(LINE, "--overwrite", "--time.end=1", folder="out")
    clean = simulate(LINE, "--time.end=1").folder
    expected = {folder / path.relative_to(clean) for path in snapshot(clean)}
    assert set(snapshot(folder)) == expected | set(mine)
    assert all(path.read_text() == "mine" for path in mine) and not (folder / "old").exists()


@pytest.mark.parametrize("name", ["spot.h5", "run.json", "resolved.ini"])
def test_a_file_of_the_user_is_never_replaced(simulate, name):
    folder = simulate.directory / "out"
    folder.mkdir()
    (folder / name).write_text("mine")
    assert name in simulate(LINE, "--overwrite", folder="out", expect=2).stderr
    assert snapshot(folder) == {folder / name: b"mine"}


def test_a_run_beside_its_deck_keeps_the_deck_and_its_tables(simulate):
    table = simulate.directory / "kick.csv"
    table.write_text("t, value\n0, 0\n0.5, 1\n1, 0\n")
    simulate(LINE + TABLE, folder=".")
    simulate(LINE, "--overwrite", folder=".")
    assert table.read_text().startswith("t, value") and (simulate.directory / "deck.ini").read_text() == LINE


def test_a_folder_runs_again_from_its_own_copy_of_the_input(simulate):
    (simulate.directory / "kick.csv").write_text("0, 0\n0.5, 1\n1, 0\n")
    reference = simulate(LINE + TABLE).folder
    folder = simulate(LINE + TABLE, folder="out").folder
    (simulate.directory / "kick.csv").unlink()
    for _ in range(2):
        simulate(folder / "resolved.ini", "--overwrite", folder="out")
    assert_same_results(folder, reference)


def test_two_runs_cannot_share_a_folder_but_a_killed_one_lets_go(simulate):
    first = simulate.start(FRONT, ENDLESS, "--output.movie.every_steps=100000", folder="out")
    wait_for_line(first, "fizeau")
    first.send_signal(signal.SIGSTOP)
    assert "another run" in simulate(LINE, "--overwrite", folder="out", expect=2).stderr
    first.kill()
    assert record(simulate(LINE, "--overwrite", folder="out").folder)["state"] == "finished"


def test_a_folder_that_cannot_be_made_fails_on_all_ranks(simulate):
    (simulate.directory / "file").write_text("")
    done = simulate(LINE, folder="file/out", ranks=2, expect=1)
    assert done.stderr.count("file/out") == 1


def small_disk(simulate, size):
    """A command prefix: the run sees a disk of `size` at disk/, whose contents then go to kept/."""
    if subprocess.run(["unshare", "-rm", "mount", "-t", "tmpfs", "none", simulate.directory],
                      capture_output=True).returncode:
        pytest.skip("cannot mount a small disk here")
    (simulate.directory / "disk").mkdir()
    script = f'mount -t tmpfs -o size={size} none disk || exit 99; "$@"; s=$?; cp -r disk kept; exit $s'
    return ["unshare", "-rm", "sh", "-c", script, "sh"]


@pytest.mark.parametrize("ranks, size, frames_every", [(1, "3m", 50), (2, "3m", 50), (2, "1100k", 1000)])
def test_a_full_disk_fails_and_keeps_enough_to_go_on(simulate, ranks, size, frames_every):
    options = ["--time.end=20", "--checkpoint.every_steps=70", f"--output.movie.every_steps={frames_every}",
               "--output.line.every_steps=100"]
    done = simulate(FRONT, *options, ranks=ranks, folder="disk", prefix=small_disk(simulate, size), expect=1)
    assert done.stderr.count("No space left") == 1
    kept = simulate.directory / "kept"
    assert checkpoints(kept) and all(datasets(frame) for frame in kept.glob("movie/*.h5"))
    assert "resuming" in simulate(FRONT, *options, "--restart", folder="kept").stdout
    assert_same_results(kept, simulate(FRONT, *options).folder)


def test_a_limit_on_file_size_fails_the_checkpoint(simulate):
    done = simulate(FRONT, "--checkpoint.every_steps=10", "--output.movie.components=Ex",
                    "--output.line.every_steps=100", prefix=["prlimit", "--fsize=200000"], expect=1)
    assert "checkpoint_00000010" in done.stderr and "too large" in done.stderr
    assert not list(done.folder.glob("checkpoint/*"))
