"""The stability limit of the hybrid cell, and its attenuation against cells per wavelength."""

import json

import numpy as np
import xarray as xr
from matplotlib.axes import Axes

from .._plots.style import GREY, INK, ORANGE, PURPLE, new_figure
from .._program import arguments, call, example
from .._run import Run
from .bench import COLOURS, SCHEMES, Bench, Finding, spatial_spectrum

INDEX, SPEED = 1.5, 0.3
_FITTED_STEPS = 12


def amplification(theta: np.ndarray, courant: float, speed: float) -> np.ndarray:
    """What a step of the uniform hybrid scheme multiplies exp(i theta k) by: [forward, backward].

    They are the eigenvalues of the update of (B, D), with each difference along z replaced by its symbol.
    """
    difference = 2j * np.sin(theta / 2)
    upwind = courant * abs(speed) * difference**2 / 2
    keep_b, keep_d = 1 - upwind * np.exp(-1j * np.sign(speed) * theta), 1 + upwind
    trace = keep_b + keep_d + (courant * difference / INDEX)**2
    return _ordered_roots(trace, -keep_b * keep_d)


def _ordered_roots(p: np.ndarray, q: np.ndarray) -> np.ndarray:
    """Of zeta^2 = p zeta + q. The forward wave, whose phase falls with time, comes first."""
    roots = p / 2 + np.multiply.outer([-1, 1], np.sqrt(p**2 / 4 + q))
    return np.take_along_axis(roots, np.argsort(roots.imag, axis=0), axis=0)


def measured_amplification(result: Run) -> tuple[np.ndarray, np.ndarray]:
    """Theta and the same factors, from the recurrence that each Fourier mode of a periodic cell obeys."""
    record = result["line"].Ex.values[1:_FITTED_STEPS]
    modes = np.fft.rfft(record).T[1:-1]
    p, q = np.transpose([np.linalg.lstsq(np.c_[c[1:-1], c[:-2]], c[2:], rcond=None)[0] for c in modes])
    return 2 * np.pi * np.fft.rfftfreq(record.shape[1], 1)[1:-1], _ordered_roots(p, q)


def _courant(result: Run) -> float:
    return float(result.setup["grid"]["dt"] / result.setup["grid"]["spacing"])


def _step_limit(scheme: str) -> float:
    """The largest step that the solver accepts."""
    command = arguments(example("paper/stability"), {"solver.scheme": scheme, "solver.band_cells": 5})
    return float(json.loads(call([*command, "--check", "--json"]).stdout)["courant_limit"])


def _crossing(bench: Bench, scheme: str) -> xr.DataArray:
    """The share of its amplitude that a wave keeps through one band, over its cells per wavelength."""
    short = {"source.pulse.length": 0.07}
    runs = [bench.run("matching", scheme, short),
            bench.run("matching", "subpixel", short | {"constants.v": 0})]
    crossed, plain = (spatial_spectrum(one.frame("frames").Ex.sel(z=slice(-1.5, None))) for one in runs)
    kept = (crossed / plain)[1:]
    cells = 2 * np.pi / (kept.k.values * runs[0].setup["grid"]["spacing"])
    return xr.DataArray(kept.values, {"N": cells}, "N").sortby("N")


def _draw_limit(axes: Axes) -> None:
    theta, courants = np.linspace(0, np.pi, 181), np.linspace(0.8, 1.6, 321)
    for speed, colour, line in ((0, GREY, "-"), (SPEED, ORANGE, "-"), (-SPEED, INK, ":")):
        axes.plot(courants, [abs(amplification(theta, s, speed)).max() for s in courants], line, color=colour,
                  linewidth=2, label=rf"$\beta$ = {speed:g}")
        axes.axvline(INDEX / (1 + INDEX * abs(speed)), color=INK, linewidth=0.6)
    axes.set(ylim=(0.95, 1.8), xlabel=r"$S = c\,\Delta t/\Delta z$", ylabel=r"largest $|\zeta|$",
             title=r"hybrid cell: growth begins at $n/(1 + n|\beta|)$")
    axes.legend(loc="upper left")


def _draw_attenuation(axes: Axes, result: Run) -> None:
    theta, measured = measured_amplification(result)
    fine = 2 * np.pi / np.geomspace(2.02, 40, 300)
    waves = zip(("forward", "backward"), (ORANGE, PURPLE), amplification(fine, _courant(result), SPEED),
                measured)
    for name, colour, line, dots in waves:
        axes.semilogx(2 * np.pi / fine, abs(line), color=colour, label=f"{name}, from the stencil")
        axes.plot(2 * np.pi / theta, abs(dots), ".", color=INK, markersize=3.5)
    axes.plot([], [], ".", color=INK, markersize=3.5, label="measured")
    axes.axhline(1, color=GREY, linestyle=":", label="at rest")
    axes.set(ylabel=r"$|\zeta|$, each step", title=r"hybrid cells everywhere, at $S_\mathrm{max}$")


def reproduce(bench: Bench) -> list[Finding]:
    uniform = bench.run("stability", "hybrid")
    theta, measured = measured_amplification(uniform)
    index = np.argmin(abs(theta - 2 * np.pi / 10))
    findings = [Finding(f"ζ of the {name} wave, 10 cells, uniform", "hybrid", abs(found[index]),
                        abs(exact[index]))
                for name, found, exact in zip(("forward", "backward"), measured,
                                              amplification(theta, _courant(uniform), SPEED))]
    findings += [Finding("largest step of hybrid", "hybrid", _step_limit("hybrid"),
                         INDEX / (1 + INDEX * SPEED)),
                 Finding("largest step of subpixel", "subpixel", _step_limit("subpixel"), INDEX)]

    figure = new_figure(12, 3.9)
    left, middle, right = figure.subplots(1, 3)
    _draw_limit(left)
    _draw_attenuation(middle, uniform)
    for scheme in SCHEMES:
        kept = _crossing(bench, scheme).sel(N=slice(5, 40))
        right.semilogx(kept.N, kept, color=COLOURS[scheme], label=scheme)
        findings += [Finding(f"loss through one band, {n} cells", scheme, abs(1 - float(kept.interp(N=n))))
                     for n in (10, 20)]
    right.axhline(1, color=INK, linewidth=0.8, label="exact")
    right.set(ylabel="amplitude kept", title="one crossing of a local band")
    for axes, ticks in ((middle, (2, 3, 5, 10, 20, 40)), (right, (5, 10, 20, 40))):
        axes.minorticks_off()
        axes.set_xticks(ticks, map(str, ticks))
        axes.set(xlim=(ticks[0], ticks[-1]), xlabel="cells per wavelength")
        axes.legend(loc="lower right")
    bench.save(figure, "stability")
    return findings
