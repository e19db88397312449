"""Every job script, submitted to a real SLURM."""

import configparser
import contextlib
import json
import subprocess
import sys

import numpy as np
import pytest
from one_node_slurm import Slurm, until

import fizeau

DECK = """\
[constants]
v = 0.3
[grid]
y = -2, 2
z = -3, 3
resolution = 10
[boundary]
y = periodic
[time]
end = 3
[material.glass]
epsilon = 3
[object.front]
shape = halfspace
surface = 0.5*sin(2*v*t)
material = glass
[source.point]
type = dipole
position = 0, -1
frequency = 1
waveform = continuous
[output.probe]
type = probe
position = 0.3, 1
components = Ex
"""
# What a shell, or sbatch's file patterns, would act on.
AWKWARD = "my $(touch pwned) `x` 'run' %j; *"
ENDLESS = "--time.end=1e6"


@pytest.fixture(scope="module")
def slurm(tmp_path_factory):
    with contextlib.closing(Slurm(tmp_path_factory.mktemp("slurm"))) as cluster:
        yield cluster


class User:
    """Works in a scratch folder, with a site file of their own. The default partition takes no jobs."""

    def __init__(self, slurm, root, home):
        self.slurm, self.home, self._submit = slurm, home, root / "jobscripts/submit"
        self.deck = home / f"{AWKWARD}.ini"
        self.deck.write_text(DECK)
        self.env = {"FIZEAU_SITE": str(home / "site.sh")}
        self.site()

    def site(self, *lines):
        (self.home / "site.sh").write_text("\n".join(["partition=site", f"python={sys.executable}", *lines]))

    def submit(self, job, *words, sbatch=()):
        return self.slurm(self._submit, "--parsable", "--ntasks=2", *sbatch, job, self.deck.name, *words,
                          cwd=self.home, env=self.env).strip()

    def logs(self):
        return "".join(path.read_text() for path in sorted(self.home.glob("slurm-*.out")))

    def finish(self, job, state="COMPLETED"):
        tasks = self.slurm.wait(job)
        assert {task["JobState"] for task in tasks} == {state}, self.logs()
        assert not (self.home / "pwned").exists()
        return tasks

    def read(self, path):
        return json.loads((self.home / path).read_text())

    def await_steps(self, folder):
        until(lambda: (self.home / folder / "run.json").exists(), "the run to start")


@pytest.fixture
def user(slurm, root, tmp_path):
    return User(slurm, root, tmp_path)


def test_a_plain_run_takes_names_as_text(user):
    user.site('load_modules() { echo "modules for $SLURM_NTASKS"; }')
    user.finish(user.submit("run", AWKWARD))
    assert user.read(f"{AWKWARD}/run.json")["state"] == "finished"
    assert user.read(f"{AWKWARD}/timings.json")["ranks"] == 2
    assert "modules for 2" in user.logs()


def test_a_signal_reaches_the_ranks_through_mpirun(user):
    user.site('launcher="mpirun -n {ranks}"')
    job = user.submit("run", "out", ENDLESS)
    user.await_steps("out")
    user.slurm("scancel", "--batch", "--signal=USR1", job)
    assert user.finish(job, "FAILED")[0]["ExitCode"] == "75:0"
    assert user.read("out/run.json")["state"] == "stopped"


def test_a_requeued_run_finishes_and_equals_an_unbroken_one(user, simulate):
    # The first allocation leaves the solver one second. Loading the modules again, the second finds that
    # the run is to end soon after where it stopped, however fast the machine is.
    user.deck.write_text(DECK.replace("end = 3", "end = 1e6"))
    user.site("margin=$((${SLURM_RESTART_COUNT:-0} ? 30 : 600))", "most_allocations=2",
              'load_modules() { ((margin == 600)) || until [[ -e go ]]; do sleep 0.1; done; }')
    job = user.submit("requeue", "out", "--overwrite", sbatch=["--time=10"])
    user.await_steps("out")
    until(lambda: user.read("out/run.json")["state"] == "stopped", "the first allocation to end")
    stopped_at = user.read("out/run.json")["step"]
    user.deck.write_text(DECK.replace("end = 3", f"end = {0.05 * (stopped_at + 100)}"))
    (user.home / "go").touch()
    unbroken = simulate(user.deck).folder

    assert user.finish(job)[0]["Restarts"] == "1"
    assert user.read("out/run.json")["state"] == "finished"
    assert user.read("out/timings.json")["first_step"] == stopped_at > 0
    record = fizeau.open(user.home / "out")["probe"].Ex
    assert abs(record).max() > 0
    np.testing.assert_array_equal(record, fizeau.open(unbroken)["probe"].Ex)


