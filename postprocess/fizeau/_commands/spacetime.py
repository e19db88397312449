"""A space-time diagram, with the world lines of the interfaces."""

import argparse

from .._plots.fields import draw_field, materials_under, value_range
from .._plots.style import new_figure, save, symbol
from .._signals import evenly_timed
from . import options


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_folder(parser)
    options.add_component(parser)
    options.add_limit(parser)
    options.add_span(parser)


def run(args: argparse.Namespace) -> None:
    subject = options.Subject(args)
    name = subject.name("spacetime")
    output = subject.run[name]
    quantity = options.component(output, args.component)
    field = evenly_timed(options.during(output[quantity], args.start, args.stop))[0].transpose(..., "t")
    (materials,) = materials_under(subject.run, [field], dict(zip("xyz", output.attrs["position"])))
    figure = new_figure(6.6, 5.2)
    axes = figure.subplots()
    picture = draw_field(axes, subject.run.setup, field, materials, value_range([field], args.limit))
    figure.colorbar(picture, ax=axes, label=symbol(quantity))
    save(figure, subject.picture(f"{name}_spacetime"))
