"""Problems of the kinds and sizes that people run. Lengths are in wavelengths of the source."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from .._timed import Record
from ._problem import Problem, Sections

_COURANT = 0.4  # stable for all of them
_SAMPLED_EVERY = 10  # steps between the samples of a Fourier transform, in both solvers
_LINE, _SQUARE, _CUBE = (250,), (36, 36), (6, 6, 6)
_GLASS: Record = {"epsilon": 2.5}
_SILICON: Record = {"epsilon": 12}
_DRIFT = "0.12, 0.16"
_ENDLESS = 1000


@dataclass(frozen=True)
class Scale:
    """How finely and for how long the problems are run."""

    resolution: int
    shortened: int  # the factor taken off each problem's steps

    def problem(self, name: str, title: str, sides: Sequence[float], steps: int, sections: Sections,
                objects: Sequence[Record] = (), polarization: str = "s", **monitors: Record) -> Problem:
        """A steady dipole at the origin lights it."""
        lamp = {"source.lamp": {"type": "dipole", "waveform": "continuous", "frequency": 1}}
        return Problem(name, title, tuple(round(side * self.resolution) for side in sides),
                       max(steps // self.shortened, _SAMPLED_EVERY), self.resolution, _COURANT,
                       self.resolution // 2, {**lamp, **sections},
                       {"source": [0] * len(sides), "objects": objects, **monitors}, polarization)


FULL, QUICK = Scale(20, 1), Scale(8, 100)


def _object(matter: Record, name: str = "body", **keys: object) -> Record:
    return {f"material.{name}": matter, f"object.{name}": {"material": name, **keys}}


def _groups(groups: Sequence[Sequence[float]]) -> str:
    return ", ".join(str(tuple(group)) for group in groups)


def _lattice(**motion: str) -> tuple[Sections, list[Record]]:
    rods = _object(_GLASS, shape="disc", radius=0.55, center="-9, -9", period="(1.8, 0), (0, 1.8)",
                   count="11, 11", **motion)
    return rods, [{"ball": 0.55, "center": [1.8 * i - 9, 1.8 * j - 9], **_GLASS}
                  for i in range(11) for j in range(11)]


def _moving_in_2d(scale: Scale) -> list[Problem]:
    def square(name: str, title: str, sections: Sections, twin: Record, polarization: str = "s") -> Problem:
        return scale.problem(name, title, _SQUARE, 800, sections, [twin], polarization)

    disc: Record = {"shape": "disc", "radius": 4.5, "velocity": _DRIFT}
    corners = [(7, 0), (1.5, 2), (-3.5, 6), (-2.5, 0), (-3.5, -6), (1.5, -2)]
    magnetic = _GLASS | {"mu": 1.6}
    return [
        square("curved-front", "Curved front",
               _object(_GLASS, shape="halfspace", surface="32 - sqrt(30^2 - y^2) - 0.25*t"),
               {"ball": 30, "center": [0, 32], **_GLASS}),
        square("disc", "Moving disc", _object(_GLASS, **disc), {"ball": 4.5, **_GLASS}, "p"),
        square("flying-disc", "Disc that flies with its matter",
               _object(_GLASS | {"velocity": _DRIFT}, **disc), {"ball": 4.5, **_GLASS}),
        square("magnetic-disc", "Moving disc of ε and μ", _object(magnetic, **disc),
               {"ball": 4.5, **magnetic}),
        square("conductor", "Moving conducting disc",
               {"object.body": {"material": "pec", "center": "0, 6", **disc}},
               {"ball": 4.5, "center": [0, 6], "conductor": True}, "p"),
        square("rotor", "Turning bar", _object(_GLASS, shape="box", size="14, 1.8", angle="2*t"),
               {"block": [14, 1.8], **_GLASS}),
        square("polygon", "Turning three-pointed star",
               _object(_GLASS, shape="polygon", vertices=_groups(corners), angle="2*t"),
               {"polygon": corners, **_GLASS}, "p"),
        square("level", "Pulsing ellipse, as a `level` expression",
               _object(_GLASS, shape="expression", level="(y/(6 + sin(0.2*t)))^2 + (z/3.5)^2 - 1"),
               {"ellipse": [12, 7], **_GLASS}),
        scale.problem("moving-lattice", "Moving lattice of 121 rods", _SQUARE, 300,
                      *_lattice(velocity="0, 0.15")),
    ]


def _moving_in_1d_and_3d(scale: Scale) -> list[Problem]:
    return [
        scale.problem("slab", "Vibrating slab", _LINE, 100_000,
                      _object(_GLASS, shape="slab", surface="12*sin(0.02*t)", thickness=4),
                      [{"block": [4], "center": [2], **_GLASS}]),
        scale.problem("sphere", "Moving sphere", _CUBE, 120,
                      _object(_GLASS, shape="sphere", radius=1.1, velocity=f"0, {_DRIFT}"),
                      [{"ball": 1.1, **_GLASS}]),
        scale.problem("propeller", "Turning blade", _CUBE, 120,
                      _object(_GLASS, shape="box", size="0.7, 3.6, 0.9", angle="8*t"),
                      [{"block": [0.7, 3.6, 0.9], **_GLASS}]),
    ]


def _guide(scale: Scale, axis: str) -> Problem:
    """A narrow grid. Half of the guide's width is modulated, over half of its length."""
    def vector(across: float, along: float) -> list[float]:
        return [across, along] if axis == "z" else [along, across]

    def text(across: float, along: float) -> str:
        return ", ".join(map(str, vector(across, along)))

    pumped = {"epsilon": f"{_SILICON['epsilon']} + 0.8*cos(1.3*{axis} - 0.6*t)"}
    sections = (_object(_SILICON, "guide", shape="box", size=text(0.5, _ENDLESS))
                | _object(pumped, "pumped", shape="box", size=text(0.25, 12), center=text(0.125, 0)))
    return scale.problem(f"guide-{axis}", f"Modulated guide along {axis}", vector(6, 24), 8000, sections,
                         [{"block": vector(0.5, _ENDLESS), **_SILICON}])


