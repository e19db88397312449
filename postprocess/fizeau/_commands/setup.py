"""A picture of a deck before it is run."""

import argparse
from pathlib import Path

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.image import AxesImage

from .._errors import FizeauError
from .._plots import setup as parts
from .._plots.fields import image, outline
from .._plots.style import BLUE, GREY, RED, label_axes, new_figure, save, symbol
from .._scene import Lattice, Setup, describe, extent, sample
from . import options

_PIXELS = 420
_FILLS = ["#c6dbef", "#fde3b8", "#cfe8d5", "#e5d4ea", "#f6cfc7", "#e3e0b8"]
_LATER = (0.25, 0.5, 0.75, 1.0)  # shares of the run at which moving objects are outlined again


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_deck(parser)
    options.add_plane(parser)
    parser.add_argument("-o", "--output", type=Path, metavar="FILE",
                        help="the picture (default: DECK_setup.png)")


def _views(setup: Setup, cut: tuple[str, float] | None) -> list[tuple[parts.Plane, dict[str, float]]]:
    """Each plane to draw, with the coordinate at which it cuts a 3D domain."""
    dimensions = len(setup["grid"]["axes"])
    if dimensions < 3:
        if cut:
            raise FizeauError(f"--plane cuts a 3D deck, and this one is {dimensions}D.")
        return [(("z", "y" if dimensions == 2 else "t"), {})]
    planes = {"x": ("z", "y"), "y": ("z", "x"), "z": ("y", "x")}
    cuts = [cut] if cut else [(axis, float(np.mean(extent(setup, axis)))) for axis in planes]
    return [(planes[axis], {axis: value}) for axis, value in cuts]


def _draw_materials(axes: Axes, setup: Setup, materials: xr.DataArray) -> None:
    fills = []
    for number, material in enumerate(setup["materials"]):
        plain = number == setup["background"] and material["name"] == "vacuum"
        fill = GREY if material["name"] == "pec" else _FILLS[number % len(_FILLS)]
        fills.append("white" if plain else fill)
        if not plain:
            flow = ", moving matter" if any(material["velocity"]) else ""
            axes.fill([], [], color=fills[-1], label=material["name"] + flow)
    image(axes, materials, cmap=ListedColormap(fills), vmin=-0.5, vmax=len(fills) - 0.5,
          interpolation="nearest")


def _draw_view(axes: Axes, args: argparse.Namespace, setup: Setup, plane: parts.Plane,
               place: dict[str, float]) -> AxesImage | None:
    """Returns the image of epsilon, which replaces flat colours if a material is graded or modulated."""
    lattice: Lattice = {**place, **{axis: np.linspace(*extent(setup, axis), _PIXELS) for axis in plane}}

    def sampled(quantity: str, *changes: Lattice) -> list[xr.DataArray]:
        arrays = sample(args.deck, args.overrides, quantity, [{**lattice, **change} for change in changes])
        return [array.transpose(*plane, missing_dims="ignore") for array in arrays]

    moves = "t" not in plane and any(entry["moves"] for entry in setup["objects"])
    first, *later = sampled("material", {}, *({"t": share * setup["end"]} for share in _LATER if moves))
    graded = None
    if any(material["varies"] for material in setup["materials"]):
        graded = image(axes, sampled("epsilon", {})[0], cmap="Blues", alpha=0.7)
    else:
        _draw_materials(axes, setup, first)
    outline(axes, first)
    for share, materials in zip(_LATER, later):
        outline(axes, materials, colors=BLUE, linestyles="dashed", alpha=0.3 + 0.6 * share)
    if moves:
        axes.plot([], [], "--", color=BLUE, linewidth=0.9, label="at each quarter\nof the run")
    (initial,) = sampled("initial", {"t": 0.0})
    if initial.max() > 0:
        strong = initial > initial.max() / np.e
        if "t" in plane:
            axes.fill_between(initial.z, 0, 0.02 * setup["end"], where=strong, color=RED, alpha=0.5,
                              linewidth=0)
        else:
            image(axes, initial.where(strong), cmap=ListedColormap([RED]), alpha=0.35,
                  interpolation="nearest")
        axes.fill([], [], color=RED, alpha=0.35, linewidth=0, label="initial field")
    axes.set(xlim=extent(setup, plane[0]), ylim=extent(setup, plane[1]),
             title=", ".join(f"{symbol(axis)} = {value:g}" for axis, value in place.items()))
    for draw in (parts.draw_walls, parts.draw_object_paths, parts.draw_monitors, parts.draw_sources):
        draw(axes, setup, plane)
    label_axes(axes, setup, *plane)
    return graded


def run(args: argparse.Namespace) -> None:
    setup = describe(args.deck, args.overrides)
    views = _views(setup, args.plane)
    figure = new_figure(*((8.5, 5.5) if len(views) == 1 else (13.5, 4.4)))
    panels = figure.subplots(1, len(views), squeeze=False)[0]
    entries: dict[str, object] = {}
    for axes, (plane, place) in zip(panels, views):
        if graded := _draw_view(axes, args, setup, plane, place):
            figure.colorbar(graded, ax=axes, label=symbol("epsilon"), location="bottom", shrink=0.5)
        entries |= {text: handle for handle, text in zip(*axes.get_legend_handles_labels())}
    in_si = views[0][0][1] == "t" and "metres_per_unit" in setup
    panels[-1].legend(entries.values(), entries, loc="upper left",
                      bbox_to_anchor=(1.12 if in_si else 1.02, 1))
    figure.suptitle(args.deck.name, parse_math=False)
    save(figure, args.output or Path(f"{args.deck.stem}_setup.png"))
