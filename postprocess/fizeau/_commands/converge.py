"""A convergence study of every output of a deck."""

import argparse
from pathlib import Path

import numpy as np
import xarray as xr
from matplotlib.ticker import NullFormatter

from .._errors import FizeauError
from .._plots.style import GREY, length_unit, new_figure, save
from .._scene import describe, without_absorbers
from .._study import Study, converge
from . import options
from .tables import print_table, write_csv

_MAIN_QUANTITY = {"flux": "flux", "energy": "energy", "farfield": "intensity"}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_deck(parser)
    options.add_csv(parser)
    parser.add_argument("-r", "--resolutions", type=float, nargs="+", metavar="N",
                        help="cells per unit length (default: the deck's, and 2 and 4 times that)")
    parser.add_argument("-o", "--output", type=Path, metavar="DIR",
                        help="the folder (default: out/DECK_study)")
    parser.add_argument("-n", "--ranks", type=int, default=1, help="MPI ranks for each run (default: 1)")
    parser.add_argument("--overwrite", action="store_true", help="replace an earlier study in the folder")


def _compare(study: Study, name: str) -> tuple[str, xr.Dataset]:
    """The quantity that stands for an output, and its estimate."""
    kind = study.runs[-1].outputs[name]
    outputs = {run: run.frame(name) if kind == "fields" else run[name] for run in study.runs}
    quantity = _MAIN_QUANTITY.get(kind) or options.component(outputs[study.runs[-1]], None)
    arrays = {run: output[quantity] for run, output in outputs.items()}
    if kind == "fields" and np.ptp([float(array.t) for array in arrays.values()]) > 1e-9:
        raise FizeauError(f"The last frames of {quantity} fall at different times. Record E, at a time "
                          "that is a whole number of steps in every run.")
    if kind == "fields":
        arrays = {run: array.squeeze() for run, array in arrays.items()}
    # The absorbing layers are a number of cells thick, so they differ from run to run.
    return quantity, study.estimate(lambda run: without_absorbers(study.runs[0].setup, arrays[run]))


def _draw(study: Study, results: dict[str, xr.Dataset]) -> None:
    figure = new_figure(6.2, 4.4)
    axes = figure.subplots()
    coarse = np.array(study.resolutions[:-1])
    for name, result in results.items():
        size = float(np.sqrt((abs(result.value)**2).mean()))
        if size > 0 and min(result.changes) > 0:
            axes.loglog(coarse, np.array(result.changes) / size, "o-", label=name)
    if axes.lines:
        anchor = min(line.get_ydata()[0] for line in axes.lines) / 2
        axes.plot(coarse, anchor * (coarse[0] / coarse)**2, "--", color=GREY, label="second order")
        axes.legend()
    axes.set_xticks(coarse, [f"{resolution:g}" for resolution in coarse])
    axes.xaxis.set_minor_formatter(NullFormatter())
    axes.set(xlabel=f"resolution (cells per {length_unit(study.runs[0].setup)})",
             ylabel="relative change to the next resolution")
    axes.grid(which="both")
    save(figure, study.folder / "convergence.png")


def run(args: argparse.Namespace) -> None:
    setup = describe(args.deck, args.overrides)
    if not setup["monitors"]:
        raise FizeauError(f"{args.deck} records nothing that could be compared: add an [output.NAME].")
    resolutions = args.resolutions or [round(factor / setup["grid"]["spacing"], 9) for factor in (1, 2, 4)]
    study = converge(args.deck, args.output or Path("out") / f"{args.deck.stem}_study", resolutions,
                     args.overrides, ranks=args.ranks, overwrite=args.overwrite, progress=True)
    results, quantities = {}, []
    for name in study.runs[-1].outputs:
        try:
            quantity, results[name] = _compare(study, name)
            quantities.append(quantity)
        except FizeauError as error:
            print(f"[output.{name}] is not compared. {error}")
    errors = np.array([float(result.error.max()) for result in results.values()])
    peaks = np.array([float(abs(result.value).max()) or np.nan for result in results.values()])
    print(f"\nLargest error at resolution {study.resolutions[-1]:g}, estimated; relative is to the peak:")
    columns = {"output": list(results), "quantity": quantities,
               "order": [round(result.order, 2) for result in results.values()], "error": errors,
               "relative_error": errors / peaks}
    print_table(columns)
    if len(study.runs) == 2:
        print("Two resolutions give no order: second order is assumed, with a threefold margin.")
    elif any(result.order < 1 for result in results.values()):
        print("With an order below 1 the runs are not yet converging: go finer before trusting the error.")
    write_csv(args.csv, columns)
    _draw(study, results)