def _at_rest(scale: Scale) -> list[Problem]:
    half = {"block": [_ENDLESS, 40], "center": [0, 22]}
    spot = {"epsilon": f"{_GLASS['epsilon']} + 0.25*exp(-((y - 0.15*t)^2 + (z - 6 - 0.25*t)^2)/9)"}
    drude, lorentz = (2.5, 0.04), (0.8, 1.8, 0.25)
    metal = {"drude": _groups([drude]), "lorentz": _groups([lorentz])}

    def transform(kind: str, count: int, **keys: object) -> Record:
        return {f"output.{kind}": {"type": kind, "frequencies": f"linspace(0.7, 1.3, {count})",
                                   "every_steps": _SAMPLED_EVERY, **keys}}

    band = {"low": 0.7, "high": 1.3, "every_steps": _SAMPLED_EVERY}
    return [
        _guide(scale, "y"),
        _guide(scale, "z"),
        scale.problem("pump-spot", "Pump spot that travels through a half-space", _SQUARE, 800,
                      _object(spot, shape="halfspace", surface=2), [half | _GLASS]),
        scale.problem("crystal", "Lattice of 121 rods at rest", _SQUARE, 800, *_lattice(), "p"),
        scale.problem("metal", "Drude–Lorentz half-space at rest", _SQUARE, 800,
                      _object(metal, shape="halfspace", surface=2),
                      [half | {"drude": drude, "lorentz": lorentz}], "p"),
        scale.problem("flux-box", "Sphere at rest in a flux box, 40 frequencies", _CUBE, 120,
                      _object(_GLASS, shape="sphere", radius=1.1)
                      | transform("flux", 40, **dict.fromkeys("xyz", "-1.75, 1.75")),
                      [{"ball": 1.1, **_GLASS}], flux=band | {"count": 40, "side": 3.5}),
        scale.problem("fourier-map", "Disc at rest in a Fourier map, 6 frequencies", _SQUARE, 800,
                      _object(_GLASS, shape="disc", radius=4.5) | transform("fourier", 6, components="Ex"),
                      [{"ball": 4.5, **_GLASS}], fourier=band | {"count": 6}),
    ]


def everyday(scale: Scale) -> dict[str, Problem]:
    """Those that are timed beside Meep, by name."""
    return {problem.name: problem
            for problem in _moving_in_2d(scale) + _moving_in_1d_and_3d(scale) + _at_rest(scale)}


def varied(problem: Problem, variant: str, sections: Sections) -> Problem:
    """The same with more sections."""
    return replace(problem, name=f"{problem.name}-{variant.replace(' ', '-')}", variant=variant,
                   sections={**problem.sections, **sections})


def empty_cube(scale: Scale) -> Problem:
    return scale.problem("empty", "Empty grid", _CUBE, 120, {})


def crossing(scale: Scale) -> Problem:
    """From corner to corner, so that no fixed cut shares the disc between two ranks for long."""
    return scale.problem("crossing", "Disc that crosses the domain", (30, 30), 3000,
                         _object(_GLASS, shape="disc", radius=4.5, center="-9, -9", velocity="0.3, 0.3"))


def metasurface(scale: Scale, count: int) -> Problem:
    """Up to 300 patches, each a Drude material of its own whose ε is modulated with its own phase."""
    sections: Record = {}
    for number in range(count):
        row, column = divmod(number, 20)
        matter = {"epsilon": f"2 + 0.2*cos(0.5*t + {number}/7)", "drude": f"({1 + number / 1000}, 0.05)"}
        sections |= _object(matter, f"patch{number}", shape="box", size="0.6, 0.6",
                            center=f"{column - 9.5}, {row - 7}")
    return scale.problem(f"materials-{count}", f"{count} modulated Drude materials", (22, 18), 1000, sections)
