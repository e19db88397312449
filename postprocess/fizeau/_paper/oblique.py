"""Oblique incidence on a moving interface: the scattered pulses, their angles and their spatial spectra."""

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.image import AxesImage
from scipy.optimize import minimize_scalar

from .._plots.fields import image
from .._plots.style import INK, SIGNED, new_figure
from .._run import Run
from ..exact import VACUUM, Medium, PacketAtPlane, scatter
from .bench import COLOURS, SCHEMES, Bench, Finding, line_style, packet_of, relative_error, spatial_spectrum

SPEED, GLASS, INCIDENCE = -0.3, Medium(3), np.radians(20)
RESOLUTIONS = (20, 40, 60)
PULSES = ("reflected", "transmitted")
SHORTER = {"source.pulse.length": 1.2}


def exact_angles() -> list[float]:
    """Of the reflected and the transmitted plane wave, in degrees."""
    waves = scatter(VACUUM, GLASS, SPEED, INCIDENCE)
    return [float(np.degrees(wave.angle)) for wave in (waves.reflected, waves.transmitted)]


def exact_field(result: Run, field: xr.DataArray) -> xr.DataArray:
    """Ex where and when `field` was taken."""
    solution = PacketAtPlane(packet_of(result), GLASS, SPEED)
    return field.copy(data=solution.field("Ex", float(field.t), field.z.values, field.y.values).T)


def pulses(field: xr.DataArray) -> list[xr.DataArray]:
    """The field before the interface, and beyond it."""
    return [field.where(side, 0) for side in (field.z < SPEED * field.t, field.z > SPEED * field.t)]


def _carrier(line: xr.DataArray, shorter: xr.DataArray) -> float:
    """The |kz| at which the spectrum of a line along z most exceeds that of a shorter pulse."""
    def strength(pulse: xr.DataArray, kz: float) -> float:
        return float(abs(pulse.values @ np.exp(-1j * kz * pulse.z.values)))

    # The grid's own noise lies at far shorter wavelengths than any of the pulses.
    rough = max(np.arange(-20, 20, 0.1), key=lambda kz: strength(line, kz))
    return abs(minimize_scalar(lambda kz: strength(shorter, kz) / strength(line, kz),
                               bounds=(rough - 0.6, rough + 0.6), method="bounded").x)


def angles(field: xr.DataArray, shorter: xr.DataArray) -> list[float]:
    """Of the reflected and the transmitted carrier in degrees, from the fields of two runs.

    A flat interface conserves ky, so it remains to find kz at the incident carrier's ky. The peak of one
    pulse's spectrum is some 2% off, as the pulse and the coefficients weigh its two sides unequally. Dividing
    by the spectrum of a SHORTER pulse cancels those weights, and assumes nothing about the scattering.
    """
    ky = 2 * np.pi * np.sin(INCIDENCE)
    wave = np.exp(-1j * ky * field.y)
    return [float(np.degrees(np.arctan2(ky, _carrier(one.dot(wave), other.dot(wave)))))
            for one, other in zip(pulses(field), pulses(shorter))]


def _draw_frame(axes: Axes, field: xr.DataArray, title: str) -> AxesImage:
    picture = image(axes, field, cmap=SIGNED, vmin=-0.6, vmax=0.6)
    front = SPEED * float(field.t)
    axes.axvspan(front, float(field.z[-1]), color="#5b7c99", alpha=0.1, linewidth=0)
    axes.axvline(front, color=INK, linewidth=1)
    axes.set(xlim=(-11, 5.5), ylim=(-6.5, 5.5), xlabel=r"$z$ ($\lambda$)", ylabel=r"$y$ ($\lambda$)",
             title=title)
    return picture


def _draw_spectra(panels: list[Axes], first: xr.DataArray, last: dict[str, xr.DataArray]) -> None:
    for axes, dim, reach in zip(panels, "yz", (0.9, 2.4)):
        scale = float(spatial_spectrum(first, dim).max())
        curves = [("exact", "i", first)] + [(name, letter, pulse) for name, field in last.items()
                                            for letter, pulse in zip("rt", pulses(field))]
        for name, letter, pulse in curves:
            curve = spatial_spectrum(pulse, dim) / scale
            k = curve.k.values / (2 * np.pi)
            axes.plot(k, curve, **(line_style(name) | {"label": name if letter == "r" else None}))
            if name == "exact":
                axes.annotate(letter, (k[curve.values.argmax()], float(curve.max())), xytext=(0, 4),
                              textcoords="offset points", ha="center")
        axes.set(xlim=(0 if dim == "y" else 0.4, reach), ylim=(0, 1.1), xlabel=f"$|k_{dim}| / k_0$",
                 ylabel="spatial spectrum")
    panels[0].legend()


def reproduce(bench: Bench) -> list[Finding]:
    findings: list[Finding] = []
    errors: dict[str, list[np.ndarray]] = {scheme: [] for scheme in SCHEMES}
    for n in reversed(RESOLUTIONS):
        runs = {scheme: bench.run("oblique", scheme, {"grid.resolution": n}) for scheme in SCHEMES}
        last = {scheme: one.frame("frames").Ex for scheme, one in runs.items()}
        last["exact"] = exact_field(runs["subpixel"], last["subpixel"])
        for scheme in SCHEMES:
            shorter = bench.run("oblique", scheme, {"grid.resolution": n, **SHORTER})
            measured = angles(last[scheme], shorter.frame("frames").Ex)
            errors[scheme].insert(0, np.abs(np.subtract(measured, exact_angles())))
            findings[:0] = [Finding(f"{name} angle, {n} cells", scheme, found, exact)
                            for name, found, exact in zip(PULSES, measured, exact_angles())]
            findings.insert(2, Finding(f"field error, {n} cells", scheme,
                                       relative_error(last[scheme], last["exact"])))

    figure = new_figure(12, 6.4)
    upper, lower = figure.subfigures(2, height_ratios=(1.05, 1))
    for axes, (name, field) in zip(upper.subplots(1, 3), last.items()):
        picture = _draw_frame(axes, field, name if name == "exact" else f"{name}, {RESOLUTIONS[0]} cells")
        axes.label_outer()
    upper.colorbar(picture, ax=upper.axes, label="$E_x$", shrink=0.8, pad=0.01)
    *panels, axes = lower.subplots(1, 3)
    _draw_spectra(panels, runs["subpixel"].frame("frames", 0).Ex, last)
    for scheme in SCHEMES:
        for name, line, error in zip(PULSES, ("o-", "s--"), np.transpose(errors[scheme])):
            axes.loglog(RESOLUTIONS, error, line, color=COLOURS[scheme], markersize=4,
                        label=f"{scheme}, {name}")
    axes.set_xticks(RESOLUTIONS, map(str, RESOLUTIONS))
    axes.set_xticks([], minor=True)
    axes.set(xlabel="cells per incident wavelength", ylabel="error of the angle (degrees)")
    axes.legend(fontsize=8)
    bench.save(figure, "oblique")
    return findings
