"""Flags, exit statuses, the plan and what a run prints."""

import json
import os
import pty
import signal
import subprocess

import pytest
from runs import ENDLESS, FRONT, LINE, datasets, record, wait_for_line

HUGE = """
[grid]
x = 0, 300
y = 0, 300
z = 0, 300
resolution = 100
[time]
end = 1
"""


def bare(simulate, *words):
    return subprocess.run([simulate.binary, *words], cwd=simulate.directory, capture_output=True, text=True)


def test_help_lists_flags_and_keys_and_version_gives_a_number(simulate):
    done = bare(simulate, "--help")
    assert done.returncode == 0
    assert all(word in done.stdout for word in ["--walltime", "--restart", "resolution", "pml_cells"])
    name, version = bare(simulate, "--version").stdout.split()
    assert name == "fizeau" and all(part.isdigit() for part in version.split("."))


def test_the_default_folder_is_named_after_the_deck(simulate):
    (simulate.directory / "my slab.ini").write_text(LINE)
    assert bare(simulate, "my slab.ini").returncode == 0
    assert record(simulate.directory / "out/my slab")["state"] == "finished"


@pytest.mark.parametrize("words, said", [
    (["--restrat"], "did you mean --restart?"),
    (["--over"], "unknown option --over"),
    (["-restart"], "did you mean --restart?"),
    (["-grid.pml_cells=4"], "did you mean --grid.pml_cells=4?"),
    (["-o/my_runs/a"], "unknown option"),
    (["--grid.resolutoin=10"], "resolution"),
    (["--grid.resolution"], "needs a value"),
    (["grid.resolution=10"], "--section.key=value"),
    (["--restart", "--overwrite"], "not both"),
    (["--walltime", "soon"], "HH:MM:SS"),
    (["--walltime", "--restart"], "needs a value"),
    (["--ranks", "2"], "mpirun"),
    (["--check", "--ranks", "0"], "--ranks"),
    (["--grid.courant=1.1"], "courant"),
])
def test_a_bad_command_is_refused_and_writes_nothing(simulate, words, said):
    done = simulate(LINE, *words, expect=2)
    assert said in done.stderr
    assert not done.folder.exists()


def test_a_missing_deck_is_refused(simulate):
    assert bare(simulate).returncode == 2
    done = bare(simulate, "nowhere.ini")
    assert done.returncode == 2 and "nowhere.ini" in done.stderr


def test_a_refusal_is_printed_once_by_many_ranks(simulate):
    done = simulate(LINE, "--grid.resolutoin=10", ranks=3, expect=2)
    assert done.stderr.count("resolutoin") == 1


def test_an_error_on_one_rank_ends_all(simulate):
    # Only rank 1 is given a deck that is not there; rank 0 goes on to wait for it.
    (simulate.directory / "deck0.ini").write_text(LINE)
    script = f'exec "{simulate.binary}" "deck$OMPI_COMM_WORLD_RANK.ini"'
    done = subprocess.run(["mpirun", "-n", "2", "sh", "-c", script], cwd=simulate.directory,
                          capture_output=True, text=True, timeout=120)
    assert done.returncode == 2
    assert done.stderr.count("deck1.ini") == 1 and "rank 1" in done.stderr


def test_overrides_reach_the_run_and_its_resolved_deck(simulate):
    first = simulate(LINE, "--grid.resolution", "30", "--initial.Ex=2*exp(-4*z^2)", "--time.end=1")
    again = simulate(first.folder / "resolved.ini")
    files = [run.folder / "final/final_00000060.h5" for run in (first, again)]
    frames = [datasets(file)["data/60/meshes/E/x"] for file in files]
    assert frames[0].shape == (240,) and frames[0].max() == pytest.approx(1.5, rel=0.01)
    assert (frames[0] == frames[1]).all()


def test_timings_add_up_and_show_in_the_petsc_log(simulate):
    done = simulate(FRONT, "-log_view", "-log_veiw", ranks=2)
    assert done.stderr.count("-log_v") == done.stderr.count("-log_veiw") == 1
    assert done.stdout.count("finished at") == 1
    timings = json.loads((done.folder / "timings.json").read_text())
    assert (timings["format_version"], timings["ranks"], timings["nodes"]) == (1, 2, 1)
    assert (timings["cells"], timings["steps"]) == (72 * 96, 151)
    assert timings["messages"]["min"] > 0 and timings["bytes"]["min"] > 0
    for name, phase in timings["phases"].items():
        assert 0 <= phase["min"] <= phase["mean"] <= phase["max"]
        assert (phase["max"] > 0) == (f"Fz_{name}" in done.stdout) == (name not in ("checkpoint", "catalyst"))
    assert sum(phase["mean"] for phase in timings["phases"].values()) < timings["total_seconds"]


def test_check_plans_a_huge_grid_for_many_ranks(simulate):
    done = simulate(HUGE, "--check", "--json", "--ranks", "4096")
    plan = json.loads(done.stdout)
    assert plan["cells"] == 30000**3 and plan["steps"] == 200
    assert plan["split"][0] * plan["split"][1] * plan["split"][2] == 4096
    assert 48 * plan["cells"] < plan["bytes"] < 1.5 * 48 * plan["cells"]
    assert plan["bytes"] <= 4096 * plan["bytes_per_rank"]
    assert plan["courant_limit"] == pytest.approx(3**-0.5)
    assert not done.folder.exists()


def test_a_grid_too_large_is_planned_with_a_warning_but_not_run(simulate):
    checked = simulate(HUGE, "--check")
    assert f"{30000**3} cells" in checked.stdout and "too large" in checked.stderr
    done = simulate(HUGE, expect=2, timeout=60)
    assert "deck.ini:6: grid.resolution" in done.stderr and "PB of memory" in done.stderr
    assert not done.folder.exists()


def test_a_grid_beyond_ulimit_is_refused(simulate):
    done = simulate(HUGE, "--grid.resolution=1", prefix=["prlimit", "--as=1000000000"], expect=2)
    assert "ulimit -v" in done.stderr and "GB of memory" in done.stderr


def test_a_split_too_fine_is_refused(simulate):
    done = simulate(LINE, "--check", "--ranks", "1000", expect=2)
    assert "1000" in done.stderr


def test_a_log_gets_plain_lines_even_through_mpirun(simulate):
    run = simulate.start(LINE, ENDLESS, "--output.spot.every_steps=1000", ranks=2)
    line = next(line for line in run.stdout if "left" in line)
    run.send_signal(signal.SIGUSR1)
    simulate.wait(run, expect=75)
    assert line.startswith("step ") and "Mcells/s" in line and "\033" not in line


def test_a_terminal_gets_a_bar(simulate):
    screen, terminal = pty.openpty()
    run = simulate.start(FRONT, ENDLESS, stdout=terminal, env={"TERM": "xterm"})
    os.close(terminal)
    shown = b""
    while b"left" not in shown:
        shown += os.read(screen, 4096)
    run.send_signal(signal.SIGINT)
    simulate.wait(run, expect=75)
    os.close(screen)
    assert b"\r[>" in shown and b"Mcells/s" in shown


def test_a_closed_log_does_not_end_the_run(simulate):
    run = simulate.start(FRONT)
    wait_for_line(run, "fizeau")
    run.stdout.close()
    assert run.wait(timeout=120) == 0
