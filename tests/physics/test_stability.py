"""Noise, which holds every mode of the grid, must not grow. Lengths are in cells."""
import json
from itertools import product

import numpy as np
import pytest
from fizeau.exact import MIRROR, Medium
from measures import assert_below, sizes
from setups import body, deck_text, frames, grid, merged, noise, periodic, slow_except, solve

COMPONENTS = {1: ("Ex", "Hy"), 2: ("Ex", "Hy", "Hz"), 3: ("Ex", "Ey", "Ez", "Hx", "Hy", "Hz")}


def cell(dimensions, cells, polarization="s"):
    axes = "xyz"[-dimensions:]
    names = COMPONENTS[dimensions]
    if polarization == "p":
        names = [{"E": "H", "H": "E"}[name[0]] + name[1] for name in names]
    polarized = grid(polarization=polarization) if dimensions < 3 else {}
    return merged(grid(**dict.fromkeys(axes, (0, cells)), resolution=1), polarized, periodic(axes),
                  noise(*names),
                  {"solver": {"steps_per_sweep": 1}})


def assert_no_growth(simulate, deck, courant, steps, bound=3.0):
    """The field may trade energy with the motion, but its last third must not rise above its first two."""
    names = list(deck["initial"])
    size = sizes(solve(simulate, deck, grid(courant=courant), frames(steps * courant, 19, *names)), *names)
    assert_below("largest size over the first", size.max() / size[0], bound)
    assert_below("late size over early", size[13:].max() / size[1:13].max(), 1.2)


SLABS = {
    "v = 0.45": (Medium(4), 0.45, {}),
    "v = 0.3": (Medium(4), 0.3, {}),
    "slow": (Medium(4), 0.05, {}),
    "high contrast": (Medium(12), -0.26, {}),
    "magnetic": (Medium(2, 2), -0.45, {}),
    "order 4, single": (Medium(4), 0.45, {"solver": {"order": 4, "precision": "single"}}),
    "moving matter": (Medium(4, 1, (0, 0, 0.45)), 0.45, {}),
}


@pytest.mark.parametrize("name", slow_except(SLABS, "v = 0.45"))
def test_noise_in_a_moving_slab(simulate, name):
    medium, speed, more = SLABS[name]
    slab = body("slab", medium, shape="slab", surface=10.3, thickness=31.4, period=80, velocity=speed)
    assert_no_growth(simulate, merged(cell(1, 80), slab, more), 0.5, 200000)


@pytest.mark.parametrize("case", slow_except(list(product("sp", (0.03, 0.14, 0.5))), ("s", 0.03)))
def test_noise_around_a_moving_conductor_with_a_core(simulate, case):
    polarization, speed = case
    disc = body("disc", MIRROR, shape="disc", radius=12, velocity=[0.6 * speed, -0.8 * speed])
    deck = merged(cell(2, 46, polarization), disc)
    # Noise in Hy and Hz would hold magnetic charge, which swells once as the disc sweeps it up.
    deck["initial"] |= dict.fromkeys({"Hy", "Hz"} & set(deck["initial"]), 0)
    assert_no_growth(simulate, deck, 0.5, 1000)


def ball(medium, speed, dimensions):
    velocity = speed * np.array({1: [1], 2: [0.6, 0.8], 3: [1 / 3, 2 / 3, 2 / 3]}[dimensions])
    shape = {1: {"shape": "box", "size": 14.6}, 2: {"shape": "disc", "radius": 7.3},
             3: {"shape": "sphere", "radius": 6.3}}[dimensions]
    return body("ball", medium, center=[10.1] * dimensions, velocity=list(velocity), **shape)


def stated_limit(simulate, deck):
    plan = json.loads(simulate(deck_text(deck, {"time": {"end": 600}}), "--check", "--json").stdout)
    return plan["courant_limit"]


CASES = {
    "at rest": (Medium(12), 0),
    "moving": (Medium(4), 0.4),
    "high contrast": (Medium(100), 0.05),
    "contrast 1000 at rest": (Medium(1000), 0),
    "index below 1": (Medium(0.25), 0.3),
    "magnetic": (Medium(4, 3), 0.2),
    "opposite contrasts": (Medium(5, 0.2), 0.2),
    "moving matter": (Medium(4, 1, (0, 0, 0.4)), 0.3),
    "conductor": (MIRROR, 0.3),
}


