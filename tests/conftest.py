"""What every pytest folder shares: the MPI environment, and fixtures that run the program."""

import contextlib
import os
import shlex
import signal
import subprocess
import tempfile
import textwrap
from dataclasses import dataclass
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent

for setting in (ROOT / "tests/mpi.env").read_text().splitlines():
    if not setting.startswith("#"):
        os.environ.setdefault(*setting.split("=", 1))
os.environ["FIZEAU"] = os.path.abspath(os.environ.get("FIZEAU", ROOT / "build/bin/fizeau"))
os.environ["PYTHONPATH"] = os.pathsep.join(
    filter(None, [str(ROOT / "postprocess"), os.environ.get("PYTHONPATH")]))
os.environ["MPLBACKEND"] = "agg"
# Open MPI removes its scratch folder when a run ends, which can fail another run that is just starting.
MPI_SCRATCH = tempfile.TemporaryDirectory(prefix="mpi", ignore_cleanup_errors=True)
os.environ["OMPI_MCA_orte_tmpdir_base"] = MPI_SCRATCH.name


@dataclass
class Result:
    status: int
    stdout: str
    stderr: str
    folder: Path

    @property
    def output(self):
        return self.stdout + self.stderr


class Simulator:
    """Runs decks in one scratch directory, which is also the program's working directory."""

    def __init__(self, directory):
        self.directory = directory
        self.binary = Path(os.environ["FIZEAU"])
        self._started = []

    def start(self, deck, *options, ranks=1, folder=None, env=None, prefix=(), **popen):
        """Starts a run in its own process group, and returns the Popen with a `folder` attribute.

        `deck` is a Path, or text or bytes to be written to deck.ini. Each run gets a new output folder
        unless `folder` names one. `env` adds variables, and removes those set to None. `prefix` is a
        command to put before the launcher.
        """
        if not isinstance(deck, Path):
            contents = textwrap.dedent(deck).encode() if isinstance(deck, str) else deck
            deck = self.directory / "deck.ini"
            deck.write_bytes(contents)
        folder = self.directory / (folder or f"run{len(self._started)}")
        launcher = [*shlex.split(os.environ.get("MPIEXEC", "mpirun")), "-n", ranks] if ranks > 1 else []
        command = [*prefix, *launcher, self.binary, deck, "--output", folder, *options]
        merged = os.environ | (env or {})
        variables = {name: str(value) for name, value in merged.items() if value is not None}
        streams = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        process = subprocess.Popen([str(word) for word in command], cwd=self.directory, env=variables,
                                   text=True, errors="replace", start_new_session=True, **(streams | popen))
        process.folder = folder
        self._started.append(process)
        return process

    def wait(self, process, *, timeout=300, expect=0):
        """Fails the test if the run hangs, or ends with another status than `expect` (None allows any)."""
        try:
            stdout, stderr = process.communicate(timeout=timeout)
        except subprocess.TimeoutExpired:
            self.kill(process)
            pytest.fail(f"no end after {timeout} s: {shlex.join(process.args)}\n{process.communicate()}")
        result = Result(process.returncode, stdout or "", stderr or "", process.folder)
        if expect is not None and result.status != expect:
            pytest.fail(f"status {result.status}, not {expect}: {shlex.join(process.args)}\n{result.output}")
        return result

    def __call__(self, deck, *options, timeout=300, expect=0, **how):
        return self.wait(self.start(deck, *options, **how), timeout=timeout, expect=expect)

    @staticmethod
    def kill(process):
        """Sends SIGKILL to a run's whole session, since mpirun gives each rank a process group of its own."""
        for entry in Path("/proc").glob("[0-9]*"):
            with contextlib.suppress(ProcessLookupError):
                if os.getsid(int(entry.name)) == process.pid:
                    os.kill(int(entry.name), signal.SIGKILL)

    def close(self):
        for process in self._started:
            running = process.poll() is None
            self.kill(process)
            if running:
                process.communicate()


@pytest.fixture
def simulate(tmp_path):
    with contextlib.closing(Simulator(tmp_path)) as simulator:
        yield simulator


@pytest.fixture(scope="module")
def simulate_once(tmp_path_factory):
    """The same for module fixtures, whose runs several tests share."""
    with contextlib.closing(Simulator(tmp_path_factory.mktemp("shared"))) as simulator:
        yield simulator


@pytest.fixture(scope="session")
def root():
    """The top of the source tree."""
    return ROOT
