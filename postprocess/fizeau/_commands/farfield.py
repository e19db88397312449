"""A radiation pattern: polar in 2D, a map over both angles in 3D."""

import argparse

import numpy as np
import xarray as xr
from matplotlib.figure import Figure

from .._plots.fields import image
from .._plots.style import POSITIVE, new_figure, save
from . import options

_DECIBELS = 40  # that a logarithmic scale spans
_MOST_CURVES = 4


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_folder(parser)
    parser.add_argument("-f", "--frequencies", type=float, nargs="+", metavar="F",
                        help=f"draw those nearest to these (default: up to {_MOST_CURVES}, evenly spread)")
    parser.add_argument("--log", action="store_true", help="in decibels below the peak")


def _polar(patterns: xr.DataArray, floor: float, meaning: str) -> Figure:
    figure = new_figure(6.4, 5.2)
    axes = figure.add_subplot(projection="polar")
    for pattern in patterns:
        closed = np.r_[:pattern.size, 0]
        axes.plot(np.unwrap(pattern.theta.values[closed]), pattern.values[closed],
                  label=f"{float(pattern.frequency):.5g}")
    axes.set_rmin(floor)
    axes.set(title=meaning, xlabel=r"$\theta$, from $+z$ towards $+y$")
    axes.legend(title="frequency", loc="upper left", bbox_to_anchor=(1.03, 1))
    return figure


def _maps(patterns: xr.DataArray, floor: float, meaning: str) -> Figure:
    figure = new_figure(7.2, 0.6 + 2.9 * len(patterns))
    patterns = patterns.assign_coords(theta=np.degrees(patterns.theta), phi=np.degrees(patterns.phi))
    for axes, pattern in zip(figure.subplots(len(patterns), squeeze=False).ravel(), patterns):
        figure.colorbar(image(axes, pattern.transpose("phi", "theta"), cmap=POSITIVE, vmin=floor),
                        label=meaning)
        axes.set(xlabel=r"$\phi$, about $z$ (degrees)", ylabel=r"$\theta$, from $+z$ (degrees)",
                 title=f"frequency = {float(pattern.frequency):.5g}")
    return figure


def run(args: argparse.Namespace) -> None:
    subject = options.Subject(args)
    name = subject.name("farfield")
    output = subject.run[name]
    quantity = "differential_cross_section" if "differential_cross_section" in output else "intensity"
    patterns = output[quantity].sortby("frequency")
    chosen = args.frequencies or options.spread(patterns.frequency.values, _MOST_CURVES)
    patterns = patterns.sel(frequency=chosen, method="nearest")
    meaning = "cross-section" if quantity != "intensity" else "power"
    meaning += " per steradian" if "phi" in patterns.dims else " per radian"
    if args.log:
        patterns = 10 * np.log10((patterns / (float(patterns.max()) or 1)).clip(10**(-_DECIBELS / 10)))
        meaning += " (dB)"
    figure = (_maps if "phi" in patterns.dims else _polar)(patterns, -_DECIBELS if args.log else 0, meaning)
    save(figure, subject.picture(f"{name}_farfield"))
