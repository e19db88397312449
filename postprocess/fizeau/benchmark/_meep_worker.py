"""Sets the problem up in Meep once, then times as many steps as each line of its input asks for.

It is a process of its own, so that Meep's MPI stays out of the one that starts mpirun.
"""

import json
import sys
import time
from typing import Any

from ._problems import COURANT, EPSILON, PML_CELLS, RESOLUTION, SOURCE, SURFACE, Size

_TILES = (0, 10_000, 100_000)  # loop_tile_base_db and _eh: none, the manual's advice, and ten times that
_TRIAL_STEPS = 4


def _simulation(size: Size) -> Any:
    import meep
    meep.verbosity(0)
    meep.set_zero_subnormals(True)
    length = size.length
    # Meep's x is its slowest axis, as our z is. Averaging at the surface would only lengthen the set-up.
    glass = meep.Block(meep.Vector3(2 * length, meep.inf, meep.inf),
                       center=meep.Vector3((1 + SURFACE) * length), material=meep.Medium(epsilon=EPSILON))
    source = meep.Source(meep.ContinuousSource(1), meep.Ez, meep.Vector3(SOURCE * length))
    return meep.Simulation(meep.Vector3(*[length] * size.dimensions), RESOLUTION, geometry=[glass],
                           sources=[source], boundary_layers=[meep.PML(PML_CELLS / RESOLUTION)],
                           eps_averaging=False, Courant=COURANT)


def _retile(simulation: Any, tile: int) -> None:
    """Makes new fields on the same structure. The first step allocates, so it is not timed."""
    simulation.fields = None
    simulation._is_initialized = False
    simulation.loop_tile_base_db = simulation.loop_tile_base_eh = tile
    simulation.init_sim()
    _seconds(simulation, 1)


def _seconds(simulation: Any, steps: int) -> float:
    start = time.perf_counter()
    for _ in range(steps):
        simulation.fields.step()
    return time.perf_counter() - start


def _reply(**contents: object) -> None:
    print("reply", json.dumps(contents), flush=True)


def main(size: Size) -> None:
    import meep
    simulation = _simulation(size)
    trials = {}
    for tile in _TILES:
        _retile(simulation, tile)
        trials[tile] = min(_seconds(simulation, 1) for _ in range(_TRIAL_STEPS))
    best = min(trials, key=trials.__getitem__)
    _retile(simulation, best)
    _reply(version=meep.__version__, loop_tile_base=best, seconds_per_step_by_tile=trials,
           single_precision=bool(meep.is_single_precision()))
    for line in sys.stdin:
        _reply(seconds=_seconds(simulation, int(line)))


if __name__ == "__main__":
    main(Size(*map(int, sys.argv[1:])))
