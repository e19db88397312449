"""Pulses at interfaces in 1D, on every kind of trajectory, against ray tracing."""
from dataclasses import dataclass, field

import fizeau
import numpy as np
import pytest
from fizeau.exact import MIRROR, VACUUM, Layers, Medium, Packet
from measures import (CLEARANCE, amplitude, assert_below, assert_converges, assert_near, error_in_1d,
                      relative_error)
from setups import (FOURTH_ORDER, background, body, deck_text, grid, last_frame, merged, of_time,
                    packet_source, solve)

GLASS, DENSE = Medium(3), Medium(4)
PULSE = Packet(center=(0, 0, -3), length=0.8)


@dataclass
class Front:
    """The pulse in `first` meets `second`, which fills everything above `path`."""

    second: Medium
    path: str
    limits: tuple  # of the error below and above the front; None where there is no field
    end: float = 6
    z: tuple = (-8, 6)
    first: Medium = VACUUM
    motion: dict = field(default_factory=dict)  # the deck's keys, if they are not just `surface = path`
    order: float = 1.8

    def deck(self):
        return merged(grid(z=self.z), background(self.first), packet_source(PULSE),
                      last_frame(self.end, "Ex"),
                      body("front", self.second, shape="halfspace",
                           **(self.motion or {"surface": self.path})))

    def errors(self, ex):
        z, t, path = ex.z.values, float(ex.t), of_time(self.path)
        exact = Layers([self.first, self.second], [path], lambda z: PULSE.profile(z, self.first.index), t)
        sides = {"below": z < path(t) - CLEARANCE, "above": z > path(t) + CLEARANCE}
        return {side: error_in_1d(ex, exact.field(z, t), sides[side]) for side in self.bounds()}

    def bounds(self):
        return {side: limit for side, limit in zip(("below", "above"), self.limits) if limit}


HYPERBOLA = "(1 - sqrt(1 + 0.01*t*t))/0.1"
FRONTS = {
    "rest": Front(DENSE, "0.021", (0.01, 0.01)),
    "rest, from the dense side": Front(VACUUM, "0.021", (0.03, 0.03), 10, first=GLASS, z=(-7, 9)),
    "receding": Front(DENSE, "0.021 + 0.2*t", (0.01, 0.03), 8),
    "approaching": Front(GLASS, "0.021 - 0.3*t", (0.01, 0.01), 5),
    "approaching, from the dense side": Front(VACUUM, "-0.2*t", (0.03, 0.03), 8, first=Medium(2), z=(-7, 8)),
    "slow": Front(DENSE, "0.021 - 0.01*t", (0.01, 0.01)),
    "high contrast": Front(Medium(12), "0.021 - 0.1*t", (0.01, 0.03), 5.5),
    "magnetic": Front(Medium(1, 3), "0.021 - 0.3*t", (0.01, 0.01), 5),
    "electric and magnetic": Front(Medium(3, 1.4), "0.021 + 0.2*t", (0.01, 0.035), 8),
    "below index 1": Front(Medium(0.5), "0.021 - 0.2*t", (0.01, 0.01), 5, z=(-8, 8)),
    "accelerated": Front(GLASS, "0.1*t - 0.04*t*t", (0.01, 0.01),
                         motion={"surface": 0, "velocity": 0.1, "acceleration": -0.08}),
    "proper acceleration": Front(GLASS, HYPERBOLA, (0.01, 0.01), 5.5,
                                 motion={"surface": 0, "proper_acceleration": -0.1}),
    "vibrating": Front(GLASS, "0.1*sin(2.5*t)", (0.01, 0.015)),
    "tabulated": Front(GLASS, "0.25*sin(t)", (0.01, 0.01), motion={"surface": 0, "trajectory": "path.csv"}),
    # So soon after so fast a front, the band's small first-order error is not yet hidden by dispersion.
    "entering the domain": Front(GLASS, "3.6 - 0.45*t", (0.015, 0.005), 5.3, z=(-7, 3.55), order=1.4),
    "superluminal": Front(Medium(2), "-1.5*t", (None, 0.02), 4, z=(-10, 3)),
    "superluminal, magnetic": Front(Medium(2, 1.3), "-3*t + 2", (None, 0.02), 4, z=(-10.7, 3)),
    "superluminal, to a lower index": Front(VACUUM, "-2*t + 1", (None, 0.02), 4, z=(-10, 5), first=Medium(2)),
    # Where matter and surface both move, the surface seems displaced by a few hundredths of a cell.
    "matter with its surface": Front(Medium(4, 1, (0, 0, 0.2)), "0.2*t", (0.01, 0.025), 8, z=(-8, 7),
                                     order=1.5),
    "matter against its surface": Front(Medium(2, 1.2, (0, 0, 0.3)), "-0.2*t", (0.012, 0.01), 5, order=1.5),
    "matter through a still surface": Front(Medium(3, 1, (0, 0, -0.2)), "0.021", (0.01, 0.03)),
    "mirror at rest": Front(MIRROR, "0.021", (0.01, None)),
    "receding mirror": Front(MIRROR, "0.021 + 0.2*t", (0.01, None), 8, z=(-9, 3)),
    "approaching mirror": Front(MIRROR, "0.021 - 0.3*t", (0.02, None), 5),
    "vibrating mirror": Front(MIRROR, "0.1*sin(2.5*t)", (0.02, None)),
}


