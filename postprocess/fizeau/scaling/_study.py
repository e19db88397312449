"""What a study runs on each rank count, and what its timings amount to."""

import math
import statistics
from collections.abc import Mapping, Sequence

from .._errors import FizeauError
from .._timed import Job, Record, seconds_per_step


class Study:
    """`first` is the run on the fewest ranks."""

    def __init__(self, kind: str, first: Job, steps: int | None) -> None:
        self._kind, self._first = kind, first
        self._plan = first.plan()
        self._steps = steps

    def on(self, ranks: int) -> Job:
        job = Job(self._first.deck, self._first.overrides, ranks)
        if self._kind == "strong":
            return job.lasting(self._steps) if self._steps else job

        def within(tolerance: float) -> Job:
            resolution = refined(self._plan, ranks / self._first.ranks, tolerance)
            steps = self._steps or self._plan["steps"] + 1
            return job.changed({"grid.resolution": resolution}).lasting(steps)

        try:
            return within(0.05)
        except FizeauError:
            # A periodic axis must hold whole cells, however far that is from the number wanted.
            return within(math.inf)

    def held_out(self, ranks: int) -> dict[str, Job]:
        """Runs that differ from the study's as those on more ranks will: in blocks, faces and ghosts."""
        job = self.on(ranks)
        plan = job.plan()
        sweep, split = plan["steps_per_sweep"], plan["split"][3 - plan["dimensions"]:]
        turned = [*split[1:], split[0]] if len(set(split)) > 1 else [1] * (len(split) - 1) + [ranks]
        changes: dict[str, dict[str, object]] = {
            "half_the_cells": {"grid.resolution": refined(plan, 0.5, math.inf)},
            "other_sweep": {"solver.steps_per_sweep": sweep // 2 if sweep > 1 else 2}}
        if turned != split:
            changes["other_split"] = {"solver.process_grid": ", ".join(map(str, turned))}
        jobs = {}
        for name, change in changes.items():
            try:
                jobs[name] = job.changed(change).lasting(plan["steps"] + 1)
            except FizeauError as error:
                print(f"The model is not checked on {name}. {error}")
        return jobs

    def plans_up_to(self, most: int, known: Mapping[int, Record]) -> list[Record]:
        """The known plans, then those for twice as many ranks each time, as long as the grid can be split."""
        plans = list(known.values())
        while plans[-1]["ranks"] < most:
            ranks = min(2 * plans[-1]["ranks"], most)
            try:
                plans.append(self.on(ranks).plan())
            except FizeauError as error:
                if "too finely" not in str(error):
                    raise
                print(f"The projection ends before {ranks} ranks. {error}")
                break
        return plans


def refined(plan: Record, factor: float, tolerance: float) -> float:
    """The resolution for `factor` times the cells, moved by up to `tolerance` to make them whole numbers."""
    dimensions = plan["dimensions"]
    common = math.gcd(*plan["shape"][3 - dimensions:])
    exact = factor**(1 / dimensions)
    whole = round(common * exact) / common
    return float(plan["courant"] / plan["dt"] * (whole if abs(whole / exact - 1) < tolerance else exact))


def summarise(runs: Sequence[Record]) -> list[Record]:
    """One point for each rank count: its median run, against that of the fewest ranks.

    Speed-up is the ratio of cell updates a second, so it also holds where a weak study's cells per rank are
    not quite equal. The fewest ranks count as perfectly efficient.
    """
    points: list[Record] = []
    for ranks in sorted({run["ranks"] for run in runs}):
        ordered = sorted((run for run in runs if run["ranks"] == ranks), key=seconds_per_step)
        times = [seconds_per_step(run) for run in ordered]
        typical = ordered[len(ordered) // 2]
        phases = {name: spread["mean"] / typical["stepping_seconds"]
                  for name, spread in typical["phases"].items() if name != "setup"}
        point = {key: typical[key] for key in ("ranks", "nodes", "cells", "split", "steps_per_sweep")}
        points.append(point | {"seconds_per_step": statistics.median(times), "shares": phases})
        first = points[0]
        perfect = first["seconds_per_step"] * first["ranks"] * point["cells"] / first["cells"]
        speedup = perfect / statistics.median(times)
        points[-1] |= {"speedup": speedup, "efficiency": speedup / ranks,
                       "speedup_range": [perfect / times[-1], perfect / times[0]]}
    return points
