"""Errors and their bounds. Each bound prints what it measured, which `pytest -rP` shows."""
import numpy as np
from scipy.interpolate import CubicSpline

# Fields are not compared this close to a surface, where the solver's are averages of two media.
CLEARANCE = 0.3


def relative_error(values, reference, where=...):
    values, reference = np.asarray(values), np.asarray(reference)
    return np.linalg.norm((values - reference)[where]) / np.linalg.norm(reference[where])


def error_in_1d(field, reference, where):
    """The relative error, whole and below 8 cycles per unit length, where all the pulses of these tests lie.

    A surface that crosses cells radiates a faint tone whose wavelength is a few cells on any grid. It counts
    towards the size of the error, but has no order.
    """
    wrong = np.where(where, field.values - reference, 0)
    cycles = np.fft.fftfreq(len(wrong), float(field.z[1] - field.z[0]))
    resolved = np.fft.ifft(np.fft.fft(wrong) * (abs(cycles) < 8))
    return np.linalg.norm([wrong, resolved], axis=1) / np.linalg.norm(reference[where])


def amplitude(values, shape):
    """How many times `shape` the values hold, by least squares."""
    return np.vdot(shape, np.asarray(values)) / np.vdot(shape, shape)


def assert_below(what, value, limit):
    print(f"{what}: {value:.2e} (limit {limit:.1e})")
    assert value < limit, what


def assert_near(what, value, expected, tolerance):
    assert_below(f"{what} = {value:.7g}, not {expected:.7g}, off by", abs(value / expected - 1), tolerance)


def assert_converges(errors, limits, order=1.8, refinement=2):
    """`errors` holds a coarse and a fine run's errors by name; `limits` bounds the fine run's.

    Of a pair from error_in_1d, the first is bounded and the second gives the order.
    """
    fine = {name: np.ravel(errors[1][name])[0] for name in limits}
    orders = {name: np.log(np.ravel(errors[0][name] / errors[1][name])[-1]) / np.log(refinement)
              for name in limits}
    for name, limit in limits.items():
        print(f"{name}: {fine[name]:.2e} (limit {limit:.1e}), order {orders[name]:.2f} (at least {order})")
    assert all(fine[name] < limit for name, limit in limits.items()), "too large an error"
    assert all(found >= order for found in orders.values()), "too low an order"


def resampled(field, **axes):
    """A frame's values at other points, by cubic splines."""
    values = field.values
    for number, name in enumerate(field.dims):
        values = CubicSpline(field[name].values, values, axis=number)(axes[name])
    return values


def sizes(run, *components):
    """The root of the summed squares of the components, frame by frame."""
    records = [run["frames"][name].values.astype(float) for name in components]
    return np.sqrt(sum(np.sum(record.reshape(len(record), -1)**2, axis=1) for record in records))


def shown(name, figure):
    """Prints a figure for the manual, and passes it on."""
    print(f"{name}: {np.array2string(np.asarray(figure), formatter={'float_kind': '{:.1e}'.format})}")
    return figure
