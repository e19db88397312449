"""Strong and weak scaling studies, and their projection to more ranks than can be run."""

import argparse
import dataclasses
from pathlib import Path

from .._commands import options
from .._commands.tables import print_table
from .._errors import FizeauError
from .._timed import Job, claim, positive, write_results
from . import _model, _plots, _runners
from ._study import Study, summarise


def _counts(text: str) -> list[int]:
    return sorted({positive(word) for word in text.split(",")})


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("kind", choices=["strong", "weak"],
                        help="strong keeps the grid; weak refines it to keep the cells per rank")
    options.add_deck(parser)
    parser.add_argument("-n", "--ranks", type=_counts, default=[1, 2], metavar="N,N,...",
                        help="the rank counts (default: 1,2)")
    parser.add_argument("--steps", type=positive, help="steps in each run (default: as many as the deck's)")
    parser.add_argument("--repeats", type=positive, default=3, help="runs on each rank count (default: 3)")
    parser.add_argument("-o", "--output", type=Path, metavar="DIR",
                        help="the folder (default: out/DECK_KIND)")
    parser.add_argument("--overwrite", action="store_true", help="replace an earlier study in the folder")
    parser.add_argument("--slurm", action="store_true", help="submit each run as a job, and wait for all")
    parser.add_argument("--sbatch", action="append", default=[], metavar="OPTION",
                        help="with --slurm, an option for each job, such as --sbatch=--time=20")
    group = parser.add_argument_group("projection")
    group.add_argument("--project", type=positive, nargs="?", const=4096, metavar="RANKS",
                       help="fit a cost model and project it to this many ranks (default: 4096)")
    group.add_argument("--latency", type=float, default=2.0, metavar="MICROSECONDS",
                       help="of a message over the network (default: 2)")
    group.add_argument("--bandwidth", type=float, default=12.5, metavar="GB_PER_S",
                       help="of a node's network link (default: 12.5)")
    group.add_argument("--ranks-per-node", type=positive, default=64, metavar="N",
                       help="the ranks that share that link (default: 64)")


def _check(args: argparse.Namespace) -> None:
    if len(args.ranks) < 2:
        raise FizeauError("A study needs at least two rank counts, such as --ranks 1,2.")
    if args.sbatch and not args.slurm:
        raise FizeauError("--sbatch has no effect without --slurm.")
    if not (0 <= args.latency < float("inf") and 0 < args.bandwidth < float("inf")):
        raise FizeauError("--latency must not be negative, and --bandwidth must be positive.")
    if args.project and args.project < args.ranks[-1]:
        raise FizeauError(f"--project must reach at least the {args.ranks[-1]} ranks that are measured.")


def run(args: argparse.Namespace) -> None:
    _check(args)
    folder = args.output or Path("out") / f"{args.deck.stem}_{args.kind}"
    study = Study(args.kind, Job(args.deck, args.overrides, args.ranks[0]), args.steps)
    jobs = {ranks: study.on(ranks) for ranks in args.ranks}
    # A rank count that would be refused is found before any time is spent.
    plans = {ranks: job.plan() for ranks, job in jobs.items()}
    claim(folder / "scaling.json", args.overwrite)

    # Round by round, so that a drift in the machine's speed touches all rank counts alike.
    held_out = study.held_out(args.ranks[-1]) if args.project else {}
    kinds = {f"ranks_{ranks}": job for ranks, job in jobs.items()} | held_out
    runs = {f"{name}_run_{n + 1}": job for n in range(args.repeats) for name, job in kinds.items()}
    probes = _model.exchange_probes(folder, args.ranks[1]) if args.project else {}
    timings = (_runners.submit(runs | probes, folder, args.sbatch) if args.slurm
               else _runners.launch(runs | probes, folder))
    queue = [name for name in runs if name.startswith("ranks_")]
    points = summarise([timings[name] for name in queue])
    results = {"kind": args.kind, "deck": str(args.deck), "overrides": args.overrides, "measured": points}
    write_results(folder / "scaling.json", "scaling", results)
    print_table({name: [round(point[name], 4 if name != "seconds_per_step" else 9) for point in points]
                 for name in ("ranks", "cells", "seconds_per_step", "speedup", "efficiency")})
    _plots.draw_study(args.kind, points, folder / "scaling.png")
    if not args.project:
        return

    model = _model.fit([(plans[timings[name]["ranks"]], timings[name]) for name in queue],
                       [timings[name] for name in probes])
    checks = [_model.validate(model, name, job.plan(), [timings[one] for one in runs if one.startswith(name)])
              for name, job in held_out.items()]
    network = _model.Network(args.latency * 1e-6, args.bandwidth * 1e9, args.ranks_per_node)
    projected = _model.project(model, network, study.plans_up_to(args.project, plans))
    results["projection"] = {"model": dataclasses.asdict(model), "network": dataclasses.asdict(network),
                             "held_out": checks, "points": projected}
    write_results(folder / "scaling.json", "scaling", results)
    last = projected[-1]
    print(f"Projection, not a measurement: efficiency {last['efficiency']:.2f} on {last['ranks']} ranks. "
          f"The model is within {model.misfit:.0%} of the runs above.")
    for check in checks:
        print(f"Held out from the fit, {check['name']}: the model is off by {check['error']:+.0%}.")
    _plots.draw_projection(args.kind, points, projected, network, folder / "projection.png")
