"""The benchmark's table and its picture, from its results."""

import statistics
from collections.abc import Sequence
from pathlib import Path

import numpy as np
from matplotlib.ticker import LogLocator, NullFormatter

from .._files import FORMAT_VERSION
from .._plots.style import BLUE, GREY, RED, new_figure, save
from .._timed import Record
from ._rows import Row


def judge(row: Row, values: Sequence[float]) -> Record:
    """A row meets its target if its median does. Without values, it was not measured."""
    result = {"name": row.name, "title": row.title, "target": row.target, "at_least": row.at_least}
    if not values or not np.isfinite(values).all():
        return result | {"values": [], "median": None, "met": None}
    median = statistics.median(values)
    met = None if row.target is None else median >= row.target if row.at_least else median <= row.target
    return result | {"values": list(values), "median": median, "met": met}


def _table(headings: Sequence[str], lines: Sequence[Sequence[str]]) -> str:
    return "\n".join(f"| {' | '.join(line)} |" for line in (headings, ["---"] * len(headings), *lines))


def _row_line(row: Row, result: Record) -> list[str]:
    show = row.form.format
    target = "" if row.target is None else ("≥ " if row.at_least else "≤ ") + show(row.target)
    if result["median"] is None:
        return [row.title, "not measured", "", target, ""]
    spread = f"{show(min(result['values'])).removesuffix(' ×')} to {show(max(result['values']))}"
    verdict = {True: "yes", False: "**no**", None: ""}[result["met"]]
    return [row.title, show(result["median"]), spread, target, verdict]


def _case_line(case: Record, bandwidth: float) -> list[str]:
    rates = [run["rate"] for run in case["rounds"]]
    # A step that goes through memory reads and writes every field value once.
    limit = case["ranks"] * bandwidth / (2 * case["cell_bytes"])
    return [case["title"], f"{statistics.median(rates) / 1e6:.0f}",
            f"{min(rates) / 1e6:.0f} to {max(rates) / 1e6:.0f}",
            str(case["rounds"][0].get("steps_per_sweep", 1)), f"{statistics.median(rates) / limit:.2f}"]


def markdown(rows: Sequence[Row], results: Record) -> str:
    machine, bandwidth = results["machine"], statistics.median(results["bandwidth"])
    parts = [f"<!-- fizeau benchmark, format_version {FORMAT_VERSION} -->\n"
             f"{machine['processor']}, {machine['cores']} cores, load {machine['load']:.1f} at the start. "
             f"One core's memory bandwidth: {bandwidth / 1e9:.1f} GB/s. "
             f"Rounds: {len(results['bandwidth'])}."]
    if results["quick"]:
        parts.append("**Quick mode: with small grids and a loose error goal, the targets do not apply.**")
    parts.append(_table(["Case", "Median", "Range", "Target", "Met"],
                        [_row_line(row, result) for row, result in zip(rows, results["rows"])]))
    if results["cases"]:
        parts.append(_table(["Run", "Million updates/s", "Range", "Steps a sweep", "Over the memory's limit"],
                            [_case_line(case, bandwidth) for case in results["cases"]]))
    peers = [f"- {case['title']}: " + ", ".join(f"{key} {value}" for key, value in case["settings"].items()
                                                if not isinstance(value, dict))
             for case in results["cases"] if case["settings"]]
    peers += [f"- {peer} is not installed. `./bootstrap peers` installs it." for peer in results["missing"]]
    return "\n\n".join(filter(None, [*parts, "\n".join(peers)])) + "\n"


def draw_accuracy(ladders: Sequence[Record], goal: float, path: Path) -> None:
    figure = new_figure(9.0, 4.4)
    axes = figure.subplots()
    for order, colour in ((2, RED), (4, BLUE)):
        for ladder, style in zip((one for one in ladders if one["order"] == order), ("o-", "s--", "^:")):
            seconds = [statistics.median(rung["seconds"]) for rung in ladder["rungs"]]
            errors = [100 * rung["error"] for rung in ladder["rungs"]]
            axes.loglog(seconds, errors, style, color=colour, markersize=4,
                        label=f"order {order}, Courant number {ladder['courant']:g}")
            axes.annotate(str(ladder["rungs"][-1]["resolution"]), (seconds[-1], errors[-1]), (4, -8),
                          textcoords="offset points", color=colour, fontsize=8)
    axes.axhline(100 * goal, color=GREY, linewidth=1)
    axes.set(xlabel="time on one core, set-up included (s)", ylabel="error of the transmitted pulse (%)",
             title="The oblique example; numbers are cells per wavelength")
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_locator(LogLocator(subs=(1, 2, 5)))
        axis.set_major_formatter("{x:g}")
        axis.set_minor_formatter(NullFormatter())
    axes.grid()
    figure.legend(loc="center left", bbox_to_anchor=(0.72, 0.5))
    figure.get_layout_engine().set(rect=(0, 0, 0.72, 1))
    save(figure, path)
