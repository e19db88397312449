"""The field at some times, or at some frequencies, with the interfaces drawn in."""

import argparse

import xarray as xr

from .._errors import FizeauError
from .._plots.fields import draw_field, materials_under, panel_size, value_range
from .._plots.style import new_figure, save, symbol
from .._run import Run
from . import options

_MOST_PANELS = 6  # of those that are not asked for by time or frequency


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_folder(parser)
    options.add_component(parser)
    options.add_limit(parser)
    options.add_plane(parser)
    parser.add_argument("-t", "--times", type=float, nargs="+", metavar="T",
                        help=f"draw the frames nearest to these (default: {_MOST_PANELS}, evenly spread)")
    parser.add_argument("-f", "--frequencies", type=float, nargs="+", metavar="F",
                        help="the same for a fourier output, whose magnitude is drawn")


def _fields(run: Run, name: str, args: argparse.Namespace) -> list[xr.DataArray]:
    if run.outputs[name] == "fields":
        if args.frequencies:
            raise FizeauError(f"[output.{name}] holds frames: choose them with --times.")
        frames = [run.frame(name, t) for t in args.times or options.spread(run.times(name), _MOST_PANELS)]
        quantity = options.component(frames[len(frames) // 2], args.component)
        return [frame[quantity] for frame in frames]
    if args.times:
        raise FizeauError(f"[output.{name}] holds Fourier transforms: choose them with --frequencies.")
    field = run[name][options.component(run[name], args.component)].sortby("frequency")
    return [abs(field.sel(frequency=f, method="nearest")).rename(f"|{field.name}|")
            for f in args.frequencies or options.spread(field.frequency.values, _MOST_PANELS)]


def caption(field: xr.DataArray) -> str:
    """When and where a field was taken."""
    return ", ".join(f"{symbol(str(name))} = {float(c):.5g}"
                     for name, c in field.coords.items() if c.ndim == 0)


def run(args: argparse.Namespace) -> None:
    subject = options.Subject(args)
    name = subject.name("fields", "fourier")
    fields = [options.cut(field, args.plane) for field in _fields(subject.run, name, args)]
    place = dict(zip("xyz", subject.run[name].attrs["position"])) if "frequency" in fields[0].coords else {}
    limits = value_range(fields, args.limit)
    columns = 1 if fields[0].ndim == 1 else 2 if len(fields) == 4 else min(len(fields), 3)
    rows = -(-len(fields) // columns)
    width, height = panel_size(fields[0], {1: 6.0, 2: 4.2, 3: 3.4}[columns])
    figure = new_figure(columns * width + 1.6, rows * (height + 0.3) + 0.5)
    panels = figure.subplots(rows, columns, squeeze=False).ravel()
    for axes, field, materials in zip(panels, fields, materials_under(subject.run, fields, place)):
        picture = draw_field(axes, subject.run.setup, field, materials, limits)
        axes.set_title(caption(field))
    for index, axes in enumerate(panels):
        axes.set_visible(index < len(fields))
        if index + columns < len(fields):
            axes.set_xlabel("")
        if index % columns:
            axes.set_ylabel("")
    if picture:
        figure.colorbar(picture, ax=list(panels), label=symbol(str(fields[0].name)), shrink=0.85,
                        aspect=20 * rows)
    save(figure, subject.picture(f"{name}_snapshot"))
