"""Decks as dictionaries of sections, so that a test describes a problem once for solver and reference."""
import fizeau
import numpy as np
import pytest


def _text(value):
    return ", ".join(map(str, value)) if isinstance(value, (tuple, list)) else str(value)


def merged(*decks):
    """Later decks add to the sections of earlier ones, and replace their keys."""
    sections = {}
    for deck in decks:
        for name, keys in deck.items():
            sections[name] = sections.get(name, {}) | keys
    return sections


def deck_text(*decks):
    return "".join(f"[{name}]\n" + "".join(f"{key} = {_text(value)}\n" for key, value in keys.items())
                   for name, keys in merged(*decks).items())


def solve(simulate, *decks):
    return fizeau.open(simulate(deck_text(*decks)).folder)


def grid(**keys):
    return {"grid": keys}


def last_frame(end, *components):
    return {"time": {"end": end}, "output.frames": {"type": "fields", "components": components}}


def frames(end, count, *components):
    return merged(last_frame(end, *components), {"output.frames": {"times": f"linspace(0, {end}, {count})"}})


def periodic(axes):
    return {"boundary": dict.fromkeys(axes, "periodic")}


def material(name, medium):
    return {f"material.{name}": {"epsilon": medium.epsilon, "mu": medium.mu, "velocity": medium.velocity}}


def background(medium):
    return material("background", medium) | grid(background="background")


def body(name, medium, **keys):
    """An object of its own material."""
    if medium.perfect_conductor:
        return {f"object.{name}": {"material": "pec", **keys}}
    return material(name, medium) | {f"object.{name}": {"material": name, **keys}}


def packet_source(packet, name="pulse"):
    keys = {key: value for key, value in vars(packet).items() if value is not None}
    return {f"source.{name}": keys | {"type": "packet", "phase": np.degrees(packet.phase)}}


def of_time(expression):
    """A deck expression of t that is also valid Python, as a function."""
    return lambda t: eval(expression, {"t": t, **{name: getattr(np, name) for name in
                                                  ("sin", "cos", "sqrt", "tanh", "exp", "log", "pi")}})


def noise(*components):
    """Initial fields of order 1 that are as good as random from cell to cell."""
    return {"initial": {name: f"sin({9871.3 + 977 * i}*(x + 2.3*y + 3.7*z + 20)^2)"
                        for i, name in enumerate(components)}}


def slow_except(cases, *quick):
    """Parameters of which only the `quick` ones run by default."""
    return [pytest.param(case, marks=() if case in quick else pytest.mark.slow, id=_text(case))
            for case in cases]


FOURTH_ORDER = {"solver": {"order": 4}, "grid": {"courant": 0.25}}
