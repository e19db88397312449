"""Fizeau, Meep and openEMS on the same problems, in one run."""

import argparse
import contextlib
import fnmatch
import functools
import sys
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from .._errors import unknown
from .._timed import Job, Record, claim, positive, write_results
from . import _machine, _peers, _problems, _report, _rows
from ._accuracy import Ladders
from ._rows import Case, Row


def add_arguments(parser: argparse.ArgumentParser) -> None:
    names = ", ".join(row.name for row in _rows.rows(_problems.FULL))
    parser.add_argument("rows", nargs="*", metavar="ROW",
                        help=f"names, or patterns like '2d-*' (default: all): {names}")
    parser.add_argument("--quick", action="store_true", help="small grids, to see that everything works")
    parser.add_argument("--rounds", type=positive, help="how often each case is timed (default: 3; quick: 1)")
    parser.add_argument("-o", "--output", type=Path, default=Path("out/benchmark"), metavar="DIR",
                        help="the folder (default: out/benchmark)")
    parser.add_argument("--overwrite", action="store_true", help="replace earlier results in the folder")


def _select(rows: Sequence[Row], patterns: Sequence[str]) -> list[Row]:
    names = [row.name for row in rows]
    for pattern in patterns:
        if not fnmatch.filter(names, pattern):
            raise unknown("row", pattern, names)
    return [row for row in rows if any(fnmatch.fnmatch(row.name, pattern) for pattern in patterns or ["*"])]


def _time_fizeau(job: Job, folder: Path, core: int = 0) -> Record:
    timings = job.time(folder / f"run{core or ''}", _machine.pin(core) if job.ranks == 1 else ())
    return {"rate": timings["cell_updates_per_second"], "seconds": timings["total_seconds"],
            "memory": timings["peak_memory_bytes"]["max"],
            **{key: timings[key] for key in ("cells", "steps", "steps_per_sweep", "split", "phases")}}


def _time_twice(job: Job, folder: Path) -> Record:
    with ThreadPoolExecutor(2) as pool:
        runs = pool.map(functools.partial(_time_fizeau, job, folder), (0, 1))
        return min(runs, key=lambda run: run["rate"])


def _timer(case: Case, folder: Path, stack: contextlib.ExitStack, settings: Record) -> Callable[[], Record]:
    """What times one round of a case. A peer leaves the settings that it chose in `settings`."""
    if case.solver == "Fizeau":
        job = _problems.job(folder, case.size, case.structure, case.precision, case.ranks)
        return lambda: _time_twice(job, folder) if case.twice else _time_fizeau(job, folder)
    peer = _peers.start(case.solver, case.size, folder, _machine.pin())
    stack.callback(peer.close)
    settings |= peer.tune()
    return lambda: {"rate": peer.rate()}


def _say(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


def run(args: argparse.Namespace) -> None:
    folder = args.output
    rows = _select(_rows.rows(_problems.QUICK if args.quick else _problems.FULL), args.rows)
    claim(folder / "benchmark.json", args.overwrite)
    needed = list(dict.fromkeys(case for row in rows for case in row.cases))
    # A shared machine changes speed within seconds, so the closest comparisons are timed back to back.
    needed.sort(key=lambda case: (case.size.dimensions, -case.size.side, case.solver, case.precision,
                                  case.structure != "resting", case.structure != "moving",
                                  case.twice, case.ranks))
    peers = {case.solver for case in needed} - {"Fizeau"}
    missing = sorted(peer for peer in peers if not _peers.installed(peer))
    cases = [case for case in needed if case.solver not in missing]
    ladders = Ladders(folder, _machine.pin(), 0.3 if args.quick else 0.01)
    results: Record = {"machine": _machine.describe(), "quick": args.quick, "missing": missing,
                       "bandwidth": []}

    measured: dict[Case, list[Record]] = {case: [] for case in cases}
    settings: dict[Case, Record] = {case: {} for case in cases}
    sooner = []
    with contextlib.ExitStack() as stack:
        _say("Setting up, and trying the peers' settings")
        timers = {case: _timer(case, folder, stack, settings[case]) for case in cases}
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

    results["rows"] = [_report.judge(row, values(row)) for row in rows]
    results["cases"] = [{"title": str(case), "ranks": case.ranks, "cell_bytes": case.cell_bytes,
                         "settings": settings[case], "rounds": measured[case]} for case in cases]
    results["accuracy"] = {"goal": ladders.goal, "ladders": ladders.ladders}
    write_results(folder / "benchmark.json", "benchmark", results)
    table = _report.markdown(rows, results)
    (folder / "benchmark.md").write_text(table, encoding="utf-8")
    print(f"{table}\n{folder / 'benchmark.md'}")
    if sooner:
        _report.draw_accuracy(ladders.ladders, ladders.goal, folder / "error_against_time.png")