def test_a_cancelled_run_keeps_a_checkpoint_and_is_not_requeued(user):
    job = user.submit("requeue", "out", ENDLESS)
    user.await_steps("out")
    user.slurm("scancel", job)
    assert user.finish(job, "CANCELLED")[0]["Restarts"] == "0"
    assert user.read("out/run.json")["state"] == "stopped"


def test_a_refused_deck_is_not_requeued(user):
    task, = user.finish(user.submit("requeue", "out", "--grid.resolutoin=5", sbatch=["--ntasks=1"]), "FAILED")
    assert (task["Restarts"], task["ExitCode"]) == ("0", "2:0")


def test_a_sweep_runs_each_case_once(user):
    cases = ["constants.v=0.1", "constants.v = 0.1 * 2; grid.resolution = 12;"]
    assert len(user.finish(user.submit("sweep", AWKWARD, *cases, "--time.end=1", sbatch=["--ntasks=1"]))) == 2
    found = []
    for number in "12":
        deck = configparser.ConfigParser(inline_comment_prefixes="#", interpolation=None)
        deck.read(user.home / AWKWARD / number / "resolved.ini")
        found.append([deck["constants"]["v"], deck["grid"]["resolution"], deck["time"]["end"]])
    assert found == [["0.1", "10", "1"], ["0.1 * 2", "12", "1"]]


def test_an_in_situ_run_draws_pictures(user, simulate):
    if not any(simulate.binary.parent.parent.glob("lib*/**/*catalyst*.so")):
        pytest.skip("the Catalyst plugin is not built")
    user.finish(user.submit("insitu", "out", "--time.end=1", sbatch=["--ntasks=1"]))
    assert len(list((user.home / "out/catalyst").glob("*.png"))) == 2, user.logs()


@pytest.mark.parametrize("kind, growth", [("strong", 1), ("weak", 2)])
def test_a_study_in_one_allocation(user, kind, growth):
    user.finish(user.submit(kind, AWKWARD, "--repeats=1"))
    one, two = user.read(f"{AWKWARD}/scaling.json")["measured"]
    assert (one["ranks"], two["ranks"]) == (1, 2)
    assert two["cells"] / one["cells"] == pytest.approx(growth, rel=0.06)


def test_a_study_that_submits_its_own_jobs(user):
    user.slurm(sys.executable, "-m", "fizeau", "scaling", "strong", user.deck, "--slurm", "--repeats=1",
               "--output", AWKWARD, cwd=user.home, env=user.env)
    assert [point["ranks"] for point in user.read(f"{AWKWARD}/scaling.json")["measured"]] == [1, 2]
    assert (user.home / AWKWARD / "ranks_2_run_1.log").is_file()


@pytest.mark.parametrize("words, complaint", [
    (["walk", "README", "out"], "Usage"),
    (["run", "absent.ini", "out"], "absent.ini"),
    (["run", "CMakeLists.txt", "--overwrite"], "output folder"),
])
def test_mistakes_are_refused_before_the_queue(root, words, complaint):
    done = subprocess.run(["jobscripts/submit", *words], cwd=root, capture_output=True, text=True)
    assert done.returncode == 2 and complaint in done.stderr


@pytest.mark.parametrize("text, seconds", [("0:09", "9"), ("59:08", "3548"), ("01:00:00", "3600"),
                                           ("2-08:09:10", "202150"), ("UNLIMITED", ""), ("", "")])
def test_time_left_is_read_in_every_notation(root, text, seconds):
    script = 'source jobscripts/common.sh; to_seconds "$1"'
    assert subprocess.check_output(["bash", "-c", script, "-", text], cwd=root, text=True).strip() == seconds
