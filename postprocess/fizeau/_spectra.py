"""Fourier analysis of records. Waves go as exp(i (k z - omega t)), and omega = 2 pi f."""

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike

from ._errors import FizeauError
from ._signals import evenly_timed, spacing, time_series

_PADDING = 4  # zeros appended to a record, in lengths of it, so that peaks are drawn round


def _taper(count: int) -> np.ndarray:
    """Hann's window, with a mean of one."""
    return 2 * np.sin(np.pi * (np.arange(count) + 0.5) / count) ** 2


def spectrum(record: xr.DataArray, frequencies: ArrayLike | None = None, *,
             window: bool = False) -> xr.DataArray:
    """The integral of record * exp(2 pi i f t) dt, over the dimension `frequency` in place of `t`.

    Without `frequencies`, f runs from 0 to the Nyquist frequency. `window` tapers a record that has not
    died away by its ends.
    """
    record, dt = evenly_timed(record)
    record = record.transpose(..., "t")
    t = record["t"].values
    values = record.values * (dt * _taper(len(t)) if window else dt)
    if frequencies is None:
        length = _PADDING * len(t)
        f = np.fft.rfftfreq(length, dt)
        transform = length * np.fft.ifft(values, length)[..., :len(f)] * np.exp(2j * np.pi * f * t[0])
    else:
        f = np.atleast_1d(np.asarray(frequencies, dtype=float))
        transform = np.stack([values @ np.exp(2j * np.pi * one * t) for one in f], axis=-1)
    others = {name: coord for name, coord in record.coords.items() if "t" not in coord.dims}
    return xr.DataArray(transform, others | {"frequency": f}, (*record.dims[:-1], "frequency"), record.name)


def sidebands(record: xr.DataArray, carrier: float, modulation: float, orders: int = 3) -> xr.Dataset:
    """The lines at carrier + n * modulation, for n from -orders to orders, in a steady record over t.

    Each line is amplitude * cos(2 pi frequency * t - phase), with the phase in degrees. All are fitted
    together, so a strong line does not leak into a weak one. A line of negative frequency that falls on a
    lower order cannot be told from it and is NaN. The attribute `residual` is the share of the record, in
    root mean square, that no line explains: it is small once the record is steady.
    """
    record, dt = time_series(record)
    t = record["t"].values
    duration = dt * len(t)
    if not (carrier > 0 and modulation > 0 and orders >= 0):
        raise FizeauError("The carrier and modulation frequencies must be positive, and orders at least 0.")
    if duration * modulation < 1:
        raise FizeauError(f"The record lasts {duration:g}, less than one period of the modulation, "
                          f"{1 / modulation:g}: run for longer.")
    if carrier + orders * modulation >= 0.5 / dt:
        raise FizeauError(f"Order {orders} lies above the record's Nyquist frequency {0.5 / dt:g}.")
    fitted: dict[int, float] = {}
    for n in sorted(range(-orders - 6, orders + 7), key=abs):
        f = carrier + n * modulation
        if abs(f) < 0.5 / dt and all(abs(abs(f) - abs(other)) * duration > 0.5 for other in fitted.values()):
            fitted[n] = f
    phases = 2 * np.pi * np.outer(t, list(fitted.values()))
    weight = np.sqrt(_taper(len(t)))
    basis, target = weight[:, None] * np.hstack([np.cos(phases), np.sin(phases)]), weight * record.values.real
    solution = np.linalg.lstsq(basis, target, rcond=1e-8)[0]
    lines = dict(zip(fitted, solution[:len(fitted)] + 1j * solution[len(fitted):]))
    order = np.arange(-orders, orders + 1)
    line = np.array([lines.get(n, np.nan) for n in order], dtype=complex)
    residual = np.linalg.norm(target - basis @ solution) / (np.linalg.norm(target) or 1)
    columns = {"frequency": carrier + order * modulation, "amplitude": np.abs(line),
               "phase": np.degrees(np.angle(line))}
    return xr.Dataset({name: ("order", values) for name, values in columns.items()}, {"order": order},
                      {"residual": float(residual)})


def line_axis(record: xr.DataArray) -> str:
    """The axis of a record over t and one direction in space."""
    if record.ndim != 2 or "t" not in record.dims:
        raise FizeauError(f"This needs a record over t and one axis, not over ({', '.join(record.dims)}).")
    return str(record.dims[1 - record.dims.index("t")])


def omega_k(record: xr.DataArray, *, periodic: bool = False) -> xr.DataArray:
    """The power of a record over t and one axis, over `omega` (from 0 up) and `k`, both in radians.

    A wave of amplitude A makes a peak of A^2, at k > 0 if it runs up the axis. The record is tapered in
    time, and also in space unless it spans a `periodic` cell.
    """
    axis = line_axis(record)
    record, dt = evenly_timed(record.transpose("t", axis))
    times, places = record.shape
    k = 2 * np.pi * np.fft.fftshift(np.fft.fftfreq(places, spacing(record, axis)))
    # Squared, the window's side lobes sink to -47 dB, and do not pass for bands.
    values = record.values * (_taper(times)**2 / 1.5)[:, None] * (1 if periodic else _taper(places))
    length = _PADDING * times
    omega = 2 * np.pi * np.fft.rfftfreq(length, dt)
    if np.iscomplexobj(values):
        in_time = length * np.fft.ifft(values, length, axis=0)[:len(omega)]
    else:
        in_time = 2 * np.fft.rfft(values, length, axis=0).conj()
    power = np.abs(np.fft.fftshift(np.fft.fft(in_time, axis=1), axes=1) / (times * places)) ** 2
    return xr.DataArray(power, dims=("omega", "k"), coords={"omega": omega, "k": k}, name="power")
