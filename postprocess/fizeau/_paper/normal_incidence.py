"""The wedge and the accelerated interface: space-time diagrams, and the spectra of the scattered pulses."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
import xarray as xr

from .._plots.fields import image
from .._plots.style import INK, SIGNED, new_figure
from .._run import Run
from ..exact import VACUUM, Layers, Medium
from .bench import SCHEMES, Bench, Finding, line_style, packet_of, relative_error, spatial_spectrum

_SIDES = ("reflected", "transmitted")


@dataclass(frozen=True)
class Case:
    deck: str
    media: Sequence[Medium]
    paths: Sequence[Callable[[np.ndarray], np.ndarray]]
    wavelength: float
    cells: tuple[int, int]  # per wavelength: the paper's, and a finer grid
    known_until: float  # the time up to which the exact solution holds
    bands: tuple[tuple[float, float], tuple[float, float]]  # compared on each side, in incident frequencies


WEDGE = Case("wedge", [VACUUM, Medium(3), Medium(6)], [lambda t: 0.2 * t, lambda t: 15 - 0.3 * t],
             1.0, (85, 340), 29.8, ((0, 5.6), (0.5, 1.7)))
ACCELERATED = Case("accelerated", [VACUUM, Medium(3)], [lambda t: (1 - np.hypot(1, 0.2 * t)) / 0.2],
                   0.16, (100, 400), 3.21, ((0.5, 3), (0.4, 1.5)))


def _spectra(case: Case, field: xr.DataArray) -> list[xr.DataArray]:
    """Of the waves in the first and the last medium, as a probe there would see them, over f / f_incident."""
    t = field.t.values
    sides = [(field.z < case.paths[0](t), case.media[0]), (field.z > case.paths[-1](t), case.media[-1])]
    spectra = [(spatial_spectrum(field * side), medium.index) for side, medium in sides]
    return [(n * s).assign_coords(k=s.k * case.wavelength / (2 * np.pi * n)).rename(k="f").sel(f=slice(*band))
            for (s, n), band in zip(spectra, case.bands)]


def _draw(case: Case, runs: dict[str, Run], layers: Layers, spectra: dict[str, list[xr.DataArray]],
          bench: Bench) -> None:
    figure = new_figure(12, 7)
    upper, lower = figure.subfigures(2, height_ratios=(1.5, 1))
    diagrams = {scheme: one["diagram"].Ex.T for scheme, one in runs.items()}
    known = diagrams["subpixel"].sel(t=slice(0, case.known_until))[::2]
    diagrams["exact"] = known.copy(data=layers.field(known.z.values[:, None], known.t.values))
    t = diagrams["subpixel"].t.values
    # Once two interfaces have met, the later object covers the earlier.
    paths = [np.minimum(path(t), case.paths[-1](t)) for path in case.paths]
    for axes, (name, diagram) in zip(upper.subplots(1, 3, sharex=True, sharey=True), diagrams.items()):
        picture = image(axes, diagram, cmap=SIGNED, vmin=-1, vmax=1)
        for path in paths:
            axes.plot(path, t, color=INK, linewidth=0.9)
        axes.set(xlabel="$z$", ylabel="$ct$", ylim=(0, t[-1]),
                 title=name if name == "exact" else f"{name}, {case.cells[0]} cells a wavelength")
        axes.label_outer()
    if case.known_until < t[-1]:
        axes.text(0.03, 0.95, "known up to the tip", transform=axes.transAxes, va="top")
    upper.colorbar(picture, ax=upper.axes, label="$E_x$", pad=0.01)
    incident = np.sqrt(np.pi) / 2 * packet_of(runs["subpixel"]).length
    for side, axes in enumerate(lower.subplots(1, 2)):
        for name, curves in spectra.items():
            axes.plot(curves[side].f, curves[side] / incident, **line_style(name))
        axes.set(xlim=case.bands[side], ylim=(0, None), xlabel="frequency / incident frequency",
                 ylabel="spectrum / incident peak", title=_SIDES[side])
    lower.axes[0].legend()
    bench.save(figure, case.deck)


def _reproduce(case: Case, bench: Bench) -> list[Finding]:
    findings: list[Finding] = []
    for cells in case.cells:
        runs = {scheme: bench.run(case.deck, scheme, {"grid.resolution": round(cells / case.wavelength)})
                for scheme in SCHEMES}
        layers = Layers(case.media, case.paths, packet_of(runs["subpixel"]).profile, case.known_until, 100000)
        fields = {scheme: one.frame("scattered").Ex for scheme, one in runs.items()}
        like = fields["subpixel"]
        fields["exact"] = like.copy(data=layers.field(like.z, like.t))
        spectra = {name: _spectra(case, field) for name, field in fields.items()}
        for scheme in SCHEMES:
            findings += [Finding(f"{side} spectrum, {cells} cells", scheme, relative_error(found, exact))
                         for side, found, exact in zip(_SIDES, spectra[scheme], spectra["exact"])]
            findings.append(Finding(f"field error, {cells} cells", scheme,
                                    relative_error(fields[scheme], fields["exact"])))
        if cells == case.cells[0]:
            _draw(case, runs, layers, spectra, bench)
    return findings


def reproduce_wedge(bench: Bench) -> list[Finding]:
    return _reproduce(WEDGE, bench)


def reproduce_accelerated(bench: Bench) -> list[Finding]:
    return _reproduce(ACCELERATED, bench)
