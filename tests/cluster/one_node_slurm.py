"""A real SLURM of one node, in namespaces of its own: it sees only loopback, and leaves no process behind."""

import os
import re
import shutil
import subprocess
import time

import pytest

PATH = os.environ["PATH"] + ":/usr/sbin:/sbin"

CONFIGURATION = """\
ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=root
AuthInfo=socket={home}/munge.socket,cred_expire=5
StateSaveLocation={home}/state
SlurmdSpoolDir={home}/spool
SlurmctldPidFile={home}/slurmctld.pid
SlurmdPidFile={home}/slurmd.pid
MailProg=/bin/true
MessageTimeout=60
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=sched_interval=1,batch_sched_delay=0
SlurmdParameters=config_overrides
NodeName=localhost NodeAddr=127.0.0.1 CPUs=4
PartitionName=unused Nodes=ALL Default=YES State=INACTIVE
PartitionName=site Nodes=ALL State=UP
"""

# The resolver ignores an interface that has no address but 127.0.0.1.
START = """
set -e
hostname localhost
ip link set lo up
ip address add 127.0.0.2/8 dev lo
munged -F -f --socket="$PWD/munge.socket" --key-file="$PWD/munge.key" --pid-file="$PWD/munge.pid" \
    --seed-file="$PWD/munge.seed" &
until [ -S munge.socket ]; do sleep 0.1; done
slurmctld -D &
slurmd -D &
touch started
wait
"""


def until(condition, what, seconds=300):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        if time.monotonic() > deadline:
            pytest.fail(f"waited {seconds} s for {what}")
        time.sleep(0.2)
    return found


class Slurm:
    def __init__(self, home):
        tools = ("munged", "slurmctld", "slurmd", "sbatch", "ip", "unshare", "nsenter")
        if missing := [tool for tool in tools if not shutil.which(tool, path=PATH)]:
            pytest.skip(f"not installed: {', '.join(missing)}")
        isolate = ["unshare", "--net", "--uts", "--pid", "--mount-proc", "--kill-child"]
        if os.geteuid() != 0 or subprocess.run([*isolate, "true"], capture_output=True).returncode != 0:
            pytest.skip("a private SLURM needs root and the right to make namespaces")

        (home / "slurm.conf").write_text(CONFIGURATION.format(home=home))
        (home / "munge.key").write_bytes(os.urandom(128))
        (home / "munge.key").chmod(0o600)
        # Under a real SLURM, the surrounding job's variables would leak into this one.
        inherited = {name: value for name, value in os.environ.items()
                     if not name.startswith(("SLURM_", "SBATCH_", "SRUN_"))}
        self.env = inherited | {"PATH": PATH, "SLURM_CONF": str(home / "slurm.conf"),
                                "OMPI_MCA_oob_tcp_if_include": "lo"}
        with open(home / "daemons.log", "w") as log:
            self._daemons = subprocess.Popen([*isolate, "bash", "-c", START], cwd=home, env=self.env,
                                             stdin=subprocess.DEVNULL, stdout=log, stderr=log)
        try:
            until((home / "started").exists, f"the daemons, see {log.name}", 60)
            until(lambda: "idle" in self("sinfo", check=False), f"the node, see {log.name}", 60)
        except BaseException:
            self.close()
            raise

    def __call__(self, *command, check=True, cwd=None, env=None):
        """Runs a command as on the login node, and returns what it prints."""
        inside = ["nsenter", f"--target={self._daemons.pid}", "--net", "--uts", *map(str, command)]
        done = subprocess.run(inside, cwd=cwd, env=self.env | (env or {}), capture_output=True, text=True,
                              timeout=600)
        assert done.returncode == 0 or not check, done.stdout + done.stderr
        return done.stdout

    def wait(self, job):
        """Waits until a job has left the queue, and returns scontrol's fields for each of its tasks."""
        until(lambda: not self("squeue", "--noheader", f"--jobs={job}"), f"job {job}")
        lines = self("scontrol", "--oneliner", "show", "job", job).splitlines()
        return [dict(reversed(re.findall(r"(\w+)=(\S*)", line))) for line in lines]

    def close(self):
        self._daemons.kill()
        self._daemons.wait()
