"""Exact solutions of Maxwell's equations, to compare runs with. They share no code with the solver.

Units are the deck's: c = eps0 = mu0 = 1, and a frequency is 1 / vacuum wavelength unless it is called
`omega`. Angles are in radians. Complex amplitudes go with exp(i k.r - i omega t).
"""
from .films import Pole, film_response, permittivity
from .floquet import Grating, time_crystal_omega, time_switch
from .flying import PacketAtBody
from .interface import scatter
from .layers import Layers
from .media import MIRROR, VACUUM, Medium
from .mie import cylinder_pattern, ring_resonance, sphere_pattern
from .packet import Packet, PacketAtPlane
from .plasma import plasma_front, plasma_front_pulse

__all__ = [
    "MIRROR", "VACUUM", "Grating", "Layers", "Medium", "Packet", "PacketAtBody", "PacketAtPlane", "Pole",
    "cylinder_pattern", "film_response", "permittivity", "plasma_front", "plasma_front_pulse",
    "ring_resonance", "scatter", "sphere_pattern", "time_crystal_omega", "time_switch",
]
