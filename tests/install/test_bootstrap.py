"""What ./bootstrap asks of the system, with stand-ins for the package manager and CMake."""

import os
import shutil
import subprocess

import pytest

RECORD = 'echo "${0##*/} $*" >>"$CALLS"'


@pytest.fixture
def bootstrap(root, tmp_path):
    """Runs a copy on a system that lacks `missing`, and whose only other commands are `tools`."""
    checkout, path = tmp_path / "a clone", tmp_path / "bin"
    shutil.copytree(root / "cmake", checkout / "cmake")
    shutil.copy(root / "bootstrap", checkout)
    path.mkdir()
    for name in ("cat", "dirname", "echo", "env", "grep", "nproc", "sed", "xargs"):
        (path / name).symlink_to(shutil.which(name))

    def run(*arguments, missing=(), user=0, **tools):
        defaults = {"id": f"echo {user}", "cmake": RECORD, "apt_get": RECORD,
                    "dpkg_query": f'case " {" ".join(missing)} " in *" $4 "*) exit 1;; esac; echo installed'}
        for name, body in (defaults | tools).items():
            if body:
                (path / name.replace("_", "-")).write_text(f"#!/bin/sh\n{body}\n")
                (path / name.replace("_", "-")).chmod(0o755)
        calls = tmp_path / "calls"
        calls.touch()
        result = subprocess.run([checkout / "bootstrap", *arguments], env={"PATH": path, "CALLS": calls},
                                stdin=subprocess.DEVNULL, capture_output=True, text=True, cwd=os.sep)
        result.calls = calls.read_text().splitlines()
        result.installs = [call for call in result.calls if "apt-get install" in call]
        return result
    return run


def test_a_complete_system_is_left_alone(bootstrap):
    result = bootstrap("build")
    assert result.returncode == 0 and [call.split()[0] for call in result.calls] == ["cmake", "cmake"]


def test_only_what_is_missing_and_needed_is_installed(bootstrap):
    result = bootstrap("build", missing=["libfmt-dev", "xvfb", "slurmd", "openems"])
    assert [call.split("--no-remove ")[1] for call in result.installs] == ["libfmt-dev", "xvfb"]
    assert result.returncode == 0 and sum("apt-get update" in call for call in result.calls) == 1


def test_paraview_can_be_left_out(bootstrap):
    result = bootstrap("build", "-DFIZEAU_CATALYST=OFF", missing=["paraview-dev"])
    assert result.returncode == 0 and not result.installs and "-DFIZEAU_CATALYST=OFF" in result.calls[0]


def test_a_user_goes_through_sudo(bootstrap):
    result = bootstrap("peers", missing=["openems"], user=1000, sudo=RECORD)
    (install,) = result.installs
    assert result.returncode == 0 and install.startswith("sudo -n ") and install.endswith(" openems")


def test_the_newest_meep_comes_through_micromamba_if_there_is_one(bootstrap):
    without = bootstrap("peers")
    assert without.returncode == 0 and not without.calls and "install micromamba" in without.stderr
    result = bootstrap("peers", micromamba=RECORD)
    (call,) = result.calls
    assert call.endswith("a clone/build/meep -c conda-forge pymeep") and "--meep-python" in result.stderr


@pytest.mark.parametrize("system", [{"user": 1000}, {"user": 1000, "sudo": "exit 1"},
                                    {"apt_get": None, "dpkg_query": None}])
def test_without_rights_or_apt_it_ends_by_saying_what_to_install(bootstrap, system):
    result = bootstrap("demo", missing=["libpetsc-real-dev"], cmake="exit 1", **system)
    assert result.returncode == 1 and not result.installs
    assert "libpetsc-real-dev" in result.stderr.partition("that failed")[2]


def test_libraries_from_modules_are_enough(bootstrap):
    assert bootstrap("build", apt_get=None, dpkg_query=None).returncode == 0


def test_an_unknown_command_is_refused(bootstrap):
    result = bootstrap("dmeo")
    assert result.returncode == 2 and "usage" in result.stderr and not result.calls
