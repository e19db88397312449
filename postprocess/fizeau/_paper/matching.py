"""The matching of hybrid and plain cells: a band between two equal media should do nothing."""

import numpy as np

from .._plots.style import GREY, new_figure
from .._run import Run
from .bench import COLOURS, EXACT_LINE, SCHEMES, Bench, Finding, packet_of, relative_error

SPEED, INDEX = -0.3, np.sqrt(1.5)
RESOLUTIONS = (40, 160)


def _free_pulse(result: Run, z: np.ndarray, t: float) -> np.ndarray:
    return packet_of(result).profile(z - t / INDEX, INDEX)


def reproduce(bench: Bench) -> list[Finding]:
    findings = []
    for n in RESOLUTIONS:
        # At rest the same grid has no band, so the difference from it leaves out the grid's own dispersion.
        plain = bench.run("matching", "subpixel", {"grid.resolution": n, "constants.v": 0}).frame("frames").Ex
        for scheme in SCHEMES:
            result = bench.run("matching", scheme, {"grid.resolution": n})
            field = result.frame("frames").Ex
            echo = abs(field - plain).where(field.z < SPEED * field.t).max()
            exact = _free_pulse(result, field.z.values, float(field.t))
            findings += [Finding(f"reflected amplitude, {n} cells", scheme, float(echo)),
                         Finding(f"change from plain cells, {n} cells", scheme, relative_error(field, plain)),
                         Finding(f"field error, {n} cells", scheme, relative_error(field, exact))]

    figure = new_figure(11, 5.6)
    for column, scheme in zip(figure.subplots(4, 2, sharex=True, sharey=True).T, SCHEMES):
        result = bench.run("matching", scheme, {"grid.resolution": RESOLUTIONS[0]})
        for axes, field in zip(column, result["frames"].Ex):
            t, z = float(field.t), field.z.values
            axes.axvline(SPEED * t, color=GREY, linewidth=5, alpha=0.5, label="band")
            axes.plot(z, field, color=COLOURS[scheme], linewidth=2.5, alpha=0.7, label=scheme)
            axes.plot(z, _free_pulse(result, z, t), **EXACT_LINE)
            axes.text(0.01, 0.8, f"$t$ = {t:g}", transform=axes.transAxes)
            axes.set(xlim=(-6.5, 5), ylabel="$E_x$")
            axes.label_outer()
        column[0].set_title(f"{scheme}, {RESOLUTIONS[0]} cells a vacuum wavelength")
        column[0].legend(loc="lower right", ncols=3, columnspacing=0.8, handlelength=1)
        column[-1].set_xlabel(r"$z$ ($\lambda$)")
    bench.save(figure, "matching")
    return findings
