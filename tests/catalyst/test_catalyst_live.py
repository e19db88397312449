"""Catalyst Live with a real client, in a network of its own."""

import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from catalyst_case import NO_DISPLAY, deck, needs_paraview, scripts, warnings_of

pytestmark = needs_paraview
PRIVATE_NETWORK = ["unshare", "--map-root-user", "--net"]
WITH_CLIENT = """
    ip link set lo up || exit
    { "$1" "$2" "$3" || touch client_done; } >client.log 2>&1 &
    shift 3
    exec "$@"
"""


@pytest.mark.parametrize("ending", ["dies", pytest.param("hangs", marks=pytest.mark.slow)])
def test_a_client_receives_two_steps_and_leaves(simulate, ending):
    if subprocess.run([*PRIVATE_NETWORK, "true"], capture_output=True).returncode != 0:
        pytest.skip("ParaView's client listens on every interface, and no private network can be made")
    option = scripts(simulate.directory, lingers="""
        def catalyst_execute(info):
            block = WrapDataObject(source.GetClientSideObject().GetOutputDataObject(0))
            np.save(f"{info.timestep}_{rank}", block.CellData["E"])
            if not os.path.exists("../../client_done"):
                time.sleep(0.5)
        """)
    client = [sys.executable, Path(__file__).with_name("live_client.py"), ending]
    run = simulate(deck(2, 2000), option, "--catalyst.live=on", "--boundary.z=periodic",
                   "--solver.process_grid=1,2", ranks=2,
                   env=NO_DISPLAY | {"OMPI_MCA_oob_tcp_if_include": "lo"},
                   prefix=[*PRIVATE_NETWORK, "sh", "-c", WITH_CLIENT, "sh", *client])

    assert (simulate.directory / "received.npz").exists(), (simulate.directory / "client.log").read_text()
    received = np.load(simulate.directory / "received.npz")
    for step, field in received.items():
        sent = np.concatenate([np.load(run.folder / f"catalyst/{step}_{rank}.npy") for rank in (0, 1)])
        assert np.array_equal(field, sent)
    first, second = received.values()
    assert np.abs(first - second).max() > 0.1
    (warning,) = warnings_of(run)
    assert "client left" in warning and "vtk" not in run.output
