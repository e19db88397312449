"""Meep on a problem's twin at rest. Only its stepping is timed."""

import contextlib
import json
import os
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

from .._errors import FizeauError
from .._program import call
from .._timed import Record
from ._problem import Problem

WORKER = Path(__file__).with_name("_meep_worker.py")


def find_python(named: str | None) -> str | None:
    """The Python that was named, which must have Meep, or else this one if it has."""
    python = named or sys.executable
    probe = "import importlib.util; print(importlib.util.find_spec('meep') is not None)"
    if call([python, "-c", probe]).stdout.split()[-1:] == ["True"]:
        return python
    if named:
        raise FizeauError(f"{named} cannot import Meep. `./bootstrap peers` installs a Python that can.")
    return None


class Meep:
    """One process, in which the problems stay set up between rounds, since that takes longer than a round."""

    def __init__(self, python: str, folder: Path, pin: Sequence[str]) -> None:
        self._log = folder / "meep.log"
        with self._log.open("w") as log:
            self._worker = subprocess.Popen([*pin, python, str(WORKER)], text=True, stderr=log,
                                            env=dict(os.environ) | {"OMP_NUM_THREADS": "1"},
                                            stdin=subprocess.PIPE, stdout=subprocess.PIPE)

    def _ask(self, **request: object) -> Record:
        with contextlib.suppress(BrokenPipeError):
            print(json.dumps(request), file=self._worker.stdin, flush=True)
        for line in self._worker.stdout or ():
            if line.startswith("reply "):
                return dict(json.loads(line.removeprefix("reply ")))
        raise FizeauError(f"Meep ended with status {self._worker.wait()}: see {self._log}.", 1)

    def tune(self, problem: Problem) -> Record:
        """Sets it up, and returns the settings that were fastest."""
        return self._ask(name=problem.name, scene=problem.scene())

    def rate(self, problem: Problem, seconds: float) -> float:
        timed = self._ask(name=problem.name, seconds=seconds)
        return float(problem.cells * timed["steps"] / timed["seconds"])

    def close(self) -> None:
        self._worker.kill()
        self._worker.communicate()
