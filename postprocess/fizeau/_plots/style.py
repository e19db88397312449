"""The look of all pictures: figures, colours, and axis labels with their units."""

from collections.abc import Callable
from pathlib import Path

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.figure import Figure
from PIL import Image

from .._errors import FizeauError
from .._scene import Setup

# An odd number of shades makes zero exactly white.
SIGNED = LinearSegmentedColormap.from_list(
    "signed", ["#053061", "#2a71b2", "#9bc9e0", "white", "#f5aa89", "#c13639", "#67001f"], N=129)
POSITIVE = "magma"
# Okabe and Ito's colours, which the colour-blind can tell apart.
BLUE, RED, GREEN, ORANGE, PURPLE, SKY = "#0072B2", "#D55E00", "#009E73", "#E69F00", "#CC79A7", "#56B4E9"
INK, GREY = "#222222", "#8a8a8a"

_LIGHT_SPEED = 299792458.0
_PREFIXES = dict(zip(range(-18, 19, 3), [*"afpnµm", "", *"kMGTPE"]))
_SYMBOLS = {"omega": r"$\omega$", "frequency": "frequency", "epsilon": r"$\varepsilon$", "mu": r"$\mu$"}


def new_figure(width: float = 7.0, height: float = 4.2, theme: dict[str, str] | None = None) -> Figure:
    """Made without pyplot, so that no display is needed."""
    matplotlib.rcParams.update({
        "font.size": 10, "axes.titlesize": 10.5, "axes.edgecolor": "#555555", "axes.linewidth": 0.7,
        "axes.prop_cycle": matplotlib.cycler(color=[BLUE, RED, GREEN, ORANGE, PURPLE, SKY]),
        "legend.frameon": False, "legend.fontsize": 9, "lines.linewidth": 1.4, "grid.alpha": 0.3,
        "xtick.labelsize": 9, "ytick.labelsize": 9, **(theme or {}),
    })
    figure = Figure((width, height), dpi=120, layout="constrained")
    FigureCanvasAgg(figure)
    return figure


def save(figure: Figure, path: Path, dpi: float = 120) -> None:
    """Writes the picture in the format that its name asks for, and prints where it is."""
    formats = figure.canvas.get_supported_filetypes()
    if path.suffix[1:].lower() not in formats:
        raise FizeauError(f"{path}: a picture's name must end in one of {', '.join(formats)}.")
    path.parent.mkdir(parents=True, exist_ok=True)
    figure.savefig(path, dpi=dpi)
    print(path)


def with_palette(figure: Figure) -> Image.Image:
    """The figure in its own 256 likeliest colours, which keeps faint fields and makes small files."""
    figure.canvas.draw()
    picture = Image.fromarray(np.asarray(figure.canvas.buffer_rgba())[..., :3])
    return picture.quantize(256, dither=Image.Dither.NONE)


def symbol(name: str) -> str:
    """A quantity or an axis as mathematics: Ex gives E with the subscript x."""
    if name.startswith("|"):
        return f"|{symbol(name.strip('|'))}|"
    if len(name) == 2 and name[0] in "EHDB":
        return f"${name[0]}_{name[1]}$"
    return _SYMBOLS.get(name, f"${name}$" if len(name) == 1 else name.replace("_", " "))


def _prefixed(value: float, unit: str) -> tuple[float, str]:
    """1.55e-6 and "m" give 1.55 and "µm"."""
    power = int(np.clip(3 * np.floor(np.log10(value) / 3 + 1e-9), -18, 18))
    return value / 10.0**power, _PREFIXES[power] + unit


def length_unit(setup: Setup) -> str:
    """The deck's unit of length by name; "a" if it has none."""
    if "metres_per_unit" not in setup:
        return "a"
    size, unit = _prefixed(setup["metres_per_unit"], "m")
    return unit if np.isclose(size, 1) else f"[{size:.6g} {unit}]"


def label(setup: Setup, name: str) -> str:
    """The label of an axis, with the deck's unit."""
    a = length_unit(setup)
    unit = {"t": f"{a}/c", "frequency": f"c/{a}", "omega": f"rad c/{a}", "k": f"rad/{a}"}.get(name, a)
    return f"{symbol(name)} ({unit})"


def _scaling(factor: float) -> tuple[Callable[[float], float], Callable[[float], float]]:
    return (lambda value: value * factor), (lambda value: value / factor)


def label_axes(axes: Axes, setup: Setup, horizontal: str, vertical: str | None = None) -> None:
    """Labels coordinates. If the deck has a unit, times and frequencies get an SI scale opposite."""
    for name, axis, opposite in ((horizontal, axes.xaxis, "top"), (vertical, axes.yaxis, "right")):
        if name is None:
            continue
        axis.set_label_text(label(setup, name))
        if name in ("t", "frequency") and "metres_per_unit" in setup:
            seconds = setup["metres_per_unit"] / _LIGHT_SPEED
            factor, unit = (seconds, "s") if name == "t" else (1 / seconds, "Hz")
            largest = np.abs(axis.get_view_interval()).max()
            size, unit = _prefixed(factor * largest, unit)
            add = axes.secondary_xaxis if opposite == "top" else axes.secondary_yaxis
            scale = add(opposite, functions=_scaling(size / largest))
            (scale.set_xlabel if opposite == "top" else scale.set_ylabel)(f"{symbol(name)} ({unit})")
