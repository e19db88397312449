"""A run's output folder, as labelled arrays."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
import xarray as xr

from ._errors import FizeauError, unknown
from ._files import FrameFile, MonitorFile, read_json
from ._program import PathLike


class Output(Mapping[str, xr.DataArray]):
    """What one [output.NAME] recorded: `output["Ex"]` or `output.Ex`, read when asked for.

    Each array has its own coordinates, since the Yee grid holds each component at its own places and times.
    """

    def __init__(self, names: Sequence[str], read: Callable[[str], xr.DataArray],
                 attrs: dict[str, Any]) -> None:
        self._names = list(names)
        self._read = read
        self.attrs = attrs

    def __getitem__(self, name: str) -> xr.DataArray:
        if name not in self:
            raise unknown(f"quantity in [output.{self.attrs['name']}] named", name, self)
        return self._read(name)

    def __getattr__(self, name: str) -> xr.DataArray:
        if name.startswith("_") or name not in self:
            raise AttributeError(str(unknown("quantity", name, vars(self).get("_names", []))))
        return self[name]

    def __contains__(self, name: object) -> bool:
        return name in self._names

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)

    def __repr__(self) -> str:
        return f"<{self.attrs['type']} output '{self.attrs['name']}': {', '.join(self)}>"


class Run:
    """An output folder, finished or not. `run["NAME"]` is what [output.NAME] recorded."""

    def __init__(self, folder: PathLike) -> None:
        self.folder = Path(folder)
        if not (self.folder / "setup.json").is_file():
            reason = "it has no setup.json" if self.folder.is_dir() else "there is no such folder"
            raise FizeauError(f"{self.folder} is not the output folder of a run: {reason}.")
        self.setup = read_json(self.folder / "setup.json")

    @cached_property
    def outputs(self) -> dict[str, str]:
        """The type of each output, by name."""
        return {monitor["name"]: monitor["type"] for monitor in self.setup["monitors"]}

    @property
    def state(self) -> str:
        """One of running, stopped, finished and failed."""
        return str(read_json(self.folder / "run.json")["state"])

    def __getitem__(self, name: str) -> Output:
        if self._type(name) == "fields":
            frames = self._frames(name)
            return Output(frames[0].names,
                          lambda quantity: xr.concat([f.read(quantity) for f in frames], "t"),
                          frames[0].attrs)
        path = self.folder / f"{name}.h5"
        if not path.is_file():
            raise FizeauError(f"[output.{name}] has written nothing yet: the run is {self.state}.")
        file = MonitorFile(path)
        return Output(file.names, file.read, file.attrs)

    def times(self, name: str) -> np.ndarray:
        """The times of the frames of a `fields` output."""
        return self.setup["grid"]["dt"] * np.array(list(self._frame_paths(name)))

    def frame(self, name: str, t: float | None = None) -> Output:
        """The one frame of a `fields` output that is nearest to t, or else the last."""
        index = -1 if t is None else int(np.argmin(np.abs(self.times(name) - t)))
        file = FrameFile(list(self._frame_paths(name).values())[index])
        return Output(file.names, file.read, file.attrs)

    def __repr__(self) -> str:
        return f"<run in {self.folder}: {self.outputs}>"

    def _type(self, name: str) -> str:
        if name not in self.outputs:
            raise unknown(f"output in {self.folder} named", name, self.outputs)
        return self.outputs[name]

    def _frame_paths(self, name: str) -> dict[int, Path]:
        """By ascending step."""
        if self._type(name) != "fields":
            raise FizeauError(f"[output.{name}] is of type {self._type(name)}, and only fields has frames.")
        steps = {path.stem.removeprefix(f"{name}_"): path for path in (self.folder / name).glob("*.h5")}
        paths = dict(sorted((int(step), path) for step, path in steps.items() if step.isdecimal()))
        if not paths:
            raise FizeauError(f"[output.{name}] has written no frame yet: the run is {self.state}.")
        return paths

    def _frames(self, name: str) -> list[FrameFile]:
        return [FrameFile(path) for path in self._frame_paths(name).values()]
