"""Finding and calling the solver."""

import os
import shlex
import shutil
import subprocess
from collections.abc import Mapping, Sequence
from pathlib import Path

from ._errors import FizeauError, unknown

PathLike = str | os.PathLike[str]
Overrides = Mapping[str, object]

_PACKAGE = Path(__file__).resolve().parent
_CHECKOUT = _PACKAGE.parent.parent

# Open MPI refuses root, as in a container, and more ranks than cores, and its ranks spin while they wait,
# which stalls them on a busy machine. The user's own settings win.
_MPI_DEFAULTS = {
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    "OMPI_MCA_rmaps_base_oversubscribe": "1",
    "OMPI_MCA_mpi_yield_when_idle": "1",
}


def binary() -> Path:
    """The solver: the one that FIZEAU names, else the checkout's build, else the one on PATH."""
    named = os.environ.get("FIZEAU")
    if named:
        found = shutil.which(named)
        if not found:
            raise FizeauError(f"FIZEAU is set to '{named}', which is not a program.")
    else:
        found = shutil.which(f"{_CHECKOUT}/build/bin/fizeau") or shutil.which("fizeau")
        if not found:
            raise FizeauError("The solver was not found. Build it with ./bootstrap build, "
                              "put fizeau on PATH, or set FIZEAU to its path.")
    return Path(found).resolve()


def launcher(ranks: int) -> list[str]:
    """The words that go before the solver to start it on a number of ranks."""
    if ranks < 1:
        raise FizeauError(f"The number of ranks must be at least 1, not {ranks}.")
    template = os.environ.get("FIZEAU_LAUNCHER", "mpirun -n {ranks}" if ranks > 1 else "")
    return [word.replace("{ranks}", str(ranks)) for word in shlex.split(template)]


def examples() -> dict[str, Path]:
    """The decks that ship with Fizeau, by name."""
    in_checkout = (_CHECKOUT / "postprocess/pyproject.toml").is_file()
    folder = _CHECKOUT / "input" if in_checkout else binary().parent.parent / "share/fizeau/input"
    return {path.relative_to(folder).with_suffix("").as_posix(): path
            for path in sorted(folder.rglob("*.ini"))}


def example(name: str) -> Path:
    """The path of a deck that ships with Fizeau, such as "paper/oblique"."""
    decks = examples()
    if name.removesuffix(".ini") not in decks:
        raise unknown("example", name, decks)
    return decks[name.removesuffix(".ini")]


def _spell(value: object) -> str:
    """A Python value as a deck writes it: lists with commas, and lists within them in brackets."""
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, (list, tuple, range)):
        return ", ".join(f"({_spell(v)})" if isinstance(v, (list, tuple)) else _spell(v) for v in value)
    return str(value)


def arguments(deck: PathLike, overrides: Overrides | None) -> list[str]:
    """The solver's command line for a deck."""
    path = os.fspath(deck)
    settings = (f"--{key}={_spell(value)}" for key, value in (overrides or {}).items())
    return [str(binary()), os.path.abspath(path) if path.startswith("-") else path, *settings]


def call(command: Sequence[str], show: bool = False) -> subprocess.CompletedProcess[str]:
    """Runs a command to its end and raises its own message if it fails. `show` lets its progress through."""
    try:
        done = subprocess.run(command, env=_MPI_DEFAULTS | dict(os.environ), stdin=subprocess.DEVNULL,
                              stdout=None if show else subprocess.PIPE, stderr=subprocess.PIPE,
                              text=True, errors="replace")
    except OSError as error:
        raise FizeauError(f"Cannot start {command[0]}: {error.strerror}.") from None
    if done.returncode != 0:
        message = done.stderr.strip() or f"{shlex.join(command)} ended with status {done.returncode}."
        raise FizeauError(message, done.returncode if done.returncode > 0 else 1)
    return done
