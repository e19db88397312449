"""Convergence studies: one deck at several resolutions, and error bars from their differences."""

import json
from collections.abc import Callable, Sequence
from pathlib import Path

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike

from ._errors import FizeauError
from ._files import FORMAT_VERSION, read_json
from ._launch import run
from ._program import Overrides, PathLike
from ._run import Run

_DESIGN_ORDER = 2  # of the time step, whatever the order in space
_LEAST_ORDER = 0.5  # below this, differences do not tell how far the limit is
# Roache's factors of safety for the grid convergence index: with a measured order, and with an assumed one.
_SAFETY, _SAFETY_ASSUMED = 1.25, 3.0


def _on_common_coordinates(arrays: Sequence[xr.DataArray]) -> list[xr.DataArray]:
    """Splines carry the finer arrays to the coordinates of the coarsest, where all overlap."""
    from scipy.interpolate import CubicSpline
    common = [array.reset_coords(drop=True) for array in arrays]
    for axis, dim in enumerate(common[0].dims):
        coords = [array[dim].values for array in common]
        first = coords[0]
        if all(len(c) == len(first) and np.allclose(c, first, rtol=1e-12, atol=1e-12) for c in coords):
            common = [array.assign_coords({dim: first}) for array in common]
            continue
        target = first[(first >= max(c[0] for c in coords)) & (first <= min(c[-1] for c in coords))]
        if len(target) == 0 or min(map(len, coords)) < 4:
            raise FizeauError(f"The runs share too few values of {dim} to be compared.")
        common = [xr.DataArray(CubicSpline(c, array.values, axis=axis)(target),
                               dict(array.coords) | {dim: target},
                               array.dims) for c, array in zip(coords, common)]
    return common


def _order(h: np.ndarray, coarse_change: ArrayLike, fine_change: ArrayLike) -> np.ndarray:
    """The p for which errors in proportion to h^p give these two changes between three spacings."""
    p = np.linspace(-4, 12, 1600)
    with np.errstate(divide="ignore", invalid="ignore"):
        ratio = np.log(np.asarray(coarse_change) / np.asarray(fine_change))
    return np.interp(ratio, np.log((h[0]**p - h[1]**p) / (h[1]**p - h[2]**p)), p)


def estimate(resolutions: Sequence[float], arrays: Sequence[xr.DataArray]) -> xr.Dataset:
    """See Study.estimate. From a single array, the error is NaN."""
    if len(arrays) == 1:
        return xr.Dataset({"value": arrays[0], "error": np.nan * abs(arrays[0])}, attrs={"order": np.nan})
    values = _on_common_coordinates(arrays)
    h = resolutions[-1] / np.array(resolutions[-3:], dtype=float)
    changes = [abs(fine - coarse) for coarse, fine in zip(values, values[1:])]
    sizes = [float(np.sqrt((change**2).mean())) for change in changes]
    order = float(_order(h, *sizes[-2:])) if len(values) > 2 else np.nan
    if len(values) == 2:
        error = _SAFETY_ASSUMED * changes[0] / (h[0]**_DESIGN_ORDER - 1)
    elif order >= _LEAST_ORDER:
        # A point that converges more slowly than the whole goes by its own order, down to the first.
        p = np.fmin(np.maximum(_order(h, *changes[-2:]), 1), min(order, _DESIGN_ORDER))
        hp = [spacing**p for spacing in h]
        # Either change may pass through zero by chance, so each point takes the larger of two estimates.
        error = _SAFETY * np.maximum(changes[-2] / (hp[0] - hp[1]), changes[-1] / (hp[1] - 1))
    else:
        error = _SAFETY_ASSUMED * np.maximum(*changes[-2:])
    return xr.Dataset({"value": values[-1], "error": error}, attrs={"order": order, "changes": sizes})


class Study:
    """The folder of a convergence study: `runs` at ascending `resolutions`."""

    def __init__(self, folder: PathLike) -> None:
        self.folder = Path(folder)
        entries = read_json(self.folder / "study.json")["runs"]
        self.resolutions = [float(entry["resolution"]) for entry in entries]
        self.runs = [Run(self.folder / entry["folder"]) for entry in entries]

    def estimate(self, measure: Callable[[Run], xr.DataArray | float]) -> xr.Dataset:
        """What `measure` gives for the finest run as `value`, and an estimate of its `error`.

        The attribute `order` is that of the three finest runs, and `changes` lists the root-mean-square
        difference of each run from the next. Where coordinates differ, the coarsest run's are used.
        """
        return estimate(self.resolutions, [xr.DataArray(measure(one)) for one in self.runs])


def converge(deck: PathLike, output: PathLike, resolutions: Sequence[float],
             overrides: Overrides | None = None,
             *, ranks: int = 1, overwrite: bool = False, progress: bool = False) -> Study:
    """Runs a deck at each resolution, into folders inside `output`. The rest is as for `run`."""
    ascending = sorted(set(resolutions))
    if len(ascending) < 2 or not all(0 < resolution < np.inf for resolution in ascending):
        raise FizeauError("A study needs at least two positive resolutions, and three for an order.")
    index = Path(output) / "study.json"
    if overwrite:
        # Until all are rerun, the folder mixes runs of two decks.
        index.unlink(missing_ok=True)
    elif index.exists():
        raise FizeauError(f"{output} holds an earlier study: choose another folder, or overwrite it.")
    folders = {resolution: f"resolution_{resolution:.10g}" for resolution in ascending}
    for resolution, folder in folders.items():
        run(deck, index.parent / folder, {**(overrides or {}), "grid.resolution": resolution}, ranks=ranks,
            overwrite=overwrite, progress=progress)
    entries = [{"resolution": float(resolution), "folder": folder} for resolution, folder in folders.items()]
    index.write_text(json.dumps({"format": "fizeau-study", "format_version": FORMAT_VERSION,
                                 "runs": entries}))
    return Study(output)
