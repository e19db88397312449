"""The table and the picture of the modes in a probe."""

import argparse
from collections.abc import Callable

import numpy as np
import xarray as xr

from .._errors import FizeauError
from .._plots.style import GREY, RED, label_axes, new_figure, save, symbol
from .._resonances import resonances
from .._run import Run
from .._spectra import spectrum
from .._study import estimate
from . import options
from .tables import print_table, write_csv


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_folder(parser)
    options.add_component(parser)
    options.add_span(parser, "when the pulsed sources have ended")
    options.add_csv(parser)
    parser.add_argument("--band", type=float, nargs=2, metavar=("FMIN", "FMAX"),
                        help="where to look (default: the band of the pulsed sources)")


def with_errors(subject: options.Subject, find: Callable[[Run], xr.Dataset], *names: str) -> xr.Dataset:
    """The modes of the finest run, with NAME_error from the nearest mode of each other run."""
    tables = [find(run) for run in subject.runs]
    modes = tables[-1].copy()
    for name in names:
        errors = np.full(modes.sizes["mode"], np.nan)
        if subject.has_errors and all(table.sizes["mode"] for table in tables):
            for index, f in enumerate(modes.frequency.values):
                twins = [table[name][np.argmin(abs(table.frequency.values - f))] for table in tables]
                errors[index] = estimate(subject.resolutions, twins).error
        modes[f"{name}_error"] = "mode", errors
    return modes


def _source_band(run: Run) -> tuple[float, float]:
    """Where the spectra of the Gaussian sources exceed 2% of their peaks."""
    edges = [source["frequency"] + side * 2 / (np.pi * source["duration"])
             for source in run.setup["sources"] if "duration" in source for side in (-1, 1)]
    if not edges:
        raise FizeauError("No Gaussian source tells where to look: give --band FMIN FMAX.")
    return max(min(edges), 0), max(edges)


def run(args: argparse.Namespace) -> None:
    subject = options.Subject(args)
    name = subject.name("probe")
    quantity = options.component(subject.run[name], args.component)
    band = args.band or _source_band(subject.run)
    start = options.after_sources(subject.run) if args.start is None else args.start

    def record(run: Run) -> xr.DataArray:
        return options.during(run[name][quantity], start, args.stop)

    modes = with_errors(subject, lambda run: resonances(record(run), *band), "frequency", "Q")
    shown = ["frequency", "frequency_error", "Q", "Q_error"] if subject.has_errors else ["frequency", "Q"]
    columns = {heading: modes[heading].values for heading in [*shown, "decay", "amplitude"]}
    columns["fit_error"] = modes.error.values
    print_table(columns)
    if not modes.sizes["mode"]:
        print(f"No mode was found from {band[0]:g} to {band[1]:g}. A longer run may show some.")
    write_csv(args.csv, columns)

    figure = new_figure()
    axes = figure.subplots()
    curve = abs(spectrum(record(subject.run), np.linspace(band[0], band[1], 600), window=True))
    axes.plot(curve.frequency, curve, color=GREY)
    for f, q in zip(modes.frequency.values, modes.Q.values):
        axes.axvline(f, color=RED, linewidth=1)
        axes.annotate(f"Q = {q:.4g}", (f, 0.03), xycoords=("data", "axes fraction"), xytext=(3, 0),
                      textcoords="offset points", rotation=90, va="bottom", color=RED)
    axes.set(xlim=band, yscale="log" if curve.max() > 0 else "linear",
             ylabel=f"amplitude spectrum of {symbol(quantity)}")
    label_axes(axes, subject.run.setup, "frequency")
    save(figure, subject.picture(f"{name}_resonances"))
