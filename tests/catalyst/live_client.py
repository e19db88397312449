"""A ParaView client: saves two steps that it receives into received.npz, then dies or hangs.

It listens on every interface, so it runs only where loopback is the only one that is up.
"""

import json
import os
import socket
import subprocess
import sys
import time
from pathlib import Path

PORT = 22222

links = json.loads(subprocess.check_output(["ip", "-json", "link", "show", "up"]))
assert [link["ifname"] for link in links if link] == ["lo"]

# First be an SSH tunnel with no client at its far end, which accepts and hangs up.
with socket.create_server(("127.0.0.1", PORT)) as tunnel:
    tunnel.accept()[0].close()


def receive():
    import numpy as np
    from paraview import live
    from vtkmodules.numpy_interface.dataset_adapter import WrapDataObject

    events, steps, extract = [], {}, None
    link = live.ConnectToCatalyst("localhost", PORT)
    link.AddObserver("UpdateEvent", lambda *_: events.append(link.GetTimeStep()))
    while len(steps) < 2:
        live.ProcessServerNotifications()
        if not events:
            continue
        step = events.pop()
        extract = extract or live.ExtractCatalystData(link, "fizeau")
        data = extract.GetClientSideObject().GetOutputDataObject(0)
        if data and data.IsA("vtkImageData"):
            steps[str(step)] = np.array(WrapDataObject(data).CellData["E"])
    np.savez("received.npz", **steps)
    return link


connection = receive()
Path("client_done").touch()
if sys.argv[1] == "hangs":
    time.sleep(600)
os._exit(0)
