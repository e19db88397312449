"""The exact solutions themselves, against published values, conservation laws and each other."""
import numpy as np
import pytest
from fizeau import exact
from fizeau.exact import MIRROR, VACUUM, Medium
from pytest import approx

GLASS, DENSE = Medium(3), Medium(4)


def pulse(z):
    return np.exp(-(z + 4)**2) * np.cos(2 * np.pi * (z + 4))


@pytest.mark.parametrize("second, speed, reflected, transmitted", [
    (DENSE, 0.2, -2 / 9, 8 / 9),
    (Medium(4, velocity=(0, 0, 0.2)), 0.2, -2 / 9, 7 / 9),
    (MIRROR, 0.2, -0.8 / 1.2, 0),
    (DENSE, -1e5, -0.125, 0.375),
])
def test_normal_incidence(second, speed, reflected, transmitted):
    waves = exact.scatter(VACUUM, second, speed)
    assert waves.reflected.amplitude == approx(reflected, rel=1e-4)
    assert waves.transmitted.amplitude == approx(transmitted, rel=1e-4)


def test_the_papers_oblique_example():
    waves = exact.scatter(VACUUM, GLASS, -0.3, np.radians(20))
    r, t = waves.reflected, waves.transmitted
    assert np.degrees([r.angle, t.angle]) == approx([10.847, 13.409], abs=1e-3)
    assert [r.frequency, t.frequency] == approx([1.81738, 0.85151], abs=1e-5)
    assert [r.amplitude, t.amplitude] == approx([-0.50777, 0.61360], abs=1e-5)


def test_brewster_angle_and_total_reflection():
    assert abs(exact.scatter(VACUUM, GLASS, 0, np.radians(60), "p").reflected.amplitude) < 1e-12
    waves = exact.scatter(GLASS, VACUUM, 0, np.radians(60))
    assert abs(waves.reflected.amplitude) == approx(1)
    assert waves.transmitted.kz == approx(1j * np.sqrt(1.25))


@pytest.mark.parametrize("polarization", "sp")
def test_matter_sliding_along_its_surface_is_fresnel_in_its_own_frame(polarization):
    u, angle = 0.4, 0.5
    own_angle = np.arcsin((np.sin(angle) - u) / (1 - u * np.sin(angle)))
    sliding = exact.scatter(VACUUM, Medium(3, 1.2, (0, u, 0)), 0, angle, polarization)
    film = exact.film_response(1, [1, 3], [], own_angle, polarization, [1, 1.2])
    assert sliding.reflected.amplitude == approx(complex(film.r))


def test_speeds_without_one_answer_are_refused():
    with pytest.raises(ValueError, match="between"):
        exact.scatter(VACUUM, DENSE, -0.7)
    with pytest.raises(ValueError, match="never reaches"):
        exact.scatter(VACUUM, DENSE, 1.2)
    with pytest.raises(ValueError, match="cross"):
        exact.Layers([VACUUM, GLASS, DENSE], [lambda t: 0.2 * t, lambda t: 1 - 0.3 * t], pulse, 3)


@pytest.mark.parametrize("second, speed", [(Medium(3, 1.5), -0.25), (Medium(4, 1, (0, 0, -0.1)), 0.2),
                                           (MIRROR, -0.3), (Medium(2), -1.5)])
def test_rays_agree_with_plane_waves(second, speed):
    z = np.linspace(-14, 8, 999)
    packet = exact.Packet((0, 0, -4))
    plane = exact.PacketAtPlane(packet, second, speed, offset=0.3, dimensions=1, period=120)
    rays = exact.Layers([VACUUM, second], [lambda t: 0.3 + speed * t], packet.profile, 5)
    for component in "Ex", "Hy", "Dx", "By":
        assert rays.field(z, 5, component) == approx(plane.field(component, 5, z), abs=1e-4)


def test_rays_in_a_slab_agree_with_the_transfer_matrix():
    t, frequency = np.linspace(0, 40, 4001), np.array([0.8, 1.0, 1.1])
    slab = exact.Layers([VACUUM, DENSE, VACUUM], [lambda t: 0, lambda t: 0.35], pulse, 40)
    phases = np.exp(2j * np.pi * np.outer(frequency, t))
    ratio = (phases @ slab.field(0.35 + 1e-9, t)) / (phases @ pulse(-t))
    assert ratio == approx(exact.film_response(frequency, [1, 4, 1], [0.35]).t, abs=1e-4)


@pytest.mark.parametrize("speed, reflected", [(-0.7, -1), (0.7, -(0.3 / 1.7)**2)])
def test_fronts_between_the_speeds_of_light(speed, reflected):
    meets = 4 / (1 - speed)
    front = exact.Layers([VACUUM, DENSE], [lambda t: speed * t], pulse, meets + 10)
    assert front.field(speed * meets - 10, meets + 10) == approx(reflected, rel=1e-3)
    if speed < 0:
        assert front.field(speed * meets + np.array([5, -5]), meets + 10) == approx([0.5, -0.5], rel=1e-3)


