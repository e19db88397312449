"""The pulse that the tests of sources send, and how they record it."""
import numpy as np

PULSE = "frequency = 1\nduration = 1\n"


def pulse(t, duration=1.0):
    return np.exp(-((t - 4 * duration) / duration) ** 2) * np.cos(2 * np.pi * (t - 4 * duration))


def probe(name, position):
    return f"[output.{name}]\ntype = probe\nposition = {position}\n"


def transform(record, frequencies):
    t = record.t.values
    return np.exp(2j * np.pi * np.outer(frequencies, t)) @ record.values * (t[1] - t[0])
