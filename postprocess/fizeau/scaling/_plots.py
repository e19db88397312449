"""Speed-up, efficiency and where the time went."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import NullFormatter

from .._plots.style import BLUE, GREEN, GREY, INK, ORANGE, PURPLE, RED, SKY, new_figure, save
from .._timed import Record
from ._model import Network


def _column(points: Sequence[Record], key: str) -> np.ndarray:
    return np.array([point[key] for point in points])


def _ticks(ranks: np.ndarray) -> np.ndarray:
    """The last, and no more than six before it."""
    return np.arange(len(ranks))[::-1][::(len(ranks) + 6) // 7]


def _frame(title: str, kind: str, measured: Sequence[Record], reach: np.ndarray) -> tuple[Figure, list[Axes]]:
    """The three panels, with the measurements (median and range) and the ideal in the first two."""
    figure = new_figure(11.5, 3.9)
    figure.suptitle(title)
    speedup, efficiency, shares = figure.subplots(1, 3)
    ranks, values = _column(measured, "ranks"), _column(measured, "speedup")
    spread = np.abs(_column(measured, "speedup_range").T - values)
    for axes, scale, ideal in ((speedup, 1, reach), (efficiency, ranks, np.ones(len(reach)))):
        axes.plot(reach, ideal, ":", color=GREY, label="ideal")
        axes.errorbar(ranks, values / scale, spread / scale, fmt="o-", color=BLUE, capsize=3, zorder=3,
                      label="measured")
        axes.set_xscale("log", base=2)
        axes.set_xticks(reach[_ticks(reach)], [str(count) for count in reach[_ticks(reach)]])
        axes.xaxis.set_minor_formatter(NullFormatter())
        axes.set_xlabel("ranks")
        axes.grid()
    if reach[-1] > 4 * reach[0]:
        speedup.set_yscale("log", base=2)
    speedup.yaxis.set_major_formatter("{x:g}")
    speedup.set_ylabel("speed-up" if kind == "strong" else "scaled speed-up")
    efficiency.set_ylabel("parallel efficiency")
    return figure, [speedup, efficiency, shares]


def _finish(figure: Figure, panels: Sequence[Axes], points: Sequence[Record], path: Path) -> None:
    speedup, efficiency, axes = panels
    speedup.legend(loc="upper left")
    efficiency.set_ylim(0, max(1.1, efficiency.get_ylim()[1]))
    places, bottom = np.arange(len(points)), np.zeros(len(points))
    parts = {name: np.array([point["shares"][name] for point in points]) for name in points[0]["shares"]}
    parts["other"] = np.maximum(1 - sum(parts.values()), 0)
    colours = (BLUE, SKY, ORANGE, RED, GREEN, PURPLE, INK, GREY)
    for (name, share), colour in zip(parts.items(), colours):
        if share.max() > 0.002:
            axes.bar(places, 100 * share, bottom=100 * bottom, color=colour, label=name)
        bottom = bottom + share
    ranks = _column(points, "ranks")
    axes.set_xticks(_ticks(ranks), [str(count) for count in ranks[_ticks(ranks)]])
    axes.set(xlabel="ranks", ylabel="share of a step (%)", ylim=(0, 100))
    axes.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=2 if len(parts) < 6 else 4, fontsize=8,
                columnspacing=1, handlelength=1)
    save(figure, path)


def _size(kind: str, point: Record) -> str:
    if kind == "strong":
        return f"{point['cells']:,} cells"
    return f"{round(point['cells'] / point['ranks']):,} cells a rank"


def draw_study(kind: str, points: Sequence[Record], path: Path) -> None:
    title = f"{kind.capitalize()} scaling, measured: {_size(kind, points[0])}"
    _finish(*_frame(title, kind, points, _column(points, "ranks")), points, path)


def draw_projection(kind: str, measured: Sequence[Record], points: Sequence[Record], network: Network,
                    path: Path) -> None:
    title = (f"{kind.capitalize()} scaling, PROJECTED beyond {measured[-1]['ranks']} ranks: "
             f"{_size(kind, points[0])}; assumed network of {network.latency * 1e6:g} µs and "
             f"{network.bandwidth / 1e9:g} GB/s for {network.ranks_per_node} ranks")
    ranks = _column(points, "ranks")
    figure, panels = _frame(title, kind, measured, ranks)
    expected, best = _column(points, "efficiency"), _column(points, "efficiency_without_network")
    for axes, scale in zip(panels, (ranks, 1)):
        axes.plot(ranks, scale * expected, "--", color=RED, label="projection")
        axes.fill_between(ranks, scale * expected, scale * best, color=RED, alpha=0.15, linewidth=0,
                          label="with a faster network")
    _finish(figure, panels, points, path)
