"""The DMDA is the grid's own, and the plan says where it cannot be."""

import json
import re

import pytest
from runs import FRONT, LINE, SPHERE


def plan(simulate, deck, *options):
    return json.loads(simulate(deck, *options, "--check", "--json").stdout)


@pytest.mark.parametrize("deck, blocks", [(LINE, [3]), (FRONT, [1, 1]), (FRONT, [2, 2]), (SPHERE, [2, 1, 2])],
                         ids=["1D", "alone", "2D", "3D"])
def test_dm_view_shows_the_real_split(simulate, deck, blocks):
    ranks = 1
    for count in blocks:
        ranks *= count
    run = simulate(deck, "--time.end=0.1", "--solver.process_grid=" + ", ".join(map(str, blocks)), "-dm_view",
                   ranks=ranks)
    assert "no use" not in run.stderr
    report = json.loads((run.folder / "timings.json").read_text())
    cuts = report["cuts"][3 - len(blocks):]
    assert report["dmda"]["coarsening"] == 1 and report["dmda"]["stencil_width"] > 0
    sizes = [f"{name} {along[-1]}" for name, along in zip("MNP", cuts)]
    counts = [f"{name} {count}" for name, count in zip("mnp", blocks)]
    assert run.stdout.count(" ".join([*sizes, *counts, f"w 1 s {report['dmda']['stencil_width']}"])) == ranks
    for name, along in zip("XYZ", cuts):
        shown = re.findall(name + r" range of indices: (\d+) (\d+)", run.stdout)
        assert {(int(low), int(high)) for low, high in shown} == set(zip(along, along[1:]))


def test_the_plan_names_a_coarser_dmda_and_its_reason(simulate):
    assert "dmda" not in simulate(FRONT, "--check").stdout
    options = ["--grid.resolution=1000", "--solver.precision=single", "--time.end=0.01", "--ranks=1"]
    empty = LINE.replace("z = -4, 4", "y = -4, 4\nz = -4, 4").replace("position = 1", "position = 0, 1")
    assert "index maps would outgrow the fields" in simulate(empty, *options, "--check").stdout
    dmda = plan(simulate, empty, *options)["dmda"]
    assert dmda["coarsening"] > 1 and dmda["shape"][2] == -(-8001 // dmda["coarsening"])


def test_the_index_maps_are_gone_before_the_fields_are_made(simulate):
    deck = "[grid]\ny = 0, 2000\nz = 0, 2000\nresolution = 1\n[time]\nend = 1\n"
    small, large = (json.loads((simulate(deck, f"--grid.z=0, {side}").folder / "timings.json").read_text())
                    for side in (100, 2000))
    assert large["dmda"]["coarsening"] == 1
    # The fields take 24 bytes a cell, and the maps would add 20.
    grown = large["peak_memory_bytes"]["max"] - small["peak_memory_bytes"]["max"]
    assert grown / (large["cells"] - small["cells"]) < 30
