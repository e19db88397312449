"""Two ways to run a study's jobs: here, one after the other, or through SLURM's queue."""

import time
from collections.abc import Mapping, Sequence
from pathlib import Path

from .._errors import FizeauError
from .._program import arguments, binary, call
from .._timed import Job, Record, timings_in


def launch(jobs: Mapping[str, Job], folder: Path) -> dict[str, Record]:
    timings = {}
    for number, (name, job) in enumerate(jobs.items(), 1):
        print(f"[{number}/{len(jobs)}] {name}", flush=True)
        timings[name] = job.time(folder / name)
    return timings


def _submit_script() -> Path:
    for top in (Path(__file__).resolve().parents[3], binary().parent.parent / "share/fizeau"):
        if (top / "jobscripts/submit").is_file():
            return top / "jobscripts/submit"
    raise FizeauError("The job scripts were found neither in the checkout nor beside the solver.")


def _wait(numbers: Sequence[str]) -> None:
    # Asking for one's own jobs, since squeue fails on the number of a job that it has forgotten.
    pause = 0.5
    while set(numbers) & set(call(["squeue", "--noheader", "--me", "--format=%A"]).stdout.split()):
        time.sleep(pause)
        pause = min(1.2 * pause, 60)


def submit(jobs: Mapping[str, Job], folder: Path, options: Sequence[str]) -> dict[str, Record]:
    """Each job has its nodes to itself. If the study is interrupted, its jobs are cancelled."""
    numbers: list[str] = []
    try:
        for name, job in jobs.items():
            (folder / name / "timings.json").unlink(missing_ok=True)
            _, deck, *overrides = arguments(job.deck, job.overrides)
            log = str(folder / f"{name}.log").replace("%", "%%")
            answer = call([str(_submit_script()), "--parsable", "--exclusive", *options,
                           f"--ntasks={job.ranks}", f"--output={log}",
                           "run", deck, str((folder / name).absolute()), "--overwrite", *overrides])
            numbers.append(answer.stdout.split()[-1].partition(";")[0])
            print(f"Job {numbers[-1]}: {name}", flush=True)
        _wait(numbers)
    except BaseException:
        if numbers:
            call(["scancel", *numbers])
        raise
    for name in jobs:
        if not (folder / name / "timings.json").is_file():
            raise FizeauError(f"The job for {name} left no timings. Its log is {folder / name}.log.", 1)
    return {name: timings_in(folder / name) for name in jobs}
