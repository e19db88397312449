"""The narrowest blocks that are allowed, whose ghost layers may come from many ranks."""

import json

import numpy as np
import pytest

import fizeau

DECK = """\
[grid]
y = 0, 1.4
z = 0, 2
resolution = 10
[time]
end = 1.5
[boundary]
y = periodic
z = mur
[material.glass]
epsilon = 2
[object.front]
shape = halfspace
surface = 0.8 + 0.2*t + 0.1*sin(2*pi*y/1.4)
material = glass
[initial]
Ex = exp(-4*(z - 0.7)^2)*cos(2*pi*y/1.4)
[output.final]
type = fields
"""


@pytest.mark.parametrize("method, blocks",
                         [("order=2", "7, 1"), ("order=4", "1, 5"), ("scheme=hybrid", "1, 5")])
def test_the_finest_split_changes_no_bit(simulate, method, blocks):
    whole = simulate(DECK, f"--solver.{method}").folder
    split = simulate(DECK, f"--solver.{method}", f"--solver.process_grid={blocks}",
                     ranks=max(map(int, blocks.split(",")))).folder
    assert max(json.loads((split / "timings.json").read_text())["ghosts"]) >= 4
    for name in ("Ex", "Hy", "Hz"):
        expected = fizeau.open(whole).frame("final")[name]
        assert abs(expected).max() > 0.01
        np.testing.assert_array_equal(fizeau.open(split).frame("final")[name], expected)
