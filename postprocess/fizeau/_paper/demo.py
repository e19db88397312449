"""The oblique example on two ranks, beside the exact answer."""

import argparse
from pathlib import Path

import numpy as np
import xarray as xr
from matplotlib.axes import Axes

from .._launch import run as run_deck
from .._plots.style import BLUE, INK, new_figure
from .._program import example
from .bench import EXACT_LINE, Bench, relative_error
from .oblique import PULSES, SHORTER, SPEED, angles, draw_frame, exact_angles, exact_field, pulses

_SETTINGS = {"grid.resolution": 32.0, "solver.order": 4}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("-o", "--output", type=Path, default=Path("out/demo"), metavar="DIR",
                        help="the folder for the run and the picture (default: out/demo)")
    parser.add_argument("-n", "--ranks", type=int, default=2, help="MPI ranks (default: 2)")


def _arrow(axes: Axes, tail: tuple[float, float], degrees: float, length: float, text: str) -> None:
    """Points at an angle from +z towards +y, with its text above."""
    step = length * np.array([np.cos(np.radians(degrees)), np.sin(np.radians(degrees))])
    axes.annotate("", tail + step, tail, arrowprops={"arrowstyle": "-|>", "color": INK, "linewidth": 1.1})
    axes.annotate(text, tail + step / 2, xytext=(0, 7), textcoords="offset points", ha="center", fontsize=9.5)


def _mark_angles(axes: Axes, degrees: list[float]) -> None:
    _arrow(axes, (-5.2, 3.7), 180 - degrees[0], 3, f"{degrees[0]:.2f}°")
    _arrow(axes, (0, 3.6), degrees[1], 3, f"{degrees[1]:.2f}°")


def _draw_cut(axes: Axes, field: xr.DataArray, exact: xr.DataArray) -> None:
    line = field.sel(y=0, method="nearest")
    axes.axvspan(SPEED * float(field.t), 5.5, color="#5b7c99", alpha=0.1, linewidth=0)
    axes.axvline(SPEED * float(field.t), color=INK, linewidth=1)
    axes.plot(line.z, line, color=BLUE, linewidth=3, alpha=0.55, label="Fizeau")
    axes.plot(line.z, exact.sel(y=line.y), **EXACT_LINE)
    axes.set(xlim=(-11, 5.5), xlabel=r"$z$ ($\lambda$)", ylabel="$E_x$ along $y$ = 0")
    axes.legend(loc="upper left")


def run(args: argparse.Namespace) -> None:
    deck = example("paper/oblique")
    result = run_deck(deck, args.output / "run", _SETTINGS, ranks=args.ranks, overwrite=True, progress=True)
    first, middle, last = result["frames"].Ex
    exact = exact_field(result, last)
    print("Once more with a shorter pulse, to measure the angles.", flush=True)
    shorter = run_deck(deck, args.output / "shorter", _SETTINGS | SHORTER, ranks=args.ranks, overwrite=True)
    measured = angles(last, shorter.frame("frames").Ex)
    print(f"\n{'':<13}{'angle':>8}{'exact':>9}{'field error':>14}")
    for name, found, wanted, *pair in zip(PULSES, measured, exact_angles(), pulses(last), pulses(exact)):
        print(f"{name:<13}{found:>7.2f}°{wanted:>8.2f}°{relative_error(*pair):>14.2%}")

    figure = new_figure(11.5, 6.2)
    panels = figure.subplot_mosaic("abc;dde")
    for key, field, title in zip("abce", (first, middle, last, exact),
                                 ("Fizeau", "Fizeau", "Fizeau", "exact")):
        picture = draw_frame(panels[key], field, f"{title}, $t$ = {float(field.t):g}", 0.8)
    _arrow(panels["a"], (-8.7, 1.3), 20, 3, "20°")
    _arrow(panels["a"], (0, 3.6), 180, 2.4, "0.3 $c$")
    panels["a"].text(2.75, -5.5, r"$\varepsilon$ = 3", ha="center")
    _mark_angles(panels["c"], measured)
    _mark_angles(panels["e"], exact_angles())
    _draw_cut(panels["d"], last, exact)
    panels["d"].set_title(f"Fizeau and the exact field differ by {relative_error(last, exact):.1%}")
    figure.colorbar(picture, ax=list(panels.values()), label="$E_x$", shrink=0.6, aspect=30, pad=0.015)
    figure.suptitle("A pulse of light meets an interface that moves at 0.3 $c$", fontsize=14)
    Bench(args.output).save(figure, "oblique")
