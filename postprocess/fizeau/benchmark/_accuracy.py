"""Error against time for the oblique example, at second and fourth order."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from .. import exact
from .._run import Run
from .._timed import Job, Record

_ANGLE, _SPEED, _EPSILON = 20, -0.3, 3
_PACKET = exact.Packet(center=(0, -1.5, -4), length=1, width=2,
                       direction=(0, np.sin(np.radians(_ANGLE)), np.cos(np.radians(_ANGLE))))
_DECK = f"""\
[grid]
y = -9, 9
z = -10, 7
resolution = 20
[time]
end = 6
[material.glass]
epsilon = {_EPSILON}
[object.front]
shape = halfspace
surface = {_SPEED}*t
material = glass
[source.pulse]
type = packet
frequency = {_PACKET.frequency}
angle = {_ANGLE}
center = {_PACKET.center[1]}, {_PACKET.center[2]}
length = {_PACKET.length}
width = {_PACKET.width}
[output.final]
type = fields
components = Ex
"""
_CLEAR_OF_FRONT = 0.3

# Order 2 is at its best near its step limit. Order 4 trades the error of the time step against its cost.
COURANT_NUMBERS = {2: (0.5, 0.7), 4: (0.25, 0.35, 0.5)}
_RESOLUTIONS = (10, 14, 20, 28, 40, 56, 80, 112, 160)


class Ladders:
    """For each order and Courant number, runs at rising resolution until the error is below a goal."""

    def __init__(self, folder: Path, pin: Sequence[str], goal: float) -> None:
        self._folder, self._pin, self.goal = folder / "oblique", pin, goal
        self._deck = folder / "oblique.ini"
        self._deck.write_text(_DECK, encoding="utf-8")
        self._exact = exact.PacketAtPlane(_PACKET, exact.Medium(_EPSILON), _SPEED)
        self.ladders: list[Record] = []

    def _seconds(self, ladder: Record, resolution: int) -> float:
        settings = {"solver.order": ladder["order"], "grid.courant": ladder["courant"],
                    "grid.resolution": resolution, "output.final.stride": max(1, resolution // 10)}
        return float(Job(self._deck, settings).time(self._folder, self._pin)["total_seconds"])

    def _error(self) -> float:
        """Of the last run: the relative L2 error of Ex behind the front."""
        field = Run(self._folder).frame("final").Ex.transpose("y", "z")
        t, y = float(field.t), field.y.values
        field = field.sel(z=slice(_SPEED * t + _CLEAR_OF_FRONT, None))
        right = self._exact.field("Ex", t, field.z.values, y, part="transmitted")
        return float(np.linalg.norm(field.values - right) / np.linalg.norm(right))

    def climb(self) -> None:
        for order, numbers in COURANT_NUMBERS.items():
            for courant in numbers:
                ladder: Record = {"order": order, "courant": courant, "rungs": []}
                self.ladders.append(ladder)
                for resolution in _RESOLUTIONS:
                    seconds = self._seconds(ladder, resolution)
                    error = self._error()
                    ladder["rungs"].append({"resolution": resolution, "error": error, "seconds": [seconds]})
                    if error <= self.goal and len(ladder["rungs"]) > 1:
                        break

    def best(self, order: int) -> Record:
        return min((ladder for ladder in self.ladders if ladder["order"] == order),
                   key=lambda ladder: time_to(self.goal, ladder["rungs"], 0))

    def round(self, number: int) -> float:
        """How many times sooner order 4 gets there. Later rounds time only the runs on either side of it."""
        if number == 0:
            self.climb()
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
