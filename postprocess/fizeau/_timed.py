"""Runs that are made for their timings, and plans of runs that are not made at all."""

import argparse
import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ._errors import FizeauError
from ._files import FORMAT_VERSION, read_json
from ._program import arguments, call, launcher

Record = dict[str, Any]


@dataclass(frozen=True)
class Job:
    """A deck with overrides on a number of ranks."""

    deck: Path
    overrides: Mapping[str, object] = field(default_factory=dict)
    ranks: int = 1

    def changed(self, overrides: Mapping[str, object]) -> "Job":
        return Job(self.deck, {**self.overrides, **overrides}, self.ranks)

    def plan(self) -> Record:
        """What `--check` says of it."""
        command = [*arguments(self.deck, self.overrides), "--check", "--json", f"--ranks={self.ranks}"]
        return dict(json.loads(call(command).stdout))

    def lasting(self, steps: int) -> "Job":
        """The same, ending after a number of steps. The time step is kept, as it may depend on the end."""
        plan = self.plan()
        return self.changed({"time.end": (steps - 1) * plan["dt"], "grid.courant": plan["courant"]})

    def time(self, folder: Path, prefix: Sequence[str] = ()) -> Record:
        """Runs it into a folder, replacing what ran there before, and returns its timings."""
        solver = arguments(self.deck, self.overrides)
        call([*prefix, *launcher(self.ranks), *solver, f"--output={folder}", "--overwrite"])
        return timings_in(folder)


def timings_in(folder: Path) -> Record:
    return read_json(folder / "timings.json")


def seconds_per_step(timings: Record) -> float:
    return float(timings["stepping_seconds"] / timings["steps"])


def positive(text: str) -> int:
    """An argparse type."""
    if not text.strip().isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"'{text}' is not a positive whole number")
    return int(text)


def claim(results: Path, overwrite: bool) -> None:
    """Makes the folder for a file of results, and refuses to replace earlier ones unasked."""
    if results.exists() and not overwrite:
        raise FizeauError(f"{results} holds earlier results: choose another folder, or pass --overwrite.")
    results.parent.mkdir(parents=True, exist_ok=True)


def write_results(path: Path, kind: str, contents: Record) -> None:
    document = {"format": f"fizeau-{kind}", "format_version": FORMAT_VERSION, **contents}
    path.write_text(json.dumps(document, indent=1) + "\n", encoding="utf-8")
