"""What the paper's results share: their runs, their findings and their look."""

import hashlib
import warnings
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import xarray as xr
from matplotlib.figure import Figure

from .._launch import run
from .._plots.style import BLUE, GREEN, INK, RED, with_palette
from .._program import Overrides, binary, example
from .._run import Run
from ..exact import Packet

SCHEMES = ("hybrid", "subpixel")
COLOURS = {"conventional": GREEN, "hybrid": RED, "subpixel": BLUE, "exact": INK}
EXACT_LINE: dict[str, object] = {"color": INK, "linewidth": 0.8, "label": "exact"}


@dataclass(frozen=True)
class Finding:
    """One measured number. Without an `exact` value, it is itself a relative error."""

    quantity: str
    scheme: str
    value: float
    exact: float | None = None


@dataclass(frozen=True)
class Bench:
    """A folder of runs and pictures. A run is repeated only if its deck or the solver has changed."""

    folder: Path
    ranks: int = 1

    def run(self, deck: str, scheme: str, overrides: Overrides | None = None) -> Run:
        changes = dict(overrides or {})
        name = "_".join([deck, scheme, *(f"{key.split('.')[-1]}={value}" for key, value in changes.items())])
        output = self.folder / "runs" / name
        path, solver = example(f"paper/{deck}"), binary().stat()
        stamp = f"{hashlib.sha256(path.read_bytes()).hexdigest()} {solver.st_size} {solver.st_mtime_ns}"
        record = self.folder / "runs" / f"{name}.done"
        if record.is_file() and record.read_text() == stamp and output.is_dir():
            return Run(output)
        record.unlink(missing_ok=True)
        print(f"running {name}", flush=True)
        # A line of cells is too little work to share.
        ranks = self.ranks if deck in ("oblique", "parabola") else 1
        with warnings.catch_warnings():
            # The paper's grids are coarse on purpose, and the table shows what that costs.
            warnings.simplefilter("ignore")
            result = run(path, output, changes | {"solver.scheme": scheme}, ranks=ranks, overwrite=True)
        record.write_text(stamp)
        return result

    def save(self, figure: Figure, name: str) -> None:
        """As a PNG with a palette, which is a third of the size."""
        path = self.folder / f"{name}.png"
        with_palette(figure).save(path, optimize=True)
        print(path)


def line_style(name: str) -> dict[str, object]:
    """Of a scheme's curve or the exact one. The widths let curves that agree show through each other."""
    if name == "exact":
        return EXACT_LINE
    return {"color": COLOURS[name], "linewidth": 3.6 if name == "hybrid" else 2.2, "alpha": 0.6,
            "label": name}


def packet_of(result: Run) -> Packet:
    """The deck's pulse, for the exact solutions."""
    (source,) = result.setup["sources"]
    return Packet(source["center"], source["direction"], frequency=source["frequency"],
                  length=source["length"], width=source.get("width"), amplitude=source["amplitude"])


def relative_error(found: xr.DataArray | np.ndarray, exact: xr.DataArray | np.ndarray) -> float:
    """In the root mean square."""
    return float(np.linalg.norm(np.asarray(found) - np.asarray(exact)) / np.linalg.norm(exact))


def spatial_spectrum(field: xr.DataArray, dim: str = "z") -> xr.DataArray:
    """The magnitude of the Fourier integral along an axis, over the wavenumber `k` from 0 up."""
    step, length = float(np.diff(field[dim])[0]), 8 * field.sizes[dim]
    values = step * np.abs(np.fft.rfft(field.transpose(..., dim).values, length))
    # Any other axis is summed in power.
    values = np.sqrt((values.reshape(-1, values.shape[-1])**2).sum(axis=0))
    return xr.DataArray(values, {"k": 2 * np.pi * np.fft.rfftfreq(length, step)}, "k")
