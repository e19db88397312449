"""The band diagram of a space-time record."""

import argparse

import numpy as np
import xarray as xr

from .._errors import FizeauError
from .._plots.fields import image
from .._plots.style import POSITIVE, label_axes, new_figure, save, symbol
from .._resonances import resonances
from .._run import Run
from .._scene import span, without_absorbers
from .._spectra import line_axis, omega_k
from . import options
from .resonances import with_errors
from .tables import print_table, write_csv

_DECIBELS = 45  # that the colours span
_WEAKEST_BAND = 0.02  # of the strongest amplitude at the same k


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_folder(parser)
    options.add_component(parser)
    options.add_span(parser, "the start; with --bands, when the pulsed sources have ended")
    options.add_csv(parser)
    parser.add_argument("--kmax", type=float, help="the largest |k| to show, in radians per length")
    parser.add_argument("--omega-max", type=float, help="the largest omega to show, in radians per time")
    parser.add_argument("--bands", action="store_true",
                        help="in a periodic cell, also tabulate omega at each k by harmonic inversion")


def _bands(subject: options.Subject, records: dict[Run, xr.DataArray], wavenumbers: np.ndarray,
           omega_max: float) -> dict[str, np.ndarray]:
    axis = line_axis(records[subject.run])

    def modes(run: Run, k: float) -> xr.Dataset:
        wave = records[run].dot(np.exp(-1j * k * records[run][axis])) * 2 / records[run].sizes[axis]
        # From a little below zero, so that rounding does not decide whether a static mode is found.
        return resonances(wave, -1e-6 * omega_max, omega_max / (2 * np.pi), threshold=_WEAKEST_BAND)

    found = [with_errors(subject, lambda run: modes(run, k), "frequency") for k in wavenumbers]
    table = xr.concat([m.assign(k=xr.full_like(m.frequency, k)) for m, k in zip(found, wavenumbers)], "mode")
    errors = {"omega_error": 2 * np.pi * table.frequency_error.values} if subject.has_errors else {}
    return {"k": table.k.values, "omega": 2 * np.pi * table.frequency.values, **errors,
            "growth": -table.decay.values, "amplitude": table.amplitude.values}


def run(args: argparse.Namespace) -> None:
    subject = options.Subject(args)
    name = subject.name("spacetime")
    setup = subject.run.setup
    quantity = options.component(subject.run[name], args.component)
    start = options.after_sources(subject.run) if args.start is None and args.bands else args.start
    records = {run: without_absorbers(run.setup, options.during(run[name][quantity], start, args.stop))
               for run in (subject.runs if args.bands else [subject.run])}
    axis = line_axis(records[subject.run])
    places = records[subject.run][axis].values
    periodic = setup["grid"]["walls"][axis][0] == "periodic" and len(places) > 1 and np.isclose(
        len(places) * (places[1] - places[0]), span(setup, axis))
    periodic = periodic and not setup["grid"]["bloch"]["xyz".index(axis)]
    if args.csv and not args.bands:
        raise FizeauError("--csv saves the table that --bands makes.")
    if args.bands and not periodic:
        raise FizeauError("--bands needs a record of a whole periodic axis, without a Bloch phase.")
    power = omega_k(records[subject.run], periodic=periodic)
    if not power.max() > 0:
        raise FizeauError(f"{quantity} is zero throughout the record.")
    power = power / power.max()
    bright = power.where(power > 1e-4, drop=True)
    kmax = args.kmax or 1.1 * max(float(abs(bright.k).max()), 2 * float(np.diff(power.k)[0]))
    omega_max = args.omega_max or min(1.1 * float(bright.omega.max()), float(power.omega[-2]))
    power = power.sel(k=slice(-kmax * (1 + 1e-9), kmax * (1 + 1e-9)), omega=slice(0, omega_max))
    if min(power.shape) < 2:
        raise FizeauError("--kmax or --omega-max leaves less than two samples to draw.")

    figure = new_figure(6.6, 5)
    axes = figure.subplots()
    picture = image(axes, 10 * np.log10(power.clip(1e-30)).T, cmap=POSITIVE, vmin=-_DECIBELS, vmax=0,
                    interpolation="nearest")
    figure.colorbar(picture, ax=axes, label=f"power of {symbol(quantity)} (dB)")
    if args.bands:
        bands = _bands(subject, records,
                       power.k.values[power.max("omega").values >= 1e-4 * power.values.max()],
                       omega_max)
        write_csv(args.csv, bands)
        if not args.csv:
            print_table(bands)
        axes.errorbar(bands["k"], bands["omega"], bands.get("omega_error"), fmt="o", color="white",
                      markersize=2, elinewidth=1)
        axes.set_ylim(0, omega_max)
    label_axes(axes, setup, "k", "omega")
    save(figure, subject.picture(f"{name}_omega_k"))
