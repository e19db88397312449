"""Reading the solver's files, as docs/formats.md lays them out."""

import contextlib
import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import h5py
import numpy as np
import xarray as xr

from ._errors import FizeauError

FORMAT_VERSION = 1


def check_version(version: object, origin: object) -> None:
    if version is None:
        raise FizeauError(f"{origin} has no format version: Fizeau did not write it.")
    if version != FORMAT_VERSION:
        raise FizeauError(f"{origin} has format version {version}, and this package reads version "
                          f"{FORMAT_VERSION}: use the package that came with the solver.")


def read_json(path: Path) -> dict[str, Any]:
    try:
        contents = json.loads(path.read_text(encoding="utf-8"))
    except (OSError, ValueError) as error:
        raise FizeauError(f"Cannot read {path}: {error}") from None
    check_version(contents.get("format_version") if isinstance(contents, dict) else None, path)
    return contents


def _plain(value: Any) -> Any:
    """An attribute as Python's own strings, numbers and lists."""
    value = value.tolist() if hasattr(value, "tolist") else value
    if isinstance(value, list):
        return [_plain(entry) for entry in value]
    return value.decode(errors="replace") if isinstance(value, bytes) else value


def _attributes(node: h5py.HLObject) -> dict[str, Any]:
    return {name: _plain(value) for name, value in node.attrs.items()}


@contextlib.contextmanager
def _opened(path: Path) -> Iterator[h5py.File]:
    try:
        # Without the lock, the files of a run can be read while it goes on.
        with h5py.File(path, "r", locking=False) as file:
            check_version(_plain(file.attrs.get("format_version")), path)
            yield file
    except (OSError, KeyError) as error:
        raise FizeauError(f"Cannot read {path}: {error}") from None


def _listed(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [value]


def _labelled(name: str, values: np.ndarray, coords: dict[str, np.ndarray],
              node: h5py.Dataset) -> xr.DataArray:
    attrs = _attributes(node)
    described = {"long_name": attrs.get("label", name), "unitSI": attrs.get("unitSI", 1.0)}
    return xr.DataArray(values, coords, list(coords), name, described)


class MonitorFile:
    """The file of any monitor but `fields`."""

    def __init__(self, path: Path) -> None:
        self._path = path
        with _opened(path) as file:
            self.attrs = _attributes(file)
            self._axes = {name: _listed(_attributes(node).get("axes", [])) for name, node in file.items()}
            # Taken once, so that all arrays of a growing file are equally long.
            self._rows = int(file["rows"][()]) if "rows" in file else None
        self.names = [name for name, axes in self._axes.items() if name != "rows" and axes != [name]]

    def read(self, name: str) -> xr.DataArray:
        with _opened(self._path) as file:
            axes = self._axes[name]
            labels = [axis.removesuffix("_half") for axis in axes]
            cuts = tuple(slice(self._rows if label == "t" else None) for label in labels)
            coords = {label: file[axis][cut] for label, axis, cut in zip(labels, axes, cuts)}
            return _labelled(name, file[name][cuts], coords, file[name])


class FrameFile:
    """One openPMD frame."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._places: dict[str, str] = {}
        with _opened(path) as file:
            self.attrs = _attributes(file)
            (iteration,) = file["data"].values()
            self.time = float(iteration.attrs["time"])
            for record, node in iteration["meshes"].items():
                parts = node.items() if isinstance(node, h5py.Group) else [("", node)]
                self._places |= {record + axis: part.name for axis, part in parts}
        self.names = list(self._places)

    def read(self, name: str) -> xr.DataArray:
        with _opened(self._path) as file:
            node = file[self._places[name]]
            mesh = _attributes(node if "axisLabels" in node.attrs else node.parent)
            layout = (mesh["axisLabels"], mesh["gridGlobalOffset"], mesh["gridSpacing"],
                      _plain(node.attrs["position"]))
            coords = {axis: offset + (np.arange(count) + position) * step
                      for axis, offset, step, position, count in zip(*map(_listed, layout), node.shape)}
            return _labelled(name, node[()], coords, node).assign_coords(t=self.time + mesh["timeOffset"])
