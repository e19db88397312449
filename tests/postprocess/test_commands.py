"""The commands of python3 -m fizeau, on small runs in 1D, 2D and 3D."""

import shlex
from pathlib import Path

import numpy as np
import pytest
from matplotlib.collections import LineCollection, PathCollection
from matplotlib.figure import Figure
from PIL import Image

import fizeau
from fizeau.__main__ import COMMANDS, main

DECKS = Path(__file__).parent / "decks"


@pytest.fixture(scope="module")
def runs(tmp_path_factory):
    folder = tmp_path_factory.mktemp("runs")
    for name in ("line", "plane", "volume"):
        fizeau.run(DECKS / f"{name}.ini", folder / name)
    (folder / "decks").symlink_to(DECKS)
    return folder


@pytest.fixture
def command(runs, monkeypatch, capsys):
    """Runs a command line among the runs, and returns what it printed and the figure that it saved."""
    figures, savefig = [], Figure.savefig

    def spy(figure, *args, **kwargs):
        figures.append(figure)
        savefig(figure, *args, **kwargs)

    def call(line, status=0):
        found = main(shlex.split(line))
        printed = capsys.readouterr()
        assert found == status, printed.err
        return printed, figures[-1] if figures else None

    monkeypatch.setattr(Figure, "savefig", spy)
    monkeypatch.chdir(runs)
    return call


def table(path):
    return np.genfromtxt(path, delimiter=",", names=True, skip_header=1)


def outline_points(axes):
    lines = [c for c in axes.collections if isinstance(c, (LineCollection, PathCollection))]
    return np.concatenate([path.vertices for line in lines for path in line.get_paths()]).T


@pytest.mark.parametrize("line, across, up", [
    ("snapshot line -t 8", "$z$ (µm)", "$E_x$"),
    ("snapshot plane mode -f 0.7", "$z$ (a)", "$y$ (a)"),
    ("snapshot volume -t 4 --plane y=0.1", "$z$ (a)", "$x$ (a)"),
    ("spectrum line ahead --log", "frequency (c/µm)", "amplitude spectrum of $E_x$"),
    ("omega-k line", "$k$ (rad/µm)", r"$\omega$ (rad c/µm)"),
    ("farfield plane --log", r"$\theta$, from $+z$ towards $+y$", ""),
    ("farfield volume", r"$\phi$, about $z$ (degrees)", r"$\theta$, from $+z$ (degrees)"),
    ("setup decks/line.ini", "$z$ (µm)", "$t$ (µm/c)"),
    ("setup decks/volume.ini", "$z$ (a)", "$y$ (a)"),
])
def test_a_picture_is_written_with_labelled_axes(command, line, across, up):
    printed, figure = command(line)
    assert printed.err == ""
    assert np.asarray(Image.open(printed.out.splitlines()[-1])).std() > 10
    assert (figure.axes[0].get_xlabel(), figure.axes[0].get_ylabel()) == (across, up)


def test_a_snapshot_draws_the_interface_where_it_is_at_that_time(command):
    z, y = outline_points(command("snapshot plane -t 6")[1].axes[0])
    assert np.hypot(y - 0.25, z - 0.2) == pytest.approx(0.5, abs=0.01)


def test_a_space_time_diagram_draws_the_world_line(command):
    z, t = outline_points(command("spacetime line")[1].axes[0])
    assert z == pytest.approx(0.5 + 0.1 * t, abs=0.02) and np.ptp(t) > 11


def test_the_set_up_shows_everything_in_the_deck_and_takes_overrides(command):
    axes = command("setup decks/plane.ini '--object.rod.velocity=0.1, 0' -o set.up.svg")[1].axes[0]
    assert {"rod", "wave", "frames", "rider", "mode", "pattern"} <= {text.get_text() for text in axes.texts}
    assert {"glass", "absorbing layer"} <= {text.get_text() for text in axes.get_legend().get_texts()}
    assert outline_points(axes)[1].max() == pytest.approx(0.25 + 0.8 + 0.5, abs=0.02)


def test_a_film_has_every_frame(command):
    assert Image.open(command("animate plane")[0].out.strip()).n_frames == 4


def test_without_the_solver_a_snapshot_is_still_drawn(command, monkeypatch):
    monkeypatch.setenv("FIZEAU", "no-such-solver")
    printed, figure = command("snapshot plane -t 4")
    assert "interfaces are not drawn" in printed.err and figure.axes[0].images


def test_the_energy_is_tabulated(command):
    command("energy line --from 7.5 --csv energy.csv")
    found = table("energy.csv")
    assert found["t"][0] == pytest.approx(7.5) and found["work"][-1] != 0


def test_a_study_gives_resonances_with_errors_that_hold(command):
    printed, _ = command("converge decks/cavity.ini -o cavity")
    (row,) = [line.split() for line in printed.out.splitlines() if line.split()[:2] == ["inside", "Ex"]]
    assert float(row[2]) == pytest.approx(2, abs=0.1)
    command("resonances cavity --csv modes.csv")
    found, m = table("modes.csv"), np.array([1, 2])
    for name, exact in (("frequency", m / 8), ("Q", np.pi * m / (2 * np.log(9 / 7)))):
        assert np.all(abs(found[name] - exact) < found[f"{name}_error"])
        assert np.all(found[f"{name}_error"] < 2e-3 * exact)
    assert "earlier study" in command("converge decks/cavity.ini -o cavity", 2)[0].err


def test_an_example_is_copied_but_never_over_a_file(command):
    assert "paper/wedge" in command("examples")[0].out
    command("examples paper/wedge")
    assert Path("wedge.ini").read_text() == fizeau.example("paper/wedge").read_text()
    assert "here already" in command("examples paper/wedge", 2)[0].err


@pytest.mark.parametrize("line, words", [
    ("snapshto line", "Did you mean 'snapshot'"),
    ("snapshot nowhere", "no such folder"),
    ("snapshot line ahead", "of type probe"),
    ("snapshot line -c Ez", "Ex"),
    ("snapshot line -o picture.doc", "must end in"),
    ("snapshot volume --plane x=7", "runs from"),
    ("animate plane -o film.png", ".gif"),
    ("farfield line", "has none"),
    ("spectrum line ahead back", "either"),
    ("spectrum line back --doppler 9", "cover both"),
    ("spectrum line ahead --from 99", "Too little"),
    ("sidebands line --modulation 0.01", "run for longer"),
    ("omega-k line --bands", "periodic"),
    ("setup missing.ini", "missing.ini"),
    ("setup decks/line.ini --grid.resolution=fine", "resolution"),
    ("converge decks/line.ini -r 40", "at least two"),
    ("paper wege", "Did you mean 'wedge'"),
])
def test_a_mistake_gets_a_message(command, line, words):
    assert words in command(line, 2)[0].err


@pytest.mark.parametrize("name", COMMANDS)
def test_every_command_has_help_and_is_in_the_reference(name, root, capsys):
    with pytest.raises(SystemExit) as leaving:
        main([name, "--help"])
    assert leaving.value.code == 0 and name in capsys.readouterr().out
    assert f"`{name}" in (root / "docs/python.md").read_text()
