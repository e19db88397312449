"""The parabolic interface, with its focus moving and at rest."""

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from scipy.interpolate import CubicSpline

from .._errors import FizeauError
from .._plots.fields import image
from .._plots.style import INK, SIGNED, SKY, new_figure
from .._run import Run
from .bench import COLOURS, EXACT_LINE, SCHEMES, Bench, Finding, packet_of, relative_error
from .curved_front import CurvedFront

SPEED, INDEX, RADIUS = -0.3, np.sqrt(3), 3.0
_FOURTH = "subpixel, order 4"


def surface(y: np.ndarray) -> np.ndarray:
    return y**2 / (2 * RADIUS)


def exact_on_axis(result: Run, speed: float) -> xr.DataArray:
    """Ex where and when the run recorded it along the axis."""
    front = CurvedFront(packet_of(result), INDEX, surface, speed, reach=6.5, period=36)
    if front.misfit > 1e-4:
        raise FizeauError(f"The reference solution misses its jump conditions by {front.misfit:.1e}.", 1)
    record = result["axis"].Ex
    z, times = record.z.values, record.t.values
    zeta = np.arange(0, z[-1] - speed * times[-1] + 0.1, 0.05)
    riding = front.transmitted(np.zeros(1), zeta, times).real.T
    return record.copy(data=[CubicSpline(zeta, line)(z - speed * t) for line, t in zip(riding, times)])


def fluence(record: xr.DataArray) -> xr.DataArray:
    """The integral of E^2 over time, along the axis."""
    return (record**2).integrate("t")


def vertex_when_met(result: Run, speed: float) -> float:
    """Where the middle of the pulse meets the vertex. The focal distance counts from there."""
    return -speed * packet_of(result).center[2] / (1 - speed)


def focus(record: xr.DataArray, origin: float = 0.0) -> tuple[float, float]:
    """How far from `origin` the fluence peaks, and how high, from a quartic through its top."""
    curve = fluence(record)
    top = curve[curve > 0.9 * curve.max()]
    z = np.linspace(top.z.values[0], top.z.values[-1], 2001)
    fit = np.polynomial.Polynomial.fit(top.z.values, top.values, 4)(z)
    return float(z[np.argmax(fit)]) - origin, float(fit.max())


def _draw_frame(axes: Axes, field: xr.DataArray, speed: float, title: str) -> None:
    image(axes, field, cmap=SIGNED, vmin=-1.2, vmax=1.2)
    y = field.y.values
    axes.plot(surface(y) + speed * float(field.t), y, color=INK, linewidth=0.9)
    axes.set(xlim=(-11, 10.5), ylim=(-6, 6), xlabel=r"$z$ ($\lambda$)", ylabel=r"$y$ ($\lambda$)",
             title=f"{title}, $t$ = {float(field.t):g}")
    axes.label_outer()


def reproduce(bench: Bench) -> list[Finding]:
    figure = new_figure(12, 8.1)
    upper, lower = figure.subfigures(2, height_ratios=(1.8, 1))
    frames = upper.subplots(2, 3)
    findings = []
    for axes, (state, speed) in zip(lower.subplots(1, 2, sharey=True),
                                    {"moving": SPEED, "at rest": 0.0}.items()):
        runs = {scheme: bench.run("parabola", scheme, {"constants.v": speed}) for scheme in SCHEMES}
        runs[_FOURTH] = bench.run("parabola", "subpixel", {"constants.v": speed, "solver.order": 4})
        exact, origin = exact_on_axis(runs["subpixel"], speed), vertex_when_met(runs["subpixel"], speed)
        for name, result in runs.items():
            record = result["axis"].Ex
            findings += [Finding(f"{what}, {state}", name, found, wanted)
                         for what, found,
                         wanted in zip(("focal distance", "fluence at the focus"), focus(record, origin),
                                       focus(exact, origin))]
            findings.append(Finding(f"field error on the axis, {state}", name, relative_error(record, exact)))
            axes.plot(record.z - origin, fluence(record), color=COLOURS.get(name, SKY), linewidth=2,
                      alpha=0.7,
                      label=name)
        axes.plot(exact.z - origin, fluence(exact), **EXACT_LINE)
        axes.axvline(focus(exact, origin)[0], color=INK, linewidth=0.6, linestyle=":")
        axes.set(xlim=(0, 11.5), xlabel=r"distance from where the pulse met the vertex ($\lambda$)",
                 ylabel=r"$\int E_x^2\,dt$ on the axis", title=state)
        axes.label_outer()
        for column, scheme in zip(frames.T, SCHEMES) if speed else [(frames.T[2], "subpixel")]:
            for panel, field in zip(column, runs[scheme]["frames"].Ex):
                _draw_frame(panel, field, speed, f"{scheme}, {state}")
    upper.colorbar(frames[0, 0].images[0], ax=frames, label="$E_x$", shrink=0.8, pad=0.01)
    lower.axes[0].legend(loc="upper left")
    bench.save(figure, "parabola")
    return findings
