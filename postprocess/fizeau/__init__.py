"""Run, read and plot simulations of Fizeau, the FDTD solver for structures that move.

    run = fizeau.run("deck.ini", "out", {"constants.v": 0.2}, ranks=2)    # or fizeau.open("out")
    fizeau.spectrum(run["probe"].Ex)

`python3 -m fizeau` lists the commands that draw.
"""

import importlib
from typing import TYPE_CHECKING, Any

from ._errors import FizeauError
from ._program import PathLike, example

if TYPE_CHECKING:
    from ._launch import run
    from ._resonances import resonances
    from ._run import Output, Run
    from ._spectra import omega_k, sidebands, spectrum
    from ._study import Study, converge

# These are imported on first use, as xarray and h5py take most of a second to load.
_HOMES = {
    "Output": "_run", "Run": "_run", "run": "_launch", "resonances": "_resonances",
    "omega_k": "_spectra", "sidebands": "_spectra", "spectrum": "_spectra",
    "Study": "_study", "converge": "_study",
}
__all__ = ["FizeauError", "Output", "Run", "Study", "converge", "example", "omega_k", "resonances", "run",
           "sidebands", "spectrum"]


def open(folder: PathLike) -> "Run":
    """Opens the output folder of a run."""
    from ._run import Run
    return Run(folder)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'fizeau' has no attribute '{name}'")
    return getattr(importlib.import_module(f".{_HOMES[name]}", __name__), name)


def __dir__() -> list[str]:
    return [*__all__, "open"]
