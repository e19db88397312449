"""Materials that carry currents: conductors, poles, gold, and the ionisation front."""
import fizeau
import numpy as np
import pytest
from fizeau import exact
from fizeau.exact import Packet, Pole
from measures import CLEARANCE, assert_below, assert_converges, error_in_1d, relative_error, sizes
from setups import frames, grid, last_frame, merged, noise, packet_source, solve

W = 2 * np.pi
# The deck's keys, and the same as arguments of exact.permittivity.
MATERIALS = {
    "conductor": ({"epsilon": 2, "conductivity": 6}, (2, [], 6)),
    "drude": ({"drude": (1.2, 0.2)}, (1, [Pole(1, 0.2 * W, 0, (1.2 * W)**2)])),
    "lorentz": ({"epsilon": 1.5, "lorentz": (0.8, 1.1, 0.3)},
                (1.5, [Pole(1, 0.3 * W, (1.1 * W)**2, 0.8 * (1.1 * W)**2)])),
    "debye": ({"epsilon": 2, "debye": (3, 0.15)}, (2, [Pole(0, 0.15, 1, 3)])),
}
PULSE = Packet(center=(0, 0, -3), length=0.4)
FREQUENCIES = np.linspace(0.6, 1.4, 17)


def film_coefficients(simulate, deck, pulse, thickness, frequencies, end):
    """r and t of a film from z = 0.013 on, from probes at z = -1.5 and 1 and the known incident pulse."""
    probes = {f"output.{name}": {"type": "probe", "position": z, "components": "Ex"}
              for name, z in (("front", -1.5), ("back", 1))}
    run = solve(simulate, grid(z=(-5, 1.5)), deck, probes, packet_source(pulse), {"time": {"end": end}})
    front, back = run["front"].Ex, run["back"].Ex
    incident = front.copy(data=pulse.profile(-1.5 - front.t.values))
    incoming = fizeau.spectrum(incident, frequencies).values
    reflected = fizeau.spectrum(front.where(front.t > 3, 0), frequencies).values
    transmitted = fizeau.spectrum(back, frequencies).values
    return (reflected / incoming * np.exp(-1j * W * frequencies * 3.026),
            transmitted / incoming * np.exp(-1j * W * frequencies * (2.5 - thickness)))


@pytest.mark.parametrize("name", MATERIALS)
def test_a_film(simulate, name):
    keys, model = MATERIALS[name]
    film = exact.film_response(FREQUENCIES, [1, exact.permittivity(FREQUENCIES, *model), 1], [0.3])
    deck = {"material.film": keys,
            "object.film": {"material": "film", "shape": "slab", "surface": 0.013, "thickness": 0.3}}
    errors = []
    for resolution in 50, 100:
        r, t = film_coefficients(simulate, merged(deck, grid(resolution=resolution)), PULSE, 0.3, FREQUENCIES,
                                 25)
        errors.append({"r": relative_error(r, film.r), "t": relative_error(t, film.t)})
    assert_converges(errors, {"r": 0.01, "t": 0.01})


@pytest.mark.parametrize("name", MATERIALS)
def test_a_half_space_that_runs_into_the_absorbing_layer(simulate, name):
    """The layer starts 0.3 behind the surface, within the depth that the wave reaches."""
    keys, model = MATERIALS[name]
    deck = {"material.wall": keys, "object.wall": {"material": "wall", "shape": "halfspace", "surface": 1.1},
            "grid": {"resolution": 100}}
    r, _ = film_coefficients(simulate, deck, PULSE, 0, FREQUENCIES, 30)
    fresnel = exact.film_response(FREQUENCIES, [1, 1, exact.permittivity(FREQUENCIES, *model)], [1.087]).r
    assert_below("error of |r|", relative_error(abs(r), abs(fresnel)), 0.01)


@pytest.mark.parametrize("polarization, names", [("s", ("Ex", "Hy", "Hz")), ("p", ("Hx", "Ey", "Ez"))])
@pytest.mark.parametrize("keys", [{"drude": (1.2, 0)}, {"lorentz": (2, 1, 0.01), "debye": (3, 0.2)},
                                  {"drude": (300, 1), "conductivity": 1000}],
                         ids=["drude", "two poles", "stiff"])
def test_noise_dies_where_a_surface_crosses_the_absorbing_layers(simulate, keys, polarization, names):
    run = solve(simulate, grid(y=(-2, 2), z=(-2, 2), resolution=10, courant=0.7, polarization=polarization),
                noise(names[0]), frames(700, 11, *names), {
                    "material.wall": keys,
                    "object.wall": {"material": "wall", "shape": "halfspace", "surface": 0.13}})
    size = sizes(run, *names)
    assert_below("largest size over the first", size[1:].max() / size[0], 1)
    assert_below("late size over early", size[-1] / size[1:6].max(), 1.5)


def test_a_gold_film(simulate):
    """30 nm of the gold of Rakic et al. (1998), from 500 to 1000 nm. Lengths are in micrometres."""
    per_ev = W / 1.239841984
    terms = [(0.760, 0.053, 0), (0.024, 0.241, 0.415), (0.010, 0.345, 0.830), (0.071, 0.870, 2.969),
             (0.601, 2.494, 4.304), (4.384, 2.214, 13.32)]
    poles = [Pole(1, damping * per_ev, (resonance * per_ev)**2, share * (9.03 * per_ev)**2)
             for share, damping, resonance in terms]
    assert np.sqrt(exact.permittivity(1 / 0.63363, 1, poles)) == pytest.approx(0.31127 + 3.1534j, abs=2e-4)
    frequencies = 1 / np.linspace(0.5, 1, 51)
    film = exact.film_response(frequencies, [1, exact.permittivity(frequencies, 1, poles), 1], [0.03])
    deck = {"units": {"length": "1 um"}, "grid": {"resolution": 400},
            "object.film": {"material": "gold", "shape": "slab", "surface": "13 nm", "thickness": "30 nm"}}
    r, t = film_coefficients(simulate, deck, Packet((0, 0, -3), frequency=1.5, length=0.4), 0.03, frequencies,
                             30)
    assert_below("largest relative error of R", abs(abs(r)**2 / film.reflectance - 1).max(), 0.01)
    assert_below("largest relative error of T", abs(abs(t)**2 / film.transmittance - 1).max(), 0.01)


@pytest.mark.parametrize("speed, cutoff, end", [(-0.4, 0.9, 6), (-2, 0.8, 5)])
def test_an_ionisation_front(simulate, speed, cutoff, end):
    """The whole field is compared, so frequencies and amplitudes both count. H holds the static wave."""
    pulse = Packet(center=(0, 0, -3.5), length=1)
    deck = merged(grid(z=(-12, 6)), packet_source(pulse), last_frame(end, "Ex", "Hy"), {
        "material.plasma": {"drude": (cutoff, 0)},
        "object.front": {"material": "plasma", "shape": "halfspace", "surface": f"{speed}*t"}})
    errors = []
    for resolution in 100, 200:
        found = {}
        for name, field in solve(simulate, deck, grid(resolution=resolution)).frame("frames").items():
            z, t = field.z.values, float(field.t)
            reference = exact.plasma_front_pulse(pulse.profile, cutoff, speed, z, t, name)
            found[f"{name} in the plasma"] = error_in_1d(field, reference, z > speed * t + CLEARANCE)
            if speed > -1:
                found[f"{name} reflected"] = error_in_1d(field, reference, z < speed * t - CLEARANCE)
        errors.append(found)
    assert_converges(errors, dict.fromkeys(found, 0.02))