def test_a_packet_in_3d_meets_the_jump_conditions():
    normal, speed = np.array([1, 2, 6]) / np.sqrt(41), -0.2
    second = Medium(3, 1.3, (0.1, 0.2, -0.15))
    packet = exact.Packet((0, 0, -3), polarization=(0.6, 0.8, 0), width=1.5)
    plane = exact.PacketAtPlane(packet, second, speed, tuple(normal), dimensions=3, period=8, tolerance=1e-3)
    sides = []
    for gap in -1e-9, 1e-9:
        x, y, z = normal * (speed * 2.5 + gap)
        e, h, d, b = (np.array([plane.field(f + a, 2.5, z, y, x).item() for a in "xyz"]) for f in "EHDB")
        sides.append([*(np.cross(normal, e) - speed * b), *(np.cross(normal, h) + speed * d)])
    assert np.abs(sides[0]).max() > 0.3
    assert sides[0] == approx(sides[1], abs=1e-4)


def test_media_that_change_in_time():
    assert exact.time_switch(VACUUM, DENSE) == approx((0.375, -0.125, 0.5))
    omega = exact.time_crystal_omega(0.5, 2 * np.pi, lambda t: 1 + 0.2 * np.cos(t))
    assert omega == approx(0.5 + 0.0250953j, abs=1e-7)


def test_travelling_gratings():
    def profile(s):
        return 1 + 0.2 * np.cos(s)

    grating = exact.Grating(2 * np.pi, 0.3, profile)
    assert [grating.omegas(k)[:2].real.max() for k in (0.2, -0.2)] == approx([0.1997745, 0.1993567], abs=1e-7)
    matched = exact.Grating(2 * np.pi, 0.3, profile, profile)
    assert matched.mean_speeds() == approx((0.9914859, -1.0046393), abs=1e-7)
    assert sorted(matched.omegas(0.01)[:2].real / 0.01) == approx([-1.0046393, 0.9914859], abs=1e-7)


def test_fizeau_drag():
    water = Medium(2.25, velocity=(0, 0, 0.3))
    assert [water.wave_speed(1), water.wave_speed(-1)] == approx([0.805556, -0.458333], abs=1e-6)


@pytest.mark.parametrize("speed", [-0.5, -2.0])
def test_the_plasma_front_conserves_energy(speed):
    """Free carriers born at rest take no work, so all the energy that the front meets leaves it again."""
    cutoff = 0.8
    backward, forward, static = exact.plasma_front(1.0, cutoff, speed)

    def leaving(wave, in_plasma):
        density = (abs(wave.e)**2 * (1 + in_plasma * cutoff**2 / abs(wave.frequency)**2) + abs(wave.h)**2) / 2
        return abs((wave.e * np.conj(wave.h)).real - speed * density)

    held = abs(speed) * abs(static.h)**2 * (1 + abs(static.k / (2 * np.pi * cutoff))**2) / 2
    assert leaving(backward, speed < -1) + leaving(forward, True) + held == approx(1 - speed)


def test_a_sudden_plasma_splits_a_wave():
    backward, forward, static = exact.plasma_front(1.0, 0.75, -1e9)
    assert sorted([abs(backward.e), abs(forward.e)]) == approx([0.1, 0.9])
    assert [abs(forward.frequency), static.h] == approx([1.25, 0.36])


def test_small_bodies_scatter_as_rayleigh_found():
    k, radius, angles = 2 * np.pi, 1e-3, np.array([0.0, 1.0, 2.5])
    assert exact.sphere_pattern(1, radius, 3, angles) == approx(k**4 * radius**6 * 0.4**2 * np.cos(angles)**2,
                                                                rel=1e-3, abs=0)
    line = np.pi * k**3 * radius**4 / 8
    assert exact.cylinder_pattern(1, radius, 3, angles) == approx(4 * line + 0 * angles, rel=2e-3, abs=0)
    assert exact.cylinder_pattern(1, radius, 3, angles, "p") / line == approx(np.cos(angles)**2, rel=2e-3)


def test_bohren_and_huffmans_sphere():
    """n = 1.55, radius 0.525, wavelength 0.6328: a scattering efficiency of 3.10543."""
    cosines, weights = np.polynomial.legendre.leggauss(40)
    pattern = exact.sphere_pattern(1 / 0.6328, 0.525, 1.55**2, np.arccos(cosines), np.pi / 4)
    assert 2 * (weights @ pattern) / 0.525**2 == approx(3.10543, abs=1e-4)


@pytest.mark.parametrize("order, frequency, quality", [(3, 0.1181917, 77.26), (4, 0.1474310, 343.92),
                                                       (5, 0.1757794, 1634.21)])
def test_ring_resonances(order, frequency, quality):
    found = exact.ring_resonance(3.4, 1, 2, order, round(frequency, 2))
    assert found == (approx(frequency, abs=1e-7), approx(quality, abs=0.01))


