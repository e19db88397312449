"""What users' scripts are given, and that nothing they do costs the run."""

import os
import shutil
import signal
import time
from pathlib import Path

import h5py
import numpy as np
import pytest

from catalyst_case import DT, NO_DISPLAY, RESOLUTION, deck, front, needs_paraview, scripts, warnings_of

FRAME = ("--output.final.type=fields", "--output.final.components=Ex,Hy")


@pytest.fixture(scope="module")
def run(simulate_once):
    option = scripts(
        simulate_once.directory,
        misspelt="def catalyst_execute(info:",
        exits="""
            def catalyst_execute(info):
                sys.exit(3)
            """,
        lopsided="""
            writer = simple.CreateExtractor("VTI", source)
            writer.Writer.FileName = "block_{timestep:03d}.pvti"
            def catalyst_execute(info):
                if rank == 1 and info.timestep >= 10:
                    raise ValueError("only here")
            """,
        saves="""
            def catalyst_execute(info):
                block = WrapDataObject(source.GetClientSideObject().GetOutputDataObject(0))
                np.savez(f"{info.timestep}_{rank}", time=info.time, bounds=block.GetBounds(),
                         **{name: block.CellData[name] for name in block.CellData.keys()})
            def catalyst_finalize():
                open(f"finalized_{rank}", "w").close()
            """)
    return simulate_once(deck(2, 20), option, *FRAME, "--solver.process_grid=1,2", ranks=2, env=NO_DISPLAY)


def final_frame(folder):
    with h5py.File(folder / "final/final_00000020.h5") as file:
        meshes = file[f"data/20/{file.attrs['meshesPath'].decode()}"]
        return meshes["E/x"][:], meshes["H/y"][:]


@needs_paraview
def test_scripts_get_the_fields_and_materials_at_cell_centres(run):
    blocks = [np.load(run.folder / f"catalyst/20_{rank}.npz") for rank in (0, 1)]
    assert blocks[0]["time"] == pytest.approx(20 * DT)
    assert blocks[0]["bounds"][5] == blocks[1]["bounds"][4]
    ex, hy = final_frame(run.folder)
    cells = {name: np.concatenate([block[name] for block in blocks]).reshape(*ex.shape, -1)
             for name in ("E", "H", "epsilon", "mu", "material", "band")}
    assert np.abs(ex).max() > 0.9
    np.testing.assert_allclose(cells["E"][:-1, :, 0], (ex[:-1] + ex[1:]) / 2, atol=1e-6)
    np.testing.assert_allclose(cells["H"][..., 1], hy, atol=1e-6)
    assert not cells["E"][..., 1:].any() and not cells["H"][..., 0].any()

    depth = blocks[0]["bounds"][4] + (np.arange(len(ex)) + 0.5) / RESOLUTION - front(20 * DT)
    expected = {"epsilon": np.where(depth > 0, 3, 1), "mu": np.ones_like(depth),
                "band": np.abs(depth) * RESOLUTION < 3}
    for name, values in expected.items():
        assert (cells[name][..., 0] == values[:, None]).all(), name
    assert ((cells["material"] == cells["material"][-1]) == (cells["epsilon"] == 3)).all()


@needs_paraview
def test_each_failing_script_gives_one_warning_and_the_others_go_on(run):
    misspelt, exits, lopsided = warnings_of(run)
    assert "misspelt.py" in misspelt and "step 0" in misspelt and "SyntaxError" in misspelt
    assert "exits.py:11: SystemExit" in exits
    assert "step 10" in lopsided and "lopsided.py:14: ValueError: only here" in lopsided
    assert len(run.stderr.splitlines()) == 3
    assert [file.name for file in (run.folder / "catalyst").rglob("*.pvti")] == ["block_000.pvti"]
    assert len(list((run.folder / "catalyst").glob("finalized_*"))) == 2


@needs_paraview
def test_watching_does_not_change_the_fields(run, simulate):
    unwatched = simulate(deck(2, 20).partition("[catalyst]")[0], *FRAME)
    assert np.array_equal(final_frame(run.folder), final_frame(unwatched.folder))


def wait_until(condition):
    deadline = time.monotonic() + 240
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.1)


def has_ended(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().split()[2] == "Z"
    except (FileNotFoundError, ProcessLookupError):
        return True


@needs_paraview
def test_the_private_display_outlives_a_stop_signal_but_not_the_run(simulate):
    process = simulate.start(deck(1, 10**6), env={"DISPLAY": "localhost:10.0"})
    wait_until(lambda: process.poll() is not None or any(process.folder.glob("catalyst/field_*")))
    (server,) = Path(f"/proc/{process.pid}/task/{process.pid}/children").read_text().split()
    assert "Xvfb\0" in Path(f"/proc/{server}/cmdline").read_text()
    ports = {line.split()[9] for table in Path("/proc/net").glob("tcp*")
             for line in table.read_text().splitlines()}
    assert not {os.readlink(file) for file in Path(f"/proc/{server}/fd").iterdir()} & {
        f"socket:[{inode}]" for inode in ports}

    os.killpg(process.pid, signal.SIGTERM)  # as a batch system does
    stopped = simulate.wait(process, expect=75)
    assert not warnings_of(stopped) and any((stopped.folder / "checkpoint").iterdir())
    wait_until(lambda: has_ended(server))


def assert_refused(simulate, *options, remedy, **how):
    refused = simulate(deck(1, 10), *options, expect=2, **how)
    assert refused.stderr.count(remedy) == 1
    assert not refused.folder.exists()


def test_a_missing_script_is_refused(simulate):
    refused = simulate(deck(1, 10), "--catalyst.scripts=absent.py", expect=2)
    assert "absent.py" in refused.stderr and not refused.folder.exists()


def test_a_missing_plugin_is_refused(simulate):
    (simulate.directory / "bin").mkdir()
    simulate.binary = shutil.copy(simulate.binary, simulate.directory / "bin")
    assert_refused(simulate, ranks=2, remedy="./bootstrap build")


@needs_paraview
def test_a_display_that_cannot_be_had_is_refused(simulate, monkeypatch):
    # Called by its full path, mpiexec puts its own folder, with the real Xvfb, first on the PATH.
    monkeypatch.setenv("MPIEXEC", os.path.basename(os.environ.get("MPIEXEC", "mpirun")))
    (simulate.directory / "Xvfb").symlink_to(shutil.which("false"))
    assert_refused(simulate, ranks=2, remedy="Install Xvfb",
                   env=NO_DISPLAY | {"PATH": f"{simulate.directory}:{os.environ['PATH']}"})


@needs_paraview
@pytest.mark.slow
def test_a_script_that_strands_the_other_ranks_does_not_hang_the_run(simulate):
    option = scripts(simulate.directory, strands="""
        def catalyst_execute(info):
            assert rank == 0
            vtkMultiProcessController.GetGlobalController().Barrier()
        """)
    failed = simulate(deck(1, 10), option, ranks=2, env=NO_DISPLAY, expect=1)
    assert "on rank 1 alone" in failed.stderr and "strands.py:11: AssertionError" in failed.stderr
