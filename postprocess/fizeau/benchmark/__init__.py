"""Fizeau, Meep and openEMS on the same problems, in one run."""

import argparse
import contextlib
import functools
import os
import sys
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from .._timed import Job, Record, claim, positive, write_results
from . import _machine, _meep, _openems, _report, _rows
from ._accuracy import Ladders
from ._front import Size
from ._rows import Case, Row


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = " ".join(f"Group {group}: {', '.join(row.name for row in rows)}."
                             for group, rows in _rows.groups().items())
    parser.add_argument("rows", nargs="*", metavar="ROW",
                        help="rows, groups of rows, or patterns like '2d-*' (default: all)")
    parser.add_argument("--meep-python", default=os.environ.get("MEEP_PYTHON"), metavar="PYTHON",
                        help="the Python that runs Meep (default: $MEEP_PYTHON, or else this one)")
    parser.add_argument("--quick", action="store_true", help="small grids, to see that everything works")
    parser.add_argument("--rounds", type=positive, help="how often each case is timed (default: 3; quick: 1)")
    parser.add_argument("-o", "--output", type=Path, default=Path("out/benchmark"), metavar="DIR",
                        help="the folder (default: out/benchmark)")
    parser.add_argument("--overwrite", action="store_true", help="replace earlier results in the folder")


def _time_fizeau(job: Job, folder: Path, core: int = 0) -> Record:
    timings = job.time(folder / f"run{core or ''}", _machine.pin(core) if job.ranks == 1 else ())
    return {"rate": timings["cell_updates_per_second"], "seconds": timings["total_seconds"],
            "memory": timings["peak_memory_bytes"]["max"],
            **{key: timings[key] for key in ("cells", "steps", "steps_per_sweep", "split", "phases")}}


def _time_twice(job: Job, folder: Path) -> Record:
    with ThreadPoolExecutor(2) as pool:
        runs = pool.map(functools.partial(_time_fizeau, job, folder), (0, 1))
        return min(runs, key=lambda run: run["rate"])


def _timer(case: Case, folder: Path, meep: Callable[[], _meep.Meep], quick: bool,
           settings: Record) -> Callable[[], Record]:
    """What times one round of a case. A peer leaves the settings that it chose in `settings`."""
    problem = case.problem
    if case.solver == "Meep":
        settings |= meep().tune(problem)
        return lambda: {"rate": meep().rate(problem, 0.02 if quick else 1.0)}
    if case.solver == "openEMS":
        openems = _openems.OpenEMS(Size(3, problem.shape[0], problem.steps), folder, _machine.pin())
        settings |= openems.tune()
        return lambda: {"rate": openems.rate()}
    job = Job(problem.write(folder), {"solver.precision": case.precision}, case.ranks)
    return lambda: _time_twice(job, folder) if case.twice else _time_fizeau(job, folder)


def _say(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


def run(args: argparse.Namespace) -> None:
    folder = args.output
    groups = _rows.select(_rows.groups(args.quick), args.rows)
    rows = [row for group in groups.values() for row in group]
    needed = _rows.cases_in_turn(rows)
    solvers = {case.solver for case in needed}
    python = _meep.find_python(args.meep_python) if "Meep" in solvers else None
    claim(folder / "benchmark.json", args.overwrite)
    missing = [peer for peer, there in (("Meep", python), ("openEMS", _openems.installed()))
               if peer in solvers and not there]
    cases = [case for case in needed if case.solver not in missing]
    ladders = Ladders(folder, _machine.pin(), 0.3 if args.quick else 0.01)
    results: Record = {"machine": _machine.describe(), "quick": args.quick, "missing": missing,
                       "bandwidth": []}

    measured: dict[Case, list[Record]] = {case: [] for case in cases}
    settings: dict[Case, Record] = {case: {} for case in cases}
    sooner = []
    with contextlib.ExitStack() as stack:
        @functools.cache
        def meep() -> _meep.Meep:
            return stack.enter_context(contextlib.closing(_meep.Meep(str(python), folder, _machine.pin())))

        _say("Setting up, and trying the peers' settings")
        timers = {case: _timer(case, folder, meep, args.quick, settings[case]) for case in cases}
        # Each ratio is taken within a round, so a drift in the machine's speed drops out of it.
        for number in range(args.rounds or (1 if args.quick else 3)):
            results["bandwidth"].append(_machine.bandwidth(32 if args.quick else 512))
            for case, timer in timers.items():
                measured[case].append(timer())
                _say(f"Round {number + 1}: {case}: {measured[case][-1]['rate'] / 1e6:.0f} million updates/s")
            if any(row.name == "order" for row in rows):
                sooner.append(ladders.round(number))
                _say(f"Round {number + 1}: order 4 is {sooner[-1]:.2f} times sooner")

    def values(row: Row) -> list[float]:
        rounds = zip(*(measured.get(case, []) for case in row.cases))
        return sooner if row.name == "order" else [row.value(*runs) for runs in rounds]

    results["rows"] = [_report.judge(row, values(row)) | {"group": name}
                       for name, group in groups.items() for row in group]
    results["cases"] = [{"title": str(case), "solver": case.solver, "ranks": case.ranks,
                         "cell_bytes": case.cell_bytes, "settings": settings[case], "rounds": measured[case]}
                        for case in cases]
    results["accuracy"] = {"goal": ladders.goal, "ladders": ladders.ladders}
    write_results(folder / "benchmark.json", "benchmark", results)
    table = _report.markdown(groups, results)
    (folder / "benchmark.md").write_text(table, encoding="utf-8")
    if sooner:
        _report.draw_accuracy(ladders.ladders, ladders.goal, folder / "error_against_time.png")
    print(f"{folder / 'benchmark.md'}\n\n{table}", end="")
