"""The benchmark's tables and its picture, from its results."""

import statistics
from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np
from matplotlib.ticker import LogLocator, NullFormatter

from .._files import FORMAT_VERSION
from .._plots.style import BLUE, GREY, RED, new_figure, save
from .._timed import Record
from ._problem import grid_text
from ._rows import Case, Groups, Row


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


def _figures(row: Row, result: Record) -> list[str]:
    """The median and the range."""
    if result["median"] is None:
        return ["not measured", ""]
    show = row.form.format
    return [show(result["median"]),
            f"{show(min(result['values'])).removesuffix(' ×')} to {show(max(result['values']))}"]


def _rates(case: Record) -> list[float]:
    return [run["rate"] for run in case["rounds"]]


def _everyday_line(row: Row, result: Record, cases: Mapping[str, Record]) -> list[str]:
    def milliseconds(case: Case) -> str:
        if str(case) not in cases:
            return ""
        return f"{1e3 * case.problem.cells / statistics.median(_rates(cases[str(case)])):.3g}"

    problem = row.cases[0].problem
    grid = grid_text(problem.shape) + (f", {problem.polarization}" if len(problem.shape) == 2 else "")
    return [f"`{row.name}`", row.title, grid, *map(milliseconds, row.cases), *_figures(row, result)]


def _run_line(case: Record, bandwidth: float) -> list[str]:
    rates = _rates(case)
    # A step that goes through memory reads and writes every field value once.
    limit = case["ranks"] * bandwidth / (2 * case["cell_bytes"])
    return [case["title"], f"{statistics.median(rates) / 1e6:.0f}",
            f"{min(rates) / 1e6:.0f} to {max(rates) / 1e6:.0f}",
            str(case["rounds"][0].get("steps_per_sweep", 1)), f"{statistics.median(rates) / limit:.2f}"]


def _versions(results: Record) -> dict[str, str]:
    return {case["solver"]: case["settings"]["version"] for case in results["cases"] if case["settings"]}


def _conditions(results: Record) -> str:
    machine, versions = results["machine"], _versions(results)
    peers = " and ".join(f"{peer} {version}" for peer, version in versions.items())
    return " ".join([
        f"{machine['processor']}, {machine['cores']} cores, load {machine['load']:.1f} at the start.",
        f"One core's memory bandwidth: {statistics.median(results['bandwidth']) / 1e9:.1f} GB/s.",
        f"Rounds: {len(results['bandwidth'])}.", *([f"Against {peers}."] if peers else []),
        *(f"{peer} is not installed. `./bootstrap peers` installs it." for peer in results["missing"])])


def headline(results: Record) -> str:
    """Over the medians of the everyday rows that were measured, if there are several."""
    medians = [row["median"] for row in results["rows"] if row["group"] == "everyday" and row["median"]]
    if len(medians) < 2:
        return ""
    return (f"**On {len(medians)} everyday problems, Fizeau steps {min(medians):.2f} to {max(medians):.2f} "
            f"times as fast as Meep {_versions(results)['Meep']} does with the same objects at rest. "
            f"The median is {statistics.median(medians):.2f}.**")


def markdown(groups: Groups, results: Record) -> str:
    judged = {row["name"]: row for row in results["rows"]}
    cases = {case["title"]: case for case in results["cases"]}
    parts = [f"<!-- fizeau benchmark, format_version {FORMAT_VERSION} -->\n{_conditions(results)}"]
    if results["quick"]:
        parts.append("**Quick mode: small grids and a loose error goal. Do not quote these figures.**")
    if "everyday" in groups:
        parts.append(_table(
            ["Row", "Problem", "Cells", "Fizeau (ms a step)", "Meep (ms a step)", "Speed-up", "Range"],
            [_everyday_line(row, judged[row.name], cases) for row in groups["everyday"]]))
    if others := [row for group, rows in groups.items() if group != "everyday" for row in rows]:
        parts.append(_table(
            ["Row", "Case", "Median", "Range"],
            [[f"`{row.name}`", row.title, *_figures(row, judged[row.name])] for row in others]))
    # Only the flat front's grids are far larger than the cache.
    large = {str(case) for row in groups.get("front", []) for case in row.cases}
    if runs := [case for title, case in cases.items() if title in large]:
        parts.append(_table(["Run", "Million updates/s", "Range", "Steps a sweep", "Over the memory's limit"],
                            [_run_line(case, statistics.median(results["bandwidth"])) for case in runs]))
    return "\n\n".join(filter(None, [*parts, headline(results)])) + "\n"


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