SLANTED = exact.Packet((0, -0.6, -0.8), (0, 0.6, 0.8), (0.6, 0.64, -0.48), frequency=0.7, length=0.8,
                       phase=0.4)
FLYING = [pytest.param(exact.PacketAtBody(SLANTED, medium, 0.7, (0, 0.1, 0.2), dimensions), medium, id=name)
          for name, medium, dimensions in [
              ("rod", Medium(3, 1.4, (0, 0.3, -0.4)), 2),
              ("conducting rod", Medium(1, 1, (0, -0.2, 0.4), True), 2),
              ("sphere", Medium(3, 1.4, (0.2, 0.3, -0.4)), 3),
              ("conducting sphere", Medium(1, 1, (0.3, -0.2, 0.4), True), 3)]]


def gradient(function, points, step=1e-4):
    """Indexed [axis, point, ...]."""
    return np.array([function(points + shift) - function(points - shift)
                     for shift in step * np.eye(3)]) / (2 * step)


def scattered_points(medium, t):
    return (0, 0.1, 0.2) + t * np.array(medium.velocity) + np.random.default_rng(1).normal(0, 0.6, (60, 3))


@pytest.mark.parametrize("flying, medium", FLYING)
def test_a_flying_body_obeys_maxwell_and_minkowski(flying, medium):
    t, points, v = 1.5, scattered_points(medium, 1.5), np.array(medium.velocity)
    dx, dy, dz = gradient(lambda at: flying.fields(t, at), points)
    curl = np.stack([dy[..., 2] - dz[..., 1], dz[..., 0] - dx[..., 2], dx[..., 1] - dy[..., 0]], axis=-1)
    rate = (flying.fields(t + 1e-4, points) - flying.fields(t - 1e-4, points)) / 2e-4
    assert abs(rate).max() > 3
    assert curl[:, 0] == approx(-rate[:, 3], abs=1e-3)
    assert curl[:, 1] == approx(rate[:, 2], abs=1e-3)

    inside = flying.distance(t, points) < 0
    e, h, d, b = flying.fields(t, points[inside]).swapaxes(0, 1)
    assert inside.sum() > 5 and (abs(e).max() == 0) == medium.perfect_conductor
    assert d + np.cross(v, h) == approx(medium.epsilon * (e + np.cross(v, b)), abs=1e-12)
    assert b - np.cross(v, e) == approx(medium.mu * (h - np.cross(v, d)), abs=1e-12)


@pytest.mark.parametrize("flying, medium", FLYING)
def test_a_flying_body_meets_the_jump_conditions(flying, medium):
    t, v = 1.5, np.array(medium.velocity)
    middle = (0, 0.1, 0.2) + t * v
    rays = scattered_points(medium, t) - middle
    rays *= (0.7 / (0.7 + flying.distance(t, middle + rays)))[:, None]
    normal = gradient(lambda at: flying.distance(t, at), middle + rays).T
    within, without = (flying.fields(t, middle + scale * rays) for scale in (1 - 1e-9, 1 + 1e-9))
    e, h, d, b = (without - within).swapaxes(0, 1)
    speed = (normal @ v)[:, None]
    assert abs(d).max() > 0.5
    assert np.cross(normal, e) == approx(speed * b, abs=1e-4)
    if not medium.perfect_conductor:
        assert np.cross(normal, h) == approx(-speed * d, abs=1e-4)


@pytest.mark.parametrize("flying, medium", FLYING)
def test_a_flying_body_is_dark_until_the_pulse_comes(flying, medium):
    """With Maxwell's equations and the jump conditions, this leaves one solution."""
    assert abs(flying.fields(-8, scattered_points(medium, -8))).max() < 1e-5


@pytest.mark.parametrize("dimensions, polarization", [(2, "s"), (2, "p"), (3, "s")])
def test_a_body_at_rest_radiates_mies_pattern(dimensions, polarization):
    """Far away, the pulse that passes in time is the one that lies along a ray."""
    packet = exact.Packet(polarization={"s": (1, 0, 0), "p": (0, 1, 0)}[polarization], length=0.6)
    resting = exact.PacketAtBody(packet, Medium(2, 1.1), 0.3, dimensions=dimensions)
    far, angle, azimuth = 1e5, 0.9, np.pi / 2 if dimensions == 2 else 0.6
    ray = np.sin(angle) * np.cos(azimuth), np.sin(angle) * np.sin(azimuth), np.cos(angle)
    delays = np.arange(-4, 12, 0.05)
    e = resting.fields(far, np.outer(far - delays, ray))[:, 0]
    phases = np.exp(2j * np.pi * delays)
    found = np.sum(abs(phases @ e / (phases @ packet.profile(-delays)))**2) * far**(dimensions - 1)
    assert found == approx(exact.sphere_pattern(1, 0.3, 2, angle, azimuth, 1.1) if dimensions == 3 else
                           exact.cylinder_pattern(1, 0.3, 2, angle, polarization, 1.1), rel=1e-3)
