"""openEMS on the flat front at rest. Only its stepping is timed."""

import re
import shutil
from collections.abc import Sequence
from pathlib import Path

from .._errors import FizeauError
from .._program import call
from .._timed import Record
from ._front import EPSILON, PML_CELLS, RESOLUTION, SOURCE, SURFACE, Size

_LIGHT_SPEED = 299792458.0


def installed() -> bool:
    return shutil.which("openEMS") is not None


def _input(size: Size) -> str:
    """In metres. The surface is normal to x, the slowest axis, so that rows share their coefficients."""
    half, spacing = size.length / 2, 1 / RESOLUTION
    lines = ",".join(f"{half * (2 * n / (size.side - 1) - 1):.9f}" for n in range(size.side))
    walls = " ".join(f'{axis}{side}="PML_{PML_CELLS}"' for axis in "xyz" for side in ("min", "max"))

    def box(low: Sequence[float], high: Sequence[float]) -> str:
        corners = "".join(f'<P{n} X="{x}" Y="{y}" Z="{z}"/>' for n, (x, y, z) in enumerate((low, high), 1))
        return f'<Primitives><Box Priority="0">{corners}</Box></Primitives>'

    source = SOURCE * size.length
    return f"""\
<?xml version="1.0" encoding="UTF-8"?>
<openEMS>
  <FDTD NumberOfTimesteps="{size.steps}" endCriteria="1e-30" f_max="{2 * _LIGHT_SPEED}">
    <Excitation Type="0" f0="{_LIGHT_SPEED}" fc="{_LIGHT_SPEED}"/>
    <BoundaryCond {walls}/>
  </FDTD>
  <ContinuousStructure CoordSystem="0">
    <Properties>
      <Material Name="glass">
        <Property Epsilon="{EPSILON}"/>
        {box((SURFACE * size.length, -2 * half, -2 * half), (2 * half, 2 * half, 2 * half))}
      </Material>
      <Excitation Name="point" Type="0" Excite="0,0,1">
        {box((source - spacing, -spacing, -spacing), (source + spacing, spacing, spacing))}
      </Excitation>
    </Properties>
    <RectilinearGrid DeltaUnit="1" CoordSystem="0">
      <XLines>{lines}</XLines>
      <YLines>{lines}</YLines>
      <ZLines>{lines}</ZLines>
    </RectilinearGrid>
  </ContinuousStructure>
</openEMS>
"""


class OpenEMS:
    """Its set-up takes many times as long as its steps and cannot be kept, so one run serves all rounds."""

    _ENGINES = ("sse", "sse-compressed", "multithreaded")

    def __init__(self, size: Size, folder: Path, pin: Sequence[str]) -> None:
        self._size, self._folder, self._pin = size, folder / "openems", pin
        self._folder.mkdir(exist_ok=True)
        self._version, self._rate = "unknown", 0.0

    def _run(self, size: Size, engine: str) -> float:
        (self._folder / "problem.xml").write_text(_input(size), encoding="utf-8")
        # It writes its excitation into the working directory.
        report = call([*self._pin, "env", f"--chdir={self._folder}", "openEMS", "problem.xml",
                       f"--engine={engine}", "--numThreads=1", "--disable-dumps"]).stdout
        (self._folder / "openems.log").write_text(report, encoding="utf-8")
        timed = re.search(r"Time for (\d+) iterations with ([\d.e+]+) cells : ([\d.e+-]+) sec", report)
        speed = re.search(r"^Speed: ([\d.e+]+) MCells/s", report, re.MULTILINE)
        if not timed or not speed or abs(float(timed[2]) / size.cells - 1) > 1e-3:
            raise FizeauError(f"openEMS reported no speed for {size.cells} cells: see {self._folder}.", 1)
        version = re.search(r"version (\S+)", report)
        self._version = version[1] if version else self._version
        return 1e6 * float(speed[1])

    def tune(self) -> Record:
        half = Size(3, max(self._size.side // 2, 3 * PML_CELLS), self._size.steps)
        trials = {engine: self._run(half, engine) for engine in self._ENGINES}
        engine = max(trials, key=trials.__getitem__)
        self._rate = self._run(self._size, engine)
        return {"version": self._version, "engine": engine, "trial_rate_by_engine": trials}

    def rate(self) -> float:
        return self._rate
