"""Error against time for the oblique example, at second and fourth order."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from .._paper.bench import relative_error
from .._paper.oblique import exact_field, pulses
from .._program import example
from .._run import Run
from .._timed import Job, Record

# Order 2 is at its best near its step limit. Order 4 trades the error of the time step against its cost.
_COURANT_NUMBERS = {2: (0.5, 0.7), 4: (0.25, 0.35, 0.5)}
_COARSEST, _FINEST = 14, 200


class Ladders:
    """For each order and Courant number, runs at rising resolution until the error is below a goal."""

    def __init__(self, folder: Path, pin: Sequence[str], goal: float) -> None:
        self._folder, self._pin, self.goal = folder / "oblique", pin, goal
        self.ladders: list[Record] = []

    def _seconds(self, ladder: Record, resolution: int) -> float:
        settings = {"solver.order": ladder["order"], "grid.courant": ladder["courant"],
                    "grid.resolution": resolution, "output.frames.times": "end",
                    "output.frames.stride": max(1, resolution // 10)}
        return float(Job(example("paper/oblique"), settings).time(self._folder, self._pin)["total_seconds"])

    def _error(self) -> float:
        """Of the last run: the relative L2 error of Ex beyond the front."""
        result = Run(self._folder)
        field = result.frame("frames").Ex
        return relative_error(pulses(field)[1], pulses(exact_field(result, field))[1])

    def _climb(self, order: int, courant: float) -> Record:
        rungs: list[Record] = []
        ladder = {"order": order, "courant": courant, "rungs": rungs}
        resolution = _COARSEST
        while resolution <= _FINEST and (len(rungs) < 2 or rungs[-1]["error"] > self.goal):
            seconds = self._seconds(ladder, resolution)
            rungs.append({"resolution": resolution, "error": self._error(), "seconds": [seconds]})
            # The last run is most of the cost, so it aims only just past the goal.
            finer = 1.04 * np.sqrt(rungs[-1]["error"] / self.goal)
            resolution = round(resolution * np.clip(finer, 1.15, 1.6))
        return ladder

    def best(self, order: int) -> Record:
        return min((ladder for ladder in self.ladders if ladder["order"] == order),
                   key=lambda ladder: time_to(self.goal, ladder["rungs"], 0))

    def round(self, number: int) -> float:
        """How many times sooner order 4 gets there. Later rounds time only the runs on either side of it."""
        if number == 0:
            self.ladders = [self._climb(order, courant)
                            for order, numbers in _COURANT_NUMBERS.items() for courant in numbers]
        else:
            for ladder in (self.best(2), self.best(4)):
                for rung in ladder["rungs"][-2:]:
                    rung["seconds"].append(self._seconds(ladder, rung["resolution"]))
        second, fourth = (time_to(self.goal, self.best(order)["rungs"], number) for order in (2, 4))
        return second / fourth if np.isfinite(second + fourth) else np.nan


def time_to(goal: float, rungs: Sequence[Record], number: int) -> float:
    """The time in one round at which the error meets the goal, by a power law through the last two runs."""
    coarse, fine = rungs[-2:]
    if fine["error"] > goal:
        return np.inf
    if coarse["error"] <= goal:
        return float(coarse["seconds"][number])
    part = np.log(coarse["error"] / goal) / np.log(coarse["error"] / fine["error"])
    return float(coarse["seconds"][number]**(1 - part) * fine["seconds"][number]**part)
