"""The rows of the benchmark's table: what each compares, and its target."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

from .._timed import Record
from ._problems import Size


@dataclass(frozen=True)
class Case:
    """One thing that is timed in each round."""

    size: Size
    structure: str = "moving"
    precision: str = "double"
    ranks: int = 1
    solver: str = "Fizeau"
    twice: bool = False  # at once on two cores, and the slower run counts

    def __str__(self) -> str:
        ranks = f", {self.ranks} ranks" if self.ranks > 1 else ", slower of two at once" if self.twice else ""
        return f"{self.solver}, {self.size}, {self.precision}, {self.structure}{ranks}"

    @property
    def cell_bytes(self) -> int:
        """Of the field values alone."""
        return (3 if self.size.dimensions == 2 else 6) * (8 if self.precision == "double" else 4)


@dataclass(frozen=True)
class Row:
    """`value` takes one round's measurements of `cases`. `form` prints it and the target."""

    name: str
    title: str
    cases: tuple[Case, ...]
    value: Callable[..., float]
    target: float | None
    at_least: bool = True
    form: str = "{:.2f} ×"


def _faster(first: Record, second: Record) -> float:
    return float(first["rate"] / second["rate"])


def _extra_percent(first: Record, second: Record) -> float:
    return 100 * (_faster(first, second) - 1)


def _growth(key: str) -> Callable[[Record, Record], float]:
    """For exactly ten times the cells, which whole sides only come close to."""
    return lambda large, small: float(10 * (large[key] / large["cells"]) / (small[key] / small["cells"]))


def _speed_rows(flat: Case, solid: Case) -> list[Row]:
    def against(name: str, case: Case, peer: str, target: float) -> Row:
        theirs = Case(case.size, "resting", "double" if peer == "Meep" else "single", solver=peer)
        resting = ", at rest" if case.structure == "resting" else ""
        return Row(name, f"{case.size}, {case.precision}{resting}: speed against {peer}", (case, theirs),
                   _faster, target)

    resting = replace(solid, structure="resting")
    return [against("2d-double", flat, "Meep", 4),
            against("2d-single", replace(flat, precision="single"), "Meep", 7),
            against("3d-double", solid, "Meep", 2.5),
            against("3d-double-rest", resting, "Meep", 3.5),
            against("3d-single-rest", replace(resting, precision="single"), "openEMS", 4)]


def _memory_row(case: Case) -> Row:
    return Row(f"memory-{case.size.dimensions}d-{case.precision}",
               f"{case.size}, {case.precision}: peak memory", (case,), lambda run: run["memory"] / 1e6,
               1.5 * case.cell_bytes * case.size.cells / 1e6 + 100, False, "{:.0f} MB")


def rows(sizes: Mapping[int, Size]) -> list[Row]:
    flat, solid = Case(sizes[2]), Case(sizes[3])
    both = (("2d", flat), ("3d", solid))
    table = _speed_rows(flat, solid)
    table += [Row(f"motion-{name}", f"{case.size}: extra time for motion",
                  (replace(case, structure="resting"), case), _extra_percent, most, False, "{:.0f}%")
              for (name, case), most in zip(both, (15, 35))]
    table.append(Row("grating", f"{flat.size}: time of a travelling grating against a still medium",
                     (replace(flat, structure="uniform"), replace(flat, structure="grating")),
                     _faster, 1.5, False))
    table += [Row(f"ranks-{name}", f"{case.size}: speed of two ranks against one",
                  (replace(case, ranks=2), case), _faster, 1.8) for name, case in both]
    # Ranks wait for each other, so cores of unequal speed show in the rows above, but not in these.
    table += [Row(f"ranks-{name}-slower", f"{case.size}: two ranks against the slower of two runs at once",
                  (replace(case, ranks=2), replace(case, twice=True)), _faster, None) for name, case in both]
    table.append(Row("order", "Oblique example: time to 1% error, order 2 against order 4", (), _faster, 3))
    table += [_memory_row(case) for case in (flat, replace(flat, precision="single"), solid,
                                             replace(solid, structure="resting", precision="single"))]
    table += [Row(f"tenfold-{name}-{word}", f"{case.size}: {title} against a tenth of the cells",
                  (case, replace(case, size=case.size.tenth())), _growth(key), 12, False)
              for name, case in both
              for word, key, title in (("time", "seconds", "time with set-up"),
                                       ("memory", "memory", "memory"))]
    return table
