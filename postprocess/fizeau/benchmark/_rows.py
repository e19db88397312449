"""The rows of the benchmark's tables: what each compares, and in which group."""

import fnmatch
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from .._errors import unknown
from .._timed import Record
from . import _everyday, _front
from ._everyday import Scale, varied
from ._front import Size, front
from ._problem import Problem


@dataclass(frozen=True)
class Case:
    """One thing that is timed in each round."""

    problem: Problem
    precision: str = "double"
    ranks: int = 1
    solver: str = "Fizeau"
    twice: bool = False  # at once on two cores, and the slower run counts

    def __str__(self) -> str:
        ranks = f"{self.ranks} ranks" if self.ranks > 1 else "slower of two at once" if self.twice else ""
        words = self.solver, self.problem.title, self.precision, self.problem.variant, ranks
        return ", ".join(filter(None, words))

    @property
    def cell_bytes(self) -> int:
        """Of the field values alone."""
        return (2, 3, 6)[len(self.problem.shape) - 1] * (8 if self.precision == "double" else 4)


@dataclass(frozen=True)
class Row:
    """`value` takes one round's measurements of `cases`, and `form` prints it."""

    name: str
    title: str
    cases: tuple[Case, ...]
    value: Callable[..., float]
    target: float | None = None
    at_least: bool = True
    form: str = "{:.2f} ×"


Groups = dict[str, list[Row]]


def _faster(first: Record, second: Record) -> float:
    return float(first["rate"] / second["rate"])


def _extra_percent(first: Record, second: Record) -> float:
    return 100 * (_faster(first, second) - 1)


def _growth(key: str) -> Callable[[Record, Record], float]:
    """For exactly ten times the cells, which whole sides only come close to."""
    return lambda large, small: float(10 * (large[key] / large["cells"]) / (small[key] / small["cells"]))


def _ratio(key: str) -> Callable[[Record, Record], float]:
    return lambda first, second: float(first[key] / second[key])


def _everyday_rows(scale: Scale) -> list[Row]:
    def against_meep(name: str, title: str, case: Case, twin: Problem) -> Row:
        return Row(name, title, (case, Case(twin, solver="Meep")), _faster)

    problems = _everyday.everyday(scale)
    disc, sphere = problems["disc"], problems["sphere"]
    return [*(against_meep(name, one.title, Case(one), one) for name, one in problems.items()),
            against_meep("disc-order-4", f"{disc.title} at order 4",
                         Case(varied(disc, "order 4", {"solver": {"order": 4}})), disc),
            against_meep("sphere-single", f"{sphere.title} in single precision", Case(sphere, "single"),
                         sphere)]


def _front_rows(flat: Size, solid: Size) -> list[Row]:
    def against(name: str, size: Size, variant: str, precision: str, peer: str, target: float) -> Row:
        ours = Case(front(size, variant), precision)
        theirs = Case(front(size, "resting"), "double" if peer == "Meep" else "single", solver=peer)
        resting = ", at rest" if variant == "resting" else ""
        return Row(name, f"{ours.problem.title}, {precision}{resting}: speed against {peer}", (ours, theirs),
                   _faster, target)

    return [against("2d-double", flat, "moving", "double", "Meep", 4),
            against("2d-single", flat, "moving", "single", "Meep", 7),
            against("3d-double", solid, "moving", "double", "Meep", 2.5),
            against("3d-double-rest", solid, "resting", "double", "Meep", 3.5),
            against("3d-single-rest", solid, "resting", "single", "openEMS", 4),
            *(Row(f"motion-{size.dimensions}d", f"{front(size).title}: extra time for motion",
                  (Case(front(size, "resting")), Case(front(size))), _extra_percent, most, False, "{:.0f}%")
              for size, most in ((flat, 15), (solid, 35))),
            Row("grating", f"{front(flat).title}: time of a travelling grating against a still medium",
                (Case(front(flat, "uniform")), Case(front(flat, "grating"))), _faster, 1.5, False)]


