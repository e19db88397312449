"""The failure of the conventional scheme, with the coefficients against mesh density."""

import numpy as np
import xarray as xr

from .._plots.style import GREY, new_figure
from .._run import Run
from ..exact import VACUUM, Layers, Medium, scatter
from .bench import COLOURS, EXACT_LINE, SCHEMES, Bench, Finding, packet_of, spatial_spectrum

SPEED, DENSE = 0.2, Medium(4)
RESOLUTIONS = (20, 40, 80, 160, 320)
_TABULATED = 160
_BAND_EDGE = 0.01  # of the peak of the exact spectrum


def exact_coefficients(speed: float) -> tuple[float, float]:
    waves = scatter(VACUUM, DENSE, speed)
    return waves.reflected.amplitude.real, waves.transmitted.amplitude.real


def _final_fields(result: Run) -> tuple[xr.DataArray, xr.DataArray]:
    field = result.frame("frames").Ex
    layers = Layers([VACUUM, DENSE], [lambda t: SPEED * t], packet_of(result).profile, float(field.t))
    return field, field.copy(data=layers.field(field.z, field.t))


def coefficients(result: Run) -> tuple[float, float, float]:
    """Gamma and T, each from the power in its pulse's own band, and the noise beside the reflected pulse.

    The noise is what lies outside that band, in root mean square and relative to the pulse.
    """
    field, exact = _final_fields(result)
    beyond = field.z > SPEED * field.t
    measured, noise = [], []
    for side, coefficient in zip((~beyond, beyond), exact_coefficients(SPEED)):
        found, wanted = spatial_spectrum(field * side), spatial_spectrum(exact * side)
        band = wanted > _BAND_EDGE * wanted.max()
        measured.append(coefficient * np.linalg.norm(found[band]) / np.linalg.norm(wanted[band]))
        noise.append(np.linalg.norm((found - wanted)[~band]) / np.linalg.norm(wanted))
    # Power has no sign. The reflected pulse is long enough for its phase to be compared on any grid.
    sign = np.sign(float((field * exact * ~beyond).sum()))
    return float(sign * measured[0]), float(measured[1]), float(noise[0])


def _findings(result: Run, scheme: str, note: str = "") -> list[Finding]:
    (gamma, t, noise), exact = coefficients(result), exact_coefficients(SPEED)
    return [Finding(f"Γ{note}", scheme, gamma, exact[0]), Finding(f"T{note}", scheme, t, exact[1]),
            Finding(f"noise / reflected pulse{note}", scheme, noise)]


def reproduce(bench: Bench) -> list[Finding]:
    schemes = ("conventional", *SCHEMES)
    runs = {scheme: {n: bench.run("failure", scheme, {"grid.resolution": n}) for n in RESOLUTIONS}
            for scheme in schemes}
    figure = new_figure(11, 6)
    upper, lower = figure.subfigures(2)
    for axes, scheme in zip(upper.subplots(1, 3, sharey=True), schemes):
        field, exact = _final_fields(runs[scheme][_TABULATED])
        axes.axvspan(SPEED * float(field.t), 5, color=GREY, alpha=0.15, linewidth=0)
        axes.plot(field.z, field, color=COLOURS[scheme], linewidth=2, alpha=0.7, label=scheme)
        axes.plot(exact.z, exact, **EXACT_LINE)
        axes.set(xlim=(-8, 5), xlabel=r"$z$ ($\lambda$)", title=f"{scheme}, {_TABULATED} cells a wavelength")
        axes.legend(loc="upper left")
    upper.axes[0].set_ylabel("$E_x$ after scattering")
    measured = {scheme: np.array([coefficients(one) for one in runs[scheme].values()]) for scheme in schemes}
    for index, (axes,
                name) in enumerate(zip(lower.subplots(1, 2), (r"reflection $\Gamma$", "transmission $T$"))):
        for scheme, marker in zip(schemes, "s^o"):
            axes.semilogx(RESOLUTIONS, measured[scheme][:, index], marker=marker, color=COLOURS[scheme],
                          label=scheme)
        axes.axhline(exact_coefficients(SPEED)[index], **EXACT_LINE)
        axes.axhline(exact_coefficients(0)[index], color=GREY, linestyle=":", label="exact at rest")
        axes.minorticks_off()
        axes.set_xticks(RESOLUTIONS, map(str, RESOLUTIONS))
        axes.set(xlabel="cells per incident wavelength", ylabel=name)
    lower.axes[0].legend(loc="center right")
    bench.save(figure, "failure")

    findings = [finding for scheme in schemes for finding in _findings(runs[scheme][_TABULATED], scheme)]
    stepped: dict[str, object] = {"solver.staircase": True}
    for note, settings in ((", staircase", stepped), (", uniform", stepped | {"solver.band_cells": "all"})):
        findings += _findings(bench.run("failure", "hybrid", settings), "hybrid", note)
    return findings
