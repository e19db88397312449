"""Stands between Catalyst and its scripts, so that no script ends the run or leaves ranks waiting.

Left alone, Catalyst prints a traceback on each rank at each step, reports only a first failure, obeys
sys.exit(), and lets the other ranks go on into a collective picture without the one that failed.
"""

import ctypes
import functools
import os
import sys
import traceback
from typing import Any, Callable

from paraview import simple
from paraview.catalyst import get_script_filename, v2_internals

failed_anywhere = ctypes.PyDLL(None).fizeau_script_failed
failed_anywhere.argtypes = [ctypes.c_char_p]
failed_anywhere.restype = ctypes.c_bool


class Dropped(Exception):
    """Makes Catalyst leave a script whose failure the program reports."""


def describe(error: BaseException) -> str:
    script = get_script_filename()
    frames = [frame for frame in traceback.extract_tb(error.__traceback__)
              if frame.filename.startswith(script)]
    place = f"{os.path.basename(frames[-1].filename)}:{frames[-1].lineno}: " if frames else ""
    return f"{place}{type(error).__name__}: {error}"


def guarded(callback: Callable[..., Any]) -> Callable[..., Any]:
    @functools.wraps(callback)
    def call(*arguments: Any) -> Any:
        result, failure = None, ""
        try:
            result = callback(*arguments)
        except BaseException as error:
            failure = describe(error)
        if failed_anywhere(failure.encode(errors="replace")):
            raise Dropped
        return result
    return call


def print_unless_dropped(kind: type[BaseException], *details: Any) -> None:
    if kind is not Dropped:
        sys.__excepthook__(kind, *details)


def import_quietly(module: str, plain_import: Callable[[str], Any] = v2_internals.import_and_validate) -> Any:
    """Catalyst hands a new source its first step twice, and then warns that time did not advance."""
    script = plain_import(module)
    for source in simple.GetSources().values():
        if source.GetClientSideObject().IsA("vtkPVTrivialProducer"):
            source.GetClientSideObject().AddObserver("WarningEvent", lambda *_: None)
    return script


sys.excepthook = print_unless_dropped
v2_internals.import_and_validate = import_quietly
for name in ("import_and_validate", "do_catalyst_initialize", "do_request_data_description",
             "do_catalyst_execute", "do_catalyst_finalize"):
    setattr(v2_internals, name, guarded(getattr(v2_internals, name)))
