"""The energy in a box over time, and where it came from."""

import argparse

from .._plots.style import INK, label_axes, new_figure, save
from . import options
from .tables import write_csv


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_folder(parser)
    options.add_span(parser)
    options.add_csv(parser)


def run(args: argparse.Namespace) -> None:
    subject = options.Subject(args)
    name = subject.name("energy")
    energy, work, outflow = (options.during(subject.run[name][quantity], args.start, args.stop)
                             for quantity in ("energy", "work", "outflow"))
    write_csv(args.csv, {"t": energy.t.values, **{str(c.name): c.values for c in (energy, work, outflow)}})
    work, outflow = work - work.values[0], outflow - outflow.values[0]
    figure = new_figure()
    axes = figure.subplots()
    axes.plot(energy.t, energy, label="in the box", linewidth=2.5)
    axes.plot(work.t, work, label="work done on the field")
    axes.plot(outflow.t, outflow, label="net outflow")
    axes.plot(energy.t, energy.values[0] + work - outflow, "--", color=INK, linewidth=1,
              label="first energy + work − outflow")
    per = {1: " per area", 2: " per length", 3: ""}[len(subject.run.setup["grid"]["axes"])]
    axes.set_ylabel(f"energy{per} (deck's units)")
    axes.margins(x=0)
    axes.grid()
    axes.legend()
    label_axes(axes, subject.run.setup, "t")
    save(figure, subject.picture(f"{name}_energy"))
