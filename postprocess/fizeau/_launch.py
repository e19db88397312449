"""Running a deck from a script."""

import warnings

from ._program import Overrides, PathLike, arguments, call, launcher
from ._run import Run


def run(deck: PathLike, output: PathLike, overrides: Overrides | None = None, *, ranks: int = 1,
        overwrite: bool = False, progress: bool = False) -> Run:
    """Runs a deck into the folder `output`, and opens that.

    `overrides` maps "section.key" to a number, a list or text. An earlier run in the folder is refused
    unless `overwrite` is set. The solver's warnings become Python's, and its errors a FizeauError.
    """
    flags = [f"--output={output}", *(["--overwrite"] if overwrite else [])]
    done = call([*launcher(ranks), *arguments(deck, overrides), *flags], show=progress)
    if done.stderr.strip():
        warnings.warn(done.stderr.strip(), stacklevel=2)
    return Run(output)
