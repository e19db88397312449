"""The time of a step, from what the solver's plan counts on the busiest rank:

  work * seconds_per_update + (messages * seconds_per_message + bytes * seconds_per_byte) * exchanges_per_step
"""

import itertools
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
from scipy.optimize import nnls

from .._timed import Job, Record, seconds_per_step

_PROBE_DECK = """\
# An empty strip that is cut along z, so that a step is little more than its exchange.
[constants]
width = 32
ranks = 2
[grid]
y = 0, width
z = 0, 8*ranks
resolution = 1
courant = 0.5
[time]
end = 1
[boundary]
y = pec
z = pec
[solver]
steps_per_sweep = 1
process_grid = 1, ranks
"""
_PROBE_STEPS = {32: 1024, 1024: 512, 32768: 64}  # by width


def _exchanges(plan: Record) -> float:
    return float(plan.get("exchanges_per_step", 1 / plan["steps_per_sweep"]))


@dataclass(frozen=True)
class Network:
    """Assumed, not measured. Consecutive ranks fill a node, and share its one link."""

    latency: float
    bandwidth: float
    ranks_per_node: int

    def brick(self, plan: Record) -> tuple[int, ...]:
        """The blocks of a node along each axis, as lib/grid/placement chooses them."""
        split, size = plan["split"], math.gcd(self.ranks_per_node, math.prod(plan["split"]))

        def surface(brick: tuple[int, ...]) -> float:
            return float(sum(min(blocks // side - 1, 2) * (blocks // side) / cells
                             for blocks, side, cells in zip(split, brick, plan["shape"])))

        sides = ([side for side in range(1, size + 1) if blocks % side == 0] for blocks in split)
        return min((brick for brick in itertools.product(*sides) if math.prod(brick) == size), key=surface)

    def leaving(self, plan: Record) -> float:
        """The share of a node's ghost layers that belongs to other nodes."""
        layers = outside = 0.0
        brick = self.brick(plan)
        for blocks, side, cells, ghosts in zip(plan["split"], brick, plan["shape"], plan["ghosts"]):
            face = ghosts * blocks / cells
            layers += min(blocks - 1, 2) * face
            outside += min(blocks // side - 1, 2) * face / side
        return outside / layers

    def seconds(self, plan: Record) -> float:
        if plan["ranks"] <= self.ranks_per_node:
            return 0.0
        node_bytes = plan["message_bytes"] * self.ranks_per_node * self.leaving(plan)
        sweep = plan["messages"] * self.latency + node_bytes / self.bandwidth
        return float(sweep * _exchanges(plan))


@dataclass(frozen=True)
class Model:
    seconds_per_update: float
    seconds_per_message: float
    seconds_per_byte: float
    misfit: float = 0.0  # the largest relative error over the rank counts that it was fitted to

    def computing(self, plan: Record) -> float:
        return float(plan["work"] * self.seconds_per_update)

    def exchange(self, plan: Record) -> float:
        sweep = plan["messages"] * self.seconds_per_message + plan["message_bytes"] * self.seconds_per_byte
        return float(sweep * _exchanges(plan))


def exchange_probes(folder: Path, ranks: int) -> dict[str, Job]:
    """Runs whose messages differ in length a thousandfold, which tells their two costs apart."""
    deck = folder / "exchange.ini"
    deck.write_text(_PROBE_DECK, encoding="utf-8")
    strip = Job(deck, {"constants.ranks": ranks}, ranks)
    return {f"exchange_{width}": strip.changed({"constants.width": width, "time.end": 0.5 * (steps - 1)})
            for width, steps in _PROBE_STEPS.items()}


def _without_output(timings: Record) -> float:
    recording = sum(timings["phases"][name]["mean"] for name in ("output", "checkpoint", "catalyst"))
    return float(seconds_per_step(timings) - recording / timings["steps"])


def fit(runs: Sequence[tuple[Record, Record]], probes: Sequence[Record]) -> Model:
    """`runs` are pairs of plan and timings. Both fits are least squares in the relative error."""
    counted = np.array([[probe["messages"]["max"], probe["bytes"]["max"]] for probe in probes], dtype=float)
    # The rank that waits least waits for the transfer alone, and not for a slower neighbour.
    spent = np.array([probe["phases"]["exchange"]["max"] + probe["phases"]["waiting"]["min"]
                      for probe in probes])
    weighted = counted / spent[:, None]
    scale = weighted.max(axis=0)
    per_message, per_byte = nnls(weighted / scale, np.ones(len(probes)))[0] / scale
    model = Model(1.0, float(per_message), float(per_byte))

    plans = list({plan["ranks"]: plan for plan, _ in runs}.values())
    measured = np.array([np.median([_without_output(run) for _, run in runs if run["ranks"] == plan["ranks"]])
                         for plan in plans])
    work = np.array([plan["work"] for plan in plans]) / measured
    rest = 1 - np.array([model.exchange(plan) for plan in plans]) / measured
    # Noise in the probes cannot explain a whole step away.
    per_update = float(work @ np.maximum(rest, 0.01) / (work @ work))
    return replace(model, seconds_per_update=per_update, misfit=float(np.abs(per_update * work - rest).max()))


def validate(model: Model, name: str, plan: Record, runs: Sequence[Record]) -> Record:
    """The model against the median of runs that it was not fitted to."""
    predicted = model.computing(plan) + model.exchange(plan)
    measured = float(np.median([_without_output(run) for run in runs]))
    return {"name": name, **{key: plan[key] for key in ("ranks", "cells", "split", "steps_per_sweep")},
            "predicted": predicted, "measured": measured, "error": predicted / measured - 1}


def project(model: Model, network: Network, plans: Sequence[Record]) -> list[Record]:
    """For each plan, the speed-up over the first, and the shares of a step."""
    first = plans[0]
    per_cell = (model.computing(first) + model.exchange(first)) * first["ranks"] / first["cells"]
    points = []
    for plan in plans:
        even = per_cell * plan["cells"] / plan["ranks"]
        computing, exchange, travel = model.computing(plan), model.exchange(plan), network.seconds(plan)
        step = computing + exchange + travel
        seconds = {"even share of the work": min(even, computing),
                   "ghost layers and imbalance": max(computing - even, 0),
                   "exchange": exchange, "network": travel}
        counts = ("ranks", "cells", "split", "steps_per_sweep", "messages", "message_bytes")
        points.append({key: plan[key] for key in counts} | {
            "seconds_per_step": step, "speedup": even * plan["ranks"] / step, "efficiency": even / step,
            "efficiency_without_network": even / (step - travel),
            "shares": {name: part / step for name, part in seconds.items()}})
    return points