def _ranks_rows(sizes: Sequence[Size], scale: Scale) -> list[Row]:
    def speed_up(name: str, problem: Problem, target: float) -> Row:
        return Row(f"ranks-{name}", f"{problem.title}: speed of two ranks against one",
                   (Case(problem, ranks=2), Case(problem)), _faster, target)

    fronts, everyday = {f"{size.dimensions}d": front(size) for size in sizes}, _everyday.everyday(scale)
    bodies = {body.name: body for body in (everyday["disc"], everyday["sphere"], _everyday.crossing(scale))}
    return [*(speed_up(name, problem, 1.7) for name, problem in bodies.items()),
            *(speed_up(name, problem, 1.8) for name, problem in fronts.items()),
            # Ranks wait for each other, so cores of unequal speed show in the rows above, but not in these.
            *(Row(f"ranks-{name}-slower", f"{one.title}: two ranks against the slower of two runs at once",
                  (Case(one, ranks=2), Case(one, twice=True)), _faster)
              for name, one in (bodies | fronts).items())]


def _memory_rows(flat: Size, solid: Size, scale: Scale) -> list[Row]:
    def peak(case: Case) -> Row:
        return Row(f"memory-{len(case.problem.shape)}d-{case.precision}",
                   f"{case.problem.title}, {case.precision}: peak memory", (case,),
                   lambda run: run["memory"] / 1e6, 1.5 * case.cell_bytes * case.problem.cells / 1e6 + 100,
                   False, "{:.0f} MB")

    sphere = _everyday.everyday(scale)["sphere"]
    return [peak(Case(front(flat))), peak(Case(front(flat), "single")), peak(Case(front(solid))),
            peak(Case(front(solid, "resting"), "single")),
            Row("memory-sphere", f"{sphere.title}: peak memory against the empty grid",
                (Case(sphere), Case(_everyday.empty_cube(scale))), _ratio("memory"), 2, False)]


def _monitor_rows(scale: Scale) -> list[Row]:
    def energy(name: str, when: str, **cadence: int) -> Row:
        watched = varied(disc, name, {"output.energy": {"type": "energy", **cadence}})
        return Row(name, f"{disc.title}: time with an energy monitor {when} against none",
                   (Case(disc), Case(watched)), _faster, 2, False)

    disc = _everyday.everyday(scale)["disc"]
    return [energy("energy", "at its default cadence"),
            energy("energy-every-step", "at every step", every_steps=1)]


def _growth_rows(sizes: Sequence[Size], scale: Scale) -> list[Row]:
    few, many = (Case(_everyday.metasurface(scale, count)) for count in (30, 300))
    return [Row("tenfold-materials", f"{many.problem.title}: time of a step against 30", (few, many), _faster,
                10, False),
            *(Row(f"tenfold-{size.dimensions}d-{word}",
                  f"{front(size).title}: {title} against a tenth of the cells",
                  (Case(front(size)), Case(front(size.tenth()))), _growth(key), 12, False)
              for size in sizes
              for word, key, title in (("time", "seconds", "time with set-up"),
                                       ("memory", "memory", "memory")))]


def groups(quick: bool = False) -> Groups:
    (flat, solid), scale = (_front.QUICK, _everyday.QUICK) if quick else (_front.FULL, _everyday.FULL)
    return {"everyday": _everyday_rows(scale),
            "front": _front_rows(flat, solid),
            "ranks": _ranks_rows((flat, solid), scale),
            "memory": _memory_rows(flat, solid, scale),
            "monitors": _monitor_rows(scale),
            "growth": _growth_rows((flat, solid), scale),
            "order": [Row("order", "Oblique example: time to 1% error, order 2 against order 4", (),
                          _faster, 3)]}


def select(table: Groups, patterns: Sequence[str]) -> Groups:
    """A pattern picks the rows whose names it matches, or is the name of a group. None pick everything."""
    names = [row.name for rows in table.values() for row in rows]
    for pattern in patterns:
        if pattern not in table and not fnmatch.filter(names, pattern):
            raise unknown("row", pattern, {*names, *table})
    chosen = {group: [row for row in rows if group in patterns
                      or any(fnmatch.fnmatch(row.name, pattern) for pattern in patterns or ["*"])]
              for group, rows in table.items()}
    return {group: rows for group, rows in chosen.items() if rows}


def cases_in_turn(rows: Sequence[Row]) -> list[Case]:
    """A shared machine changes speed within seconds, so the closest comparisons are timed back to back."""
    cases = list(dict.fromkeys(case for row in rows for case in row.cases))
    titles = [case.problem.title for case in cases]
    return sorted(cases, key=lambda case: (titles.index(case.problem.title), case.solver == "Fizeau",
                                           case.precision, case.problem.variant != "resting",
                                           case.problem.variant not in ("", "moving"), case.twice,
                                           case.ranks))
