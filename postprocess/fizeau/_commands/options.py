"""Options that several commands take, and the choice of what to read."""

import argparse
from collections.abc import Callable, Sequence
from pathlib import Path

import numpy as np
import xarray as xr

from .._errors import FizeauError, unknown
from .._run import Output, Run
from .._study import Study, estimate


def add_deck(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("deck", type=Path, help="the deck; --SECTION.KEY=VALUE overrides any key")
    parser.set_defaults(overrides={})


def add_folder(parser: argparse.ArgumentParser, several: bool = False) -> None:
    parser.add_argument("folder", type=Path, help="the output folder of a run, or of a convergence study")
    parser.add_argument("name", nargs="*" if several else "?",
                        help="the NAME of [output.NAME]; needed only if several fit")
    parser.add_argument("-o", "--output", type=Path, metavar="FILE",
                        help="the picture; by default it goes into the folder")


def add_component(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("-c", "--component", help="such as Ex or Hy; by default the strongest one of E")


def add_span(parser: argparse.ArgumentParser, start: str = "the start") -> None:
    parser.add_argument("--from", dest="start", type=float, metavar="T",
                        help=f"use the record from this time on (default: {start})")
    parser.add_argument("--to", dest="stop", type=float, metavar="T", help="use it up to this time")


def add_csv(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--csv", type=Path, metavar="FILE", help="also write the numbers to a CSV file")


def add_limit(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--limit", type=float, metavar="VALUE", help="where the scale of the field ends")


def add_plane(parser: argparse.ArgumentParser) -> None:
    def plane(text: str) -> tuple[str, float]:
        axis, _, value = text.partition("=")
        if axis not in ("x", "y", "z") or not np.isfinite(float(value)):
            raise ValueError(text)
        return axis, float(value)

    parser.add_argument("--plane", type=plane, metavar="AXIS=VALUE", help="where to cut, such as x=0.5")


class Subject:
    """The run, or the runs of a study, that a command was pointed at. `run` is the finest."""

    def __init__(self, args: argparse.Namespace) -> None:
        self._args = args
        if (args.folder / "study.json").is_file():
            study = Study(args.folder)
            self.runs, self.resolutions = study.runs, study.resolutions
        else:
            self.runs, self.resolutions = [Run(args.folder)], [1.0]
        self.run = self.runs[-1]
        self.has_errors = len(self.runs) > 1

    def names(self, asked: Sequence[str], *types: str) -> list[str]:
        """The outputs asked for, or else all of the first of these types that the run has."""
        for name in asked:
            if name not in self.run.outputs:
                raise unknown(f"output in {self._args.folder} named", name, self.run.outputs)
            if self.run.outputs[name] not in types:
                raise FizeauError(f"[output.{name}] is of type {self.run.outputs[name]}, and this command "
                                  f"needs {' or '.join(types)}.")
        for wanted in types:
            if fitting := list(asked) or [name for name, kind in self.run.outputs.items() if kind == wanted]:
                return fitting
        raise FizeauError(f"This command needs an output of type {' or '.join(types)}, and "
                          f"{self._args.folder} has none: add one to the deck.")

    def name(self, *types: str) -> str:
        """The one output to read."""
        fitting = self.names([self._args.name] if self._args.name else [], *types)
        if len(fitting) > 1:
            raise FizeauError(f"Several outputs fit. Name one after the folder: {', '.join(fitting)}.")
        return fitting[0]

    def estimate(self, measure: Callable[[Run], xr.DataArray]) -> xr.Dataset:
        return estimate(self.resolutions, [measure(run) for run in self.runs])

    def picture(self, stem: str, suffix: str = ".png") -> Path:
        return self._args.output or self._args.folder / f"{stem}{suffix}"


def component(output: Output, asked: str | None) -> str:
    """The component asked for, or else the strongest of E, or of what else was recorded."""
    if asked:
        return asked
    for field in "EDHB":
        if names := [name for name in output if len(name) == 2 and name[0] == field]:
            return max(names, key=lambda name: len(names) > 1 and float(abs(output[name]).max()))
    return next(iter(output))


def during(record: xr.DataArray, start: float | None, stop: float | None) -> xr.DataArray:
    part = record.sel(t=slice(start, stop))
    if part.sizes["t"] < 2:
        times = record.t.values
        raise FizeauError(f"Too little of the record lies from t = {start or 0:g} to {stop or np.inf:g}: "
                          f"it has {len(times)} samples, up to t = {times.max(initial=0):g}.")
    return part


def after_sources(run: Run) -> float:
    """When the Gaussian sources have died away, to 1e-9 of their peak."""
    return max((s["delay"] + 4.5 * s["duration"] for s in run.setup["sources"] if "delay" in s), default=0.0)


def cut(field: xr.DataArray, plane: tuple[str, float] | None) -> xr.DataArray:
    """A line or a plane to draw. Without a `plane`, a volume is cut across x in its middle."""
    if plane:
        axis, value = plane
        if axis not in field.dims:
            raise FizeauError(f"--plane: the field is over ({', '.join(field.dims)}), not {axis}.")
        places = field[axis].values
        reach = places[1] - places[0] if len(places) > 1 else np.inf
        if not places[0] - reach <= value <= places[-1] + reach:
            raise FizeauError(f"--plane: {axis} runs from {places[0]:g} to {places[-1]:g}, not to {value:g}.")
        field = field.sel({axis: value}, method="nearest")
    field = field.squeeze()
    if field.ndim == 0:
        raise FizeauError("The field is known at a single point, which makes no picture.")
    return field.isel(x=field.sizes["x"] // 2) if field.ndim == 3 else field


def spread(values: np.ndarray, most: int) -> np.ndarray:
    """No more than `most` of the values, evenly picked."""
    return values[np.linspace(0, len(values) - 1, min(len(values), most)).round().astype(int)]
