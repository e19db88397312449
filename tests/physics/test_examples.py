"""Every deck under input/ runs to its end, and records something."""
import json
from pathlib import Path

import fizeau
import numpy as np
import pytest

ROOT = Path(__file__).resolve().parents[2]
DECKS = sorted(path.relative_to(ROOT / "input") for path in (ROOT / "input").rglob("*.ini"))
AFFORDABLE_CELL_UPDATES = 3e7


@pytest.mark.parametrize("deck", DECKS, ids=str)
def test_it_runs(simulate, deck):
    checked = simulate(ROOT / "input" / deck, "--check", "--json")
    if deck.parent == Path():
        assert checked.stderr == "", "an example must not need a warning"
    plan = json.loads(checked.stdout)
    costly = plan["cells"] * plan["steps"] > AFFORDABLE_CELL_UPDATES
    coarser = [f"--grid.resolution={round(plan['courant'] / plan['dt']) / 2}"] if costly else []
    run = fizeau.open(simulate(ROOT / "input" / deck, *coarser).folder)
    assert run.state == "finished" and run.outputs
    for name, kind in run.outputs.items():
        records = [record.values for record in (run.frame(name) if kind == "fields" else run[name]).values()]
        assert all(np.isfinite(values).all() for values in records), name
        assert any(values.any() for values in records), name


def test_each_example_is_in_the_gallery():
    page, script = ((ROOT / "docs" / name).read_text() for name in ("gallery.md", "gallery.sh"))
    for deck in (ROOT / "input").glob("*.ini"):
        assert f"input/{deck.name}" in page and f"picture {deck.stem} " in script
        assert (ROOT / "docs/images/gallery" / f"{deck.stem}.png").is_file()
