"""The results of Bahrami, Deck-Léger, Li and Caloz, "Generalized FDTD Scheme for Moving Electromagnetic
Structures with Arbitrary Space-Time Configurations", each beside its exact solution."""

import argparse
from pathlib import Path

from .._commands.tables import write_csv
from .._errors import unknown
from . import failure, matching, normal_incidence, oblique, parabola, stability
from .bench import Bench, Finding

RESULTS = {
    "failure": failure.reproduce,
    "matching": matching.reproduce,
    "stability": stability.reproduce,
    "oblique": oblique.reproduce,
    "wedge": normal_incidence.reproduce_wedge,
    "accelerated": normal_incidence.reproduce_accelerated,
    "parabola": parabola.reproduce,
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("results", nargs="*", metavar="RESULT",
                        help=f"some of {', '.join(RESULTS)} (default: all)")
    parser.add_argument("-o", "--output", type=Path, default=Path("out/paper"), metavar="DIR",
                        help="the folder for runs, pictures and the table (default: out/paper)")
    parser.add_argument("-n", "--ranks", type=int, default=1, help="MPI ranks for the 2D runs (default: 1)")


def _cell(finding: Finding) -> str:
    if finding.exact is None:
        return "< 0.001%" if finding.value < 1e-5 else f"{float(f'{100 * finding.value:.2g}'):g}%"
    return f"{finding.value:.5g} ({100 * (finding.value / finding.exact - 1):+.2f}%)"


def markdown(findings: list[Finding]) -> str:
    """A row for each quantity and a column for each scheme."""
    schemes = sorted({finding.scheme for finding in findings})
    rows = [["", "exact", *schemes]]
    for quantity in dict.fromkeys(finding.quantity for finding in findings):
        row = {finding.scheme: finding for finding in findings if finding.quantity == quantity}
        exact = next(iter(row.values())).exact
        rows.append([quantity, "" if exact is None else f"{exact:.5g}",
                     *(_cell(row[scheme]) if scheme in row else "" for scheme in schemes)])
    widths = [max(map(len, column)) for column in zip(*rows)]
    rows.insert(1, ["-" * width for width in widths])
    return "".join("| " + " | ".join(map(str.ljust, row, widths)) + " |\n" for row in rows)


def run(args: argparse.Namespace) -> None:
    for name in args.results:
        if name not in RESULTS:
            raise unknown("result", name, RESULTS)
    bench = Bench(args.output, args.ranks)
    found = {}
    for name in args.results or RESULTS:
        found[name] = RESULTS[name](bench)
        print(f"\n{markdown(found[name])}", flush=True)
    rows = [(name, f.quantity, f.scheme, f.value, f.exact) for name, findings in found.items()
            for f in findings]
    write_csv(args.output / "errors.csv",
              dict(zip(("result", "quantity", "scheme", "value", "exact"), zip(*rows))))
    print(args.output / "errors.csv")
