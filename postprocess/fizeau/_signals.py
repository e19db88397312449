"""What the analyses ask of a record in time."""

import numpy as np
import xarray as xr

from ._errors import FizeauError


def spacing(record: xr.DataArray, dim: str) -> float:
    """The step of an evenly sampled dimension."""
    if dim not in record.dims:
        raise FizeauError(f"This needs a record over {dim}, but it is over ({', '.join(record.dims)}).")
    if record.sizes[dim] < 8:
        raise FizeauError(f"This needs at least 8 samples along {dim}, but there are {record.sizes[dim]}.")
    steps = np.diff(record[dim].values)
    if np.ptp(steps) > 1e-6 * steps[0]:
        raise FizeauError(f"This needs evenly spaced samples along {dim}: record them with every_steps.")
    return float(steps.mean())


def evenly_timed(record: xr.DataArray) -> tuple[xr.DataArray, float]:
    """The record and its time step, less a last sample that the end of the run put off the beat."""
    if record.sizes.get("t", 0) > 2:
        t = record["t"].values
        if t[-1] - t[-2] < (1 - 1e-6) * (t[1] - t[0]):
            record = record.isel(t=slice(None, -1))
    step = spacing(record, "t")
    if not np.isfinite(record.values).all():
        raise FizeauError("The record holds values that are not finite: the run diverged.")
    return record, step


def time_series(record: xr.DataArray) -> tuple[xr.DataArray, float]:
    """The same for a record over time alone."""
    if record.dims != ("t",):
        raise FizeauError(f"This needs a record over t alone, but it is over ({', '.join(record.dims)}).")
    return evenly_timed(record)
