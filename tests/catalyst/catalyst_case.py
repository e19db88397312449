"""The deck that the Catalyst tests share: a pulse on its way to a front that crosses the middle."""

import os
import textwrap
from pathlib import Path

import pytest

PLUGIN = Path(os.environ["FIZEAU"]).resolve().parent.parent / "lib/fizeau/catalyst.so"
needs_paraview = pytest.mark.skipif(not PLUGIN.exists(), reason="built without ParaView")

HALF_LENGTH, HALF_WIDTH, RESOLUTION, DT = 4, 2, 10, 0.04
NO_DISPLAY = {"DISPLAY": None}


def front(t):
    return 0.2 - 0.3 * t


def deck(dimensions, steps, polarization="s"):
    across = ["x", "y"][3 - dimensions:]
    shape = "exp(-(z + 2)^2/0.25)"
    lines = [
        "[grid]", f"z = -{HALF_LENGTH}, {HALF_LENGTH}",
        *(f"{axis} = -{HALF_WIDTH}, {HALF_WIDTH}" for axis in across),
        f"resolution = {RESOLUTION}", f"courant = {DT * RESOLUTION}",
        *([f"polarization = {polarization}"] if dimensions < 3 else []),
        "[time]", f"end = {steps * DT}",
        "[boundary]", *(f"{axis} = periodic" for axis in across),
        "[material.glass]", "epsilon = 3",
        "[object.front]", "shape = halfspace", "surface = 0.2 - 0.3*t", "material = glass",
        "[initial]", *([f"Ex = {shape}", f"Hy = {shape}"] if polarization == "s" else
                       [f"Hx = {shape}", f"Ey = -{shape}"]),
        "[catalyst]", "every_steps = 10"]
    return "\n".join(lines)


def scripts(directory, **bodies):
    """Writes Catalyst scripts that have the input as `source`, and returns the option that names them."""
    head = """\
        import os, sys, time
        import numpy as np
        from paraview import catalyst, simple
        from vtkmodules.numpy_interface.dataset_adapter import WrapDataObject
        from vtkmodules.vtkParallelCore import vtkMultiProcessController
        options = catalyst.Options()
        source = simple.TrivialProducer(registrationName="input")
        rank = vtkMultiProcessController.GetGlobalController().GetLocalProcessId()
        """
    for name, body in bodies.items():
        (directory / f"{name}.py").write_text(textwrap.dedent(head) + textwrap.dedent(body))
    return "--catalyst.scripts=" + ", ".join(f"{directory / name}.py" for name in bodies)


def warnings_of(run):
    return [line for line in run.stderr.splitlines() if "Catalyst" in line]
