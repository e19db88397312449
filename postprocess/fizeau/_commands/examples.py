"""Lists the decks that ship with Fizeau, or copies one into the working directory."""

import argparse
import shutil
from pathlib import Path

from .._errors import FizeauError
from .._program import example, examples


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("name", nargs="?", help="the deck to copy here; without one, all are listed")


def _summary(deck: Path) -> str:
    """The deck's opening comment."""
    first = deck.read_text(encoding="utf-8", errors="replace").partition("\n")[0]
    return first.lstrip("#; ") if first.startswith(("#", ";")) else ""


def run(args: argparse.Namespace) -> None:
    if args.name is None:
        for name, deck in examples().items():
            print(f"{name:<24}{_summary(deck)}")
        return
    deck = example(args.name)
    text = deck.read_text(encoding="utf-8", errors="replace")
    files = [deck, *(table for table in deck.parent.glob("*.csv") if table.name in text)]
    for file in files:
        if Path(file.name).exists():
            raise FizeauError(f"{file.name} is here already, and is left as it is.")
    for file in files:
        print(shutil.copyfile(file, file.name))
