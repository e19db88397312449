"""The table and the picture of the sidebands in a probe."""

import argparse

import numpy as np
import xarray as xr

from .._errors import FizeauError
from .._plots.style import BLUE, label_axes, new_figure, save, symbol
from .._run import Run
from .._spectra import sidebands
from . import options
from .tables import print_table, write_csv


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_folder(parser)
    options.add_component(parser)
    options.add_span(parser, "halfway through the run")
    options.add_csv(parser)
    parser.add_argument("--modulation", type=float, required=True, metavar="F",
                        help="the spacing of the lines")
    parser.add_argument("--carrier", type=float, metavar="F",
                        help="the line of order 0 (default: the source's)")
    parser.add_argument("--orders", type=int, default=3, metavar="N", help="lines on each side (default: 3)")


def run(args: argparse.Namespace) -> None:
    subject = options.Subject(args)
    name = subject.name("probe")
    setup = subject.run.setup
    carriers = {source["frequency"] for source in setup["sources"] if "frequency" in source}
    if args.carrier is None and len(carriers) != 1:
        raise FizeauError("The sources have no single frequency: give --carrier.")
    carrier = carriers.pop() if args.carrier is None else args.carrier
    quantity = options.component(subject.run[name], args.component)
    start = setup["end"] / 2 if args.start is None else args.start

    def lines(run: Run) -> xr.Dataset:
        record = options.during(run[name][quantity], start, args.stop)
        return sidebands(record, carrier, args.modulation, args.orders)

    table, amplitude = lines(subject.run), subject.estimate(lambda run: lines(run).amplitude)
    columns = {"order": table.order.values, "frequency": table.frequency.values,
               "amplitude": amplitude.value.values,
               **({"amplitude_error": amplitude.error.values} if subject.has_errors else {}),
               "phase": table.phase.values.round(2)}
    print_table(columns)
    advice = " Is the record steady, and the modulation right?" if table.residual > 0.01 else ""
    print(f"These lines and their neighbours leave {table.residual:.1e} of the record unexplained.{advice}")
    write_csv(args.csv, columns)

    figure = new_figure()
    axes = figure.subplots()
    shown = amplitude.value.values > 0
    f, value, error = (c.values[shown] for c in (table.frequency, amplitude.value, amplitude.error))
    floor = max(value.min() / 10, 1e-8 * value.max()) if len(value) else 1
    axes.vlines(f, floor, value, color=BLUE)
    axes.errorbar(f, value, error if subject.has_errors else None, fmt="o", color=BLUE, capsize=5,
                  markersize=4)
    for order, point in zip(table.order.values[shown], np.transpose([f, value])):
        axes.annotate(f"{order:+d}" if order else "0", point, xytext=(6, 2), textcoords="offset points")
    axes.set(yscale="log", ylim=(floor, None), ylabel=f"amplitude of {symbol(quantity)}")
    axes.margins(x=0.08)
    axes.grid(axis="y")
    label_axes(axes, setup, "frequency")
    save(figure, subject.picture(f"{name}_sidebands"))
