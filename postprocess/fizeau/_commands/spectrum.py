"""Spectra of flux monitors or of probes."""

import argparse

import numpy as np
import xarray as xr

from .._errors import FizeauError
from .._plots.style import label_axes, new_figure, save, symbol
from .._run import Output, Run
from .._signals import time_series
from .._spectra import spectrum
from . import options
from .tables import print_table, write_csv

_FAINT = 1e-3  # of the peak amplitude: where the default band of a probe's spectrum ends


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_folder(parser, several=True)
    options.add_component(parser)
    options.add_span(parser)
    options.add_csv(parser)
    parser.add_argument("--band", type=float, nargs=2, metavar=("FMIN", "FMAX"),
                        help="the frequencies to show")
    parser.add_argument("--window", action="store_true", help="taper a probe's record that has not died away")
    parser.add_argument("--log", action="store_true", help="a logarithmic scale")
    parser.add_argument("--doppler", type=float, nargs="+", metavar="A",
                        help="for each flux: draw flux(A f) / incident(f), against the incident frequency f")


def _flux(output: Output, doppler: float) -> xr.DataArray:
    """Over the incident flux where that is known, and counted in the direction in which most of it goes."""
    flux = output["flux"].sortby("frequency")
    flux = flux * (-1 if flux.sum() < 0 else 1)
    if doppler != 1:
        from scipy.interpolate import CubicSpline
        f = flux.frequency.values
        covered = f[(doppler * f >= f[0]) & (doppler * f <= f[-1])]
        if "incident" not in output or len(covered) < 2:
            raise FizeauError(f"--doppler: [output.{output.attrs['name']}] needs an incident source, and "
                              f"frequencies that cover both f and {doppler:g} f.")
        flux = xr.DataArray(CubicSpline(f, flux.values)(doppler * covered), {"frequency": covered},
                            "frequency")
    return flux / output["incident"].sortby("frequency") if "incident" in output else flux


def _probe_spectra(subject: options.Subject, names: list[str],
                   args: argparse.Namespace) -> tuple[dict[str, xr.Dataset], str]:
    quantity = options.component(subject.run[names[0]], args.component)

    def record(run: Run, name: str) -> xr.DataArray:
        return time_series(options.during(run[name][quantity], args.start, args.stop))[0]

    whole = [abs(spectrum(record(subject.run, name), window=args.window)) for name in names]
    strong = np.concatenate([s.frequency.values[s.values >= _FAINT * s.values.max()] for s in whole])
    low, high = args.band or (strong.min(), strong.max())
    f = np.linspace(low, high, int(np.clip((high - low) / whole[0].frequency.values[1], 400, 4000)))
    curves = {name: subject.estimate(lambda run: abs(spectrum(record(run, name), f, window=args.window)))
              for name in names}
    return curves, f"amplitude spectrum of {symbol(quantity)}"


def _flux_spectra(subject: options.Subject, names: list[str],
                  args: argparse.Namespace) -> tuple[dict[str, xr.Dataset], str]:
    factors = args.doppler or [1.0] * len(names)
    if len(factors) != len(names):
        raise FizeauError(f"--doppler needs one factor for each of: {', '.join(names)}.")
    if args.start is not None or args.stop is not None or args.window:
        raise FizeauError("--from, --to and --window apply to probes: a flux is summed over the whole run.")
    normalized = {"incident" in subject.run[name] for name in names}
    if len(normalized) > 1:
        raise FizeauError("Some of these fluxes have an incident source and some have none: name one kind.")
    band = slice(*args.band) if args.band else slice(None)
    curves = {name: subject.estimate(lambda run: _flux(run[name], factor).sel(frequency=band))
              for name, factor in zip(names, factors)}
    return curves, "flux / incident flux" if normalized == {True} else "spectral flux"


def run(args: argparse.Namespace) -> None:
    subject = options.Subject(args)
    names = subject.names(args.name, "flux", "probe")
    kinds = {subject.run.outputs[name] for name in names}
    if len(kinds) > 1 or (args.doppler and kinds != {"flux"}):
        raise FizeauError("Name either probes or flux monitors; --doppler applies to flux monitors.")
    if args.band and not args.band[0] < args.band[1]:
        raise FizeauError("--band: FMIN must be less than FMAX.")
    curves, meaning = (_flux_spectra if kinds == {"flux"} else _probe_spectra)(subject, names, args)
    if any(curve.value.size == 0 for curve in curves.values()):
        raise FizeauError("--band holds none of the frequencies that were recorded.")
    figure = new_figure()
    axes = figure.subplots()
    for name, curve in curves.items():
        f, value, error = curve.frequency.values, curve.value.values, curve.error.values
        (line,) = axes.plot(f, value, marker="o" if len(f) < 20 else None, label=name)
        if subject.has_errors:
            axes.fill_between(f, value - error, value + error, color=line.get_color(), alpha=0.3, linewidth=0)
    axes.set(ylabel=meaning, yscale="log" if args.log else "linear")
    axes.margins(x=0)
    axes.grid()
    axes.legend(title="shaded: estimated error" if subject.has_errors else None, title_fontsize=8)
    label_axes(axes, subject.run.setup, "frequency")
    if args.doppler:
        axes.set_xlabel("incident " + axes.get_xlabel())
    if subject.has_errors:
        print_table({"output": names, "order": [round(curve.order, 2) for curve in curves.values()],
                     "largest_error": [float(curve.error.max()) for curve in curves.values()]})
    table = xr.merge([curve.rename(value=name, error=f"{name}_error") for name, curve in curves.items()])
    table = table.dropna("frequency", how="all")
    write_csv(args.csv, {"frequency": table.frequency.values,
                         **{str(name): c.values for name, c in table.items() if c.notnull().any()}})
    save(figure, subject.picture("_".join([*names[:3], "spectrum"])))
