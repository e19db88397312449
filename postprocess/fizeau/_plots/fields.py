"""Fields on a line or a plane, with the interfaces drawn in."""

import warnings
from collections.abc import Iterable, Mapping, Sequence

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.image import AxesImage
from scipy.ndimage import gaussian_filter

from .._errors import FizeauError
from .._run import Run
from .._scene import Lattice, Setup, sample
from .style import GREY, INK, POSITIVE, SIGNED, label_axes, symbol

_OUTLINE_PIXELS = {1: 4000, 2: 500}  # along each axis of a line, and of a plane
_SINGULAR_CELLS = 100  # that may lie far above the scale of an image


def image(axes: Axes, array: xr.DataArray, **style: object) -> AxesImage:
    """An evenly sampled array, with its first dimension across and its second up."""
    edges = []
    for dim in array.dims:
        c = array[dim].values
        half = (c[-1] - c[0]) / (len(c) - 1) / 2 if len(c) > 1 else 0.5
        edges += [c[0] - half, c[-1] + half]
    spans = edges[1] - edges[0], edges[3] - edges[2]
    to_scale = set(array.dims) <= set("xyz") and max(spans) < 8 * min(spans)
    defaults = {"aspect": "equal" if to_scale else "auto", "interpolation": "antialiased"}
    return axes.imshow(array.values.T, origin="lower", extent=edges, **(defaults | style))


def colours(name: str, low: float, high: float) -> dict[str, object]:
    """Fields get a map that is white at zero; materials and magnitudes one that rises."""
    if name in ("epsilon", "mu") or name.startswith("|"):
        return {"cmap": "cividis" if name in ("epsilon", "mu") else POSITIVE, "vmin": low, "vmax": high}
    peak = max(-low, high) or 1.0
    return {"cmap": SIGNED, "vmin": -peak, "vmax": peak}


def value_range(arrays: Iterable[xr.DataArray], limit: float | None = None) -> tuple[float, float]:
    """What the scale spans: up to `limit`, or else all values but the singular ones at a point source."""
    if limit is not None and not 0 < limit < np.inf:
        raise FizeauError("--limit must be positive.")
    low = high = 0.0
    for array in arrays:
        finite = array.values[np.isfinite(array.values)]
        cap = limit or np.inf
        if not limit and array.ndim == 2 and finite.size > 4 * _SINGULAR_CELLS:
            cap = 3 * np.partition(np.abs(finite), -_SINGULAR_CELLS)[-_SINGULAR_CELLS] or np.inf
        low, high = min(low, max(finite.min(initial=0), -cap)), max(high, min(finite.max(initial=0), cap))
    return (-limit if low < 0 else 0.0, limit) if limit else (float(low), float(high))


def outline(axes: Axes, materials: xr.DataArray, **style: object) -> None:
    """The borders between material numbers on a plane. A slight blur rounds off the pixels."""
    across, up = (materials[dim].values for dim in materials.dims)
    for number in np.unique(materials.values)[1:]:
        mask = gaussian_filter((materials.values == number).astype(float), 0.8, mode="nearest")
        if mask.min() < 0.5 < mask.max():
            axes.contour(across, up, mask.T, [0.5], **({"colors": INK, "linewidths": 0.9} | style))


def lattice_under(array: xr.DataArray, place: Mapping[str, float]) -> Lattice:
    """A fine lattice over an array. `place` gives the coordinates that the array does not."""
    fixed = {str(name): float(c) for name, c in array.coords.items() if c.ndim == 0}
    spread = {dim: np.linspace(array[dim].values[0], array[dim].values[-1], _OUTLINE_PIXELS[array.ndim])
              for dim in array.dims}
    return {**place, **fixed, **spread}


def materials_under(run: Run, arrays: Sequence[xr.DataArray],
                    place: Mapping[str, float]) -> Sequence[xr.DataArray | None]:
    """The material numbers where and when each array was recorded; None if there is nothing to draw."""
    try:
        if run.setup["objects"]:
            found = sample(run.folder / "resolved.ini", None, "material",
                           [lattice_under(a, place) for a in arrays])
            return [materials.transpose(*array.dims) for materials, array in zip(found, arrays)]
    except FizeauError as error:
        warnings.warn(f"The interfaces are not drawn. {error}")
    return [None] * len(arrays)


def draw_field(axes: Axes, setup: Setup, field: xr.DataArray, materials: xr.DataArray | None,
               limits: tuple[float, float]) -> AxesImage | None:
    """A curve over shaded objects, or an image under their outlines. Returns the image, for a colour bar."""
    name = str(field.name)
    picture = None
    if field.ndim == 1:
        along = field[field.dims[0]].values
        axes.plot(along, field.values)
        margin = 0.05 * (limits[1] - limits[0]) or 1.0
        axes.set(xlim=along[[0, -1]], ylim=(limits[0] - margin, limits[1] + margin), ylabel=symbol(name))
        if materials is not None:
            places = materials[materials.dims[0]].values
            axes.fill_between(places, 0, 1, where=materials.values != setup["background"], color=GREY,
                              alpha=0.2,
                              linewidth=0, transform=axes.get_xaxis_transform())
            for border in places[1:][np.diff(materials.values) != 0]:
                axes.axvline(border, color=INK, linewidth=0.8)
    else:
        style = colours(name, *limits)
        picture = image(axes, field, **style)
        if materials is not None:
            outline(axes, materials, colors=INK if style["cmap"] is SIGNED else "white")
    label_axes(axes, setup, *field.dims)
    return picture


def panel_size(field: xr.DataArray, width: float) -> tuple[float, float]:
    """Inches for one panel, in the field's own proportions within reason."""
    if field.ndim == 1:
        return width, 0.3 * width
    across, up = (np.ptp(field[dim].values) for dim in field.dims)
    ratio = float(np.clip(up / across, 0.25, 2))
    return width / max(ratio, 1), width * min(ratio, 1)