def convergence(simulate, front, resolutions, *more):
    return [front.errors(solve(simulate, front.deck(), grid(resolution=n), *more).frame("frames").Ex)
            for n in resolutions]


@pytest.mark.parametrize("name", FRONTS)
def test_second_order(simulate, name):
    front, times = FRONTS[name], np.linspace(-0.5, 7, 151)
    np.savetxt(simulate.directory / "path.csv", np.c_[times, of_time(front.path)(times) + 0 * times],
               delimiter=",")
    assert_converges(convergence(simulate, front, (80, 160)), front.bounds(), front.order)


@pytest.mark.parametrize("name", ["rest", "receding", "approaching", "electric and magnetic", "superluminal",
                                  "approaching mirror"])
def test_fourth_order_curls(simulate, name):
    """The time step stays second order, so the gain is a smaller error on half the grid.

    The errors in space and in time have opposite signs, which hides part of the coarse grid's.
    """
    front = FRONTS[name]
    assert_converges(convergence(simulate, front, (40, 80), FOURTH_ORDER),
                     dict.fromkeys(front.bounds(), 0.008), order=1.7)


@pytest.mark.parametrize("name", ["receding", "electric and magnetic", "approaching mirror"])
def test_single_precision_and_p_polarization_change_nothing(simulate, name):
    deck = merged(FRONTS[name].deck(), grid(resolution=80))
    double = solve(simulate, deck).frame("frames").Ex
    turned = {"source.pulse": {"polarization": (0, 1, 0)}, "output.frames": {"components": "Ey"}}
    single = solve(simulate, deck, turned, grid(polarization="p"), {"solver": {"precision": "single"}})
    assert single.frame("frames").Ey.dtype == np.float32
    assert_below("difference", relative_error(single.frame("frames").Ey, double), 1e-4)


def test_a_front_leaves_the_domain(simulate):
    front = Front(GLASS, "-0.4*t", (), 22, z=(-6.5, 1))
    assert_below("what is left", float(abs(solve(simulate, front.deck(), grid(resolution=60))
                                           .frame("frames").Ex).max()), 2e-3)


def test_a_front_accelerates_through_all_three_regimes(simulate):
    """Three pulses meet it, at speeds of 0.28, 0.85 and 1.6; light in the second medium has 0.67."""
    path, second, end = "-0.025*t*t", Medium(2.25), 37
    pulses = [Packet(center=(0, 0, z), length=1.2, frequency=0.7) for z in (-6.5, -24.2, -57.6)]
    deck = merged(grid(z=(-64, 24), resolution=100), last_frame(end, "Ex", "Hy"),
                  body("front", second, shape="halfspace", surface=path),
                  *(packet_source(pulse, f"pulse{i}") for i, pulse in enumerate(pulses)))
    result = simulate(deck_text(deck))
    assert result.stderr.lower().count("warning") >= 1 and result.stderr.count("between") == 1
    ex, hy = (fizeau.open(result.folder).frame("frames")[name] for name in ("Ex", "Hy"))
    exact = Layers([VACUUM, second], [of_time(path)], lambda z: sum(p.profile(z) for p in pulses), 38, 80000)
    assert float(abs(ex).max()) < 2
    for regime, place in {"slow": 20.2, "between": 6.1, "fast": -22.3}.items():
        parts = [part.sel(z=slice(place - 1.4, place + 1.4)) for part in (ex, hy / second.admittance)]
        forward = np.concatenate([exact.field(part.z, part.t) + exact.field(part.z, part.t,
                                                                            "H") / second.admittance
                                  for part in parts]) / 2
        assert abs(forward).max() > 0.4
        assert_near(f"forward wave, {regime}", amplitude(np.concatenate(parts), forward), 1, 0.01)
