"""The shipped pipeline, judged by its pixels."""

import json

import numpy as np
import pytest
from PIL import Image

from catalyst_case import DT, HALF_LENGTH, NO_DISPLAY, deck, front, needs_paraview

pytestmark = needs_paraview
STEPS = (0, 10, 20)


def pictures(simulate, dimensions, ranks, *options, polarization="s"):
    run = simulate(deck(dimensions, STEPS[-1], polarization), *options, ranks=ranks, env=NO_DISPLAY)
    assert "vtk" not in run.output and not run.stderr
    files = sorted((run.folder / "catalyst").iterdir())
    assert [file.name for file in files] == [f"field_{step:08d}.png" for step in STEPS]
    return [np.asarray(Image.open(file).convert("RGB")).astype(int) for file in files]


def redness(picture):
    return np.clip(picture[..., 0] - picture[..., 2] - 5, 0, None)


def dark(picture):
    return picture.max(axis=-1) < 90


def test_a_map_shows_the_pulse_and_the_moving_front_with_no_seam(simulate):
    whole, split = (pictures(simulate, 2, ranks) for ranks in (1, 2))
    for step, one, two in zip(STEPS, whole, split):
        assert np.array_equal(one, two)
        rows = two[300:340, :870]  # clear of the legend
        left, *interface, right = np.flatnonzero(dark(rows).all(axis=0))
        z = np.interp(np.arange(rows.shape[1]), [left, right], [-HALF_LENGTH, HALF_LENGTH])
        assert z[interface].mean() == pytest.approx(front(step * DT), abs=0.03)
        assert np.average(z, weights=redness(rows).sum(axis=0)) == pytest.approx(step * DT - 2, abs=0.05)
        assert redness(rows).max() > 100


def test_the_pictures_follow_the_cuts(simulate):
    text = deck(2, 40) + "\n[solver]\nprocess_grid = 1, 2"
    runs = [simulate(text, "--catalyst.every_steps=20", f"--rebalance={when}", ranks=2, env=NO_DISPLAY)
            for when in ("never", "always")]
    assert json.loads((runs[1].folder / "timings.json").read_text())["moves"] == 1
    fixed, moved = (np.asarray(Image.open(run.folder / "catalyst/field_00000040.png")) for run in runs)
    assert np.array_equal(fixed, moved)


def test_a_curve_shows_the_pulse_and_the_moving_front(simulate):
    curves = [picture[60:680, 80:920] for picture in pictures(simulate, 1, 2, polarization="p")]
    crests = [np.flatnonzero((redness(curve[:60]) > 60).any(axis=0)).mean() for curve in curves]
    steps = [np.flatnonzero(dark(curve[200:400]).any(axis=0)).mean() for curve in curves]
    pixels_per_unit = (crests[-1] - crests[0]) / (STEPS[-1] * DT)
    assert pixels_per_unit == pytest.approx(880 / (2 * HALF_LENGTH), rel=0.1)
    for step, crest, jump in zip(STEPS, crests, steps):
        t = step * DT
        assert (jump - crest) / pixels_per_unit == pytest.approx(front(t) - (t - 2), abs=0.2)


def test_a_volume_shows_the_pulse_and_the_moving_front(simulate):
    first, _, last = (picture[:, :870] for picture in pictures(simulate, 3, 2))
    columns = np.arange(870)
    pulse_shift = np.subtract(*(np.average(columns, weights=redness(p).sum(axis=0)) for p in (last, first)))
    # What is dark in one picture alone, below the title, is the front.
    now, before = (np.nonzero((dark(a) & ~dark(b))[60:])[1] for a, b in ((last, first), (first, last)))
    assert pulse_shift > 30 and len(now) > 300
    assert (now.mean() - before.mean()) / pulse_shift == pytest.approx(-0.3, abs=0.15)


@pytest.mark.slow
@pytest.mark.parametrize("dimensions", [1, 2, 3])
def test_no_seam_on_four_ranks(simulate, dimensions):
    for one, four in zip(*(pictures(simulate, dimensions, ranks) for ranks in (1, 4))):
        # In 3D, labels and lines that lie at one depth may swap. A seam would be some 280 pixels long.
        assert (one != four).any(axis=-1).sum() <= (0 if dimensions < 3 else 140)
