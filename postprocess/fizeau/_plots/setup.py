"""What a deck puts on a plane besides its materials: walls, paths, sources and monitors."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Ellipse, Rectangle

from .._scene import Setup, extent, interior, span
from .style import BLUE, GREEN, GREY, INK, RED

Plane = tuple[str, str]  # the axes across and up; a 1D run is drawn over z and t
Entry = dict[str, Any]

_WALL_LINES = {"pec": "-", "pmc": (0, (4, 1)), "mur": (0, (1, 1)), "periodic": (0, (4, 1, 1, 1))}


def _project(vector: list[float], plane: Plane, t: float = 0.0) -> np.ndarray:
    return np.array([dict(zip("xyzt", [*vector, t]))[axis] for axis in plane])


def _name(axes: Axes, text: str, point: np.ndarray, colour: str, below: bool = False) -> None:
    """Beside a point, towards the middle of the picture."""
    right, top = (point - np.mean([axes.get_xlim(), axes.get_ylim()], axis=1)) > 0
    up = not top if abs(axes.transLimits.transform(point)[1] - 0.5) > 0.42 else not below
    axes.annotate(text, point, xytext=(-4 if right else 4, 4 if up else -4), textcoords="offset points",
                  ha="right" if right else "left", va="bottom" if up else "top", color=colour, fontsize=9,
                  bbox={"facecolor": "white", "alpha": 0.7, "linewidth": 0, "pad": 1})


def _arrow(axes: Axes, tail: np.ndarray, head: np.ndarray, colour: str) -> None:
    axes.annotate("", head, tail,
                  arrowprops={"arrowstyle": "-|>", "color": colour, "shrinkA": 0, "shrinkB": 0})


def draw_walls(axes: Axes, setup: Setup, plane: Plane) -> None:
    for axis, shade, line in zip(plane, (axes.axvspan, axes.axhspan), (axes.axvline, axes.axhline)):
        for wall, edge, inner in zip(setup["grid"]["walls"].get(axis, []), extent(setup, axis),
                                     interior(setup, axis)):
            if wall == "pml":
                shade(edge, inner, facecolor="none", edgecolor=GREY, hatch="////", linewidth=0.6,
                      label="absorbing layer")
            else:
                line(edge, color=INK, linewidth=3, linestyle=_WALL_LINES[wall], label=f"{wall} wall",
                     clip_on=False)


def draw_path(axes: Axes, setup: Setup, plane: Plane, entry: Entry, colour: str, marker: str) -> None:
    """A point where it starts, and the way that it goes."""
    rows = entry["path"]
    if len(rows) == 1:
        rows = [[t, *rows[0][1:]] for t in np.linspace(0, setup["end"], 3)]
    points = np.array([_project(row[1:], plane, row[0]) for row in rows])
    axes.plot(*points.T, color=colour, linewidth=1.1, marker=marker, markevery=[0], markersize=7)
    if "t" not in plane and np.any(points[-1] != points[-2]):
        _arrow(axes, points[-2], points[-1], colour)
    _name(axes, entry["name"], points[len(points) // 2 if "t" in plane else 0], colour, marker == "o")


def _draw_region(axes: Axes, setup: Setup, plane: Plane, entry: Entry, colour: str,
                 height: float) -> np.ndarray:
    """Draws a box, names it at a share `height` of the way up its side, and returns its two corners."""
    bounds = np.array([extent(setup, axis) for axis in plane]).T
    low, high = corners = np.clip([_project(entry["low"], plane),
                                   _project(entry["high"], plane, setup["end"])],
                                  *bounds)
    if np.all(low == high):
        axes.plot(*low, "s", color=colour)
    axes.add_patch(Rectangle(low, *(high - low), fill=False, edgecolor=colour, linewidth=1.5, zorder=3))
    _name(axes, entry["name"], np.array([low[0], low[1] + height * (high[1] - low[1])]), colour)
    return corners


def _draw_packet(axes: Axes, setup: Setup, plane: Plane, packet: Entry) -> np.ndarray:
    """Draws the 1/e outline, and returns the centre."""
    center, direction = _project(packet["center"], plane), _project(packet["direction"], plane)
    if "t" in plane:
        axes.plot(center[0] + packet["length"] * np.array([-1, 1]), [0, 0], color=RED, linewidth=6,
                  clip_on=False)
    else:
        width = packet.get("width", 2 * max(span(setup, axis) for axis in plane))
        along = float(np.linalg.norm(direction))
        length = np.hypot(packet["length"] * along, width * np.sqrt(max(1 - along**2, 0)))
        axes.add_patch(Ellipse(center, 2 * length, 2 * width, angle=np.degrees(np.arctan2(*direction[::-1])),
                               facecolor=RED + "30", edgecolor=RED))
    _name(axes, packet["name"], center, RED, below=True)
    return center


def draw_sources(axes: Axes, setup: Setup, plane: Plane) -> None:
    reach = 0.12 * min(span(setup, axis) for axis in plane)
    for source in setup["sources"]:
        if source["type"] == "dipole":
            draw_path(axes, setup, plane, source, RED, "*")
            continue
        if source["type"] == "packet":
            tail = _draw_packet(axes, setup, plane, source)
        else:
            low, high = _draw_region(axes, setup, plane, source, RED, 0.4)
            # The arrow starts on the face that the wave enters by.
            heading = _project(source.get("direction", [0, 0, 0]), plane)
            tail = (low + high) / 2 - (high - low) / 2 * heading / (np.abs(heading).max() or 1)
        if source["type"] == "beam" and "t" not in plane:
            axes.plot(*_project(source["center"], plane), "x", color=RED, label="focus")
        if "direction" in source:
            _arrow(axes, tail, tail + reach * _project(source["direction"], plane, 1.0), RED)
    if setup["sources"]:
        axes.plot([], [], color=RED, label="source")


def draw_monitors(axes: Axes, setup: Setup, plane: Plane) -> None:
    for number, monitor in enumerate(setup["monitors"]):
        if "path" in monitor:
            draw_path(axes, setup, plane, monitor, GREEN, "v")
        else:
            _draw_region(axes, setup, plane, monitor, GREEN, 0.9 - 0.07 * (number % 6))
    if setup["monitors"]:
        axes.plot([], [], color=GREEN, label="monitor")


def draw_object_paths(axes: Axes, setup: Setup, plane: Plane) -> None:
    for entry in setup["objects"]:
        if len(entry["path"]) > 1 and "t" not in plane:
            draw_path(axes, setup, plane, entry, BLUE, "o")
            axes.plot([], [], color=BLUE, marker="o", label="path of an object")
