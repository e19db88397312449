"""python3 -m fizeau COMMAND: finds the command's module, and turns errors into messages."""

import argparse
import importlib
import sys
import warnings
from collections.abc import Sequence

from ._errors import FizeauError, unknown

# Each module has add_arguments(parser) and run(args), and is imported only when its command is called.
COMMANDS = {
    "examples": ("_commands.examples", "list the decks that ship with Fizeau, or copy one"),
    "setup": ("_commands.setup", "draw a deck before it is run: objects, paths, sources, monitors, walls"),
    "snapshot": ("_commands.snapshot", "draw the field at some times, with the interfaces"),
    "animate": ("_commands.animate", "make a film of the frames, with the interfaces"),
    "spacetime": ("_commands.spacetime", "draw the field along a line against time"),
    "spectrum": ("_commands.spectrum", "draw the spectra of flux monitors or probes"),
    "sidebands": ("_commands.sidebands", "tabulate the lines at carrier + n * modulation in a probe"),
    "omega-k": ("_commands.omega_k", "draw the band diagram of a space-time record"),
    "resonances": ("_commands.resonances", "tabulate the frequencies and Q of the modes in a probe"),
    "farfield": ("_commands.farfield", "draw a radiation pattern"),
    "energy": ("_commands.energy", "draw the energy, the work done on the field and the outflow"),
    "converge": ("_commands.converge", "rerun a deck at several resolutions: order and error estimate"),
    "demo": ("_paper.demo", "run a pulse onto a moving interface, and draw it beside the exact answer"),
    "paper": ("_paper", "reproduce the paper's seven results beside their exact solutions"),
    "scaling": ("scaling", "run and draw a scaling study"),
    "benchmark": ("benchmark", "compare the speed of Fizeau, Meep and openEMS"),
}


def _usage() -> str:
    lines = [f"  {name:<12}{summary}" for name, (_, summary) in COMMANDS.items()]
    return "\n".join(["usage: python3 -m fizeau COMMAND [--help] ...", "", *lines])


def _dispatch(command: str, words: Sequence[str]) -> int:
    if command not in COMMANDS:
        raise unknown("command", command, COMMANDS)
    home, summary = COMMANDS[command]
    module = importlib.import_module(f"{__package__}.{home}")
    parser = argparse.ArgumentParser(prog=f"python3 -m fizeau {command}", description=summary)
    module.add_arguments(parser)
    overrides = {}
    if parser.get_default("overrides") is not None:
        # The solver's own spelling, --section.key=value, which argparse cannot declare.
        pairs = {word: word[2:].partition("=") for word in words if word.startswith("--")}
        taken = {word: (key, value) for word, (key, equals, value) in pairs.items() if equals and "." in key}
        overrides = {"overrides": dict(taken.values())}
        words = [word for word in words if word not in taken]
    return module.run(parser.parse_args(words, argparse.Namespace(**overrides))) or 0


def main(words: Sequence[str]) -> int:
    if not words or words[0] in ("-h", "--help"):
        print(_usage(), file=sys.stdout if words else sys.stderr)
        return 0 if words else 2
    try:
        with warnings.catch_warnings():
            warnings.showwarning = lambda message, *_, **__: print(message, file=sys.stderr)
            return _dispatch(words[0], words[1:])
    except FizeauError as error:
        print(error, file=sys.stderr)
        return error.status
    except ModuleNotFoundError as error:
        print(f"The Python module {error.name} is missing from {sys.executable}. On Debian, ./bootstrap "
              "installs it for /usr/bin/python3; elsewhere, pip install ./postprocess.", file=sys.stderr)
    except OSError as error:
        print(error, file=sys.stderr)
    except MemoryError:
        print("The record does not fit in memory: record less, with a region or a stride.", file=sys.stderr)
    except KeyboardInterrupt:
        return 130
    return 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
