"""Results are the same to the last bit on any number of ranks."""

import pytest
from runs import FRONT, SPHERE, assert_same_results

CASES = {
    "front": (FRONT, [], [2, 3, 4, 7]),
    "front p": (FRONT, ["--grid.polarization=p", "--solver.process_grid=2, 2"], [4]),
    "front hybrid": (FRONT, ["--solver.scheme=hybrid"], [3]),
    "front single order 4": (FRONT, ["--solver.precision=single", "--solver.order=4"], [3]),
    "sphere": (SPHERE, [], [2, 5]),
    "sphere at the corner of eight": (SPHERE, ["--solver.process_grid=2, 2, 2"], [8]),
}


@pytest.mark.parametrize("case", CASES)
def test_every_output_is_that_of_one_rank(simulate, case):
    deck, options, rank_counts = CASES[case]
    alone = simulate(deck, *(option for option in options if "process_grid" not in option))
    for ranks in rank_counts:
        assert_same_results(simulate(deck, *options, ranks=ranks).folder, alone.folder)
