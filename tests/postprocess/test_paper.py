"""The paper's results, measured as `python3 -m fizeau paper` measures them."""

import numpy as np
import pytest

from fizeau.__main__ import main
from fizeau._paper import RESULTS, failure, normal_incidence, oblique, parabola, stability
from fizeau._paper.bench import Bench, relative_error
from fizeau._paper.curved_front import CurvedFront
from fizeau.exact import Medium, Packet, PacketAtPlane


@pytest.fixture(scope="module")
def bench(tmp_path_factory):
    return Bench(tmp_path_factory.mktemp("paper"))


def test_conventional_errs_by_a_half_and_a_quarter(bench):
    gamma, t, _ = failure.coefficients(bench.run("failure", "conventional"))
    assert (gamma / (-2 / 9) - 1, t / (8 / 9) - 1) == pytest.approx((0.5, -0.25), abs=0.005)


@pytest.mark.parametrize("scheme, tolerance", [("hybrid", 0.03), ("subpixel", 0.002)])
def test_the_moving_schemes_find_the_coefficients_at_160_cells(bench, scheme, tolerance):
    result = bench.run("failure", scheme)
    assert result.setup["grid"]["spacing"] == 1 / 160
    assert failure.coefficients(result)[:2] == pytest.approx((-2 / 9, 8 / 9), rel=tolerance)


def test_a_run_is_not_repeated(bench, capsys):
    for _ in range(2):
        capsys.readouterr()
        bench.run("failure", "subpixel")
    assert capsys.readouterr().out == ""


@pytest.mark.parametrize("speed", [0.3, -0.3])
def test_the_hybrid_cell_is_stable_up_to_the_papers_limit_and_attenuates_as_its_stencil_says(bench, speed):
    theta, limit = np.linspace(0, np.pi, 721), 1.5 / (1 + 1.5 * 0.3)
    assert abs(stability.amplification(theta, 0.9999 * limit, speed)).max() < 1 + 1e-12
    assert abs(stability.amplification(theta, 1.001 * limit, speed)).max() > 1.001
    theta, measured = stability.measured_amplification(bench.run("stability", "hybrid",
                                                                 {"constants.v": speed}))
    assert measured == pytest.approx(stability.amplification(theta, 0.9999 * limit, speed), abs=1e-8)


def test_the_oblique_angles_converge_at_second_order(bench):
    errors = []
    for cells in (20, 30):
        grid = {"grid.resolution": cells, "grid.courant": 0.5}
        fields = (bench.run("oblique", "subpixel", grid | pulse).frame("frames").Ex
                  for pulse in ({}, oblique.SHORTER))
        errors.append(abs(np.subtract(oblique.angles(*fields), [10.847, 13.409])))
    assert np.all(errors[0] < 0.2)
    assert np.log(errors[0] / errors[1]) / np.log(1.5) == pytest.approx(2, abs=0.3)


def test_the_curved_reference_agrees_with_plane_waves_on_a_flat_front():
    packet, z = Packet(center=(0, 0, -10), length=3, width=1.5), np.arange(0, 4, 0.1)
    front = CurvedFront(packet, np.sqrt(3), np.zeros_like, -0.3, reach=9, period=22)
    found = front.transmitted(np.ones(1), z + 0.3 * 15, np.array([15.0])).real
    exact = PacketAtPlane(packet, Medium(3), -0.3).field("Ex", 15, z, [1.0])
    assert relative_error(found.ravel(), exact.ravel()) < 2e-3


def test_the_command_draws_a_result_and_tabulates_it(tmp_path, capsys):
    assert main(["paper", "matching", "--output", str(tmp_path)]) == 0
    assert "| reflected amplitude, 40 cells" in capsys.readouterr().out
    assert (tmp_path / "matching.png").stat().st_size > 10000
    rows = [line.rsplit(",", 3) for line in (tmp_path / "errors.csv").read_text().splitlines()]
    echoes = {scheme: [float(row[2]) for row in rows if "reflected" in row[0] and row[1] == scheme]
              for scheme in ("hybrid", "subpixel")}
    # Four times the cells: the hybrid band is of first order at least.
    assert echoes["hybrid"][1] < min(0.01, echoes["hybrid"][0] / 4)
    assert max(echoes["subpixel"]) < 1e-3


@pytest.mark.slow
@pytest.mark.parametrize("name, case", [("wedge", normal_incidence.WEDGE),
                                        ("accelerated", normal_incidence.ACCELERATED)])
def test_the_spectra_at_normal_incidence_converge(bench, name, case):
    found = {(f.quantity, f.scheme): f.value for f in RESULTS[name](bench)}
    for side in ("reflected", "transmitted"):
        for scheme in ("hybrid", "subpixel"):
            coarse, fine = (found[f"{side} spectrum, {cells} cells", scheme] for cells in case.cells)
            assert fine < min(0.05, coarse / {"hybrid": 4, "subpixel": 10}[scheme])


@pytest.mark.slow
def test_motion_moves_the_focus_away(bench):
    foci = []
    for speed in (0.0, parabola.SPEED):
        result = bench.run("parabola", "subpixel", {"constants.v": speed, "solver.order": 4})
        origin = parabola.vertex_when_met(result, speed)
        distance, height = parabola.focus(parabola.exact_on_axis(result, speed), origin)
        foci.append(parabola.focus(result["axis"].Ex, origin))
        assert foci[-1] == (pytest.approx(distance, rel=0.005), pytest.approx(height, rel=0.03))
    assert foci[1][0] > 1.1 * foci[0][0]


@pytest.mark.slow
def test_the_demo_prints_the_angles_and_then_its_picture(tmp_path, capfd):
    assert main(["demo", "--output", str(tmp_path)]) == 0
    *_, reflected, transmitted, picture = capfd.readouterr().out.splitlines()
    assert (reflected.split()[1], transmitted.split()[1]) == ("10.85°", "13.41°")
    assert picture == str(tmp_path / "oblique.png")
