"""What all three solvers are timed on: a point source before a half-space, inside absorbing layers."""

from dataclasses import dataclass
from pathlib import Path

from .._timed import Job

EPSILON = 3
PML_CELLS = 10
RESOLUTION = 20  # cells per wavelength of the source
COURANT = 0.5
SPEED = 0.3
# As shares of the side, from the middle. The surface lies between two planes of samples.
SURFACE, SOURCE = 0.0013, -0.1


@dataclass(frozen=True)
class Size:
    """A square or a cube, absorbing layers included."""

    dimensions: int
    side: int
    steps: int

    @property
    def cells(self) -> int:
        return int(self.side**self.dimensions)

    @property
    def length(self) -> float:
        return self.side / RESOLUTION

    def tenth(self) -> "Size":
        return Size(self.dimensions, round(self.side / 10**(1 / self.dimensions)), self.steps)

    def __str__(self) -> str:
        return f"{self.dimensions}D {self.side}{'²' if self.dimensions == 2 else '³'}"


FULL = {2: Size(2, 4096, 256), 3: Size(3, 192, 96)}
QUICK = {2: Size(2, 256, 64), 3: Size(3, 48, 32)}


def _deck(size: Size, structure: str) -> str:
    half = size.length / 2
    extents = "\n".join(f"{axis} = {-half}, {half}" for axis in "xyz"[3 - size.dimensions:])
    front = f"[object.front]\nshape = halfspace\nmaterial = glass\nsurface = {SURFACE * size.length}"
    background, epsilon, objects = {
        "moving": ("vacuum", EPSILON, f"{front} + {SPEED}*t"),
        "resting": ("vacuum", EPSILON, front),
        "uniform": ("glass", EPSILON, ""),
        "grating": ("glass", f"{EPSILON} + 0.2*cos(2*pi*(z - {SPEED}*t))", ""),
    }[structure]
    return f"""\
[grid]
{extents}
resolution = {RESOLUTION}
courant = {COURANT}
background = {background}
[time]
end = {(size.steps - 1) * COURANT / RESOLUTION}
[boundary]
pml_cells = {PML_CELLS}
[material.glass]
epsilon = {epsilon}
[source.point]
type = dipole
component = Ex
position = 0, 0, {SOURCE * size.length}
waveform = continuous
frequency = 1
{objects}
"""


def job(folder: Path, size: Size, structure: str, precision: str, ranks: int) -> Job:
    """Writes the deck into the folder, where it stays for anyone who wants to profile it."""
    deck = folder / f"{size.dimensions}d_{size.side}_{structure}.ini"
    deck.write_text(_deck(size, structure), encoding="utf-8")
    return Job(deck, {"solver.precision": precision}, ranks)
