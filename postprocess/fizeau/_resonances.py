"""Harmonic inversion by filter diagonalisation (Wall and Neuhauser; Mandelshtam and Taylor).

A sum of damped oscillations c[n] = sum d u^n is the correlation function of an operator whose eigenvalues
are the u. Its matrix in a few Fourier modes around a band follows from c alone, and gives the u in that
band far more sharply than the 1 / duration of a Fourier transform.
"""

import numpy as np
import xarray as xr

from ._errors import FizeauError
from ._signals import time_series

_WINDOW = 120  # Fourier modes that one eigenproblem answers for
_MARGIN = 20  # further modes on each side, which soak up the tails of lines outside
_RANK_CUT = 1e-11  # singular values below this share of the largest are rounding


def _operator(samples: np.ndarray, size: int, modes: np.ndarray) -> np.ndarray:
    """U[j, l] = sum over n, m < size of samples[n + m] w[j]^n w[l]^m, with w = exp(2 pi i modes / size).

    As w^size = 1, the inner geometric sums close and two FFTs give the whole matrix.
    """
    first, second, n = samples[:size], samples[size:2 * size], np.arange(size)
    w = np.exp(2j * np.pi * modes / size)
    g = w * size * np.fft.ifft(first - second)[modes]
    matrix = np.subtract.outer(g, g) / (np.subtract.outer(w, w) + np.eye(len(w)))
    np.fill_diagonal(matrix, size * np.fft.ifft((n + 1) * first + (size - 1 - n) * second)[modes])
    return matrix


def _invert(samples: np.ndarray, size: int, modes: np.ndarray) -> np.ndarray:
    """Rows of log u, d and the error of log u for the lines that the modes see."""
    u0, u1, u2 = (_operator(samples[power:], size, modes) for power in range(3))
    left, singular, right = np.linalg.svd(u0)
    rank = int(np.sum(singular > _RANK_CUT * singular[0]))
    basis = right[:rank].conj().T
    u, vectors = np.linalg.eig(left[:, :rank].conj().T @ u1 @ basis / singular[:rank, None])
    vectors = basis @ vectors
    with np.errstate(all="ignore"):
        norm = np.sum(vectors * (u0 @ vectors), axis=0)
        d = (size * np.fft.ifft(samples[:size])[modes] @ vectors) ** 2 / norm
        # A true line is an eigenvector of the operator's square too.
        error = np.abs(np.log(np.sum(vectors * (u2 @ vectors), axis=0) / norm / u**2)) / 2
        return np.array([np.log(u), d, error])


def resonances(record: xr.DataArray, fmin: float, fmax: float, *, threshold: float = 1e-3) -> xr.Dataset:
    """The damped oscillations of a record over t with frequencies from `fmin` to `fmax`.

    Cut the record to the time after its sources have ended. Each mode is
    amplitude * exp(-decay * s) * cos(2 pi frequency * s - phase), with s counted from the first sample and
    the phase in degrees; in a complex record, exp(i (phase - 2 pi frequency * s)) replaces the cosine.
    Q = pi |frequency| / decay, so it is negative for a mode that grows. `error` estimates how well the
    record fixes the frequency. Modes weaker than `threshold` times the strongest are left out.
    """
    record, dt = time_series(record)
    if not -0.5 / dt <= fmin < fmax <= 0.5 / dt:
        raise FizeauError(f"The band must rise, and lie within the record's Nyquist frequency {0.5 / dt:g}; "
                          f"it is {fmin:g} to {fmax:g}.")
    samples = record.values.astype(complex)
    size = (len(samples) - 2) // 2
    lines = []
    for start in range(int(np.floor(fmin * size * dt)), int(np.floor(fmax * size * dt)) + 1, _WINDOW):
        stop = min(start + _WINDOW, int(np.floor(fmax * size * dt)) + 1)
        found = _invert(samples, size, np.unique(np.arange(start - _MARGIN, stop + _MARGIN) % size))
        place = -found[0].imag * size / (2 * np.pi)
        # Windows overlap by a hair, so that a line on their border is lost by neither; `twin` drops one.
        lines.append(found[:, (place >= start - 1e-3) & (place < stop + 1e-3)])
    log_u, d, error = np.concatenate(lines, axis=1)
    frequency, decay = -log_u.imag / (2 * np.pi * dt), -log_u.real / dt
    # The weight of a line is its amplitude halfway through the samples that the basis spans.
    weight = np.abs(d) * np.exp(np.minimum(log_u.real * size / 2, 50))
    trusted = (error.real * size < 0.05) & np.isfinite(weight) & (frequency >= fmin) & (frequency <= fmax)
    floor = max(threshold * weight[trusted].max(initial=0), 1e-9 * np.abs(samples).max())
    kept = np.flatnonzero(trusted & (weight > floor))
    kept = kept[np.argsort(frequency[kept])]
    twin = np.abs(np.diff(log_u[kept], prepend=np.inf)) * size < 1e-4
    kept = kept[~twin]
    both_signs = 1 if np.iscomplexobj(record.values) else 2
    with np.errstate(divide="ignore", invalid="ignore"):
        columns = {
            "frequency": frequency, "Q": np.pi * np.abs(frequency) / decay, "decay": decay,
            "amplitude": both_signs * np.abs(d), "phase": np.degrees(np.angle(d)),
            "error": error.real / (2 * np.pi * dt),
        }
    return xr.Dataset({name: ("mode", values[kept]) for name, values in columns.items()})
