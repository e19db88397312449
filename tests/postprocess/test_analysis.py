"""The analyses, on made-up records whose content is known."""

import numpy as np
import pytest
import xarray as xr

import fizeau

RING = [(0.1181917, 77.26, 1.0), (0.1474310, 343.92, 0.6), (0.1757794, 1634.21, 0.2)]


def over_time(t, values):
    return xr.DataArray(values, {"t": t}, "t")


def ringing(t, modes):
    return sum(a * np.exp(-np.pi * f * t / q) * np.cos(2 * np.pi * f * t - 0.5) for f, q, a in modes)


@pytest.mark.parametrize("noise, tolerance", [(0, 1e-6), (1e-4, 0.01)])
def test_resonances_give_high_q_from_a_record_far_shorter_than_the_decay(noise, tolerance):
    t = 0.05 * np.arange(3000)
    outside = [(0.09, 20, 1.0), (0.21, 5000, 0.5), (0.6, 100, 1.0)]
    values = ringing(t, RING + outside) + noise * np.random.default_rng(1).standard_normal(len(t))
    found = fizeau.resonances(over_time(t + 40, values), 0.1, 0.2)
    f, q, a = np.transpose(RING)
    assert found.frequency.values == pytest.approx(f, rel=tolerance / 100)
    assert found.Q.values == pytest.approx(q, rel=tolerance)
    assert found.amplitude.values == pytest.approx(a, rel=tolerance)
    assert found.phase.values == pytest.approx(np.degrees(0.5), rel=tolerance)


def test_resonances_part_lines_that_a_fourier_transform_merges():
    t = 0.1 * np.arange(500)
    found = fizeau.resonances(over_time(t, ringing(t, [(1, 500, 1), (1.004, 900, 1)])), 0.5, 1.5)
    assert found.Q.values == pytest.approx([500, 900], rel=1e-4)


def test_resonances_find_each_line_of_a_wide_band_once():
    t = 0.1 * np.arange(4002)
    lines = 0.3 * np.arange(1, 15)  # every other one lies on a border between two windows
    found = fizeau.resonances(over_time(t, ringing(t, [(f, 1e4, 1) for f in lines])), 0, 4.5)
    assert found.frequency.values == pytest.approx(lines, rel=1e-8)


def test_resonances_of_a_complex_record_have_a_sign_and_may_grow():
    t = 0.1 * np.arange(400)
    found = fizeau.resonances(over_time(t, 2 * np.exp((0.025 + 2j * np.pi * 0.3) * t)), -1, 1)
    assert found.frequency.values == pytest.approx([-0.3])
    assert found.decay.values == pytest.approx([-0.025])
    assert found.amplitude.values == pytest.approx([2])


def test_silence_has_no_resonances():
    assert fizeau.resonances(over_time(np.arange(100.0), np.zeros(100)), 0.1, 0.2).sizes["mode"] == 0


@pytest.mark.parametrize("frequencies", [None, [0.2, 0.9]])
def test_spectrum_is_the_fourier_integral(frequencies):
    t = 1 + 0.02 * np.arange(600)
    found = fizeau.spectrum(over_time(t, np.exp(-(t - 7) ** 2)), frequencies)
    f = found.frequency.values
    assert found.values == pytest.approx(np.sqrt(np.pi) * np.exp(-(np.pi * f) ** 2 + 14j * np.pi * f),
                                         abs=1e-10)


def test_sidebands_keep_a_weak_line_beside_a_strong_one():
    t = 30 + 0.05 * np.arange(270)
    amplitudes = {-2: 1e-5, -1: 0.3, 0: 1, 1: 0.2, 2: 0, 3: 0.05}
    values = sum(a * np.cos(2 * np.pi * (1 + 0.11 * n) * t - 1) for n, a in amplitudes.items())
    table = fizeau.sidebands(over_time(t, values), 1, 0.11, orders=2)
    assert table.amplitude.values == pytest.approx([1e-5, 0.3, 1, 0.2, 0], abs=1e-10)
    assert table.phase.sel(order=1) == pytest.approx(np.degrees(1))
    assert table.residual < 1e-10
    assert fizeau.sidebands(over_time(t, values * np.exp(-t / 5)), 1, 0.11).residual > 1e-3


def test_a_sideband_that_folds_onto_another_is_not_given_a_value():
    t = 0.05 * np.arange(2000)
    table = fizeau.sidebands(over_time(t, np.cos(2 * np.pi * t)), 1, 2, orders=1)
    assert np.isnan(table.amplitude.sel(order=-1))
    assert table.amplitude.sel(order=0) == pytest.approx(1)


def test_omega_k_tells_the_direction_and_amplitude_of_waves():
    t, z = xr.DataArray(0.1 * np.arange(900), dims="t"), xr.DataArray(np.arange(64) * np.pi / 16, dims="z")
    record = (3 * np.cos(2 * z - 1.5 * t) + np.cos(-3 * z - 2.5 * t)).assign_coords(t=t, z=z)
    power = fizeau.omega_k(record, periodic=True)
    for k, omega, amplitude in [(2, 1.5, 3), (-3, 2.5, 1)]:
        column = power.sel(k=k, method="nearest")
        assert column.idxmax("omega") == pytest.approx(omega, abs=0.01)
        assert column.max() == pytest.approx(amplitude**2, rel=0.02)
    assert power.sel(k=-2, method="nearest").max() < 1e-5


@pytest.mark.parametrize("analyse, words", [
    (lambda r: fizeau.resonances(r, 0.1, 9), "Nyquist"),
    (lambda r: fizeau.resonances(r[:3], 0.1, 0.2), "at least 8"),
    (lambda r: fizeau.spectrum(r[[0, 1, 2, 4, 5, 6, 7, 9, 10, 11]]), "evenly"),
    (lambda r: fizeau.spectrum(r * np.nan), "not finite"),
    (lambda r: fizeau.sidebands(r, 0.2, 0.001), "run for longer"),
    (lambda r: fizeau.omega_k(r), "one axis"),
])
def test_unfit_records_are_refused(analyse, words):
    with pytest.raises(fizeau.FizeauError, match=words):
        analyse(over_time(np.arange(100.0), np.ones(100)))
