"""The flat front on a large grid: a point source before a half-space, inside absorbing layers."""

from dataclasses import dataclass

from ._problem import Problem, Sections, grid_text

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


FULL = Size(2, 4096, 256), Size(3, 192, 96)
QUICK = Size(2, 256, 64), Size(3, 48, 32)


def front(size: Size, variant: str = "moving") -> Problem:
    """The front is "moving" or "resting". Or else a "uniform" medium or a "grating" fills the grid."""
    length, across, shape = size.length, size.dimensions - 1, (size.side,) * size.dimensions
    surface = f"{SURFACE * length}" + (f" + {SPEED}*t" if variant == "moving" else "")
    filling: Sections = {"object.front": {"shape": "halfspace", "material": "glass", "surface": surface}}
    if variant in ("uniform", "grating"):
        filling = {"grid": {"background": "glass"}}
    ripple = f" + 0.2*cos(2*pi*(z - {SPEED}*t))" if variant == "grating" else ""
    sections: Sections = {
        "material.glass": {"epsilon": f"{EPSILON}{ripple}"},
        "source.point": {"type": "dipole", "component": "Ex", "position": f"0, 0, {SOURCE * length}",
                         "waveform": "continuous", "frequency": 1},
        **filling}
    glass = {"block": [2 * length] * size.dimensions, "center": [0] * across + [(1 + SURFACE) * length],
             "epsilon": EPSILON}
    return Problem(f"{size.dimensions}d_{size.side}_{variant}", f"{size.dimensions}D {grid_text(shape)}",
                   shape, size.steps, RESOLUTION, COURANT, PML_CELLS, sections,
                   {"source": [0] * across + [SOURCE * length], "objects": [glass]}, variant=variant)
