"""The oblique example on two ranks, beside the exact answer."""

import argparse
from pathlib import Path

import matplotlib
import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.figure import Figure

from .._launch import run as run_deck
from .._plots.fields import image
from .._plots.style import new_figure
from .._program import example
from .bench import Bench, relative_error
from .oblique import PULSES, SHORTER, SPEED, angles, exact_angles, exact_field, pulses

_SETTINGS = {"grid.resolution": 40, "grid.courant": 0.25, "solver.order": 4}

_PAGE, _VOID, _GLASS, _TEXT, _DIM, _WARM = "#0d1117", "#04060a", "#5d86c4", "#e6edf3", "#8b98a9", "#ffa23e"
_GLOW = LinearSegmentedColormap.from_list(
    "glow", ["#d9fbff", "#38c6f4", "#155fa8", _VOID, "#a83a1c", _WARM, "#fff3cf"], N=97)
_NIGHT = {"figure.facecolor": _PAGE, "axes.facecolor": _VOID, "axes.edgecolor": "#30394a",
          "text.color": _TEXT, "axes.labelcolor": _DIM, "xtick.color": _DIM, "ytick.color": _DIM,
          "axes.titlelocation": "left"}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("-o", "--output", type=Path, default=Path("out/demo"), metavar="DIR",
                        help="the folder for the run and the picture (default: out/demo)")
    parser.add_argument("-n", "--ranks", type=int, default=2, help="MPI ranks (default: 2)")


def _arrow(axes: Axes, tail: tuple[float, float], degrees: float, text: str) -> None:
    """Points at an angle from +z towards +y, with its text above."""
    step = 2.8 * np.array([np.cos(np.radians(degrees)), np.sin(np.radians(degrees))])
    axes.annotate("", tail + step, tail, arrowprops={"arrowstyle": "-|>", "color": _TEXT, "linewidth": 1})
    axes.annotate(text, tail + step / 2, xytext=(0, 7), textcoords="offset points", ha="center")


def _stage(axes: Axes, t: float, title: str) -> None:
    """The glass where it is at time t, and the z axis."""
    axes.axvspan(SPEED * t, 5, color=_GLASS, alpha=0.17, linewidth=0, zorder=1)
    axes.axvline(SPEED * t, color=_GLASS, linewidth=1.3)
    axes.set(xlim=(-10.5, 5), xticks=[-10, -5, 0, 5], xlabel="$z$ (wavelengths)", title=title)


def draw(frames: xr.DataArray, exact: xr.DataArray, measured: list[float]) -> Figure:
    figure = new_figure(11.5, 6.9, _NIGHT)
    panels = figure.subplot_mosaic("abc;dde")
    for key, field in zip("abce", (*frames, exact)):
        picture = image(panels[key], field, cmap=_GLOW, vmin=-0.8, vmax=0.8)
        _stage(panels[key], float(field.t),
               f"{'Exact' if key == 'e' else 'Fizeau'}, $t$ = {float(field.t):g}")
        panels[key].set(ylim=(-6.85, 6.85), yticks=[-5, 0, 5],
                        ylabel="$y$ (wavelengths)" if key == "a" else "")
    for key in "abc":
        panels[key].set_xlabel("")
    _arrow(panels["a"], (-8.6, 2), 20, "20°")
    _arrow(panels["a"], (0, 4.8), 180, "0.3 $c$")
    panels["a"].text(2.5, -6, r"$\varepsilon$ = 3", ha="center")
    for key, (reflected, transmitted) in (("c", measured), ("e", exact_angles())):
        _arrow(panels[key], (-4.9, 4.7), 180 - reflected, f"{reflected:.2f}°")
        _arrow(panels[key], (0, 4.6), transmitted, f"{transmitted:.2f}°")
    line = frames[-1].sel(y=0, method="nearest")
    _stage(panels["d"], float(line.t), "Both along $y$ = 0")
    panels["d"].plot(line.z, line, color=_WARM, linewidth=3.2, label="Fizeau", zorder=2)
    panels["d"].plot(line.z, exact.sel(y=line.y), color="white", linewidth=0.9, label="exact", zorder=3)
    panels["d"].set(ylabel="$E_x$", yticks=[-0.5, 0, 0.5])
    panels["d"].legend(loc="upper left")
    figure.colorbar(picture, ax=list(panels.values()), label="$E_x$", shrink=0.5, aspect=30, pad=0.012,
                    ticks=[-0.8, 0, 0.8])
    figure.suptitle("A pulse of light meets an interface that moves at 0.3 $c$", fontsize=15)
    return figure


def run(args: argparse.Namespace) -> None:
    deck = example("paper/oblique")
    result = run_deck(deck, args.output / "run", _SETTINGS, ranks=args.ranks, overwrite=True, progress=True)
    print("Once more with a shorter pulse, to measure the angles.", flush=True)
    shorter = run_deck(deck, args.output / "shorter", _SETTINGS | SHORTER, ranks=args.ranks, overwrite=True)
    frames = result["frames"].Ex
    exact, measured = exact_field(result, frames[-1]), angles(frames[-1], shorter.frame("frames").Ex)
    print(f"\n{'':<13}{'angle':>8}{'exact':>9}{'field error':>14}")
    errors = map(relative_error, pulses(frames[-1]), pulses(exact))
    for name, found, wanted, error in zip(PULSES, measured, exact_angles(), errors):
        print(f"{name:<13}{found:>7.2f}°{wanted:>8.2f}°{error:>14.2%}")
    with matplotlib.rc_context():
        Bench(args.output).save(draw(frames, exact, measured), "oblique")