@pytest.mark.parametrize("dimensions, polarization, order", [
    (1, "s", 2), (2, "p", 2),
    *(pytest.param(*case, marks=pytest.mark.slow) for case in [(2, "s", 4), (3, "s", 2)])])
@pytest.mark.parametrize("name", CASES)
def test_stable_just_below_the_step_limit(simulate, name, dimensions, polarization, order):
    medium, speed = CASES[name]
    deck = merged(cell(dimensions, {1: 64, 2: 32, 3: 20}[dimensions], polarization),
                  ball(medium, speed, dimensions),
                  {"solver": {"order": order}})
    # Noise holds static charges, whose field swells as such a body moves over them. Leave those out.
    if name == "high contrast":
        deck["initial"] |= {key: 0 for key in deck["initial"]
                            if key[0] == "E" and (dimensions == 3 or key[1] != "x")}
    limit = stated_limit(simulate, deck)
    assert_no_growth(simulate, deck, 0.999 * limit, {1: 5000, 2: 800, 3: 200}[dimensions], bound=20)


@pytest.mark.parametrize("dimensions, polarization, order, speed", [
    (2, "p", 2, 0.3), (2, "s", 2, 0.3),
    *(pytest.param(*case, marks=pytest.mark.slow) for case in [(2, "p", 4, 0.27), (3, "s", 2, 0.25)])])
@pytest.mark.parametrize("medium", [Medium(1.3), Medium(4), Medium(2, 2), Medium(1, 5)], ids=str)
def test_stable_where_the_filter_acts_at_every_other_step(simulate, medium, dimensions, polarization, order,
                                                          speed):
    """The step and the speed are the largest at which it does."""
    deck = merged(cell(dimensions, {2: 32, 3: 20}[dimensions], polarization), ball(medium, speed, dimensions),
                  {"solver": {"order": order}})
    courant = 0.699 * {2: 1, 4: 6 / 7}[order] / np.sqrt(dimensions)
    assert_no_growth(simulate, deck, courant, {2: 6000, 3: 600}[dimensions])


def test_a_superluminal_slab_just_below_the_step_limit(simulate):
    """Each pass amplifies waves, as a time crystal does. A long step must not add much to that."""
    deck = merged(cell(1, 64), ball(Medium(2), 2, 1), frames(256, 2, "Ex", "Hy"))
    limit = stated_limit(simulate, deck)
    short, long = (sizes(solve(simulate, deck, grid(courant=share * limit)), "Ex", "Hy")[-1]
                   for share in (0.4, 0.999))
    assert_below("size with the long step over that with a short one", long / short, 2)


@pytest.mark.parametrize("dimensions, order", [(1, 2), (2, 2), (2, 4), (3, 2)])
def test_motion_does_not_lower_the_step_limit(simulate, dimensions, order):
    deck = merged(cell(dimensions, 32), ball(Medium(4), 0.45, dimensions), {"solver": {"order": order}})
    limit = {2: 1, 4: 6 / 7}[order] / np.sqrt(dimensions)
    assert stated_limit(simulate, deck) == pytest.approx(limit)
    assert "courant" in simulate(deck_text(deck, grid(courant=1.002 * limit), {"time": {"end": 9}}),
                                 expect=2).stderr


@pytest.mark.parametrize("band", [5, "all"])
@pytest.mark.parametrize("dimensions, speed", [(1, 0.3), (1, -0.3), (2, 0.3)])
def test_the_hybrid_scheme_just_below_the_papers_limit(simulate, dimensions, speed, band):
    slab = body("slab", Medium(4), shape="slab", surface=10.3, thickness=21.4, period=(0, 0, 48),
                velocity=[0, 0, speed])
    deck = merged(cell(dimensions, 48), slab, {"solver": {"scheme": "hybrid", "band_cells": band}})
    limit = stated_limit(simulate, deck)
    assert limit == pytest.approx(1 / (np.sqrt(dimensions) + abs(speed)))
    assert_no_growth(simulate, deck, 0.999 * limit, 1000)
