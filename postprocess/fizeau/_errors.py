"""The one exception that the package raises on purpose."""

import difflib
from collections.abc import Iterable


class FizeauError(Exception):
    """A message for the user. `status` is the exit status: 2 for refused input, or the solver's own."""

    def __init__(self, message: str, status: int = 2) -> None:
        super().__init__(message)
        self.status = status


def unknown(what: str, name: str, known: Iterable[str]) -> FizeauError:
    """The error for a name that is not among the known ones."""
    names = sorted(known)
    nearest = difflib.get_close_matches(name, names, n=1)
    hint = f" Did you mean '{nearest[0]}'?" if nearest else ""
    return FizeauError(f"There is no {what} '{name}'.{hint} There are: {', '.join(names) or 'none'}.")
