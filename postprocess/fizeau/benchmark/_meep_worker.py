"""Sets scenes up in Meep and times their steps, as the lines of JSON on its input ask.

It is a script that needs nothing but Meep, so that any Python can run it, and so that Meep's MPI stays out of
the process that starts mpirun.

A scene has `sides`, `resolution`, `courant`, `pml`, `polarization`, the place of a `source`, and `objects`.
An object has a `ball`'s radius, a `block`'s or an `ellipse`'s sides, or a `polygon`'s corners, and may have a
`center`. Its matter is a `conductor`, or has `epsilon`, `mu`, `drude` and `lorentz` as in a deck.
A scene may have a `flux` box and a `fourier` map.
"""

import json
import sys
import time
from collections.abc import Sequence
from typing import Any

import meep

Record = dict[str, Any]

_TILES = (0, 10_000, 100_000)  # loop_tile_base_db and _eh: none, the manual's advice, and ten times that
_TRIAL_STEPS = 4


def _medium(keys: Record) -> Any:
    if keys.get("conductor"):
        return meep.metal
    poles = []
    if "drude" in keys:
        frequency, gamma = keys["drude"]
        poles.append(meep.DrudeSusceptibility(frequency=frequency, gamma=gamma, sigma=1))
    if "lorentz" in keys:
        strength, frequency, gamma = keys["lorentz"]
        poles.append(meep.LorentzianSusceptibility(frequency=frequency, gamma=gamma, sigma=strength))
    return meep.Medium(epsilon=keys.get("epsilon", 1), mu=keys.get("mu", 1), E_susceptibilities=poles)


class Scene:
    """Has Meep's fastest settings: its longest axis is the contiguous one, and surfaces are not averaged."""

    def __init__(self, keys: Record) -> None:
        self._keys, sides = keys, keys["sides"]
        self.axes = sorted(reversed(range(len(sides))), key=sides.__getitem__)
        self._component = meep.Ex if len(sides) == 1 else {"s": meep.Ez, "p": meep.Hz}[keys["polarization"]]
        source = meep.Source(meep.ContinuousSource(1), self._component, self._vector(keys["source"]))
        self.simulation = meep.Simulation(
            self._vector(sides), keys["resolution"], dimensions=len(sides), Courant=keys["courant"],
            geometry=[self._object(one) for one in keys["objects"]], sources=[source],
            boundary_layers=[meep.PML(keys["pml"])], eps_averaging=False)

    def _vector(self, values: Sequence[float], absent: float = 0) -> Any:
        ordered, padding = [values[axis] for axis in self.axes], [absent] * (3 - len(values))
        return meep.Vector3(*(padding + ordered if len(values) == 1 else ordered + padding))

    def _object(self, keys: Record) -> Any:
        if "polygon" in keys:
            return meep.Prism([self._vector(corner) - meep.Vector3(z=1) for corner in keys["polygon"]], 2,
                              material=_medium(keys))
        common = {"center": self._vector(keys.get("center", [0] * len(self.axes))), "material": _medium(keys)}
        if "ball" in keys:
            return meep.Sphere(keys["ball"], **common)
        if "ellipse" in keys:
            return meep.Ellipsoid(size=self._vector(keys["ellipse"], meep.inf), **common)
        return meep.Block(self._vector(keys["block"], meep.inf), **common)

    def _retile(self, tile: int) -> None:
        """Makes new fields on the same structure. The first step allocates, so it is not timed."""
        self.simulation.fields = None
        self.simulation._is_initialized = False
        self.simulation.loop_tile_base_db = self.simulation.loop_tile_base_eh = tile
        self.simulation.init_sim()
        self._seconds(1)

    def _add_monitors(self) -> None:
        def band(keys: Record) -> tuple[float, float, int]:
            return (keys["low"] + keys["high"]) / 2, keys["high"] - keys["low"], keys["count"]

        if flux := self._keys.get("flux"):
            normals = meep.Vector3(x=1), meep.Vector3(y=1), meep.Vector3(z=1)
            faces = [meep.FluxRegion(normal * (way * flux["side"] / 2),
                                     (meep.Vector3(1, 1, 1) - normal) * flux["side"], weight=way)
                     for normal in normals for way in (-1, 1)]
            self.simulation.add_flux(*band(flux), *faces, decimation_factor=flux["every_steps"])
        if fourier := self._keys.get("fourier"):
            self.simulation.add_dft_fields([self._component], *band(fourier), center=meep.Vector3(),
                                           size=self.simulation.cell_size, yee_grid=True,
                                           decimation_factor=fourier["every_steps"])
        self.simulation._evaluate_dft_objects()

    def _seconds(self, steps: int) -> float:
        step = self.simulation.fields.step
        start = time.perf_counter()
        for _ in range(steps):
            step()
        return time.perf_counter() - start

    def tune(self) -> Record:
        """Keeps the fastest size of loop tile."""
        trials = {}
        for tile in _TILES:
            self._retile(tile)
            steps = max(1, round(0.01 / self._seconds(1)))
            trials[tile] = min(self._seconds(steps) for _ in range(_TRIAL_STEPS)) / steps
        best = min(trials, key=trials.__getitem__)
        self._retile(best)
        self._add_monitors()
        return {"version": meep.__version__, "loop_tile_base": best, "seconds_per_step_by_tile": trials,
                "single_precision": bool(meep.is_single_precision())}

    def time(self, seconds: float) -> Record:
        """Steps for at least so long, in whole periods of the monitors."""
        batch = max(self._keys.get(kind, {}).get("every_steps", 4) for kind in ("flux", "fourier"))
        steps, spent = 0, 0.0
        while spent < seconds:
            steps, spent = steps + batch, spent + self._seconds(batch)
        return {"steps": steps, "seconds": spent}


def main() -> None:
    meep.verbosity(0)
    meep.set_zero_subnormals(True)
    scenes = {}
    for line in sys.stdin:
        request = json.loads(line)
        if "scene" in request:
            scenes[request["name"]] = Scene(request["scene"])
            reply = scenes[request["name"]].tune()
        else:
            reply = scenes[request["name"]].time(request["seconds"])
        print("reply", json.dumps(reply), flush=True)


if __name__ == "__main__":
    main()
