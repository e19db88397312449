"""A problem as each solver is given it."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from .._timed import Record

Sections = Mapping[str, Mapping[str, object]]


@dataclass(frozen=True)
class Problem:
    """`sections` are its deck, less the grid, the walls and the time. `twin` is the same at rest, for Meep.

    The grid is centred on the origin, and has `shape` cells with the absorbing layers. Like all vectors here,
    that has an entry for each axis of the run, and z comes last. _meep_worker.py describes the twin's keys.
    """

    name: str
    title: str
    shape: tuple[int, ...]
    steps: int
    resolution: int
    courant: float
    pml_cells: int
    sections: Sections = field(compare=False)
    twin: Record = field(compare=False)
    polarization: str = "s"
    variant: str = ""  # what sets it apart from others of the same title

    @property
    def cells(self) -> int:
        return math.prod(self.shape)

    @property
    def sides(self) -> list[float]:
        return [cells / self.resolution for cells in self.shape]

    def deck(self) -> str:
        grid: Record = {axis: f"{-side / 2}, {side / 2}"
                        for axis, side in zip("xyz"[-len(self.shape):], self.sides)}
        grid.update(resolution=self.resolution, courant=self.courant)
        if "grid" in self.sections:
            grid.update(self.sections["grid"])
        if len(self.shape) < 3:
            grid["polarization"] = self.polarization
        sections: Record = {"grid": grid, "time": {"end": (self.steps - 1) * self.courant / self.resolution},
                            "boundary": {"pml_cells": self.pml_cells}}
        sections.update((name, keys) for name, keys in self.sections.items() if name != "grid")
        return "\n".join(f"[{name}]\n" + "".join(f"{key} = {value}\n" for key, value in keys.items())
                         for name, keys in sections.items())

    def write(self, folder: Path) -> Path:
        """The deck stays in the folder, for anyone who wants to profile it."""
        path = folder / f"{self.name}.ini"
        path.write_text(self.deck(), encoding="utf-8")
        return path

    def scene(self) -> Record:
        """All that _meep_worker.py needs."""
        return {"sides": self.sides, "resolution": self.resolution, "courant": self.courant,
                "pml": self.pml_cells / self.resolution, "polarization": self.polarization, **self.twin}


def grid_text(shape: tuple[int, ...]) -> str:
    if len(set(shape)) > 1:
        return " × ".join(map(str, shape))
    return f"{shape[0]}{('', '²', '³')[len(shape) - 1]}"
