"""Tables on the terminal and in CSV files."""

import csv
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from .._files import FORMAT_VERSION

Columns = Mapping[str, Sequence[Any] | np.ndarray]


def _cell(heading: str, value: Any) -> str:
    if isinstance(value, str):
        return value
    return "-" if np.isnan(value) else f"{value:.2g}" if heading.endswith("error") else f"{value:.7g}"


def print_table(columns: Columns) -> None:
    cells = [[heading, *(_cell(heading, value) for value in values)] for heading, values in columns.items()]
    for row in zip(*cells):
        print("  ".join(text.rjust(max(map(len, column))) for text, column in zip(row, cells)))


def write_csv(path: Path | None, columns: Columns) -> None:
    """Does nothing without a path."""
    if path:
        path.parent.mkdir(parents=True, exist_ok=True)
        with path.open("w", newline="", encoding="utf-8") as file:
            file.write(f"# fizeau table, format_version {FORMAT_VERSION}\n")
            csv.writer(file, lineterminator="\n").writerows([list(columns), *zip(*columns.values())])
