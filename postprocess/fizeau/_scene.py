"""A deck's set-up as the solver describes it. Python never reads a deck itself."""

import json
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import xarray as xr

from ._files import check_version
from ._program import Overrides, PathLike, arguments, call

Setup = dict[str, Any]
# For x, y, z and t: one value, or evenly spaced ones. An axis that is left out is 0.
Lattice = Mapping[str, float | np.ndarray]


def describe(deck: PathLike, overrides: Overrides | None = None, requests: Sequence[str] = ()) -> Setup:
    setup = json.loads(call([*arguments(deck, overrides), "--describe",
                             *(f"--sample={request}" for request in requests)]).stdout)
    check_version(setup.get("format_version"), "The solver's description")
    return setup


def sample(deck: PathLike, overrides: Overrides | None, quantity: str,
           lattices: Sequence[Lattice]) -> list[xr.DataArray]:
    """The "material" (its number), "epsilon" or the size of the "initial" fields on each lattice."""
    def request(lattice: Lattice) -> str:
        axes = (np.atleast_1d(lattice.get(axis, 0.0)) for axis in "xyzt")
        return quantity + ":" + ",".join(f"{axis[0]:.17g},{axis[-1]:.17g},{len(axis)}" for axis in axes)

    def unpack(lattice: Lattice, runs: dict[str, list[Any]]) -> xr.DataArray:
        coords = {axis: lattice[axis] for axis in "tzyx" if np.ndim(lattice.get(axis, 0))}
        values = np.repeat(np.array(runs["values"], dtype=float), runs["counts"])
        return xr.DataArray(values.reshape([np.size(c) for c in coords.values()]), coords, list(coords),
                            quantity)

    answers = describe(deck, overrides, [request(lattice) for lattice in lattices])["samples"]
    return [unpack(lattice, runs) for lattice, runs in zip(lattices, answers)]


def extent(setup: Setup, axis: str) -> tuple[float, float]:
    """Of the domain along x, y or z, or of the run along t."""
    if axis == "t":
        return 0.0, setup["end"]
    return setup["grid"]["low"]["xyz".index(axis)], setup["grid"]["high"]["xyz".index(axis)]


def span(setup: Setup, axis: str) -> float:
    low, high = extent(setup, axis)
    return high - low


def interior(setup: Setup, axis: str) -> tuple[float, float]:
    """The same without the absorbing layers."""
    grid = setup["grid"]
    low, high = extent(setup, axis)
    below, above = (grid["pml_cells"] * grid["spacing"] * (wall == "pml")
                    for wall in grid["walls"].get(axis, [None, None]))
    return low + below, high - above


def without_absorbers(setup: Setup, array: xr.DataArray) -> xr.DataArray:
    """The part of an array that lies between the absorbing layers, along the axes where some does."""
    for axis in set(array.dims) & set(setup["grid"]["axes"]):
        inside = array.sel({axis: slice(*interior(setup, axis))})
        array = inside if inside.size else array
    return array
